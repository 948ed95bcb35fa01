/* A picture as the MDEC's port gives it: 8x8 blocks one after another, down each column of tiles.
 */
#ifndef PSXFMV_VECTORS_DIAGNOSIS_BLOCKS_H
#define PSXFMV_VECTORS_DIAGNOSIS_BLOCKS_H

#include "decoder/picture/layout.h"

typedef struct {
    unsigned width;
    unsigned height;
    psxfmv_pixel_format format;
} picture_shape;

/* What goes into the MDEC. */
typedef struct {
    psxfmv_mdec_tables tables;
    uint16_t *codes;
    size_t count;
} picture_input;

/* As people name it. */
static inline unsigned depth_number(psxfmv_depth depth) {
    return depth == PSXFMV_DEPTH_15 ? 15 : psxfmv_depth_bits(depth);
}

static inline tiling shape_tiling(picture_shape shape) {
    return tiling_of(shape.width, shape.height, psxfmv_depth_is_colour(shape.format.depth));
}

static inline size_t shape_block_bytes(picture_shape shape) {
    return 8 * (size_t)psxfmv_depth_bits(shape.format.depth);
}

static inline size_t shape_blocks(picture_shape shape) {
    return shape_tiling(shape).count * (psxfmv_depth_is_colour(shape.format.depth) ? 4 : 1);
}

static inline size_t shape_bytes(picture_shape shape) {
    return shape_blocks(shape) * shape_block_bytes(shape);
}

typedef struct {
    unsigned x;
    unsigned y;
} place;

/* Of the nth pixel in that order. It may lie beyond the picture's edge. */
place psxfmv_blocks_place(picture_shape shape, size_t pixel);

/* Red, green, blue and bit 15; or only grey. */
unsigned psxfmv_blocks_channels(picture_shape shape);
unsigned psxfmv_blocks_field(picture_shape shape, const uint8_t *bytes, size_t pixel,
                             unsigned channel);

/* From rows of the whole picture. What lies beyond its edges becomes 0. */
void psxfmv_blocks_from_rows(picture_shape shape, const uint8_t *rows, size_t row_bytes,
                             uint8_t *bytes);

/* The bits that count: those of `halfword_mask`, in the pixels within the edges. */
void psxfmv_blocks_mask(picture_shape shape, uint16_t halfword_mask, uint8_t *mask);

/* Between that order and DMA1's, which has each macroblock in rows of 16. */
void psxfmv_blocks_reorder(picture_shape shape, uint8_t *bytes, bool to_macroblocks);

#endif
