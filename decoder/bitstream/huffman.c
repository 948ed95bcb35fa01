#include "decoder/bitstream/huffman.h"

#include <psxfmv/mdec_math.h>

#include <pthread.h>

/* clang-format off */
const ac_symbol psxfmv_ac_symbols[AC_SYMBOLS] = {
    {{0x03,  2},  0,  1}, {{0x04,  4},  0,  2}, {{0x05,  5},  0,  3}, {{0x06,  7},  0,  4},
    {{0x26,  8},  0,  5}, {{0x21,  8},  0,  6}, {{0x0A, 10},  0,  7}, {{0x1D, 12},  0,  8},
    {{0x18, 12},  0,  9}, {{0x13, 12},  0, 10}, {{0x10, 12},  0, 11}, {{0x1A, 13},  0, 12},
    {{0x19, 13},  0, 13}, {{0x18, 13},  0, 14}, {{0x17, 13},  0, 15}, {{0x1F, 14},  0, 16},
    {{0x1E, 14},  0, 17}, {{0x1D, 14},  0, 18}, {{0x1C, 14},  0, 19}, {{0x1B, 14},  0, 20},
    {{0x1A, 14},  0, 21}, {{0x19, 14},  0, 22}, {{0x18, 14},  0, 23}, {{0x17, 14},  0, 24},
    {{0x16, 14},  0, 25}, {{0x15, 14},  0, 26}, {{0x14, 14},  0, 27}, {{0x13, 14},  0, 28},
    {{0x12, 14},  0, 29}, {{0x11, 14},  0, 30}, {{0x10, 14},  0, 31}, {{0x18, 15},  0, 32},
    {{0x17, 15},  0, 33}, {{0x16, 15},  0, 34}, {{0x15, 15},  0, 35}, {{0x14, 15},  0, 36},
    {{0x13, 15},  0, 37}, {{0x12, 15},  0, 38}, {{0x11, 15},  0, 39}, {{0x10, 15},  0, 40},
    {{0x03,  3},  1,  1}, {{0x06,  6},  1,  2}, {{0x25,  8},  1,  3}, {{0x0C, 10},  1,  4},
    {{0x1B, 12},  1,  5}, {{0x16, 13},  1,  6}, {{0x15, 13},  1,  7}, {{0x1F, 15},  1,  8},
    {{0x1E, 15},  1,  9}, {{0x1D, 15},  1, 10}, {{0x1C, 15},  1, 11}, {{0x1B, 15},  1, 12},
    {{0x1A, 15},  1, 13}, {{0x19, 15},  1, 14}, {{0x13, 16},  1, 15}, {{0x12, 16},  1, 16},
    {{0x11, 16},  1, 17}, {{0x10, 16},  1, 18}, {{0x05,  4},  2,  1}, {{0x04,  7},  2,  2},
    {{0x0B, 10},  2,  3}, {{0x14, 12},  2,  4}, {{0x14, 13},  2,  5}, {{0x07,  5},  3,  1},
    {{0x24,  8},  3,  2}, {{0x1C, 12},  3,  3}, {{0x13, 13},  3,  4}, {{0x06,  5},  4,  1},
    {{0x0F, 10},  4,  2}, {{0x12, 12},  4,  3}, {{0x07,  6},  5,  1}, {{0x09, 10},  5,  2},
    {{0x12, 13},  5,  3}, {{0x05,  6},  6,  1}, {{0x1E, 12},  6,  2}, {{0x14, 16},  6,  3},
    {{0x04,  6},  7,  1}, {{0x15, 12},  7,  2}, {{0x07,  7},  8,  1}, {{0x11, 12},  8,  2},
    {{0x05,  7},  9,  1}, {{0x11, 13},  9,  2}, {{0x27,  8}, 10,  1}, {{0x10, 13}, 10,  2},
    {{0x23,  8}, 11,  1}, {{0x1A, 16}, 11,  2}, {{0x22,  8}, 12,  1}, {{0x19, 16}, 12,  2},
    {{0x20,  8}, 13,  1}, {{0x18, 16}, 13,  2}, {{0x0E, 10}, 14,  1}, {{0x17, 16}, 14,  2},
    {{0x0D, 10}, 15,  1}, {{0x16, 16}, 15,  2}, {{0x08, 10}, 16,  1}, {{0x15, 16}, 16,  2},
    {{0x1F, 12}, 17,  1}, {{0x1A, 12}, 18,  1}, {{0x19, 12}, 19,  1}, {{0x17, 12}, 20,  1},
    {{0x16, 12}, 21,  1}, {{0x1F, 13}, 22,  1}, {{0x1E, 13}, 23,  1}, {{0x1D, 13}, 24,  1},
    {{0x1C, 13}, 25,  1}, {{0x1B, 13}, 26,  1}, {{0x1F, 16}, 27,  1}, {{0x1E, 16}, 28,  1},
    {{0x1D, 16}, 29,  1}, {{0x1C, 16}, 30,  1}, {{0x1B, 16}, 31,  1},
};

const huffman_code psxfmv_dc_sizes[2][DC_SIZES] = {
    {{0, 2}, {1, 2}, {2, 2}, {6, 3}, {14, 4}, {30, 5}, {62, 6}, {126, 7}, {254, 8}},
    {{4, 3}, {0, 2}, {1, 2}, {5, 3}, { 6, 3}, {14, 4}, {30, 5}, { 62, 6}, {126, 7}},
};
/* clang-format on */

ac_match psxfmv_short_codes[1 << SHORT_BITS];
ac_match psxfmv_long_codes[1 << (LONG_BITS - LONG_ZEROS)];

static void add_code(unsigned bits, unsigned length, unsigned code) {
    ac_match *table = length <= SHORT_BITS ? psxfmv_short_codes : psxfmv_long_codes;
    const unsigned spare = (length <= SHORT_BITS ? SHORT_BITS : LONG_BITS) - length;
    for (unsigned rest = 0; rest < 1U << spare; rest++) {
        table[bits << spare | rest] = (ac_match){(uint16_t)code, (uint8_t)length};
    }
}

static void build_tables(void) {
    add_code(AC_END_BITS, AC_END_LENGTH, PSXFMV_MDEC_END_CODE);
    for (unsigned i = 0; i < AC_SYMBOLS; i++) {
        const ac_symbol symbol = psxfmv_ac_symbols[i];
        const unsigned run = (unsigned)symbol.run << 10;
        add_code(symbol.code.bits * 2U, symbol.code.length + 1U, run | symbol.level);
        add_code(symbol.code.bits * 2U + 1, symbol.code.length + 1U, run | (1024U - symbol.level));
    }
}

void psxfmv_huffman_prepare(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
}

dc_match psxfmv_huffman_match_dc(uint32_t bits, unsigned is_luma) {
    for (unsigned size = 0; size < DC_SIZES; size++) {
        const huffman_code code = psxfmv_dc_sizes[is_luma][size];
        if (bits >> (32 - code.length) == code.bits) {
            const unsigned length = code.length + size;
            const int all_ones = (1 << size) - 1;
            const int field = (int)(bits >> (32 - length)) & all_ones;
            /* A field that opens with 0 is negative, in ones' complement. */
            const int steps = field > all_ones / 2 ? field : field - all_ones;
            return (dc_match){(int16_t)(steps * DC_STEP_V3), (uint8_t)length};
        }
    }
    return (dc_match){0};
}
