/* Statements that stand for a whole picture through the MDEC, or whole sectors through the ADPCM
 * decoder. Each opens with one line, and the lines after it fill it in. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "model/cdrom/adpcm.h"
#include "vectors/parse/parser.h"

enum { MOST_VECTOR_BYTES = 16 << 20 };

static bool take_size(parser *in, picture_shape *shape) {
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    uint32_t width = 0;
    uint32_t height = 0;
    const bool ok = word != NULL && psxfmv_scan_number(&at, 10, &width) &&
                    (*at == 'x' || *at == 'X') &&
                    psxfmv_scan_suffix(&at, *at == 'x' ? "x" : "X", 10, &height) && *at == 0;
    shape->width = width;
    shape->height = height;
    return (ok && width - 1 < MOST_PICTURE_SIDE && height - 1 < MOST_PICTURE_SIDE &&
            shape_bytes(*shape) <= MOST_PICTURE_BYTES) ||
           psxfmv_parser_expected(in, "a size such as 16x16, of a picture that fits in 1.75 MiB",
                                  word);
}

static bool take_picture_options(parser *in, vector_picture *picture, uint32_t *mask) {
    for (const char *word; (word = psxfmv_text_word(&in->rest)) != NULL;) {
        if (strcasecmp(word, "signed") == 0) {
            picture->shape.format.is_signed = true;
        } else if (strcasecmp(word, "bit15") == 0) {
            picture->shape.format.bit15 = true;
        } else if (strcasecmp(word, "dma") == 0) {
            picture->uses_dma = true;
        } else if (strcasecmp(word, "mask") != 0) {
            return psxfmv_parser_expected(in, "signed, bit15, dma or mask", word);
        } else if (!psxfmv_parser_number(in, 16, 1, UINT16_MAX, "a 16-bit hex mask", mask)) {
            return false;
        }
    }
    return true;
}

static vector_block *add_block(parser *in, step_kind kind, size_t bytes) {
    in->block_bytes += bytes + sizeof(vector_block);
    if (in->block_bytes > MOST_VECTOR_BYTES) {
        psxfmv_fail(in->report, "%s:%u: over the limit of %d MiB of pictures and sound",
                    in->vector->path, in->reader.line, MOST_VECTOR_BYTES >> 20);
        return NULL;
    }
    vector_block *block =
        psxfmv_parser_end_block(in) ? psxfmv_allocate(sizeof *block, in->report) : NULL;
    if (block == NULL || !psxfmv_parser_add(in, (vector_step){.kind = kind, .block = block})) {
        free(block);
        return NULL;
    }
    in->open_step = in->vector->count;
    return block;
}

/* DEPTH WxH [signed] [bit15] [dma] [mask MASK] */
bool psxfmv_parse_picture(parser *in) {
    static const char *const depths[] = {"4", "8", "24", "15", NULL};
    vector_picture picture = {.input.tables = psxfmv_mdec_standard_tables};
    unsigned depth = 0;
    uint32_t mask = UINT16_MAX;
    if (!psxfmv_parser_choice(in, depths, "a depth of 24, 15, 8 or 4", &depth)) {
        return false;
    }
    picture.shape.format.depth = (psxfmv_depth)depth;
    if (!take_size(in, &picture.shape) || !take_picture_options(in, &picture, &mask)) {
        return false;
    }
    const size_t size = shape_bytes(picture.shape);
    vector_block *block = add_block(in, STEP_PICTURE, 2 * size);
    if (block == NULL) {
        return false;
    }
    in->vector->needs |= picture.uses_dma ? PSXFMV_HAS_DMA : 0;
    block->picture = picture;
    block->bytes = psxfmv_allocate(size, in->report);
    block->mask = psxfmv_allocate(size, in->report);
    for (size_t i = 0; block->mask != NULL && i < size; i += 2) {
        store_le16(block->mask + i, mask);
    }
    return block->bytes != NULL && block->mask != NULL;
}

/* CODING [SECTORS] */
bool psxfmv_parse_adpcm(parser *in) {
    uint32_t coding = 0;
    uint32_t sectors = 1;
    if (!psxfmv_parser_number(in, 16, 0, UINT8_MAX, "a hex coding byte", &coding) ||
        (*psxfmv_text_trim(in->rest) != 0 &&
         !psxfmv_parser_number(in, 10, 1, 1000, "1 to 1000 sectors", &sectors))) {
        return false;
    }
    vector_block *block = add_block(
        in, STEP_ADPCM, sectors * (PSXFMV_XA_SECTOR_BYTES + 2 * (size_t)PSXFMV_XA_MAX_SAMPLES));
    if (block == NULL) {
        return false;
    }
    block->coding = (uint8_t)coding;
    block->sectors = sectors;
    block->bytes = psxfmv_allocate(sectors * (size_t)PSXFMV_XA_SECTOR_BYTES, in->report);
    block->samples = psxfmv_allocate(
        sectors * (size_t)PSXFMV_XA_MAX_SAMPLES * sizeof *block->samples, in->report);
    return block->bytes != NULL && block->samples != NULL;
}

static vector_block *open_block(const parser *in, step_kind kind) {
    const vector_step *step = in->open_step == 0 ? NULL : &in->vector->steps[in->open_step - 1];
    if (step == NULL || step->kind != kind || in->open_step != in->vector->count) {
        psxfmv_fail(in->report, "%s:%u: this belongs straight after \"%s\"", in->vector->path,
                    in->reader.line, kind == STEP_PICTURE ? "picture" : "adpcm");
        return NULL;
    }
    return step->block;
}

bool psxfmv_parser_end_block(parser *in) {
    const vector_step *step = in->open_step == 0 ? NULL : &in->vector->steps[in->open_step - 1];
    in->open_step = 0;
    if (step == NULL) {
        return true;
    }
    const vector_block *block = step->block;
    if (step->kind == STEP_ADPCM) {
        return block->sample_count != 0 || psxfmv_fail(in->report, "%s:%u: no \"samples\" follow",
                                                       in->vector->path, step->line);
    }
    return (block->size == shape_bytes(block->picture.shape) && block->picture.input.count != 0) ||
           psxfmv_fail(in->report,
                       "%s:%u: the picture has %zu codes, and %zu of its %zu bytes of pixels",
                       in->vector->path, step->line, block->picture.input.count, block->size,
                       shape_bytes(block->picture.shape));
}

/* Cuts "*REPEATS" off a word. */
static bool take_repeats(char *word, uint32_t *repeats) {
    char *star = strchr(word, '*');
    const char *at = star;
    *repeats = 1;
    const bool ok =
        star == NULL || (psxfmv_scan_suffix(&at, "*", 10, repeats) && *at == 0 && *repeats != 0);
    if (star != NULL && ok) {
        *star = 0;
    }
    return ok;
}

/* Words of hex bytes, each with its repeats. With a mask, "--" is a byte that does not count. */
static bool take_bytes(parser *in, uint8_t *bytes, uint8_t *mask, size_t *size, size_t room) {
    char *word = psxfmv_text_word(&in->rest);
    do {
        uint32_t repeats = 0;
        if (word == NULL || !take_repeats(word, &repeats)) {
            return psxfmv_parser_expected(in, "hex BYTES[*REPEATS]", word);
        }
        const char *digits = word + (strncasecmp(word, "0x", 2) == 0 ? 2 : 0);
        const size_t length = (strlen(digits) + 1) / 2;
        if (length == 0 || (uint64_t)length * repeats > room - *size) {
            return psxfmv_parser_expected(
                in, length == 0 ? "hex bytes" : "no more bytes than there is room for", word);
        }
        for (size_t i = 0; i < length * repeats; i++, ++*size) {
            const char *pair = digits + 2 * (i % length);
            if (mask != NULL && strncmp(pair, "--", 2) == 0) {
                mask[*size] = 0;
            } else if (!psxfmv_hex_read(pair, bytes + *size, 1)) {
                return psxfmv_parser_expected(in, "whole hex bytes", word);
            }
        }
    } while ((word = psxfmv_text_word(&in->rest)) != NULL);
    return true;
}

/* Hex halfwords, or decimal samples. */
static bool take_numbers(parser *in, int base, uint16_t *values, size_t *count, size_t room) {
    char *word = psxfmv_text_word(&in->rest);
    do {
        uint32_t repeats = 0;
        char *end = NULL;
        const bool has_word = word != NULL && take_repeats(word, &repeats);
        const long value = has_word ? strtol(word, &end, base) : 0;
        if (!has_word || end == word || *end != 0 || value < (base == 16 ? 0 : INT16_MIN) ||
            value > (base == 16 ? UINT16_MAX : INT16_MAX)) {
            return psxfmv_parser_expected(
                in, base == 16 ? "a 16-bit hex VALUE[*REPEATS]" : "a decimal SAMPLE[*REPEATS]",
                word);
        }
        if (repeats > room - *count) {
            return psxfmv_parser_expected(in, "no more values than there is room for", word);
        }
        while (repeats-- != 0) {
            values[(*count)++] = (uint16_t)value;
        }
    } while ((word = psxfmv_text_word(&in->rest)) != NULL);
    return true;
}

bool psxfmv_parse_codes(parser *in) {
    vector_block *block = open_block(in, STEP_PICTURE);
    uint16_t codes[MOST_PICTURE_CODES];
    size_t count = 0;
    if (block == NULL ||
        !take_numbers(in, 16, codes, &count, MOST_PICTURE_CODES - block->picture.input.count)) {
        return false;
    }
    picture_input *input = &block->picture.input;
    in->block_bytes += count * sizeof *codes;
    uint16_t *all = psxfmv_reserve(input->codes, &block->code_capacity, input->count + count,
                                   sizeof *all, in->report);
    if (all != NULL) {
        memcpy(all + input->count, codes, count * sizeof *codes);
        input->codes = all;
        input->count += count;
    }
    return all != NULL;
}

bool psxfmv_parse_pixels(parser *in) {
    vector_block *block = open_block(in, STEP_PICTURE);
    return block != NULL && take_bytes(in, block->bytes, block->mask, &block->size,
                                       shape_bytes(block->picture.shape));
}

/* luma|chroma BYTES... */
bool psxfmv_parse_quant(parser *in) {
    static const char *const names[] = {"luma", "chroma", NULL};
    vector_block *block = open_block(in, STEP_PICTURE);
    unsigned is_chroma = 0;
    size_t size = 0;
    if (block == NULL || !psxfmv_parser_choice(in, names, "luma or chroma", &is_chroma)) {
        return false;
    }
    psxfmv_mdec_tables *tables = &block->picture.input.tables;
    return take_bytes(in, is_chroma ? tables->chroma_quant : tables->luma_quant, NULL, &size, 64) &&
           (size == 64 || psxfmv_parser_expected(in, "64 bytes", NULL));
}

/* ROW VALUE... */
bool psxfmv_parse_scale(parser *in) {
    vector_block *block = open_block(in, STEP_PICTURE);
    uint32_t row = 0;
    size_t count = 0;
    return block != NULL && psxfmv_parser_number(in, 10, 0, 7, "a row from 0 to 7", &row) &&
           take_numbers(in, 16, (uint16_t *)block->picture.input.tables.scale + 8 * row, &count,
                        8) &&
           (count == 8 || psxfmv_parser_expected(in, "8 values", NULL));
}

bool psxfmv_parse_groups(parser *in) {
    vector_block *block = open_block(in, STEP_ADPCM);
    return block != NULL && take_bytes(in, block->bytes, NULL, &block->size,
                                       block->sectors * PSXFMV_XA_SECTOR_BYTES);
}

bool psxfmv_parse_samples(parser *in) {
    vector_block *block = open_block(in, STEP_ADPCM);
    return block != NULL &&
           take_numbers(in, 10, (uint16_t *)block->samples, &block->sample_count,
                        block->sectors * psxfmv_xa_sector_samples(xa_format_of(block->coding)));
}
