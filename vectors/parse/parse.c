/* The text of a vector to its steps. The whole file is checked before any of it runs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "vectors/parse/parser.h"

enum { FORMAT_VERSION = 1, FILE_LIMIT = 16 << 20 };

const char *const psxfmv_origin_names[] = {"captured", "documented", "inferred", "model", NULL};

static bool take_address(parser *in, uint32_t words, uint32_t *address) {
    return psxfmv_parser_number(in, 16, 0, UINT32_MAX, "a hex address", address) &&
           psxfmv_parser_check_address(in, *address, words);
}

/* ADDRESS VALUE[/MASK][*REPEATS]... */
static bool parse_accesses(parser *in, step_kind kind, uint32_t stride) {
    vector_step step = {.kind = kind, .stride = stride};
    return take_address(in, stride / 4, &step.address) &&
           psxfmv_parser_values(in, psxfmv_text_word(&in->rest), step);
}

static bool parse_write(parser *in) {
    return parse_accesses(in, STEP_WRITE, 0);
}

static bool parse_read(parser *in) {
    return parse_accesses(in, STEP_READ, 0);
}

static bool parse_store(parser *in) {
    return parse_accesses(in, STEP_WRITE, 4);
}

static bool parse_check(parser *in) {
    return parse_accesses(in, STEP_READ, 4);
}

static bool parse_hash(parser *in) {
    vector_step step = {.kind = STEP_HASH, .mask = UINT32_MAX};
    return take_address(in, 1, &step.address) &&
           psxfmv_parser_number(in, 10, 1, RAM_WORDS, "1 to 524288 words", &step.count) &&
           psxfmv_parser_check_address(in, step.address, step.count) &&
           psxfmv_parser_number(in, 16, 0, UINT32_MAX, "a 32-bit hex hash", &step.value) &&
           psxfmv_parser_add(in, step);
}

static bool parse_wait(parser *in) {
    vector_step step = {.kind = STEP_WAIT};
    return psxfmv_parser_number(in, 10, 0, UINT32_MAX, "a decimal number of cycles, below 2^32",
                                &step.count) &&
           psxfmv_parser_add(in, step);
}

static bool parse_mark(parser *in) {
    return psxfmv_parser_add(in, (vector_step){.kind = STEP_MARK});
}

/* ADDRESS VALUE[/MASK] EARLIEST..LATEST */
static bool parse_until(parser *in) {
    vector_step step = {.kind = STEP_UNTIL, .mask = UINT32_MAX};
    if (!take_address(in, 0, &step.address)) {
        return false;
    }
    const uint32_t physical = step.address & PSXFMV_PHYSICAL_MASK;
    if (physical == PSXFMV_MDEC_DATA || physical == PSXFMV_CDROM_PORT(1) ||
        physical == PSXFMV_CDROM_PORT(2)) {
        char address[16];
        snprintf(address, sizeof address, "%08x", physical);
        return psxfmv_parser_expected(in, "an address that reading does not disturb", address);
    }
    step.mask = is_cdrom_port(physical) ? UINT8_MAX : UINT32_MAX;
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    if (word == NULL || !psxfmv_scan_number(&at, 16, &step.value) ||
        !psxfmv_scan_suffix(&at, "/", 16, &step.mask) || *at != 0) {
        return psxfmv_parser_expected(in, "a 32-bit hex VALUE[/MASK]", word);
    }
    return psxfmv_parser_range(in, psxfmv_text_word(&in->rest), &step.earliest, &step.count) &&
           psxfmv_parser_add(in, step);
}

/* CHANNEL ADDRESS BLOCK_WORDS BLOCKS */
static bool parse_dma(parser *in) {
    uint32_t channel = 0;
    uint32_t words = 0;
    uint32_t blocks = 0;
    uint32_t address = 0;
    return psxfmv_parser_number(in, 10, 0, PSXFMV_DMA_CHANNELS - 1, "channel 0, 1 or 3",
                                &channel) &&
           (channel != 2 || psxfmv_parser_expected(in, "channel 0, 1 or 3", "2")) &&
           take_address(in, 1, &address) &&
           psxfmv_parser_number(in, 10, 1, UINT16_MAX, "1 to 65535 words a block", &words) &&
           psxfmv_parser_number(in, 10, 1, UINT16_MAX, "1 to 65535 blocks", &blocks) &&
           psxfmv_parser_add(in, (vector_step){.kind = STEP_DMA,
                                               .address = address,
                                               .channel = (uint8_t)channel,
                                               .block_words = (uint16_t)words,
                                               .blocks = (uint16_t)blocks});
}

static bool parse_tables(parser *in) {
    return psxfmv_parser_add(in, (vector_step){.kind = STEP_TABLES});
}

static bool take_text(parser *in, const char **field) {
    char *text = psxfmv_text_trim(in->rest);
    in->rest = text + strlen(text);
    psxfmv_text_make_printable(text);
    *field = text;
    return *text != 0 || psxfmv_parser_expected(in, "some text", NULL);
}

static bool parse_name(parser *in) {
    return take_text(in, &in->vector->name);
}

static bool parse_source(parser *in) {
    return take_text(in, &in->vector->source);
}

static bool parse_level(parser *in) {
    unsigned level = 0;
    in->has_level = psxfmv_parser_choice(in, psxfmv_level_names, "data, status or timing", &level);
    in->vector->level = (psxfmv_level)level;
    return in->has_level;
}

static bool parse_version(parser *in, const char *keyword) {
    uint32_t version = 0;
    if (strcasecmp(keyword, "psxfmv-vector") != 0) {
        return psxfmv_parser_expected(in, "\"psxfmv-vector 1\" first", keyword);
    }
    return psxfmv_parser_number(in, 10, 1, UINT32_MAX, "a format version", &version) &&
           (version <= FORMAT_VERSION ||
            psxfmv_fail(in->report,
                        "%s:%u: the format version is %u, and this release reads up to %d",
                        in->vector->path, in->reader.line, version, FORMAT_VERSION));
}

static bool parse_origin(parser *in, const char *keyword) {
    unsigned index = 0;
    if (strcasecmp(keyword, "origin") != 0) {
        return psxfmv_parser_expected(in, "\"origin\" second", keyword);
    }
    const bool ok = psxfmv_parser_choice(in, psxfmv_origin_names,
                                         "captured, documented, inferred or model", &index);
    in->vector->origin = psxfmv_origin_names[index];
    return ok;
}

static bool parse_statement(parser *in, const char *keyword) {
    static const struct {
        const char *keyword;
        bool (*parse)(parser *in);
    } statements[] = {
        {"name", parse_name},
        {"source", parse_source},
        {"write", parse_write},
        {"read", parse_read},
        {"store", parse_store},
        {"check", parse_check},
        {"hash", parse_hash},
        {"wait", parse_wait},
        {"until", parse_until},
        {"mark", parse_mark},
        {"tables", parse_tables},
        {"dma", parse_dma},
        {"console", psxfmv_parse_console},
        {"jitter", psxfmv_parse_jitter},
        {"rounding", psxfmv_parse_rounding},
        {"track", psxfmv_parse_track},
        {"disc", psxfmv_parse_disc},
        {"sectors", psxfmv_parse_sectors},
        {"bytes", psxfmv_parse_bytes},
        {"unreadable", psxfmv_parse_unreadable},
        {"lid", psxfmv_parse_lid},
        {"command", psxfmv_parse_command},
        {"irq", psxfmv_parse_irq},
        {"quiet", psxfmv_parse_quiet},
        {"data", psxfmv_parse_data},
        {"listen", psxfmv_parse_listen},
        {"sound", psxfmv_parse_sound},
        {"level", parse_level},
        {"picture", psxfmv_parse_picture},
        {"quant", psxfmv_parse_quant},
        {"scale", psxfmv_parse_scale},
        {"codes", psxfmv_parse_codes},
        {"pixels", psxfmv_parse_pixels},
        {"adpcm", psxfmv_parse_adpcm},
        {"groups", psxfmv_parse_groups},
        {"samples", psxfmv_parse_samples},
    };
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (strcasecmp(keyword, statements[i].keyword) == 0) {
            return statements[i].parse(in);
        }
    }
    return psxfmv_parser_expected(in, "a statement", keyword);
}

static bool parse_lines(parser *in) {
    bool (*parse)(parser *, const char *) = parse_version;
    while ((in->rest = psxfmv_text_line(&in->reader)) != NULL) {
        in->rest[strcspn(in->rest, "#")] = 0;
        const char *keyword = psxfmv_text_word(&in->rest);
        if (keyword == NULL) {
            continue;
        }
        if (!parse(in, keyword)) {
            return false;
        }
        const char *extra = psxfmv_text_word(&in->rest);
        if (extra != NULL) {
            return psxfmv_parser_expected(in, "the end of the line", extra);
        }
        parse = parse == parse_version ? parse_origin : parse_statement;
    }
    if (parse != parse_statement) {
        return psxfmv_fail(in->report, "%s: a vector opens with \"psxfmv-vector 1\" and \"origin\"",
                           in->vector->path);
    }
    if (!psxfmv_parser_end_block(in)) {
        return false;
    }
    psxfmv_vector_find_needs(in->vector, in->has_level);
    return in->vector->disc.lead_out != 0 || in->vector->disc.track_count == 0 ||
           psxfmv_fail(in->report, "%s: there are tracks, and no \"disc\" after them",
                       in->vector->path);
}

/* Takes the reader's text. */
static psxfmv_vector *parse_text(const char *path, text_reader reader, psxfmv_report *report) {
    psxfmv_vector *vector = psxfmv_allocate(sizeof *vector, report);
    if (vector == NULL) {
        free(reader.text);
        return NULL;
    }
    *vector = (psxfmv_vector){
        .path = psxfmv_format(report, "%s", path), .text = reader.text, .name = "", .source = ""};
    if (vector->path == NULL ||
        !parse_lines(&(parser){.vector = vector, .reader = reader, .report = report})) {
        psxfmv_vector_free(vector);
        return NULL;
    }
    return vector;
}

psxfmv_vector *psxfmv_vector_load(const char *path, psxfmv_report *report) {
    input_file file = {0};
    text_reader reader = {0};
    const bool ok = psxfmv_input_open(&file, path, report) &&
                    psxfmv_text_open(&reader, &file, FILE_LIMIT, report);
    psxfmv_input_close(&file);
    return ok ? parse_text(path, reader, report) : NULL;
}

psxfmv_vector *psxfmv_vector_parse(const char *path, const char *text, psxfmv_report *report) {
    char *copy = psxfmv_format(report, "%s", text);
    return copy == NULL ? NULL
                        : parse_text(path, (text_reader){.text = copy, .next = copy}, report);
}

static void free_block(vector_block *block) {
    if (block != NULL) {
        free(block->bytes);
        free(block->mask);
        free(block->samples);
        free(block->picture.input.codes);
        free(block);
    }
}

void psxfmv_vector_free(psxfmv_vector *vector) {
    if (vector != NULL) {
        for (size_t i = 0; i < vector->count; i++) {
            free_block(vector->steps[i].block);
        }
        free(vector->path);
        free(vector->text);
        free(vector->steps);
        free(vector->patches);
        free(vector->samples);
        free(vector);
    }
}

const char *psxfmv_vector_origin(const psxfmv_vector *vector) {
    return vector->origin;
}

const char *psxfmv_vector_name(const psxfmv_vector *vector) {
    return vector->name;
}

const char *psxfmv_vector_source(const psxfmv_vector *vector) {
    return vector->source;
}
