/* RIFF/CDXA: raw sectors behind the header that Windows adds when it copies a Form 2 file. */
#include <string.h>

#include "decoder/disc/image.h"
#include "model/basics.h"

enum { FIRST_CHUNK = 12, CHUNK_HEADER = 8, CHUNKS_TO_TRY = 16 };

bool psxfmv_riff_find(source *file, const char *name, uint64_t *offset, uint32_t *size,
                      psxfmv_report *report) {
    *offset += FIRST_CHUNK;
    for (unsigned i = 0; i < CHUNKS_TO_TRY && *offset + CHUNK_HEADER <= file->size; i++) {
        uint8_t header[CHUNK_HEADER];
        if (!psxfmv_source_read(file, *offset, header, sizeof header, report)) {
            return false;
        }
        *offset += CHUNK_HEADER;
        *size = load_le32(header + 4);
        if (memcmp(header, name, 4) == 0) {
            return true;
        }
        *offset += (uint64_t)*size + *size % 2;
    }
    return psxfmv_fail(report, "%s: the RIFF file has no %.4s chunk", file->file.path, name);
}

static bool probe(const image_sample *sample) {
    return memcmp(sample->start, "RIFF", 4) == 0 && memcmp(sample->start + 8, "CDXA", 4) == 0;
}

/* The file's own length is trusted over the chunk's. */
static bool open_riff(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    stored_run run = {.from = file, .stride = SECTOR_RAW};
    uint32_t size = 0;
    return psxfmv_riff_find(file, "data", &run.offset, &size, report) &&
           psxfmv_image_begin_track(disc, PSXFMV_TRACK_MODE_2, report) &&
           psxfmv_image_append_rest(disc, run, report);
}

const image_format psxfmv_image_riff = {"riff", probe, open_riff};
