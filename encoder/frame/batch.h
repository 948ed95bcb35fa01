/* Frames are coded independently, so a batch of them is shared among threads. */
#ifndef PSXFMV_ENCODER_FRAME_BATCH_H
#define PSXFMV_ENCODER_FRAME_BATCH_H

#include <psxfmv/encoder.h>

#include <stdatomic.h>

#include "decoder/stream/str.h"

enum { MOST_BATCH_FRAMES = 64 };

typedef struct batch_frame batch_frame;

struct batch_frame {
    /* The caller's. */
    psxfmv_picture picture;
    uint32_t number;
    psxfmv_bs_version version;
    psxfmv_frame_limits limits;
    uint32_t sectors[STR_MAX_CHUNKS]; /* that a replacement goes to */

    uint8_t *bytes; /* zeros follow the bitstream, up to its limit */
    size_t size;
    size_t capacity;
    const batch_frame *twin; /* an earlier one that will come out the same */
    psxfmv_report report;
};

/* All zeros is a closed batch. */
typedef struct {
    batch_frame *frames;
    size_t count;
    size_t capacity;
    unsigned threads;
    atomic_size_t next;
} frame_batch;

/* With 0 threads there is one for each core. Close it whether or not this fails. */
bool psxfmv_batch_open(frame_batch *self, unsigned width, unsigned height, unsigned threads,
                       psxfmv_report *report);
void psxfmv_batch_close(frame_batch *self);

/* Codes the first `count`, and adds them to the summary. An error names `path` and the frame. */
bool psxfmv_batch_run(frame_batch *self, const char *path, psxfmv_encode_summary *summary,
                      psxfmv_report *report);

#endif
