"""Single wrong rules for the model: (area, file, right text, wrong text).

An area that is a stage of the arithmetic must also be the one that `verify` says to start with.
"""
ARITHMETIC = "model/mdec/arithmetic.h"
UNITS = "model/mdec/units.h"
MDEC = "model/mdec/mdec.c"
UNPACKER = "model/mdec/unpacker.c"
ADPCM = "model/cdrom/adpcm.h"
SECTORS = "model/cdrom/sectors.c"

STAGES = ("codes", "dequantiser", "IDCT", "colour", "output", "order", "ADPCM")

MUTATIONS = [
    ("codes", UNPACKER, "unpacker->overran |= position != LAST_POSITION;",
     "unpacker->overran |= position != LAST_POSITION; code += position != LAST_POSITION;"),
    ("codes", UNPACKER, "if (next > LAST_POSITION) {",
     "if (next > LAST_POSITION) { code += position == LAST_POSITION;"),

    ("dequantiser", ARITHMETIC, "((value - (value > 0)) | (value != 0))", "value"),
    ("dequantiser", ARITHMETIC, "((value - (value > 0)) | (value != 0))", "(value | (value != 0))"),
    ("dequantiser", ARITHMETIC, "| (value != 0))", "| 1)"),
    ("dequantiser", ARITHMETIC, "value < -2047 || value > 2047", "0"),
    ("dequantiser", ARITHMETIC, "value < 0 ? -2047 : 2047", "value < 0 ? -2048 : 2047"),
    ("dequantiser", ARITHMETIC, "position == 0 ? 8 : quant_scale", "quant_scale"),
    ("dequantiser", ARITHMETIC, "(level * step) >> 2", "(level * step + 2) >> 2"),
    ("dequantiser", ARITHMETIC, "coefficients[position] = (int16_t)(level * 4)",
     "coefficients[psxfmv_mdec_zigzag[position]] = (int16_t)(level * 4)"),
    ("dequantiser", ARITHMETIC, "step = quant[position]", "step = (int8_t)quant[position]"),
    ("dequantiser", UNPACKER, "? mdec->tables.chroma_quant", "? mdec->tables.luma_quant"),

    ("IDCT", ARITHMETIC, "index / 8] >> 3)) >> 7", "index / 8] >> 3) + 64) >> 7"),
    ("IDCT", ARITHMETIC, "index / 8] >> 3)) >> 7", "index / 8] >> 4)) >> 6"),
    ("IDCT", ARITHMETIC, "index % 8] >> 4)) >> 7", "index % 8] >> 3)) >> 8"),
    ("IDCT", ARITHMETIC, "index % 8] >> 4)) >> 7", "index % 8] >> 4) + 64) >> 7"),
    ("IDCT", ARITHMETIC, "(wrap_signed(sum, SUM_BITS) >> 4)", "(sum >> 4)"),
    ("IDCT", ARITHMETIC, "(wrap_signed(sum, SUM_BITS) + 128) >> 8", "(sum + 128) >> 8"),
    ("IDCT", ARITHMETIC, "SUM_BITS) + 128) >> 8", "SUM_BITS)) >> 8"),
    ("IDCT", ARITHMETIC, ">> 8, -128, 127)", ">> 8, -127, 127)"),

    ("colour", UNITS, "colour->block == BLOCK_CR ?", "colour->block != BLOCK_CR ?"),
    ("colour", ARITHMETIC, "359 * cr", "358 * cr"),
    ("colour", ARITHMETIC, "454 * cb", "453 * cb"),
    ("colour", ARITHMETIC, "(-88 * cb) & ~31", "-88 * cb"),
    ("colour", ARITHMETIC, "(wrap_signed(sum, SUM_BITS) + (1 <<", "(sum + (1 <<"),
    ("colour", ARITHMETIC, "index / 16 * 8 + index % 8 / 2", "index / 16 * 8 + index % 4"),

    ("output", ARITHMETIC, "+ (1 << (dropped - 1))) >> dropped", "+ 128) >> dropped"),
    ("output", ARITHMETIC, " + (1 << (dropped - 1))) >> dropped", ") >> dropped"),
    ("output", ARITHMETIC, "is_signed ? half : 0", "0"),
    ("output", ARITHMETIC, "format.bit15 ? 0x8000 : 0", "format.bit15 ? 0 : 0"),
    ("output", ARITHMETIC, "(*at & 0x0FU) | pixel << 4", "*at << 4 | pixel"),
    ("order", "model/mdec/output.c", "(int)(row % 16) - (row % 16 < 8 ? 0 : 15)", "0"),

    ("FIFO limits", UNITS, "OUTPUT_BITS = 32 * PSXFMV_MDEC_OUTPUT_WORDS", "OUTPUT_BITS = 32 * 40"),
    ("FIFO limits", MDEC, "if (mdec->input.codes_left == 0) {", "if (true) {"),
    ("reset", MDEC, "    mdec->colour.block = 0;", ""),
    ("reset", MDEC, "    mdec->input.words_written = 0;", ""),
    ("commands", MDEC, "command->words_left = words;", "command->words_left = words - 1;"),
    ("commands", MDEC, "word & 1 ? 32 : 16", "32"),
    ("timing", UNITS, "SLOT_CYCLES = 8", "SLOT_CYCLES = 7"),
    ("timing", UNITS, "UNPACK_STEP_CYCLES = 4", "UNPACK_STEP_CYCLES = 2"),
    ("timing", "model/dma/dma.c", "START_DELAY = 40", "START_DELAY = 400"),

    ("ADPCM", ADPCM, "{0, 60, 115, 98}", "{0, 61, 115, 98}"),
    ("ADPCM", ADPCM, "{0, 0, -52, -55}", "{0, 0, -52, -54}"),
    ("ADPCM", ADPCM, "PSXFMV_XA_ROUND_SUM ? 32 : 0", "PSXFMV_XA_ROUND_SUM ? 0 : 0"),
    ("ADPCM", ADPCM, "> XA_MAX_SHIFT ? 9", "> XA_MAX_SHIFT ? 12"),
    ("ADPCM", ADPCM, "INT16_MIN : INT16_MAX", "-INT16_MAX : INT16_MAX"),
    ("ADPCM", ADPCM, "group[XA_PARAMETERS_AT + unit]", "group[unit + unit / 4 * 8]"),
    ("resampler", "model/cdrom/resampler.c", "DECIMATOR_TAPS) + 8) >> 4", "DECIMATOR_TAPS)) >> 4"),

    ("routing", SECTORS, "AUDIO_IN_REAL_TIME = 0x44", "AUDIO_IN_REAL_TIME = 0x04"),
    ("routing", SECTORS, "sector[FILE_AT] == firmware->file && ", ""),
    ("routing", SECTORS, "!is_sound || !(mode & PSXFMV_CD_MODE_FILTER)", "true"),
    ("overruns", SECTORS, "+ 1U) % PSXFMV_CD_SLOTS", "+ 1U) % 7"),
    ("overruns", SECTORS, "cd->buffer.is_receiving && cd->buffer.incoming_is_readable", "false"),
    ("overruns", SECTORS, "[cd->buffer.announced]", "[cd->buffer.newest]"),
]
