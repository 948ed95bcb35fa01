/* Statements for the CD controller. Most are short for a few accesses to its ports. */
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/parse/parser.h"

enum { PATIENCE = 10 * PSXFMV_CLOCK_HZ, REQUEST_DATA = 0x80, ACKNOWLEDGE = 0x07 };

static vector_step access_port(step_kind kind, unsigned port) {
    return (vector_step){.kind = kind, .address = PSXFMV_CDROM_PORT(port), .count = 1};
}

static bool write_port(parser *in, unsigned port, uint32_t value) {
    vector_step step = access_port(STEP_WRITE, port);
    step.value = value;
    return psxfmv_parser_add(in, step);
}

bool psxfmv_parse_lid(parser *in) {
    unsigned move = 0;
    return psxfmv_parser_choice(in, psxfmv_lid_names, "open, close or close-empty", &move) &&
           psxfmv_parser_add(in, (vector_step){.kind = STEP_LID, .value = move});
}

/* COMMAND [PARAMETER...] */
bool psxfmv_parse_command(parser *in) {
    uint32_t command = 0;
    if (!psxfmv_parser_number(in, 16, 0, UINT8_MAX, "a hex command byte", &command) ||
        !write_port(in, 0, 0)) {
        return false;
    }
    const char *word = psxfmv_text_word(&in->rest);
    return (word == NULL || psxfmv_parser_values(in, word, access_port(STEP_WRITE, 2))) &&
           write_port(in, 1, command);
}

/* NUMBER [FIRST..LAST] [VALUE...] */
bool psxfmv_parse_irq(parser *in) {
    vector_step step = {.kind = STEP_INTERRUPT, .count = PATIENCE, .is_from_now = true};
    if (!psxfmv_parser_number(in, 10, 1, PSXFMV_CD_INT_ERROR, "an interrupt from 1 to 5",
                              &step.value)) {
        return false;
    }
    const char *word = psxfmv_text_word(&in->rest);
    if (word != NULL && strchr(word, '.') != NULL) {
        step.is_from_now = false;
        if (!psxfmv_parser_range(in, word, &step.earliest, &step.count)) {
            return false;
        }
        word = psxfmv_text_word(&in->rest);
    }
    vector_step no_more = access_port(STEP_READ, 0);
    no_more.mask = PSXFMV_CD_RESULT_READY;
    return psxfmv_parser_add(in, step) &&
           (word == NULL || (psxfmv_parser_values(in, word, access_port(STEP_READ, 1)) &&
                             psxfmv_parser_add(in, no_more))) &&
           write_port(in, 3, ACKNOWLEDGE);
}

bool psxfmv_parse_quiet(parser *in) {
    vector_step step = {.kind = STEP_INTERRUPT, .is_from_now = true};
    return psxfmv_parser_number(in, 10, 0, UINT32_MAX, "a decimal number of cycles", &step.count) &&
           psxfmv_parser_add(in, step);
}

/* [VALUE...] */
bool psxfmv_parse_data(parser *in) {
    const char *word = psxfmv_text_word(&in->rest);
    return write_port(in, 0, 0) && write_port(in, 3, 0) && write_port(in, 3, REQUEST_DATA) &&
           (word == NULL || psxfmv_parser_values(in, word, access_port(STEP_READ, 2)));
}

bool psxfmv_parse_listen(parser *in) {
    return psxfmv_parser_add(in, (vector_step){.kind = STEP_LISTEN});
}

static bool scan_sample(const char **at, int16_t *sample) {
    const bool is_negative = **at == '-';
    uint32_t size = 0;
    *at += is_negative;
    const bool ok = psxfmv_scan_number(at, 10, &size) && size <= (uint32_t)INT16_MAX + is_negative;
    *sample = (int16_t)(is_negative ? 0 - size : size);
    return ok;
}

/* LEFT[,RIGHT][*REPEATS] */
static bool add_frames(parser *in, const char *word) {
    psxfmv_vector *vector = in->vector;
    const char *at = word;
    int16_t frame[2] = {0};
    uint32_t repeats = 1;
    bool ok = word != NULL && scan_sample(&at, &frame[0]);
    frame[1] = frame[0];
    if (ok && *at == ',') {
        at++;
        ok = scan_sample(&at, &frame[1]);
    }
    if (!ok || !psxfmv_scan_suffix(&at, "*", 10, &repeats) || *at != 0 || repeats == 0) {
        return psxfmv_parser_expected(in, "a decimal LEFT[,RIGHT][*REPEATS]", word);
    }
    if (repeats > PSXFMV_MOST_HEARD_FRAMES - vector->sample_count / 2) {
        return psxfmv_parser_expected(in, "at most ten seconds of sound in all", word);
    }
    int16_t *samples =
        psxfmv_reserve(vector->samples, &vector->sample_capacity,
                       vector->sample_count + 2 * (size_t)repeats, sizeof *samples, in->report);
    for (; samples != NULL && repeats != 0; repeats--, vector->sample_count += 2) {
        vector->samples = samples;
        memcpy(samples + vector->sample_count, frame, sizeof frame);
    }
    return samples != NULL;
}

/* FIRST..LAST FRAME... */
bool psxfmv_parse_sound(parser *in) {
    vector_step step = {.kind = STEP_SOUND, .value = (uint32_t)in->vector->sample_count};
    bool ok = psxfmv_parser_range(in, psxfmv_text_word(&in->rest), &step.earliest, &step.count) &&
              add_frames(in, psxfmv_text_word(&in->rest));
    for (const char *word; ok && (word = psxfmv_text_word(&in->rest)) != NULL;) {
        ok = add_frames(in, word);
    }
    step.frames = (uint32_t)(in->vector->sample_count - step.value) / 2;
    return ok && psxfmv_parser_add(in, step);
}
