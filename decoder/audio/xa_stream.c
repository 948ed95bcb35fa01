#include "decoder/audio/xa_stream.h"

#include <psxfmv/decode.h>

#include "decoder/stream/catalog.h"

bool psxfmv_xa_repair_coding(const psxfmv_media *media, const psxfmv_item *item,
                             psxfmv_sector *sector, psxfmv_report *report) {
    const uint8_t coding = sector->subheader.coding;
    psxfmv_xa_format format;
    if (psxfmv_xa_parse_coding(coding, &format)) {
        return true;
    }
    sector->subheader.coding = psxfmv_xa_coding(item->audio);
    return psxfmv_warn(
        report,
        "%s: sector %u: the audio coding %02Xh is invalid; the rest of the stream has %02Xh",
        media->file.path, sector->number, coding, sector->subheader.coding);
}

static bool give_at_console_rate(psxfmv_xa_resampler *resampler, psxfmv_xa_format format,
                                 const int16_t *samples, const psxfmv_audio_job *job,
                                 psxfmv_report *report) {
    static const uint8_t straight[4] = {0x80, 0, 0x80, 0};
    int16_t frames[2 * PSXFMV_XA_MAX_FRAMES];
    const size_t count = psxfmv_xa_sector_frames(format);
    psxfmv_xa_resample(resampler, format, straight, samples, frames, count);
    return job->sink(job->context, frames, 2 * count, report);
}

bool psxfmv_decode_audio(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_audio_job *job, psxfmv_report *report) {
    if (item->type != PSXFMV_ITEM_AUDIO) {
        return psxfmv_fail(report, "%s: the item is not sound", media->file.path);
    }
    psxfmv_xa_decoder decoder = {.rounding = job->rounding};
    psxfmv_xa_resampler resampler = {0};
    for (uint32_t number = item->first_sector; number <= item->last_sector; number++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(media->disc, number, &sector, report)) {
            return false;
        }
        if (!sector_is_audio(&sector) || !sector_is_on_channel(&sector, item)) {
            continue;
        }
        if (!psxfmv_xa_repair_coding(media, item, &sector, report)) {
            return false;
        }
        int16_t samples[PSXFMV_XA_MAX_SAMPLES];
        psxfmv_xa_decode(&decoder, item->audio, sector.data, samples);
        if (!(job->at_console_rate
                  ? give_at_console_rate(&resampler, item->audio, samples, job, report)
                  : job->sink(job->context, samples, psxfmv_xa_sector_samples(item->audio),
                              report))) {
            return false;
        }
    }
    return true;
}
