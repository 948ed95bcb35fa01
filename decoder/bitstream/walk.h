/* A plain reader for the dialects that keep the shapes of MPEG-1's codes, and change the rest. */
#ifndef PSXFMV_DECODER_BITSTREAM_WALK_H
#define PSXFMV_DECODER_BITSTREAM_WALK_H

#include <psxfmv/mdec_math.h>

#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/huffman.h"
#include "model/basics.h"

/* Slots number the codes, with their sign bits, in the order of psx-spx's tables. */
enum { SLOT_END = 0, SLOT_ESCAPE = 47, SLOTS = 224 };

typedef struct {
    uint16_t code;
    unsigned length;
    bitstream_stop stop;
} walk_step;

typedef struct walker walker;
struct walker {
    bitstream from;
    walk_step (*first_code)(const walker *self, size_t block);
    walk_step (*next_code)(const walker *self);
    size_t position; /* in bits */
    bool is_big_endian;
    size_t count;
};

/* Up to 16 bits, from so many ahead. Past the end they are zeros. */
static inline uint32_t walk_bits(const walker *self, unsigned ahead, unsigned count) {
    const size_t at = self->position + ahead;
    uint32_t window = 0;
    for (size_t i = at / 8; i < at / 8 + 3; i++) {
        const size_t byte = self->is_big_endian ? i : i ^ 1;
        window = window << 8 | (byte < self->from.size ? self->from.data[byte] : 0U);
    }
    return window >> (24 - at % 8 - count) & ((1U << count) - 1);
}

/* The step's code is the slot. */
walk_step psxfmv_walk_slot(const walker *self);

bitstream_result psxfmv_walk(walker self, size_t blocks, uint16_t *codes);

#endif
