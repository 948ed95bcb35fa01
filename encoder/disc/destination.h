/* Where a job's output goes: one file, or a BIN and its cue sheet. */
#ifndef PSXFMV_ENCODER_DISC_DESTINATION_H
#define PSXFMV_ENCODER_DISC_DESTINATION_H

#include "encoder/disc/writer.h"
#include "encoder/input/input.h"

/* All zeros is a closed one. */
typedef struct {
    output_file data;
    output_file sheet; /* closed unless the target is CUE */
} destination;

/* Refuses to replace what `input` or `image` reads. `image` may be NULL. Close it whether or not
 * this fails. */
bool psxfmv_destination_open(destination *self, const psxfmv_encode_job *job,
                             const encoder_input *input, const psxfmv_media *image,
                             psxfmv_report *report);

/* The sheet lists the tracks of `layout`, or if that is NULL one of Mode 2. */
bool psxfmv_destination_commit(destination *self, const psxfmv_disc *layout, psxfmv_report *report);
void psxfmv_destination_close(destination *self);

#endif
