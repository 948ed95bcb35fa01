/* Every stream that write.py lays out from the specs decodes to what it was made from. */
#include <jansson.h>

#include "tests/support/support.h"

static const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static unsigned number_at(const json_t *object, const char *key) {
    return (unsigned)json_integer_value(json_object_get(object, key));
}

static json_t *write_cases(void) {
    quietly(RUN("python3", "-B", "tests/variants/write.py", scratch("")));
    return json_load_file(scratch("cases.json"), 0, NULL);
}

/* The case's file, and its tables if it has any, come after the command. */
static outcome run_on(const json_t *one, const char *command, const char *first, const char *second,
                      const char *third) {
    const char *tables = json_string_value(json_array_get(json_object_get(one, "options"), 1));
    const char *path = scratch(text_at(one, "file"));
    return tables == NULL
               ? PSXFMV(command, path, first, second, third)
               : PSXFMV(command, path, "--tables", scratch(tables), first, second, third);
}

static blob expected_bytes(const json_t *item) {
    static const char *const keys[] = {"pixels", "samples", "text"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (text_at(item, keys[i]) != NULL) {
            return read_file(scratch(text_at(item, keys[i])));
        }
    }
    const json_t *files = json_object_get(item, "codes");
    psxfmv_picture picture = make_picture(number_at(item, "width"), number_at(item, "height"), 0);
    blob all = {test_memory(1), 0};
    for (size_t i = 0; i < json_array_size(files); i++) {
        const blob file = read_file(scratch(json_string_value(json_array_get(files, i))));
        uint16_t *codes = test_memory(file.size);
        for (size_t at = 0; at < file.size / 2; at++) {
            codes[at] = load_le16(file.bytes + 2 * at);
        }
        cr_assert(psxfmv_decode_codes(codes, file.size / 2, &psxfmv_mdec_standard_tables, &picture,
                                      &(psxfmv_report){0}));
        all = join_blobs(all, (blob){picture.pixels, psxfmv_picture_bytes(&picture)});
    }
    return all;
}

static void check_item(const json_t *one, const json_t *wanted, const json_t *found) {
    static const char *const keys[] = {"container", "codec", "width",    "height",
                                       "frames",    "rate",  "channels", "size_is_guess"};
    const char *name = text_at(one, "name");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const json_t *value = json_object_get(wanted, keys[i]);
        cr_expect(value == NULL || json_equal(value, json_object_get(found, keys[i])), "%s: %s",
                  name, keys[i]);
    }
    const char *item = text_of("--item=%u", number_at(found, "index"));
    const blob expected = expected_bytes(wanted);
    const outcome direct = run_on(one, "decode", item, "-o-", NULL);
    cr_expect(direct.out.size == expected.size &&
                  memcmp(direct.out.bytes, expected.bytes, expected.size) == 0,
              "%s %s: %s", name, item, direct.errors);
    cr_expect(strstr(direct.errors, "warning") == NULL || strstr(name, "porsche") != NULL, "%s",
              direct.errors);
    if (strcmp(text_at(wanted, "type"), "video") == 0) {
        const outcome played = run_on(one, "sim", item, "-o-", "--cpu=1");
        cr_expect(played.out.size == expected.size &&
                      memcmp(played.out.bytes, expected.bytes, expected.size) == 0,
                  "sim %s: %s", name, played.errors);
    }
}

static void check_case(const json_t *one) {
    static const char *const types[] = {"video", "audio", "image", "subtitles"};
    const char *name = text_at(one, "name");
    const outcome listing = run_on(one, "info", "--json", NULL, NULL);
    json_t *info = json_loads((const char *)listing.out.bytes, 0, NULL);
    const json_t *found = json_object_get(info, "items");
    const json_t *wanted = json_object_get(one, "items");
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(types) * json_array_size(found); i++) {
        const json_t *item = json_array_get(found, i % json_array_size(found));
        if (strcmp(text_at(item, "type"), types[i / json_array_size(found)]) == 0 &&
            strcmp(text_at(item, "codec"), "xa-adpcm") != 0 && count++ < json_array_size(wanted)) {
            check_item(one, json_array_get(wanted, count - 1), item);
        }
    }
    cr_expect(listing.status == 0 && count == json_array_size(wanted), "%s has %zu items %s", name,
              count, listing.errors);
    cr_expect_eq(number_at(json_object_get(info, "polygons"), "sectors"),
                 number_at(one, "polygon_sectors"), "%s: polygons", name);
    cr_expect_null(json_object_get(info, "unknown_video"), "%s: unknown video", name);
    const outcome extracted =
        run_on(one, "extract", text_of("-d%s.out", scratch(name)), NULL, NULL);
    cr_expect(extracted.status == 0 || count == 0, "%s", extracted.errors);
    json_decref(info);
}

Test(variants, each_decodes_to_its_known_pixels_and_samples) {
    json_t *cases = write_cases();
    cr_assert_gt(json_array_size(cases), 50);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        check_case(json_array_get(cases, i));
    }
    json_decref(cases);
}
