/* A picture as MPEG has it: Y, Cb and Cr in 4:2:0, with black at 16. */
#ifndef PSXFMV_DECODER_PICTURE_PLANES_H
#define PSXFMV_DECODER_PICTURE_PLANES_H

#include <stdint.h>

/* The planes are padded to whole macroblocks. */
typedef struct {
    unsigned width;
    unsigned height;
    uint8_t *rows[4];
    int pitches[4];
} yuv_planes;

#endif
