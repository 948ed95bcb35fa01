/* Coefficients to pixels. Tiles go through each stage in batches, so that the kernels' wide loads
 * never wait for the reader's narrow stores. */
#include "decoder/picture/direct.h"

#include <string.h>

enum { BATCH_BLOCKS = PSXFMV_DSP_MOST_BLOCKS, BATCH_TILES = BATCH_BLOCKS / 6 };

typedef struct {
    _Alignas(64) int16_t coefficients[64 * (BATCH_BLOCKS + 1)];
    int8_t samples[64 * BATCH_BLOCKS];

    const psxfmv_dsp *dsp;
    psxfmv_idct idct;
    const int16_t *scale;
    psxfmv_picture *picture;
    size_t row_bytes;
    tiling tiles;
    size_t tiles_left;
    unsigned x; /* of the next tile */
    unsigned y;
} painter;

static void start_painting(painter *self, const psxfmv_dsp *dsp, psxfmv_idct idct,
                           const psxfmv_mdec_tables *tables, psxfmv_picture *picture) {
    *self = (painter){.dsp = dsp,
                      .idct = idct,
                      .scale = tables->scale,
                      .picture = picture,
                      .row_bytes = psxfmv_picture_row_bytes(picture),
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

static void paint_tile(painter *self, const int8_t *samples) {
    psxfmv_picture *picture = self->picture;
    const size_t bits = psxfmv_depth_bits(picture->format.depth);
    const size_t row_bytes = self->row_bytes;
    const bool is_colour = self->tiles.blocks != 1;
    const psxfmv_chroma *chroma = (const psxfmv_chroma *)samples;
    const int8_t *luma = is_colour ? samples + sizeof *chroma : samples;
    for (unsigned quadrant = 0; quadrant < (is_colour ? 4 : 1); quadrant++, luma += 64) {
        const unsigned x = self->x + quadrant % 2 * 8;
        const unsigned y = self->y + quadrant / 2 * 8;
        if (x + 8 <= picture->width && y + 8 <= picture->height) {
            self->dsp->kernels.pack(picture->format, luma, chroma, quadrant,
                                    picture->pixels + y * row_bytes + x * bits / 8, row_bytes);
        } else {
            uint8_t square[64 * 3];
            self->dsp->kernels.pack(picture->format, luma, chroma, quadrant, square, bits);
            psxfmv_picture_place(picture, x, y, 8, square);
        }
    }
    self->y += self->tiles.side;
    if (self->y >= picture->height) {
        self->x += self->tiles.side;
        self->y = 0;
    }
}

/* Leaves the coefficients as zeros. */
static void paint_batch(painter *self) {
    const size_t blocks = (size_t)batch_size(self) * self->tiles.blocks;
    transform(self, blocks);
    memset(self->coefficients, 0, 64 * blocks * sizeof *self->coefficients);
    for (size_t block = 0; block < blocks; block += self->tiles.blocks) {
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

bool psxfmv_frame_decoder_run(frame_decoder *decoder, const psxfmv_frame *frame,
                              psxfmv_picture *picture, psxfmv_report *report) {
    const psxfmv_mdec_tables *tables = &psxfmv_mdec_standard_tables;
    painter self;
    /* A frame that may need a warning goes by way of its codes. */
    if (frame->is_streamed && frame->damage[0] == 0 &&
        psxfmv_depth_is_colour(picture->format.depth) &&
        psxfmv_fast_reader_start(&decoder->reader, frame->data, frame->size)) {
        start_painting(&self, decoder->dsp, decoder->idct, tables, picture);
        if (paint_bitstream(&self, &decoder->reader)) {
            return true;
        }
    }
    start_painting(&self, decoder->dsp, decoder->idct, tables, picture);
    return psxfmv_frame_unpack(frame, picture->format.depth, &decoder->codes, report) &&
           paint_codes(&self, decoder->codes.codes, decoder->codes.count, tables);
}

void psxfmv_frame_decoder_release(frame_decoder *decoder) {
    psxfmv_fast_reader_release(&decoder->reader);
    psxfmv_codes_release(&decoder->codes);
}
