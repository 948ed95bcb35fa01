/* RIFF/CDXA: raw sectors behind the header that Windows adds when it copies a Form 2 file. */
#include <string.h>

#include "decoder/disc/image.h"
#include "model/basics.h"

enum { FIRST_CHUNK = 12, CHUNK_HEADER = 8, CHUNKS_TO_TRY = 16 };

static bool probe(const char *path, const uint8_t start[IMAGE_PROBE_BYTES]) {
    (void)path;
    return memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "CDXA", 4) == 0;
}

static bool open_riff(image_track *track, psxfmv_report *report) {
    uint64_t at = FIRST_CHUNK;
    for (unsigned i = 0; i < CHUNKS_TO_TRY && at + CHUNK_HEADER <= track->size; i++) {
        uint8_t header[CHUNK_HEADER];
        if (!psxfmv_input_read(&track->file, at, header, sizeof header, report)) {
            return false;
        }
        at += CHUNK_HEADER;
        if (memcmp(header, "data", 4) == 0) {
            /* The file's own length is trusted over the chunk's. */
            track->offset = at;
            track->size -= at;
            track->sector_size = SECTOR_RAW;
            return true;
        }
        const uint64_t size = load_le32(header + 4);
        at += size + size % 2;
    }
    return psxfmv_fail(report, "%s: the RIFF/CDXA file has no data chunk", track->file.path);
}

const image_format psxfmv_image_riff = {"riff", probe, open_riff};
