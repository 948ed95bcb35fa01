/* A CHD's header, and the chain of text that lists its tracks. Every sector takes 2448 bytes, and
 * every track a multiple of four sectors. */
#include "decoder/disc/packed/chd.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

enum {
    VERSION_AT = 0x0C,
    CODECS_AT = 0x10,
    SIZE_AT = 0x20,
    MAP_AT = 0x28,
    METADATA_AT = 0x30,
    HUNK_BYTES_AT = 0x38,
    PARENT_AT = 0x68,
    HEADER_BYTES = 0x7C,
    MOST_HUNK_BYTES = 1 << 20,
    ENTRY_HEADER = 16,
    MOST_ENTRIES = 1000,
};

typedef struct {
    track_plan plans[PSXFMV_CD_MOST_TRACKS];
    uint32_t postgaps[PSXFMV_CD_MOST_TRACKS];
    unsigned count;
    uint64_t next_sector;
    uint64_t end; /* of the metadata, where the hunks start */
} track_list;

static bool probe(const image_sample *sample) {
    return memcmp(sample->start, "MComprHD", 8) == 0;
}

static const char *value_of(const char *text, const char *key) {
    const char *found = strstr(text, key);
    return found == NULL ? "" : found + strlen(key);
}

static uint32_t count_of(const char *text, const char *key) {
    return (uint32_t)min_u64(strtoull(value_of(text, key), NULL, 10), INT32_MAX);
}

/* "TRACK:2 TYPE:AUDIO SUBTYPE:NONE FRAMES:900 PREGAP:150 PGTYPE:VAUDIO PGSUB:NONE POSTGAP:0", where
 * the V says that the pregap is among the frames. */
static bool parse_track(track_list *list, source *file, const char *text) {
    static const struct {
        const char *name;
        psxfmv_track_kind kind;
        unsigned size;
    } types[] = {
        {"AUDIO ", PSXFMV_TRACK_AUDIO, 2352},        {"MODE1 ", PSXFMV_TRACK_MODE_1, 2048},
        {"MODE1_RAW ", PSXFMV_TRACK_MODE_1, 2352},   {"MODE2 ", PSXFMV_TRACK_MODE_2, 2336},
        {"MODE2_FORM1 ", PSXFMV_TRACK_MODE_2, 2048}, {"MODE2_FORM2 ", PSXFMV_TRACK_MODE_2, 2324},
        {"MODE2_RAW ", PSXFMV_TRACK_MODE_2, 2352},   {"MODE2_FORM_MIX ", PSXFMV_TRACK_MODE_2, 2336},
    };
    size_t row = 0;
    while (row < COUNT_OF(types) &&
           strncmp(value_of(text, " TYPE:"), types[row].name, strlen(types[row].name)) != 0) {
        row++;
    }
    const uint32_t sectors = count_of(text, " FRAMES:");
    if (row == COUNT_OF(types) || sectors == 0 || list->count == PSXFMV_CD_MOST_TRACKS) {
        return false;
    }
    const uint32_t pregap = count_of(text, " PREGAP:");
    const bool has_pregap = *value_of(text, " PGTYPE:") == 'V' && pregap < sectors;
    list->postgaps[list->count] = count_of(text, " POSTGAP:");
    list->plans[list->count++] = (track_plan){
        .kind = types[row].kind,
        .run = {file, list->next_sector * SECTOR_WITH_SUBCHANNEL, sectors, SECTOR_WITH_SUBCHANNEL,
                types[row].size, *value_of(text, " SUBTYPE:") == 'R' ? SUBCHANNEL_BYTES : 0, true},
        .stored_pregap = has_pregap ? pregap : 0,
        .blank_pregap = has_pregap ? 0 : pregap};
    list->next_sector += (sectors + 3) / 4 * 4;
    return true;
}

static bool read_tracks(track_list *list, source *file, uint64_t at, psxfmv_report *report) {
    for (unsigned i = 0; at != 0; i++) {
        uint8_t entry[ENTRY_HEADER + 256] = {0};
        if (!psxfmv_input_read(&file->file, at, entry, sizeof entry - 1, report)) {
            return false;
        }
        const uint64_t size = ENTRY_HEADER + load_be(entry + 5, 3);
        entry[min_u64(size, sizeof entry - 1)] = 0;
        const bool is_track = memcmp(entry, "CHT2", 4) == 0 || memcmp(entry, "CHTR", 4) == 0;
        if (i == MOST_ENTRIES || at >= file->file.size || size > file->file.size - at ||
            (is_track && !parse_track(list, file, (const char *)entry + ENTRY_HEADER))) {
            return psxfmv_fail(report, "%s: byte %" PRIu64 ": the list of tracks is damaged",
                               file->file.path, at);
        }
        list->end = at + size;
        at = load_be(entry + 8, 8);
    }
    return list->count != 0 || psxfmv_fail(report, "%s: the CHD lists no track", file->file.path);
}

static bool check_header(const uint8_t *header, const char *path, psxfmv_report *report) {
    const uint32_t hunk_bytes = load_be32(header + HUNK_BYTES_AT);
    if (load_be32(header + VERSION_AT) != 5) {
        return psxfmv_fail(report, "%s: CHD version %u is not read; chdman copy makes it version 5",
                           path, load_be32(header + VERSION_AT));
    }
    if (!is_all_zeros(header + PARENT_AT, HEADER_BYTES - PARENT_AT)) {
        return psxfmv_fail(report, "%s: the CHD needs a parent; chdman copy can merge them", path);
    }
    if (hunk_bytes == 0 || hunk_bytes % SECTOR_WITH_SUBCHANNEL != 0) {
        return psxfmv_fail(report, "%s: the sizes in the CHD's header are not a CD's", path);
    }
    if (hunk_bytes > MOST_HUNK_BYTES) {
        return psxfmv_fail(report, "%s: its hunks are over the limit of 1 MiB", path);
    }
    if (load_be(header + SIZE_AT, 8) > MOST_UNPACKED_BYTES) {
        return psxfmv_fail(report, "%s: it unpacks to more than the limit of 2 GiB", path);
    }
    for (const uint8_t *name = header + CODECS_AT; name < header + SIZE_AT; name += 4) {
        if (load_be32(name) != 0 && !psxfmv_chd_knows_codec(load_be32(name))) {
            return psxfmv_fail(report,
                               "%s: the codec \"%.4s\" is not read; chdman copy can change it",
                               path, (const char *)name);
        }
    }
    return true;
}

/* A hunk that repeats another is only in the map. Raw data sectors all differ, so the walk stays in
 * step through the first track, and no further. */
static bool do_without_map(source *file, track_list *list, psxfmv_report *report) {
    const psxfmv_report first = *report;
    const uint32_t per_hunk = file->block_bytes / SECTOR_WITH_SUBCHANNEL;
    if (report->strict || list->count == 0 ||
        !psxfmv_chd_walk(file, list->end, (list->plans[0].run.sectors + per_hunk - 1) / per_hunk,
                         report) ||
        file->block_count == 0) {
        return false;
    }
    list->count = 1;
    file->is_cut = true;
    report->error[0] = 0;
    return psxfmv_warn(report, "%s; %u sectors of the first track were recovered", first.error,
                       min_u32(file->block_count * per_hunk, list->plans[0].run.sectors));
}

static bool open_chd(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    uint8_t header[HEADER_BYTES];
    if (!psxfmv_source_read(file, 0, header, sizeof header, report) ||
        !check_header(header, disc->path, report) ||
        !psxfmv_source_pack(file, &psxfmv_chd_packing, load_be32(header + HUNK_BYTES_AT), report)) {
        return false;
    }
    for (size_t i = 0; i < CHD_CODECS; i++) {
        file->details[i] = load_be32(header + CODECS_AT + 4 * i);
    }
    const uint64_t size = load_be(header + SIZE_AT, 8);
    const uint32_t hunks = (uint32_t)((size + file->block_bytes - 1) / file->block_bytes);
    track_list list = {0};
    psxfmv_report of_tracks = {0};
    const bool has_tracks = read_tracks(&list, file, load_be(header + METADATA_AT, 8), &of_tracks);
    if (!psxfmv_chd_read_map(file, load_be(header + MAP_AT, 8), hunks, report) &&
        !do_without_map(file, &list, report)) {
        return false;
    }
    file->size = min_u64(size, (uint64_t)file->block_count * file->block_bytes);
    disc->fallback = file;
    bool ok = has_tracks || psxfmv_fail(report, "%s", of_tracks.error);
    for (unsigned i = 0; ok && i < list.count; i++) {
        ok = psxfmv_image_add_track(disc, list.plans[i], report) &&
             psxfmv_image_append_gap(disc, list.postgaps[i], report);
    }
    return ok;
}

const image_format psxfmv_image_chd = {"chd", probe, open_chd};
