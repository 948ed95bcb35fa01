/* Coefficients to pixels. Tiles go through each stage in batches, so that the kernels' wide loads
 * never wait for the reader's narrow stores. */
#include "decoder/picture/direct.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/still/still.h"

enum { BATCH_BLOCKS = PSXFMV_DSP_MOST_BLOCKS, BATCH_TILES = BATCH_BLOCKS / 6 };

typedef struct {
    _Alignas(64) int16_t coefficients[64 * (BATCH_BLOCKS + 1)];
    int8_t samples[64 * BATCH_BLOCKS];

    const psxfmv_dsp *dsp;
    psxfmv_idct idct;
    const int16_t *scale;
    psxfmv_picture *picture;
    size_t row_bytes;
    size_t bits; /* of a pixel, and so the bytes of eight */
    tiling tiles;
    size_t tiles_left;
    unsigned x; /* of the next tile */
    unsigned y;
    int8_t *kept; /* if not NULL, the samples go here and nothing is painted */
} painter;

static void start_painting(painter *self, const psxfmv_dsp *dsp, psxfmv_idct idct,
                           const psxfmv_mdec_tables *tables, psxfmv_picture *picture) {
    *self = (painter){.dsp = dsp,
                      .idct = idct,
                      .scale = tables->scale,
                      .picture = picture,
                      .row_bytes = psxfmv_picture_row_bytes(picture),
                      .bits = psxfmv_depth_bits(picture->format.depth),
                      .tiles = picture_tiling(picture)};
    self->tiles_left = self->tiles.count;
}

static unsigned batch_size(const painter *self) {
    return self->tiles_left < BATCH_TILES ? (unsigned)self->tiles_left : BATCH_TILES;
}

static void transform(painter *self, size_t blocks) {
    if (self->idct == NULL) {
        self->dsp->idct_blocks(self->scale, self->coefficients, self->samples, blocks);
        return;
    }
    for (size_t at = 0; at < 64 * blocks; at += 64) {
        _Alignas(64) int16_t wide[64];
        self->idct(self->coefficients + at, wide);
        for (size_t i = 0; i < 64; i++) {
            self->samples[at + i] = (int8_t)clamp(wide[i], INT8_MIN, INT8_MAX);
        }
    }
}

static inline void pack_tile(const painter *self, const int8_t *samples, uint8_t *pixels,
                             size_t row_bytes) {
    const psxfmv_pixel_format format = self->picture->format;
    const psxfmv_mdec_kernels kernels = self->dsp->kernels;
    const psxfmv_chroma *chroma = (const psxfmv_chroma *)samples;
    if (self->tiles.blocks == 1) {
        kernels.pack(format, samples, chroma, 0, pixels, row_bytes);
        return;
    }
    uint8_t *lower = pixels + 8 * row_bytes;
    kernels.pack(format, samples + 2 * 64, chroma, 0, pixels, row_bytes);
    kernels.pack(format, samples + 3 * 64, chroma, 1, pixels + self->bits, row_bytes);
    kernels.pack(format, samples + 4 * 64, chroma, 2, lower, row_bytes);
    kernels.pack(format, samples + 5 * 64, chroma, 3, lower + self->bits, row_bytes);
}

static void paint_tile(painter *self, const int8_t *samples) {
    psxfmv_picture *picture = self->picture;
    const unsigned side = self->tiles.side;
    if (self->x + side <= picture->width && self->y + side <= picture->height) {
        pack_tile(self, samples,
                  picture->pixels + self->y * self->row_bytes + self->x / 8 * self->bits,
                  self->row_bytes);
    } else {
        uint8_t square[16 * 16 * 3];
        pack_tile(self, samples, square, side / 8 * self->bits);
        psxfmv_picture_place(picture, self->x, self->y, side, square);
    }
    self->y += side;
    if (self->y >= picture->height) {
        self->x += side;
        self->y = 0;
    }
}

/* Leaves the coefficients as zeros. */
static void paint_batch(painter *self) {
    const size_t blocks = (size_t)batch_size(self) * self->tiles.blocks;
    transform(self, blocks);
    if (UNLIKELY(self->kept != NULL)) {
        memcpy(self->kept, self->samples, 64 * blocks);
        memset(self->coefficients, 0, 64 * blocks * sizeof *self->coefficients);
        self->kept += 64 * blocks;
        self->tiles_left -= batch_size(self);
        return;
    }
    for (size_t block = 0; block < blocks; block += self->tiles.blocks) {
        memset(self->coefficients + 64 * block, 0,
               64 * sizeof *self->coefficients * self->tiles.blocks);
        paint_tile(self, self->samples + 64 * block);
        self->tiles_left--;
    }
}

static bool paint_codes(painter *self, const uint16_t *codes, size_t count,
                        const psxfmv_mdec_tables *tables) {
    while (self->tiles_left != 0) {
        for (unsigned i = 0; i < batch_size(self) * self->tiles.blocks; i++) {
            const bool is_chroma = self->tiles.blocks != 1 && i % 6 < 2;
            const size_t used = psxfmv_mdec_dequantise(
                codes, count, is_chroma ? tables->chroma_quant : tables->luma_quant,
                self->coefficients + 64 * i);
            if (used == 0) {
                return false;
            }
            codes += used;
            count -= used;
        }
        paint_batch(self);
    }
    return true;
}

static bool paint_bitstream(painter *self, fast_reader *reader) {
    while (self->tiles_left != 0) {
        if (!psxfmv_fast_reader_read(reader, self->coefficients, batch_size(self))) {
            return false;
        }
        paint_batch(self);
    }
    return true;
}

bool psxfmv_decode_codes(const uint16_t *codes, size_t count, const psxfmv_mdec_tables *tables,
                         psxfmv_picture *picture, psxfmv_report *report) {
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(report);
    if (dsp == NULL) {
        return false;
    }
    painter self;
    start_painting(&self, dsp, NULL, tables, picture);
    return paint_codes(&self, codes, count, tables) ||
           psxfmv_fail(report, "the codes end before the %ux%u picture does", picture->width,
                       picture->height);
}

static bool paint_frame(frame_decoder *decoder, const psxfmv_frame *frame, int8_t *kept,
                        psxfmv_picture *picture, psxfmv_report *report) {
    const psxfmv_mdec_tables *tables = &psxfmv_mdec_standard_tables;
    painter self;
    /* A frame that may need a warning goes by way of its codes. */
    if (frame->is_streamed && frame->damage[0] == 0 && frame->dialect == NULL &&
        psxfmv_depth_is_colour(picture->format.depth) &&
        psxfmv_fast_reader_start(&decoder->reader, frame->data, frame->size)) {
        start_painting(&self, decoder->dsp, decoder->job->idct, tables, picture);
        self.kept = kept;
        if (paint_bitstream(&self, &decoder->reader)) {
            return true;
        }
    }
    start_painting(&self, decoder->dsp, decoder->job->idct, tables, picture);
    self.kept = kept;
    if (!psxfmv_frame_unpack(frame, picture->format.depth, &decoder->codes, report)) {
        return false;
    }
    const psxfmv_mdec_tables own = psxfmv_codes_tables(&decoder->codes);
    return paint_codes(&self, decoder->codes.codes, decoder->codes.count, &own);
}

bool psxfmv_frame_decoder_run(frame_decoder *decoder, const psxfmv_frame *frame,
                              psxfmv_picture *picture, psxfmv_report *report) {
    if (frame->is_tim) {
        return psxfmv_tim_paint(frame, picture, report);
    }
    if (!decoder->job->smooths_chroma || !psxfmv_depth_is_colour(picture->format.depth)) {
        return paint_frame(decoder, frame, NULL, picture, report);
    }
    int8_t *samples = psxfmv_reserve(decoder->samples, &decoder->sample_capacity,
                                     picture_tiling(picture).count, 6 * 64, report);
    decoder->samples = samples != NULL ? samples : decoder->samples;
    const bool ok = samples != NULL && paint_frame(decoder, frame, samples, picture, report);
    if (ok) {
        psxfmv_paint_smoothly(samples, picture);
    }
    return ok;
}

void psxfmv_frame_decoder_release(frame_decoder *decoder) {
    free(decoder->samples);
    psxfmv_fast_reader_release(&decoder->reader);
    psxfmv_codes_release(&decoder->codes);
}
