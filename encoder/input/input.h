/* A job's pictures and sound, at the size and the rates of its output. They are read through
 * separate handles, so neither has to be kept while the other catches up. */
#ifndef PSXFMV_ENCODER_INPUT_INPUT_H
#define PSXFMV_ENCODER_INPUT_INPUT_H

#include "encoder/input/source.h"

/* All zeros is a closed one. */
typedef struct {
    const psxfmv_encode_job *job;
    picture_source *pictures; /* either is NULL if there is none, or it was not wanted */
    sound_source *sound;
    psxfmv_fit fit;
    psxfmv_picture scaled;

    psxfmv_xa_format format; /* set it before the sound is read */
    uint64_t position;       /* of the next sample to give; raise it to skip some */
    uint64_t decoded;        /* the position after the queue */
    int16_t *queue;
    size_t queued;
    size_t capacity;
    sound_piece waiting; /* after this much silence */
    uint64_t silence;
} encoder_input;

/* Close it whether or not this fails. */
bool psxfmv_encoder_input_open(encoder_input *self, const psxfmv_encode_job *job, bool wants_video,
                               bool wants_sound, psxfmv_report *report);
void psxfmv_encoder_input_close(encoder_input *self);

bool psxfmv_encoder_input_reads(const encoder_input *self, const char *path);

/* Fills `to` with the picture that the source has gone to. */
bool psxfmv_encoder_input_draw(encoder_input *self, psxfmv_picture *to, psxfmv_report *report);

/* Whether the sound has a sample at `position`. It keeps all from the next up to there. */
bool psxfmv_encoder_input_hears(encoder_input *self, uint64_t position, bool *is_there,
                                psxfmv_report *report);

/* For a muxer, with the input as its context. Silence follows the end. */
bool psxfmv_encoder_input_sound(void *context, size_t count, int16_t *samples,
                                psxfmv_report *report);

#endif
