/* Sectors back to back. Neither the name nor the length of a file tells their size, and a stream
 * may open with blank or damaged sectors, so each size collects votes from the content. */
#include <psxfmv/disc.h>

#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

enum { DECISIVE_VOTES = 8, SECTORS_TO_TRY = 20000 };

const uint8_t psxfmv_sector_sync[12] = {0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0};

static unsigned votes_for_raw(const uint8_t *start) {
    return memcmp(start, psxfmv_sector_sync, sizeof psxfmv_sector_sync) == 0;
}

/* A subheader and its copy, naming one kind of sector. */
static unsigned votes_for_mode_2(const uint8_t *start) {
    const unsigned kind =
        start[2] & (PSXFMV_SUBMODE_VIDEO | PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_DATA);
    const bool is_fill = start[0] == start[2] && start[1] == start[3];
    return memcmp(start, start + 4, 4) == 0 && kind != 0 && (kind & (kind - 1)) == 0 && !is_fill;
}

/* An ISO 9660 volume descriptor, or an STR header. */
static unsigned votes_for_data(const uint8_t *start) {
    if (memcmp(start, "\1CD001", 6) == 0) {
        return DECISIVE_VOTES;
    }
    return memcmp(start, "\x60\x01\x01\x80", 4) == 0;
}

bool psxfmv_track_find_sector_size(image_track *track, psxfmv_report *report) {
    static const struct {
        unsigned size;
        unsigned (*votes_for)(const uint8_t *start);
    } candidates[] = {
        {SECTOR_RAW, votes_for_raw},
        {SECTOR_MODE_2, votes_for_mode_2},
        {SECTOR_DATA, votes_for_data},
    };
    unsigned votes[COUNT_OF(candidates)] = {0};
    unsigned most = 0;
    for (uint64_t n = 0;
         most < DECISIVE_VOTES && n < SECTORS_TO_TRY && n * SECTOR_DATA < track->size; n++) {
        for (size_t i = 0; i < COUNT_OF(candidates); i++) {
            uint8_t start[sizeof psxfmv_sector_sync];
            if (!psxfmv_input_read(&track->file, track->offset + n * candidates[i].size, start,
                                   sizeof start, report)) {
                return false;
            }
            votes[i] += candidates[i].votes_for(start);
            if (votes[i] > most) {
                most = votes[i];
                track->sector_size = candidates[i].size;
            }
        }
    }
    return true;
}

static bool probe(const char *path, const uint8_t start[IMAGE_PROBE_BYTES]) {
    (void)path;
    (void)start;
    return true;
}

static bool open_raw(image_track *track, psxfmv_report *report) {
    return psxfmv_track_find_sector_size(track, report) &&
           (track->sector_size != 0 ||
            psxfmv_fail(report,
                        "%s: not a format that psxfmv reads (sectors of 2352, 2336 or 2048 bytes, "
                        "RIFF/CDXA, a cue sheet, a BS picture, or MDEC codes named *.mdec)",
                        track->file.path));
}

const image_format psxfmv_image_raw = {"raw", probe, open_raw};
