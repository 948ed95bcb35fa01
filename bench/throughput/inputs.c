#include <psxfmv/encoder.h>

#include <stdlib.h>
#include <string.h>

#include "bench/throughput/throughput.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"
#include "decoder/output/file.h"
#include "decoder/stream/catalog.h"
#include "model/basics.h"

enum { FRAME_NUMBER_AT = 8, FORM_2_BYTES = 2324 };

typedef struct {
    psxfmv_disc *disc;
    output_file file;
    bool keeps_pictures;
    uint32_t sectors;
    uint32_t frames;
} repeater;

/* Frame numbers run on, and no sector ends the file, or each repeat would be an item of its own. */
static bool repeat_once(repeater *self, psxfmv_report *report) {
    const uint32_t frames_before = self->frames;
    for (uint32_t i = 0; i < psxfmv_disc_sector_count(self->disc); i++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(self->disc, i, &sector, report)) {
            return false;
        }
        if (!self->keeps_pictures && !sector_is_audio(&sector)) {
            continue;
        }
        uint8_t data[FORM_2_BYTES];
        memcpy(data, sector.data, min_u32(sector.size, sizeof data));
        if (!sector_is_audio(&sector) && memcmp(data, "\x60\x01\x01\x80", 4) == 0) {
            self->frames = frames_before + load_le32(data + FRAME_NUMBER_AT);
            store_le32(data + FRAME_NUMBER_AT, self->frames);
        }
        sector.number = self->sectors++;
        sector.subheader.submode &= (uint8_t)~PSXFMV_SUBMODE_END_OF_FILE;
        sector.data = data;
        uint8_t raw[PSXFMV_RAW_SECTOR_BYTES];
        psxfmv_encode_sector(&sector, raw);
        if (!psxfmv_file_write(&self->file, raw, sizeof raw, report)) {
            return false;
        }
    }
    return true;
}

static bool repeat(const char *clip, bool keeps_pictures, bool counts_frames, uint32_t least,
                   const char *path, psxfmv_report *report) {
    repeater self = {.disc = psxfmv_disc_open(clip, report), .keeps_pictures = keeps_pictures};
    const uint32_t *count = counts_frames ? &self.frames : &self.sectors;
    bool ok = self.disc != NULL && psxfmv_file_create(&self.file, path, true, report);
    while (ok && *count < least) {
        ok = repeat_once(&self, report) &&
             (*count != 0 || psxfmv_fail(report, "%s: it must have pictures and sound", clip));
    }
    ok = ok && psxfmv_file_commit(&self.file, report);
    psxfmv_file_close(&self.file);
    psxfmv_disc_close(self.disc);
    return ok;
}

bool write_long_movie(const char *clip, uint32_t least_frames, const char *path,
                      psxfmv_report *report) {
    return repeat(clip, true, true, least_frames, path, report);
}

bool write_long_sound(const char *clip, uint32_t least_sectors, const char *path,
                      psxfmv_report *report) {
    return repeat(clip, false, false, least_sectors, path, report);
}

bool write_long_disc(const char *clip, uint32_t least_sectors, const char *path,
                     psxfmv_report *report) {
    return repeat(clip, true, false, least_sectors, path, report);
}

bool write_text(const char *path, const char *text, psxfmv_report *report) {
    output_file file = {0};
    const bool ok = psxfmv_file_create(&file, path, true, report) &&
                    psxfmv_file_write(&file, text, strlen(text), report) &&
                    psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    return ok;
}

bool pack_chd(const char *bin, const char *sheet, const char *chd, psxfmv_report *report) {
    char *text =
        psxfmv_format(report, "FILE \"%s\" BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\n",
                      psxfmv_path_name(bin));
    const bool ok = text != NULL && write_text(sheet, text, report) &&
                    measure_process(COMMAND("chdman", "createcd", "-f", "-i", sheet, "-o", chd),
                                    false, &(process_cost){0}, report);
    free(text);
    return ok;
}
