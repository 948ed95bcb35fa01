/* Aconcagua's bitstream, from the low bit up. A block is a DC, and counts of AC codes from each of
 * three tables. The tables are the game's, and the user supplies them. `detail` is the scale. */
#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/bitstream/bitstream.h"
#include "model/mdec/arithmetic.h"

enum {
    COUNTS,
    DC,
    FIRST_AC,
    TABLES = 5,
    HEADER_BYTES = 0x38,
    MOST_BITS = 14,
    SLICE_BLOCKS = 13 * 6,
    /* Codes that do not overlap fill each table once. */
    MOST_FILLED = 4 * TABLES << MOST_BITS
};
enum { NO_CODE, PLAIN, SHORT_ESCAPE, LONG_ESCAPE };

/* Where the header describes each: its longest code, its entries, and then its escapes. */
static const uint8_t places[TABLES] = {0x08, 0x0C, 0x14, 0x20, 0x2C};

typedef struct {
    uint32_t value;
    uint8_t length;
    uint8_t kind;
} symbol;

typedef struct {
    bitstream from;
    size_t position; /* in bits */
    bitstream_stop stop;
    uint16_t *codes;
    size_t count;
    uint32_t last_dc[3];
    size_t filled;
    symbol symbols[TABLES][1 << MOST_BITS];
} reader;

static size_t entry_bytes(size_t table) {
    return table == DC ? 4 : 8;
}

/* 0 if no set starts there. */
static size_t set_size(const uint8_t *set, size_t room) {
    size_t size = HEADER_BYTES;
    for (size_t table = 0; table < TABLES; table++) {
        const uint8_t *field = set + places[table];
        if (load_le16(field) - 1U >= MOST_BITS || load_le16(field + 2) == 0) {
            return 0;
        }
        size += load_le16(field + 2) * entry_bytes(table);
    }
    return size <= room && load_le32(set) - size < 16 ? size : 0;
}

/* The intro's set comes first, and a file with one set has the one that is wanted. */
size_t psxfmv_wacwac_find_tables(const uint8_t *bytes, size_t size, unsigned type) {
    size_t found = SIZE_MAX;
    for (size_t at = 0, sets = 0; at + HEADER_BYTES <= size && sets + 1 < type; at++) {
        if (set_size(bytes + at, size - at) != 0) {
            found = at;
            sets++;
        }
    }
    return found;
}

static void add_symbol(reader *self, size_t table, uint32_t code, symbol added) {
    if (added.length - 1U >= MOST_BITS || self->filled > MOST_FILLED) {
        return;
    }
    for (code &= (1U << added.length) - 1; code < 1U << MOST_BITS; code += 1U << added.length) {
        self->symbols[table][code] = added;
        self->filled++;
    }
}

static void build_tables(reader *self) {
    const uint8_t *entry = self->from.tables + HEADER_BYTES;
    for (size_t table = 0; table < TABLES; table++) {
        const uint8_t *field = self->from.tables + places[table];
        for (size_t left = load_le16(field + 2); left != 0; left--, entry += entry_bytes(table)) {
            if (table == DC) {
                add_symbol(self, table, load_le16(entry + 2),
                           (symbol){load_le16(entry), entry[1] >> 2, PLAIN});
            } else {
                add_symbol(self, table, load_le32(entry) >> 2,
                           (symbol){load_le32(entry + 4), entry[table == COUNTS ? 7 : 6], PLAIN});
            }
        }
        if (table == DC) {
            add_symbol(self, table, load_le16(field + 4), (symbol){0, field[6], LONG_ESCAPE});
        } else if (table >= FIRST_AC) {
            add_symbol(self, table, load_le16(field + 4), (symbol){0, field[8], SHORT_ESCAPE});
            add_symbol(self, table, load_le16(field + 6), (symbol){0, field[10], LONG_ESCAPE});
        }
    }
}

static uint32_t peek(const reader *self, unsigned count) {
    uint32_t window = 0;
    for (size_t i = 0, at = self->position / 8; i < 3 && at + i < self->from.size; i++) {
        window |= (uint32_t)self->from.data[at + i] << 8 * i;
    }
    return window >> self->position % 8 & ((1U << count) - 1);
}

static void fail(reader *self, bitstream_stop stop) {
    self->stop = self->stop == BITSTREAM_COMPLETE ? stop : self->stop;
}

static uint32_t take(reader *self, unsigned count) {
    const uint32_t bits = peek(self, count);
    self->position += count;
    if (self->position > 8 * self->from.size) {
        fail(self, BITSTREAM_CUT_SHORT);
    }
    return bits;
}

static symbol take_symbol(reader *self, size_t table) {
    const symbol found = self->symbols[table][peek(self, MOST_BITS)];
    take(self, found.length);
    if (found.kind == NO_CODE) {
        fail(self, BITSTREAM_BAD_CODE);
    }
    return found;
}

static uint32_t take_ac(reader *self, size_t table) {
    static const uint8_t level_bits[] = {7, 5, 4};
    static const uint8_t run_bits[] = {0, 3, 4};
    const symbol found = take_symbol(self, FIRST_AC + table);
    if (found.kind != SHORT_ESCAPE) {
        return found.kind == LONG_ESCAPE ? take(self, 16) : found.value & 0xFFFF;
    }
    const uint32_t level =
        (uint32_t)wrap_signed((int32_t)take(self, level_bits[table]), level_bits[table]);
    return take(self, run_bits[table]) << 10 | (level & 0x3FF);
}

static void put(reader *self, uint32_t code) {
    if (self->stop == BITSTREAM_COMPLETE) {
        self->codes[self->count++] = (uint16_t)code;
    }
}

/* Y2 and Y4 are relative to Y1 and Y3, and nothing is relative to them. */
static void unpack_block(reader *self, size_t block) {
    uint32_t *last = &self->last_dc[min_u32((uint32_t)block, 2)];
    const symbol first = take_symbol(self, DC);
    const uint32_t dc = (first.kind == LONG_ESCAPE ? take(self, 10) : *last + first.value) & 0x3FF;
    *last = block == 3 || block == 5 ? *last : dc;
    const uint32_t counts = take_symbol(self, COUNTS).value;
    put(self, self->from.detail << 10 | dc);
    unsigned position = 0;
    for (size_t table = 0; table < 3; table++) {
        for (uint32_t left = counts >> 8 * table & 0xFF; left != 0; left--) {
            const uint32_t code = take_ac(self, table);
            position += code_run((uint16_t)code) + 1;
            if (position > LAST_POSITION) {
                fail(self, BITSTREAM_LONG_BLOCK);
            }
            put(self, code);
        }
    }
    put(self, PSXFMV_MDEC_END_CODE);
}

/* Each column of macroblocks starts afresh, on a word. */
static bitstream_result unpack(bitstream from, size_t blocks, uint16_t *codes) {
    reader *self = from.tables == NULL ? NULL : calloc(1, sizeof *self);
    if (self == NULL) {
        return (bitstream_result){.stop = BITSTREAM_BAD_HEADER};
    }
    self->from = from;
    self->codes = codes;
    build_tables(self);
    self->stop = self->filled > MOST_FILLED ? BITSTREAM_BAD_HEADER : BITSTREAM_COMPLETE;
    for (size_t block = 0; block < blocks && self->stop == BITSTREAM_COMPLETE; block++) {
        if (block % SLICE_BLOCKS == 0) {
            self->position = (self->position + 31) / 32 * 32;
            self->last_dc[0] = self->last_dc[1] = self->last_dc[2] = 0;
        }
        unpack_block(self, block % 6);
    }
    const bitstream_result result = {self->stop, self->position / 8, self->count};
    free(self);
    return result;
}

const bitstream_dialect psxfmv_bitstream_wacwac = {"wacwac", .unpack = unpack};
