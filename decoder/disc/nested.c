#include "decoder/disc/nested.h"

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/content.h"
#include "decoder/disc/image.h"

enum {
    RIFF_HEADER = 44,
    GROUPS_TO_TRY = 4,
    LEAST_SIGNS = 2,
    SECTORS_TO_TRY = 40,
    MOST_BLANKS = 300
};

typedef enum { NO_SECTOR, BLANK_SECTOR, SOME_SECTOR, STREAM_SECTOR } likeness;

static bool has_riff_header(const uint8_t *data) {
    return memcmp(data, "RIFF", 4) == 0 && memcmp(data + 8, "CDXA", 4) == 0;
}

bool psxfmv_nested_may_start(const uint8_t *data) {
    return has_subheader(data) || has_sync(data) || has_riff_header(data);
}

static bool read_outer(source *self, uint64_t offset, uint8_t *bytes, size_t size,
                       psxfmv_report *report) {
    for (size_t part; size != 0; offset += part, bytes += part, size -= part) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(self->outer, (uint32_t)(offset / SECTOR_DATA), &sector, report)) {
            return false;
        }
        part = (size_t)min_u64(size, SECTOR_DATA - offset % SECTOR_DATA);
        memcpy(bytes, sector.data + offset % SECTOR_DATA, part);
    }
    return true;
}

static bool look_at(const stored_run *run, uint64_t offset, likeness *found,
                    psxfmv_report *report) {
    uint8_t start[RAW_DATA_AT + GROUPS_TO_TRY * SOUND_GROUP_BYTES];
    if (!psxfmv_source_read(run->from, offset, start, sizeof start, report)) {
        return false;
    }
    const uint8_t *body = start + (run->stride - SECTOR_MODE_2);
    const uint8_t *data = body + SUBHEADER_AND_COPY;
    if (is_all_zeros(start, sizeof start)) {
        *found = BLANK_SECTOR;
    } else if (run->stride == SECTOR_RAW ? !has_sync(start) : memcmp(body, body + 4, 4) != 0) {
        *found = NO_SECTOR;
    } else {
        const bool is_sound =
            (body[2] & PSXFMV_SUBMODE_AUDIO) && has_sound_groups(data, GROUPS_TO_TRY);
        *found = is_sound || has_stream_header(data) ? STREAM_SECTOR : SOME_SECTOR;
    }
    return true;
}

/* One sector that is none is damage, and two end it. Leaves no sectors if it is not a stream. */
static bool measure(stored_run *run, uint64_t earliest, psxfmv_report *report) {
    unsigned signs = 0;
    likeness found = SOME_SECTOR;
    for (uint32_t count = 1;
         run->offset + (uint64_t)count * run->stride <= run->from->size &&
         count - run->sectors < MOST_BLANKS && (signs >= LEAST_SIGNS || count < SECTORS_TO_TRY);
         count++) {
        const likeness before = found;
        if (!look_at(run, run->offset + (uint64_t)(count - 1) * run->stride, &found, report)) {
            return false;
        }
        if (found == NO_SECTOR && (before == NO_SECTOR || signs == 0)) {
            break;
        }
        signs += found == STREAM_SECTOR;
        run->sectors = found >= SOME_SECTOR ? count : run->sectors;
    }
    run->sectors = signs >= LEAST_SIGNS ? run->sectors : 0;
    for (; run->sectors != 0 && run->offset >= earliest + run->stride; run->sectors++) {
        if (!look_at(run, run->offset - run->stride, &found, report)) {
            return false;
        }
        if (found < SOME_SECTOR) {
            break;
        }
        run->offset -= run->stride;
    }
    return true;
}

static psxfmv_disc *make_disc(stored_run run, psxfmv_report *report) {
    psxfmv_disc *disc = psxfmv_allocate(sizeof *disc, report);
    if (disc == NULL) {
        return NULL;
    }
    disc->format = psxfmv_image_raw.name;
    disc->set_size = 1;
    disc->path = psxfmv_format(report, "%s", run.from->outer->path);
    disc->sources = psxfmv_allocate(sizeof *disc->sources, report);
    if (disc->path != NULL && disc->sources != NULL) {
        *disc->sources = *run.from;
        run.from = disc->sources;
        if (psxfmv_image_add_track(disc, (track_plan){.run = run}, report) &&
            psxfmv_image_finish(disc, report)) {
            return disc;
        }
    }
    psxfmv_disc_close(disc);
    return NULL;
}

bool psxfmv_nested_open(psxfmv_disc *outer, uint32_t sector, uint32_t first, uint32_t end,
                        nested_stream *stream, psxfmv_report *report) {
    source data = {.size = (uint64_t)end * SECTOR_DATA, .read = read_outer, .outer = outer};
    stored_run run = {.from = &data, .offset = (uint64_t)sector * SECTOR_DATA};
    uint8_t start[RAW_TIME_AT];
    *stream = (nested_stream){0};
    if (!psxfmv_source_read(&data, run.offset, start, sizeof start, report)) {
        return false;
    }
    run.offset += has_riff_header(start) ? RIFF_HEADER : 0;
    run.stride = has_riff_header(start) || has_sync(start) ? SECTOR_RAW : SECTOR_MODE_2;
    if (!measure(&run, (uint64_t)first * SECTOR_DATA, report)) {
        return false;
    }
    if (run.sectors != 0) {
        const uint64_t last = run.offset + (uint64_t)run.sectors * run.stride - 1;
        *stream =
            (nested_stream){make_disc(run, report), run.offset, (uint32_t)(last / SECTOR_DATA) + 1};
    }
    return run.sectors == 0 || stream->disc != NULL;
}
