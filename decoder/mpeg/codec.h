/* libavcodec's MPEG decoders. */
#ifndef PSXFMV_DECODER_MPEG_CODEC_H
#define PSXFMV_DECODER_MPEG_CODEC_H

#include <psxfmv/picture.h>

#include "decoder/mpeg/video.h"
#include "decoder/picture/planes.h"

typedef struct {
    int64_t number; /* that its bytes were given with */
    bool is_damaged;
    unsigned fields;
    const int16_t *sides[2]; /* the same twice, for mono */
    size_t samples;
} codec_frame;

typedef struct mpeg_codec mpeg_codec;
typedef bool (*codec_sink)(void *context, const codec_frame *frame, psxfmv_report *report);

mpeg_codec *psxfmv_codec_open(const psxfmv_item *item, psxfmv_report *report);
void psxfmv_codec_close(mpeg_codec *self);

/* Bytes that cannot be decoded give no frame. NULL gives the one that was held back, and forgets
 * the rest. */
bool psxfmv_codec_decode(mpeg_codec *self, const uint8_t *bytes, size_t size, int64_t number,
                         codec_sink sink, void *context, psxfmv_report *report);

/* A sink calls the first to keep its picture, at the item's size. The others give the one that was
 * kept last, or black; the picture has 24 bits, and is allocated. */
bool psxfmv_codec_keep(mpeg_codec *self, psxfmv_report *report);
const yuv_planes *psxfmv_codec_planes(const mpeg_codec *self);
bool psxfmv_codec_paint(mpeg_codec *self, psxfmv_picture *picture, psxfmv_report *report);

/* Decodes an I picture by itself, and paints it. */
bool psxfmv_codec_paint_intra(mpeg_codec *self, const mpeg_picture *intra, psxfmv_picture *picture,
                              psxfmv_report *report);

#endif
