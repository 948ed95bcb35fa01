/* The other files of an image. Sheets outlive their folders, file systems and code pages, so a name
 * that leads nowhere is tried again beside the sheet, in any letter case, and packed as ECM. */
#include <dirent.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <wctype.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "decoder/disc/image.h"

/* Takes one character of UTF-8, or one byte of anything else. */
static uint32_t take_letter(const char **text, locale_t unicode) {
    const unsigned char *at = (const unsigned char *)*text;
    const bool is_pair = at[0] >> 5 == 6 && at[1] >> 6 == 2;
    const uint32_t code = is_pair ? (at[0] & 0x1FU) << 6 | (at[1] & 0x3FU) : at[0];
    *text += 1 + is_pair;
    if (!is_pair && code >= 0x80) {
        return code << 16;
    }
    return unicode != (locale_t)0 ? towlower_l(code, unicode) : towlower(code);
}

/* NULL, or what `name` has after `start`. */
static const char *after(const char *name, const char *start, locale_t unicode) {
    while (*start != 0) {
        if (*name == 0 || take_letter(&name, unicode) != take_letter(&start, unicode)) {
            return NULL;
        }
    }
    return name;
}

static char *find_beside(const char *sheet, const char *name) {
    psxfmv_report unheard = {0};
    const int folder_length = (int)(psxfmv_path_name(sheet) - sheet);
    char *folder = psxfmv_format(&unheard, "%.*s.", folder_length, sheet);
    DIR *listing = folder == NULL ? NULL : opendir(folder);
    free(folder);
    if (listing == NULL) {
        return NULL;
    }
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    char *path = NULL;
    int best = 0;
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        const char *rest = after(entry->d_name, name, unicode);
        const int score = rest == NULL ? 0
                                       : (strcasecmp(rest, ".ecm") == 0) + 2 * (*rest == 0) +
                                             (strcmp(entry->d_name, name) == 0);
        if (score > best) {
            best = score;
            free(path);
            path = psxfmv_format(&unheard, "%.*s%s", folder_length, sheet, entry->d_name);
        }
    }
    if (unicode != (locale_t)0) {
        freelocale(unicode);
    }
    closedir(listing);
    return path;
}

static char *find_as_written(const char *sheet, char *name) {
    for (char *at = name; (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    const int folder_length = *name == '/' ? 0 : (int)(psxfmv_path_name(sheet) - sheet);
    char *path = psxfmv_format(&(psxfmv_report){0}, "%.*s%s", folder_length, sheet, name);
    if (path == NULL || access(path, F_OK) == 0) {
        return path;
    }
    free(path);
    return find_beside(sheet, psxfmv_path_name(name));
}

/* The files that exist settle which code page the sheet is in. The last keeps the bytes. */
char *psxfmv_find_named(const char *sheet, const char *name) {
    static const char *const encodings[] = {"UTF-8", "CP932", "CP1252", NULL};
    char *path = NULL;
    for (size_t i = 0; path == NULL && i < COUNT_OF(encodings); i++) {
        char *converted = encodings[i] == NULL
                              ? strdup(name)
                              : psxfmv_text_convert(name, strlen(name), encodings[i]);
        path = converted == NULL ? NULL : find_as_written(sheet, converted);
        free(converted);
    }
    return path != NULL ? path : find_beside(sheet, name);
}

char *psxfmv_find_sibling(const char *sheet, const char *ending) {
    char *stem = strdup(psxfmv_path_name(sheet));
    if (stem == NULL) {
        return NULL;
    }
    if (strcasecmp(psxfmv_path_extension(stem), "ecm") == 0) {
        stem[psxfmv_path_stem_length(stem)] = 0;
    }
    char *name =
        psxfmv_format(&(psxfmv_report){0}, "%.*s%s", psxfmv_path_stem_length(stem), stem, ending);
    char *path = name == NULL ? NULL : find_beside(sheet, name);
    free(name);
    free(stem);
    return path;
}

source *psxfmv_image_open_data(psxfmv_disc *disc, const char *ending, psxfmv_report *report) {
    if (disc->enclosed != NULL) {
        return disc->enclosed;
    }
    char *path = psxfmv_find_sibling(disc->path, ending);
    source *file = path == NULL ? NULL : psxfmv_image_open_file(disc, path, report);
    if (path == NULL) {
        const char *name = psxfmv_path_name(disc->path);
        psxfmv_fail(report, "%s: the track file \"%.*s%s\" is missing", disc->path,
                    psxfmv_path_stem_length(name), name, ending);
    }
    free(path);
    return file;
}
