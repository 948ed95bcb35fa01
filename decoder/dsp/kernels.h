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

/* Most blocks have nothing in their last columns. A branch on that would often be guessed wrong, so
 * a batch is first sorted by the corner that holds all of a block's coefficients. */
typedef enum { SHAPE_2_BY_2, SHAPE_4_BY_8, SHAPE_6_BY_8, SHAPE_8_BY_8, SHAPES } block_shape;

typedef struct {
    uint32_t counts; /* a byte for each shape, which keeps them in one register */
    uint8_t blocks[SHAPES][PSXFMV_DSP_MOST_BLOCKS];
} shape_lists;

static inline unsigned shape_width(block_shape shape) {
    return 2 * shape + 2;
}

static inline unsigned shape_height(block_shape shape) {
    return shape == SHAPE_2_BY_2 ? 2 : 8;
}

/* Bit 4v + i of `found` tells whether row v has anything in columns 2i and 2i + 1. */
static inline block_shape shape_of(uint32_t found) {
    return (block_shape)(((found & ~0x11U) != 0) + ((found & 0xCCCCCCCC) != 0) +
                         ((found & 0x88888888) != 0));
}

static inline unsigned shape_count(const shape_lists *lists, block_shape shape) {
    return lists->counts >> 8 * shape & 0xFF;
}

static inline void list_by_shape(shape_lists *lists, unsigned block, uint32_t found) {
    const block_shape shape = shape_of(found);
    lists->blocks[shape][shape_count(lists, shape)] = (uint8_t)block;
    lists->counts += 1U << 8 * shape;
}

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
