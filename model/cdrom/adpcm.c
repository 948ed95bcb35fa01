#include "model/cdrom/adpcm.h"

bool psxfmv_xa_parse_coding(uint8_t coding, psxfmv_xa_format *format) {
    if (coding & CODING_RESERVED) {
        return false;
    }
    *format = xa_format_of(coding);
    return true;
}

uint8_t psxfmv_xa_coding(psxfmv_xa_format format) {
    return (uint8_t)((format.rate == 18900 ? CODING_HALF_RATE : 0) |
                     (format.channels == 2 ? CODING_STEREO : 0) |
                     (format.bits == 8 ? CODING_8_BIT : 0));
}

size_t psxfmv_xa_sector_samples(psxfmv_xa_format format) {
    return (size_t)XA_GROUPS * XA_UNIT_SAMPLES * 32 / format.bits;
}

size_t psxfmv_xa_sector_frames(psxfmv_xa_format format) {
    return psxfmv_xa_sector_samples(format) / format.channels * PSXFMV_XA_CONSOLE_RATE /
           format.rate;
}

/* One unit for each channel, side by side, since a sample must wait for the one before it. */
ALWAYS_INLINE void decode_units(psxfmv_xa_decoder *decoder, unsigned channels, unsigned bits,
                                psxfmv_xa_rounding rounding, const uint8_t *group,
                                unsigned first_unit, int16_t *samples) {
    psxfmv_xa_history history[2] = {decoder->history[0], decoder->history[1]};
    const xa_parameters parameters[2] = {xa_read_parameters(group, first_unit),
                                         xa_read_parameters(group, first_unit + channels - 1)};
    for (size_t i = 0; i < XA_UNIT_SAMPLES; i++) {
        const uint32_t fields = load_le32(group + XA_WORDS_AT + 4 * i) >> (first_unit * bits);
        samples[i * channels] = xa_step(&history[0], parameters[0].filter,
                                        xa_residual(fields, bits, parameters[0].shift), rounding);
        if (channels == 2) {
            samples[i * channels + 1] =
                xa_step(&history[1], parameters[1].filter,
                        xa_residual(fields >> bits, bits, parameters[1].shift), rounding);
        }
    }
    decoder->history[0] = history[0];
    decoder->history[1] = history[1];
}

ALWAYS_INLINE void decode_groups(psxfmv_xa_decoder *decoder, unsigned channels, unsigned bits,
                                 psxfmv_xa_rounding rounding, const uint8_t *sector,
                                 int16_t *samples) {
    for (unsigned group = 0; group < XA_GROUPS; group++) {
        for (unsigned unit = 0; unit < 32 / bits; unit += channels) {
            decode_units(decoder, channels, bits, rounding, sector + group * XA_GROUP_BYTES, unit,
                         samples);
            samples += channels * XA_UNIT_SAMPLES;
        }
    }
}

void psxfmv_xa_decode(psxfmv_xa_decoder *decoder, psxfmv_xa_format format,
                      const uint8_t sector[PSXFMV_XA_SECTOR_BYTES], int16_t *samples) {
    if (decoder->rounding != PSXFMV_XA_ROUND_SUM || format.bits != 4) {
        decode_groups(decoder, format.channels, format.bits, decoder->rounding, sector, samples);
    } else if (format.channels == 2) {
        decode_groups(decoder, 2, 4, PSXFMV_XA_ROUND_SUM, sector, samples);
    } else {
        decode_groups(decoder, 1, 4, PSXFMV_XA_ROUND_SUM, sector, samples);
    }
}
