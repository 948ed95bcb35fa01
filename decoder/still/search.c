#include "decoder/base/memory.h"
#include "decoder/disc/codes.h"
#include "decoder/still/still.h"

enum { MOST_STILLS = 100000, LANES = 8 };

static const struct {
    uint32_t magic;
    uint32_t mask;
    bool (*try)(still_search *self);
} kinds[] = {
    {(uint32_t)BS_MAGIC << 16, 0xFFFF0000, psxfmv_still_try_bs},
    {0x10, ~0U, psxfmv_still_try_tim},
    {0x474156, 0xFFFFFF, psxfmv_still_try_vag},
    {0x56414270, ~0U, psxfmv_still_try_vab},
};

/* Half of each magic word, in a loop that the compiler can vectorise. Most sectors end here. */
static bool may_hold_any(const uint8_t *data) {
    uint16_t wanted[2][LANES];
    for (size_t i = 0; i < LANES; i += 2) {
        memcpy(&wanted[0][i], "\x10\0\0\x38", 4);
        memcpy(&wanted[1][i], "VAAV", 4);
    }
    uint16_t hits[LANES] = {0};
#pragma GCC unroll 4
    for (size_t at = 0; at < SECTOR_DATA; at += sizeof hits) {
        uint16_t halves[LANES];
        memcpy(halves, data + at, sizeof halves);
        for (size_t i = 0; i < LANES; i++) {
            hits[i] |= (uint16_t)((halves[i] == wanted[0][i] ? 0xFFFF : 0) |
                                  (halves[i] == wanted[1][i] ? 0xFFFF : 0));
        }
    }
    return !is_all_zeros((const uint8_t *)hits, sizeof hits);
}

static size_t kind_of(uint32_t word) {
    size_t row = 0;
    while (row < COUNT_OF(kinds) && (word & kinds[row].mask) != kinds[row].magic) {
        row++;
    }
    return row;
}

bool psxfmv_still_add(still_search *self, psxfmv_item item, uint64_t at, uint64_t bytes) {
    catalog *found = &self->media->stills;
    item.disc = self->space.disc;
    item.place = item.first_sector = psxfmv_space_sector(&self->space, at);
    item.last_sector = psxfmv_space_sector(&self->space, at + bytes - 1);
    item.own.offset = at;
    item.own.bytes = (uint32_t)bytes;
    self->end = at + bytes;
    if (found->count == MOST_STILLS) {
        return true;
    }
    return psxfmv_catalog_add(found, &(catalog_entry){.item = item}, self->report) &&
           (found->count < MOST_STILLS ||
            psxfmv_warn(self->report,
                        "%s: sector %u: no more than %d pictures and samples are listed",
                        self->media->file.path, item.place, MOST_STILLS));
}

static bool try_at(still_search *self, uint64_t at, size_t row) {
    self->at = at;
    return psxfmv_space_read(&self->space, at, self->head, sizeof self->head, self->report) &&
           kinds[row].try(self);
}

bool psxfmv_still_search_sector(still_search *self, const uint8_t *data, uint32_t number) {
    const uint64_t start = (uint64_t)number * SECTOR_DATA;
    if (self->end >= start + SECTOR_DATA || !may_hold_any(data)) {
        return true;
    }
    uint8_t copy[SECTOR_DATA];
    memcpy(copy, data, sizeof copy);
    bool ok = true;
    for (size_t at = 0; ok && at < SECTOR_DATA; at += 4) {
        const size_t row = kind_of(load_le32(copy + at));
        ok = row == COUNT_OF(kinds) || start + at < self->end || try_at(self, start + at, row);
    }
    return ok;
}

bool psxfmv_still_probe(const uint8_t head[STILL_HEAD_BYTES]) {
    const uint32_t word = load_le32(head);
    const bool is_bs = kind_of(word) == 0 || word >> 16 == BS_MAGIC_24_BITS;
    if (is_bs || (kind_of(load_le32(head + 4)) == 0 && word != 0)) {
        return psxfmv_bitstream_find(head + (is_bs ? 0 : 4), STILL_HEAD_BYTES - 4) != NULL;
    }
    return kind_of(word) != COUNT_OF(kinds) && (word != 0x10 || load_le32(head + 4) < 16);
}

bool psxfmv_still_search_file(psxfmv_media *media, psxfmv_report *report) {
    still_search self = {media, report, .space = {.media = media}};
    uint8_t data[SECTOR_DATA];
    bool ok = true;
    for (uint32_t number = 0; ok && (uint64_t)number * SECTOR_DATA < media->file.size; number++) {
        ok = psxfmv_input_read(&media->file, (uint64_t)number * SECTOR_DATA, data, sizeof data,
                               report);
        const bool is_24_bits = number == 0 && load_le16(data + BS_MAGIC_AT) == BS_MAGIC_24_BITS;
        ok = ok && (!is_24_bits || try_at(&self, 0, 0)) &&
             psxfmv_still_search_sector(&self, data, number);
    }
    return ok;
}
