#include "tests/support/support.h"

static const char *const depths[] = {"24", "15", "8", "4"};

/* The same bitstream, shown whole and cut down. */
Test(picture, sizes_need_not_be_whole_macroblocks) {
    const psxfmv_picture source = make_picture(48, 32, 0);
    uint8_t bitstream[8000];
    psxfmv_report report = {0};
    const size_t size =
        psxfmv_encode_frame(&source, PSXFMV_BS_V2, bitstream, sizeof bitstream, &report);
    const char *path = write_scratch("picture.bs", bitstream, size);
    static const size_t bits[] = {24, 16, 8, 4};
    for (size_t i = 0; i < 2 * COUNT_OF(depths); i++) {
        const char *command = i % 2 ? "sim" : "decode";
        const blob whole =
            quietly(PSXFMV("decode", path, "--depth", depths[i / 2], "--size", "48x32", "-o", "-"));
        const blob cut =
            quietly(PSXFMV(command, path, "--depth", depths[i / 2], "--size", "35x19", "-o", "-"));
        const size_t row = (35 * bits[i / 2] + 7) / 8;
        cr_assert_eq(cut.size, 19 * row);
        for (size_t y = 0; y < 19; y++) {
            const blob expected = slice(whole, y * 6 * bits[i / 2], row);
            expected.bytes[row - 1] &= bits[i / 2] == 4 ? 0x0F : 0xFF;
            expect_same(slice(cut, y * row, row), expected, command);
        }
    }
}

Test(picture, a_movie_at_8_bits_is_its_luma) {
    const char *movie = make_movie("movie.str", small_movie());
    const blob colour = quietly(PSXFMV("decode", movie, "-o", "-"));
    const blob luma = {test_memory(colour.size / 3), colour.size / 3};
    for (size_t i = 0; i < luma.size; i++) {
        const uint8_t *rgb = colour.bytes + 3 * i;
        luma.bytes[i] = (uint8_t)((299 * rgb[0] + 587 * rgb[1] + 114 * rgb[2] + 500) / 1000);
    }
    cr_assert_gt(psnr(quietly(PSXFMV("decode", movie, "--depth", "8", "-o", "-")), luma), 45);
}

Test(picture, sim_equals_decode_in_every_format) {
    psxfmv_movie_plan plan = small_movie();
    plan.width = 100;
    plan.height = 70;
    const char *movie = make_movie("movie.str", plan);
    for (size_t i = 0; i < 2 * COUNT_OF(depths); i++) {
        const char *flag = i % 2 ? "--signed" : "--bit15";
        expect_same(quietly(PSXFMV("sim", movie, "--depth", depths[i / 2], flag, "-o", "-")),
                    quietly(PSXFMV("decode", movie, "--depth", depths[i / 2], flag, "-o", "-")),
                    flag);
    }
}

/* More words than one command can take, behind more padding than one command can take. */
Test(picture, sim_splits_a_long_picture) {
    enum { BLOCKS = 6 * 40 * 30, PADDING = 70000 };
    uint16_t *codes = test_memory(2 * (PADDING + BLOCKS * RANDOM_BLOCK_CODES));
    random_source random = {9};
    const size_t count = PADDING + random_blocks(&random, BLOCKS, codes + PADDING);
    for (size_t i = 0; i < count; i++) {
        store_le16((uint8_t *)&codes[i], i < PADDING ? PSXFMV_MDEC_END_CODE : codes[i]);
    }
    const char *path = write_scratch("long.mdec", codes, 2 * count);
    const char *played = scratch("played.raw");
    const blob report = quietly(PSXFMV("sim", path, "--size", "640x480", "-o", played, "--json"));
    cr_assert_null(strstr((char *)report.bytes, "\"commands\": 1,"));
    expect_same(read_file(played), quietly(PSXFMV("decode", path, "--size", "640x480", "-o", "-")),
                path);
}
