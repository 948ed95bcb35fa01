/* How blocks lie in a run of codes, and in a picture. */
#ifndef PSXFMV_DECODER_PICTURE_LAYOUT_H
#define PSXFMV_DECODER_PICTURE_LAYOUT_H

#include <psxfmv/decode.h>

#include "model/mdec/arithmetic.h"

/* A tile is a macroblock in colour, and a block at depths 4 and 8. Tiles run down each column. */
typedef struct {
    unsigned side;
    unsigned blocks; /* in a tile */
    unsigned rows;
    size_t count;
} tiling;

static inline tiling tiling_of(unsigned width, unsigned height, bool is_colour) {
    const unsigned side = is_colour ? 16 : 8;
    const unsigned rows = (height + side - 1) / side;
    return (tiling){side, is_colour ? 6 : 1, rows, (size_t)rows * ((width + side - 1) / side)};
}

static inline tiling picture_tiling(const psxfmv_picture *picture) {
    return tiling_of(picture->width, picture->height,
                     psxfmv_depth_is_colour(picture->format.depth));
}

static inline unsigned tile_x(tiling tiles, size_t tile) {
    return (unsigned)(tile / tiles.rows) * tiles.side;
}

static inline unsigned tile_y(tiling tiles, size_t tile) {
    return (unsigned)(tile % tiles.rows) * tiles.side;
}

/* An unsigned pixel as RRGGBBh. Each field's bits repeat to fill its byte, so white stays white. */
static inline uint32_t picture_rgb(const psxfmv_picture *picture, size_t x, size_t y) {
    const size_t bits = psxfmv_depth_bits(picture->format.depth);
    const uint8_t *at = picture->pixels + y * ((picture->width * bits + 7) / 8) + x * bits / 8;
    if (bits == 24) {
        return (uint32_t)at[0] << 16 | (uint32_t)at[1] << 8 | at[2];
    }
    if (bits != 16) {
        return 0x010101U * (bits == 8 ? at[0] : (at[0] >> x % 2 * 4 & 15U) * 17);
    }
    const uint32_t pixel = load_le16(at);
    const uint32_t fields = (pixel & 0x1F) << 16 | (pixel & 0x3E0) << 3 | (pixel >> 10 & 0x1F);
    return fields << 3 | (fields >> 2 & 0x070707);
}

/* The codes that a block uses. It is empty if there was only padding. One that is taken from its
 * place needs an end code after it, because the code that ended it is not among these. */
typedef struct {
    size_t start;
    size_t end;
    bool is_whole;
} block_span;

static inline block_span next_block(const psxfmv_codes *codes, size_t from) {
    while (from < codes->count && codes->codes[from] == PSXFMV_MDEC_END_CODE) {
        from++;
    }
    unsigned position = 0;
    for (size_t at = from + 1; at < codes->count; at++) {
        position += code_run(codes->codes[at]) + 1;
        if (position >= LAST_POSITION) {
            return (block_span){from, position == LAST_POSITION ? at + 1 : at, true};
        }
    }
    return (block_span){from, codes->count, false};
}

/* Checks that the job can be done, and gives its picture, without pixels. */
bool psxfmv_job_picture(const psxfmv_media *media, const psxfmv_item *item,
                        const psxfmv_video_job *job, psxfmv_picture *picture,
                        psxfmv_report *report);

/* Reads a frame, and gives it the picture's size. */
bool psxfmv_job_read_frame(psxfmv_frame_reader *reader, const psxfmv_picture *picture,
                           psxfmv_frame *frame, psxfmv_report *report);

#endif
