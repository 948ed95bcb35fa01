/* One table for each instruction set, and the ideas that the vector ones share.
 *
 * The IDCT in 16-bit lanes. A term is (a * b) >> 7, and sums of terms are 17 bits wide. With the
 * operands shifted to the top of their lanes, the product is 2^7 too large in both passes, so its
 * high half is the term >> 2, and the top of its low half is the two bits that are missing. Summing
 * the two apart, and joining them last, gives the sum >> 2 exactly. Doubling that wraps the lane
 * just where the chip's sum wraps, and no later step reads the two bits that were dropped.
 *
 * Colour in 16-bit lanes. The sums are 17 bits wide and their lowest bit never matters, so each is
 * kept halved, and again wraps with the lane. */
#ifndef PSXFMV_DECODER_DSP_KERNELS_H
#define PSXFMV_DECODER_DSP_KERNELS_H

#include <psxfmv/dsp.h>

extern const psxfmv_dsp psxfmv_dsp_c;
extern const psxfmv_dsp psxfmv_dsp_neon;
extern const psxfmv_dsp psxfmv_dsp_avx2;
extern const psxfmv_dsp psxfmv_dsp_avx512;

#if defined(__x86_64__) && defined(__GNUC__)
#define HAS_X86_KERNELS
#elif defined(__aarch64__) && !defined(__ARM_BIG_ENDIAN)
#define HAS_NEON_KERNELS
#endif

/* AVX-512 uses it too: one block is too little to fill its vectors. */
void psxfmv_avx2_idct(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                      int8_t samples[64]);

/* Call it before that kernel. It does its work once. */
void psxfmv_avx2_prepare(void);

/* Where a luma block's 4x4 of chroma starts. */
static inline unsigned chroma_corner(unsigned quadrant) {
    return quadrant / 2 * 32 + quadrant % 2 * 4;
}

/* What to exclusive-or with a 15-bit pixel of signed fields. */
static inline uint16_t flips_15(psxfmv_pixel_format format) {
    return (uint16_t)((format.is_signed ? 0 : 0x4210) | (format.bit15 ? 0x8000 : 0));
}

/* Depths 8 and 4, which a compiler vectorises well enough. */
void psxfmv_dsp_pack_grey(psxfmv_pixel_format format, const int8_t luma[64], uint8_t *bytes,
                          size_t row_bytes);

#endif
