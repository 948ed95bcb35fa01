/* Decodes whole frames on one thread. */
#ifndef PSXFMV_DECODER_PICTURE_DIRECT_H
#define PSXFMV_DECODER_PICTURE_DIRECT_H

#include <psxfmv/dsp.h>

#include "decoder/bitstream/fast_reader.h"
#include "decoder/picture/layout.h"

/* Set the first two, leave the rest as zeros, and release it after the last frame. */
typedef struct {
    const psxfmv_dsp *dsp;
    psxfmv_idct idct; /* NULL for the console's */
    fast_reader reader;
    psxfmv_codes codes;
} frame_decoder;

bool psxfmv_frame_decoder_run(frame_decoder *decoder, const psxfmv_frame *frame,
                              psxfmv_picture *picture, psxfmv_report *report);
void psxfmv_frame_decoder_release(frame_decoder *decoder);

#endif
