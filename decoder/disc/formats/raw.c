/* Sectors back to back. Neither the name nor the length of a file tells their size, and a stream
 * may open with blank or damaged sectors, so each size collects votes from the content. */
#include <inttypes.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/disc/content.h"
#include "decoder/disc/image.h"

enum {
    DECISIVE_VOTES = 8,
    SECTORS_TO_TRY = 20000,
    GROUPS_TO_TRY = 4,
    DESCRIPTOR_SECTOR = 16,
    XA_LABEL_AT = 1024,
};

static unsigned votes_for_raw(const uint8_t *start) {
    return has_sync(start);
}

static unsigned votes_for_mode_2(const uint8_t *start) {
    return has_subheader(start);
}

static bool is_descriptor(const uint8_t *data) {
    return memcmp(data, "\1CD001", 6) == 0;
}

/* After any of the headers that games put before it. */
static bool has_bitstream(const uint8_t *start) {
    bool found = false;
    for (const uint8_t *at = start + 4; at <= start + 44; at += 4) {
        found |=
            load_le16(at + 2) == 0x3800 && load_le16(at + 4) < 64 && load_le16(at + 6) - 1U < 3;
    }
    return found;
}

static unsigned votes_for_data(const uint8_t *start) {
    if (is_descriptor(start)) {
        return DECISIVE_VOTES;
    }
    return (has_stream_header(start) && load_le16(start + 4) < load_le16(start + 6)) ||
           has_sound_groups(start, GROUPS_TO_TRY) ||
           (!has_sync(start) && !has_subheader(start) && has_bitstream(start));
}

/* An ISO's files may hold sectors of another size, but its descriptor comes before them. */
bool psxfmv_image_find_stride(stored_run *run, psxfmv_report *report) {
    static const struct {
        unsigned stride;
        unsigned (*votes_for)(const uint8_t *start);
    } candidates[] = {
        {SECTOR_RAW, votes_for_raw},
        {SECTOR_WITH_SUBCHANNEL, votes_for_raw},
        {SECTOR_RAW + SHORT_SUBCHANNEL_BYTES, votes_for_raw},
        {SECTOR_MODE_2, votes_for_mode_2},
        {SECTOR_DATA, votes_for_data},
    };
    unsigned votes[COUNT_OF(candidates)] = {0};
    unsigned most = 0;
    for (uint64_t n = 0;
         most < DECISIVE_VOTES && n < SECTORS_TO_TRY && n * SECTOR_DATA < run->from->size; n++) {
        for (size_t i = 0; i < COUNT_OF(candidates); i++) {
            uint8_t start[GROUPS_TO_TRY * SOUND_GROUP_BYTES];
            if (!psxfmv_source_read(run->from, run->offset + n * candidates[i].stride, start,
                                    sizeof start, report)) {
                return false;
            }
            votes[i] += candidates[i].votes_for(start);
            if (votes[i] > most) {
                most = votes[i];
                run->stride = candidates[i].stride;
            }
        }
    }
    return true;
}

static bool probe(const image_sample *sample) {
    (void)sample;
    return true;
}

/* Some images start two seconds early, at 00:00:00. Of an ISO, only the descriptor tells the mode.
 */
static bool find_volume(stored_run *run, psxfmv_track_kind *kind, psxfmv_report *report) {
    for (uint64_t skipped = 0; skipped <= PSXFMV_CD_FIRST_POSITION;
         skipped += PSXFMV_CD_FIRST_POSITION) {
        uint8_t bytes[SECTOR_RAW];
        if (!psxfmv_source_read(run->from, (skipped + DESCRIPTOR_SECTOR) * run->stride, bytes,
                                sizeof bytes, report)) {
            return false;
        }
        for (size_t at = 0; at <= RAW_DATA_AT; at += SUBHEADER_AND_COPY) {
            if (is_descriptor(bytes + at)) {
                const bool is_xa = memcmp(bytes + at + XA_LABEL_AT, "CD-XA001", 8) == 0;
                *kind = is_xa ? PSXFMV_TRACK_MODE_2 : PSXFMV_TRACK_MODE_1;
                run->offset = skipped * run->stride;
                return true;
            }
        }
    }
    return true;
}

/* Discs are mostly kept in archives, so those get a word of their own. */
static bool refuse(source *file, psxfmv_report *report) {
    static const struct {
        const char *magic;
        const char *name;
    } archives[] = {{"PK\3\4", "ZIP"},     {"7z\xBC\xAF", "7-Zip"},
                    {"Rar!", "RAR"},       {"\x1F\x8B\x08", "gzip"},
                    {"\xFD\x37zXZ", "xz"}, {"\x28\xB5\x2F\xFD", "zstd"}};
    uint8_t start[8];
    if (!psxfmv_source_read(file, 0, start, sizeof start, report)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(archives); i++) {
        if (memcmp(start, archives[i].magic, strlen(archives[i].magic)) == 0) {
            return psxfmv_fail(report, "%s: it is packed with %s; unpack it first", file->file.path,
                               archives[i].name);
        }
    }
    return psxfmv_fail(
        report,
        "%s: not a format that psxfmv reads (a disc image, sectors of 2352, 2336 or "
        "2048 bytes, MPEG, a BS or TIM picture, a VAG or VAB sound, or MDEC codes named *.mdec)",
        file->file.path);
}

static bool open_raw(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    stored_run run = {.from = file};
    psxfmv_track_kind kind = PSXFMV_TRACK_MODE_2;
    if (!psxfmv_image_find_stride(&run, report)) {
        return false;
    }
    if (run.stride == 0) {
        return refuse(file, report);
    }
    /* These two have nothing at their start to know them by. */
    const char *extension = psxfmv_path_extension(disc->path);
    if (disc->fallback == NULL &&
        (strcasecmp(extension, "nrg") == 0 || strcasecmp(extension, "cdi") == 0)) {
        file->is_cut = true;
        if (!psxfmv_warn(report,
                         "%s: the file ends at byte %" PRIu64
                         " without its list of tracks; it is read as one track of data",
                         disc->path, file->size)) {
            return false;
        }
    }
    return find_volume(&run, &kind, report) && psxfmv_image_begin_track(disc, kind, report) &&
           psxfmv_image_append_rest(disc, run, report);
}

const image_format psxfmv_image_raw = {"raw", probe, open_raw};
