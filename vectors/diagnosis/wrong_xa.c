/* The ADPCM decoder with a switch for each fault. */
#include "model/cdrom/adpcm.h"
#include "vectors/diagnosis/faults.h"

enum { WIDEST = XA_FINE_LIMIT / 64 };

static int16_t next_sample(psxfmv_xa_history *history, unsigned filter, int32_t residual,
                           fault_set faults) {
    if (faults & FAULT(XA_FINE)) {
        return xa_step(history, filter, residual, PSXFMV_XA_ROUND_FINE);
    }
    /* With no rounding and the history times 64, the prediction is the whole sum. */
    const psxfmv_xa_history widened = {clamp(history->newer, -WIDEST, WIDEST) * 64,
                                       clamp(history->older, -WIDEST, WIDEST) * 64};
    const int32_t sum = xa_predict(&widened, filter, PSXFMV_XA_ROUND_FINE);
    int32_t prediction = (sum + ((faults & FAULT(XA_UNROUNDED)) ? 0 : 32)) >> 6;
    if (faults & FAULT(XA_TERMS)) {
        prediction = xa_predict(history, filter, PSXFMV_XA_ROUND_TERMS);
    } else if (faults & FAULT(XA_DIVIDED)) {
        prediction = (sum + 32) / 64;
    }
    const int32_t sample = clamp(residual + prediction, -XA_FINE_LIMIT, XA_FINE_LIMIT);
    *history = (psxfmv_xa_history){
        (faults & FAULT(XA_UNCLAMPED_HISTORY)) ? sample : saturate(sample), history->newer};
    return saturate(sample);
}

static void decode_group(psxfmv_xa_history history[2], const uint8_t *group,
                         psxfmv_xa_format format, fault_set faults, int16_t *samples) {
    for (unsigned unit = 0; unit < 32 / format.bits; unit++) {
        const unsigned at =
            (faults & FAULT(XA_FIRST_PARAMETERS)) ? unit + unit / 4 * 8 : XA_PARAMETERS_AT + unit;
        const unsigned shift = group[at] & 15U;
        const bool is_reserved = shift > XA_MAX_SHIFT && !(faults & FAULT(XA_LITERAL_SHIFT));
        const unsigned side = unit % format.channels;
        int16_t *to = samples + xa_unit_start(format, format.channels == 2 &&
                                                              (faults & FAULT(XA_SIDES_SWAPPED))
                                                          ? unit ^ 1
                                                          : unit);
        for (size_t i = 0; i < XA_UNIT_SAMPLES; i++) {
            const uint32_t fields = load_le32(group + XA_WORDS_AT + 4 * i) >> unit * format.bits;
            const int32_t residual = xa_residual(fields & ((1U << format.bits) - 1), format.bits,
                                                 is_reserved ? 9 : shift);
            to[i * format.channels] =
                next_sample(&history[side], group[at] / 16U % XA_FILTERS, residual, faults);
        }
    }
}

void psxfmv_decode_xa_wrongly(const uint8_t *sectors, size_t count, psxfmv_xa_format format,
                              fault_set faults, int16_t *samples) {
    psxfmv_xa_history history[2] = {{0}};
    for (size_t group = 0; group < XA_GROUPS * count; group++) {
        if (group % XA_GROUPS == 0 && (faults & FAULT(XA_FORGETS))) {
            history[0] = history[1] = (psxfmv_xa_history){0};
        }
        decode_group(history, sectors + group * XA_GROUP_BYTES, format, faults,
                     samples + group * XA_UNIT_SAMPLES * (32 / format.bits));
    }
}
