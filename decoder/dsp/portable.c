/* Plain C, in loops of eight lanes that a compiler can vectorise. */
#include <string.h>

#include "decoder/dsp/kernels.h"
#include "model/basics.h"

/* Eight sums of the IDCT, in the two parts of kernels.h. */
typedef struct {
    uint16_t high[8];
    uint16_t low[8];
} sums;

static inline void add_terms(sums *to, const int16_t a[8], int16_t b) {
    for (unsigned i = 0; i < 8; i++) {
        to->high[i] = (uint16_t)(to->high[i] + ((a[i] * b) >> 16));
        to->low[i] = (uint16_t)(to->low[i] + ((uint16_t)(a[i] * b) >> 14));
    }
}

static inline int16_t half_sum(const sums *from, unsigned i) {
    return (int16_t)(uint16_t)(2 * (from->high[i] + (from->low[i] >> 2)));
}

/* To a signed field of so many bits, in steps that never leave 16. */
static inline int16_t round_half(int16_t half, unsigned bits) {
    const int16_t limit = (int16_t)(1 << (bits - 1));
    const int16_t rounded = (int16_t)((int16_t)((half >> (14 - bits)) + 1) >> 1);
    const int16_t raised = (int16_t)(rounded < -limit ? -limit : rounded);
    return (int16_t)(raised < limit ? raised : limit - 1);
}

static void idct(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                 int8_t samples[64]) {
    int16_t rows[64];
    int16_t row_scale[64];
    for (unsigned i = 0; i < 64; i++) {
        rows[i] = (int16_t)(coefficients[i] * 16);
        row_scale[i] = (int16_t)(scale[i] & ~15);
    }
    /* Most blocks have nothing in their last rows and columns. */
    uint64_t any[2] = {0};
    unsigned height = 1;
    for (unsigned v = 0; v < 8; v++) {
        uint64_t row[2];
        memcpy(row, coefficients + 8 * v, sizeof row);
        any[0] |= row[0];
        any[1] |= row[1];
        height = (row[0] | row[1]) != 0 ? v + 1 : height;
    }
    int16_t column_has_any[8];
    memcpy(column_has_any, any, sizeof any);
    unsigned width = 1;
    for (unsigned u = 0; u < 8; u++) {
        width = column_has_any[u] != 0 ? u + 1 : width;
    }

    int16_t shifted[64];
    for (unsigned y = 0; y < 8; y++) {
        sums sum = {0};
        for (unsigned v = 0; v < height; v++) {
            add_terms(&sum, rows + 8 * v, (int16_t)(scale[8 * v + y] & ~7));
        }
        for (unsigned u = 0; u < 8; u++) {
            shifted[8 * y + u] = (int16_t)(half_sum(&sum, u) & ~7);
        }
    }
    int16_t halves[64];
    for (unsigned y = 0; y < 8; y++) {
        sums sum = {0};
        for (unsigned u = 0; u < width; u++) {
            add_terms(&sum, row_scale + 8 * u, shifted[8 * y + u]);
        }
        for (unsigned x = 0; x < 8; x++) {
            halves[8 * y + x] = half_sum(&sum, x);
        }
    }
    for (unsigned i = 0; i < 64; i++) {
        columns[i] = (int16_t)(shifted[i] >> 3);
    }
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int8_t)round_half(halves[i], 8);
    }
}

void psxfmv_dsp_pack_grey(psxfmv_pixel_format format, const int8_t luma[64], uint8_t *bytes,
                          size_t row_bytes) {
    uint8_t packed[64];
    if (format.depth == PSXFMV_DEPTH_8) {
        for (unsigned i = 0; i < 64; i++) {
            packed[i] = (uint8_t)(luma[i] ^ (format.is_signed ? 0 : 0x80));
        }
        for (unsigned y = 0; y < 8; y++) {
            memcpy(bytes + y * row_bytes, packed + 8 * y, 8);
        }
        return;
    }
    for (unsigned i = 0; i < 32; i++) {
        const int pair = (round_half((int16_t)(128 * luma[2 * i]), 4) & 15) |
                         (round_half((int16_t)(128 * luma[2 * i + 1]), 4) & 15) << 4;
        packed[i] = (uint8_t)(pair ^ (format.is_signed ? 0 : 0x88));
    }
    for (unsigned y = 0; y < 8; y++) {
        memcpy(bytes + y * row_bytes, packed + 4 * y, 4);
    }
}

/* The halved sums of red, green and blue. */
static void add_chroma(const int8_t luma[64], const psxfmv_chroma *chroma, unsigned quadrant,
                       int16_t halves[3][64]) {
    int8_t cr[64];
    int8_t cb[64];
    for (unsigned i = 0; i < 16; i++) {
        const unsigned from = chroma_corner(quadrant) + i / 4 * 8 + i % 4;
        const unsigned to = i / 4 * 16 + i % 4 * 2;
        cr[to] = cr[to + 1] = cr[to + 8] = cr[to + 9] = chroma->cr[from];
        cb[to] = cb[to + 1] = cb[to + 8] = cb[to + 9] = chroma->cb[from];
    }
    for (unsigned i = 0; i < 64; i++) {
        const int y = 128 * luma[i];
        halves[0][i] = (int16_t)(y + 179 * cr[i] + (cr[i] >> 1));
        halves[1][i] = (int16_t)(y + (-44 * cb[i] & ~15) + ((int16_t)(-183 * cr[i]) >> 1 & ~3));
        halves[2][i] = (int16_t)(y + 227 * cb[i]);
    }
}

static void pack(psxfmv_pixel_format format, const int8_t luma[64], const psxfmv_chroma *chroma,
                 unsigned quadrant, uint8_t *bytes, size_t row_bytes) {
    if (!psxfmv_depth_is_colour(format.depth)) {
        psxfmv_dsp_pack_grey(format, luma, bytes, row_bytes);
        return;
    }
    int16_t halves[3][64];
    add_chroma(luma, chroma, quadrant, halves);
    if (format.depth == PSXFMV_DEPTH_15) {
        uint16_t pixels[64];
        for (unsigned i = 0; i < 64; i++) {
            pixels[i] = (uint16_t)(((round_half(halves[0][i], 5) & 31) |
                                    (round_half(halves[1][i], 5) & 31) << 5 |
                                    (round_half(halves[2][i], 5) & 31) << 10) ^
                                   flips_15(format));
        }
        for (unsigned y = 0; y < 8; y++) {
            for (unsigned x = 0; x < 8; x++) {
                store_le16(bytes + y * row_bytes + 2 * x, pixels[8 * y + x]);
            }
        }
        return;
    }
    uint8_t planes[3][64];
    for (unsigned colour = 0; colour < 3; colour++) {
        for (unsigned i = 0; i < 64; i++) {
            planes[colour][i] =
                (uint8_t)(round_half(halves[colour][i], 8) ^ (format.is_signed ? 0 : 0x80));
        }
    }
    for (size_t y = 0; y < 8; y++) {
        uint8_t *to = bytes + y * row_bytes;
        for (size_t i = 8 * y; i < 8 * y + 8; i++) {
            *to++ = planes[0][i];
            *to++ = planes[1][i];
            *to++ = planes[2][i];
        }
    }
}

static void idct_blocks(const int16_t scale[64], const int16_t *coefficients, int8_t *samples,
                        size_t count) {
    int16_t columns[64];
    for (size_t i = 0; i < count; i++) {
        idct(scale, coefficients + 64 * i, columns, samples + 64 * i);
    }
}

const psxfmv_dsp psxfmv_dsp_c = {"c", {idct, pack}, idct_blocks};
