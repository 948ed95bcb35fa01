#include "encoder/job/replace.h"

#include <math.h>

#include "decoder/base/bytes.h"
#include "decoder/stream/catalog.h"
#include "encoder/disc/destination.h"

enum { SECTORS_PER_SECOND = 75, LATEST_START = 3600 };

/* Of sound past the last sector, in seconds, that is taken to be an encoder's padding. */
#define SOUND_OVERHANG 0.25

static soundtrack sound_under(const replacement *self, const psxfmv_item *part, int channel) {
    const soundtrack track = part->type == PSXFMV_ITEM_VIDEO
                                 ? psxfmv_find_soundtrack(self->media, part, channel)
                                 : (soundtrack){*part, part->first_sector};
    return item_is_xa(&track.sound) ? track : (soundtrack){0};
}

/* Sound that comes with pictures is timed by them. Alone, it starts with the first sector. */
static uint64_t first_position(const replacement *self, uint32_t sector) {
    const psxfmv_item *part = &self->part;
    const sound_source *sound = self->input.sound;
    if (part->type != PSXFMV_ITEM_VIDEO || !sound->has_pictures) {
        return 0;
    }
    const double time = sound->pictures_start +
                        ((double)sector - part->first_sector) / (SECTORS_PER_SECOND * part->speed);
    return (uint64_t)(fmin(fmax(time, 0), LATEST_START) * self->input.format.rate);
}

/* The old sectors before the new are decoded, so that the predictor goes on from where they end. */
static bool replace_sound_sector(replacement *self, const soundtrack *track,
                                 const psxfmv_sector *sector, psxfmv_xa_decoder *state,
                                 psxfmv_report *report) {
    const psxfmv_xa_format format = track->sound.audio;
    int16_t samples[PSXFMV_XA_MAX_SAMPLES];
    if (sector->number < track->start) {
        psxfmv_xa_decode(state, format, sector->data, samples);
        return true;
    }
    if (self->summary->samples == 0) {
        self->input.position = first_position(self, sector->number);
    }
    const size_t count = psxfmv_xa_sector_samples(format) / format.channels;
    if (!psxfmv_encoder_input_sound(&self->input, count, samples, report)) {
        return false;
    }
    uint8_t data[PSXFMV_XA_SECTOR_BYTES];
    psxfmv_encode_xa(state, format, samples, data);
    self->summary->samples += count;
    return psxfmv_copy_change(&self->copy, sector->number, data, sizeof data, report);
}

static bool replace_sound(replacement *self, const soundtrack *track, psxfmv_report *report) {
    const psxfmv_item *sound = &track->sound;
    encoder_input *input = &self->input;
    input->format = self->summary->audio = sound->audio;
    psxfmv_xa_decoder state = {0};
    psxfmv_progress progress = {"encoding sound", "sectors", 0,
                                sound->last_sector + 1 - sound->first_sector};
    bool ok = true;
    for (; ok && progress.done < progress.total; progress.done++) {
        psxfmv_sector sector;
        ok = psxfmv_advance(report, progress) &&
             psxfmv_disc_read(sound->disc, sound->first_sector + (uint32_t)progress.done, &sector,
                              report) &&
             (!sector_is_audio(&sector) || !sector_is_on_channel(&sector, sound) ||
              replace_sound_sector(self, track, &sector, &state, report));
    }
    bool goes_on = false;
    const uint64_t beyond = input->position + (uint64_t)(SOUND_OVERHANG * sound->audio.rate);
    return ok && psxfmv_encoder_input_hears(input, beyond, &goes_on, report) &&
           (!goes_on ||
            psxfmv_warn(report, "%s: its sound goes on past %.2f s, and the rest is left out",
                        self->job->sound_input != NULL ? self->job->sound_input : self->job->input,
                        (double)input->position / sound->audio.rate));
}

static bool choose_part(replacement *self, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    const char *path = psxfmv_media_path(self->media);
    const psxfmv_encode_job *job = self->job;
    if (item->disc == NULL || (item->type != PSXFMV_ITEM_VIDEO && !item_is_xa(item))) {
        return psxfmv_fail(report, "%s: only an STR movie or an XA sound can be replaced", path);
    }
    if (item->disc != psxfmv_media_disc(self->media)) {
        return psxfmv_fail(report,
                           "%s: the stream is stored as the data of a file; extract that file, and "
                           "replace in it",
                           path);
    }
    self->part = *item;
    const uint32_t last = min_u32(job->last_frame - 1, item->frames - 1) + 1;
    return (job->first_frame == 0 && job->last_frame == 0) ||
           psxfmv_media_cut(self->media, item, max_u32(job->first_frame, 1), last, &self->part,
                            report);
}

static bool open_input(replacement *self, int channel, psxfmv_report *report) {
    const psxfmv_encode_job *job = self->job;
    encoder_input *input = &self->input;
    const bool wants_video = self->item->type == PSXFMV_ITEM_VIDEO && !job->skips_video;
    if (!psxfmv_encoder_input_open(input, job, wants_video, !job->skips_sound, report)) {
        return false;
    }
    if (input->pictures == NULL && input->sound == NULL) {
        return psxfmv_fail(report, "%s: it has no %s", job->input,
                           wants_video ? "pictures" : "sound");
    }
    if (input->sound == NULL || sound_under(self, &self->part, channel).sound.sectors != 0) {
        return true;
    }
    input->sound->close(input->sound);
    input->sound = NULL;
    const char *path = psxfmv_media_path(self->media);
    return input->pictures == NULL || job->sound_input != NULL
               ? psxfmv_fail(report, "%s: the movie has no XA sectors to put sound in", path)
               : psxfmv_warn(report, "%s: the movie has no XA sectors, so the sound is left out",
                             path);
}

/* Frames that stay keep their sound. */
static bool replace_both(replacement *self, int channel, psxfmv_report *report) {
    if (self->input.pictures != NULL && !psxfmv_replace_frames(self, report)) {
        return false;
    }
    if (self->input.sound == NULL) {
        return true;
    }
    const uint32_t before = self->part.frames_before;
    const uint32_t done = self->summary->frames;
    if (done != 0 && done < self->part.frames &&
        !psxfmv_media_cut(self->media, self->item, before + 1, before + done, &self->part,
                          report)) {
        return false;
    }
    const soundtrack track = sound_under(self, &self->part, channel);
    return track.sound.sectors == 0 || replace_sound(self, &track, report);
}

bool psxfmv_encode_replace(const psxfmv_encode_job *job, const psxfmv_media *media,
                           const psxfmv_item *item, int channel, psxfmv_encode_summary *summary,
                           psxfmv_report *report) {
    *summary = (psxfmv_encode_summary){0};
    destination to = {0};
    replacement self = {job, media, item,
                        .copy = {item->disc, &to.data, job->target == PSXFMV_TARGET_CUE},
                        .summary = summary};
    const bool ok = psxfmv_encode_check(job, report) && choose_part(&self, report) &&
                    psxfmv_copy_check(&self.copy, report) && open_input(&self, channel, report) &&
                    (self.input.pictures == NULL || psxfmv_survey_frames(&self, report)) &&
                    psxfmv_destination_open(&to, job, &self.input, media, report) &&
                    psxfmv_copy_make(&self.copy, report) && replace_both(&self, channel, report) &&
                    psxfmv_destination_commit(&to, item->disc, report);
    psxfmv_destination_close(&to);
    psxfmv_encoder_input_close(&self.input);
    return ok;
}
