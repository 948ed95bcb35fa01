/* BS files, one for each frame. */
#include <stdlib.h>

#include "encoder/frame/batch.h"
#include "encoder/input/numbered.h"
#include "encoder/job/targets.h"

/* More than any frame needs: no code is as long as three bytes. */
enum { AMPLE_BYTES = 3 * PSXFMV_MOST_FRAME_CODES };

static bool gather(encoding *self, frame_batch *batch, bool *has_ended, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    for (batch->count = 0; batch->count < batch->capacity; batch->count++) {
        const uint32_t index = self->summary->frames + (uint32_t)batch->count;
        batch_frame *frame = &batch->frames[batch->count];
        if (!psxfmv_encoding_go_to(self, index, has_ended, report)) {
            return false;
        }
        if (*has_ended) {
            break;
        }
        if (index != 0 && !psxfmv_is_numbered(job->output)) {
            return psxfmv_fail(report,
                               "%s: a BS file has one frame, and the input has more; choose one "
                               "with --range N..N, or put %%04d in the name",
                               job->output);
        }
        frame->number = job->first_frame + index;
        frame->version = job->version;
        frame->limits = job->limits;
        if (job->limits.bytes - 1 >= AMPLE_BYTES) {
            frame->limits.bytes = AMPLE_BYTES;
        }
        if (!psxfmv_encoder_input_draw(&self->input, &frame->picture, report)) {
            return false;
        }
    }
    return true;
}

static bool write_picture(const encoding *self, const batch_frame *frame, psxfmv_report *report) {
    psxfmv_encode_job job = self->job;
    char *name = psxfmv_numbered_name(job.output, frame->number, report);
    job.output = name;
    destination to = {0};
    const bool ok = name != NULL &&
                    psxfmv_destination_open(&to, &job, &self->input, NULL, report) &&
                    psxfmv_file_write(&to.data, frame->bytes, frame->size, report) &&
                    psxfmv_destination_commit(&to, NULL, report);
    psxfmv_destination_close(&to);
    free(name);
    return ok;
}

bool psxfmv_make_pictures(encoding *self, psxfmv_report *report) {
    const psxfmv_encode_job *job = &self->job;
    frame_batch batch = {0};
    psxfmv_progress progress = {"encoding", "frames", 0, psxfmv_encoding_total(self)};
    bool ok = psxfmv_batch_open(&batch, job->width, job->height, job->threads, report);
    for (bool has_ended = false; ok && !has_ended;) {
        ok = gather(self, &batch, &has_ended, report) &&
             psxfmv_batch_run(&batch, job->output, self->summary, report);
        for (size_t i = 0; ok && i < batch.count; i++, progress.done++) {
            ok = psxfmv_advance(report, progress) && write_picture(self, &batch.frames[i], report);
        }
    }
    psxfmv_batch_close(&batch);
    self->summary->room = job->limits.bytes != 0 ? self->summary->room : 0;
    return ok;
}
