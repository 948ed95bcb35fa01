#include "encoder/input/input.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

enum { SILENT_STEP = 4096 };

/* Timestamps are rounded, so sound within this many seconds of its place is taken to be there. */
#define START_SLACK 0.001
#define SOUND_SLACK 0.05

bool psxfmv_encoder_input_open(encoder_input *self, const psxfmv_encode_job *job, bool wants_video,
                               bool wants_sound, psxfmv_report *report) {
    *self = (encoder_input){.job = job, .fit = job->fit};
    if (!psxfmv_open_png(job->input, &self->pictures, report)) {
        return false;
    }
    const bool is_png = self->pictures != NULL;
    if (is_png && !wants_video) {
        self->pictures->close(self->pictures);
        self->pictures = NULL;
    }
    if (!is_png && wants_video && !psxfmv_open_ffmpeg_video(job->input, &self->pictures, report)) {
        return false;
    }
    if (wants_sound && job->sound_input != NULL) {
        return psxfmv_open_ffmpeg_sound(job->sound_input, &self->sound, report) &&
               (self->sound != NULL ||
                psxfmv_fail(report, "%s: it has no sound", job->sound_input));
    }
    return is_png || !wants_sound || psxfmv_open_ffmpeg_sound(job->input, &self->sound, report);
}

void psxfmv_encoder_input_close(encoder_input *self) {
    if (self->pictures != NULL) {
        self->pictures->close(self->pictures);
    }
    if (self->sound != NULL) {
        self->sound->close(self->sound);
    }
    psxfmv_picture_release(&self->scaled);
    free(self->queue);
    *self = (encoder_input){0};
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return a != NULL && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool psxfmv_encoder_input_reads(const encoder_input *self, const char *path) {
    const picture_source *pictures = self->pictures;
    return is_same_file(self->job->input, path) || is_same_file(self->job->sound_input, path) ||
           (pictures != NULL && pictures->reads != NULL && pictures->reads(pictures, path));
}

/* An odd bar would put the picture's edge within a chroma sample. */
static unsigned even_side(double exact, unsigned frame_side) {
    const double margin = 2 * round((frame_side - exact) / 2);
    return (unsigned)fmin(fmax(frame_side - margin, 1), PSXFMV_MAX_PIXELS);
}

static bool prepare_scaled(encoder_input *self, const psxfmv_picture *to, psxfmv_report *report) {
    const double aspect = self->pictures->aspect;
    psxfmv_picture *scaled = &self->scaled;
    *scaled = (psxfmv_picture){to->width, to->height, to->format, NULL};
    const bool is_wider = aspect * to->height > to->width;
    if (self->fit != PSXFMV_FIT_STRETCH && is_wider == (self->fit == PSXFMV_FIT_PAD)) {
        scaled->height = even_side(to->width / aspect, to->height);
    } else if (self->fit != PSXFMV_FIT_STRETCH) {
        scaled->width = even_side(to->height * aspect, to->width);
    }
    if ((uint64_t)scaled->width * scaled->height > PSXFMV_MAX_PIXELS) {
        return psxfmv_fail(report, "%s: it is too narrow to crop to %ux%u", self->job->input,
                           to->width, to->height);
    }
    return psxfmv_picture_allocate(scaled, report);
}

bool psxfmv_encoder_input_draw(encoder_input *self, psxfmv_picture *to, psxfmv_report *report) {
    psxfmv_picture *scaled = &self->scaled;
    if ((scaled->pixels == NULL && !prepare_scaled(self, to, report)) ||
        !self->pictures->draw(self->pictures, scaled, report)) {
        return false;
    }
    const size_t width = min_u32(scaled->width, to->width);
    const size_t height = min_u32(scaled->height, to->height);
    memset(to->pixels, 0, psxfmv_picture_bytes(to));
    for (size_t y = 0; y < height; y++) {
        const size_t from_row = y + (scaled->height - height) / 2;
        const size_t to_row = y + (to->height - height) / 4 * 2;
        memcpy(to->pixels + 3 * (to_row * to->width + (to->width - width) / 4 * 2),
               scaled->pixels + 3 * (from_row * scaled->width + (scaled->width - width) / 2),
               3 * width);
    }
    return true;
}

static void drop_given(encoder_input *self) {
    const uint64_t first = self->decoded - self->queued;
    const size_t given = (size_t)min_u64(self->queued, self->position - first);
    if (given != 0) {
        self->queued -= given;
        memmove(self->queue, self->queue + given * self->format.channels,
                self->queued * self->format.channels * sizeof *self->queue);
    }
}

/* NULL is silence. */
static bool enqueue(encoder_input *self, const int16_t *samples, size_t count,
                    psxfmv_report *report) {
    const size_t channels = self->format.channels;
    int16_t *queue = psxfmv_reserve(self->queue, &self->capacity, (self->queued + count) * channels,
                                    sizeof *queue, report);
    if (queue == NULL) {
        return false;
    }
    for (size_t i = 0; i < count * channels; i++) {
        queue[self->queued * channels + i] = (int16_t)(samples != NULL ? samples[i] : 0);
    }
    self->queue = queue;
    self->queued += count;
    self->decoded += count;
    drop_given(self);
    return true;
}

/* Sound that starts late, or has a gap, gets silence, so that it stays with its pictures. */
static bool read_piece(encoder_input *self, psxfmv_report *report) {
    if (!self->sound->read(self->sound, self->format, &self->waiting, report)) {
        return false;
    }
    double gap = self->waiting.time * self->format.rate - (double)self->decoded;
    if (self->decoded == 0 &&
        fabs(gap - (double)self->position) <= START_SLACK * self->format.rate) {
        gap = (double)self->position;
    }
    const double slack = self->decoded == 0 ? 0 : SOUND_SLACK * self->format.rate;
    self->silence = self->waiting.count != 0 && gap > slack ? (uint64_t)gap : 0;
    return true;
}

bool psxfmv_encoder_input_hears(encoder_input *self, uint64_t position, bool *is_there,
                                psxfmv_report *report) {
    bool ok = true;
    drop_given(self);
    while (ok && self->decoded <= position) {
        if (self->silence != 0) {
            const size_t count = (size_t)min_u64(self->silence, SILENT_STEP);
            self->silence -= count;
            ok = enqueue(self, NULL, count, report);
        } else if (self->waiting.count != 0) {
            ok = enqueue(self, self->waiting.samples, self->waiting.count, report);
            self->waiting.count = 0;
        } else if (self->waiting.is_last) {
            break;
        } else {
            ok = read_piece(self, report);
        }
    }
    *is_there = self->decoded > position;
    return ok;
}

bool psxfmv_encoder_input_sound(void *context, size_t count, int16_t *samples,
                                psxfmv_report *report) {
    encoder_input *self = context;
    bool is_whole = false;
    if (!psxfmv_encoder_input_hears(self, self->position + count - 1, &is_whole, report)) {
        return false;
    }
    const size_t sample_bytes = self->format.channels * sizeof *samples;
    memset(samples, 0, count * sample_bytes);
    if (self->queued != 0) {
        memcpy(samples, self->queue, (is_whole ? count : self->queued) * sample_bytes);
    }
    self->position += count;
    return true;
}
