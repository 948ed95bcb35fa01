/* The text of a vector to its steps. The whole file is checked before any of it runs. */
#include <psxfmv/machine.h>

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "vectors/vector.h"

enum {
    FORMAT_VERSION = 1,
    FILE_LIMIT = 16 << 20,
    RAM_WORDS = PSXFMV_RAM_SIZE / 4,
};

typedef struct {
    psxfmv_vector *vector;
    text_reader reader;
    char *rest; /* of the line */
    psxfmv_report *report;
} parser;

static bool expected(const parser *in, const char *what, const char *found) {
    if (found == NULL) {
        return psxfmv_fail(in->report, "%s:%u: expected %s before the end of the line",
                           in->vector->path, in->reader.line, what);
    }
    return psxfmv_fail(in->report, "%s:%u: expected %s, not \"%.40s\"", in->vector->path,
                       in->reader.line, what, found);
}

static bool add_step(parser *in, vector_step step) {
    psxfmv_vector *vector = in->vector;
    vector_step *steps = psxfmv_reserve(vector->steps, &vector->capacity, vector->count + 1,
                                        sizeof *steps, in->report);
    if (steps != NULL) {
        step.line = in->reader.line;
        steps[vector->count++] = step;
        vector->steps = steps;
    }
    return steps != NULL;
}

/* Reads a number from `*at`, and moves past it. */
static bool scan_number(const char **at, int base, uint32_t *value) {
    char *end = NULL;
    const unsigned long long number = strtoull(*at, &end, base);
    const bool ok = isxdigit((unsigned char)**at) && end != *at && number <= UINT32_MAX;
    *at = end;
    *value = (uint32_t)number;
    return ok;
}

/* If `sign` comes next, reads the number after it. */
static bool scan_suffix(const char **at, const char *sign, int base, uint32_t *value) {
    if (strncmp(*at, sign, strlen(sign)) != 0) {
        return true;
    }
    *at += strlen(sign);
    return scan_number(at, base, value);
}

static bool take_number(parser *in, int base, uint32_t least, uint32_t most, const char *what,
                        uint32_t *value) {
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    return (word != NULL && scan_number(&at, base, value) && *at == 0 && *value >= least &&
            *value <= most) ||
           expected(in, what, word);
}

/* `words` is 0 for a single word anywhere, or else the length of a stretch of RAM. */
static bool check_address(const parser *in, uint32_t address, uint32_t words) {
    const uint32_t physical = address & PSXFMV_PHYSICAL_MASK;
    if (psxfmv_machine_is_mapped(address) &&
        (words == 0 || physical + 4 * words <= PSXFMV_RAM_MIRRORS_END)) {
        return true;
    }
    return psxfmv_fail(in->report, "%s:%u: there is no word of RAM%s at %08x", in->vector->path,
                       in->reader.line, words == 0 ? ", and no MDEC or DMA register," : "",
                       physical < PSXFMV_RAM_MIRRORS_END && address % 4 == 0
                           ? address - physical + PSXFMV_RAM_MIRRORS_END
                           : address);
}

static bool take_address(parser *in, uint32_t words, uint32_t *address) {
    return take_number(in, 16, 0, UINT32_MAX, "a hex address", address) &&
           check_address(in, *address, words);
}

/* ADDRESS VALUE[/MASK][*REPEATS]... */
static bool parse_accesses(parser *in, step_kind kind, uint32_t stride) {
    const char *what =
        kind == STEP_READ ? "a 32-bit hex VALUE[/MASK][*REPEATS]" : "a 32-bit hex VALUE[*REPEATS]";
    vector_step step = {.kind = kind, .stride = stride};
    if (!take_address(in, stride / 4, &step.address)) {
        return false;
    }
    const char *word = psxfmv_text_word(&in->rest);
    do {
        const char *at = word;
        step.mask = UINT32_MAX;
        step.count = 1;
        if (word == NULL || !scan_number(&at, 16, &step.value) ||
            (kind == STEP_READ && !scan_suffix(&at, "/", 16, &step.mask)) ||
            !scan_suffix(&at, "*", 10, &step.count) || *at != 0) {
            return expected(in, what, word);
        }
        if (step.count == 0 || step.count > RAM_WORDS) {
            return expected(in, "1 to 524288 repeats", word);
        }
        if (!check_address(in, step.address, stride / 4 * step.count) || !add_step(in, step)) {
            return false;
        }
        step.address += stride * step.count;
    } while ((word = psxfmv_text_word(&in->rest)) != NULL);
    return true;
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
           take_number(in, 10, 1, RAM_WORDS, "1 to 524288 words", &step.count) &&
           check_address(in, step.address, step.count) &&
           take_number(in, 16, 0, UINT32_MAX, "a 32-bit hex hash", &step.value) &&
           add_step(in, step);
}

static bool parse_wait(parser *in) {
    vector_step step = {.kind = STEP_WAIT};
    return take_number(in, 10, 0, UINT32_MAX, "a decimal number of cycles, below 2^32",
                       &step.count) &&
           add_step(in, step);
}

static bool parse_mark(parser *in) {
    return add_step(in, (vector_step){.kind = STEP_MARK});
}

/* ADDRESS VALUE[/MASK] EARLIEST..LATEST */
static bool parse_until(parser *in) {
    vector_step step = {.kind = STEP_UNTIL, .mask = UINT32_MAX};
    if (!take_address(in, 0, &step.address)) {
        return false;
    }
    if ((step.address & PSXFMV_PHYSICAL_MASK) == PSXFMV_MDEC_DATA) {
        return expected(in, "an address that reading does not disturb", "1f801820");
    }
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    if (word == NULL || !scan_number(&at, 16, &step.value) ||
        !scan_suffix(&at, "/", 16, &step.mask) || *at != 0) {
        return expected(in, "a 32-bit hex VALUE[/MASK]", word);
    }
    at = word = psxfmv_text_word(&in->rest);
    if (word == NULL || !scan_number(&at, 10, &step.earliest) || *at != '.' ||
        !scan_suffix(&at, "..", 10, &step.count) || *at != 0 || step.count < step.earliest) {
        return expected(in, "a range of cycles, such as 100..200", word);
    }
    return add_step(in, step);
}

/* CHANNEL ADDRESS BLOCK_WORDS BLOCKS */
static bool parse_dma(parser *in) {
    uint32_t channel = 0;
    uint32_t words = 0;
    uint32_t blocks = 0;
    uint32_t address = 0;
    return take_number(in, 10, 0, PSXFMV_DMA_CHANNELS - 1, "channel 0 or 1", &channel) &&
           take_address(in, 1, &address) &&
           take_number(in, 10, 1, UINT16_MAX, "1 to 65535 words a block", &words) &&
           take_number(in, 10, 1, UINT16_MAX, "1 to 65535 blocks", &blocks) &&
           add_step(in, (vector_step){.kind = STEP_DMA,
                                      .address = address,
                                      .channel = (uint8_t)channel,
                                      .block_words = (uint16_t)words,
                                      .blocks = (uint16_t)blocks});
}

static bool write_to_mdec(parser *in, uint32_t word) {
    return add_step(
        in,
        (vector_step){.kind = STEP_WRITE, .address = PSXFMV_MDEC_DATA, .value = word, .count = 1});
}

static bool parse_tables(parser *in) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(words); i++) {
        ok = write_to_mdec(in, words[i]);
    }
    return ok;
}

static bool take_text(parser *in, const char **field) {
    char *text = psxfmv_text_trim(in->rest);
    in->rest = text + strlen(text);
    psxfmv_text_make_printable(text);
    *field = text;
    return *text != 0 || expected(in, "some text", NULL);
}

static bool parse_name(parser *in) {
    return take_text(in, &in->vector->name);
}

static bool parse_source(parser *in) {
    return take_text(in, &in->vector->source);
}

static bool parse_version(parser *in, const char *keyword) {
    uint32_t version = 0;
    if (strcasecmp(keyword, "psxfmv-vector") != 0) {
        return expected(in, "\"psxfmv-vector 1\" first", keyword);
    }
    return take_number(in, 10, 1, UINT32_MAX, "a format version", &version) &&
           (version <= FORMAT_VERSION ||
            psxfmv_fail(in->report,
                        "%s:%u: the format version is %u, and this release reads up to %d",
                        in->vector->path, in->reader.line, version, FORMAT_VERSION));
}

static bool parse_origin(parser *in, const char *keyword) {
    static const char *const origins[] = {"captured", "documented", "inferred", "model"};
    if (strcasecmp(keyword, "origin") != 0) {
        return expected(in, "\"origin\" second", keyword);
    }
    const char *word = psxfmv_text_word(&in->rest);
    for (size_t i = 0; word != NULL && i < COUNT_OF(origins); i++) {
        if (strcasecmp(word, origins[i]) == 0) {
            in->vector->origin = origins[i];
            return true;
        }
    }
    return expected(in, "captured, documented, inferred or model", word);
}

static bool parse_statement(parser *in, const char *keyword) {
    static const struct {
        const char *keyword;
        bool (*parse)(parser *in);
    } statements[] = {
        {"name", parse_name}, {"source", parse_source}, {"write", parse_write},
        {"read", parse_read}, {"store", parse_store},   {"check", parse_check},
        {"hash", parse_hash}, {"wait", parse_wait},     {"until", parse_until},
        {"mark", parse_mark}, {"tables", parse_tables}, {"dma", parse_dma},
    };
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (strcasecmp(keyword, statements[i].keyword) == 0) {
            return statements[i].parse(in);
        }
    }
    return expected(in, "a statement", keyword);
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
            return expected(in, "the end of the line", extra);
        }
        parse = parse == parse_version ? parse_origin : parse_statement;
    }
    return parse == parse_statement ||
           psxfmv_fail(in->report, "%s: a vector opens with \"psxfmv-vector 1\" and \"origin\"",
                       in->vector->path);
}

psxfmv_vector *psxfmv_vector_load(const char *path, psxfmv_report *report) {
    psxfmv_vector *vector = psxfmv_allocate(sizeof *vector, report);
    if (vector == NULL) {
        return NULL;
    }
    *vector = (psxfmv_vector){.path = psxfmv_format(report, "%s", path), .name = "", .source = ""};
    parser in = {.vector = vector, .report = report};
    input_file file = {0};
    const bool ok = vector->path != NULL && psxfmv_input_open(&file, path, report) &&
                    psxfmv_text_open(&in.reader, &file, FILE_LIMIT, report) && parse_lines(&in);
    psxfmv_input_close(&file);
    vector->text = in.reader.text;
    if (!ok) {
        psxfmv_vector_free(vector);
        return NULL;
    }
    return vector;
}

void psxfmv_vector_free(psxfmv_vector *vector) {
    if (vector != NULL) {
        free(vector->path);
        free(vector->text);
        free(vector->steps);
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
