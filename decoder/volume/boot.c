/* SYSTEM.CNF's "BOOT = cdrom:\SLUS_005.94;1", which is the only place that has a game's serial. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/text.h"
#include "decoder/disc/codes.h"
#include "decoder/volume/parts.h"
#include "model/basics.h"

enum { LETTERS = 4, DIGITS = 5 };

static void find_serial(psxfmv_volume *volume) {
    const char *name = psxfmv_path_name(volume->boot);
    char kept[LETTERS + DIGITS + 1] = {0};
    size_t count = 0;
    for (const unsigned char *at = (const unsigned char *)name; *at != 0; at++) {
        if (count < LETTERS ? isalpha(*at) : isdigit(*at) && count < LETTERS + DIGITS) {
            kept[count++] = (char)toupper(*at);
        } else if (count < LETTERS || strchr("_-.", *at) == NULL) {
            return;
        }
    }
    if (count == LETTERS + DIGITS) {
        snprintf(volume->serial, sizeof volume->serial, "%.4s-%s", kept, kept + LETTERS);
    }
}

static void take_boot(psxfmv_volume *volume, char *value) {
    value = strchr(value, ':') != NULL ? strchr(value, ':') + 1 : value;
    value += strspn(value, " \t\\/");
    snprintf(volume->boot, sizeof volume->boot, "%.*s", (int)strcspn(value, "; \t"), value);
    for (char *at = volume->boot; (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    psxfmv_text_make_fit_to_show(volume->boot);
    find_serial(volume);
}

bool psxfmv_volume_find_boot(psxfmv_disc *disc, psxfmv_volume *volume, psxfmv_report *report) {
    for (size_t i = 0; i < volume->file_count; i++) {
        const psxfmv_file *file = &volume->files[i];
        psxfmv_sector sector;
        if (strcasecmp(file->path, "SYSTEM.CNF") != 0 ||
            file->first_sector >= psxfmv_disc_sector_count(disc)) {
            continue;
        }
        if (!psxfmv_disc_read(disc, file->first_sector, &sector, report)) {
            return false;
        }
        char text[SECTOR_DATA + 1] = {0};
        memcpy(text, sector.data, min_u32(file->size, SECTOR_DATA));
        text_reader reader = {.next = text};
        for (char *line; (line = psxfmv_text_line(&reader)) != NULL;) {
            if (strncasecmp(psxfmv_text_trim(line), "BOOT", 4) == 0 && strchr(line, '=') != NULL) {
                take_boot(volume, strchr(line, '=') + 1);
            }
        }
    }
    return true;
}
