#include "encoder/input/numbered.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/base/bytes.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"

/* The path is never a printf format: only its first such field is a number. */
static const char *find_field(const char *path) {
    for (const char *at = psxfmv_path_name(path); (at = strchr(at, '%')) != NULL; at++) {
        const size_t digits = strspn(at + 1, "0123456789");
        if (digits <= 2 && at[1 + digits] == 'd') {
            return at;
        }
    }
    return NULL;
}

bool psxfmv_is_numbered(const char *path) {
    return find_field(path) != NULL;
}

char *psxfmv_numbered_name(const char *path, uint32_t number, psxfmv_report *report) {
    const char *field = find_field(path);
    return field == NULL
               ? psxfmv_format(report, "%s", path)
               : psxfmv_format(report, "%.*s%0*u%s", (int)(field - path), path,
                               (int)strtol(field + 1, NULL, 10), number, strchr(field, 'd') + 1);
}

/* A name belongs if its number, which may be followed by more digits, gives the same name back. */
static bool has_number(const char *pattern, const char *name, uint32_t *number) {
    const char *field = find_field(pattern);
    const size_t before = (size_t)(field - pattern);
    const size_t fixed = before + strlen(strchr(field, 'd') + 1);
    uint64_t value = 0;
    for (size_t i = 0; fixed + i < strlen(name) && value <= INT32_MAX; i++) {
        value = 10 * value + (uint8_t)(name[before + i] - '0');
    }
    *number = (uint32_t)value;
    char *again =
        value <= INT32_MAX ? psxfmv_numbered_name(pattern, *number, &(psxfmv_report){0}) : NULL;
    const bool belongs = again != NULL && strcmp(again, name) == 0;
    free(again);
    return belongs;
}

static bool refuse_gap(const char *path, uint32_t first, uint32_t last, psxfmv_report *report) {
    for (uint32_t number = first; number < last; number++) {
        char *name = psxfmv_numbered_name(path, number, report);
        const bool ok = name != NULL && (access(name, F_OK) == 0 ||
                                         psxfmv_fail(report, "%s: it is missing, between %u and %u",
                                                     name, first, last));
        free(name);
        if (!ok) {
            return false;
        }
    }
    return true;
}

bool psxfmv_numbered_find(const char *path, uint32_t *first, uint32_t *count,
                          psxfmv_report *report) {
    const char *pattern = psxfmv_path_name(path);
    char *folder = psxfmv_format(report, "%.*s.", (int)(pattern - path), path);
    if (folder == NULL) {
        return false;
    }
    DIR *listing = opendir(folder);
    const int cause = errno;
    free(folder);
    if (listing == NULL) {
        return psxfmv_fail(report, "%s: %s", path, strerror(cause));
    }
    uint32_t last = 0;
    *first = UINT32_MAX;
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        uint32_t number = 0;
        if (has_number(pattern, entry->d_name, &number)) {
            *first = min_u32(*first, number);
            last = max_u32(last, number);
        }
    }
    closedir(listing);
    *count = last - *first + 1;
    return *first <= last ? refuse_gap(path, *first, last, report)
                          : psxfmv_fail(report, "%s: no file has such a name", path);
}
