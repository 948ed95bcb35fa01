/* Reads the sectors of an image, whatever its format. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/image.h"

enum { MOST_WARNINGS = 10 };

static const extent *extent_at(const psxfmv_disc *disc, uint32_t number) {
    const extent *part = &disc->extents[disc->extent_count - 1];
    while (part->first_sector > number) {
        part--;
    }
    return part;
}

static void swap_bytes(uint8_t *samples) {
    for (size_t at = 0; at < SECTOR_RAW; at += 2) {
        store_le16(samples + at, (uint32_t)load_be(samples + at, 2));
    }
}

/* The cache starts at a multiple of its size, so readers that keep near each other share it. */
static bool fill_cache(psxfmv_disc *disc, uint32_t number, psxfmv_report *report) {
    const extent *part = extent_at(disc, number);
    const stored_run *run = &part->run;
    const uint32_t aligned = number - number % CACHED_SECTORS;
    const uint32_t first = max_u32(aligned, part->first_sector);
    const uint32_t end = min_u32(aligned + CACHED_SECTORS, part->first_sector + run->sectors);
    disc->cached_count = 0;
    if (run->from != NULL) {
        psxfmv_image_turn_to(disc, run->from);
        if (!psxfmv_source_read(run->from,
                                run->offset + (uint64_t)(first - part->first_sector) * run->stride,
                                disc->cache, (size_t)(end - first) * run->stride, report)) {
            return false;
        }
    }
    for (size_t i = 0; run->is_big_endian && i < end - first; i++) {
        swap_bytes(disc->cache + i * run->stride);
    }
    disc->cached = part;
    disc->first_cached = first;
    disc->cached_count = end - first;
    return true;
}

static bool warn_of_block(source *from, packed_block *block, uint32_t number,
                          psxfmv_report *report) {
    if (block->was_reported || from->reported_count > MOST_WARNINGS) {
        return true;
    }
    block->was_reported = true;
    if (from->reported_count++ == MOST_WARNINGS) {
        return psxfmv_warn(report, "%s: sector %u: more is damaged; info --check lists it all",
                           from->file.path, number);
    }
    return psxfmv_warn(report, "%s: sector %u: %s %td, at byte %" PRIu64 ", is lost: %s",
                       from->file.path, number, from->packing->block_name, block - from->blocks,
                       block->offset, block->problem);
}

const uint8_t *psxfmv_image_stored(psxfmv_disc *disc, uint32_t number, bool *is_lost,
                                   psxfmv_report *report) {
    if (number >= disc->sector_count) {
        psxfmv_fail(report, "%s: sector %u is past the end", disc->path, number);
        return NULL;
    }
    if (number - disc->first_cached >= disc->cached_count && !fill_cache(disc, number, report)) {
        return NULL;
    }
    const extent *part = disc->cached;
    const stored_run *run = &part->run;
    *is_lost = false;
    if (run->from == NULL) {
        psxfmv_cd_blank_sector(part->kind, number + PSXFMV_CD_FIRST_POSITION, disc->blank);
        if (part->kind == PSXFMV_TRACK_MODE_1) {
            psxfmv_sector_add_codes(disc->blank, FORM_MODE_1);
        }
        return disc->blank;
    }
    uint8_t *stored = disc->cache + (size_t)(number - disc->first_cached) * run->stride;
    packed_block *damage = psxfmv_source_damage(
        run->from, run->offset + (uint64_t)(number - part->first_sector) * run->stride, run->size);
    if (damage == NULL) {
        return stored;
    }
    *is_lost = true;
    memset(stored, 0, run->stride);
    return warn_of_block(run->from, damage, number, report) ? stored : NULL;
}

/* One wrong byte is damage to a subheader. More is junk, which has none. */
static psxfmv_subheader subheader_of(const uint8_t *body) {
    unsigned differences = 0;
    for (size_t i = 0; i < 4; i++) {
        differences += body[i] != body[4 + i];
    }
    if (differences > 1 && load_le32(body + 4) != 0) {
        return (psxfmv_subheader){0};
    }
    return (psxfmv_subheader){body[0], body[1], body[2], body[3]};
}

/* A bare BIN has its CD-DA in the same track as its data. */
static bool is_data(const uint8_t *raw) {
    return raw[RAW_MODE_AT] == 2 || memcmp(raw, psxfmv_sector_sync, sizeof psxfmv_sector_sync) == 0;
}

bool psxfmv_disc_read(psxfmv_disc *disc, uint32_t number, psxfmv_sector *sector,
                      psxfmv_report *report) {
    *sector = (psxfmv_sector){.number = number};
    const uint8_t *stored = psxfmv_image_stored(disc, number, &sector->is_lost, report);
    if (stored == NULL) {
        return false;
    }
    const unsigned size = disc->cached->run.size;
    sector->data = stored;
    sector->size = size;
    if (disc->cached->kind == PSXFMV_TRACK_AUDIO || size < SECTOR_MODE_2) {
        sector->subheader.submode = size == SECTOR_FORM_2 ? PSXFMV_SUBMODE_FORM_2 : 0;
        return true;
    }
    sector->data += size - SECTOR_MODE_2;
    if (size == SECTOR_MODE_2 || (stored[RAW_MODE_AT] != 1 && is_data(stored))) {
        sector->subheader = subheader_of(sector->data);
        sector->data += SUBHEADER_AND_COPY;
    }
    sector->size = sector->subheader.submode & PSXFMV_SUBMODE_FORM_2 ? SECTOR_FORM_2 : SECTOR_DATA;
    return true;
}

static void complete(const extent *part, uint32_t number, const uint8_t *stored, uint8_t *raw) {
    const unsigned size = part->run.size;
    const bool is_mode_1 = size == SECTOR_DATA && part->kind == PSXFMV_TRACK_MODE_1;
    if (size != SECTOR_RAW) {
        psxfmv_sector_add_header(raw, number, is_mode_1 ? 1 : 2);
    }
    if (size >= SECTOR_MODE_2) {
        memcpy(raw + SECTOR_RAW - size, stored, size);
        return;
    }
    memset(raw + RAW_BODY_AT, 0, SUBHEADER_AND_COPY);
    raw[RAW_SUBMODE_AT] = raw[RAW_SUBMODE_AT + 4] =
        size == SECTOR_DATA ? PSXFMV_SUBMODE_DATA : PSXFMV_SUBMODE_FORM_2;
    memcpy(raw + (is_mode_1 ? RAW_BODY_AT : RAW_DATA_AT), stored, size);
    psxfmv_sector_add_codes(raw, form_of(raw));
}

bool psxfmv_disc_read_raw(psxfmv_disc *disc, uint32_t number, uint8_t raw[PSXFMV_CD_SECTOR_BYTES],
                          psxfmv_report *report) {
    bool is_lost = false;
    const uint8_t *stored = psxfmv_image_stored(disc, number, &is_lost, report);
    if (stored != NULL) {
        complete(disc->cached, number, stored, raw);
    }
    return stored != NULL;
}

static psxfmv_sector_verdict judge(const uint8_t *raw) {
    if (memcmp(raw, psxfmv_sector_sync, sizeof psxfmv_sector_sync) != 0 || raw[RAW_MODE_AT] > 2) {
        return PSXFMV_SECTOR_BAD_HEADER;
    }
    if (raw[RAW_MODE_AT] == 0) {
        return is_all_zeros(raw + RAW_BODY_AT, SECTOR_MODE_2) ? PSXFMV_SECTOR_UNCHECKED
                                                              : PSXFMV_SECTOR_BAD_HEADER;
    }
    const sector_form form = form_of(raw);
    const uint32_t edc = load_le32(raw + edc_offset(form));
    if (form == FORM_2 && edc == 0) {
        return PSXFMV_SECTOR_UNCHECKED;
    }
    if (edc != psxfmv_sector_edc(raw, form)) {
        return PSXFMV_SECTOR_BAD_EDC;
    }
    uint8_t right[SECTOR_RAW];
    memcpy(right, raw, sizeof right);
    if (form != FORM_2) {
        psxfmv_sector_add_ecc(right, form == FORM_MODE_1);
    }
    return memcmp(right, raw, sizeof right) == 0 ? PSXFMV_SECTOR_GOOD : PSXFMV_SECTOR_BAD_ECC;
}

bool psxfmv_disc_check(psxfmv_disc *disc, uint32_t number, psxfmv_sector_verdict *verdict,
                       psxfmv_report *report) {
    bool is_lost = false;
    const uint8_t *stored = psxfmv_image_stored(disc, number, &is_lost, report);
    if (stored == NULL) {
        return false;
    }
    const extent *part = disc->cached;
    *verdict = is_lost ? PSXFMV_SECTOR_LOST : PSXFMV_SECTOR_UNCHECKED;
    if (!is_lost && part->kind != PSXFMV_TRACK_AUDIO && part->run.from != NULL &&
        part->run.size >= SECTOR_MODE_2 && !is_all_zeros(stored, part->run.size)) {
        uint8_t raw[SECTOR_RAW];
        complete(part, number, stored, raw);
        *verdict = judge(raw);
    }
    return true;
}
