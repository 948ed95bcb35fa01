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

/* Inferred: the two terms are summed and rounded once. No capture decides. */
static inline int32_t xa_predict(const psxfmv_xa_history *history, unsigned filter) {
    static const int32_t newer_weights[XA_FILTERS] = {0, 60, 115, 98};
    static const int32_t older_weights[XA_FILTERS] = {0, 0, -52, -55};
    return (history->newer * newer_weights[filter] + history->older * older_weights[filter] + 32) >>
           6;
}

static inline int16_t xa_step(psxfmv_xa_history *history, unsigned filter, int32_t residual) {
    const int32_t sample = clamp(residual + xa_predict(history, filter), INT16_MIN, INT16_MAX);
    history->older = history->newer;
    history->newer = sample;
    return (int16_t)sample;
}

/* Where a unit's first sample is among those of its group. */
static inline unsigned xa_unit_start(psxfmv_xa_format format, unsigned unit) {
    return (unit - unit % format.channels) * XA_UNIT_SAMPLES + unit % format.channels;
}

#endif
