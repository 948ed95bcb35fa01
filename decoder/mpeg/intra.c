/* An MPEG-1 I picture is the MDEC's own kind of data: the same zigzag, the same codes for runs and
 * levels, and nearly the same dequantiser. Only the order of blocks and the range of values differ.
 */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/huffman.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/picture/layout.h"

enum {
    BLOCKS = 6,
    BLOCK_CODES = 65,
    MIDDLE = 128,
    BLACK = 16,
    LUMA_RANGE = 219,
    CHROMA_RANGE = 224
};
enum { STUFFING = 0x0F, ESCAPE = 0x08, LONGEST_STEP = 33, STEP_BITS = 11, DC_QUANT = 2 };

typedef struct {
    uint16_t codes[BLOCKS][BLOCK_CODES]; /* in MPEG's order: four of luma, Cb and Cr */
    uint8_t counts[BLOCKS];
    bool is_whole;
} macroblock;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t at; /* in bits */
    unsigned scale;
    int predictors[3];
} slice;

static uint32_t peek(const slice *self, unsigned count) {
    return mpeg_bits(self->bytes, self->size, self->at, count);
}

static uint32_t take(slice *self, unsigned count) {
    const uint32_t bits = peek(self, count);
    self->at += count;
    return bits;
}

/* By how many macroblocks the address moves on, or 0 for no code. */
static size_t read_step(slice *self) {
    static const huffman_code steps[LONGEST_STEP] = {
        {1, 1},   {3, 3},   {2, 3},   {3, 4},   {2, 4},   {3, 5},   {2, 5},   {7, 7},   {6, 7},
        {11, 8},  {10, 8},  {9, 8},   {8, 8},   {7, 8},   {6, 8},   {23, 10}, {22, 10}, {21, 10},
        {20, 10}, {19, 10}, {18, 10}, {35, 11}, {34, 11}, {33, 11}, {32, 11}, {31, 11}, {30, 11},
        {29, 11}, {28, 11}, {27, 11}, {26, 11}, {25, 11}, {24, 11}};
    size_t escaped = 0;
    while (peek(self, STEP_BITS) == STUFFING || peek(self, STEP_BITS) == ESCAPE) {
        escaped += take(self, STEP_BITS) == ESCAPE ? LONGEST_STEP : 0;
    }
    for (size_t i = 0; i < LONGEST_STEP; i++) {
        if (peek(self, steps[i].length) == steps[i].bits) {
            self->at += steps[i].length;
            return escaped + i + 1;
        }
    }
    return 0;
}

/* The MDEC's values are about 0, in quarters, and fill a byte. */
static uint16_t first_code(unsigned scale, int mean, bool is_luma) {
    const int range = is_luma ? LUMA_RANGE : CHROMA_RANGE;
    const int scaled = 4 * 255 * (mean - (is_luma ? BLACK : MIDDLE));
    const int level =
        (scaled + (scaled < 0 ? -range : range) / 2) / range - (is_luma ? 4 * MIDDLE : 0);
    return (uint16_t)(scale << 10 | ((unsigned)clamp(level, -512, 511) & 0x3FF));
}

/* Returns its length, which is 0 for no code. */
static unsigned read_ac(slice *self, uint16_t *code) {
    if (peek(self, AC_ESCAPE_LENGTH) != AC_ESCAPE_BITS) {
        const ac_match match = psxfmv_huffman_match_ac(peek(self, 32));
        self->at += match.length;
        *code = match.code;
        return match.length;
    }
    self->at += AC_ESCAPE_LENGTH;
    const uint32_t run = take(self, 6);
    int level = wrap_signed((int)take(self, 8), 8);
    if (level == 0 || level == -128) {
        level = 2 * level + (int)take(self, 8);
    }
    *code = (uint16_t)(run << 10 | ((unsigned)level & 0x3FF));
    return AC_ESCAPE_LENGTH;
}

static bool read_block(slice *self, macroblock *to, unsigned block) {
    const bool is_luma = block < 4;
    int *mean = &self->predictors[is_luma ? 0 : block - 3];
    const dc_match dc = psxfmv_huffman_match_dc(peek(self, 32), is_luma);
    self->at += dc.length;
    *mean += dc.difference / DC_STEP_V3;
    if (dc.length == 0 || *mean < 0 || *mean > 255) {
        return false;
    }
    uint16_t *codes = to->codes[block];
    codes[0] = first_code(self->scale, *mean, is_luma);
    for (unsigned count = 1, position = 0; position <= LAST_POSITION; count++) {
        if (read_ac(self, &codes[count]) == 0) {
            return false;
        }
        if (codes[count] == PSXFMV_MDEC_END_CODE) {
            to->counts[block] = (uint8_t)(count + 1);
            return true;
        }
        position += code_run(codes[count]) + 1;
    }
    return false;
}

static void read_slice(slice self, macroblock *all, size_t next, size_t count) {
    self.scale = take(&self, 5);
    while (take(&self, 1)) {
        self.at += 8;
    }
    for (size_t step; (step = read_step(&self)) != 0 && step <= count - next;) {
        macroblock found = {.is_whole = true};
        next += step;
        if (!take(&self, 1)) {
            self.scale = take(&self, 1) ? take(&self, 5) : 0;
        }
        for (unsigned block = 0; block < BLOCKS; block++) {
            if (self.scale == 0 || !read_block(&self, &found, block)) {
                return;
            }
        }
        all[next - 1] = found;
    }
}

static void append_macroblock(psxfmv_codes *codes, const macroblock *from) {
    static const unsigned mdec_order[BLOCKS] = {5, 4, 0, 1, 2, 3};
    static const uint16_t grey[] = {1 << 10, PSXFMV_MDEC_END_CODE};
    for (size_t i = 0; i < BLOCKS; i++) {
        const size_t count = from->is_whole ? from->counts[mdec_order[i]] : COUNT_OF(grey);
        memcpy(codes->codes + codes->count, from->is_whole ? from->codes[mdec_order[i]] : grey,
               count * sizeof *grey);
        codes->count += count;
    }
    codes->blocks += BLOCKS;
}

static void widen_matrix(const uint8_t *matrix, unsigned range, uint8_t *quant) {
    quant[0] = DC_QUANT;
    for (size_t i = 1; i < 64; i++) {
        quant[i] = (uint8_t)min_u32((matrix[i] * 255U + range / 2) / range, UINT8_MAX);
    }
}

bool psxfmv_mpeg_intra_codes(const mpeg_picture *picture, psxfmv_codes *codes, size_t *lost,
                             psxfmv_report *report) {
    const tiling tiles = tiling_of(picture->sequence->width, picture->sequence->height, true);
    const size_t columns = tiles.count / tiles.rows;
    uint16_t *room = psxfmv_reserve(codes->codes, &codes->capacity,
                                    tiles.count * BLOCKS * BLOCK_CODES, sizeof *room, report);
    codes->codes = room != NULL ? room : codes->codes;
    macroblock *all = room == NULL ? NULL : psxfmv_allocate(tiles.count * sizeof *all, report);
    if (all == NULL) {
        return false;
    }
    psxfmv_huffman_prepare();
    for (size_t at = psxfmv_find_start_code(picture->bytes, picture->size, 0), end;
         at < picture->size; at = end) {
        const size_t row = picture->bytes[at + 3] - 1U;
        end = psxfmv_find_start_code(picture->bytes, picture->size, at + 4);
        if (row < LAST_SLICE_CODE && row < tiles.rows) {
            read_slice((slice){picture->bytes + at + 4, end - at - 4,
                               .predictors = {MIDDLE, MIDDLE, MIDDLE}},
                       all, row * columns, tiles.count);
        }
    }
    *lost = codes->count = codes->blocks = 0;
    for (size_t tile = 0; tile < tiles.count; tile++) {
        const macroblock *next = &all[tile % tiles.rows * columns + tile / tiles.rows];
        append_macroblock(codes, next);
        *lost += !next->is_whole;
    }
    codes->has_quant = codes->has_chroma_quant = true;
    widen_matrix(picture->sequence->intra_matrix, LUMA_RANGE, codes->quant);
    widen_matrix(picture->sequence->intra_matrix, CHROMA_RANGE, codes->chroma_quant);
    free(all);
    return true;
}
