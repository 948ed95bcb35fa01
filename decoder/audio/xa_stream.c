#include <psxfmv/decode.h>

#include "decoder/stream/catalog.h"

bool psxfmv_decode_audio(const psxfmv_media *media, const psxfmv_item *item,
                         psxfmv_sample_sink sink, void *context, psxfmv_report *report) {
    if (item->type != PSXFMV_ITEM_AUDIO) {
        return psxfmv_fail(report, "%s: the item is not sound", media->file.path);
    }
    psxfmv_xa_decoder decoder = {0};
    for (uint32_t number = item->first_sector; number <= item->last_sector; number++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(media->disc, number, &sector, report)) {
            return false;
        }
        if (!sector_is_audio(&sector) || !sector_is_on_channel(&sector, item)) {
            continue;
        }
        psxfmv_xa_format format;
        if (!psxfmv_xa_parse_coding(sector.subheader.coding, &format) &&
            !psxfmv_warn(report,
                         "%s: sector %u: the audio coding %02Xh is invalid; the rest of the stream "
                         "has %02Xh",
                         media->file.path, number, sector.subheader.coding,
                         psxfmv_xa_coding(item->audio))) {
            return false;
        }
        int16_t samples[PSXFMV_XA_MAX_SAMPLES];
        psxfmv_xa_decode(&decoder, item->audio, sector.data, samples);
        if (!sink(context, samples, psxfmv_xa_sector_samples(item->audio), report)) {
            return false;
        }
    }
    return true;
}
