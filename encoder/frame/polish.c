/* Decodes each macroblock as a console does, and keeps the changes that bring its pixels nearer.
 * That sees what the DCT alone cannot: the IDCT's rounding, overshoot that clipping makes free, and
 * colour sums that wrap from bright to dark. */
#include <math.h>
#include <string.h>

#include "decoder/bitstream/huffman.h"
#include "decoder/picture/layout.h"
#include "encoder/frame/coder.h"

/* A channel's sum wraps at 256 either way. Repairs aim a little inside that. */
enum { WRAP_AT = 256, SAFE_SUM = 248, MOST_PUSH = 64, AIMS = 2 };

/* What a step of Cr and of Cb adds to red, green and blue. */
static const float tints[2][3] = {{1.402F, -0.714F, 0}, {0, -0.344F, 1.772F}};

/* Pixels are by quadrant, and then by row. */
typedef struct {
    frame_coder *coder;
    float price;
    bool keeps_to_room;
    size_t first_block;
    uint8_t source[4][64 * 3];
    unsigned columns[4]; /* that lie within the picture */
    unsigned rows[4];
    int8_t samples[MACROBLOCK_BLOCKS][64];
    float errors[4];
} macroblock;

static void dequantise(const frame_coder *coder, const coded_block *block, int16_t values[64]) {
    clear_block(values);
    for (size_t k = 0; k < 64; k++) {
        if (block->levels[k] != 0) {
            store_coefficient(values, psxfmv_mdec_standard_tables.luma_quant, coder->scale, k,
                              block->levels[k]);
        }
    }
}

static void decode_block(macroblock *self, unsigned block) {
    int16_t values[64];
    dequantise(self->coder, &self->coder->blocks[self->first_block + block], values);
    self->coder->dsp->idct_blocks(psxfmv_mdec_standard_tables.scale, values, self->samples[block],
                                  1);
}

static float error_of(const macroblock *self, unsigned quadrant) {
    psxfmv_chroma chroma;
    memcpy(chroma.cr, self->samples[BLOCK_CR], sizeof chroma.cr);
    memcpy(chroma.cb, self->samples[BLOCK_CB], sizeof chroma.cb);
    uint8_t shown[64 * 3];
    self->coder->dsp->kernels.pack((psxfmv_pixel_format){.depth = PSXFMV_DEPTH_24},
                                   self->samples[BLOCK_LUMA + quadrant], &chroma, quadrant, shown,
                                   8 * 3);
    const uint8_t *source = self->source[quadrant];
    int32_t colour = 0;
    int64_t luma = 0;
    for (unsigned y = 0; y < self->rows[quadrant]; y++) {
        for (unsigned at = y * 8 * 3; at < (y * 8 + self->columns[quadrant]) * 3; at += 3) {
            const int32_t red = source[at] - shown[at];
            const int32_t green = source[at + 1] - shown[at + 1];
            const int32_t blue = source[at + 2] - shown[at + 2];
            const int64_t grey = 306 * red + 601 * green + 117 * blue;
            colour += red * red + green * green + blue * blue;
            luma += grey * grey;
        }
    }
    return COLOUR_SHARE / 3 * (float)colour + (1 - COLOUR_SHARE) / (1024 * 1024) * (float)luma;
}

static void load(macroblock *self, size_t first_block) {
    const psxfmv_picture *picture = self->coder->picture;
    const tiling tiles = picture_tiling(picture);
    self->first_block = first_block;
    for (unsigned block = 0; block < MACROBLOCK_BLOCKS; block++) {
        decode_block(self, block);
    }
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        const unsigned left = tile_x(tiles, first_block / MACROBLOCK_BLOCKS) + quadrant % 2 * 8;
        const unsigned top = tile_y(tiles, first_block / MACROBLOCK_BLOCKS) + quadrant / 2 * 8;
        const unsigned columns = min_u32(8, picture->width - min_u32(left, picture->width));
        self->columns[quadrant] = columns;
        self->rows[quadrant] =
            columns == 0 ? 0 : min_u32(8, picture->height - min_u32(top, picture->height));
        for (size_t y = 0; y < self->rows[quadrant]; y++) {
            memcpy(self->source[quadrant] + y * 8 * 3,
                   picture->pixels + 3 * ((top + y) * picture->width + left), 3 * columns);
        }
        self->errors[quadrant] = error_of(self, quadrant);
    }
}

/* With the DC that is coded as a difference from its own. */
static int32_t bits_around(const frame_coder *coder, size_t index) {
    static const uint8_t distances[MACROBLOCK_BLOCKS] = {6, 6, 1, 1, 1, 3};
    return coder->blocks[index].bits + psxfmv_coder_dc_bits(coder, index) +
           psxfmv_coder_dc_bits(coder, index + distances[index % MACROBLOCK_BLOCKS]);
}

/* Takes the new levels if they cost less. */
static bool offer(macroblock *self, unsigned block, const coded_block *levels) {
    frame_coder *coder = self->coder;
    const size_t index = self->first_block + block;
    const coded_block before = coder->blocks[index];
    if (memcmp(before.levels, levels->levels, sizeof before.levels) == 0) {
        return false;
    }
    int32_t more_bits = -bits_around(coder, index);
    coder->blocks[index] = *levels;
    more_bits += bits_around(coder, index);
    const frame_size size = {coder->size.bits + more_bits,
                             coder->size.codes + levels->codes - before.codes};
    if (self->keeps_to_room && (size.bits > coder->room.bits || size.codes > coder->room.codes)) {
        coder->blocks[index] = before;
        return false;
    }
    int8_t samples[64];
    memcpy(samples, self->samples[block], sizeof samples);
    decode_block(self, block);
    float errors[4];
    float change = self->price * (float)more_bits;
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        const bool is_touched = block < BLOCK_LUMA || block == BLOCK_LUMA + quadrant;
        errors[quadrant] = is_touched ? error_of(self, quadrant) : self->errors[quadrant];
        change += errors[quadrant] - self->errors[quadrant];
    }
    if (change >= 0) {
        coder->blocks[index] = before;
        memcpy(self->samples[block], samples, sizeof samples);
        return false;
    }
    coder->size = size;
    memcpy(self->errors, errors, sizeof errors);
    return true;
}

typedef struct {
    float misses[3]; /* were the sums clipped, and never wrapped */
    float excess;    /* of a sum that wraps */
} pixel_state;

static unsigned chroma_at(unsigned quadrant, unsigned at) {
    return quadrant / 2 * 32 + quadrant % 2 * 4 + at / 16 * 8 + at % 8 / 2;
}

static pixel_state look_at(const macroblock *self, unsigned quadrant, unsigned at) {
    pixel_state pixel = {{0}, 0};
    const int32_t luma = self->samples[BLOCK_LUMA + quadrant][at];
    const int32_t cr = self->samples[BLOCK_CR][chroma_at(quadrant, at)];
    const int32_t cb = self->samples[BLOCK_CB][chroma_at(quadrant, at)];
    const int32_t sums[] = {luma + ((359 * cr + 128) >> 8),
                            luma + ((128 - 88 * cb - 183 * cr) >> 8),
                            luma + ((454 * cb + 128) >> 8)};
    for (unsigned i = 0; i < 3; i++) {
        pixel.misses[i] =
            (float)(self->source[quadrant][3 * at + i] - clamp(sums[i] + 128, 0, 255));
        if (UNLIKELY(sums[i] >= WRAP_AT || sums[i] <= -WRAP_AT)) {
            pixel.excess = (float)(sums[i] - clamp(sums[i], -SAFE_SUM, SAFE_SUM));
        }
    }
    return pixel;
}

static float dot(const float a[3], const float b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* How each sample should move, were the other blocks to stay. Returns whether any pixel wraps. */
static bool find_moves(const macroblock *self, unsigned block, float push, float moves[64]) {
    static const float greys[] = {0.299F * (1 - COLOUR_SHARE) + COLOUR_SHARE / 3,
                                  0.587F * (1 - COLOUR_SHARE) + COLOUR_SHARE / 3,
                                  0.114F * (1 - COLOUR_SHARE) + COLOUR_SHARE / 3};
    const bool is_luma = block >= BLOCK_LUMA;
    const float *direction = is_luma ? greys : tints[block];
    const float share = is_luma ? 1 : 1 / (4 * dot(direction, direction));
    const unsigned first = is_luma ? block - BLOCK_LUMA : 0;
    bool wraps = false;
    memset(moves, 0, 64 * sizeof *moves);
    for (unsigned quadrant = first; quadrant < (is_luma ? first + 1 : 4); quadrant++) {
        for (unsigned at = 0; at < 8 * self->rows[quadrant]; at++) {
            if (at % 8 < self->columns[quadrant]) {
                const pixel_state pixel = look_at(self, quadrant, at);
                /* Luma shrinks every sum that wraps, and so does chroma that is nearer to grey. */
                const unsigned to = is_luma ? at : chroma_at(quadrant, at);
                const float excess =
                    is_luma ? pixel.excess
                            : fabsf(pixel.excess) * (float)self->samples[block][to] / 128;
                moves[to] += share * (dot(pixel.misses, direction) - push * excess);
                wraps |= pixel.excess != 0;
            }
        }
    }
    return wraps;
}

/* Aims at what the block now holds, plus what its pixels lack. */
static bool aim_again(macroblock *self, unsigned block, float push, bool *wraps) {
    frame_coder *coder = self->coder;
    const size_t index = self->first_block + block;
    float moves[64];
    *wraps = find_moves(self, block, push, moves);
    spectrum wanted = psxfmv_spectrum_of(moves);
    int16_t values[64];
    dequantise(coder, &coder->blocks[index], values);
    for (unsigned k = 0; k < 64; k++) {
        wanted.at[k] += 0.5F * (float)values[psxfmv_mdec_zigzag[k]];
    }
    coded_block levels;
    psxfmv_coder_quantise(coder, index, &wanted, self->price, &levels);
    if (!offer(self, block, &levels)) {
        return false;
    }
    coder->wanted[index] = wanted;
    return true;
}

static void nudge_dc(macroblock *self, unsigned block) {
    frame_coder *coder = self->coder;
    const size_t index = self->first_block + block;
    const int32_t step = coder->version >= PSXFMV_BS_V3 ? DC_STEP_V3 : 1;
    for (int32_t change = -step; change <= step; change += 2 * step) {
        coded_block levels = coder->blocks[index];
        const float wanted = 2 * (float)(levels.levels[0] + change);
        levels.levels[0] = psxfmv_coder_dc_level(coder, wanted);
        if (offer(self, block, &levels)) {
            coder->wanted[index].at[0] = wanted;
            return;
        }
    }
}

static void polish_block(macroblock *self, unsigned block) {
    bool wraps = false;
    for (unsigned i = 0; i < AIMS && aim_again(self, block, 1, &wraps); i++) {
    }
    /* A coarse scale ignores a gentle push. */
    for (unsigned push = 2; wraps && push <= MOST_PUSH; push *= 2) {
        aim_again(self, block, (float)push, &wraps);
    }
    nudge_dc(self, block);
}

void psxfmv_coder_polish(frame_coder *self, float price, bool keeps_to_room) {
    macroblock tile = {self, price, .keeps_to_room = keeps_to_room};
    for (size_t first = 0; first < self->count; first += MACROBLOCK_BLOCKS) {
        load(&tile, first);
        for (unsigned block = 0; block < MACROBLOCK_BLOCKS; block++) {
            polish_block(&tile, block);
        }
    }
}

static bool has_room(const frame_coder *coder) {
    return coder->room.bits - coder->size.bits > AC_MAX_LENGTH &&
           coder->size.codes < coder->room.codes;
}

void psxfmv_coder_top_up(frame_coder *self, float price) {
    static const float discounts[] = {0.9F, 0.75F, 0.5F, 0.25F, 0};
    for (size_t i = 0; i < sizeof discounts / sizeof *discounts && price != 0; i++) {
        macroblock tile = {self, price * discounts[i], .keeps_to_room = true};
        for (size_t first = 0; first < self->count && has_room(self); first += MACROBLOCK_BLOCKS) {
            load(&tile, first);
            for (unsigned block = 0; block < MACROBLOCK_BLOCKS; block++) {
                coded_block levels;
                psxfmv_coder_quantise(self, first + block, &self->wanted[first + block], tile.price,
                                      &levels);
                offer(&tile, block, &levels);
            }
        }
    }
}
