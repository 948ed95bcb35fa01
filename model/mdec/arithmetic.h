/* Each step of the MDEC's arithmetic, on one value. The evidence is in docs/mdec.md. */
#ifndef PSXFMV_MODEL_MDEC_ARITHMETIC_H
#define PSXFMV_MODEL_MDEC_ARITHMETIC_H

#include <psxfmv/mdec_math.h>

#include "model/basics.h"

enum { LAST_POSITION = 63, SUM_BITS = 17 };

/* The top six bits: a block's quantiser scale in its first code, and a run of zeros in the rest. */
static inline unsigned code_run(uint32_t code) {
    return code >> 10;
}

static inline int32_t code_level(uint32_t code) {
    return wrap_signed((int32_t)code, 10);
}

/* MPEG-1's mismatch control, then saturation, which keeps the value odd. */
static inline int16_t settle_coefficient(int32_t value) {
    if (value < -2047 || value > 2047) {
        return value < 0 ? -2047 : 2047;
    }
    return (int16_t)((value - (value > 0)) | (value != 0));
}

/* For a scale other than 0. */
static inline int16_t scaled_coefficient(const uint8_t quant[64], unsigned quant_scale,
                                         size_t position, int32_t level) {
    const int32_t step = quant[position] * (int32_t)(position == 0 ? 8 : quant_scale);
    return settle_coefficient((level * step) >> 2);
}

/* In two halves, which GCC clears with vectors. A whole block gets a slow string instruction. */
static inline void clear_block(int16_t coefficients[64]) {
    typedef struct {
        int16_t values[32];
    } half_block;
    *(half_block *)coefficients = (half_block){0};
    *(half_block *)(coefficients + 32) = (half_block){0};
}

static inline void store_coefficient(int16_t coefficients[64], const uint8_t quant[64],
                                     unsigned quant_scale, size_t position, int32_t level) {
    if (quant_scale == 0) {
        coefficients[position] = (int16_t)(level * 4);
    } else {
        coefficients[psxfmv_mdec_zigzag[position]] =
            scaled_coefficient(quant, quant_scale, position, level);
    }
}

/* Term `v` of the first pass's result at `index`, which is y * 8 + u. */
static inline int32_t column_term(const int16_t scale[64], const int16_t coefficients[64],
                                  unsigned index, unsigned v) {
    return (coefficients[v * 8 + index % 8] * (scale[v * 8 + index / 8] >> 3)) >> 7;
}

static inline int16_t column_result(int32_t sum) {
    return (int16_t)(wrap_signed(sum, SUM_BITS) >> 4);
}

/* Term `u` of the second pass's result at `index`, which is y * 8 + x. */
static inline int32_t row_term(const int16_t scale[64], const int16_t columns[64], unsigned index,
                               unsigned u) {
    return (columns[index / 8 * 8 + u] * (scale[u * 8 + index % 8] >> 4)) >> 7;
}

static inline int8_t row_result(int32_t sum) {
    return (int8_t)clamp((wrap_signed(sum, SUM_BITS) + 128) >> 8, -128, 127);
}

/* Rounds a sum with eight fraction bits, once, to an output field of so many bits. */
static inline uint32_t output_field(int32_t sum, unsigned bits, bool is_signed) {
    const int32_t half = 1 << (bits - 1);
    const unsigned dropped = 16 - bits;
    const int32_t rounded = (wrap_signed(sum, SUM_BITS) + (1 << (dropped - 1))) >> dropped;
    return (uint32_t)(clamp(rounded, -half, half - 1) + half) ^ (uint32_t)(is_signed ? half : 0);
}

/* The pixel at `index` of a luma block, in the output's packing. */
static inline uint32_t output_pixel(psxfmv_pixel_format format, int8_t luma,
                                    const psxfmv_chroma *chroma, unsigned quadrant,
                                    unsigned index) {
    const int32_t y = 256 * luma;
    if (!psxfmv_depth_is_colour(format.depth)) {
        return output_field(y, psxfmv_depth_bits(format.depth), format.is_signed);
    }
    const unsigned at = quadrant / 2 * 32 + quadrant % 2 * 4 + index / 16 * 8 + index % 8 / 2;
    const int32_t cr = chroma->cr[at];
    const int32_t cb = chroma->cb[at];
    const int32_t red = y + 359 * cr;
    const int32_t green = y + ((-88 * cb) & ~31) + ((-183 * cr) & ~7);
    const int32_t blue = y + 454 * cb;

    const unsigned bits = format.depth == PSXFMV_DEPTH_24 ? 8 : 5;
    const uint32_t top = format.depth == PSXFMV_DEPTH_15 && format.bit15 ? 0x8000 : 0;
    return output_field(red, bits, format.is_signed) |
           output_field(green, bits, format.is_signed) << bits |
           output_field(blue, bits, format.is_signed) << 2 * bits | top;
}

/* Appends a pixel at a bit offset. At four bits the first of a pair takes the low nibble. */
static inline void store_pixel(uint8_t *bytes, unsigned offset, unsigned bits, uint32_t pixel) {
    uint8_t *at = bytes + offset / 8;
    if (offset % 8 != 0) {
        *at = (uint8_t)((*at & 0x0FU) | pixel << 4);
        return;
    }
    for (unsigned shift = 0; shift < bits; shift += 8) {
        *at++ = (uint8_t)(pixel >> shift);
    }
}

#endif
