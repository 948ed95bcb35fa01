/* PCM to XA-ADPCM. Each unit is tried with every filter and shift, through the decoder itself. */
#include <psxfmv/encoder.h>

#include <string.h>

#include "model/cdrom/adpcm.h"

typedef struct {
    uint8_t parameters;
    int32_t fields[XA_UNIT_SAMPLES];
    psxfmv_xa_history history; /* after the unit */
    int64_t error;
} attempt;

static attempt try_unit(psxfmv_xa_history history, psxfmv_xa_format format, const int16_t *samples,
                        unsigned filter, unsigned shift) {
    const unsigned step_bits = 16 - format.bits - shift;
    const int32_t limit = 1 << (format.bits - 1);
    attempt result = {.parameters = (uint8_t)(filter << 4 | shift), .history = history};
    for (unsigned i = 0; i < XA_UNIT_SAMPLES; i++) {
        const int32_t wanted = samples[i * format.channels];
        const int32_t residual = wanted - xa_predict(&result.history, filter, PSXFMV_XA_ROUND_SUM);
        result.fields[i] = clamp((residual + (1 << step_bits) / 2) >> step_bits, -limit, limit - 1);
        const int64_t miss =
            wanted - xa_step(&result.history, filter, result.fields[i] * (1 << step_bits),
                             PSXFMV_XA_ROUND_SUM);
        result.error += miss * miss;
    }
    return result;
}

static void encode_unit(psxfmv_xa_history *history, psxfmv_xa_format format, const int16_t *samples,
                        unsigned unit, uint8_t *group) {
    attempt best = {.error = INT64_MAX};
    for (unsigned filter = 0; filter < XA_FILTERS; filter++) {
        for (unsigned shift = 0; shift <= 16 - format.bits; shift++) {
            const attempt next = try_unit(*history, format, samples, filter, shift);
            best = next.error < best.error ? next : best;
        }
    }
    *history = best.history;
    group[XA_PARAMETERS_AT + unit] = best.parameters;
    for (unsigned i = 0; i < XA_UNIT_SAMPLES; i++) {
        uint8_t *word = group + XA_WORDS_AT + 4 * i;
        const uint32_t field = (uint32_t)best.fields[i] & ((1U << format.bits) - 1);
        store_le32(word, load_le32(word) | field << unit * format.bits);
    }
}

void psxfmv_encode_xa(psxfmv_xa_decoder *state, psxfmv_xa_format format, const int16_t *samples,
                      uint8_t sector[PSXFMV_XA_SECTOR_BYTES]) {
    const unsigned units = 32 / format.bits;
    memset(sector, 0, PSXFMV_XA_SECTOR_BYTES);
    for (uint8_t *group = sector; group < sector + PSXFMV_XA_SECTOR_BYTES;
         group += XA_GROUP_BYTES) {
        for (unsigned unit = 0; unit < units; unit++) {
            encode_unit(&state->history[unit % format.channels], format,
                        samples + xa_unit_start(format, unit), unit, group);
        }
        samples += units * XA_UNIT_SAMPLES;
        /* The parameters are stored twice, or at 8 bits four times. */
        if (format.bits == 8) {
            memcpy(group + 8, group + 4, 4);
        }
        memcpy(group, group + 4, 4);
        memcpy(group + 12, group + 8, 4);
    }
}
