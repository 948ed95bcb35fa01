/* Pixels to MDEC codes: colour conversion, the forward DCT and quantisation. */
#include <psxfmv/encoder.h>

#include <math.h>
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/huffman.h"
#include "decoder/picture/layout.h"

/* A block's DCT, in stream order. */
typedef struct {
    float at[64];
} spectrum;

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

static spectrum *analyse(const psxfmv_picture *picture, psxfmv_codes *codes,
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
        float halfway[64];
        gather_block(picture, tile_x(tiles, i / 6), tile_y(tiles, i / 6), (unsigned)(i % 6),
                     samples);
        transform_rows(samples, halfway);
        transform_rows(halfway, samples);
        for (unsigned k = 0; k < 64; k++) {
            spectra[i].at[k] = samples[psxfmv_mdec_zigzag[k]];
        }
    }
    return spectra;
}

static uint16_t make_code(unsigned run, int32_t level) {
    return (uint16_t)(run << 10 | ((uint32_t)level & 0x3FF));
}

static void quantise(const spectrum *spectra, unsigned quant_scale, psxfmv_bs_version version,
                     psxfmv_codes *codes) {
    const uint8_t *quant = psxfmv_mdec_standard_tables.luma_quant;
    const int32_t dc_step = version >= PSXFMV_BS_V3 ? DC_STEP_V3 : 1;
    codes->count = 0;
    for (const spectrum *block = spectra; block < spectra + codes->blocks; block++) {
        /* 511 would end a v2 frame, and -512 at scale 63 would be padding. */
        const int32_t dc = (int32_t)lrintf(block->at[0] / (float)(quant[0] * dc_step));
        codes->codes[codes->count++] =
            make_code(quant_scale, dc_step * clamp(dc, -511 / dc_step, 510 / dc_step));
        unsigned run = 0;
        for (unsigned k = 1; k < 64; k++) {
            const float exact = 8 * block->at[k] / (float)(quant[k] * quant_scale);
            /* Leaning toward zero saves more in bits than it loses in error. */
            const int32_t level = clamp((int32_t)(exact + copysignf(0.4F, exact)), -511, 511);
            if (level != 0) {
                codes->codes[codes->count++] = make_code(run, level);
            }
            run = level != 0 ? 0 : run + 1;
        }
        codes->codes[codes->count++] = PSXFMV_MDEC_END_CODE;
    }
}

bool psxfmv_encode_codes(const psxfmv_picture *picture, unsigned quant_scale,
                         psxfmv_bs_version version, psxfmv_codes *codes, psxfmv_report *report) {
    if (quant_scale < 1 || quant_scale > 63) {
        return psxfmv_fail(report, "the quantiser scale is %u, and must be 1 to 63", quant_scale);
    }
    spectrum *spectra = analyse(picture, codes, report);
    if (spectra == NULL) {
        return false;
    }
    quantise(spectra, quant_scale, version, codes);
    free(spectra);
    return true;
}

size_t psxfmv_encode_frame(const psxfmv_picture *picture, psxfmv_bs_version version, uint8_t *bytes,
                           size_t capacity, psxfmv_report *report) {
    psxfmv_codes codes = {0};
    spectrum *spectra = analyse(picture, &codes, report);
    size_t size = spectra == NULL ? 0 : SIZE_MAX;
    for (unsigned quant_scale = 1; quant_scale <= 63 && size > capacity; quant_scale++) {
        quantise(spectra, quant_scale, version, &codes);
        size = psxfmv_encode_bitstream(&codes, version, bytes, capacity);
    }
    free(spectra);
    psxfmv_codes_release(&codes);
    if (size > capacity) {
        psxfmv_fail(report, "a %ux%u frame needs %zu bytes at the coarsest scale, and has %zu",
                    picture->width, picture->height, size, capacity);
        return 0;
    }
    return size;
}
