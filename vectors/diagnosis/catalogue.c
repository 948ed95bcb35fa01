#include "vectors/diagnosis/faults.h"

/* clang-format off */
const fault_text psxfmv_faults[FAULTS] = {
    [FAULT_OVERRUN_CONSUMED] = {"codes", "a code that runs past position 63 is thrown away",
        "read it again as the next block's first code"},
    [FAULT_END_CODE_NEEDED] = {"codes", "a block that has reached position 63 takes one more code",
        "end the block there"},

    [FAULT_NO_ODD] = {"dequantiser", "there is no odd rounding",
        "keep one fraction bit, and move an even value one step toward zero"},
    [FAULT_WHOLE_COEFFICIENTS] = {"dequantiser", "it rounds to whole numbers, as psx-spx does",
        "use (level * Q * scale) >> 2, and move an even value one step toward zero"},
    [FAULT_HALF_STEP] = {"dequantiser", "it floors to a whole number, and then steps half toward zero",
        "use (level * Q * scale) >> 2, and step only if that is even"},
    [FAULT_NO_SATURATION] = {"dequantiser", "coefficients are not clamped", "clamp to -2047..2047"},
    [FAULT_EVEN_BOUND] = {"dequantiser", "the lower bound is -2048", "clamp to -2047"},
    [FAULT_ZERO_BECOMES_ODD] = {"dequantiser", "a product of 0 is moved off zero", "leave 0 alone"},
    [FAULT_SCALE_0_ZIGZAG] = {"dequantiser", "scale 0 keeps the zigzag",
        "at scale 0, store each level at its own position"},
    [FAULT_SCALE_0_ORDINARY] = {"dequantiser", "scale 0 is not a special case",
        "at scale 0, store level * 4, with no table and no zigzag"},
    [FAULT_SCALE_0_ODD] = {"dequantiser", "the DC has odd rounding at scale 0 too", "at scale 0, store level * 4 as it is"},
    [FAULT_ZERO_ENTRY_PLAIN] = {"dequantiser", "a zero in the table is taken for scale 0", "it gives a coefficient of 0"},
    [FAULT_DC_SCALED] = {"dequantiser", "the DC is multiplied by the block's scale", "use level * Q[0] * 2"},
    [FAULT_ONE_QUANT_TABLE] = {"dequantiser", "chroma uses the luma table", "use the second table for Cr and Cb"},
    [FAULT_TRANSPOSED] = {"dequantiser", "the zigzag is transposed", "swap each coefficient's row and column"},

    [FAULT_FIRST_PASS_UNCUT] = {"IDCT", "the first pass sums whole products", "shift each product by 7 before adding it"},
    [FAULT_SECOND_PASS_UNCUT] = {"IDCT", "the second pass sums whole products", "shift each product by 7 before adding it"},
    [FAULT_WIDE_TABLE] = {"IDCT", "the second pass uses 13 bits of the table", "use the top 12"},
    [FAULT_ROWS_FIRST] = {"IDCT", "rows are transformed first", "do the columns first"},
    [FAULT_IDEAL_IDCT] = {"IDCT", "it is an accurate IDCT, and the console's is not",
        "use the two passes of cut products in docs/mdec.md"},
    [FAULT_WHOLE_MATRIX] = {"IDCT", "it is psx-spx's matrix form, in whole numbers",
        "use the two passes of cut products in docs/mdec.md"},
    [FAULT_FINE_MATRIX] = {"IDCT", "it is a matrix form that rounds once a pass, as Mednafen's does",
        "use the two passes of cut products in docs/mdec.md"},
    [FAULT_NO_SUM_WRAP] = {"IDCT", "its sums do not wrap", "keep 17 bits of each pass's sum"},
    [FAULT_LATE_SUM_WRAP] = {"IDCT", "samples wrap after they are rounded", "wrap the sum first"},
    [FAULT_SAMPLES_TRUNCATED] = {"IDCT", "samples are truncated", "add 128 before the last shift by 8"},
    [FAULT_FIXED_TABLE] = {"IDCT", "the uploaded scale table is ignored", "multiply by the table of command 3"},

    [FAULT_CHROMA_SWAPPED] = {"colour", "Cr and Cb are swapped", "a macroblock's first block is Cr"},
    [FAULT_NO_COLOUR_WRAP] = {"colour", "there is no 9-bit wrap", "keep 9 whole bits of each sum, and then clamp"},
    [FAULT_LATE_COLOUR_WRAP] = {"colour", "sums wrap after they are rounded", "wrap first"},
    [FAULT_GREEN_UNCUT] = {"colour", "green keeps its products whole", "use (-88 * Cb & ~31) + (-183 * Cr & ~7)"},
    [FAULT_FLOAT_COLOUR] = {"colour", "it uses 1.402, 0.3437, 0.7143 and 1.772",
        "use 359, 88, 183 and 454 over 256, with green's two cuts"},

    [FAULT_15_CUT_FROM_24] = {"output", "15-bit fields are cut from 24-bit ones", "use (sum + 1024) >> 11"},
    [FAULT_15_ROUNDED_FROM_24] = {"output", "15-bit fields are rounded from 24-bit ones", "round once: (sum + 1024) >> 11"},
    [FAULT_OUTPUT_TRUNCATED] = {"output", "fields are truncated", "add half a step before the shift"},
    [FAULT_SIGN_FLIPPED] = {"output", "signed and unsigned are mixed up",
        "flip each field's top bit unless bit 26 of the command is set"},
    [FAULT_BIT15_FLIPPED] = {"output", "bit 15 is wrong", "copy it from bit 25 of the command"},
    [FAULT_RED_BLUE_SWAPPED] = {"output", "red and blue are swapped", "red comes first, in the lowest bits"},
    [FAULT_NIBBLES_SWAPPED] = {"output", "nibbles are swapped", "the first pixel is the low one"},

    [FAULT_NOT_REORDERED] = {"order", "8x8 blocks were not reordered into 16x16",
        "DMA1 puts each word in its row of the macroblock"},
    [FAULT_REORDERED_TWICE] = {"order", "rows of 16 came where blocks of 8x8 were due",
        "leave the reordering to DMA1, or declare the feature macroblock-port"},
    [FAULT_TILES_IN_ROWS] = {"order", "macroblocks were laid across the rows", "they run down each column"},

    [FAULT_XA_TERMS] = {"ADPCM", "it floors each term (the rounding \"terms\")",
        "no capture decides; ours adds 32 to the sum, and shifts once"},
    [FAULT_XA_FINE] = {"ADPCM", "it keeps four fraction bits (the rounding \"fine\")",
        "no capture decides; ours adds 32 to the sum, and shifts once"},
    [FAULT_XA_UNROUNDED] = {"ADPCM", "the prediction is floored", "add 32 before the shift"},
    [FAULT_XA_DIVIDED] = {"ADPCM", "the prediction is divided by 64, toward zero", "shift by 6"},
    [FAULT_XA_UNCLAMPED_HISTORY] = {"ADPCM", "the history is not clamped", "keep the clamped sample"},
    [FAULT_XA_LITERAL_SHIFT] = {"ADPCM", "shifts of 13 to 15 are taken as they are", "take them as 9"},
    [FAULT_XA_FIRST_PARAMETERS] = {"ADPCM", "parameters are read from the outer copies", "use bytes 4 to 11 of a group"},
    [FAULT_XA_SIDES_SWAPPED] = {"ADPCM", "left and right are swapped", "a group's first unit is the left"},
    [FAULT_XA_FORGETS] = {"ADPCM", "the history is cleared for each sector", "let it run on"},
};
/* clang-format on */

fault_set psxfmv_fault_rivals(unsigned fault) {
    static const fault_set families[] = {
        FAULT(NO_ODD) | FAULT(WHOLE_COEFFICIENTS) | FAULT(HALF_STEP),
        FAULT(NO_SATURATION) | FAULT(EVEN_BOUND),
        FAULT(SCALE_0_ZIGZAG) | FAULT(SCALE_0_ORDINARY),
        FAULT(IDEAL_IDCT) | FAULT(WHOLE_MATRIX) | FAULT(FINE_MATRIX),
        FAULT(NO_SUM_WRAP) | FAULT(LATE_SUM_WRAP),
        FAULT(NO_COLOUR_WRAP) | FAULT(LATE_COLOUR_WRAP),
        FAULT(GREEN_UNCUT) | FAULT(FLOAT_COLOUR),
        FAULT(15_CUT_FROM_24) | FAULT(15_ROUNDED_FROM_24),
        FAULT(NOT_REORDERED) | FAULT(REORDERED_TWICE),
        FAULT(XA_TERMS) | FAULT(XA_FINE) | FAULT(XA_UNROUNDED) | FAULT(XA_DIVIDED),
    };
    fault_set rivals = (fault_set)1 << fault;
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        rivals |= families[i] >> fault & 1 ? families[i] : 0;
    }
    return rivals;
}
