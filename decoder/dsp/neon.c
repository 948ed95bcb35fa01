/* NEON on AArch64. A vector is one row. It can shift and accumulate in one step, so the IDCT keeps
 * its sums whole, in 32-bit lanes. */
#include "decoder/dsp/kernels.h"

#ifdef HAS_NEON_KERNELS
#include <arm_neon.h>

/* The sum over the first `count` of `rows`, each times its weight; wrapped, and halved. */
static inline int16x8_t half_sum(const int16x8_t rows[8], const int16_t *weights, unsigned step,
                                 unsigned count) {
    int32x4_t left = vdupq_n_s32(0);
    int32x4_t right = left;
    for (unsigned i = 0; i < count; i++) {
        const int16_t weight = weights[i * step];
        left = vsraq_n_s32(left, vmull_n_s16(vget_low_s16(rows[i]), weight), 7);
        right = vsraq_n_s32(right, vmull_high_n_s16(rows[i], weight), 7);
    }
    return vshrn_high_n_s32(vshrn_n_s32(left, 1), right, 1);
}

static void idct(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                 int8_t samples[64]) {
    int16x8_t rows[8];
    int16x8_t row_weights[8];
    int16_t column_weights[64];
    for (unsigned i = 0; i < 8; i++) {
        rows[i] = vld1q_s16(coefficients + 8 * i);
        row_weights[i] = vshrq_n_s16(vld1q_s16(scale + 8 * i), 4);
        vst1q_s16(column_weights + 8 * i, vshrq_n_s16(vld1q_s16(scale + 8 * i), 3));
    }
    const int16x8_t upper = vorrq_s16(vorrq_s16(rows[0], rows[1]), vorrq_s16(rows[2], rows[3]));
    const int16x8_t lower = vorrq_s16(vorrq_s16(rows[4], rows[5]), vorrq_s16(rows[6], rows[7]));
    const unsigned height = vmaxvq_u16(vreinterpretq_u16_s16(lower)) != 0 ? 8 : 4;
    const unsigned width =
        vgetq_lane_u64(vreinterpretq_u64_s16(vorrq_s16(upper, lower)), 1) != 0 ? 8 : 4;

    for (unsigned y = 0; y < 8; y++) {
        vst1q_s16(columns + 8 * y, vshrq_n_s16(half_sum(rows, column_weights + y, 8, height), 3));
    }
    for (unsigned y = 0; y < 8; y++) {
        vst1_s8(samples + 8 * y,
                vqrshrn_n_s16(half_sum(row_weights, columns + 8 * y, 1, width), 7));
    }
}

/* Four samples of a row of chroma, each twice. */
static inline int16x8_t spread_chroma(const int8_t *plane, unsigned corner) {
    const int8x8_t row = vld1_s8(plane + (corner & ~7U));
    return vmovl_s8(corner % 8 == 0 ? vzip1_s8(row, row) : vzip2_s8(row, row));
}

/* GCC takes signed lanes never to overflow. */
static inline int16x8_t wrapping_add(int16x8_t a, int16x8_t b) {
    return vreinterpretq_s16_u16(vaddq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}

static inline int16x8_t field_15(int16x8_t half) {
    return vmaxq_s16(vminq_s16(vrshrq_n_s16(half, 10), vdupq_n_s16(15)), vdupq_n_s16(-16));
}

static inline void store_row(psxfmv_pixel_format format, int16x8_t red, int16x8_t green,
                             int16x8_t blue, uint8_t *bytes) {
    if (format.depth == PSXFMV_DEPTH_24) {
        const int8x8_t flips = vdup_n_s8(format.is_signed ? 0 : INT8_MIN);
        const int8x8x3_t planes = {{veor_s8(vqrshrn_n_s16(red, 7), flips),
                                    veor_s8(vqrshrn_n_s16(green, 7), flips),
                                    veor_s8(vqrshrn_n_s16(blue, 7), flips)}};
        vst3_s8((int8_t *)bytes, planes);
        return;
    }
    const int16x8_t fields =
        vsliq_n_s16(vsliq_n_s16(field_15(red), field_15(green), 5), field_15(blue), 10);
    const uint16x8_t pixels = vandq_u16(vreinterpretq_u16_s16(fields), vdupq_n_u16(0x7FFF));
    vst1q_u8(bytes, vreinterpretq_u8_u16(veorq_u16(pixels, vdupq_n_u16(flips_15(format)))));
}

static void pack(psxfmv_pixel_format format, const int8_t luma[64], const psxfmv_chroma *chroma,
                 unsigned quadrant, uint8_t *bytes, size_t row_bytes) {
    if (!psxfmv_depth_is_colour(format.depth)) {
        psxfmv_dsp_pack_grey(format, luma, bytes, row_bytes);
        return;
    }
    for (unsigned pair = 0; pair < 4; pair++) {
        const int16x8_t cr = spread_chroma(chroma->cr, chroma_corner(quadrant) + 8 * pair);
        const int16x8_t cb = spread_chroma(chroma->cb, chroma_corner(quadrant) + 8 * pair);
        const int16x8_t red = vsraq_n_s16(vmulq_n_s16(cr, 179), cr, 1);
        const int16x8_t green =
            vaddq_s16(vandq_s16(vmulq_n_s16(cb, -44), vdupq_n_s16(~15)),
                      vandq_s16(vshrq_n_s16(vmulq_n_s16(cr, -183), 1), vdupq_n_s16(~3)));
        const int16x8_t blue = vmulq_n_s16(cb, 227);
        for (unsigned row = 2 * pair; row < 2 * pair + 2; row++) {
            const int16x8_t y = vshll_n_s8(vld1_s8(luma + 8 * row), 7);
            store_row(format, wrapping_add(y, red), wrapping_add(y, green), wrapping_add(y, blue),
                      bytes + row * row_bytes);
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

const psxfmv_dsp psxfmv_dsp_neon = {"neon", {idct, pack}, idct_blocks};
#endif
