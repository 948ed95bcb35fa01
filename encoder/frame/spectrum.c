#include "encoder/frame/spectrum.h"

#include "decoder/base/memory.h"
#include "decoder/picture/layout.h"

/* Past its edges the picture repeats its last pixel, which costs the fewest bits. */
static float sample_at(const psxfmv_picture *picture, unsigned x, unsigned y, unsigned block) {
    const uint8_t *pixel =
        picture->pixels + 3 * ((size_t)min_u32(y, picture->height - 1) * picture->width +
                               min_u32(x, picture->width - 1));
    const float red = pixel[0];
    const float blue = pixel[2];
    const float luma = 0.299F * red + 0.587F * (float)pixel[1] + 0.114F * blue;
    if (block >= 2) {
        return luma - 128;
    }
    return block == 0 ? (red - luma) / 1.402F : (blue - luma) / 1.772F;
}

static void gather_block(const psxfmv_picture *picture, unsigned left, unsigned top, unsigned block,
                         float samples[64]) {
    for (unsigned i = 0; i < 64; i++) {
        if (block >= 2) {
            samples[i] = sample_at(picture, left + block % 2 * 8 + i % 8,
                                   top + (block - 2) / 2 * 8 + i / 8, block);
            continue;
        }
        samples[i] = 0;
        for (unsigned j = 0; j < 4; j++) {
            samples[i] +=
                sample_at(picture, left + i % 8 * 2 + j % 2, top + i / 8 * 2 + j / 2, block) / 4;
        }
    }
}

/* Transforms each row, and writes it as a column. Twice makes the 2-D DCT. */
static void transform_rows(const float from[64], float to[64]) {
    for (unsigned i = 0; i < 64; i++) {
        const int16_t *basis = psxfmv_mdec_standard_tables.scale + i / 8 * 8;
        float sum = 0;
        for (unsigned x = 0; x < 8; x++) {
            sum += from[i % 8 * 8 + x] * (float)basis[x];
        }
        to[i] = sum / 65536;
    }
}

spectrum psxfmv_spectrum_of(const float samples[64]) {
    float halfway[64];
    float whole[64];
    transform_rows(samples, halfway);
    transform_rows(halfway, whole);
    spectrum result;
    for (unsigned k = 0; k < 64; k++) {
        result.at[k] = whole[psxfmv_mdec_zigzag[k]];
    }
    return result;
}

spectrum *psxfmv_analyse(const psxfmv_picture *picture, psxfmv_codes *codes,
                         psxfmv_report *report) {
    if (picture->format.depth != PSXFMV_DEPTH_24 || picture->format.is_signed ||
        picture->width == 0 || picture->height == 0) {
        psxfmv_fail(report, "the encoder needs a picture of unsigned 24-bit pixels");
        return NULL;
    }
    const tiling tiles = picture_tiling(picture);
    codes->blocks = tiles.count * tiles.blocks;
    uint16_t *room =
        psxfmv_reserve(codes->codes, &codes->capacity, 65 * codes->blocks, sizeof *room, report);
    if (room == NULL) {
        return NULL;
    }
    codes->codes = room;
    spectrum *spectra = psxfmv_allocate(codes->blocks * sizeof *spectra, report);
    for (size_t i = 0; spectra != NULL && i < codes->blocks; i++) {
        float samples[64];
        gather_block(picture, tile_x(tiles, i / 6), tile_y(tiles, i / 6), (unsigned)(i % 6),
                     samples);
        spectra[i] = psxfmv_spectrum_of(samples);
    }
    return spectra;
}
