#include "encoder/frame/batch.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"

enum { FRAMES_PER_THREAD = 8, MOST_BATCH_PIXELS = 1 << 24 };

bool psxfmv_batch_open(frame_batch *self, unsigned width, unsigned height, unsigned threads,
                       psxfmv_report *report) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    self->threads = threads != 0 ? threads : (unsigned)(cores > 1 ? cores : 1);
    self->threads = min_u32(self->threads, MOST_BATCH_FRAMES);
    const size_t capacity = min_u32(min_u32(self->threads * FRAMES_PER_THREAD, MOST_BATCH_FRAMES),
                                    max_u32(MOST_BATCH_PIXELS / (width * height), 1));
    self->frames = psxfmv_allocate(capacity * sizeof *self->frames, report);
    bool ok = self->frames != NULL;
    for (; ok && self->capacity < capacity; self->capacity++) {
        psxfmv_picture *picture = &self->frames[self->capacity].picture;
        *picture = (psxfmv_picture){width, height, {.depth = PSXFMV_DEPTH_24}, NULL};
        ok = psxfmv_picture_allocate(picture, report);
    }
    return ok;
}

void psxfmv_batch_close(frame_batch *self) {
    for (size_t i = 0; i < self->capacity; i++) {
        psxfmv_picture_release(&self->frames[i].picture);
        free(self->frames[i].bytes);
    }
    free(self->frames);
    self->frames = NULL;
    self->capacity = 0;
}

/* A picture that is held for many frames is coded once for each size of room. */
static const batch_frame *find_twin(const frame_batch *self, const batch_frame *frame) {
    for (const batch_frame *other = self->frames; other < frame; other++) {
        if (other->version == frame->version && other->limits.bytes == frame->limits.bytes &&
            other->limits.codes == frame->limits.codes &&
            other->limits.scale == frame->limits.scale &&
            memcmp(other->picture.pixels, frame->picture.pixels,
                   psxfmv_picture_bytes(&frame->picture)) == 0) {
            return other;
        }
    }
    return NULL;
}

static void *work(void *context) {
    frame_batch *self = context;
    for (size_t i; (i = atomic_fetch_add(&self->next, 1)) < self->count;) {
        batch_frame *frame = &self->frames[i];
        if (frame->twin == NULL) {
            frame->size = psxfmv_encode_best_frame(&frame->picture, frame->version, frame->limits,
                                                   frame->bytes, &frame->report);
        }
    }
    return NULL;
}

/* If a thread cannot be started, the others do its share. */
static void share_work(frame_batch *self) {
    pthread_t helpers[MOST_BATCH_FRAMES];
    size_t started = 0;
    atomic_store(&self->next, 0);
    while (started + 1 < min_u64(self->threads, self->count) &&
           pthread_create(&helpers[started], NULL, work, self) == 0) {
        started++;
    }
    work(self);
    while (started != 0) {
        pthread_join(helpers[--started], NULL);
    }
}

static void tally(const batch_frame *frame, psxfmv_encode_summary *summary) {
    const unsigned scale = load_le16(frame->bytes + BS_QUANT_SCALE_AT);
    summary->frames++;
    summary->width = frame->picture.width;
    summary->height = frame->picture.height;
    summary->finest_scale = min_u32(summary->finest_scale - 1, scale - 1) + 1;
    summary->coarsest_scale = max_u32(summary->coarsest_scale, scale);
    summary->most_codes = max_u32(summary->most_codes, 2U * load_le16(frame->bytes));
    summary->bytes += frame->size;
    summary->room += frame->limits.bytes;
}

bool psxfmv_batch_run(frame_batch *self, const char *path, psxfmv_encode_summary *summary,
                      psxfmv_report *report) {
    for (batch_frame *frame = self->frames; frame < self->frames + self->count; frame++) {
        uint8_t *bytes =
            psxfmv_reserve(frame->bytes, &frame->capacity, frame->limits.bytes + 1, 1, report);
        if (bytes == NULL) {
            return false;
        }
        frame->bytes = memset(bytes, 0, frame->limits.bytes);
        frame->twin = find_twin(self, frame);
    }
    share_work(self);
    for (batch_frame *frame = self->frames; frame < self->frames + self->count; frame++) {
        if (frame->twin != NULL) {
            frame->size = frame->twin->size;
            memcpy(frame->bytes, frame->twin->bytes, frame->size);
        }
        if (frame->size == 0) {
            return psxfmv_fail(report, "%s: frame %u cannot be encoded: %s", path, frame->number,
                               frame->report.error);
        }
        tally(frame, summary);
    }
    return true;
}
