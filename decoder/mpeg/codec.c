#include "decoder/mpeg/codec.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/output/libav.h"

#define PURPOSE "decoding MPEG"

#ifdef HAVE_AVCODEC
enum { ALIGNMENT = 64, BLACK = 16, NO_COLOUR = 128 };

struct mpeg_codec {
    const libav *av;
    AVCodecContext *decoder;
    AVPacket *packet;
    AVFrame *frame;
    yuv_planes planes;
    int colour_space;
    uint8_t *rgb; /* with the spare room that libswscale writes in */
    struct SwsContext *to_planes;
    struct SwsContext *to_rgb;
};

static bool check(const mpeg_codec *self, int result, psxfmv_report *report) {
    char cause[AV_ERROR_MAX_STRING_SIZE];
    if (result < 0) {
        self->av->av_strerror(result, cause, sizeof cause);
    }
    return result >= 0 || psxfmv_fail(report, "libavcodec cannot decode MPEG: %s", cause);
}

static bool check_memory(const void *memory, psxfmv_report *report) {
    return memory != NULL || psxfmv_fail(report, "out of memory");
}

static size_t padded(size_t length) {
    return (length / ALIGNMENT + 1) * ALIGNMENT;
}

static bool allocate_planes(mpeg_codec *self, const psxfmv_item *item, psxfmv_report *report) {
    const size_t pitch = padded(item->width);
    const size_t luma = pitch * padded(item->height);
    uint8_t *bytes = self->av->av_malloc(luma + luma / 2);
    if (!check_memory(bytes, report)) {
        return false;
    }
    memset(bytes, BLACK, luma);
    memset(bytes + luma, NO_COLOUR, luma / 2);
    self->planes = (yuv_planes){item->width,
                                item->height,
                                {bytes, bytes + luma, bytes + luma + luma / 4},
                                {(int)pitch, (int)pitch / 2, (int)pitch / 2}};
    self->colour_space = AVCOL_SPC_UNSPECIFIED;
    self->rgb = self->av->av_malloc(3 * luma);
    return check_memory(self->rgb, report);
}

mpeg_codec *psxfmv_codec_open(const psxfmv_item *item, psxfmv_report *report) {
    const libav *av = psxfmv_libav_load(PURPOSE, report);
    mpeg_codec *self = av == NULL ? NULL : psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return NULL;
    }
    const bool is_sound = item->type == PSXFMV_ITEM_AUDIO;
    const char *video = item->mpeg->version == 1 ? "mpeg1video" : "mpeg2video";
    const char *name = is_sound ? item->codec : video;
    const AVCodec *codec = av->avcodec_find_decoder_by_name(name);
    *self = (mpeg_codec){av, av->avcodec_alloc_context3(codec), av->av_packet_alloc(),
                         .frame = av->av_frame_alloc()};
    if (!(codec != NULL || psxfmv_fail(report, "this FFmpeg was built without %s", name)) ||
        !check_memory(self->decoder, report) || !check_memory(self->packet, report) ||
        !check_memory(self->frame, report) ||
        !check(self, av->avcodec_open2(self->decoder, codec, NULL), report) ||
        !(is_sound || allocate_planes(self, item, report))) {
        psxfmv_codec_close(self);
        return NULL;
    }
    return self;
}

void psxfmv_codec_close(mpeg_codec *self) {
    if (self != NULL) {
        self->av->avcodec_free_context(&self->decoder);
        self->av->av_packet_free(&self->packet);
        self->av->av_frame_free(&self->frame);
        self->av->sws_freeContext(self->to_planes);
        self->av->sws_freeContext(self->to_rgb);
        self->av->av_free(self->planes.rows[0]);
        self->av->av_free(self->rgb);
        free(self);
    }
}

static codec_frame describe(const AVFrame *frame) {
    codec_frame found = {frame->pts, frame->decode_error_flags != 0,
                         .fields = 2 + (unsigned)frame->repeat_pict};
    if (frame->nb_samples != 0 && frame->format == AV_SAMPLE_FMT_S16P) {
        found.sides[0] = (const void *)frame->data[0];
        found.sides[1] = (const void *)frame->data[frame->data[1] != NULL];
        found.samples = (size_t)frame->nb_samples;
    }
    return found;
}

bool psxfmv_codec_decode(mpeg_codec *self, const uint8_t *bytes, size_t size, int64_t number,
                         codec_sink sink, void *context, psxfmv_report *report) {
    const libav *av = self->av;
    if (bytes != NULL) {
        if (!check(self, av->av_new_packet(self->packet, (int)size), report)) {
            return false;
        }
        memcpy(self->packet->data, bytes, size);
        self->packet->pts = number;
    }
    const int result = av->avcodec_send_packet(self->decoder, bytes != NULL ? self->packet : NULL);
    av->av_packet_unref(self->packet);
    bool ok = result != AVERROR(ENOMEM) || check(self, result, report);
    while (ok && av->avcodec_receive_frame(self->decoder, self->frame) >= 0) {
        const codec_frame frame = describe(self->frame);
        ok = sink(context, &frame, report);
    }
    if (bytes == NULL) {
        av->avcodec_flush_buffers(self->decoder);
    }
    return ok;
}

bool psxfmv_codec_keep(mpeg_codec *self, psxfmv_report *report) {
    const AVFrame *frame = self->frame;
    yuv_planes *planes = &self->planes;
    self->to_planes = self->av->sws_getCachedContext(
        self->to_planes, frame->width, frame->height, (enum AVPixelFormat)frame->format,
        (int)planes->width, (int)planes->height, AV_PIX_FMT_YUV420P, SWS_BICUBIC, NULL, NULL, NULL);
    if (self->to_planes == NULL) {
        return psxfmv_fail(report, "an MPEG picture of %dx%d cannot be scaled to %ux%u",
                           frame->width, frame->height, planes->width, planes->height);
    }
    self->colour_space = (int)frame->colorspace;
    self->av->sws_scale(self->to_planes, (const uint8_t *const *)frame->data, frame->linesize, 0,
                        frame->height, planes->rows, planes->pitches);
    return true;
}

const yuv_planes *psxfmv_codec_planes(const mpeg_codec *self) {
    return &self->planes;
}

bool psxfmv_codec_paint(mpeg_codec *self, psxfmv_picture *picture, psxfmv_report *report) {
    const libav *av = self->av;
    const yuv_planes *planes = &self->planes;
    const int width = (int)planes->width;
    const int height = (int)planes->height;
    if (self->to_rgb == NULL) {
        self->to_rgb = av->sws_getContext(width, height, AV_PIX_FMT_YUV420P, width, height,
                                          AV_PIX_FMT_RGB24, SWS_BICUBIC, NULL, NULL, NULL);
        if (self->to_rgb == NULL) {
            return psxfmv_fail(report, "libswscale cannot convert %dx%d to RGB", width, height);
        }
        const int *matrix = av->sws_getCoefficients(self->colour_space);
        av->sws_setColorspaceDetails(self->to_rgb, matrix, 0, matrix, 0, 0, 1 << 16, 1 << 16);
    }
    uint8_t *const rows[4] = {self->rgb};
    const int pitches[4] = {3 * planes->pitches[0]};
    av->sws_scale(self->to_rgb, (const uint8_t *const *)planes->rows, planes->pitches, 0, height,
                  rows, pitches);
    const size_t row_bytes = psxfmv_picture_row_bytes(picture);
    for (size_t y = 0; y < planes->height; y++) {
        memcpy(picture->pixels + y * row_bytes, self->rgb + y * (size_t)pitches[0], row_bytes);
    }
    return true;
}
#else
/* No codec ever opens, so nothing reaches the rest. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

mpeg_codec *psxfmv_codec_open(const psxfmv_item *item, psxfmv_report *report) {
    psxfmv_libav_load(PURPOSE, report);
    return NULL;
}

void psxfmv_codec_close(mpeg_codec *self) {
}

bool psxfmv_codec_decode(mpeg_codec *self, const uint8_t *bytes, size_t size, int64_t number,
                         codec_sink sink, void *context, psxfmv_report *report) {
    return false;
}

bool psxfmv_codec_keep(mpeg_codec *self, psxfmv_report *report) {
    return false;
}

const yuv_planes *psxfmv_codec_planes(const mpeg_codec *self) {
    return NULL;
}

bool psxfmv_codec_paint(mpeg_codec *self, psxfmv_picture *picture, psxfmv_report *report) {
    return false;
}
#endif

static bool keep_intra(void *context, const codec_frame *frame, psxfmv_report *report) {
    (void)frame;
    return psxfmv_codec_keep(context, report);
}

bool psxfmv_codec_paint_intra(mpeg_codec *self, const mpeg_picture *intra, psxfmv_picture *picture,
                              psxfmv_report *report) {
    return psxfmv_codec_decode(self, intra->bytes, intra->size, 0, keep_intra, self, report) &&
           psxfmv_codec_decode(self, NULL, 0, 0, keep_intra, self, report) &&
           psxfmv_codec_paint(self, picture, report);
}
