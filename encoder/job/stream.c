/* An STR movie or an XA sound, alone or as the file of a disc. */
#include <psxfmv/model.h>
#include <psxfmv/player.h>

#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/picture/layout.h"
#include "encoder/disc/volume.h"
#include "encoder/frame/batch.h"
#include "encoder/job/targets.h"

enum {
    /* At 24 bits, `sim` keeps up with 10,350 and not with 11,250. */
    MOST_MACROBLOCKS_A_SECOND = 10000,
    /* Of the CPU's time. The drive's interrupts and the DMA need the rest. */
    UNPACKING_PERCENT = 80,
    CD_SECTORS = 80 * 60 * 75,
};

/* In seconds: lossy sound is padded a little past its own file's pictures, and any is resampled. */
#define PADDED_OVERHANG 0.05
#define RESAMPLED_OVERHANG 0.001

static bool check_load(const psxfmv_encode_job *job, psxfmv_report *report) {
    const uint64_t load =
        tiling_of(job->width, job->height, true).count * job->fps_numerator / job->fps_denominator;
    return load <= MOST_MACROBLOCKS_A_SECOND ||
           psxfmv_warn(report,
                       "%s: it has %u macroblocks a second, and the MDEC decodes about %d; "
                       "psxfmv sim tells whether it keeps up",
                       job->output, (unsigned)load, MOST_MACROBLOCKS_A_SECOND);
}

/* As many as the game that `sim` assumes can unpack in a frame's time. It is never so few that a
 * large picture has no detail: that movie is late in any case. */
static uint32_t usual_codes(const psxfmv_encode_job *job) {
    const uint64_t cycles = (uint64_t)PSXFMV_CLOCK_HZ * job->fps_denominator / job->fps_numerator;
    const uint64_t blocks = 6 * tiling_of(job->width, job->height, true).count;
    return max_u32((uint32_t)(cycles * UNPACKING_PERCENT / 100 / PSXFMV_DEFAULT_CODE_CYCLES),
                   (uint32_t)(8 * blocks + 64));
}

/* The last picture is held for as long as the sound goes on. */
static bool find_frame(encoding *self, uint32_t index, bool *has_ended, psxfmv_report *report) {
    if (!psxfmv_encoding_go_to(self, index, has_ended, report)) {
        return false;
    }
    const moment when = psxfmv_encoding_moment(self, index);
    if (!*has_ended || self->input.sound == NULL || when.index >= self->job.last_frame) {
        return true;
    }
    bool goes_on = false;
    const double overhang = self->job.sound_input != NULL ? RESAMPLED_OVERHANG : PADDED_OVERHANG;
    const uint64_t position = (uint64_t)((when.time + overhang) * self->job.audio.rate);
    const bool ok = psxfmv_encoder_input_hears(&self->input, position, &goes_on, report);
    *has_ended = !goes_on;
    return ok;
}

static bool gather(encoding *self, const muxer *mux, frame_batch *batch, bool *has_ended,
                   psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    for (batch->count = 0; batch->count < batch->capacity; batch->count++) {
        const uint32_t index = self->summary->frames + (uint32_t)batch->count;
        batch_frame *frame = &batch->frames[batch->count];
        if (!find_frame(self, index, has_ended, report)) {
            return false;
        }
        if (*has_ended) {
            break;
        }
        frame->number = index + 1;
        frame->version = job->version;
        frame->limits = job->limits;
        frame->limits.bytes = psxfmv_muxer_room(mux, index);
        frame->limits.codes = job->limits.codes != 0 ? job->limits.codes : usual_codes(job);
        if (frame->limits.bytes == 0) {
            return psxfmv_fail(report,
                               "%s: frame %u has no sector, since sound takes them all; it needs "
                               "a lower frame rate, less sound, or double speed",
                               job->output, frame->number);
        }
        if (!psxfmv_encoder_input_draw(&self->input, &frame->picture, report)) {
            return false;
        }
    }
    return true;
}

static bool write_movie(encoding *self, muxer *mux, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    const uint64_t skipped =
        (uint64_t)(psxfmv_encoding_moment(self, 0).time * job->audio.rate + 0.5);
    self->input.position = skipped;
    frame_batch batch = {0};
    psxfmv_progress progress = {"encoding", "frames", 0, psxfmv_encoding_total(self)};
    bool ok = check_load(job, report) &&
              psxfmv_batch_open(&batch, job->width, job->height, job->threads, report);
    for (bool has_ended = false; ok && !has_ended;) {
        ok = gather(self, mux, &batch, &has_ended, report) &&
             psxfmv_batch_run(&batch, job->output, self->summary, report);
        for (size_t i = 0; ok && i < batch.count; i++) {
            const batch_frame *frame = &batch.frames[i];
            progress.done = frame->number;
            ok =
                psxfmv_muxer_add_frame(mux, frame->number - 1, frame->bytes, frame->size, report) &&
                psxfmv_advance(report, progress);
        }
    }
    psxfmv_batch_close(&batch);
    self->summary->samples = self->input.position - skipped;
    return ok;
}

/* With a speed, blank sectors space the sound as the drive needs. Without, it is left for a
 * mastering tool to interleave. */
static bool write_sound(encoding *self, muxer *mux, psxfmv_report *report) {
    const bool is_spaced = self->job.speed != 0 || self->job.target == PSXFMV_TARGET_CUE;
    const uint32_t spacing = is_spaced ? psxfmv_muxer_spacing(mux) : 1;
    bool has_more = true;
    bool ok = psxfmv_encoding_has_sound_left(self, &has_more, report);
    while (ok && has_more) {
        ok = mux->out.count % spacing != 0
                 ? psxfmv_muxer_add_filler(mux, report)
                 : psxfmv_muxer_add_sound(mux, report) &&
                       psxfmv_encoding_has_sound_left(self, &has_more, report);
    }
    self->summary->samples = self->input.position;
    return ok;
}

static bool finish_disc(const encoding *self, const muxer *mux, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    const volume_plan plan = {job->output, self->input.pictures != NULL ? "STR" : "XA",
                              mux->out.count, job->file, job->audio.rate != 0};
    return psxfmv_write_volume(mux->out.file, &plan, report) &&
           (plan.sectors <= CD_SECTORS ||
            psxfmv_warn(report, "%s: its %u sectors are more than the %d of an 80-minute CD",
                        job->output, plan.sectors, CD_SECTORS));
}

bool psxfmv_make_stream(encoding *self, destination *to, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    const bool is_disc = job->target == PSXFMV_TARGET_CUE;
    muxer *mux = psxfmv_allocate(sizeof *mux, report);
    if (mux == NULL) {
        return false;
    }
    *mux = (muxer){.out = {.file = &to->data,
                           .sector_size = job->sector_size,
                           .first_number = is_disc ? VOLUME_FILE_SECTOR : 0},
                   .speed = job->speed != 0 ? job->speed : 2,
                   .fps_numerator = job->fps_numerator,
                   .fps_denominator = job->fps_denominator,
                   .width = job->width,
                   .height = job->height,
                   .file = job->file,
                   .channel = job->channel,
                   .audio = job->audio,
                   .read_sound = psxfmv_encoder_input_sound,
                   .context = &self->input};
    const bool ok = (!is_disc || psxfmv_seek(&to->data, VOLUME_FILE_SECTOR * SECTOR_RAW, report)) &&
                    (self->input.pictures != NULL ? write_movie : write_sound)(self, mux, report) &&
                    psxfmv_writer_finish(&mux->out, true, report) &&
                    (!is_disc || finish_disc(self, mux, report));
    free(mux);
    return ok;
}
