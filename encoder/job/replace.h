/* New frames or sound in the sectors of an existing stream. Nothing moves, so the file system and
 * whatever a game knows of the disc stay true. */
#ifndef PSXFMV_ENCODER_JOB_REPLACE_H
#define PSXFMV_ENCODER_JOB_REPLACE_H

#include "encoder/disc/copy.h"
#include "encoder/input/input.h"

typedef struct {
    const psxfmv_encode_job *job;
    const psxfmv_media *media;
    const psxfmv_item *item;
    psxfmv_item part; /* the frames that are asked for */
    encoder_input input;
    image_copy copy;
    uint32_t most_codes;
    psxfmv_encode_summary *summary;
} replacement;

/* Fails unless the part's sectors are whole, standard STR with BS v2 or v3. Sets `most_codes`. */
bool psxfmv_survey_frames(replacement *self, psxfmv_report *report);

/* If the input ends first, so does the replacement. */
bool psxfmv_replace_frames(replacement *self, psxfmv_report *report);

#endif
