/* A WAVE file as a track of a cue sheet. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/image.h"

enum { PCM = 1, EXTENSIBLE = 0xFFFE, RATE = 44100 };

/* `details[0]` is where the samples end. The last sector is filled with silence, not with tags. */
static bool read_samples(source *self, uint64_t offset, uint8_t *bytes, size_t size,
                         psxfmv_report *report) {
    const uint64_t end = self->details[0];
    const size_t present = offset < end ? (size_t)min_u64(size, end - offset) : 0;
    memset(bytes + present, 0, size - present);
    return psxfmv_input_read(&self->file, offset, bytes, present, report);
}

bool psxfmv_image_find_samples(stored_run *run, bool *is_wave, psxfmv_report *report) {
    source *file = run->from;
    uint8_t header[16];
    if (!psxfmv_source_read(file, 0, header, sizeof header, report)) {
        return false;
    }
    *is_wave = file->packing == NULL && memcmp(header, "RIFF", 4) == 0 &&
               memcmp(header + 8, "WAVE", 4) == 0;
    if (!*is_wave) {
        return true;
    }
    uint64_t format_at = 0;
    uint32_t size = 0;
    if (!psxfmv_riff_find(file, "fmt ", &format_at, &size, report) ||
        !psxfmv_source_read(file, format_at, header, sizeof header, report) ||
        !psxfmv_riff_find(file, "data", &run->offset, &size, report)) {
        return false;
    }
    if ((load_le16(header) != PCM && load_le16(header) != EXTENSIBLE) ||
        load_le16(header + 2) != 2 || load_le32(header + 4) != RATE ||
        load_le16(header + 14) != 16) {
        return psxfmv_fail(report, "%s: a track must be 16-bit stereo PCM at 44,100 Hz",
                           file->file.path);
    }
    /* One that was written down a pipe does not know its size. */
    const bool has_size = size != 0 && size < INT32_MAX - 65536;
    const uint64_t end = min_u64(file->size, has_size ? run->offset + size : UINT32_MAX);
    file->details[0] = (uint32_t)end;
    file->size = end + (SECTOR_RAW - (end - run->offset) % SECTOR_RAW) % SECTOR_RAW;
    file->read = read_samples;
    return !has_size || end == run->offset + size ||
           psxfmv_warn(report, "%s: the file ends at byte %" PRIu64 ", within its samples",
                       file->file.path, end);
}
