/* The generated suites, their export, and the statements that they are made of. */
#include <sys/stat.h>

#include "tests/support/support.h"

Test(suites, have_not_drifted_from_their_generator) {
    const char *folder = scratch("made");
    cr_assert_eq(mkdir(folder, 0777), 0);
    quietly(RUN(built("generate-suites"), folder));
    const outcome result = RUN(
        "sh", "-c",
        "for area in \"$0\"/*; do diff -r \"$area\" \"vectors/suites/${area##*/}\" || exit; done",
        folder);
    cr_assert_eq(result.status, 0, "if this is meant, run make suites:\n%s%s", result.out.bytes,
                 result.errors);
    cr_assert_eq(RUN("grep", "-r", "^origin [^m]", folder).status, 1);
}

Test(suites, their_export_runs_with_nothing_of_ours) {
    expect_text((char *)quietly(PSXFMV("verify", "--export-json", scratch("a/b"))).bytes,
                "195 vectors in 20 files");
    expect_text((char *)quietly(RUN("python3", "-B", "examples/run_json.py", scratch("a/b"))).bytes,
                "43 passed, 0 failed");
    expect_refusal(PSXFMV("verify", "--export-json", scratch("a/b")), 3, "--force");
    expect_refusal(PSXFMV("verify", "--export-json", scratch("c"), "--json"), 2, "runs nothing");
    expect_text((char *)read_file(scratch("a/b/cd-overruns.json")).bytes,
                "{\"op\":\"read\",\"address\":528488450,\"value\":9,\"mask\":255,\"count\":1,"
                "\"stride\":0}");
}

static outcome verify(const char *body) {
    return PSXFMV("verify",
                  write_scratch_text("a.vec", text_of("psxfmv-vector 1\norigin model\n%s", body)));
}

Test(suites, pictures_and_adpcm_read_as_people_type_them) {
    quietly(verify("PICTURE\t8 8X8\r\nCodes 0x0480\t0XFE00\r\nPIXELS 0xA0A0*31 A0--\r\n"
                   "ADPCM 0x00\r\nGROUPS 00*4 0C 00*11 0F\r\nSAMPLES\t-1 0*9\r\n"));
    expect_text((char *)verify("picture 8 8x8\ncodes 0480 fe00\npixels a0*63 a1\n").out.bytes,
                "block 0, pixel 7,7: expected 161, got 160");
    expect_text((char *)verify("adpcm 01\nsamples 0 0 0 5\n").out.bytes,
                "sample 1, right: expected 5, got 0");
}

Test(suites, a_malformed_picture_names_its_line) {
    static const char *const bodies[][2] = {
        {"picture 16 8x8", ":3: expected a depth"},
        {"picture 8 8", ":3: expected a size"},
        {"picture 24 2000x2000", ":3: expected a size"},
        {"picture 8 8x8 shiny", ":3: expected signed"},
        {"picture 8 8x8\ncodes 0 fe00\npixels 00*63",
         ":3: the picture has 2 codes, and 63 of its 64"},
        {"picture 8 8x8\npixels 00*65", ":4: expected no more bytes"},
        {"picture 8 8x8\npixels 000", ":4: expected whole hex bytes"},
        {"picture 8 8x8\ncodes 10000", ":4: expected a 16-bit"},
        {"picture 8 8x8\nquant luma 00*63", ":4: expected 64 bytes"},
        {"picture 8 8x8\nscale 8 0*8", ":4: expected a row"},
        {"codes 0", ":3: this belongs straight after \"picture\""},
        {"adpcm 00\ngroups 00", ":3: no \"samples\" follow"},
        {"adpcm 00\nsamples 0*4033", ":4: expected no more values"},
        {"level high", ":3: expected data, status or timing"},
    };
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        expect_refusal(verify(bodies[i][0]), 3, bodies[i][1]);
    }
}
