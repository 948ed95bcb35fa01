#include "decoder/bitstream/walk.h"

#include "decoder/base/memory.h"
#include "model/mdec/arithmetic.h"

walk_step psxfmv_walk_slot(const walker *self) {
    static const struct {
        huffman_code prefix;
        uint8_t index_bits;
    } groups[] = {{{2, 2}, 0}, {{3, 2}, 1},  {{3, 3}, 1},  {{2, 3}, 2}, {{3, 4}, 2}, {{5, 5}, 1},
                  {{4, 5}, 4}, {{1, 4}, 3},  {{1, 5}, 3},  {{1, 6}, 0}, {{1, 7}, 4}, {{1, 8}, 5},
                  {{1, 9}, 5}, {{1, 10}, 5}, {{1, 11}, 5}, {{1, 12}, 5}};
    const uint32_t bits = walk_bits(self, 0, 16);
    unsigned slot = 0;
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        const unsigned length = groups[i].prefix.length;
        if (bits >> (16 - length) == groups[i].prefix.bits) {
            return (walk_step){(uint16_t)(slot + walk_bits(self, length, groups[i].index_bits)),
                               .length = length + groups[i].index_bits};
        }
        slot += 1U << groups[i].index_bits;
    }
    return (walk_step){.length = 12, .stop = BITSTREAM_BAD_CODE};
}

static bitstream_stop take(walker *self, walk_step step, uint16_t *codes) {
    if (self->position + step.length > 8 * self->from.size) {
        return BITSTREAM_CUT_SHORT;
    }
    if (step.stop == BITSTREAM_COMPLETE) {
        self->position += step.length;
        codes[self->count++] = step.code;
    }
    return step.stop;
}

bitstream_result psxfmv_walk(walker self, size_t blocks, uint16_t *codes) {
    bitstream_stop stop = BITSTREAM_COMPLETE;
    for (size_t block = 0; block < blocks && stop == BITSTREAM_COMPLETE; block++) {
        stop = take(&self, self.first_code(&self, block), codes);
        walk_step step = {0};
        for (unsigned position = 0;
             stop == BITSTREAM_COMPLETE && step.code != PSXFMV_MDEC_END_CODE;) {
            step = self.next_code(&self);
            position += step.code == PSXFMV_MDEC_END_CODE ? 0 : code_run(step.code) + 1;
            stop = position > LAST_POSITION && step.stop == BITSTREAM_COMPLETE
                       ? BITSTREAM_LONG_BLOCK
                       : take(&self, step, codes);
        }
    }
    return (bitstream_result){stop, self.position / 8, self.count};
}
