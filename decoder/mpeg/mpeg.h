/* What the rest of the decoder asks of MPEG items. */
#ifndef PSXFMV_DECODER_MPEG_MPEG_H
#define PSXFMV_DECODER_MPEG_MPEG_H

#include <psxfmv/decode.h>

#include "decoder/mpeg/video.h"
#include "decoder/picture/planes.h"

/* find.c. The second adds the items of the program that starts there, and moves `next` past it. */
bool psxfmv_mpeg_probe_file(const psxfmv_media *media, bool *is_mpeg, psxfmv_report *report);
bool psxfmv_mpeg_find(psxfmv_media *media, uint32_t first_sector, uint32_t end_sector,
                      uint32_t *next, psxfmv_report *report);
void psxfmv_mpeg_stream_free(psxfmv_mpeg_stream *stream);

/* cut.c. The first gives every picture of the item's stream, in stored order. */
bool psxfmv_mpeg_walk(const psxfmv_media *media, const psxfmv_item *item, mpeg_picture_sink sink,
                      void *context, psxfmv_report *report);
bool psxfmv_mpeg_cut(const psxfmv_media *media, const psxfmv_item *movie, uint32_t first,
                     uint32_t last, psxfmv_item *cut, psxfmv_report *report);

/* The part of a sound that goes with a movie, and by how many ticks it starts after it. */
psxfmv_item psxfmv_mpeg_soundtrack(const psxfmv_item *movie, const psxfmv_item *sound,
                                   int64_t *delay);

/* decode.c. `time` is in ticks from the item's first frame. */
typedef bool (*planes_sink)(void *context, const yuv_planes *planes, int64_t time,
                            psxfmv_report *report);

/* Either item may be NULL. Pictures go to `planes`, or without that to the job's sink. */
typedef struct {
    const psxfmv_item *movie;
    psxfmv_video_job video;
    planes_sink planes;
    const psxfmv_item *sound;
    psxfmv_audio_job audio;
} mpeg_job;

typedef struct mpeg_decoder mpeg_decoder;

mpeg_decoder *psxfmv_mpeg_open(const psxfmv_media *media, const mpeg_job *job,
                               psxfmv_report *report);

/* Gives what lies before sector `end`, and all the rest once that is past the items. */
bool psxfmv_mpeg_advance(mpeg_decoder *self, uint32_t end, psxfmv_report *report);
void psxfmv_mpeg_close(mpeg_decoder *self);

/* All three. */
bool psxfmv_mpeg_decode(const psxfmv_media *media, const mpeg_job *job, psxfmv_report *report);

/* intra.c. An MPEG-1 I picture as MDEC codes, with tables that widen its range to the MDEC's.
 * Macroblocks that damage cost are grey, and counted. */
bool psxfmv_mpeg_intra_codes(const mpeg_picture *picture, psxfmv_codes *codes, size_t *lost,
                             psxfmv_report *report);

#endif
