/* MDEC codes to BS v1, v2 or v3. */
#include <psxfmv/encoder.h>

#include <stdlib.h>

#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/huffman.h"
#include "decoder/picture/layout.h"

typedef struct {
    uint8_t *bytes;
    size_t capacity;
    size_t size;
    uint64_t pending;
    unsigned pending_bits;
} bit_writer;

static void put(bit_writer *out, uint32_t bits, unsigned length) {
    out->pending = out->pending << length | bits;
    for (out->pending_bits += length; out->pending_bits >= 16; out->size += 2) {
        out->pending_bits -= 16;
        if (out->size + 2 <= out->capacity) {
            store_le16(out->bytes + out->size, (uint16_t)(out->pending >> out->pending_bits));
        }
    }
}

static int compare_symbols(const void *left, const void *right) {
    const ac_symbol *a = left;
    const ac_symbol *b = right;
    return a->run != b->run ? a->run - b->run : a->level - b->level;
}

static void put_ac(bit_writer *out, uint16_t code) {
    const int32_t level = code_level(code);
    const ac_symbol wanted = {.run = (uint8_t)code_run(code),
                              .level = (uint8_t)clamp(abs(level), 0, UINT8_MAX)};
    const ac_symbol *symbol =
        bsearch(&wanted, psxfmv_ac_symbols, AC_SYMBOLS, sizeof wanted, compare_symbols);
    if (symbol != NULL) {
        put(out, symbol->code.bits * 2U + (level < 0), symbol->code.length + 1U);
    } else {
        put(out, AC_ESCAPE_BITS << 16 | code, AC_MAX_LENGTH);
    }
}

static void put_dc_difference(bit_writer *out, int32_t difference, unsigned is_luma) {
    const int32_t steps = difference / DC_STEP_V3;
    unsigned size = 0;
    while (abs(steps) >> size != 0) {
        size++;
    }
    const huffman_code code = psxfmv_dc_sizes[is_luma][size];
    put(out, code.bits, code.length);
    put(out, (uint32_t)(steps < 0 ? steps + (1 << size) - 1 : steps), size);
}

size_t psxfmv_encode_bitstream(const psxfmv_codes *codes, psxfmv_bs_version version, uint8_t *bytes,
                               size_t capacity) {
    const bool is_v3 = version >= PSXFMV_BS_V3;
    bit_writer out = {.capacity = capacity};
    out.bytes = bytes;
    block_span span = next_block(codes, 0);
    /* The header opens with the decode command: the words of codes, in whole batches. */
    put(&out, (uint16_t)(((codes->count + 1) / 2 + 31) / 32 * 32), 16);
    put(&out, BS_MAGIC, 16);
    put(&out, span.is_whole ? code_run(codes->codes[span.start]) : 1, 16);
    put(&out, is_v3 ? 3 : version + 1, 16);

    int32_t last_dc[3] = {0};
    for (unsigned block = 0; span.is_whole; block = (block + 1) % 6) {
        const uint16_t first = codes->codes[span.start];
        if (is_v3) {
            int32_t *last = &last_dc[min_u32(block, 2)];
            const int32_t dc = code_level(first) & -DC_STEP_V3;
            put_dc_difference(
                &out, version == PSXFMV_BS_V3 ? dc - *last : wrap_signed(dc - *last, DC_LENGTH),
                block >= 2);
            *last = dc;
        } else {
            put(&out, first & 0x3FFU, DC_LENGTH);
        }
        for (size_t i = span.start + 1; i < span.end; i++) {
            put_ac(&out, codes->codes[i]);
        }
        put(&out, AC_END_BITS, AC_END_LENGTH);
        span = next_block(codes, span.end);
    }
    put(&out, is_v3 ? DC_END_V3 : DC_END_V2, DC_LENGTH);
    while (out.pending_bits != 0 || out.size % 4 != 0) {
        put(&out, 0, 1);
    }
    return out.size;
}
