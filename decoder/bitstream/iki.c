/* iki: v2's AC codes, after an LZ-packed list of every block's scale and DC. Panekit scrambles its
 * first 32 bytes. */
#include <stdlib.h>
#include <string.h>

#include "decoder/bitstream/walk.h"

enum { SIZE_AT = 4, PACKED_SIZE_AT = 8, PACKED_AT = 10, SCRAMBLED_BYTES = 32, MOST_SIDE = 1024 };

static uint32_t size_of(const uint8_t *data, size_t size) {
    (void)size;
    return load_le32(data + SIZE_AT);
}

/* 0 if the size is not possible. */
static size_t blocks_of(const uint8_t *data) {
    const size_t width = load_le16(data + SIZE_AT);
    const size_t height = load_le16(data + SIZE_AT + 2);
    return width > MOST_SIDE || height > MOST_SIDE ? 0
                                                   : (width + 15) / 16 * ((height + 15) / 16) * 6;
}

/* A flag bit for each token: a byte, or a length and a distance of one byte or two. `list` may be
 * NULL. Returns where it stopped, or 0 at a distance that leads nowhere. */
static size_t unpack_list(const uint8_t *data, size_t size, uint8_t *list, size_t wanted) {
    size_t at = PACKED_AT;
    unsigned flags = 1;
    for (size_t done = 0; done < wanted && at + 4 <= size; flags >>= 1) {
        flags = flags == 1 ? data[at++] | 0x100U : flags;
        size_t length = 1;
        size_t distance = 0;
        if (flags & 1) {
            length = data[at++] + 3U;
            distance =
                data[at] < 0x80 ? data[at] + 1U : (data[at] - 0x80U) * 256 + data[at + 1] + 1;
            at += data[at] >= 0x80;
        }
        if (distance > done) {
            return 0;
        }
        for (; length != 0 && done < wanted; length--, done++) {
            if (list != NULL) {
                list[done] = distance != 0 ? list[done - distance] : data[at];
            }
        }
        at++;
    }
    return at;
}

static bool probe(const uint8_t *data, size_t size) {
    if (size < SCRAMBLED_BYTES || load_le16(data + BS_MAGIC_AT) != BS_MAGIC ||
        blocks_of(data) == 0) {
        return false;
    }
    const size_t stated = PACKED_AT + load_le16(data + PACKED_SIZE_AT);
    const size_t end = unpack_list(data, size, NULL, 2 * blocks_of(data));
    return end != 0 && end <= stated && (end + 4 > size || stated - end < 4);
}

/* The list has every high byte, and then every low one. `detail` is its blocks. */
static walk_step first_code(const walker *self, size_t block) {
    if (block >= self->from.detail) {
        return (walk_step){.stop = BITSTREAM_END_CODE};
    }
    const uint8_t *high = self->from.tables + block;
    return (walk_step){.code = (uint16_t)(high[0] << 8 | high[self->from.detail])};
}

static walk_step next_code(const walker *self) {
    const ac_match match =
        psxfmv_huffman_match_ac(walk_bits(self, 0, 16) << 16 | walk_bits(self, 16, 16));
    return (walk_step){match.code, match.length,
                       match.length == 0 ? BITSTREAM_BAD_CODE : BITSTREAM_COMPLETE};
}

static bitstream_result unpack(bitstream from, size_t blocks, uint16_t *codes) {
    bitstream_result result = {.stop = BITSTREAM_BAD_HEADER};
    from.detail = from.size < SCRAMBLED_BYTES ? 0 : (uint32_t)blocks_of(from.data);
    uint8_t *list = from.detail == 0 ? NULL : calloc(from.detail, 2);
    if (list != NULL && unpack_list(from.data, from.size, list, 2 * (size_t)from.detail) != 0) {
        psxfmv_huffman_prepare();
        from.tables = list;
        const size_t start = PACKED_AT + load_le16(from.data + PACKED_SIZE_AT);
        result = psxfmv_walk((walker){from, first_code, next_code, .position = 8 * start}, blocks,
                             codes);
    }
    free(list);
    return result;
}

const bitstream_dialect psxfmv_bitstream_iki = {"iki", probe, unpack, .size_of = size_of};

static void unscramble(const uint8_t *from, uint8_t *to) {
    const uint32_t fourth = load_le32(from + 12);
    const uint32_t words[] = {~load_le32(from),
                              load_le32(from + 8),
                              load_le32(from + 4),
                              fourth << 16 | fourth >> 16,
                              load_le32(from + 16) + 0xFFFF6F7BU,
                              load_le32(from + 20) + 0x69140000U,
                              load_le32(from + 24) + 0xFFFF7761U,
                              load_le32(from + 28) + 0x6B040000U};
    for (size_t i = 0; i < SCRAMBLED_BYTES / 4; i++) {
        store_le32(to + 4 * i, words[i]);
    }
}

static bool probe_panekit(const uint8_t *data, size_t size) {
    uint8_t header[SCRAMBLED_BYTES];
    if (size < sizeof header || (load_le16(data + BS_MAGIC_AT) ^ BS_MAGIC) != 0xFFFF) {
        return false;
    }
    unscramble(data, header);
    return probe(header, sizeof header);
}

static uint32_t size_of_panekit(const uint8_t *data, size_t size) {
    return size < SCRAMBLED_BYTES ? 0 : load_le32(data + 8);
}

static bitstream_result unpack_panekit(bitstream from, size_t blocks, uint16_t *codes) {
    uint8_t *copy = from.size < SCRAMBLED_BYTES ? NULL : malloc(from.size);
    if (copy == NULL) {
        return (bitstream_result){.stop = BITSTREAM_BAD_HEADER};
    }
    unscramble(from.data, memcpy(copy, from.data, from.size));
    from.data = copy;
    const bitstream_result result = unpack(from, blocks, codes);
    free(copy);
    return result;
}

const bitstream_dialect psxfmv_bitstream_panekit = {"iki-panekit", probe_panekit, unpack_panekit,
                                                    .size_of = size_of_panekit};
