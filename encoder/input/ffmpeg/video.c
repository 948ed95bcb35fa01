/* The picture that a video shows at each time, upright and in RGB. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "encoder/input/ffmpeg/track.h"
#include "encoder/input/source.h"

#ifdef HAVE_AVCODEC
enum { SMALLEST_HD_HEIGHT = 720, UNITY = 1 << 16 };

/* What a scaler was made for. */
typedef struct {
    int width;
    int height;
    int format;
    int colours;
    int range;
} frame_kind;

typedef struct {
    picture_source base;
    input_track track;
    AVFrame *shown;
    AVFrame *next; /* at the track's time */
    AVFrame *rgb;
    double shown_time;
    double period;
    bool has_no_next;
    unsigned turns; /* clockwise quarters */
    frame_kind kind;
    struct SwsContext *scaler;
} video_source;

static bool step(video_source *self, psxfmv_report *report) {
    self->track.av->av_frame_unref(self->shown);
    self->track.av->av_frame_move_ref(self->shown, self->next);
    self->shown_time = self->track.time;
    return psxfmv_track_read(&self->track, self->next, self->period, &self->has_no_next, report);
}

/* The nearer frame is taken, so that rounded timestamps do no harm. */
static bool is_next_due(const video_source *self, moment when) {
    const double early = self->track.time - when.time;
    return early <= 0 ||
           (early < when.duration / 2 && early < 0.9 * (when.time - self->shown_time));
}

static bool go_to(picture_source *base, moment when, bool *has_ended, psxfmv_report *report) {
    video_source *self = (video_source *)base;
    while (!self->has_no_next && is_next_due(self, when)) {
        if (!step(self, report)) {
            return false;
        }
    }
    const double end = self->shown_time + self->period - fmin(self->period, when.duration) / 2;
    *has_ended = self->has_no_next && when.index != 0 && when.time >= end;
    return true;
}

/* As players do, an untagged picture is taken to be BT.709 if it is HD. */
static frame_kind kind_of(const AVFrame *frame) {
    const bool is_full = frame->color_range == AVCOL_RANGE_JPEG;
    const int guess =
        frame->height >= SMALLEST_HD_HEIGHT && !is_full ? SWS_CS_ITU709 : SWS_CS_ITU601;
    return (frame_kind){frame->width, frame->height, frame->format,
                        frame->colorspace == AVCOL_SPC_UNSPECIFIED ? guess : (int)frame->colorspace,
                        (int)frame->color_range};
}

/* At its own size, chroma is repeated as the MDEC will repeat it, and so comes through whole. */
static bool prepare_scaler(video_source *self, frame_kind kind, psxfmv_report *report) {
    const libav *av = self->track.av;
    const AVFrame *rgb = self->rgb;
    const bool keeps_size = kind.width == rgb->width && kind.height == rgb->height;
    av->sws_freeContext(self->scaler);
    self->kind = kind;
    self->scaler = av->sws_getContext(kind.width, kind.height, kind.format, rgb->width, rgb->height,
                                      AV_PIX_FMT_RGB24,
                                      (keeps_size ? SWS_POINT : SWS_BICUBIC) | SWS_ACCURATE_RND |
                                          SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP | SWS_BITEXACT,
                                      NULL, NULL, NULL);
    if (self->scaler == NULL) {
        return psxfmv_fail(report, "%s: FFmpeg cannot convert its %dx%d pictures to %dx%d RGB",
                           self->track.file.path, kind.width, kind.height, rgb->width, rgb->height);
    }
    const AVPixFmtDescriptor *layout = av->av_pix_fmt_desc_get(kind.format);
    if (layout->nb_components >= 3 && !(layout->flags & AV_PIX_FMT_FLAG_RGB)) {
        const int *matrix = av->sws_getCoefficients(kind.colours);
        const bool is_full =
            kind.range == AVCOL_RANGE_JPEG || strncmp(layout->name, "yuvj", 4) == 0;
        av->sws_setColorspaceDetails(self->scaler, matrix, is_full, matrix, 1, 0, UNITY, UNITY);
    }
    return true;
}

static void copy_upright(const AVFrame *from, unsigned turns, psxfmv_picture *to) {
    const size_t right = (size_t)from->width - 1;
    const size_t bottom = (size_t)from->height - 1;
    uint8_t *pixel = to->pixels;
    for (size_t y = 0; y < to->height; y++) {
        for (size_t x = 0; x < to->width; x++, pixel += 3) {
            const size_t columns[] = {x, y, right - x, right - y};
            const size_t rows[] = {y, bottom - x, bottom - y, x};
            memcpy(pixel,
                   from->data[0] + rows[turns] * (size_t)from->linesize[0] + 3 * columns[turns], 3);
        }
    }
}

static bool draw(picture_source *base, psxfmv_picture *to, psxfmv_report *report) {
    video_source *self = (video_source *)base;
    const libav *av = self->track.av;
    AVFrame *rgb = self->rgb;
    if (rgb->data[0] == NULL) {
        rgb->width = (int)(self->turns % 2 != 0 ? to->height : to->width);
        rgb->height = (int)(self->turns % 2 != 0 ? to->width : to->height);
        rgb->format = AV_PIX_FMT_RGB24;
        if (av->av_frame_get_buffer(rgb, 0) < 0) {
            return psxfmv_fail(report, "out of memory");
        }
    }
    const AVFrame *shown = self->shown;
    const frame_kind kind = kind_of(shown);
    if ((memcmp(&kind, &self->kind, sizeof kind) != 0 && !prepare_scaler(self, kind, report)) ||
        !psxfmv_track_check(&self->track,
                            av->sws_scale(self->scaler, (const uint8_t *const *)shown->data,
                                          shown->linesize, 0, shown->height, rgb->data,
                                          rgb->linesize),
                            "scale a picture", report)) {
        return false;
    }
    copy_upright(rgb, self->turns, to);
    return true;
}

static void close_video(picture_source *base) {
    video_source *self = (video_source *)base;
    const libav *av = self->track.av;
    if (av != NULL) {
        av->av_frame_free(&self->shown);
        av->av_frame_free(&self->next);
        av->av_frame_free(&self->rgb);
        av->sws_freeContext(self->scaler);
    }
    psxfmv_track_close(&self->track);
    free(self);
}

static unsigned turns_of(const input_track *track) {
#if LIBAV_HAS_CODED_SIDE_DATA
    const AVCodecParameters *coding = track->stream->codecpar;
    const AVPacketSideData *found = track->av->av_packet_side_data_get(
        coding->coded_side_data, coding->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    const void *matrix = found != NULL ? found->data : NULL;
#else
    const void *matrix =
        track->av->av_stream_get_side_data(track->stream, AV_PKT_DATA_DISPLAYMATRIX, NULL);
#endif
    const double angle = matrix != NULL ? track->av->av_display_rotation_get(matrix) : 0;
    return isnan(angle) ? 0 : (unsigned)lrint(4 - angle / 90) % 4;
}

static bool start(video_source *self, psxfmv_report *report) {
    input_track *track = &self->track;
    const libav *av = track->av;
    self->shown = av->av_frame_alloc();
    self->next = av->av_frame_alloc();
    self->rgb = av->av_frame_alloc();
    if (self->shown == NULL || self->next == NULL || self->rgb == NULL) {
        return psxfmv_fail(report, "out of memory");
    }
    const AVRational rate = av->av_guess_frame_rate(track->demuxer, track->stream, NULL);
    self->period = rate.num > 0 && rate.den > 0 ? 1 / av_q2d(rate) : 1.0 / 25;
    if (!psxfmv_track_read(track, self->next, 0, &self->has_no_next, report) ||
        !step(self, report)) {
        return false;
    }
    AVFrame *first = self->shown;
    const AVRational pixel = av->av_guess_sample_aspect_ratio(track->demuxer, track->stream, first);
    const double aspect = (pixel.num > 0 ? av_q2d(pixel) : 1) * first->width / first->height;
    self->turns = turns_of(track);
    const bool is_sideways = self->turns % 2 != 0;
    self->base.width = (unsigned)(is_sideways ? first->height : first->width);
    self->base.height = (unsigned)(is_sideways ? first->width : first->height);
    self->base.aspect = is_sideways ? 1 / aspect : aspect;
    self->base.start = self->shown_time;
    self->base.seconds = psxfmv_track_seconds(track);
    /* A JPEG is a picture, however long its demuxer says that it lasts. */
    if (self->has_no_next) {
        self->base.frames = 1;
        self->period = 0;
    }
    return true;
}

bool psxfmv_open_ffmpeg_video(const char *path, picture_source **source, psxfmv_report *report) {
    video_source *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->base = (picture_source){.go_to = go_to, .draw = draw, .close = close_video};
    const bool ok = psxfmv_track_open(&self->track, path, AVMEDIA_TYPE_VIDEO, report);
    if (!ok || self->track.stream == NULL) {
        close_video(&self->base);
        return ok;
    }
    *source = &self->base;
    return start(self, report);
}
#else
bool psxfmv_open_ffmpeg_video(const char *path, picture_source **source, psxfmv_report *report) {
    input_file file = {0};
    const bool ok =
        psxfmv_input_open(&file, path, report) && psxfmv_libav_load(FFMPEG_PURPOSE, report) != NULL;
    psxfmv_input_close(&file);
    *source = NULL;
    return ok;
}
#endif
