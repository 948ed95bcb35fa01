/* Each report, with text that would be markup if it could. */
#include "tests/support/support.h"
#include <jansson.h>

#define HOSTILE "<img src=x onerror=document.write(1)>\"'&amp;]]>"

static outcome write_reports(void) {
    write_scratch_text("<b>.vec", "psxfmv-vector 1\norigin model\nname " HOSTILE
                                  "\xFF\xEF\xBF\xBF\nsource " HOSTILE
                                  "\npicture 8 8x8\ncodes 0480 fe00\npixels a0*64\n");
    write_scratch_text("bad.vec", "psxfmv-vector 1\norigin model\n<script>\n");
    write_scratch_text("good.vec", "psxfmv-vector 1\norigin captured\nread 1f801820 0\n");
    write_scratch_text("skipped.vec", "psxfmv-vector 1\norigin inferred\ncommand 01\n");
    const outcome result = PSXFMV(
        "verify", scratch(""), "--json", "--junit", scratch("r.xml"), "--html", scratch("r.html"),
        "--dut",
        text_of("%s | sed -u '1s/example/<i>x/; s/a0a0a0a0/20202020/'", built("example-device")));
    expect_refusal(result, 3, "bad.vec:3");
    return result;
}

Test(report, json) {
    json_t *root = json_loads((const char *)write_reports().out.bytes, 0, NULL);
    const char *texts[3] = {0};
    int counts[5] = {0};
    cr_assert_eq(json_unpack(root, "{ss si si si si s{s{si}} s[{ss s{s[{ss}]}}]}", "device",
                             &texts[0], "passed", &counts[0], "failed", &counts[1], "skipped",
                             &counts[2], "unreadable", &counts[3], "evidence", "captured", "passed",
                             &counts[4], "vectors", "name", &texts[1], "comparison", "causes",
                             "stage", &texts[2]),
                 0);
    cr_assert_arr_eq(counts, ((int[]){1, 1, 1, 1, 1}), sizeof counts);
    cr_assert_str_eq(texts[0], "<i>x");
    cr_assert_str_eq(texts[1], HOSTILE "?\xEF\xBF\xBF");
    cr_assert_str_eq(texts[2], "output");
    json_decref(root);
}

Test(report, junit_parses_and_keeps_its_text) {
    write_reports();
    const char *script =
        "import sys, xml.etree.ElementTree as xml\n"
        "root = xml.parse(sys.argv[1]).getroot()\n"
        "print(root.attrib, *(node.tag for node in root.iter()), root.find('.//failure').text)";
    const char *found = (char *)quietly(RUN("python3", "-c", script, scratch("r.xml"))).bytes;
    expect_text(found,
                "{'name': '<i>x', 'tests': '4', 'failures': '1', 'errors': '1', 'skipped': '1'} "
                "testsuites testsuite testcase failure testcase testcase skipped testsuite "
                "testcase error " HOSTILE "??\n");
    expect_text(found, "signed and unsigned are mixed up");
    expect_refusal(PSXFMV("verify", "--junit", scratch("r.xml")), 3, "--force");
}

Test(report, the_page_shows_its_pictures_and_keeps_its_text) {
    write_reports();
    const char *dom = (const char *)browse(scratch("r.html"), "--dump-dom").out.bytes;
    expect_text(dom, "<h1>psxfmv verify: &lt;i&gt;x, at the data level</h1>");
    expect_text(dom,
                "&lt;b&gt;.vec: &lt;img src=x onerror=document.write(1)&gt;\"'&amp;amp;]]&gt;");
    cr_assert(strstr(dom, "<script") == NULL && strstr(dom, "<img src") == NULL &&
              strstr(dom, "<i>") == NULL);

    /* Each picture is one colour, and is shown at 128x128. */
    static const uint8_t colours[3][3] = {{0x20, 0x20, 0x20}, {0xA0, 0xA0, 0xA0}, {255, 60, 40}};
    browse(scratch("r.html"), text_of("--screenshot=%s", scratch("shot.png")));
    const blob shot = read_png(scratch("shot.png"), 3, 1100, 1100);
    for (size_t view = 0; view < 3; view++) {
        size_t count = 0;
        for (size_t at = 0; at < shot.size; at += 3) {
            count += memcmp(shot.bytes + at, colours[view], 3) == 0;
        }
        cr_assert_gt(count, 120 * 120, "picture %zu", view);
    }
}
