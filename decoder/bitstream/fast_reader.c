/* Where a block ends cannot be predicted, and a wrong guess costs as much as three look-ups. So one
 * loop runs through many blocks with no branch for their ends, and the only chain from one turn to
 * the next is a shift, the load of a length, and another shift. */
#include "decoder/bitstream/fast_reader.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/huffman.h"
#include "model/mdec/arithmetic.h"

enum {
    LOOKUP_BITS = 14,
    CODES_PER_LOOKUP = 3,
    DC_LOOKUP_BITS = 8,
    /* Levels -15 to 15 are found in a row of `values` by their low five bits. The one left over
     * writes past the block, so that a look-up with no code in it needs no branch. */
    NO_LEVEL = SMALL_LEVELS / 2,
    /* Until the DCs are dequantised, each waits as it was stored in its block's first place. */
    NEXT_DC = 64,
    BAD_DC = 1 << DC_LENGTH,
    /* Zeros are no code, so the reader stops within a few bytes of the end. */
    ZERO_BYTES = 32,
};

/* What the next LOOKUP_BITS hold. */
typedef struct {
    /* Where each code is in `values`, from the current row. Spare ones repeat the last. */
    uint16_t offsets[CODES_PER_LOOKUP];
    uint16_t block_step; /* 64 if the block ends, and otherwise 0 */
} code_group;

static code_group groups[1 << LOOKUP_BITS];
/* Apart, so that they stay in the nearest cache. The end of a block counts the plain DC after it,
 * and a code that is too long gives 0. */
static uint8_t group_lengths[1 << LOOKUP_BITS];
static int16_t dequantised_dcs[1 << DC_LENGTH];
static dc_match short_dcs[2][1 << DC_LOOKUP_BITS];

/* Returns the length. */
static unsigned find_group(uint32_t bits, code_group *group) {
    *group = (code_group){.offsets = {NO_LEVEL, NO_LEVEL, NO_LEVEL}};
    for (unsigned count = 0, length = 0, advance = 0;; count++) {
        const ac_match match = psxfmv_huffman_match_ac(bits << length);
        if (match.length == 0 || length + match.length > LOOKUP_BITS) {
            return length;
        }
        if (match.length == AC_END_LENGTH) {
            group->block_step = 64;
            return length + AC_END_LENGTH + DC_LENGTH;
        }
        if (count == CODES_PER_LOOKUP || abs(code_level(match.code)) >= NO_LEVEL) {
            return length;
        }
        length += match.length;
        advance += code_run(match.code) + 1;
        for (unsigned i = count; i < CODES_PER_LOOKUP; i++) {
            group->offsets[i] = (uint16_t)(advance * SMALL_LEVELS + match.code % SMALL_LEVELS);
        }
    }
}

static void build_tables(void) {
    psxfmv_huffman_prepare();
    for (uint32_t i = 0; i < COUNT_OF(groups); i++) {
        group_lengths[i] = (uint8_t)find_group(i << (32 - LOOKUP_BITS), &groups[i]);
    }
    for (unsigned dc = 0; dc < COUNT_OF(dequantised_dcs); dc++) {
        dequantised_dcs[dc] = scaled_coefficient(psxfmv_mdec_standard_tables.luma_quant, 1, 0,
                                                 code_level((uint16_t)dc));
    }
    for (uint32_t i = 0; i < 2U << DC_LOOKUP_BITS; i++) {
        const dc_match match =
            psxfmv_huffman_match_dc(i << (32 - DC_LOOKUP_BITS), i >> DC_LOOKUP_BITS);
        if (match.length <= DC_LOOKUP_BITS) {
            short_dcs[i >> DC_LOOKUP_BITS][i % (1 << DC_LOOKUP_BITS)] = match;
        }
    }
}

static void set_quant_scale(fast_reader *reader, unsigned quant_scale) {
    reader->quant_scale = quant_scale;
    for (unsigned i = 0; i < COUNT_OF(reader->values); i++) {
        const unsigned position = i / SMALL_LEVELS;
        reader->values[i] =
            (coefficient){scaled_coefficient(psxfmv_mdec_standard_tables.luma_quant, quant_scale,
                                             position, wrap_signed((int32_t)i, 5)),
                          i % SMALL_LEVELS == NO_LEVEL ? NEXT_DC : psxfmv_mdec_zigzag[position]};
    }
}

static void swap_byte_pairs(uint8_t *restrict to, const uint8_t *restrict from, size_t size) {
    const uint64_t even = 0x00FF00FF00FF00FF;
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, from + at, sizeof word);
        word = (word & even) << 8 | (word >> 8 & even);
        memcpy(to + at, &word, sizeof word);
    }
    for (; at < size; at++) {
        to[at] = from[at ^ 1];
    }
}

/* At least the next 57 bits, from the top. */
static inline uint64_t bits_at(const uint8_t *bytes, size_t position) {
    const uint8_t *at = bytes + position / 8;
    return ((uint64_t)at[0] << 56 | (uint64_t)at[1] << 48 | (uint64_t)at[2] << 40 |
            (uint64_t)at[3] << 32 | (uint64_t)at[4] << 24 | (uint64_t)at[5] << 16 |
            (uint64_t)at[6] << 8 | at[7])
           << position % 8;
}

/* The difference comes back in ten bits, or as BAD_DC. */
static inline dc_match match_dc(uint64_t bits, size_t block) {
    const unsigned is_luma = block % 6 >= 2;
    dc_match match = short_dcs[is_luma][bits >> (64 - DC_LOOKUP_BITS)];
    if (match.length == 0) {
        match = psxfmv_huffman_match_dc((uint32_t)(bits >> 32), is_luma);
    }
    match.difference = (int16_t)(match.length == 0 ? BAD_DC : match.difference & (BAD_DC - 1));
    return match;
}

/* A code that no group holds. Returns its length and position, or a length of 0 if it is bad. */
typedef struct {
    unsigned length;
    unsigned position;
} long_code;

NEVER_INLINE long_code read_long_code(const fast_reader *reader, uint64_t bits,
                                      const coefficient *row, int16_t *block) {
    const ac_match match = psxfmv_huffman_match_ac((uint32_t)(bits >> 32));
    const unsigned position =
        (unsigned)(row - reader->values) / SMALL_LEVELS + code_run(match.code) + 1;
    if (position > LAST_POSITION) {
        return (long_code){0};
    }
    block[psxfmv_mdec_zigzag[position]] =
        scaled_coefficient(psxfmv_mdec_standard_tables.luma_quant, reader->quant_scale, position,
                           code_level(match.code));
    return (long_code){match.length, position};
}

ALWAYS_INLINE bool read_blocks(fast_reader *reader, bool is_v3, int16_t *coefficients,
                               size_t blocks) {
    const uint8_t *bytes = reader->bytes;
    size_t position = reader->position;
    uint64_t early_bits = bits_at(bytes, position);
    const coefficient *row = reader->values; /* at the last coefficient's position */
    for (int16_t *block = coefficients; block < coefficients + 64 * blocks;) {
        /* The look-up takes the bits left from the last turn, so it need not wait for this load. */
        const uint64_t bits = bits_at(bytes, position);
        const size_t index = early_bits >> (64 - LOOKUP_BITS);
        size_t length = group_lengths[index];
        if (UNLIKELY(length == 0)) {
            const long_code code = read_long_code(reader, bits, row, block);
            if (code.length == 0) {
                return false;
            }
            row = reader->values + code.position * SMALL_LEVELS;
            position += code.length;
            early_bits = bits << code.length;
            continue;
        }
        const code_group group = groups[index];
        const coefficient *next_row = row + (group.offsets[2] & -(size_t)SMALL_LEVELS);
        if (UNLIKELY(next_row >= reader->values + COUNT_OF(reader->values))) {
            return false;
        }
        /* Loaded first, so that no load waits to learn where a store goes. */
        const coefficient first = row[group.offsets[0]];
        const coefficient second = row[group.offsets[1]];
        const coefficient third = row[group.offsets[2]];
        block[first.place] = first.value;
        block[second.place] = second.value;
        block[third.place] = third.value;
        if (is_v3 && group.block_step != 0) {
            length -= DC_LENGTH;
            const dc_match match =
                match_dc(bits << length, (size_t)(block - coefficients) / 64 + 1);
            length += match.length;
            early_bits = bits << length;
            block[NEXT_DC] = match.difference;
        } else {
            early_bits = bits << length % 64 | bits >> -length % 64;
            block[NEXT_DC] = (int16_t)early_bits;
        }
        position += length;
        row = group.block_step != 0 ? reader->values : next_row;
        block += group.block_step;
    }
    reader->position = position;
    return position <= reader->end;
}

static bool finish_plain_dcs(int16_t *block, size_t macroblocks) {
    bool has_end_code = false;
    for (size_t i = 0; i < macroblocks; i++) {
        has_end_code |= (*block & (BAD_DC - 1)) == DC_END_V2;
        for (unsigned j = 0; j < 6; j++, block += 64) {
            *block = dequantised_dcs[*block & (BAD_DC - 1)];
        }
    }
    return !has_end_code;
}

static bool finish_dc_differences(fast_reader *reader, int16_t *block, size_t macroblocks) {
    bool has_bad_code = false;
    for (size_t i = 0; i < macroblocks; i++) {
        for (unsigned j = 0; j < 6; j++, block += 64) {
            unsigned *dc = &reader->last_dc[min_u32(j, 2)];
            has_bad_code |= *block == BAD_DC;
            *dc += (unsigned)*block;
            *block = dequantised_dcs[*dc % BAD_DC];
        }
    }
    return !has_bad_code;
}

bool psxfmv_fast_reader_read(fast_reader *reader, int16_t *coefficients, size_t macroblocks) {
    const size_t blocks = 6 * macroblocks;
    coefficients[0] = reader->next_dc;
    const bool ok = reader->is_v3 ? read_blocks(reader, true, coefficients, blocks) &&
                                        finish_dc_differences(reader, coefficients, macroblocks)
                                  : read_blocks(reader, false, coefficients, blocks) &&
                                        finish_plain_dcs(coefficients, macroblocks);
    reader->next_dc = coefficients[64 * blocks];
    return ok;
}

bool psxfmv_fast_reader_start(fast_reader *reader, const uint8_t *data, size_t size) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);

    const bitstream_dialect *dialect = psxfmv_bitstream_find(data, size);
    if (dialect == NULL || !dialect->is_standard) {
        return false;
    }
    /* Scale 0 has no zigzag, and at scale 63 a DC can be taken for padding. */
    const unsigned quant_scale = load_le16(data + BS_QUANT_SCALE_AT);
    psxfmv_report unheard = {0};
    uint8_t *bytes =
        quant_scale == 0 || quant_scale == 63
            ? NULL
            : psxfmv_reserve(reader->bytes, &reader->capacity, size + ZERO_BYTES, 1, &unheard);
    if (bytes == NULL) {
        return false;
    }
    size -= size % 2;
    swap_byte_pairs(bytes, data, size);
    memset(bytes + size, 0, ZERO_BYTES);
    reader->bytes = bytes;
    reader->end = 8 * size;
    reader->is_v3 = dialect == &psxfmv_bitstream_v3;
    memset(reader->last_dc, 0, sizeof reader->last_dc);
    if (quant_scale != reader->quant_scale) {
        set_quant_scale(reader, quant_scale);
    }
    const uint64_t bits = bits_at(bytes, 8 * BS_HEADER_BYTES);
    const dc_match first = reader->is_v3
                               ? match_dc(bits, 0)
                               : (dc_match){(int16_t)(bits >> (64 - DC_LENGTH)), DC_LENGTH};
    reader->next_dc = first.difference;
    reader->position = 8U * BS_HEADER_BYTES + first.length;
    return true;
}

void psxfmv_fast_reader_release(fast_reader *reader) {
    free(reader->bytes);
    *reader = (fast_reader){0};
}
