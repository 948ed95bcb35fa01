/* CloneCD: the table of contents as text, beside an IMG that has every sector from 00:02:00. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "decoder/disc/image.h"

enum { POINT_LAST_TRACK = 0xA1, POINT_LEAD_OUT, CONTROL_DATA = 4, ABSENT = -1000 };

typedef struct {
    long start;
    long pregap_start;
    long control;
    long mode;
    long minute;
} toc_point;

typedef struct {
    toc_point points[POINT_LEAD_OUT + 1];
    enum { ELSEWHERE, IN_ENTRY, IN_TRACK } section;
    long number; /* of the section's point or track */
    long session;
    bool has_more_sessions;
} toc;

static bool probe(const image_sample *sample) {
    static const char heading[] = "[CloneCD]";
    char letters[sizeof heading] = {0};
    for (size_t i = 0, count = 0; i < 32 && count + 1 < sizeof letters; i++) {
        if (sample->start[i] > ' ' && sample->start[i] < 0x80) {
            letters[count++] = (char)sample->start[i];
        }
    }
    return strcasecmp(letters, heading) == 0 ||
           strcasecmp(psxfmv_path_extension(sample->path), "ccd") == 0;
}

static void take_value(toc *self, const char *key, long value) {
    if (self->section == IN_ENTRY && strcasecmp(key, "Point") == 0) {
        self->number = value;
    } else if (self->section == IN_ENTRY && strcasecmp(key, "Session") == 0) {
        self->session = value;
        self->has_more_sessions |= value > 1;
    }
    if (self->section == ELSEWHERE || self->session > 1 || self->number < 1 ||
        self->number > POINT_LEAD_OUT) {
        return;
    }
    toc_point *point = &self->points[self->number];
    const struct {
        const char *key;
        long *field;
    } fields[] = {{"PLBA", &point->start},
                  {"Control", &point->control},
                  {"MODE", &point->mode},
                  {"PMin", &point->minute},
                  {"INDEX 0", &point->pregap_start}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (strcasecmp(key, fields[i].key) == 0) {
            *fields[i].field = value;
        }
    }
}

static void parse_line(toc *self, char *line) {
    char *value = strchr(line, '=');
    if (*line == '[') {
        const bool is_track = strncasecmp(line, "[TRACK", 6) == 0;
        self->section = strncasecmp(line, "[Entry", 6) == 0 ? IN_ENTRY : ELSEWHERE;
        self->section = is_track ? IN_TRACK : self->section;
        self->number = is_track ? strtol(line + 6, NULL, 10) : 0;
        self->session = 1;
    } else if (value != NULL) {
        *value++ = 0;
        take_value(self, psxfmv_text_trim(line),
                   strtol(value, NULL, strpbrk(value, "xX") != NULL ? 16 : 10));
    }
}

static long first_of(const toc_point *point, long earliest) {
    return point->pregap_start > earliest && point->pregap_start < point->start
               ? point->pregap_start
               : point->start;
}

static bool add_tracks(psxfmv_disc *disc, const toc *self, stored_run run, psxfmv_report *report) {
    const toc_point *lead_out = &self->points[POINT_LEAD_OUT];
    long first = 0;
    for (long track = 1; track <= PSXFMV_CD_MOST_TRACKS && (track == 1 || first != lead_out->start);
         track++) {
        const toc_point *point = &self->points[track];
        const long end = first_of(point[1].start != ABSENT ? point + 1 : lead_out, point->start);
        if (point->start < first || end <= point->start || end > PSXFMV_CD_POSITIONS) {
            return psxfmv_fail(report, "%s: track %ld: its start or its end is missing or wrong",
                               disc->path, track);
        }
        run.offset = (uint64_t)first * run.stride;
        run.sectors = (uint32_t)(end - first);
        const psxfmv_track_kind data = point->mode == 1 ? PSXFMV_TRACK_MODE_1 : PSXFMV_TRACK_MODE_2;
        const track_plan plan = {.kind = point->control & CONTROL_DATA ? data : PSXFMV_TRACK_AUDIO,
                                 .run = run,
                                 .stored_pregap = (uint32_t)(point->start - first)};
        if (!psxfmv_image_add_track(disc, plan, report)) {
            return false;
        }
        first = end;
    }
    return true;
}

static bool check_whole(const psxfmv_disc *disc, const toc *self, unsigned lines,
                        psxfmv_report *report) {
    const long tracks = self->points[POINT_LAST_TRACK].minute;
    if (tracks > (long)disc->track_count) {
        return psxfmv_warn(report, "%s:%u: it ends after %u of its %ld tracks", disc->path, lines,
                           disc->track_count, tracks);
    }
    return !self->has_more_sessions ||
           psxfmv_warn(report, "%s: only the first session is read", disc->path);
}

static bool open_ccd(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    stored_run run = {.from = psxfmv_image_open_data(disc, ".img", report), .stride = SECTOR_RAW};
    disc->fallback = run.from;
    text_reader reader;
    if (run.from == NULL || (disc->enclosed != NULL && !psxfmv_image_find_stride(&run, report)) ||
        !psxfmv_text_take(&reader, psxfmv_source_load(file, SHEET_LIMIT, report),
                          (size_t)file->size, disc->path, report)) {
        return false;
    }
    toc self = {0};
    for (size_t i = 0; i < COUNT_OF(self.points); i++) {
        self.points[i].start = ABSENT;
    }
    for (char *line; (line = psxfmv_text_line(&reader)) != NULL;) {
        parse_line(&self, psxfmv_text_trim(line));
    }
    free(reader.text);
    return add_tracks(disc, &self, run, report) && check_whole(disc, &self, reader.line, report);
}

const image_format psxfmv_image_ccd = {"ccd", probe, open_ccd};
