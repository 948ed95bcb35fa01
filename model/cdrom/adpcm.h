/* One sample of XA-ADPCM, where the samples lie in a sector, and the volume matrix. */
#ifndef PSXFMV_MODEL_CDROM_ADPCM_H
#define PSXFMV_MODEL_CDROM_ADPCM_H

#include <psxfmv/xa.h>

#include "model/basics.h"

/* A group is 16 bytes of parameters and 28 words. Each word has one sample of each unit. */
enum {
    XA_GROUPS = 18,
    XA_GROUP_BYTES = 128,
    XA_PARAMETERS_AT = 4,
    XA_WORDS_AT = 16,
    XA_UNIT_SAMPLES = 28,
    XA_FILTERS = 4,
    XA_MAX_SHIFT = 12,
    /* Far beyond any sound, and only so that the sums cannot overflow. */
    XA_FINE_LIMIT = 1 << 23,
};

enum { CODING_STEREO = 0x01, CODING_HALF_RATE = 0x04, CODING_8_BIT = 0x10, CODING_RESERVED = 0xAA };

/* The chip takes no notice of the reserved bits. */
static inline psxfmv_xa_format xa_format_of(uint8_t coding) {
    return (psxfmv_xa_format){coding & CODING_HALF_RATE ? 18900 : 37800,
                              coding & CODING_STEREO ? 2 : 1, coding & CODING_8_BIT ? 8 : 4};
}

static inline int16_t saturate(int32_t value) {
    return (int16_t)clamp(value, INT16_MIN, INT16_MAX);
}

static inline int16_t mix_left(const uint8_t volumes[4], int32_t left, int32_t right) {
    return saturate((left * volumes[0] + right * volumes[3]) >> 7);
}

static inline int16_t mix_right(const uint8_t volumes[4], int32_t left, int32_t right) {
    return saturate((left * volumes[1] + right * volumes[2]) >> 7);
}

typedef struct {
    unsigned filter;
    unsigned shift;
} xa_parameters;

static inline xa_parameters xa_read_parameters(const uint8_t *group, unsigned unit) {
    const unsigned byte = group[XA_PARAMETERS_AT + unit];
    return (xa_parameters){(byte >> 4) % XA_FILTERS, (byte & 15) > XA_MAX_SHIFT ? 9 : byte & 15};
}

/* From the lowest of the fields. */
static inline int32_t xa_residual(uint32_t fields, unsigned bits, unsigned shift) {
    return (int32_t)(fields << (32 - bits)) >> (16 + shift);
}

static inline int32_t xa_predict(const psxfmv_xa_history *history, unsigned filter,
                                 psxfmv_xa_rounding rounding) {
    static const int32_t newer_weights[XA_FILTERS] = {0, 60, 115, 98};
    static const int32_t older_weights[XA_FILTERS] = {0, 0, -52, -55};
    const int32_t newer = history->newer * newer_weights[filter];
    const int32_t older = history->older * older_weights[filter];
    if (rounding == PSXFMV_XA_ROUND_TERMS) {
        return (newer >> 6) + (older >> 6);
    }
    return (newer + older + (rounding == PSXFMV_XA_ROUND_SUM ? 32 : 0)) >> 6;
}

static inline int16_t xa_step(psxfmv_xa_history *history, unsigned filter, int32_t residual,
                              psxfmv_xa_rounding rounding) {
    const int32_t prediction = xa_predict(history, filter, rounding);
    history->older = history->newer;
    if (rounding == PSXFMV_XA_ROUND_FINE) {
        history->newer = clamp(16 * residual + prediction, -XA_FINE_LIMIT, XA_FINE_LIMIT - 1);
        return saturate(history->newer >> 4);
    }
    int32_t sample = residual + prediction;
    /* A branch keeps the rare clamp out of the chain from one sample to the next. */
    if (UNLIKELY(sample < INT16_MIN || sample > INT16_MAX)) {
        sample = sample < 0 ? INT16_MIN : INT16_MAX;
    }
    history->newer = sample;
    return (int16_t)sample;
}

/* Where a unit's first sample is among those of its group. */
static inline unsigned xa_unit_start(psxfmv_xa_format format, unsigned unit) {
    return (unit - unit % format.channels) * XA_UNIT_SAMPLES + unit % format.channels;
}

#endif
