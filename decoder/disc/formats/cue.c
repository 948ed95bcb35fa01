/* A cue sheet. Each INDEX is a cut in the present file, and the sectors before it go to the track
 * that was under way, which may have begun in an earlier file. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "decoder/disc/image.h"

typedef struct {
    psxfmv_disc *disc;
    psxfmv_report *report;
    text_reader reader;

    stored_run rest;       /* of the present file; no stride until its first track */
    uint32_t rest_time;    /* where that starts, as an INDEX counts */
    unsigned file_count;   /* so far */
    unsigned found_stride; /* that the file's content showed, or 0 */

    enum { NO_TRACK, NAMED, IN_PREGAP, STARTED } state;
    unsigned track_line;
    psxfmv_track_kind kind;
    unsigned stride;
    uint32_t pregap;
    uint32_t postgap;
} cue_sheet;

/* A sheet has its keywords near its start, unless remarks come first: then its name must tell. A
 * sector's sync pattern ends the search. */
static bool probe(const image_sample *sample) {
    char letters[IMAGE_PROBE_BYTES + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < IMAGE_PROBE_BYTES; i++) {
        const uint8_t byte = sample->start[i];
        if (byte == 0xFF && i > 1) {
            break;
        }
        if (byte != 0) {
            letters[count++] = (char)toupper(byte);
        }
    }
    return (strstr(letters, "FILE") != NULL && strstr(letters, "TRACK") != NULL &&
            strstr(letters, "INDEX") != NULL) ||
           (count > 1 && strcasecmp(psxfmv_path_extension(sample->path), "cue") == 0);
}

static bool fail_at_line(const cue_sheet *sheet, const char *problem) {
    return psxfmv_fail(sheet->report, "%s:%u: %s", sheet->disc->path, sheet->reader.line, problem);
}

static bool finish_file(cue_sheet *sheet) {
    return sheet->rest.stride == 0 ||
           psxfmv_image_append_rest(sheet->disc, sheet->rest, sheet->report);
}

/* Without quotes, the name runs to the last word. Some editors curl the quotes. */
static char *cut_name(char *line, const char **type) {
    static const char *const quotes[][2] = {{"\"", "\""}, {"\xE2\x80\x9C", "\xE2\x80\x9D"}};
    *type = "";
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        const size_t length = strlen(quotes[i][0]);
        if (strncmp(line, quotes[i][0], length) == 0) {
            char *end = NULL;
            for (char *at = line + length; (at = strstr(at, quotes[i][1])) != NULL; at++) {
                end = at;
            }
            if (end == NULL) {
                return NULL;
            }
            *end = 0;
            *type = psxfmv_text_trim(end + length);
            return psxfmv_text_trim(line + length);
        }
    }
    char *end = line + strlen(line);
    while (end != line && !isblank((unsigned char)*end)) {
        end--;
    }
    if (end != line && strchr(end, '.') == NULL) {
        *end = 0;
        *type = end + 1;
    }
    return psxfmv_text_trim(line);
}

static source *open_named(const cue_sheet *sheet, const char *name) {
    psxfmv_disc *disc = sheet->disc;
    if (disc->enclosed != NULL && sheet->file_count == 0) {
        return disc->enclosed;
    }
    char *path = psxfmv_find_named(disc->path, name);
    if (path == NULL) {
        psxfmv_fail(sheet->report, "%s:%u: the track file \"%s\" is missing", disc->path,
                    sheet->reader.line, name);
        return NULL;
    }
    source *file = psxfmv_image_open_file(disc, path, sheet->report);
    free(path);
    return file;
}

/* FILE "name" BINARY */
static bool parse_file(cue_sheet *sheet, char *rest) {
    const char *type = NULL;
    const char *name = cut_name(psxfmv_text_trim(rest), &type);
    if (name == NULL || *name == 0) {
        return fail_at_line(sheet, name == NULL ? "the file name has no closing quote"
                                                : "FILE has no file name");
    }
    if (sheet->file_count > PSXFMV_CD_MOST_TRACKS) {
        return fail_at_line(sheet, "over the limit of 100 files");
    }
    if (!finish_file(sheet)) {
        return false;
    }
    bool is_wave = false;
    sheet->rest = (stored_run){.from = open_named(sheet, name)};
    sheet->rest_time = sheet->found_stride = 0;
    sheet->file_count++;
    psxfmv_image_turn_to(sheet->disc, sheet->rest.from);
    if (sheet->rest.from == NULL ||
        !psxfmv_image_find_samples(&sheet->rest, &is_wave, sheet->report)) {
        return false;
    }
    sheet->rest.is_big_endian = !is_wave && strcasecmp(type, "MOTOROLA") == 0;
    return is_wave || *type == 0 || sheet->rest.is_big_endian || strcasecmp(type, "BINARY") == 0 ||
           psxfmv_fail(sheet->report,
                       "%s:%u: \"%s\" is %s, but not a RIFF WAVE file; convert it to 16-bit WAV",
                       sheet->disc->path, sheet->reader.line, name, type);
}

static bool check_started(const cue_sheet *sheet) {
    return sheet->state == NO_TRACK || sheet->state == STARTED ||
           psxfmv_fail(sheet->report, "%s:%u: the track has no INDEX 01", sheet->disc->path,
                       sheet->track_line);
}

/* TRACK 01 MODE2/2352 */
static bool parse_track(cue_sheet *sheet, char *rest) {
    static const struct {
        const char *name;
        psxfmv_track_kind kind;
        unsigned stride;
    } modes[] = {
        {"AUDIO", PSXFMV_TRACK_AUDIO, 2352},       {"CDG", PSXFMV_TRACK_AUDIO, 2448},
        {"MODE1/2048", PSXFMV_TRACK_MODE_1, 2048}, {"MODE1/2352", PSXFMV_TRACK_MODE_1, 2352},
        {"MODE1/2448", PSXFMV_TRACK_MODE_1, 2448}, {"MODE2/2048", PSXFMV_TRACK_MODE_2, 2048},
        {"MODE2/2324", PSXFMV_TRACK_MODE_2, 2324}, {"MODE2/2336", PSXFMV_TRACK_MODE_2, 2336},
        {"MODE2/2352", PSXFMV_TRACK_MODE_2, 2352}, {"MODE2/2448", PSXFMV_TRACK_MODE_2, 2448},
        {"CDI/2336", PSXFMV_TRACK_MODE_2, 2336},   {"CDI/2352", PSXFMV_TRACK_MODE_2, 2352},
    };
    if (sheet->file_count == 0) {
        return fail_at_line(sheet, "TRACK comes before any FILE");
    }
    psxfmv_text_word(&rest);
    const char *mode = psxfmv_text_word(&rest);
    size_t row = 0;
    while (row < COUNT_OF(modes) && (mode == NULL || strcasecmp(mode, modes[row].name) != 0)) {
        row++;
    }
    if (row == COUNT_OF(modes)) {
        return fail_at_line(sheet, "TRACK needs a number and a mode, such as 01 MODE2/2352");
    }
    const bool ok = check_started(sheet);
    sheet->state = NAMED;
    sheet->track_line = sheet->reader.line;
    sheet->kind = modes[row].kind;
    sheet->stride = modes[row].stride;
    sheet->pregap = 0;
    return ok;
}

/* mm:ss:ff */
static bool parse_time(const char *text, uint32_t *time) {
    static const unsigned sectors_in[] = {60 * 75, 75, 1};
    *time = 0;
    for (size_t i = 0; text != NULL && i < COUNT_OF(sectors_in); i++) {
        char *end = NULL;
        const unsigned long value = strtoul(text, &end, 10);
        const bool is_valid = isdigit((unsigned char)*text) && *end == (i < 2 ? ':' : 0) &&
                              value < (i == 0 ? 1000 : sectors_in[i - 1] / sectors_in[i]);
        *time += (uint32_t)value * sectors_in[i];
        text = is_valid ? end + 1 : NULL;
    }
    return text != NULL;
}

/* Hand-made sheets get the size wrong, so a file that opens with data has the last word. */
static bool choose_stride(cue_sheet *sheet) {
    stored_run *rest = &sheet->rest;
    if (rest->stride == 0 && sheet->kind != PSXFMV_TRACK_AUDIO && sheet->stride != SECTOR_FORM_2) {
        if (!psxfmv_image_find_stride(rest, sheet->report)) {
            return false;
        }
        sheet->found_stride = rest->stride;
    }
    const bool follows_file = sheet->kind != PSXFMV_TRACK_AUDIO
                                  ? sheet->found_stride != 0
                                  : sheet->found_stride == SECTOR_WITH_SUBCHANNEL;
    rest->stride = follows_file ? sheet->found_stride : sheet->stride;
    return true;
}

static bool cut_file(cue_sheet *sheet, uint32_t time) {
    if (time < sheet->rest_time) {
        return fail_at_line(sheet, "INDEX is earlier than the one before it");
    }
    if (sheet->rest.stride == 0 && !choose_stride(sheet)) {
        return false;
    }
    stored_run part = sheet->rest;
    part.sectors = time - sheet->rest_time;
    sheet->rest.offset += (uint64_t)part.sectors * part.stride;
    sheet->rest_time = time;
    return sheet->disc->track_count == 0 || psxfmv_image_append(sheet->disc, part, sheet->report);
}

static bool add_postgap(cue_sheet *sheet) {
    const uint32_t postgap = sheet->postgap;
    sheet->postgap = 0;
    return psxfmv_image_append_gap(sheet->disc, postgap, sheet->report);
}

/* INDEX 01 mm:ss:ff */
static bool parse_index(cue_sheet *sheet, char *rest) {
    const char *number = psxfmv_text_word(&rest);
    uint32_t time = 0;
    if (!parse_time(psxfmv_text_word(&rest), &time) || !isdigit((unsigned char)*number)) {
        return fail_at_line(sheet, "INDEX needs a number and a time, such as 01 00:02:00");
    }
    if (sheet->state == NO_TRACK) {
        return fail_at_line(sheet, "INDEX comes before any TRACK");
    }
    if (sheet->state == STARTED && sheet->rest.stride != 0) {
        return true;
    }
    if (!cut_file(sheet, time)) {
        return false;
    }
    if (sheet->state == NAMED) {
        sheet->state = IN_PREGAP;
        if (!add_postgap(sheet) || !choose_stride(sheet) ||
            !psxfmv_image_begin_track(sheet->disc, sheet->kind, sheet->report) ||
            !psxfmv_image_append_gap(sheet->disc, sheet->pregap, sheet->report)) {
            return false;
        }
    }
    if (sheet->state == IN_PREGAP && strtoul(number, NULL, 10) != 0) {
        sheet->state = STARTED;
        psxfmv_image_start_track(sheet->disc);
    }
    return true;
}

static bool parse_pregap(cue_sheet *sheet, char *rest) {
    return (sheet->state == NAMED && parse_time(psxfmv_text_word(&rest), &sheet->pregap)) ||
           fail_at_line(sheet, "PREGAP needs a time, and comes between TRACK and INDEX");
}

static bool parse_postgap(cue_sheet *sheet, char *rest) {
    return (sheet->state == STARTED && parse_time(psxfmv_text_word(&rest), &sheet->postgap)) ||
           fail_at_line(sheet, "POSTGAP needs a time, and comes after INDEX 01");
}

static bool parse_line(cue_sheet *sheet, char *line) {
    static const struct {
        const char *keyword;
        bool (*parse)(cue_sheet *sheet, char *rest);
    } commands[] = {{"FILE", parse_file},
                    {"TRACK", parse_track},
                    {"INDEX", parse_index},
                    {"PREGAP", parse_pregap},
                    {"POSTGAP", parse_postgap}};
    const char *keyword = psxfmv_text_word(&line);
    for (size_t i = 0; keyword != NULL && i < COUNT_OF(commands); i++) {
        if (strcasecmp(keyword, commands[i].keyword) == 0) {
            return commands[i].parse(sheet, line);
        }
    }
    return true;
}

static bool finish_sheet(cue_sheet *sheet) {
    if (sheet->state == NO_TRACK) {
        return psxfmv_fail(sheet->report, "%s: the cue sheet has no %s line", sheet->disc->path,
                           sheet->file_count == 0 ? "FILE" : "TRACK");
    }
    /* A sheet of one track can do without its INDEX. */
    if (sheet->disc->track_count == 0 && !parse_index(sheet, (char[]){"1 0:0:0"})) {
        return false;
    }
    if (sheet->rest.stride == 0 && sheet->state == STARTED) {
        return fail_at_line(sheet, "the sheet ends before the last FILE has a TRACK");
    }
    return check_started(sheet) && finish_file(sheet) && add_postgap(sheet);
}

static bool open_cue(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    cue_sheet sheet = {.disc = disc, .report = report};
    bool ok = psxfmv_text_take(&sheet.reader, psxfmv_source_load(file, SHEET_LIMIT, report),
                               (size_t)file->size, disc->path, report);
    for (char *line; ok && (line = psxfmv_text_line(&sheet.reader)) != NULL;) {
        ok = parse_line(&sheet, line);
    }
    ok = ok && finish_sheet(&sheet);
    free(sheet.reader.text);
    return ok;
}

const image_format psxfmv_image_cue = {"cue", probe, open_cue};
