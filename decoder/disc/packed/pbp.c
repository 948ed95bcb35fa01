/* The PSP's container: up to five discs, each a table of contents and deflated blocks of 16 raw
 * sectors. The list of several discs is as psdevwiki's PSISOIMG0000 page has it. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"
#include "decoder/disc/packed/codecs.h"

enum { ARCHIVE_AT = 0x24, DISC_LIST_AT = 0x200, MOST_DISCS = 5 };
enum { ID_AT = 0x400, TOC_AT = 0x800, INDEX_AT = 0x4000, BLOCKS_AT = 0x100000 };
enum { POINT_AT = 2, PREGAP_AT = 3, START_AT = 7, TOC_ENTRY = 10, INDEX_ENTRY = 32 };
enum { POINT_FIRST = 0xA0, CONTROL_DATA = 0x40, BLOCK_BYTES = 16 * SECTOR_RAW };

static bool probe(const image_sample *sample) {
    return memcmp(sample->start, "\0PBP", 4) == 0;
}

static const char *unpack_block(const source *self, uint32_t index, uint8_t *bytes) {
    const char *problem = NULL;
    uint8_t *stored = psxfmv_source_stored(self, &self->blocks[index], &problem);
    codec_job job = {stored, self->blocks[index].size, bytes, BLOCK_BYTES};
    memset(bytes, 0, BLOCK_BYTES);
    if (stored != NULL && job.in_size == BLOCK_BYTES) {
        memcpy(bytes, stored, BLOCK_BYTES);
    } else if (stored != NULL &&
               !(psxfmv_unpack_deflate(&job) &&
                 (job.out_size == BLOCK_BYTES || index + 1 == self->block_count))) {
        problem = "it does not decompress";
    }
    free(stored);
    return problem;
}

static const packing pbp_packing = {"block", unpack_block, NULL};

static bool check_plain(const psxfmv_disc *disc, const uint8_t *bytes, psxfmv_report *report) {
    return memcmp(bytes, "\0PGD", 4) != 0 ||
           psxfmv_fail(report, "%s: the PBP is encrypted, as those from the store are", disc->path);
}

static bool find_disc(psxfmv_disc *disc, const input_file *file, uint64_t *at,
                      psxfmv_report *report) {
    uint8_t head[ID_AT + 4];
    if (!psxfmv_input_read(file, ARCHIVE_AT, head, 4, report)) {
        return false;
    }
    *at = load_le32(head);
    if (!psxfmv_input_read(file, *at, head, sizeof head, report)) {
        return false;
    }
    if (memcmp(head, "PSTITLEIMG", 10) == 0) {
        const uint8_t *list = head + DISC_LIST_AT;
        while (disc->set_size < MOST_DISCS && load_le32(list + 4 * disc->set_size) != 0) {
            disc->set_size++;
        }
        if (!check_plain(disc, list, report)) {
            return false;
        }
        if (disc->set_index >= disc->set_size) {
            return psxfmv_fail(report, "%s: there is no disc %u; it holds %u", disc->path,
                               disc->set_index + 1, disc->set_size);
        }
        *at += load_le32(list + 4 * disc->set_index);
        if (!psxfmv_input_read(file, *at, head, sizeof head, report)) {
            return false;
        }
    }
    return memcmp(head, "PSISOIMG", 8) == 0
               ? check_plain(disc, head + ID_AT, report)
               : psxfmv_fail(report, "%s: there is no PlayStation disc at byte %" PRIu64 "%s",
                             disc->path, *at, *at >= file->size ? ", which is past its end" : "");
}

static bool add_blocks(source *file, uint64_t at, const uint8_t *index, psxfmv_report *report) {
    if (!psxfmv_source_pack(file, &pbp_packing, BLOCK_BYTES, report)) {
        return false;
    }
    size_t count = (BLOCKS_AT - INDEX_AT) / INDEX_ENTRY;
    while (count != 0 && load_le16(index + (count - 1) * INDEX_ENTRY + 4) == 0) {
        count--;
    }
    for (size_t i = 0; i < count; i++) {
        const packed_block block = {at + BLOCKS_AT + load_le32(index + i * INDEX_ENTRY),
                                    .size = load_le16(index + i * INDEX_ENTRY + 4)};
        if (!psxfmv_source_add_block(file, block, report)) {
            return false;
        }
    }
    while (file->block_count != 0 &&
           file->blocks[file->block_count - 1].offset + file->blocks[file->block_count - 1].size >
               file->file.size) {
        file->block_count--;
        file->is_cut = true;
    }
    file->size = (uint64_t)file->block_count * BLOCK_BYTES;
    return !file->is_cut ||
           psxfmv_warn(report, "%s: sector %u: the file ends there, at byte %" PRIu64,
                       file->file.path, 16 * file->block_count, file->file.size);
}

/* UINT32_MAX if it is no time on the disc. */
static uint32_t sector_at(const uint8_t *time) {
    uint32_t position = 0;
    return psxfmv_cd_read_time(time, &position) && position >= PSXFMV_CD_FIRST_POSITION
               ? position - PSXFMV_CD_FIRST_POSITION
               : UINT32_MAX;
}

/* Homebrew has tables in other orders, and lead-outs that are anywhere. */
static bool add_tracks(psxfmv_disc *disc, source *file, const uint8_t *toc, psxfmv_report *report) {
    const bool is_usual = toc[POINT_AT] == POINT_FIRST && toc[3 * TOC_ENTRY + POINT_AT] == 1;
    const uint32_t lead_out =
        min_u32(is_usual ? sector_at(toc + 2 * TOC_ENTRY + START_AT) : UINT32_MAX,
                (uint32_t)(file->size / SECTOR_RAW));
    uint32_t first = 0;
    uint32_t start = 0;
    for (const uint8_t *entry = toc + 3 * TOC_ENTRY; start < lead_out; entry += TOC_ENTRY) {
        const uint8_t *next = entry + TOC_ENTRY;
        const bool is_last = !is_usual || next[POINT_AT] == 0;
        const uint32_t next_start = is_last ? lead_out : sector_at(next + START_AT);
        const uint32_t next_pregap = is_last ? 0 : sector_at(next + PREGAP_AT);
        if (next_start <= start || next_start == UINT32_MAX) {
            return psxfmv_fail(report, "%s: track %u: its start is wrong", disc->path,
                               disc->track_count + 2);
        }
        const uint32_t end = next_pregap > start ? min_u32(next_pregap, next_start) : next_start;
        const bool is_data = !is_usual || (entry[0] & CONTROL_DATA);
        const track_plan plan = {
            .kind = is_data ? PSXFMV_TRACK_MODE_2 : PSXFMV_TRACK_AUDIO,
            .run = {file, (uint64_t)first * SECTOR_RAW, end - first, .stride = SECTOR_RAW},
            .stored_pregap = start - first};
        if (!psxfmv_image_add_track(disc, plan, report)) {
            return false;
        }
        if (!is_last && next_start >= lead_out && !file->is_cut) {
            return psxfmv_warn(report, "%s: the tracks after %u are not among its sectors",
                               disc->path, disc->track_count);
        }
        first = end;
        start = next_start;
    }
    return true;
}

static bool open_pbp(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    uint64_t at = 0;
    uint8_t *head =
        find_disc(disc, &file->file, &at, report) ? psxfmv_allocate(BLOCKS_AT, report) : NULL;
    bool ok = head != NULL && psxfmv_input_read(&file->file, at, head, BLOCKS_AT, report) &&
              add_blocks(file, at, head + INDEX_AT, report);
    disc->fallback = ok ? file : NULL;
    ok = ok && add_tracks(disc, file, head + TOC_AT, report);
    free(head);
    return ok;
}

const image_format psxfmv_image_pbp = {"pbp", probe, open_pbp};
