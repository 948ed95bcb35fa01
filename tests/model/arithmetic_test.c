/* Each rule of docs/mdec.md, on values worked out by hand. */
#include "tests/support/support.h"

enum { END = PSXFMV_MDEC_END_CODE };

static uint16_t code(unsigned run, int level) {
    return (uint16_t)(run << 10 | ((unsigned)level & 0x3FF));
}

/* The coefficient at stream position 2, which is row 1 of column 0. */
static int dequantised(int level, uint8_t quant, unsigned scale) {
    const uint8_t table[64] = {1, 1, quant};
    const uint16_t codes[] = {code(scale, 0), code(1, level), END};
    int16_t coefficients[64];
    cr_assert_eq(psxfmv_mdec_dequantise(codes, 3, table, coefficients), 2);
    return coefficients[scale == 0 ? 2 : 8];
}

Test(dequantiser, makes_values_odd_toward_zero) {
    cr_assert_eq(dequantised(3, 16, 1), 11);
    cr_assert_eq(dequantised(-3, 16, 1), -11);
    cr_assert_eq(dequantised(1, 20, 1), 5);
    cr_assert_eq(dequantised(-1, 19, 1), -5);
}

Test(dequantiser, keeps_zero) {
    cr_assert_eq(dequantised(1, 3, 1), 0);
    cr_assert_eq(dequantised(-1, 3, 1), -1);
    cr_assert_eq(dequantised(100, 0, 9), 0);
}

Test(dequantiser, saturates_at_2047_both_ways) {
    cr_assert_eq(dequantised(511, 255, 63), 2047);
    cr_assert_eq(dequantised(-512, 255, 63), -2047);
}

Test(dequantiser, scale_zero_skips_the_table_and_the_zigzag) {
    cr_assert_eq(dequantised(-7, 99, 0), -28);
}

Test(dequantiser, a_code_that_runs_past_the_block_opens_the_next) {
    const uint8_t *table = psxfmv_mdec_standard_tables.luma_quant;
    const uint16_t codes[] = {END, code(1, 5), code(40, 1), code(30, 9), code(62, 1)};
    int16_t coefficients[64];
    cr_assert_eq(psxfmv_mdec_dequantise(codes, 5, table, coefficients), 3);
    cr_assert_eq(coefficients[0], 19);
    cr_assert_eq(psxfmv_mdec_dequantise(codes + 3, 2, table, coefficients), 2);
    cr_assert_eq(coefficients[0], 35);
    cr_assert_eq(psxfmv_mdec_dequantise(codes, 3, table, coefficients), 0);
}

static uint32_t pixel(psxfmv_pixel_format format, int y, int cb, int cr) {
    const int8_t luma[64] = {(int8_t)y};
    const psxfmv_chroma chroma = {.cr = {(int8_t)cr}, .cb = {(int8_t)cb}};
    uint8_t bytes[192];
    psxfmv_mdec_pack(format, luma, &chroma, 0, bytes, 24);
    return load_le32(bytes) & ((1U << psxfmv_depth_bits(format.depth)) - 1);
}

Test(colour, wraps_at_17_bits_before_it_clamps) {
    const psxfmv_pixel_format format = {.depth = PSXFMV_DEPTH_24};
    cr_assert_eq(pixel(format, 127, 0, 91) & 0xFF, 255);
    cr_assert_eq(pixel(format, 127, 0, 92) & 0xFF, 0);
    cr_assert_eq(pixel(format, 64, 108, 0) >> 16, 255);
}

/* Red is 3.80 here: 4 at 24 bits, which would round up again to 5 bits. */
Test(colour, rounds_15_bits_from_the_wide_sum) {
    cr_assert_eq(pixel((psxfmv_pixel_format){.depth = PSXFMV_DEPTH_24}, 1, 0, 2) & 0xFF, 132);
    cr_assert_eq(pixel((psxfmv_pixel_format){.depth = PSXFMV_DEPTH_15}, 1, 0, 2) & 31, 16);
}

Test(colour, signed_output_flips_each_top_bit) {
    static const uint32_t tops[] = {0x8, 0x80, 0x808080, 0x4210};
    for (unsigned depth = 0; depth < 4; depth++) {
        const uint32_t plain = pixel((psxfmv_pixel_format){depth, false, false}, 50, -20, 30);
        cr_assert_eq(pixel((psxfmv_pixel_format){depth, true, false}, 50, -20, 30),
                     plain ^ tops[depth]);
        cr_assert_eq(pixel((psxfmv_pixel_format){depth, false, true}, 50, -20, 30),
                     plain | (depth == PSXFMV_DEPTH_15 ? 0x8000 : 0));
    }
}
