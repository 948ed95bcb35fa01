/* Packets to pictures and samples. An item gives just as many as the first pass counted, whatever
 * libavcodec makes of damage, so its sound stays in step and a WAV header can come first. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/mpeg/audio.h"
#include "decoder/mpeg/codec.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/stream/catalog.h"

enum { MOST_WARNINGS = 10, STRETCH = 256 };

struct mpeg_decoder {
    const psxfmv_media *media;
    mpeg_job job;
    const psxfmv_item *item; /* either */
    pack_reader *packs;
    uint32_t sector;
    bool has_ended;
    unsigned warnings;

    video_splitter video;
    mpeg_codec *video_codec;
    psxfmv_picture picture;
    uint32_t next_frame;
    uint64_t fields; /* that have been shown */

    audio_splitter audio;
    mpeg_codec *audio_codec;
    uint64_t samples; /* that have passed, with those before a cut */
};

static bool warn(mpeg_decoder *self, const char *unit, uint64_t number, const char *problem,
                 psxfmv_report *report) {
    const unsigned earlier = self->warnings;
    self->warnings += earlier <= MOST_WARNINGS;
    return earlier > MOST_WARNINGS ||
           psxfmv_warn(report, "%s: %s %llu of the MPEG from sector %u %s", self->media->file.path,
                       unit, (unsigned long long)number + 1, self->item->place,
                       earlier < MOST_WARNINGS ? problem : "and others are damaged");
}

static uint32_t end_frame(const mpeg_decoder *self) {
    return self->job.movie == NULL ? 0 : self->job.movie->frames_before + self->job.movie->frames;
}

static uint64_t end_sample(const mpeg_decoder *self) {
    return self->job.sound == NULL ? 0 : self->job.sound->own.offset + self->job.sound->samples;
}

static bool show(mpeg_decoder *self, unsigned fields, psxfmv_report *report) {
    const mpeg_job *job = &self->job;
    const int64_t time = ticks_of_fields(job->movie->mpeg, self->fields);
    self->fields += fields;
    self->next_frame++;
    return job->planes != NULL ? job->planes(job->video.context,
                                             psxfmv_codec_planes(self->video_codec), time, report)
                               : psxfmv_codec_paint(self->video_codec, &self->picture, report) &&
                                     job->video.sink(job->video.context, &self->picture, report);
}

static bool repeat_until(mpeg_decoder *self, int64_t number, psxfmv_report *report) {
    bool ok = true;
    while (ok && self->next_frame < number && self->next_frame < end_frame(self)) {
        ok = warn(self, "frame", self->next_frame, "is lost, and repeats the one before", report) &&
             show(self, 2, report);
    }
    return ok;
}

static bool take_picture(void *context, const codec_frame *frame, psxfmv_report *report) {
    mpeg_decoder *self = context;
    if (!repeat_until(self, frame->number, report)) {
        return false;
    }
    if (frame->number != self->next_frame || frame->number >= end_frame(self)) {
        return frame->number >= self->job.movie->frames_before ||
               psxfmv_codec_keep(self->video_codec, report);
    }
    return (!frame->is_damaged || warn(self, "frame", self->next_frame,
                                       "is damaged, as are those that depend on it", report)) &&
           psxfmv_codec_keep(self->video_codec, report) && show(self, frame->fields, report);
}

/* Before the I picture that a cut starts from, only those are decoded, for their headers. */
static bool decode_picture(void *context, const mpeg_picture *picture, psxfmv_report *report) {
    mpeg_decoder *self = context;
    return (picture->type != PICTURE_I && picture->number < self->job.movie->own.offset) ||
           self->next_frame == end_frame(self) ||
           psxfmv_codec_decode(self->video_codec, picture->bytes, picture->size, picture->number,
                               take_picture, self, report);
}

/* A frame with no sides is silence. */
static bool take_samples(void *context, const codec_frame *frame, psxfmv_report *report) {
    mpeg_decoder *self = context;
    const psxfmv_item *sound = self->job.sound;
    int16_t samples[2 * MOST_FRAME_SAMPLES];
    size_t count = 0;
    for (size_t i = 0; i < frame->samples && i < MOST_FRAME_SAMPLES; i++, self->samples++) {
        if (self->samples < sound->own.offset || self->samples >= end_sample(self)) {
            continue;
        }
        const int left = frame->sides[0] != NULL ? frame->sides[0][i] : 0;
        const int right = frame->sides[1] != NULL ? frame->sides[1][i] : 0;
        samples[count++] = (int16_t)(sound->audio.channels == 1 ? (left + right) / 2 : left);
        if (sound->audio.channels == 2) {
            samples[count++] = (int16_t)right;
        }
    }
    return count == 0 || self->job.audio.sink(self->job.audio.context, samples, count, report);
}

static bool decode_sound(void *context, const uint8_t *bytes, size_t size, psxfmv_report *report) {
    mpeg_decoder *self = context;
    const uint64_t before = self->samples;
    if (bytes != NULL &&
        !(psxfmv_codec_decode(self->audio_codec, bytes, size, 0, take_samples, self, report) &&
          (self->samples != before ||
           warn(self, "sample", before, "starts a damaged frame, which is silent", report)))) {
        return false;
    }
    return self->samples != before ||
           take_samples(self, &(codec_frame){.samples = self->audio.first.samples}, report);
}

static bool open_pictures(mpeg_decoder *self, psxfmv_report *report) {
    const mpeg_job *job = &self->job;
    if (job->video.format.depth != PSXFMV_DEPTH_24 || job->video.format.is_signed ||
        job->video.idct != NULL) {
        return psxfmv_fail(report,
                           "%s: MPEG is decoded by libavcodec, and only to 24 unsigned bits; sim "
                           "takes its I pictures through the MDEC",
                           self->media->file.path);
    }
    self->video = (video_splitter){decode_picture, .context = self};
    self->next_frame = job->movie->frames_before;
    self->picture =
        (psxfmv_picture){job->movie->width, job->movie->height, job->video.format, NULL};
    self->video_codec = psxfmv_codec_open(job->movie, report);
    return self->video_codec != NULL &&
           (job->planes != NULL || psxfmv_picture_allocate(&self->picture, report));
}

mpeg_decoder *psxfmv_mpeg_open(const psxfmv_media *media, const mpeg_job *job,
                               psxfmv_report *report) {
    mpeg_decoder *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return NULL;
    }
    self->media = media;
    self->job = *job;
    self->item = job->movie != NULL ? job->movie : job->sound;
    self->audio.sink = decode_sound;
    self->audio.context = self;
    const psxfmv_mpeg_program *program = &self->item->mpeg->program;
    self->packs = psxfmv_packs_open(media, program->first_sector, program->last_sector + 1, report);
    if (self->packs == NULL || (job->movie != NULL && !open_pictures(self, report)) ||
        (job->sound != NULL &&
         (self->audio_codec = psxfmv_codec_open(job->sound, report)) == NULL)) {
        psxfmv_mpeg_close(self);
        return NULL;
    }
    return self;
}

static bool take_packet(mpeg_decoder *self, const mpeg_packet *pes, psxfmv_report *report) {
    const mpeg_job *job = &self->job;
    const bool is_last = pes->id == 0;
    if (self->samples < end_sample(self) && (is_last || pes->id == job->sound->mpeg->id) &&
        !psxfmv_audio_split(&self->audio, pes, report)) {
        return false;
    }
    if (self->next_frame == end_frame(self) || !(is_last || pes->id == job->movie->mpeg->id)) {
        return true;
    }
    return psxfmv_video_split(&self->video, pes, report) &&
           (!is_last ||
            (psxfmv_codec_decode(self->video_codec, NULL, 0, 0, take_picture, self, report) &&
             repeat_until(self, INT64_MAX, report)));
}

bool psxfmv_mpeg_advance(mpeg_decoder *self, uint32_t end, psxfmv_report *report) {
    while (!self->has_ended && (self->sector < end || end > self->item->last_sector)) {
        mpeg_packet pes;
        if (!psxfmv_packs_read(self->packs, &pes, report) || !take_packet(self, &pes, report)) {
            return false;
        }
        self->sector = pes.sector;
        self->has_ended = pes.id == 0 || (self->next_frame == end_frame(self) &&
                                          self->samples >= end_sample(self));
    }
    return true;
}

void psxfmv_mpeg_close(mpeg_decoder *self) {
    if (self != NULL) {
        psxfmv_codec_close(self->video_codec);
        psxfmv_codec_close(self->audio_codec);
        psxfmv_picture_release(&self->picture);
        free(self->video.bytes);
        free(self->packs);
        free(self);
    }
}

bool psxfmv_mpeg_decode(const psxfmv_media *media, const mpeg_job *job, psxfmv_report *report) {
    mpeg_decoder *self = psxfmv_mpeg_open(media, job, report);
    bool ok = self != NULL;
    for (uint32_t done = 0; ok && !self->has_ended; done += STRETCH) {
        const uint32_t start = self->item->mpeg->program.first_sector;
        const uint32_t total = self->item->last_sector + 1 - start;
        ok = psxfmv_advance(report, (psxfmv_progress){"decoding", "sectors", done, total}) &&
             psxfmv_mpeg_advance(self, start + done + STRETCH, report);
    }
    psxfmv_mpeg_close(self);
    return ok;
}
