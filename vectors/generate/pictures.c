/* A vector for each rule of the MDEC's arithmetic. Of many random tiles it keeps those that show
 * the rule's fault, and that the usual faults of other stages disturb least. */
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/dump/dump.h"
#include "vectors/generate/generate.h"

enum { TILES = 4, TRIES = 4000, TILE_BYTES = 16 * 16 * 3 };

typedef enum { STANDARD, SMALL_QUANT, ZERO_QUANT, LARGE_QUANT, OWN_CHROMA, OWN_SCALE } table_kind;

typedef struct {
    const char *file;
    const char *name;
    const char *evidence;
    tile_maker make;
    fault_set shows;    /* each of these */
    const char *format; /* the depth, and then s for signed, b for bit 15 and d for DMA */
    table_kind tables;
} rule;

#define FRAME "the rule is captured: ps1-tests, mdec/frame"
#define GREY "the rule is captured: ps1-tests, mdec/8bit and mdec/4bit"
#define SWEEP "the rule is captured: ps1-console-tests, mdec-idct"
#define FUZZ "the rule is captured: ps1-console-tests, fuzz-mdec"
#define STEPS "the rule is captured: ps1-tests, mdec/step-by-step-log"
#define SPEC "the rule is documented: psx-spx, Macroblock Decoder (MDEC)"

/* clang-format off */
static const rule rules[] = {
    {"mdec-idct/flat", "a lone DC is rounded to the nearest sample", SWEEP, flat_plain, FAULT(SAMPLES_TRUNCATED), "8", STANDARD},
    {"mdec-idct/one-wave", "one coefficient alone", SWEEP, one_plain, FAULT(SAMPLES_TRUNCATED), "8", STANDARD},
    {"mdec-idct/first-pass-cut", "the first pass cuts each product", FRAME, dense_plain, FAULT(FIRST_PASS_UNCUT), "8", STANDARD},
    {"mdec-idct/second-pass-cut", "the second pass cuts each product", FRAME, sparse_plain, FAULT(SECOND_PASS_UNCUT), "8", STANDARD},
    {"mdec-idct/table-bits", "the second pass sees 12 bits of the table", FRAME, sparse_plain, FAULT(WIDE_TABLE), "8", STANDARD},
    {"mdec-idct/columns-first", "columns are transformed before rows", FRAME, sparse_plain, FAULT(ROWS_FIRST), "8", STANDARD},
    {"mdec-idct/dense", "the errors of a dense block", GREY, dense_plain, FAULT(IDEAL_IDCT) | FAULT(WHOLE_MATRIX) | FAULT(FINE_MATRIX), "8", STANDARD},
    {"mdec-idct/saturation", "samples clamp", SWEEP, loud_plain, 0, "8", STANDARD},
    {"mdec-idct/wrap", "the sums wrap at 17 bits", FUZZ, piled_plain, FAULT(NO_SUM_WRAP), "8", STANDARD},
    {"mdec-idct/own-table", "any scale table is used whole", FUZZ, sparse_plain, FAULT(FIXED_TABLE), "8", OWN_SCALE},

    {"mdec-dequantiser/dc", "the DC takes no notice of the scale", FRAME, flat_scaled, FAULT(DC_SCALED), "8", STANDARD},
    {"mdec-dequantiser/dc-odd", "an even DC moves toward zero", SWEEP, flat_scaled, FAULT(NO_ODD), "8", STANDARD},
    {"mdec-dequantiser/ac-odd", "an even AC moves toward zero", FRAME, one_scaled, FAULT(NO_ODD), "8", STANDARD},
    {"mdec-dequantiser/fraction-bit", "a coefficient keeps one fraction bit", FUZZ, sparse_scaled, FAULT(WHOLE_COEFFICIENTS) | FAULT(HALF_STEP), "8", STANDARD},
    {"mdec-dequantiser/zigzag", "levels follow the zigzag", FRAME, one_scaled, FAULT(TRANSPOSED), "8", STANDARD},
    {"mdec-dequantiser/upper-bound", "a coefficient clamps at 2047", FUZZ, too_high, FAULT(NO_SATURATION), "8", STANDARD},
    {"mdec-dequantiser/lower-bound", "a coefficient clamps at -2047", FUZZ, too_low, FAULT(EVEN_BOUND), "8", STANDARD},
    {"mdec-dequantiser/scale-0", "scale 0 has no table and no zigzag", SWEEP, one_plain, FAULT(SCALE_0_ZIGZAG) | FAULT(SCALE_0_ORDINARY), "8", STANDARD},
    {"mdec-dequantiser/zero-entry", "a zero in the table gives zero", SWEEP, sparse_scaled, FAULT(ZERO_BECOMES_ODD), "8", ZERO_QUANT},
    {"mdec-dequantiser/small-products", "products below one", FUZZ, sparse_scaled, FAULT(HALF_STEP), "8", SMALL_QUANT},
    {"mdec-dequantiser/large-entries", "the table's entries are unsigned", FUZZ, sparse_scaled, 0, "8", LARGE_QUANT},
    {"mdec-dequantiser/chroma-table", "Cr and Cb have a table of their own", SPEC, scaled_macroblock, FAULT(ONE_QUANT_TABLE), "24", OWN_CHROMA},

    {"mdec-codes/padding", "end codes before a block are skipped", FRAME, padded, 0, "8", STANDARD},
    {"mdec-codes/full-block", "an end code after position 63 is padding", FRAME, full_terminated, 0, "8", STANDARD},
    {"mdec-codes/unterminated", "a block that reaches 63 needs no end code", FRAME, full_unterminated, FAULT(END_CODE_NEEDED), "8", STANDARD},
    {"mdec-codes/overrun", "a code that runs past 63 opens the next block", FUZZ, overrunning, FAULT(OVERRUN_CONSUMED), "8", STANDARD},

    {"mdec-colour/grey", "with no chroma, each channel is the luma", STEPS, grey_macroblock, 0, "24", STANDARD},
    {"mdec-colour/chroma-order", "Cr comes before Cb", FRAME, mild_macroblock, FAULT(CHROMA_SWAPPED), "24", STANDARD},
    {"mdec-colour/weights", "the weights are in 256ths", FRAME, mild_macroblock, FAULT(FLOAT_COLOUR), "24", STANDARD},
    {"mdec-colour/green-cuts", "green cuts its two products", FRAME, mild_macroblock, FAULT(GREEN_UNCUT), "24", STANDARD},
    {"mdec-colour/saturation", "channels clamp", FRAME, bright_macroblock, 0, "24", STANDARD},
    {"mdec-colour/wrap", "extreme channels wrap at 9 bits", FUZZ, wild_macroblock, FAULT(NO_COLOUR_WRAP), "24", STANDARD},
    {"mdec-colour/wrap-first", "the wrap comes before the rounding", FUZZ, wild_macroblock, FAULT(LATE_COLOUR_WRAP), "24", STANDARD},
    {"mdec-colour/chroma-spread", "a chroma sample covers 2x2 pixels", FRAME, sloped_macroblock, 0, "24", STANDARD},

    {"mdec-output/24-bit", "24 bits, rounded", FRAME, mild_macroblock, FAULT(OUTPUT_TRUNCATED), "24", STANDARD},
    {"mdec-output/24-bit-signed", "24 bits, signed", FUZZ, bright_macroblock, 0, "24s", STANDARD},
    {"mdec-output/15-bit", "15 bits are not cut from 24", FRAME, grey_macroblock, FAULT(15_CUT_FROM_24), "15", STANDARD},
    {"mdec-output/15-bit-once", "15 bits are rounded once", FRAME, mild_macroblock, FAULT(15_ROUNDED_FROM_24), "15", STANDARD},
    {"mdec-output/15-bit-signed", "15 bits, signed", FUZZ, bright_macroblock, 0, "15s", STANDARD},
    {"mdec-output/bit-15", "bit 15 comes from the command", SPEC, grey_macroblock, 0, "15b", STANDARD},
    {"mdec-output/8-bit-signed", "8 bits, signed", FUZZ, flat_scaled, 0, "8s", STANDARD},
    {"mdec-output/4-bit", "4 bits, rounded, low nibble first", GREY, one_plain, FAULT(NIBBLES_SWAPPED) | FAULT(OUTPUT_TRUNCATED), "4", STANDARD},
    {"mdec-output/4-bit-signed", "4 bits, signed", FUZZ, loud_plain, 0, "4s", STANDARD},

    {"mdec-order/24-bit", "DMA1 makes rows of 16 at 24 bits", FRAME, grey_macroblock, FAULT(NOT_REORDERED), "24d", STANDARD},
    {"mdec-order/15-bit", "DMA1 makes rows of 16 at 15 bits", FRAME, grey_macroblock, FAULT(NOT_REORDERED), "15d", STANDARD},
    {"mdec-order/8-bit", "DMA1 leaves 8-bit blocks alone", GREY, one_plain, 0, "8d", STANDARD},
    {"mdec-order/4-bit", "DMA1 leaves 4-bit blocks alone", GREY, one_plain, 0, "4d", STANDARD},
};
/* clang-format on */

static void make_tables(draft *self, table_kind kind, psxfmv_mdec_tables *tables) {
    static const int32_t ranges[][2] = {
        [SMALL_QUANT] = {1, 3}, [ZERO_QUANT] = {0, 0}, [LARGE_QUANT] = {128, 255}};
    *tables = psxfmv_mdec_standard_tables;
    for (size_t i = 0; i < 64 && kind != STANDARD; i++) {
        if (kind == OWN_SCALE) {
            tables->scale[i] = (int16_t)pick(self, INT16_MIN, INT16_MAX);
        } else if (kind == OWN_CHROMA) {
            tables->chroma_quant[i] = (uint8_t)(3 * tables->luma_quant[i]);
        } else if (i != 0 && (kind != ZERO_QUANT || i % 2 == 1)) {
            tables->luma_quant[i] = (uint8_t)pick(self, ranges[kind][0], ranges[kind][1]);
        }
    }
}

/* Lower is better. */
static unsigned judge(const rule *wanted, const picture_input *input, picture_shape shape) {
    static const fault_set usual = FAULT(NO_ODD) | FAULT(WHOLE_COEFFICIENTS) | FAULT(HALF_STEP) |
                                   FAULT(IDEAL_IDCT) | FAULT(WHOLE_MATRIX) | FAULT(FINE_MATRIX) |
                                   FAULT(NO_SUM_WRAP) | FAULT(NO_COLOUR_WRAP) | FAULT(GREEN_UNCUT) |
                                   FAULT(FLOAT_COLOUR);
    uint8_t right[TILE_BYTES];
    uint8_t wrong[TILE_BYTES];
    psxfmv_decode_wrongly(input, shape, 0, right);
    unsigned disturbances = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (fault_set left = pass == 0 ? wanted->shows : usual & ~wanted->shows; left != 0;
             left &= left - 1) {
            psxfmv_decode_wrongly(input, shape, left & (~left + 1), wrong);
            const bool differs = memcmp(right, wrong, shape_bytes(shape)) != 0;
            if (pass == 0 && !differs) {
                return UINT32_MAX;
            }
            disturbances += pass == 1 && differs;
        }
    }
    return disturbances;
}

static size_t choose_tile(draft *self, const rule *wanted, const vector_picture *picture,
                          uint16_t *best) {
    /* A flat block follows, to show where the tile's last one ended. */
    picture_shape shape = picture->shape;
    shape.width = psxfmv_depth_is_colour(shape.format.depth) ? 16 : 8;
    shape.height = 16;
    uint16_t codes[MOST_TILE_CODES + 2];
    picture_input input = {picture->input.tables, codes, 0};
    unsigned least = UINT32_MAX;
    size_t count = 0;
    for (unsigned tries = 0; least != 0 && tries < (least == UINT32_MAX ? 100 * TRIES : TRIES);
         tries++) {
        const size_t made = wanted->make(self, codes);
        codes[made] = 0x0440;
        codes[made + 1] = PSXFMV_MDEC_END_CODE;
        input.count = made + 2;
        const unsigned score = judge(wanted, &input, shape);
        if (score < least) {
            least = score;
            count = made;
            memcpy(best, codes, count * sizeof *codes);
        }
    }
    insist(count != 0, wanted->file, "no tile shows the fault");
    return count;
}

static void generate(const rule *wanted) {
    static const char depths[] = "4821";
    const psxfmv_pixel_format format = {(psxfmv_depth)(strchr(depths, *wanted->format) - depths),
                                        strchr(wanted->format, 's') != NULL,
                                        strchr(wanted->format, 'b') != NULL};
    const unsigned side = psxfmv_depth_is_colour(format.depth) ? 16 : 8;
    const unsigned tiles = wanted->make == sloped_macroblock ? 1 : TILES;
    uint16_t codes[TILES * MOST_TILE_CODES];
    vector_picture picture = {{side * tiles * (wanted->make == overrunning ? 2 : 1), side, format},
                              {.codes = codes},
                              strchr(wanted->format, 'd') != NULL};
    draft self;
    draft_open(&self, wanted->file, wanted->name, wanted->evidence);
    make_tables(&self, wanted->tables, &picture.input.tables);
    for (unsigned tile = 0; tile < tiles; tile++) {
        picture.input.count += choose_tile(&self, wanted, &picture, codes + picture.input.count);
    }
    /* A device that misreads the codes then still has enough, and its pixels show why. */
    for (unsigned spare = 0; spare < TILES && strstr(wanted->file, "codes/") != NULL; spare++) {
        picture.input.count += flat_scaled(&self, codes + picture.input.count);
    }
    uint8_t bytes[TILES * TILE_BYTES];
    psxfmv_report report = {0};
    insist(psxfmv_decode_input(&picture.input, picture.shape, bytes, &report), wanted->file,
           report.error);
    psxfmv_writer_picture(&self.writer, &picture, bytes, UINT16_MAX);
    draft_save(&self);
}

void generate_pictures(void) {
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        generate(&rules[i]);
    }
}
