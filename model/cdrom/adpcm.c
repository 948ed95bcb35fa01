#include "model/cdrom/adpcm.h"

enum { CODING_STEREO = 0x01, CODING_HALF_RATE = 0x04, CODING_8_BIT = 0x10, CODING_RESERVED = 0xAA };

bool psxfmv_xa_parse_coding(uint8_t coding, psxfmv_xa_format *format) {
    if (coding & CODING_RESERVED) {
        return false;
    }
    format->rate = coding & CODING_HALF_RATE ? 18900 : 37800;
    format->channels = coding & CODING_STEREO ? 2 : 1;
    format->bits = coding & CODING_8_BIT ? 8 : 4;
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

static void decode_unit(psxfmv_xa_history *history, psxfmv_xa_format format, const uint8_t *group,
                        unsigned unit, int16_t *samples) {
    const unsigned parameters = group[XA_PARAMETERS_AT + unit];
    const unsigned shift = (parameters & 15) > XA_MAX_SHIFT ? 9 : parameters & 15;
    const unsigned filter = (parameters >> 4) % XA_FILTERS;
    for (unsigned i = 0; i < XA_UNIT_SAMPLES; i++) {
        const uint32_t field = load_le32(group + XA_WORDS_AT + 4 * i) >> (unit * format.bits);
        const int32_t loudest = wrap_signed((int32_t)(field << (16 - format.bits) & 0xFFFF), 16);
        samples[i * format.channels] = xa_step(history, filter, loudest >> shift);
    }
}

void psxfmv_xa_decode(psxfmv_xa_decoder *decoder, psxfmv_xa_format format,
                      const uint8_t sector[PSXFMV_XA_SECTOR_BYTES], int16_t *samples) {
    const unsigned units = 32 / format.bits;
    for (unsigned group = 0; group < XA_GROUPS; group++) {
        for (unsigned unit = 0; unit < units; unit++) {
            decode_unit(&decoder->history[unit % format.channels], format,
                        sector + group * XA_GROUP_BYTES, unit,
                        samples + group * units * XA_UNIT_SAMPLES + xa_unit_start(format, unit));
        }
    }
}
