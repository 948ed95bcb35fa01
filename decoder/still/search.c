#include "decoder/base/memory.h"
#include "decoder/disc/codes.h"
#include "decoder/still/still.h"

enum { MOST_STILLS = 100000, STRIPE = 256, TIM_START = 20 };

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

/* The choice is made before ThreadSanitizer has started, and would crash under it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

enum { VECTOR_BYTES = 32 };
typedef uint32_t words __attribute__((vector_size(VECTOR_BYTES), aligned(1), may_alias));

typedef uint16_t halves __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t quarters __attribute__((vector_size(VECTOR_BYTES)));

static uint32_t word_of(const char *bytes) {
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* Marks the words that may be magic. Programs are full of the number 16, so a TIM also needs flags
 * and a size, but at the end, where they may not be here. */
ALWAYS_INLINE void mark(const uint8_t *data, size_t at, words *hits) {
    const words first = *(const words *)(data + at);
    words tim = first ^ word_of("\x10\0\0");
    if (at + sizeof first < SECTOR_DATA) {
        tim |= *(const words *)(data + at + 4) & word_of("\xF4\xFF\xFF\xFF");
        tim |= (words)((halves) * (const words *)(data + at + TIM_START - 4) == 0);
    }
    *hits |= (words)((halves)first == (halves)((words){0} + word_of("VA\0\x38"))) |
             (words)((first == word_of("pBAV")) | (tim == 0));
}

/* Lanes are slow to gather, so each holds a bit for each of eight tests until then. */
ALWAYS_INLINE unsigned gather_bits(const words *bits) {
    const quarters parts = (quarters)*bits;
    const uint64_t wide = parts[0] | parts[1] | parts[2] | parts[3];
    const uint32_t narrow = (uint32_t)(wide | wide >> 32);
    return (narrow | narrow >> 16) & 0xFF;
}

/* A bit for each stripe that has half of a magic word, which is a third of the work of marking. */
ALWAYS_INLINE unsigned find_stripes(const uint8_t *data) {
    words found = {0};
#pragma GCC unroll 8
    for (size_t stripe = 0; stripe < SECTOR_DATA / STRIPE; stripe++) {
        words hits = {0};
#pragma GCC unroll 8
        for (size_t at = 0; at < STRIPE; at += sizeof(words)) {
            const halves first = (halves) * (const words *)(data + stripe * STRIPE + at);
            hits |= (words)((first == (halves)((words){0} + word_of("VA\0\x38"))) |
                            (first == (halves)((words){0} + word_of("\x10\0AV"))));
        }
        found |= hits & 0x10001U << stripe;
    }
    return gather_bits(&found);
}

/* A bit for each eight words that have a mark. */
WIDEST_VECTORS static uint64_t find_marks(const uint8_t *data) {
    uint64_t found = 0;
    for (unsigned stripes = find_stripes(data); stripes != 0; stripes &= stripes - 1) {
        const size_t start = STRIPE * (size_t)__builtin_ctz(stripes);
        words all = {0};
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIPE / VECTOR_BYTES; i++) {
            words hits = {0};
            mark(data, start + i * sizeof(words), &hits);
            all |= hits & 0x10001U << i;
        }
        found |= (uint64_t)gather_bits(&all) << start / sizeof(words);
    }
    return found;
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
    uint8_t copy[SECTOR_DATA];
    for (uint64_t marks = start + SECTOR_DATA <= self->end ? 0 : find_marks(data); marks != 0;
         marks &= marks - 1) {
        const size_t first = sizeof(words) * (size_t)__builtin_ctzll(marks);
        for (size_t at = first; at < first + sizeof(words); at += 4) {
            const size_t row = kind_of(load_le32(data + at));
            if (row == COUNT_OF(kinds) || start + at < self->end) {
                continue;
            }
            /* A try may read other sectors, and lose this one. */
            data = data == copy ? copy : memcpy(copy, data, sizeof copy);
            if (!try_at(self, start + at, row)) {
                return false;
            }
        }
    }
    return true;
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
    for (uint64_t number = 0;
         ok && number * SECTOR_DATA<media->file.size; number = self.end / SECTOR_DATA> number
             ? self.end / SECTOR_DATA
             : number + 1) {
        ok = psxfmv_input_read(&media->file, number * SECTOR_DATA, data, sizeof data, report);
        const bool is_24_bits = number == 0 && load_le16(data + BS_MAGIC_AT) == BS_MAGIC_24_BITS;
        ok = ok && (!is_24_bits || try_at(&self, 0, 0)) &&
             psxfmv_still_search_sector(&self, data, (uint32_t)number);
    }
    return ok;
}
