/* One stream of a file, decoded by FFmpeg's libraries. They are given the file's bytes and never
 * its path, and may open nothing themselves, so no name or playlist can lead anywhere else. */
#ifndef PSXFMV_ENCODER_INPUT_FFMPEG_TRACK_H
#define PSXFMV_ENCODER_INPUT_FFMPEG_TRACK_H

#include "decoder/base/input.h"
#include "decoder/output/libav.h"

#define FFMPEG_PURPOSE "an input other than PNG"

#ifdef HAVE_AVCODEC
/* All zeros is a closed one. */
typedef struct {
    const libav *av;
    input_file file;
    uint64_t offset;
    psxfmv_report read_error;
    AVIOContext *io;
    AVFormatContext *demuxer;
    AVStream *stream; /* NULL if the file has none of that type */
    AVCodecContext *decoder;
    AVPacket *packet;
    double shift;   /* from the stream's times to ours */
    double time;    /* of the last frame */
    uint64_t count; /* of frames */
    bool has_warned;
} input_track;

/* Close it whether or not this fails. */
bool psxfmv_track_open(input_track *self, const char *path, enum AVMediaType type,
                       psxfmv_report *report);
void psxfmv_track_close(input_track *self);

/* An album's is no video. */
static inline bool is_cover(const AVStream *stream) {
    return (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
}

/* As the file claims, or 0. */
double psxfmv_track_seconds(const input_track *self);

/* Sets `time`, which is `last_duration` later if the frame has none that makes sense. A stream with
 * no frame at all is an error. */
bool psxfmv_track_read(input_track *self, AVFrame *frame, double last_duration, bool *has_ended,
                       psxfmv_report *report);

/* Fails with FFmpeg's words if `result` is negative. `action` follows "cannot". */
bool psxfmv_track_check(const input_track *self, int result, const char *action,
                        psxfmv_report *report);
#endif

#endif
