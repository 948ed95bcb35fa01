/* A cue sheet, of which the first track is read. */
#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "decoder/disc/image.h"

enum { SHEET_LIMIT = 1 << 20 };

typedef struct {
    const char *path;
    text_reader reader;
    const char *file_name;
    unsigned file_line;
    unsigned files;
    unsigned tracks;
    unsigned sector_size;
    uint64_t end_sector; /* of the first track, if the second is in the same file; else 0 */
} cue_sheet;

/* A sheet has TRACK and INDEX near its start, unless remarks come first: then its name must tell.
 */
static bool probe(const char *path, const uint8_t start[IMAGE_PROBE_BYTES]) {
    char letters[IMAGE_PROBE_BYTES + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < IMAGE_PROBE_BYTES; i++) {
        if (start[i] != 0 && start[i] < ' ' && !isspace(start[i])) {
            break;
        }
        if (start[i] != 0) {
            letters[count++] = (char)toupper(start[i]);
        }
    }
    return (strstr(letters, "TRACK") != NULL && strstr(letters, "INDEX") != NULL) ||
           (count > 1 && strcasecmp(psxfmv_path_extension(path), "cue") == 0);
}

static bool fail_at_line(const cue_sheet *sheet, const char *problem, psxfmv_report *report) {
    return psxfmv_fail(report, "%s:%u: %s", sheet->path, sheet->reader.line, problem);
}

/* FILE "name" BINARY. Without quotes, the name runs to the last word. */
static bool parse_file(cue_sheet *sheet, char *rest, psxfmv_report *report) {
    if (sheet->files++ != 0) {
        return true;
    }
    char *name = psxfmv_text_trim(rest);
    char *end = NULL;
    if (*name == '"') {
        end = strrchr(++name, '"');
        if (end == NULL) {
            return fail_at_line(sheet, "the file name has no closing quote", report);
        }
    } else {
        for (char *at = name; *at != 0; at++) {
            end = isblank((unsigned char)*at) ? at : end;
        }
    }
    if (end != NULL) {
        *end = 0;
    }
    sheet->file_name = psxfmv_text_trim(name);
    sheet->file_line = sheet->reader.line;
    return *sheet->file_name != 0 || fail_at_line(sheet, "FILE has no file name", report);
}

/* TRACK 01 MODE2/2352 */
static bool parse_track(cue_sheet *sheet, char *rest, psxfmv_report *report) {
    static const struct {
        const char *name;
        unsigned sector_size;
    } modes[] = {
        {"MODE1/2048", SECTOR_DATA},   {"MODE1/2352", SECTOR_RAW}, {"MODE2/2048", SECTOR_DATA},
        {"MODE2/2336", SECTOR_MODE_2}, {"MODE2/2352", SECTOR_RAW},
    };
    if (sheet->files == 0) {
        return fail_at_line(sheet, "TRACK comes before any FILE", report);
    }
    if (sheet->tracks++ != 0) {
        return true;
    }
    psxfmv_text_word(&rest);
    const char *mode = psxfmv_text_word(&rest);
    if (mode == NULL) {
        return fail_at_line(sheet, "TRACK needs a number and a mode, such as 01 MODE2/2352",
                            report);
    }
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcasecmp(mode, modes[i].name) == 0) {
            sheet->sector_size = modes[i].sector_size;
            return true;
        }
    }
    return psxfmv_fail(report, "%s:%u: the first track is %s; only MODE1 and MODE2 data is read",
                       sheet->path, sheet->reader.line, mode);
}

/* INDEX 01 mm:ss:ff */
static bool parse_index(cue_sheet *sheet, char *rest, psxfmv_report *report) {
    if (sheet->tracks != 2 || sheet->files != 1 || sheet->end_sector != 0) {
        return true;
    }
    static const unsigned sectors_in[] = {60 * 75, 75, 1};
    psxfmv_text_word(&rest);
    for (size_t i = 0; i < COUNT_OF(sectors_in); i++) {
        char *end = NULL;
        const unsigned long value = strtoul(rest, &end, 10);
        if (end == rest || value > 999 || (i < 2 && *end != ':')) {
            return fail_at_line(sheet, "INDEX needs a number and a time, such as 01 00:02:00",
                                report);
        }
        sheet->end_sector += value * sectors_in[i];
        rest = end + 1;
    }
    return true;
}

static bool parse_sheet(cue_sheet *sheet, psxfmv_report *report) {
    bool ok = true;
    for (char *line; ok && (line = psxfmv_text_line(&sheet->reader)) != NULL;) {
        const char *keyword = psxfmv_text_word(&line);
        if (keyword == NULL) {
            continue;
        }
        if (strcasecmp(keyword, "FILE") == 0) {
            ok = parse_file(sheet, line, report);
        } else if (strcasecmp(keyword, "TRACK") == 0) {
            ok = parse_track(sheet, line, report);
        } else if (strcasecmp(keyword, "INDEX") == 0) {
            ok = parse_index(sheet, line, report);
        }
    }
    if (ok && sheet->tracks == 0) {
        return psxfmv_fail(report, "%s: the cue sheet has no %s line", sheet->path,
                           sheet->files == 0 ? "FILE" : "TRACK");
    }
    return ok &&
           (sheet->tracks == 1 || psxfmv_warn(report, "%s: only the first of its %u tracks is read",
                                              sheet->path, sheet->tracks));
}

/* Sheets outlive their folders and file systems, so a name that leads nowhere is tried again beside
 * the sheet, without its folders and in any letter case. */
static char *find_track_file(const cue_sheet *sheet, const char *folder, psxfmv_report *report) {
    const char *name = sheet->file_name;
    char *path = psxfmv_format(report, "%s%s", *name == '/' ? "" : folder, name);
    if (path == NULL || access(path, F_OK) == 0) {
        return path;
    }
    free(path);
    path = NULL;
    for (const char *at = name; *at != 0; at++) {
        name = *at == '/' || *at == '\\' ? at + 1 : name;
    }
    DIR *listing = opendir(*folder == 0 ? "." : folder);
    for (const struct dirent *entry; listing != NULL && (entry = readdir(listing)) != NULL;) {
        if (path == NULL ? strcasecmp(entry->d_name, name) == 0
                         : strcmp(entry->d_name, name) == 0) {
            free(path);
            path = psxfmv_format(report, "%s%s", folder, entry->d_name);
        }
    }
    if (listing != NULL) {
        closedir(listing);
    }
    if (path == NULL) {
        psxfmv_fail(report, "%s:%u: the track file \"%s\" is missing", sheet->path,
                    sheet->file_line, sheet->file_name);
    }
    return path;
}

static bool open_track(const cue_sheet *sheet, image_track *track, psxfmv_report *report) {
    const int folder_length = (int)(psxfmv_path_name(sheet->path) - sheet->path);
    char *folder = psxfmv_format(report, "%.*s", folder_length, sheet->path);
    char *path = folder == NULL ? NULL : find_track_file(sheet, folder, report);
    const bool is_open = path != NULL && psxfmv_input_open(&track->file, path, report);
    free(folder);
    free(path);
    /* Hand-made sheets get the mode wrong, so the content has the last word. */
    track->size = track->file.size;
    track->sector_size = sheet->sector_size;
    if (!is_open || !psxfmv_track_find_sector_size(track, report)) {
        return false;
    }
    if (sheet->end_sector != 0 && sheet->end_sector * track->sector_size < track->size) {
        track->size = sheet->end_sector * track->sector_size;
    }
    return true;
}

static bool open_cue(image_track *track, psxfmv_report *report) {
    input_file file = track->file;
    track->file = (input_file){0};
    cue_sheet sheet = {.path = file.path};
    const bool ok = psxfmv_text_open(&sheet.reader, &file, SHEET_LIMIT, report) &&
                    parse_sheet(&sheet, report) && open_track(&sheet, track, report);
    free(sheet.reader.text);
    psxfmv_input_close(&file);
    return ok;
}

const image_format psxfmv_image_cue = {"cue", probe, open_cue};
