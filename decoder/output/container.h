/* MKV, MP4, AVI and FLAC, through FFmpeg's libraries. */
#ifndef PSXFMV_DECODER_OUTPUT_CONTAINER_H
#define PSXFMV_DECODER_OUTPUT_CONTAINER_H

#include <psxfmv/output.h>

#include "decoder/output/file.h"
#include "decoder/picture/planes.h"

typedef struct {
    psxfmv_output_format format;
    const psxfmv_item *movie; /* may be NULL */
    psxfmv_xa_format sound;   /* a rate of 0 for none */
    unsigned threads;         /* 0 for one for each core */
    const char *comment;      /* may be NULL */
    int64_t delay;            /* of an MPEG movie, for its chapters */
} container_plan;

typedef struct av_writer av_writer;

/* Fails if this build or this machine cannot write the format. */
bool psxfmv_container_check(psxfmv_output_format format, psxfmv_report *report);

/* The file stays the caller's, to commit after `finish`. */
av_writer *psxfmv_container_open(output_file *file, const container_plan *plan,
                                 psxfmv_report *report);

/* `time` is in sectors from the start. */
bool psxfmv_container_picture(av_writer *self, const psxfmv_picture *picture, uint32_t time,
                              psxfmv_report *report);

/* For an MPEG movie. `time` is in the ticks of its clock. */
bool psxfmv_container_planes(av_writer *self, const yuv_planes *planes, int64_t time,
                             psxfmv_report *report);

/* Moves the sound on by so many samples of each channel, in silence. */
bool psxfmv_container_pause(av_writer *self, uint64_t length, psxfmv_report *report);

/* A sink for psxfmv/decode.h. */
bool psxfmv_container_samples(void *context, const int16_t *samples, size_t count,
                              psxfmv_report *report);

bool psxfmv_container_finish(av_writer *self, psxfmv_report *report);
void psxfmv_container_close(av_writer *self);

#endif
