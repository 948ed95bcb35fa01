/* Checks a job, fills in its defaults from the input, and hands it to its target. */
#include <math.h>

#include "decoder/base/bytes.h"
#include "decoder/stream/str.h"
#include "encoder/job/targets.h"

enum {
    USUAL_WIDTH = 320,
    USUAL_HEIGHT = 240,
    USUAL_FPS = 15,
    XA_RATE = 37800,
    XA_CHANNELS = 32,
    SPU_RATE = 44100,
    LEAST_VAG_RATE = 1000,
    MOST_VAG_RATE = 4 * SPU_RATE,
    MOST_FPS = 60,
    MOST_FPS_TERM = 1000000,
    LEAST_FRAME_CODES = 64,
};

static const char *fault_of_sound(const psxfmv_encode_job *job) {
    const psxfmv_xa_format audio = job->audio;
    if (audio.channels > 2 || (audio.bits != 0 && audio.bits != 4 && audio.bits != 8)) {
        return "sound has 1 or 2 channels, of 4 or 8 bits";
    }
    if (job->target == PSXFMV_TARGET_VAG) {
        const bool has_rate = audio.rate >= LEAST_VAG_RATE && audio.rate <= MOST_VAG_RATE;
        return audio.bits == 8 || (audio.rate != 0 && !has_rate)
                   ? "a VAG has 4 bits, at 1000 to 176400 Hz"
                   : NULL;
    }
    if (audio.rate != 0 && audio.rate != XA_RATE && audio.rate != XA_RATE / 2) {
        return "XA sound is at 37800 or 18900 Hz";
    }
    const bool asks_for_sound = job->target == PSXFMV_TARGET_XA || job->sound_input != NULL ||
                                (audio.rate | audio.channels | audio.bits) != 0;
    if (job->sector_size == SECTOR_DATA && asks_for_sound) {
        return "sectors of 2048 bytes cannot hold XA sound";
    }
    return job->channel >= XA_CHANNELS ? "an XA channel is 0 to 31" : NULL;
}

static const char *fault_of_video(const psxfmv_encode_job *job) {
    if (job->width > STR_MAX_SIDE || job->height > STR_MAX_SIDE ||
        (job->width == 0) != (job->height == 0)) {
        return "each side must be 1 to 2048 pixels";
    }
    if (job->fps_numerator > MOST_FPS_TERM || job->fps_denominator > MOST_FPS_TERM ||
        job->fps_numerator < job->fps_denominator ||
        job->fps_numerator > MOST_FPS * job->fps_denominator) {
        return "the frame rate must be 1 to 60";
    }
    if (job->limits.codes != 0 && job->limits.codes < LEAST_FRAME_CODES) {
        return "a frame's codes come in batches of 64";
    }
    return job->last_frame != 0 && job->last_frame < job->first_frame
               ? "the last frame comes before the first"
               : NULL;
}

static const char *fault_of_sectors(const psxfmv_encode_job *job) {
    const unsigned size = job->sector_size;
    if (size != 0 && size != SECTOR_RAW && job->target == PSXFMV_TARGET_CUE) {
        return "a CUE/BIN has sectors of 2352 bytes";
    }
    if (size != 0 && size != SECTOR_RAW && size != SECTOR_MODE_2 && size != SECTOR_DATA) {
        return "sectors must be 2352, 2336 or 2048 bytes";
    }
    return job->speed > 2 ? "the speed must be 1 or 2" : NULL;
}

bool psxfmv_encode_check(const psxfmv_encode_job *job, psxfmv_report *report) {
    const char *fault = fault_of_sound(job);
    fault = fault != NULL ? fault : fault_of_video(job);
    fault = fault != NULL ? fault : fault_of_sectors(job);
    return fault == NULL || psxfmv_fail(report, "%s: %s", job->output, fault);
}

static unsigned whole_macroblocks(double side) {
    return 16 * (unsigned)fmax(round(side / 16), 1);
}

/* A lone picture keeps its size, and so does a small movie. */
static bool choose_size(encoding *self, psxfmv_report *report) {
    psxfmv_encode_job *job = &self->job;
    const picture_source *source = self->input.pictures;
    if (job->width != 0) {
        return true;
    }
    self->input.fit = PSXFMV_FIT_STRETCH;
    job->width = source->width;
    job->height = source->height;
    if (job->target == PSXFMV_TARGET_BS) {
        return max_u32(job->width, job->height) <= STR_MAX_SIDE ||
               psxfmv_fail(report, "%s: it is %ux%u, and a side may be %d; --size scales it",
                           job->input, job->width, job->height, STR_MAX_SIDE);
    }
    const bool has_square_pixels = fabs(source->aspect * source->height - source->width) < 1;
    if (job->width > USUAL_WIDTH || job->height > USUAL_HEIGHT || !has_square_pixels) {
        const double height =
            fmin(fmin(USUAL_HEIGHT, source->height), USUAL_WIDTH / source->aspect);
        job->width = whole_macroblocks(height * source->aspect);
        job->height = whole_macroblocks(height);
    }
    return true;
}

static void choose_sound(encoding *self) {
    psxfmv_xa_format *audio = &self->job.audio;
    const sound_source *source = self->input.sound;
    const bool is_vag = self->job.target == PSXFMV_TARGET_VAG;
    if (audio->rate == 0) {
        audio->rate = is_vag ? max_u32(min_u32(source->rate, SPU_RATE), LEAST_VAG_RATE) : XA_RATE;
    }
    if (audio->channels == 0) {
        audio->channels = is_vag || source->channels == 1 ? 1 : 2;
    }
    audio->bits = audio->bits != 0 ? audio->bits : 4;
    self->input.format = self->summary->audio = *audio;
}

static bool open_input(encoding *self, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    encoder_input *input = &self->input;
    const bool is_sound =
        job->target == PSXFMV_TARGET_XA || job->target == PSXFMV_TARGET_VAG || job->skips_video;
    const bool is_silent = job->target == PSXFMV_TARGET_BS || job->skips_sound;
    if (!psxfmv_encoder_input_open(input, job, !is_sound, !is_silent, report)) {
        return false;
    }
    if (input->sound == NULL && is_sound) {
        return psxfmv_fail(report, "%s: it has no sound", job->input);
    }
    const bool needs_pictures = job->target == PSXFMV_TARGET_STR || input->sound == NULL;
    if (input->pictures == NULL && needs_pictures) {
        return psxfmv_fail(report, "%s: it has no pictures%s", job->input,
                           input->sound != NULL ? "; sound alone goes to .xa, .vag or .cue" : "");
    }
    if (input->sound != NULL && job->sector_size == SECTOR_DATA) {
        input->sound->close(input->sound);
        input->sound = NULL;
        return psxfmv_warn(
            report, "%s: its sound is left out, since sectors of 2048 bytes hold none", job->input);
    }
    return true;
}

static bool settle(encoding *self, psxfmv_report *report) {
    psxfmv_encode_job *job = &self->job;
    if (job->fps_numerator == 0) {
        job->fps_numerator = USUAL_FPS;
        job->fps_denominator = 1;
    }
    job->sector_size = job->sector_size != 0 ? job->sector_size : SECTOR_RAW;
    job->first_frame = max_u32(job->first_frame, 1);
    job->last_frame = job->last_frame != 0 ? job->last_frame : UINT32_MAX;
    if (self->input.sound != NULL) {
        choose_sound(self);
    } else {
        job->audio = (psxfmv_xa_format){0};
    }
    return self->input.pictures == NULL || choose_size(self, report);
}

moment psxfmv_encoding_moment(const encoding *self, uint32_t index) {
    const double duration = (double)self->job.fps_denominator / self->job.fps_numerator;
    const uint32_t number =
        (uint32_t)min_u64((uint64_t)self->job.first_frame - 1 + index, UINT32_MAX);
    return (moment){number, number * duration, duration};
}

uint64_t psxfmv_encoding_total(const encoding *self) {
    const picture_source *pictures = self->input.pictures;
    const double seconds =
        fmax(pictures->seconds, self->input.sound != NULL ? self->input.sound->seconds : 0);
    const double frames =
        fmax(pictures->frames, seconds / psxfmv_encoding_moment(self, 0).duration);
    return (uint64_t)fmax(fmin(frames, self->job.last_frame) - (self->job.first_frame - 1), 0);
}

bool psxfmv_encoding_go_to(encoding *self, uint32_t index, bool *has_ended, psxfmv_report *report) {
    picture_source *pictures = self->input.pictures;
    if (index > self->job.last_frame - self->job.first_frame) {
        *has_ended = true;
        return true;
    }
    return pictures->go_to(pictures, psxfmv_encoding_moment(self, index), has_ended, report) &&
           (index != 0 || !*has_ended ||
            psxfmv_fail(report, "%s: it ends before frame %u", self->job.input,
                        self->job.first_frame));
}

bool psxfmv_encoding_has_sound_left(encoding *self, bool *has_more, psxfmv_report *report) {
    encoder_input *input = &self->input;
    const uint64_t total = (uint64_t)(input->sound->seconds * input->format.rate);
    return psxfmv_advance(report,
                          (psxfmv_progress){"encoding", "samples", input->position, total}) &&
           psxfmv_encoder_input_hears(input, input->position, has_more, report) &&
           (*has_more || input->position != 0 ||
            psxfmv_fail(report, "%s: its sound has no samples", self->job.input));
}

static bool make(encoding *self, psxfmv_report *report) {
    if (self->job.target == PSXFMV_TARGET_BS) {
        return psxfmv_make_pictures(self, report);
    }
    destination to = {0};
    const bool ok =
        psxfmv_destination_open(&to, &self->job, &self->input, NULL, report) &&
        (self->job.target == PSXFMV_TARGET_VAG ? psxfmv_make_vag(self, &to.data, report)
                                               : psxfmv_make_stream(self, &to, report)) &&
        psxfmv_destination_commit(&to, NULL, report);
    psxfmv_destination_close(&to);
    return ok;
}

bool psxfmv_encode(const psxfmv_encode_job *job, psxfmv_encode_summary *summary,
                   psxfmv_report *report) {
    *summary = (psxfmv_encode_summary){0};
    encoding self = {*job, .summary = summary};
    const bool ok = psxfmv_encode_check(job, report) && open_input(&self, report) &&
                    settle(&self, report) && make(&self, report);
    psxfmv_encoder_input_close(&self.input);
    return ok;
}
