#include "encoder/disc/copy.h"

#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/image.h"

enum { STEP_BYTES = 1 << 16 };

/* The file that has every sector as it is, if that is the one that was named. */
static const input_file *plain_file(const psxfmv_disc *disc) {
    const input_file *file = NULL;
    for (size_t i = 0; i < disc->extent_count; i++) {
        const source *from = disc->extents[i].run.from;
        if (from != NULL && (from->packing != NULL || !psxfmv_input_is(&from->file, disc->path))) {
            return NULL;
        }
        file = from != NULL ? &from->file : file;
    }
    return file;
}

bool psxfmv_copy_check(const image_copy *self, psxfmv_report *report) {
    psxfmv_disc *disc = self->disc;
    if (!self->is_bin) {
        return plain_file(disc) != NULL ||
               psxfmv_fail(report,
                           "%s: the copy of a %s image is a CUE/BIN, so the output's name must end "
                           "in .cue",
                           disc->path, disc->format);
    }
    return (disc->bad_q == NULL && !psxfmv_subchannel_is_stored(disc)) ||
           psxfmv_warn(report,
                       "%s: a CUE/BIN has no subchannel, so a game with LibCrypt needs an SBI file "
                       "beside the copy",
                       disc->path);
}

static bool copy_sectors(const image_copy *self, psxfmv_report *report) {
    const uint32_t count = psxfmv_disc_sector_count(self->disc);
    bool ok = true;
    for (uint32_t number = 0; ok && number < count; number++) {
        uint8_t raw[SECTOR_RAW];
        ok = psxfmv_disc_read_raw(self->disc, number, raw, report) &&
             psxfmv_file_write(self->file, raw, sizeof raw, report) &&
             psxfmv_advance(report, (psxfmv_progress){"copying", "sectors", number, count});
    }
    return ok;
}

static bool copy_file(const image_copy *self, psxfmv_report *report) {
    const input_file *from = plain_file(self->disc);
    bool ok = true;
    for (uint64_t done = 0; ok && done < from->size; done += STEP_BYTES) {
        uint8_t bytes[STEP_BYTES];
        const size_t size = (size_t)min_u64(STEP_BYTES, from->size - done);
        ok = psxfmv_input_read(from, done, bytes, size, report) &&
             psxfmv_file_write(self->file, bytes, size, report) &&
             psxfmv_advance(report, (psxfmv_progress){"copying", "bytes", done, from->size});
    }
    return ok;
}

bool psxfmv_copy_make(const image_copy *self, psxfmv_report *report) {
    return psxfmv_check_seekable(self->file, "a copy of an image", report) &&
           (self->is_bin ? copy_sectors(self, report) : copy_file(self, report));
}

bool psxfmv_copy_change(const image_copy *self, uint32_t number, const uint8_t *data, size_t size,
                        psxfmv_report *report) {
    uint8_t raw[SECTOR_RAW];
    if (!psxfmv_disc_read_raw(self->disc, number, raw, report)) {
        return false;
    }
    const sector_form form = form_of(raw);
    const size_t data_at = form == FORM_MODE_1 ? RAW_BODY_AT : RAW_DATA_AT;
    memcpy(raw + data_at, data, size);
    psxfmv_sector_add_codes(raw, form);

    /* The read has left the sector's extent as the cached one. */
    const extent *part = self->disc->cached;
    const unsigned stored = self->is_bin ? SECTOR_RAW : part->run.size;
    const uint64_t offset =
        self->is_bin
            ? (uint64_t)number * SECTOR_RAW
            : part->run.offset + (uint64_t)(number - part->first_sector) * part->run.stride;
    return psxfmv_seek(self->file, offset, report) &&
           psxfmv_file_write(self->file,
                             raw + (stored >= SECTOR_MODE_2 ? SECTOR_RAW - stored : data_at),
                             stored, report);
}
