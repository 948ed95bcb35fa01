#include <jansson.h>

#include "tests/support/support.h"

enum { PIXELS = 48 * 32 };

Test(output, png_names) {
    const char *movie = make_movie("movie.str", small_movie());
    const blob raw = quietly(PSXFMV("decode", movie, "-o", "-"));
    static const char *const names[][2] = {
        {"a.png", "a-0006.png"},       {"b%d.png", "b6.png"},       {"c%03d.PNG", "c006.PNG"},
        {"%s%n.png", "%s%n-0006.png"}, {"e%d-%d.png", "e6-%d.png"}, {"", "0006.png"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        quietly(PSXFMV("decode", movie, "-o", scratch(names[i][0]), "--format", "png"));
        expect_same(read_png(scratch(names[i][1]), 3, 48, 32),
                    slice(raw, 5 * 3 * PIXELS, 3 * PIXELS), names[i][1]);
    }
    cr_assert_eq(count_scratch_files(), 1 + 6 * COUNT_OF(names));
}

Test(output, png_widens_15_and_4_bits) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 1;
    const char *movie = make_movie("movie.str", plan);
    quietly(PSXFMV("decode", movie, "-o", scratch("15.png"), "--depth", "15"));
    quietly(PSXFMV("decode", movie, "-o", scratch("4.png"), "--depth", "4"));
    const blob colour = read_png(scratch("15.png"), 3, 48, 32);
    const blob grey = read_png(scratch("4.png"), 1, 48, 32);
    const blob raw_15 = quietly(PSXFMV("decode", movie, "-o", "-", "--depth", "15", "--bit15"));
    const blob raw_4 = quietly(PSXFMV("decode", movie, "-o", "-", "--depth", "4"));
    for (size_t i = 0; i < PIXELS; i++) {
        const uint8_t *rgb = colour.bytes + 3 * i;
        cr_assert_eq(load_le16(raw_15.bytes + 2 * i),
                     0x8000 | rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10);
        cr_assert_eq(rgb[0] & 7, rgb[0] >> 5);
        cr_assert_eq(grey.bytes[i], 17 * (raw_4.bytes[i / 2] >> i % 2 * 4 & 15));
    }
}

Test(output, wav_takes_the_sound_by_default) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *wav = scratch("sound.wav");
    quietly(PSXFMV("decode", movie, "-o", wav));
    const blob samples = quietly(PSXFMV("decode", movie, "--item", "2", "-o", "-"));
    expect_same(quietly(RUN("ffmpeg", "-v", "error", "-i", wav, "-ar", "37800", "-ac", "2", "-f",
                            "s16le", "-")),
                samples, "the samples");
    const blob file = read_file(wav);
    cr_assert_eq(load_le32(file.bytes + 4), file.size - 8);
    cr_assert_eq(load_le32(file.bytes + 40), samples.size);
}

Test(output, info_as_json) {
    const char *movie = make_movie("movie.str", small_movie());
    json_t *root =
        json_loads((char *)quietly(PSXFMV("info", movie, "--json", "--frames")).bytes, 0, NULL);
    json_t *expected = json_loads("[{\"index\": 1, \"type\": \"video\", \"width\": 48, \"height\": "
                                  "32, \"frames\": 6, \"fps\": 15.0},"
                                  " {\"index\": 2, \"type\": \"audio\", \"rate\": 37800, "
                                  "\"channels\": 2, \"samples\": 16128}]",
                                  0, NULL);
    const json_t *items = json_object_get(root, "items");
    cr_assert_eq(json_array_size(items), 2);
    for (size_t i = 0; i < 2; i++) {
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach(json_array_get(expected, i), key, value) {
            cr_assert(json_equal(json_object_get(json_array_get(items, i), key), value), "%s", key);
        }
    }
    const json_t *last = json_array_get(json_object_get(json_array_get(items, 0), "frame_list"), 5);
    cr_assert_float_eq(json_real_value(json_object_get(last, "time")), 49.0 / 150, 1e-6);
    json_decref(root);
    json_decref(expected);
    expect_text((char *)quietly(PSXFMV("info", movie, "--speed", "1")).bytes, "7.5 fps at 1x");
}

Test(output, the_demo_leaves_pictures_and_sound) {
    const char *text = (char *)quietly(RUN(built("demo"), scratch("demo"))).bytes;
    expect_text(text, "the same 60 frames");
    expect_text(text, scratch("demo/sound.wav"));
    cr_assert_gt(read_file(scratch("demo/sound.wav")).size, 4 * 37800 * 4);
    cr_assert_lt(psnr(read_png(scratch("demo/frame-01.png"), 3, 320, 240),
                      read_png(scratch("demo/frame-30.png"), 3, 320, 240)),
                 30, "the clip stands still");
}
