/* Colour conversion and the forward DCT. */
#ifndef PSXFMV_ENCODER_FRAME_SPECTRUM_H
#define PSXFMV_ENCODER_FRAME_SPECTRUM_H

#include <psxfmv/encoder.h>

/* A block's DCT, in stream order. */
typedef struct {
    float at[64];
} spectrum;

spectrum psxfmv_spectrum_of(const float samples[64]);

/* One for each block, for the caller to free. It counts them in `codes`, and makes room there. */
spectrum *psxfmv_analyse(const psxfmv_picture *picture, psxfmv_codes *codes, psxfmv_report *report);

static inline uint16_t make_code(unsigned run, int32_t level) {
    return (uint16_t)(run << 10 | ((uint32_t)level & 0x3FF));
}

#endif
