/* The MDEC's arithmetic with a switch for each fault. It shares no function with the model, so that
 * it can also judge a model that has been changed. */
#include <math.h>
#include <string.h>

#include "vectors/diagnosis/faults.h"

typedef struct {
    const picture_input *input;
    fault_set faults;
    size_t next;
} decoder;

#define HAS(name) ((self->faults & FAULT(name)) != 0)

static int32_t sign_of(int32_t value) {
    return (value > 0) - (value < 0);
}

/* With one fraction bit, from a product that has three. */
static int32_t dequantise(const decoder *self, int32_t product, int32_t level) {
    int32_t value = product >> 2;
    if (HAS(WHOLE_COEFFICIENTS)) {
        value = 2 * ((product + 4) >> 3);
    } else if (HAS(HALF_STEP)) {
        value = 2 * (product >> 3) - sign_of(product);
    } else if (!HAS(NO_ODD) && value % 2 == 0) {
        value -= sign_of(value == 0 && HAS(ZERO_BECOMES_ODD) ? level : value);
    }
    if (HAS(NO_SATURATION)) {
        return value;
    }
    return clamp(value, HAS(EVEN_BOUND) || HAS(WHOLE_COEFFICIENTS) ? -2048 : -2047,
                 HAS(WHOLE_COEFFICIENTS) ? 2046 : 2047);
}

static void store_level(const decoder *self, const uint8_t *quant, int32_t scale, unsigned position,
                        int32_t level, int32_t block[64]) {
    const bool is_plain = scale == 0 && !HAS(SCALE_0_ORDINARY);
    unsigned at = is_plain && !HAS(SCALE_0_ZIGZAG) ? position : psxfmv_mdec_zigzag[position];
    at = HAS(TRANSPOSED) && !is_plain ? at % 8 * 8 + at / 8 : at;
    const int32_t factor = position == 0 && !HAS(DC_SCALED) ? 8 : scale;
    block[at] = is_plain || (quant[position] == 0 && HAS(ZERO_ENTRY_PLAIN))
                    ? 4 * level - (HAS(SCALE_0_ODD) && position == 0 ? sign_of(level) : 0)
                    : dequantise(self, level * quant[position] * factor, level);
}

static void read_block(decoder *self, bool is_chroma, int32_t block[64]) {
    const picture_input *input = self->input;
    const uint8_t *quant =
        is_chroma && !HAS(ONE_QUANT_TABLE) ? input->tables.chroma_quant : input->tables.luma_quant;
    memset(block, 0, 64 * sizeof *block);
    while (self->next < input->count && input->codes[self->next] == PSXFMV_MDEC_END_CODE) {
        self->next++;
    }
    if (self->next >= input->count) {
        return;
    }
    const int32_t scale = (int32_t)code_run(input->codes[self->next]);
    store_level(self, quant, scale, 0, code_level(input->codes[self->next++]), block);
    unsigned position = 0;
    while (position < LAST_POSITION && self->next < input->count) {
        const uint16_t code = input->codes[self->next];
        position += code_run(code) + 1;
        if (position <= LAST_POSITION) {
            store_level(self, quant, scale, position, code_level(code), block);
        }
        self->next += position <= LAST_POSITION || HAS(OVERRUN_CONSUMED);
    }
    self->next += position == LAST_POSITION && HAS(END_CODE_NEEDED);
}

typedef struct {
    unsigned table_shift;
    unsigned product_shift;
    int64_t rounding;
    unsigned sum_shift;
} pass;

/* Each pass also transposes. */
static void run_pass(const int16_t *scale, pass how, const int64_t *in, int64_t *out) {
    for (unsigned line = 0; line < 8; line++) {
        int64_t sums[8] = {0};
        for (unsigned f = 0; f < 8; f++) {
            for (unsigned i = 0; i < 8 && in[8 * f + line] != 0; i++) {
                sums[i] +=
                    in[8 * f + line] * (scale[8 * f + i] >> how.table_shift) >> how.product_shift;
            }
        }
        for (unsigned i = 0; i < 8; i++) {
            out[8 * line + i] = (sums[i] + how.rounding) >> how.sum_shift;
        }
    }
}

static int32_t wrap_sum(const decoder *self, int64_t sum) {
    return HAS(NO_SUM_WRAP) ? (int32_t)(sum % (1 << 30))
                            : wrap_signed((int32_t)(sum & 0x1FFFF), SUM_BITS);
}

/* To sums with eight fraction bits. The other IDCTs have wider first passes, which do not wrap. */
static void sum_products(const decoder *self, const int16_t *scale, int64_t values[64]) {
    int64_t halfway[64];
    if (HAS(IDEAL_IDCT)) {
        run_pass(scale, (pass){0}, values, halfway);
        run_pass(scale, (pass){.sum_shift = 25}, halfway, values);
    } else if (HAS(WHOLE_MATRIX) || HAS(FINE_MATRIX)) {
        const pass how = HAS(FINE_MATRIX) ? (pass){3, 0, 0x4000, 15} : (pass){3, 0, 0xFFF, 13};
        for (unsigned i = 0; i < 64; i++) {
            values[i] = HAS(FINE_MATRIX) ? 8 * values[i] : (values[i] + (values[i] > 0)) >> 1;
        }
        run_pass(scale, how, values, halfway);
        run_pass(scale, how, halfway, values);
        for (unsigned i = 0; i < 64; i++) {
            values[i] *= 256;
        }
    } else {
        const unsigned wide = HAS(WIDE_TABLE);
        run_pass(scale, HAS(FIRST_PASS_UNCUT) ? (pass){3, 0, 0, 7} : (pass){3, 7, 0, 0}, values,
                 halfway);
        for (unsigned i = 0; i < 64; i++) {
            halfway[i] = wrap_sum(self, halfway[i]) >> 4;
        }
        run_pass(scale,
                 HAS(SECOND_PASS_UNCUT) ? (pass){4 - wide, 0, 0, 7 + wide}
                                        : (pass){4 - wide, 7 + wide, 0, 0},
                 halfway, values);
    }
}

static void next_samples(decoder *self, bool is_chroma, int32_t samples[64]) {
    int32_t block[64];
    int64_t values[64];
    read_block(self, is_chroma, block);
    for (unsigned i = 0; i < 64; i++) {
        values[i] = block[HAS(ROWS_FIRST) ? i % 8 * 8 + i / 8 : i];
    }
    sum_products(self,
                 HAS(FIXED_TABLE) ? psxfmv_mdec_standard_tables.scale : self->input->tables.scale,
                 values);
    for (unsigned i = 0; i < 64; i++) {
        const int32_t early = HAS(LATE_SUM_WRAP) ? 128 : 0;
        const int32_t sum =
            wrap_sum(self, values[HAS(ROWS_FIRST) ? i % 8 * 8 + i / 8 : i] + early) - early;
        samples[i] = clamp((sum + (HAS(SAMPLES_TRUNCATED) ? 0 : 128)) >> 8, -128, 127);
    }
}

static uint32_t make_field(const decoder *self, int32_t sum, unsigned bits, bool is_signed) {
    const int32_t half = 1 << (bits - 1);
    if (HAS(LATE_COLOUR_WRAP)) {
        sum = wrap_signed(sum + 128, SUM_BITS) - 128;
    } else if (!HAS(NO_COLOUR_WRAP)) {
        sum = wrap_signed(sum, SUM_BITS);
    }
    const bool is_from_24 = bits == 5 && (HAS(15_CUT_FROM_24) || HAS(15_ROUNDED_FROM_24));
    sum = is_from_24 ? 256 * clamp((sum + 128) >> 8, -128, 127) : sum;
    const bool truncates = HAS(OUTPUT_TRUNCATED) || (is_from_24 && HAS(15_CUT_FROM_24));
    const int32_t rounded = (sum + (truncates ? 0 : 1 << (15 - bits))) >> (16 - bits);
    return (uint32_t)(clamp(rounded, -half, half - 1) + half) ^
           (uint32_t)(is_signed != HAS(SIGN_FLIPPED) ? half : 0);
}

static uint32_t make_colour(const decoder *self, psxfmv_pixel_format format, int32_t y, int32_t cr,
                            int32_t cb) {
    int32_t sums[3] = {359 * cr, (-88 * cb & ~31) + (-183 * cr & ~7), 454 * cb};
    if (HAS(GREEN_UNCUT)) {
        sums[1] = -88 * cb - 183 * cr;
    } else if (HAS(FLOAT_COLOUR)) {
        sums[0] = (int32_t)floor(256 * 1.402 * cr);
        sums[1] = (int32_t)floor(256 * (-0.3437 * cb - 0.7143 * cr));
        sums[2] = (int32_t)floor(256 * 1.772 * cb);
    }
    const unsigned bits = format.depth == PSXFMV_DEPTH_24 ? 8 : 5;
    uint32_t pixel = bits == 5 && format.bit15 != HAS(BIT15_FLIPPED) ? 0x8000 : 0;
    for (unsigned i = 0; i < 3; i++) {
        pixel |= make_field(self, 256 * y + sums[HAS(RED_BLUE_SWAPPED) ? 2 - i : i], bits,
                            format.is_signed)
                 << i * bits;
    }
    return pixel;
}

static void decode_tile(decoder *self, psxfmv_pixel_format format, uint8_t *bytes) {
    const unsigned bits = psxfmv_depth_bits(format.depth);
    const unsigned grey_bits = format.depth == PSXFMV_DEPTH_4 ? 4 : 8;
    int32_t chroma[2][64];
    int32_t luma[64];
    if (!psxfmv_depth_is_colour(format.depth)) {
        next_samples(self, false, luma);
        for (unsigned i = 0; i < 64; i++) {
            const int32_t y = luma[i ^ (bits == 4 && HAS(NIBBLES_SWAPPED))];
            store_pixel(bytes, i * bits, bits,
                        make_field(self, 256 * y, grey_bits, format.is_signed));
        }
        return;
    }
    next_samples(self, true, chroma[HAS(CHROMA_SWAPPED)]);
    next_samples(self, true, chroma[!HAS(CHROMA_SWAPPED)]);
    for (unsigned quadrant = 0; quadrant < 4; quadrant++) {
        next_samples(self, false, luma);
        for (unsigned i = 0; i < 64; i++) {
            const unsigned at = quadrant / 2 * 32 + quadrant % 2 * 4 + i / 16 * 8 + i % 8 / 2;
            store_pixel(bytes, (64 * quadrant + i) * bits, bits,
                        make_colour(self, format, luma[i], chroma[0][at], chroma[1][at]));
        }
    }
}

void psxfmv_decode_wrongly(const picture_input *input, picture_shape shape, fault_set faults,
                           uint8_t *bytes) {
    decoder self = {input, faults, 0};
    const tiling tiles = shape_tiling(shape);
    const size_t columns = tiles.count / tiles.rows;
    for (size_t tile = 0; tile < tiles.count; tile++) {
        const size_t at =
            (faults & FAULT(TILES_IN_ROWS)) ? tile % columns * tiles.rows + tile / columns : tile;
        decode_tile(&self, shape.format, bytes + at * (shape_bytes(shape) / tiles.count));
    }
    if (faults & (FAULT(NOT_REORDERED) | FAULT(REORDERED_TWICE))) {
        psxfmv_blocks_reorder(shape, bytes, (faults & FAULT(REORDERED_TWICE)) != 0);
    }
}
