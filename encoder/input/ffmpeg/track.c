#include "encoder/input/ffmpeg/track.h"

#ifdef HAVE_AVCODEC
#include <ctype.h>
#include <string.h>

#include "decoder/base/bytes.h"

enum { BUFFER_BYTES = 1 << 16, LONGEST_STEP = 10, LONGEST_PAUSE = 3600 };

bool psxfmv_track_check(const input_track *self, int result, const char *action,
                        psxfmv_report *report) {
    if (self->read_error.error[0] != 0) {
        return psxfmv_fail(report, "%s", self->read_error.error);
    }
    if (result >= 0) {
        return true;
    }
    char cause[AV_ERROR_MAX_STRING_SIZE];
    self->av->av_strerror(result, cause, sizeof cause);
    return psxfmv_fail(report, "%s: FFmpeg cannot %s: %s", self->file.path, action, cause);
}

static int read_bytes(void *context, uint8_t *bytes, int size) {
    input_track *self = context;
    const uint64_t left = self->file.size - min_u64(self->offset, self->file.size);
    const size_t count = (size_t)min_u64((uint64_t)size, left);
    if (!psxfmv_input_read(&self->file, self->offset, bytes, count, &self->read_error)) {
        return AVERROR(EIO);
    }
    self->offset += count;
    return count != 0 ? (int)count : AVERROR_EOF;
}

/* FFmpeg turns a seek from the current place into one from the start. */
static int64_t seek(void *context, int64_t offset, int whence) {
    input_track *self = context;
    if (whence & AVSEEK_SIZE) {
        return (int64_t)self->file.size;
    }
    const uint64_t place = (uint64_t)offset + (whence & SEEK_END ? self->file.size : 0);
    if (place > INT64_MAX) {
        return AVERROR(EINVAL);
    }
    self->offset = place;
    return (int64_t)place;
}

/* Some formats are known only by their extension. */
static void make_alias(const char *path, char *alias, size_t size) {
    snprintf(alias, size, "input.%s", psxfmv_path_extension(path));
    for (char *at = strchr(alias, '.') + 1; *at != 0; at++) {
        *at = (char)(isalnum((unsigned char)*at) ? *at : '_');
    }
}

static bool open_demuxer(input_track *self, psxfmv_report *report) {
    const libav *av = self->av;
    uint8_t *buffer = av->av_malloc(BUFFER_BYTES);
    if (buffer != NULL) {
        self->io = av->avio_alloc_context(buffer, BUFFER_BYTES, 0, self, read_bytes, NULL, seek);
    }
    if (self->io == NULL) {
        av->av_free(buffer);
    }
    self->demuxer = av->avformat_alloc_context();
    self->packet = av->av_packet_alloc();
    AVDictionary *options = NULL;
    if (self->io == NULL || self->demuxer == NULL || self->packet == NULL ||
        av->av_dict_set(&options, "protocol_whitelist", "none", 0) < 0) {
        return psxfmv_fail(report, "out of memory");
    }
    char alias[24];
    make_alias(self->file.path, alias, sizeof alias);
    self->demuxer->pb = self->io;
    self->demuxer->flags |= AVFMT_FLAG_CUSTOM_IO;
    const int result = av->avformat_open_input(&self->demuxer, alias, NULL, &options);
    av->av_dict_free(&options);
    return psxfmv_track_check(self, result, "read it as video or sound", report) &&
           psxfmv_track_check(self, av->avformat_find_stream_info(self->demuxer, NULL),
                              "find its streams", report);
}

static bool open_decoder(input_track *self, psxfmv_report *report) {
    const libav *av = self->av;
    const AVCodecParameters *coding = self->stream->codecpar;
    const AVCodec *codec = av->avcodec_find_decoder(coding->codec_id);
    if (codec == NULL) {
        return psxfmv_fail(report, "%s: this FFmpeg has no decoder for %s", self->file.path,
                           av->avcodec_get_name(coding->codec_id));
    }
    self->decoder = av->avcodec_alloc_context3(codec);
    if (self->decoder == NULL) {
        return psxfmv_fail(report, "out of memory");
    }
    int result = av->avcodec_parameters_to_context(self->decoder, coding);
    self->decoder->pkt_timebase = self->stream->time_base;
    result = result < 0 ? result : av->avcodec_open2(self->decoder, codec, NULL);
    return psxfmv_track_check(self, result, "start its decoder", report);
}

bool psxfmv_track_open(input_track *self, const char *path, enum AVMediaType type,
                       psxfmv_report *report) {
    if (!psxfmv_input_open(&self->file, path, report) ||
        (self->av = psxfmv_libav_load(FFMPEG_PURPOSE, report)) == NULL ||
        !open_demuxer(self, report)) {
        return false;
    }
    AVFormatContext *demuxer = self->demuxer;
    const int best = self->av->av_find_best_stream(demuxer, type, -1, -1, NULL, 0);
    if (best < 0 || is_cover(demuxer->streams[best])) {
        return true;
    }
    self->stream = demuxer->streams[best];
    for (unsigned i = 0; i < demuxer->nb_streams; i++) {
        demuxer->streams[i]->discard = (int)i == best ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
    if (demuxer->start_time != AV_NOPTS_VALUE) {
        self->shift = -(double)demuxer->start_time / AV_TIME_BASE;
    }
    return open_decoder(self, report);
}

void psxfmv_track_close(input_track *self) {
    const libav *av = self->av;
    if (av != NULL) {
        av->avcodec_free_context(&self->decoder);
        av->av_packet_free(&self->packet);
        av->avformat_close_input(&self->demuxer);
        av->av_free(self->io != NULL ? self->io->buffer : NULL);
        av->avio_context_free(&self->io);
    }
    psxfmv_input_close(&self->file);
}

double psxfmv_track_seconds(const input_track *self) {
    return self->demuxer->duration > 0 ? (double)self->demuxer->duration / AV_TIME_BASE : 0;
}

static bool warn_of_damage(input_track *self, psxfmv_report *report) {
    const bool is_known = self->has_warned;
    self->has_warned = true;
    return is_known ||
           psxfmv_warn(report, "%s: its %s is damaged, first near %.2f s", self->file.path,
                       self->decoder->codec_type == AVMEDIA_TYPE_VIDEO ? "video" : "sound",
                       self->time);
}

static bool feed(input_track *self, psxfmv_report *report) {
    const libav *av = self->av;
    int result = 0;
    do {
        av->av_packet_unref(self->packet);
        result = av->av_read_frame(self->demuxer, self->packet);
    } while (result >= 0 &&
             (self->packet->stream_index != self->stream->index || self->packet->size == 0));
    if (!psxfmv_track_check(self, 0, "read it", report)) {
        return false;
    }
    /* Some demuxers give an error at the plain end of their file. */
    const bool is_damaged = result < 0 ? result != AVERROR_EOF && !self->io->eof_reached
                                       : (self->packet->flags & AV_PKT_FLAG_CORRUPT) != 0 &&
                                             self->decoder->codec_type == AVMEDIA_TYPE_VIDEO;
    const int sent = av->avcodec_send_packet(self->decoder, result < 0 ? NULL : self->packet);
    if (sent == AVERROR_EOF) {
        return psxfmv_track_check(self, sent, "finish decoding it", report);
    }
    return (sent >= 0 && !is_damaged) || warn_of_damage(self, report);
}

/* A broadcast stream's clock can jump, as where two recordings were joined. */
static void set_time(input_track *self, const AVFrame *frame, double last_duration) {
    const double expected = self->count++ == 0 ? 0 : self->time + last_duration;
    const double before = self->time;
    self->time = expected;
    if (frame->best_effort_timestamp != AV_NOPTS_VALUE) {
        const double stated =
            (double)frame->best_effort_timestamp * av_q2d(self->stream->time_base) + self->shift;
        const bool may_jump = (self->demuxer->iformat->flags & AVFMT_TS_DISCONT) != 0;
        if (stated - expected > (may_jump ? LONGEST_STEP : LONGEST_PAUSE) ||
            (may_jump && stated < before - 0.1)) {
            self->shift += expected - stated;
        } else if (stated >= before) {
            self->time = stated;
        }
    }
}

bool psxfmv_track_read(input_track *self, AVFrame *frame, double last_duration, bool *has_ended,
                       psxfmv_report *report) {
    for (;;) {
        const int result = self->av->avcodec_receive_frame(self->decoder, frame);
        *has_ended = result == AVERROR_EOF;
        if (*has_ended) {
            return self->count != 0 ||
                   psxfmv_fail(report, "%s: none of its %s can be decoded", self->file.path,
                               self->decoder->codec_type == AVMEDIA_TYPE_VIDEO ? "video" : "sound");
        }
        if (result >= 0) {
            set_time(self, frame, last_duration);
            return frame->decode_error_flags == 0 || warn_of_damage(self, report);
        }
        if (result == AVERROR(ENOMEM)) {
            return psxfmv_fail(report, "out of memory");
        }
        if (!(result == AVERROR(EAGAIN) ? feed(self, report) : warn_of_damage(self, report))) {
            return false;
        }
    }
}
#endif
