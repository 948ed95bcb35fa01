#include "decoder/audio/sound_reader.h"

#include "decoder/mpeg/mpeg.h"
#include "decoder/stream/catalog.h"
#include "model/basics.h"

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

static bool give_at_console_rate(sound_reader *self, const int16_t *samples,
                                 psxfmv_report *report) {
    static const uint8_t straight[4] = {0x80, 0, 0x80, 0};
    int16_t frames[2 * PSXFMV_XA_MAX_FRAMES];
    const size_t count = psxfmv_xa_sector_frames(self->item->audio);
    psxfmv_xa_resample(&self->resampler, self->item->audio, straight, samples, frames, count);
    return self->job.sink(self->job.context, frames, 2 * count, report);
}

/* A soundtrack can span several items, and then decodes just as they do. */
static bool give_xa(sound_reader *self, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    psxfmv_sector sector;
    if (!psxfmv_disc_read(item->disc, self->sector, &sector, report)) {
        return false;
    }
    if (!sector_is_audio(&sector) || !sector_is_on_channel(&sector, item)) {
        return true;
    }
    psxfmv_xa_format format;
    if (!psxfmv_xa_repair_coding(self->media, item, &sector, report)) {
        return false;
    }
    psxfmv_xa_parse_coding(sector.subheader.coding, &format);
    if (psxfmv_xa_coding(format) != psxfmv_xa_coding(item->audio)) {
        return true;
    }
    int16_t samples[PSXFMV_XA_MAX_SAMPLES];
    self->decoder.rounding = self->job.rounding;
    psxfmv_xa_decode(&self->decoder, format, sector.data, samples);
    if (sector.subheader.submode & PSXFMV_SUBMODE_END_OF_FILE) {
        self->decoder = (psxfmv_xa_decoder){0};
    }
    return self->job.at_console_rate ? give_at_console_rate(self, samples, report)
                                     : self->job.sink(self->job.context, samples,
                                                      psxfmv_xa_sector_samples(format), report);
}

static bool give_cdda(sound_reader *self, psxfmv_report *report) {
    psxfmv_sector sector;
    if (!psxfmv_disc_read(self->item->disc, self->sector, &sector, report)) {
        return false;
    }
    int16_t samples[PSXFMV_CD_SECTOR_BYTES / 2];
    for (size_t i = 0; i < PSXFMV_CD_SECTOR_BYTES / 2; i++) {
        samples[i] = (int16_t)load_le16(sector.data + 2 * i);
    }
    return self->job.sink(self->job.context, samples, PSXFMV_CD_SECTOR_BYTES / 2, report);
}

bool psxfmv_sound_give(sound_reader *self, uint32_t end, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    bool (*give)(sound_reader *, psxfmv_report *) = item->track != 0 ? give_cdda : give_xa;
    if (item->own.container != NULL) {
        give = item_is_packets(item) ? psxfmv_spu_give_packets : psxfmv_spu_give_sector;
    } else if (item->own.bytes != 0) {
        give = psxfmv_spu_give_sample;
    }
    for (; self->sector < end && self->sector <= item->last_sector; self->sector++) {
        if (!give(self, report)) {
            return false;
        }
    }
    return true;
}

psxfmv_xa_format psxfmv_sound_format(const psxfmv_item *item, bool at_console_rate) {
    return at_console_rate && item_is_xa(item) ? (psxfmv_xa_format){PSXFMV_XA_CONSOLE_RATE, 2, 16}
                                               : item->audio;
}

uint64_t psxfmv_sound_length(const psxfmv_item *item, bool at_console_rate) {
    return at_console_rate && item_is_xa(item)
               ? (uint64_t)item->sectors * psxfmv_xa_sector_frames(item->audio)
               : item->samples;
}

bool psxfmv_decode_audio(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_audio_job *job, psxfmv_report *report) {
    if (item->type != PSXFMV_ITEM_AUDIO) {
        return psxfmv_fail(report, "%s: the item is not sound", media->file.path);
    }
    if (item->mpeg != NULL) {
        return psxfmv_mpeg_decode(media, &(mpeg_job){.sound = item, .audio = *job}, report);
    }
    sound_reader reader = {media, item, *job, .sector = item->first_sector};
    bool ok = true;
    while (ok && reader.sector <= item->last_sector) {
        const psxfmv_progress progress = {"decoding", "sectors", reader.sector - item->first_sector,
                                          item->last_sector + 1 - item->first_sector};
        ok = psxfmv_advance(report, progress) &&
             psxfmv_sound_give(&reader, reader.sector + 256, report);
    }
    return ok;
}
