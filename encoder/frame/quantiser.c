/* Chooses a block's levels together, as the cheapest path through its coefficients: dropping one
 * saves its code, and lengthens the run of the next. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/bitstream/huffman.h"
#include "encoder/frame/coder.h"
#include "model/mdec/arithmetic.h"

/* A path that ends with a level at this position. */
typedef struct {
    float cost; /* beside that of coding nothing */
    int16_t level;
    uint8_t before;
} path_end;

typedef struct {
    path_end ends[64];
    uint8_t open[64]; /* the ends that a cheapest path may yet go on from, cheapest first */
    unsigned open_count;
} trellis;

void psxfmv_coder_prepare(frame_coder *self) {
    memset(self->lengths, AC_MAX_LENGTH, sizeof self->lengths);
    for (unsigned i = 0; i < AC_SYMBOLS; i++) {
        const ac_symbol symbol = psxfmv_ac_symbols[i];
        self->lengths[symbol.level][symbol.run] = (uint8_t)(symbol.code.length + 1);
    }
}

/* No level reaches the MDEC's saturation, which other decoders lack. */
void psxfmv_coder_set_scale(frame_coder *self, unsigned scale) {
    self->scale = scale;
    for (unsigned k = 1; k < 64; k++) {
        const unsigned eighths = psxfmv_mdec_standard_tables.luma_quant[k] * scale;
        self->per_step[k] = 8 / (float)eighths;
        self->most_level[k] = (int32_t)min_u32(4 * 2047 / eighths, 511);
    }
}

/* The MDEC's coefficients have one fraction bit. */
static float miss_of(const frame_coder *self, unsigned k, int32_t level, float wanted) {
    const uint8_t *quant = psxfmv_mdec_standard_tables.luma_quant;
    const float miss = wanted - 0.5F * (float)scaled_coefficient(quant, self->scale, k, level);
    return miss * miss;
}

static const uint8_t *lengths_of(const frame_coder *self, int32_t level) {
    return self->lengths[min_u32((uint32_t)abs(level), ESCAPED_LEVEL)];
}

/* 511 would end a v2 frame, and -512 at scale 63 would be padding. */
int16_t psxfmv_coder_dc_level(const frame_coder *self, float wanted) {
    const int32_t step = self->version >= PSXFMV_BS_V3 ? DC_STEP_V3 : 1;
    const int32_t least = self->scale == PSXFMV_COARSEST_SCALE ? -511 : -512;
    const float exact = (wanted + copysignf(0.5F, wanted)) / (float)(2 * step);
    return (int16_t)(step * clamp((int32_t)lrintf(exact), least / step, 510 / step));
}

int32_t psxfmv_coder_dc_bits(const frame_coder *self, size_t index) {
    if (index >= self->count) {
        return 0;
    }
    if (self->version < PSXFMV_BS_V3) {
        return DC_LENGTH;
    }
    static const uint8_t distances[MACROBLOCK_BLOCKS] = {6, 6, 3, 1, 1, 1};
    const size_t back = distances[index % MACROBLOCK_BLOCKS];
    int32_t difference =
        self->blocks[index].levels[0] - (index >= back ? self->blocks[index - back].levels[0] : 0);
    if (self->version == PSXFMV_BS_V3_WRAPPING) {
        difference = wrap_signed(difference, DC_LENGTH);
    }
    int32_t size = 0;
    while (abs(difference) / DC_STEP_V3 >> size != 0) {
        size++;
    }
    return psxfmv_dc_sizes[index % MACROBLOCK_BLOCKS >= BLOCK_LUMA][size].length + size;
}

/* Tries the nearest level and the one below it, after each open end. */
static void extend(const frame_coder *self, trellis *paths, unsigned k, float wanted, float price) {
    const int32_t nearest =
        clamp((int32_t)(fabsf(wanted) * self->per_step[k] + 0.7F), 1, self->most_level[k]);
    path_end best = {.cost = INFINITY};
    for (int32_t size = nearest; size >= 1 && size >= nearest - 1; size--) {
        const int32_t level = wanted < 0 ? -size : size;
        const float change = miss_of(self, k, level, wanted) - wanted * wanted;
        const uint8_t *lengths = lengths_of(self, size);
        for (unsigned i = 0; i < paths->open_count; i++) {
            const uint8_t from = paths->open[i];
            const float cost =
                paths->ends[from].cost + change + price * (float)lengths[k - from - 1];
            if (cost < best.cost) {
                best = (path_end){cost, (int16_t)level, from};
            }
        }
    }
    /* An earlier end that costs more has only longer runs to offer. */
    while (paths->open_count != 0 &&
           paths->ends[paths->open[paths->open_count - 1]].cost > best.cost) {
        paths->open_count--;
    }
    paths->ends[k] = best;
    paths->open[paths->open_count++] = (uint8_t)k;
}

/* A chroma sample reaches four pixels, in two channels each, and leaves their luma alone. */
static float weight_of(size_t index) {
    static const float weights[] = {4 * COLOUR_SHARE * (1.402F * 1.402F + 0.714F * 0.714F) / 3,
                                    4 * COLOUR_SHARE * (1.772F * 1.772F + 0.344F * 0.344F) / 3, 1};
    return weights[min_u32((uint32_t)(index % MACROBLOCK_BLOCKS), BLOCK_LUMA)];
}

float psxfmv_coder_quantise(const frame_coder *self, size_t index, const spectrum *wanted,
                            float price, coded_block *block) {
    const float weight = weight_of(index);
    const float own_price = price / weight;
    uint8_t candidates[64];
    unsigned count = 0;
    float error = 0;
    for (unsigned k = 1; k < 64; k++) {
        const float energy = wanted->at[k] * wanted->at[k];
        error += energy;
        candidates[count] = (uint8_t)k;
        count += (unsigned)(fabsf(wanted->at[k]) * self->per_step[k] > 0.4F) &
                 (unsigned)(energy > 2 * own_price);
    }
    trellis paths;
    paths.ends[0] = (path_end){0};
    paths.open[0] = 0;
    paths.open_count = 1;
    for (unsigned i = 0; i < count; i++) {
        extend(self, &paths, candidates[i], wanted->at[candidates[i]], own_price);
    }

    *block = (coded_block){{psxfmv_coder_dc_level(self, wanted->at[0])}, AC_END_LENGTH, 2};
    for (unsigned k = paths.open[0]; k != 0; k = paths.ends[k].before) {
        const path_end end = paths.ends[k];
        block->levels[k] = end.level;
        block->bits += lengths_of(self, end.level)[k - end.before - 1];
        block->codes++;
    }
    error += paths.ends[paths.open[0]].cost - own_price * (float)(block->bits - AC_END_LENGTH);
    return weight * (error + miss_of(self, 0, block->levels[0], wanted->at[0]));
}
