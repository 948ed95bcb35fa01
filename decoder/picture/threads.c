/* Decodes a movie's frames on several threads, and delivers them in order.
 *
 * Frames pass through a ring of slots, which bounds the memory. The caller's thread reads them in
 * and delivers them, and decodes like any other when it has neither to do.
 *
 *     delivered <= claimed <= read <= delivered + slots
 */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "decoder/base/memory.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/picture/direct.h"

enum {
    SLOTS_PER_THREAD = 3,
    MEMORY_BUDGET = 32 << 20,
    /* Beside its picture: a frame's data twice, its codes if it is damaged, and a thread's stack.
     */
    SLOT_OVERHEAD = 512 << 10,
};

typedef struct {
    psxfmv_frame frame;
    psxfmv_picture picture;
    bool is_done;
    bool failed;
    /* The error, or else the frame's one warning, kept until its turn. */
    psxfmv_report report;
} slot;

typedef struct {
    const psxfmv_video_job *job;
    const psxfmv_dsp *dsp;
    psxfmv_frame_reader reader;
    slot *slots;
    uint32_t slot_count;
    uint32_t frames;
    uint32_t delivered;

    pthread_mutex_t lock; /* for what follows, and each slot's is_done */
    pthread_cond_t has_work;
    pthread_cond_t has_result;
    uint32_t read;
    uint32_t claimed;
    bool is_stopping;
} ring;

static void keep_warning(void *context, const char *message) {
    psxfmv_report *report = context;
    snprintf(report->error, sizeof report->error, "%s", message);
}

/* Called with the lock held, which it gives up meanwhile. */
static void decode_next(ring *self, frame_decoder *decoder) {
    slot *next = &self->slots[self->claimed++ % self->slot_count];
    pthread_mutex_unlock(&self->lock);
    next->failed = next->failed ||
                   !psxfmv_frame_decoder_run(decoder, &next->frame, &next->picture, &next->report);
    pthread_mutex_lock(&self->lock);
    next->is_done = true;
    pthread_cond_signal(&self->has_result);
}

static void *work(void *context) {
    ring *self = context;
    frame_decoder decoder = {.dsp = self->dsp, .job = self->job};
    pthread_mutex_lock(&self->lock);
    while (!self->is_stopping) {
        if (self->claimed < self->read) {
            decode_next(self, &decoder);
        } else {
            pthread_cond_wait(&self->has_work, &self->lock);
        }
    }
    pthread_mutex_unlock(&self->lock);
    psxfmv_frame_decoder_release(&decoder);
    return NULL;
}

/* A failure to read waits in its slot, so that the frames before it are still delivered. */
static void fill_free_slots(ring *self) {
    while (self->read < self->frames && self->read - self->delivered < self->slot_count) {
        slot *next = &self->slots[self->read % self->slot_count];
        next->report.error[0] = 0;
        next->failed =
            !psxfmv_job_read_frame(&self->reader, &next->picture, &next->frame, &next->report);
        pthread_mutex_lock(&self->lock);
        next->is_done = false;
        self->read++;
        pthread_cond_signal(&self->has_work);
        pthread_mutex_unlock(&self->lock);
    }
}

static const slot *finish_oldest(ring *self, frame_decoder *decoder) {
    const slot *oldest = &self->slots[self->delivered % self->slot_count];
    pthread_mutex_lock(&self->lock);
    while (!oldest->is_done) {
        if (self->claimed < self->read) {
            decode_next(self, decoder);
        } else {
            pthread_cond_wait(&self->has_result, &self->lock);
        }
    }
    pthread_mutex_unlock(&self->lock);
    return oldest;
}

static bool deliver(const psxfmv_video_job *job, const slot *done, psxfmv_report *report) {
    const char *message = done->report.error;
    if (done->failed) {
        return psxfmv_fail(report, "%s", message);
    }
    return (*message == 0 || psxfmv_warn(report, "%s", message)) &&
           (job->sink == NULL || job->sink(job->context, &done->picture, report));
}

static bool run_ring(ring *self, unsigned threads, psxfmv_report *report) {
    pthread_t workers[MEMORY_BUDGET / SLOT_OVERHEAD];
    unsigned started = 0;
    /* If the system refuses a thread, the others do its share. */
    while (started + 1 < threads && pthread_create(&workers[started], NULL, work, self) == 0) {
        started++;
    }
    frame_decoder decoder = {.dsp = self->dsp, .job = self->job};
    bool ok = true;
    for (; ok && self->delivered < self->frames; self->delivered++) {
        fill_free_slots(self);
        ok = deliver(self->job, finish_oldest(self, &decoder), report) &&
             psxfmv_advance(report, (psxfmv_progress){"decoding", "frames", self->delivered + 1,
                                                      self->frames});
    }
    psxfmv_frame_decoder_release(&decoder);

    pthread_mutex_lock(&self->lock);
    self->is_stopping = true;
    pthread_cond_broadcast(&self->has_work);
    pthread_mutex_unlock(&self->lock);
    while (started != 0) {
        pthread_join(workers[--started], NULL);
    }
    return ok;
}

bool psxfmv_decode_video(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_video_job *job, psxfmv_report *report) {
    if (item->mpeg != NULL && item->frames != 0) {
        return psxfmv_mpeg_decode(media, &(mpeg_job){item, .video = *job}, report);
    }
    ring self = {
        .job = job,
        .dsp = psxfmv_dsp_choose(report),
        .reader = psxfmv_frame_reader_start(media, item),
        .frames = item->frames,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_work = PTHREAD_COND_INITIALIZER,
        .has_result = PTHREAD_COND_INITIALIZER,
    };
    psxfmv_picture picture;
    if (self.dsp == NULL || !psxfmv_job_picture(media, item, job, &picture, report)) {
        return false;
    }
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    const uint32_t affordable =
        (uint32_t)(MEMORY_BUDGET / (psxfmv_picture_bytes(&picture) + SLOT_OVERHEAD));
    const uint32_t most = min_u32(affordable + (affordable == 0), item->frames);
    const uint32_t threads =
        min_u32(job->threads != 0 || cores < 1 ? job->threads : (uint32_t)cores, most);
    self.slot_count = threads > 1 ? min_u32(SLOTS_PER_THREAD * threads, most) : 1;
    self.slots = psxfmv_allocate(self.slot_count * sizeof *self.slots, report);

    bool ok = self.slots != NULL;
    for (uint32_t i = 0; ok && i < self.slot_count; i++) {
        slot *next = &self.slots[i];
        next->report = (psxfmv_report){.on_warning = keep_warning, .context = &next->report};
        next->picture = picture;
        ok = psxfmv_picture_allocate(&next->picture, report);
    }
    ok = ok && run_ring(&self, threads, report);
    for (uint32_t i = 0; self.slots != NULL && i < self.slot_count; i++) {
        psxfmv_frame_release(&self.slots[i].frame);
        psxfmv_picture_release(&self.slots[i].picture);
    }
    free(self.slots);
    pthread_mutex_destroy(&self.lock);
    pthread_cond_destroy(&self.has_work);
    pthread_cond_destroy(&self.has_result);
    return ok;
}
