/* A frame on its way to the least error that its room allows. Every choice weighs squared error
 * against bits at one `price`: the error that a bit must remove to be worth having. */
#ifndef PSXFMV_ENCODER_FRAME_CODER_H
#define PSXFMV_ENCODER_FRAME_CODER_H

#include <psxfmv/dsp.h>

#include "encoder/frame/spectrum.h"

/* A pixel's error is this much the mean of its three channels', and for the rest its luma's, to
 * which the eye is keener. */
#define COLOUR_SHARE 0.2F

enum { BLOCK_CR, BLOCK_CB, BLOCK_LUMA, MACROBLOCK_BLOCKS = 6, ESCAPED_LEVEL = 41 };

typedef struct {
    int16_t levels[64];
    int32_t bits;  /* without the DC's, which in v3 depend on its neighbour */
    int32_t codes; /* with the DC and the end code */
} coded_block;

typedef struct {
    int64_t bits;
    int64_t codes;
} frame_size;

typedef struct {
    const psxfmv_picture *picture;
    psxfmv_bs_version version;
    const psxfmv_dsp *dsp;
    size_t count;
    spectrum *wanted;
    coded_block *blocks;
    frame_size size;
    frame_size room;

    unsigned scale;
    float per_step[64];
    int32_t most_level[64];
    uint8_t lengths[ESCAPED_LEVEL + 1][64]; /* by level and run */
} frame_coder;

/* quantiser.c */
void psxfmv_coder_prepare(frame_coder *self);
void psxfmv_coder_set_scale(frame_coder *self, unsigned scale);

/* The cheapest levels for block `index`. Returns their error, as an exact IDCT would leave it. */
float psxfmv_coder_quantise(const frame_coder *self, size_t index, const spectrum *wanted,
                            float price, coded_block *block);

/* The nearest that the version can store. */
int16_t psxfmv_coder_dc_level(const frame_coder *self, float wanted);

/* Of a block's DC. It is 0 past the last block. */
int32_t psxfmv_coder_dc_bits(const frame_coder *self, size_t index);

/* polish.c. Both judge each change by the pixels that a console would give. The first may outgrow
 * the room unless told not to, and the second spends what is left of it. */
void psxfmv_coder_polish(frame_coder *self, float price, bool keeps_to_room);
void psxfmv_coder_top_up(frame_coder *self, float price);

#endif
