/* One sample of XA-ADPCM, and where the samples lie in a sector. All documented. */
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
};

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

/* Inferred: the two terms are summed and rounded once. No capture decides. */
static inline int32_t xa_predict(const psxfmv_xa_history *history, unsigned filter) {
    static const int32_t newer_weights[XA_FILTERS] = {0, 60, 115, 98};
    static const int32_t older_weights[XA_FILTERS] = {0, 0, -52, -55};
    return (history->newer * newer_weights[filter] + history->older * older_weights[filter] + 32) >>
           6;
}

static inline int16_t xa_step(psxfmv_xa_history *history, unsigned filter, int32_t residual) {
    int32_t sample = residual + xa_predict(history, filter);
    /* A branch keeps the rare clamp out of the chain from one sample to the next. */
    if (UNLIKELY(sample != (int16_t)sample)) {
        sample = sample < 0 ? INT16_MIN : INT16_MAX;
    }
    history->older = history->newer;
    history->newer = sample;
    return (int16_t)sample;
}

/* Where a unit's first sample is among those of its group. */
static inline unsigned xa_unit_start(psxfmv_xa_format format, unsigned unit) {
    return (unit - unit % format.channels) * XA_UNIT_SAMPLES + unit % format.channels;
}

#endif
