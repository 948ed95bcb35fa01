/* A file's sound, resampled and mixed to 16 bits in one or two channels. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "encoder/input/ffmpeg/track.h"
#include "encoder/input/source.h"

#ifdef HAVE_AVCODEC
typedef struct {
    sound_source base;
    input_track track;
    AVFrame *decoded;
    AVFrame *converted;
    SwrContext *resampler;
    double duration; /* of the last frame */
    int16_t *doubled;
    size_t capacity;
} ffmpeg_sound;

#if LIBAV_HAS_CHANNEL_LAYOUTS
#define CHANNELS_OF(thing) ((thing)->ch_layout.nb_channels)

static void settle_layout(const libav *av, AVFrame *frame) {
    if (frame->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC) {
        av->av_channel_layout_default(&frame->ch_layout, frame->ch_layout.nb_channels);
    }
}
#else
#define CHANNELS_OF(thing) ((thing)->channels)

static void settle_layout(const libav *av, AVFrame *frame) {
    if (frame->channel_layout == 0) {
        frame->channel_layout = (uint64_t)av->av_get_default_channel_layout(frame->channels);
    }
}
#endif

/* A NULL frame drains the resampler. */
static int convert(ffmpeg_sound *self, const AVFrame *frame, unsigned rate, unsigned channels) {
    const libav *av = self->track.av;
    AVFrame *converted = self->converted;
    av->av_frame_unref(converted);
    converted->format = AV_SAMPLE_FMT_S16;
    converted->sample_rate = (int)rate;
    CHANNELS_OF(converted) = (int)channels;
    settle_layout(av, converted);
    return frame == NULL && !av->swr_is_initialized(self->resampler)
               ? 0
               : av->swr_convert_frame(self->resampler, converted, frame);
}

/* FFmpeg would make each side 3 dB quieter. */
static bool copy_to_both_sides(ffmpeg_sound *self, sound_piece *piece, psxfmv_report *report) {
    int16_t *doubled =
        psxfmv_reserve(self->doubled, &self->capacity, 2 * piece->count, sizeof *doubled, report);
    if (doubled == NULL) {
        return false;
    }
    for (size_t i = 0; i < 2 * piece->count; i++) {
        doubled[i] = piece->samples[i / 2];
    }
    piece->samples = self->doubled = doubled;
    return true;
}

static bool read_sound(sound_source *base, psxfmv_xa_format format, sound_piece *piece,
                       psxfmv_report *report) {
    ffmpeg_sound *self = (ffmpeg_sound *)base;
    const libav *av = self->track.av;
    *piece = (sound_piece){0};
    if (!psxfmv_track_read(&self->track, self->decoded, self->duration, &piece->is_last, report)) {
        return false;
    }
    AVFrame *frame = piece->is_last ? NULL : self->decoded;
    if (frame != NULL) {
        settle_layout(av, frame);
        self->duration =
            frame->sample_rate > 0 ? (double)frame->nb_samples / frame->sample_rate : 0;
        piece->time = self->track.time;
    }
    const unsigned channels = base->channels == 1 ? 1 : format.channels;
    int result = convert(self, frame, format.rate, channels);
    if (result == AVERROR_INPUT_CHANGED) {
        av->swr_close(self->resampler);
        result = convert(self, frame, format.rate, channels);
    }
    if (!psxfmv_track_check(&self->track, result, "resample its sound", report)) {
        return false;
    }
    piece->samples = (const int16_t *)self->converted->data[0];
    piece->count = (size_t)self->converted->nb_samples;
    return channels == format.channels || copy_to_both_sides(self, piece, report);
}

static void close_sound(sound_source *base) {
    ffmpeg_sound *self = (ffmpeg_sound *)base;
    const libav *av = self->track.av;
    if (av != NULL) {
        av->av_frame_free(&self->decoded);
        av->av_frame_free(&self->converted);
        av->swr_free(&self->resampler);
    }
    psxfmv_track_close(&self->track);
    free(self->doubled);
    free(self);
}

static void find_pictures(ffmpeg_sound *self) {
    AVFormatContext *demuxer = self->track.demuxer;
    const int best =
        self->track.av->av_find_best_stream(demuxer, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    const AVStream *video = best >= 0 ? demuxer->streams[best] : NULL;
    self->base.has_pictures = video != NULL && !is_cover(video);
    if (self->base.has_pictures && video->start_time != AV_NOPTS_VALUE) {
        self->base.pictures_start =
            (double)video->start_time * av_q2d(video->time_base) + self->track.shift;
    }
}

bool psxfmv_open_ffmpeg_sound(const char *path, sound_source **source, psxfmv_report *report) {
    ffmpeg_sound *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    const bool ok = psxfmv_track_open(&self->track, path, AVMEDIA_TYPE_AUDIO, report);
    if (!ok || self->track.stream == NULL) {
        close_sound(&self->base);
        return ok;
    }
    const libav *av = self->track.av;
    const AVCodecParameters *coding = self->track.stream->codecpar;
    self->base = (sound_source){.rate = (unsigned)coding->sample_rate,
                                .channels = (unsigned)CHANNELS_OF(coding),
                                .seconds = psxfmv_track_seconds(&self->track),

                                .read = read_sound,
                                .close = close_sound};
    find_pictures(self);
    *source = &self->base;
    self->decoded = av->av_frame_alloc();
    self->converted = av->av_frame_alloc();
    self->resampler = av->swr_alloc();
    return (self->decoded != NULL && self->converted != NULL && self->resampler != NULL) ||
           psxfmv_fail(report, "out of memory");
}
#else
bool psxfmv_open_ffmpeg_sound(const char *path, sound_source **source, psxfmv_report *report) {
    input_file file = {0};
    const bool ok =
        psxfmv_input_open(&file, path, report) && psxfmv_libav_load(FFMPEG_PURPOSE, report) != NULL;
    psxfmv_input_close(&file);
    *source = NULL;
    return ok;
}
#endif
