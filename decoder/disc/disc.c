#include <psxfmv/disc.h>

#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/disc/image.h"
#include "model/basics.h"

enum { CACHED_SECTORS = 96, MODE_AT = 15, RAW_HEADER = 16, SUBHEADER_AND_COPY = 8 };

/* In the order in which they are tried. The last takes anything. */
static const image_format *const formats[] = {
    &psxfmv_image_riff,
    &psxfmv_image_cue,
    &psxfmv_image_raw,
};

struct psxfmv_disc {
    const image_format *format;
    image_track track;
    uint32_t sector_count;
    uint32_t first_cached;
    uint32_t cached_count;
    uint8_t cache[CACHED_SECTORS * SECTOR_RAW];
};

static bool open_image(psxfmv_disc *disc, const char *path, psxfmv_report *report) {
    image_track *track = &disc->track;
    uint8_t start[IMAGE_PROBE_BYTES];
    if (!psxfmv_input_open(&track->file, path, report) ||
        !psxfmv_input_read(&track->file, 0, start, sizeof start, report)) {
        return false;
    }
    size_t row = 0;
    while (row + 1 < COUNT_OF(formats) && !formats[row]->probe(path, start)) {
        row++;
    }
    disc->format = formats[row];
    track->size = track->file.size;
    if (!disc->format->open(track, report)) {
        return false;
    }
    const uint64_t count = track->size / track->sector_size;
    const unsigned extra = (unsigned)(track->size % track->sector_size);
    if (count == 0 || count > INT32_MAX) {
        return psxfmv_fail(report, "%s: %s", track->file.path,
                           count == 0 ? "the file ends within its first sector"
                                      : "over the limit of 2^31 sectors");
    }
    disc->sector_count = (uint32_t)count;
    return extra == 0 ||
           psxfmv_warn(report, "%s: sector %u: the file ends after %u of its %u bytes",
                       track->file.path, disc->sector_count, extra, track->sector_size);
}

psxfmv_disc *psxfmv_disc_open(const char *path, psxfmv_report *report) {
    psxfmv_disc *disc = psxfmv_allocate(sizeof *disc, report);
    if (disc != NULL && !open_image(disc, path, report)) {
        psxfmv_disc_close(disc);
        return NULL;
    }
    return disc;
}

void psxfmv_disc_close(psxfmv_disc *disc) {
    if (disc != NULL) {
        psxfmv_input_close(&disc->track.file);
        free(disc);
    }
}

const char *psxfmv_disc_format(const psxfmv_disc *disc) {
    return disc->format->name;
}

unsigned psxfmv_disc_sector_size(const psxfmv_disc *disc) {
    return disc->track.sector_size;
}

uint32_t psxfmv_disc_sector_count(const psxfmv_disc *disc) {
    return disc->sector_count;
}

bool psxfmv_disc_reads_file(const psxfmv_disc *disc, const char *path) {
    return psxfmv_input_is(&disc->track.file, path);
}

bool psxfmv_disc_read(psxfmv_disc *disc, uint32_t number, psxfmv_sector *sector,
                      psxfmv_report *report) {
    const image_track *track = &disc->track;
    const size_t size = track->sector_size;
    if (number >= disc->sector_count) {
        return psxfmv_fail(report, "%s: sector %u is past the end", track->file.path, number);
    }
    if (number - disc->first_cached >= disc->cached_count) {
        const uint32_t count = min_u32(CACHED_SECTORS, disc->sector_count - number);
        disc->cached_count = 0;
        if (!psxfmv_input_read(&track->file, track->offset + (uint64_t)number * size, disc->cache,
                               count * size, report)) {
            return false;
        }
        disc->first_cached = number;
        disc->cached_count = count;
    }
    const uint8_t *stored = disc->cache + (number - disc->first_cached) * size;
    const uint8_t *body = size == SECTOR_RAW ? stored + RAW_HEADER : stored;
    *sector = (psxfmv_sector){.number = number, .data = body};
    if (size == SECTOR_MODE_2 || (size == SECTOR_RAW && stored[MODE_AT] != 1)) {
        sector->subheader = (psxfmv_subheader){body[0], body[1], body[2], body[3]};
        sector->data += SUBHEADER_AND_COPY;
    }
    return true;
}
