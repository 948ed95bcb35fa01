/* Decodes whole frames on one thread. */
#ifndef PSXFMV_DECODER_PICTURE_DIRECT_H
#define PSXFMV_DECODER_PICTURE_DIRECT_H

#include <psxfmv/dsp.h>

#include "decoder/bitstream/fast_reader.h"
#include "decoder/picture/layout.h"

/* Set the first two, leave the rest as zeros, and release it after the last frame. */
typedef struct {
    const psxfmv_dsp *dsp;
    const psxfmv_video_job *job;
    fast_reader reader;
    psxfmv_codes codes;
    int8_t *samples; /* of a whole picture, to smooth its chroma */
    size_t sample_capacity;
} frame_decoder;

bool psxfmv_frame_decoder_run(frame_decoder *decoder, const psxfmv_frame *frame,
                              psxfmv_picture *picture, psxfmv_report *report);
void psxfmv_frame_decoder_release(frame_decoder *decoder);

/* smooth.c. Paints the picture from the samples of all its macroblocks. */
void psxfmv_paint_smoothly(const int8_t *samples, psxfmv_picture *picture);

#endif
