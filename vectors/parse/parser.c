#include "vectors/parse/parser.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"

enum { MOST_STEPS = 1000000, MOST_VALUES = 1 << 28 };

bool psxfmv_parser_expected(const parser *in, const char *what, const char *found) {
    if (found == NULL) {
        return psxfmv_fail(in->report, "%s:%u: expected %s before the end of the line",
                           in->vector->path, in->reader.line, what);
    }
    return psxfmv_fail(in->report, "%s:%u: expected %s, not \"%.40s\"", in->vector->path,
                       in->reader.line, what, found);
}

/* A sound is fetched whole, and compared at each place where it may start. */
static uint64_t values_of(const vector_step *step) {
    if (step->kind == STEP_SOUND) {
        const uint64_t places =
            1 + min_u32(step->count - step->earliest, PSXFMV_MOST_HEARD_FRAMES - step->frames);
        return PSXFMV_MOST_HEARD_FRAMES + places * step->frames;
    }
    return step->kind == STEP_WRITE || step->kind == STEP_READ || step->kind == STEP_HASH
               ? step->count
               : 0;
}

/* The limit that the step would pass, or NULL. */
static const char *charge_for(parser *in, const vector_step *step) {
    in->cycles += step->kind == STEP_WAIT || is_quiet(step) ? step->count : 0;
    in->values += values_of(step);
    if (in->cycles > MOST_VECTOR_CYCLES) {
        return "100 minutes of cycles";
    }
    if (in->values > MOST_VALUES) {
        return "2^28 values to write, read or compare";
    }
    return in->vector->count == MOST_STEPS ? "1,000,000 steps" : NULL;
}

bool psxfmv_parser_add(parser *in, vector_step step) {
    psxfmv_vector *vector = in->vector;
    const char *limit = charge_for(in, &step);
    if (limit != NULL) {
        return psxfmv_fail(in->report, "%s:%u: over the limit of %s", vector->path, in->reader.line,
                           limit);
    }
    vector_step *steps = psxfmv_reserve(vector->steps, &vector->capacity, vector->count + 1,
                                        sizeof *steps, in->report);
    if (steps != NULL) {
        step.line = in->reader.line;
        steps[vector->count++] = step;
        vector->steps = steps;
    }
    return steps != NULL;
}

bool psxfmv_scan_number(const char **at, int base, uint32_t *value) {
    char *end = NULL;
    const unsigned long long number = strtoull(*at, &end, base);
    const bool ok = isxdigit((unsigned char)**at) && end != *at && number <= UINT32_MAX;
    *at = end;
    *value = (uint32_t)number;
    return ok;
}

bool psxfmv_scan_suffix(const char **at, const char *sign, int base, uint32_t *value) {
    if (strncmp(*at, sign, strlen(sign)) != 0) {
        return true;
    }
    *at += strlen(sign);
    return psxfmv_scan_number(at, base, value);
}

bool psxfmv_parser_number(parser *in, int base, uint32_t least, uint32_t most, const char *what,
                          uint32_t *value) {
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    return (word != NULL && psxfmv_scan_number(&at, base, value) && *at == 0 && *value >= least &&
            *value <= most) ||
           psxfmv_parser_expected(in, what, word);
}

bool psxfmv_parser_range(const parser *in, const char *word, uint32_t *first, uint32_t *last) {
    const char *at = word;
    return (word != NULL && psxfmv_scan_number(&at, 10, first) && *at == '.' &&
            psxfmv_scan_suffix(&at, "..", 10, last) && *at == 0 && *last >= *first) ||
           psxfmv_parser_expected(in, "a range, such as 100..200", word);
}

bool psxfmv_parser_values(parser *in, const char *word, vector_step step) {
    const bool is_byte = is_cdrom_port(step.address);
    const uint32_t all = is_byte ? UINT8_MAX : UINT32_MAX;
    char what[48];
    snprintf(what, sizeof what, "%s hex VALUE%s[*REPEATS]", is_byte ? "an 8-bit" : "a 32-bit",
             step.kind == STEP_READ ? "[/MASK]" : "");
    do {
        const char *at = word;
        step.mask = all;
        step.count = 1;
        if (word == NULL || !psxfmv_scan_number(&at, 16, &step.value) ||
            (step.kind == STEP_READ && !psxfmv_scan_suffix(&at, "/", 16, &step.mask)) ||
            !psxfmv_scan_suffix(&at, "*", 10, &step.count) || *at != 0 ||
            (step.value | step.mask) > all) {
            return psxfmv_parser_expected(in, what, word);
        }
        if (step.count == 0 || step.count > RAM_WORDS) {
            return psxfmv_parser_expected(in, "1 to 524288 repeats", word);
        }
        if (!psxfmv_parser_check_address(in, step.address, step.stride / 4 * step.count) ||
            !psxfmv_parser_add(in, step)) {
            return false;
        }
        step.address += step.stride * step.count;
    } while ((word = psxfmv_text_word(&in->rest)) != NULL);
    return true;
}

bool psxfmv_parser_choice(parser *in, const char *const *names, const char *what, unsigned *index) {
    const char *word = psxfmv_text_word(&in->rest);
    return psxfmv_name_find(names, word, index) || psxfmv_parser_expected(in, what, word);
}

bool psxfmv_parser_check_address(const parser *in, uint32_t address, uint32_t words) {
    const uint32_t physical = address & PSXFMV_PHYSICAL_MASK;
    if (psxfmv_machine_is_mapped(address) &&
        (words == 0 || physical + 4 * words <= PSXFMV_RAM_MIRRORS_END)) {
        return true;
    }
    return psxfmv_fail(in->report, "%s:%u: there is no word of RAM%s at %08x", in->vector->path,
                       in->reader.line, words == 0 ? ", and no register," : "",
                       physical < PSXFMV_RAM_MIRRORS_END && address % 4 == 0
                           ? address - physical + PSXFMV_RAM_MIRRORS_END
                           : address);
}
