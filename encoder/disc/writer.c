#include "encoder/disc/writer.h"

#include <string.h>

#include "model/basics.h"

bool psxfmv_write_sector(output_file *file, const psxfmv_sector *sector, unsigned size,
                         psxfmv_report *report) {
    if (size == SECTOR_DATA) {
        return psxfmv_file_write(file, sector->data, size, report);
    }
    if (size == SECTOR_RAW && sector->number >= PSXFMV_CD_POSITIONS - PSXFMV_CD_FIRST_POSITION) {
        return psxfmv_fail(report, "%s: over the limit of 100 minutes of sectors, at 75 a second",
                           file->path);
    }
    uint8_t raw[PSXFMV_RAW_SECTOR_BYTES];
    psxfmv_encode_sector(sector, raw);
    return psxfmv_file_write(file, raw + sizeof raw - size, size, report);
}

static bool release(sector_writer *self, uint32_t index, psxfmv_report *report) {
    const psxfmv_sector sector = {self->first_number + index,
                                  self->held[index % HELD_SECTORS].subheader,
                                  .data = self->held[index % HELD_SECTORS].data};
    return psxfmv_write_sector(self->file, &sector, self->sector_size, report);
}

bool psxfmv_writer_add(sector_writer *self, psxfmv_subheader subheader, const uint8_t *data,
                       size_t size, psxfmv_report *report) {
    if (self->count >= HELD_SECTORS && !release(self, self->count - HELD_SECTORS, report)) {
        return false;
    }
    const uint32_t place = self->count++ % HELD_SECTORS;
    self->held[place].subheader = subheader;
    memset(self->held[place].data, 0, SECTOR_FORM_2);
    if (size != 0) {
        memcpy(self->held[place].data, data, size);
    }
    return true;
}

bool psxfmv_writer_finish(sector_writer *self, bool marks_last, psxfmv_report *report) {
    const uint32_t first = self->count - min_u32(self->count, HELD_SECTORS);
    bool is_sound = false;
    for (uint32_t end = self->count; end > first && !is_sound; end--) {
        uint8_t *submode = &self->held[(end - 1) % HELD_SECTORS].subheader.submode;
        is_sound = (*submode & PSXFMV_SUBMODE_AUDIO) != 0;
        if (is_sound || (marks_last && end == self->count)) {
            *submode |= PSXFMV_SUBMODE_END_OF_FILE;
        }
    }
    bool ok = true;
    for (uint32_t index = first; ok && index < self->count; index++) {
        ok = release(self, index, report);
    }
    return ok;
}

bool psxfmv_check_seekable(const output_file *file, const char *what, psxfmv_report *report) {
    return file->temporary != NULL ||
           psxfmv_fail(report, "%s: %s is not written in order, so it must go to a file",
                       file->path, what);
}

bool psxfmv_seek(output_file *file, uint64_t offset, psxfmv_report *report) {
    return fseeko(file->stream, (off_t)offset, SEEK_SET) == 0 || psxfmv_file_fail(file, report);
}
