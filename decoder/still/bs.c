/* A BS picture is known by unpacking to whole macroblocks and an end code. Most do not have their
 * size, which is then guessed. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/picture/layout.h"
#include "decoder/still/still.h"
#include "decoder/stream/str.h"

enum { FIRST_TRY = 4096, MOST_BYTES = 16 << 20, LEAST_UNCOUNTED = 16, WIDEST = 4, ALLOWANCE = 2 };

typedef struct {
    const bitstream_dialect *dialect;
    bitstream_result result;
    psxfmv_codes codes;
    uint8_t *bytes;
    uint64_t tried_before;
} unpacked;

static size_t stated_codes(const still_search *self) {
    return 2 * (size_t)load_le16(self->head);
}

static bool unpack(still_search *self, unpacked *found) {
    for (size_t size = FIRST_TRY; size <= MOST_BYTES; size *= 4) {
        self->tried += size;
        free(found->bytes);
        psxfmv_codes_release(&found->codes);
        found->bytes = psxfmv_allocate(size, self->report);
        found->codes.codes =
            psxfmv_allocate(BS_CODES_PER_BYTE * size * sizeof(uint16_t), self->report);
        if (found->bytes == NULL || found->codes.codes == NULL ||
            !psxfmv_space_read(&self->space, self->at, found->bytes, size, self->report)) {
            return false;
        }
        found->result = found->dialect->unpack((bitstream){found->bytes, .size = size}, SIZE_MAX,
                                               found->codes.codes);
        found->codes.count = found->result.count;
        if (found->result.stop != BITSTREAM_CUT_SHORT ||
            (self->space.disc != NULL && found->result.count > stated_codes(self)) ||
            !psxfmv_space_has(&self->space, self->at + size)) {
            break;
        }
    }
    return true;
}

/* Gives the number of whole blocks, and puts each one's DC at the front of the codes. */
static size_t gather_dcs(psxfmv_codes *codes) {
    size_t blocks = 0;
    for (block_span span = next_block(codes, 0); span.is_whole;
         span = next_block(codes, span.end)) {
        codes->codes[blocks++] = codes->codes[span.start];
    }
    return blocks;
}

/* The mean step in luma from each macroblock to the one that would be on its right. */
static double roughness(const uint16_t *dcs, size_t count, size_t rows) {
    double sum = 0;
    for (size_t i = 0; i + rows < count; i++) {
        for (size_t half = 2; half <= 4; half += 2) {
            sum += abs(wrap_signed(dcs[6 * i + half + 1], 10) -
                       wrap_signed(dcs[6 * (i + rows) + half], 10));
        }
    }
    return rows < count ? sum / (double)(count - rows) : 0;
}

/* psx-spx's way: of the shapes that use every macroblock and are not tall, the one whose columns
 * join best. Common sizes are favoured, and very wide ones are not. */
static uint32_t guess_size(const uint16_t *dcs, size_t count) {
    static const uint16_t common[][2] = {{320, 240}, {256, 240}, {512, 240},
                                         {640, 240}, {640, 480}, {320, 224}};
    uint32_t best = 0;
    double best_score = 0;
    for (size_t rows = 1; rows * rows <= count; rows++) {
        const size_t columns = count / rows;
        if (count % rows != 0 || columns > UINT16_MAX / 16) {
            continue;
        }
        const uint32_t size = str_size(16 * (unsigned)columns, 16 * (unsigned)rows);
        double score = (roughness(dcs, count, rows) + 1) * (columns > WIDEST * rows ? 2 : 1);
        for (size_t i = 0; i < COUNT_OF(common); i++) {
            score *= size == str_size(common[i][0], common[i][1]) ? 0.75 : 1;
        }
        if (best == 0 || score <= best_score) {
            best = size;
            best_score = score;
        }
    }
    return best;
}

/* Some games put the size in the word before the header. */
static bool find_size(const still_search *self, const unpacked *found, size_t count,
                      psxfmv_item *item) {
    uint8_t before[4] = {0};
    if (self->at >= sizeof before && !psxfmv_space_read(&self->space, self->at - sizeof before,
                                                        before, sizeof before, self->report)) {
        return false;
    }
    uint32_t size = found->dialect->size_of != NULL
                        ? found->dialect->size_of(found->bytes, FIRST_TRY)
                        : load_le32(before);
    item->is_size_guessed =
        found->dialect->size_of == NULL &&
        (!str_size_is_possible(size) || tiling_of(size & 0xFFFF, size >> 16, true).count != count);
    size = item->is_size_guessed ? guess_size(found->codes.codes, count) : size;
    item->width = size & 0xFFFF;
    item->height = size >> 16;
    return true;
}

static bool judge(still_search *self, unpacked *found) {
    const size_t stated = stated_codes(self);
    const size_t codes = found->result.count;
    const size_t blocks = gather_dcs(&found->codes);
    const bool is_whole = found->result.stop == BITSTREAM_END_CODE && blocks != 0 &&
                          blocks % 6 == 0 &&
                          ((self->space.disc == NULL && blocks / 6 >= LEAST_UNCOUNTED) ||
                           (codes <= stated && stated < codes + 128));
    if (!is_whole && !search_is_sure(self)) {
        return true;
    }
    uint64_t bytes = (found->result.offset + 6) / 4 * 4;
    if (!is_whole || (self->space.disc == NULL && self->at + bytes > self->media->file.size)) {
        bytes = self->media->file.size - self->at;
    }
    if (bytes > MOST_BYTES) {
        return psxfmv_fail(self->report, "%s: over the limit of %d MiB for one picture",
                           self->media->file.path, MOST_BYTES >> 20);
    }
    psxfmv_item item = {PSXFMV_ITEM_IMAGE, found->dialect->name, .container = "bs", .frames = 1,
                        .own.dialect = found->dialect};
    const bool ok =
        find_size(self, found, blocks / 6, &item) && psxfmv_still_add(self, item, self->at, bytes);
    self->tried = is_whole ? found->tried_before : self->tried;
    self->end -= is_whole ? min_u64(4, bytes - 1) : 0;
    return ok;
}

/* Data that is full of false headers must not make the search slower than linear. */
bool psxfmv_still_try_bs(still_search *self) {
    if (self->tried > ALLOWANCE * self->at + 2 * MOST_BYTES) {
        return true;
    }
    self->tried += STILL_HEAD_BYTES * BS_CODES_PER_BYTE;
    const bitstream_dialect *forced = self->media->dialect;
    unpacked found = {
        .tried_before = self->tried,
        .dialect = forced != NULL ? forced : psxfmv_bitstream_find(self->head, sizeof self->head)};
    if (found.dialect == NULL) {
        return true;
    }
    bool ok = unpack(self, &found);
    const bitstream_dialect *surer =
        ok && forced == NULL ? psxfmv_bitstream_find(found.bytes, FIRST_TRY) : NULL;
    if (surer != NULL && surer != found.dialect) {
        found.dialect = surer;
        ok = unpack(self, &found);
    }
    ok = ok && judge(self, &found);
    free(found.bytes);
    psxfmv_codes_release(&found.codes);
    return ok;
}
