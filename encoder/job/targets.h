/* What makes each kind of output. Each is given a job with its defaults filled in. */
#ifndef PSXFMV_ENCODER_JOB_TARGETS_H
#define PSXFMV_ENCODER_JOB_TARGETS_H

#include "encoder/disc/destination.h"
#include "encoder/disc/muxer.h"

typedef struct {
    psxfmv_encode_job job;
    encoder_input input;
    psxfmv_encode_summary *summary;
} encoding;

/* stream.c: STR or XA, alone or on a disc. */
bool psxfmv_make_stream(encoding *self, destination *to, psxfmv_report *report);

/* vag.c */
bool psxfmv_make_vag(encoding *self, output_file *file, psxfmv_report *report);

/* pictures.c */
bool psxfmv_make_pictures(encoding *self, psxfmv_report *report);

/* job.c. Both count from the job's first frame. The total is only for progress. */
moment psxfmv_encoding_moment(const encoding *self, uint32_t index);
uint64_t psxfmv_encoding_total(const encoding *self);

/* Goes to that frame, which may be past the input or past the job's last. */
bool psxfmv_encoding_go_to(encoding *self, uint32_t index, bool *has_ended, psxfmv_report *report);

/* Tells of progress, and whether the sound has another sample. */
bool psxfmv_encoding_has_sound_left(encoding *self, bool *has_more, psxfmv_report *report);

#endif
