#include "decoder/disc/codes.h"
#include "decoder/stream/catalog.h"
#include "decoder/stream/variant.h"

enum { PERIOD = 40 };

static uint64_t sector_index(const data_space *space, uint64_t offset) {
    const uint64_t index = offset / (SECTOR_DATA - space->skipped);
    if (space->pattern == 0) {
        return index;
    }
    uint8_t used[PERIOD];
    size_t count = 0;
    for (uint8_t i = 0; i < PERIOD; i++) {
        used[count] = i;
        count += space->pattern >> i & 1;
    }
    return count == 0 ? index : index / count * PERIOD + used[index % count];
}

uint32_t psxfmv_space_sector(const data_space *space, uint64_t offset) {
    return (uint32_t)min_u64(space->first_sector + sector_index(space, offset), INT32_MAX);
}

static uint64_t file_offset(const data_space *space, uint64_t offset) {
    return (space->first_sector + sector_index(space, offset)) * SECTOR_DATA + space->skipped +
           offset % (SECTOR_DATA - space->skipped);
}

static const input_file *file_of(const data_space *space) {
    return space->is_companion ? &space->media->companion : &space->media->file;
}

bool psxfmv_space_has(const data_space *space, uint64_t end) {
    return end == 0 || (space->disc != NULL ? psxfmv_space_sector(space, end - 1) <
                                                  psxfmv_disc_sector_count(space->disc)
                                            : file_offset(space, end - 1) < file_of(space)->size);
}

bool psxfmv_space_read(const data_space *space, uint64_t offset, void *bytes, size_t size,
                       psxfmv_report *report) {
    uint8_t *to = bytes;
    for (size_t part; size != 0; offset += part, to += part, size -= part) {
        const size_t within = space->skipped + (size_t)(offset % (SECTOR_DATA - space->skipped));
        part = (size_t)min_u64(size, SECTOR_DATA - within);
        psxfmv_sector sector;
        if (space->disc == NULL) {
            if (!psxfmv_input_read(file_of(space), file_offset(space, offset), to, part, report)) {
                return false;
            }
        } else if (!psxfmv_space_has(space, offset + 1)) {
            memset(to, 0, part);
        } else if (psxfmv_disc_read(space->disc, psxfmv_space_sector(space, offset), &sector,
                                    report)) {
            memcpy(to, sector.data + within, part);
        } else {
            return false;
        }
    }
    return true;
}
