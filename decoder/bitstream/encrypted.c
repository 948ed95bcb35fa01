/* LucasArts' v2 and v3, with a random version field: every halfword under an XOR, or the first two
 * swapped. Nothing says which, so each is tried, and the right one reads furthest. */
#include "decoder/bitstream/bitstream.h"
#include "model/basics.h"

enum { TRIED_BYTES = 4096, LEAST_BYTES = BS_HEADER_BYTES + 4 };

static void remove_xor(uint8_t *data, size_t size, bool is_v3) {
    for (size_t at = BS_HEADER_BYTES; at + 2 <= size; at += 2) {
        store_le16(data + at, load_le16(data + at) ^ (is_v3 ? 0xE67BU : 0xBE67U));
    }
}

static void remove_swap(uint8_t *data, size_t size, bool is_v3) {
    (void)is_v3;
    if (size >= LEAST_BYTES) {
        const uint32_t pair = load_le32(data + BS_HEADER_BYTES);
        store_le32(data + BS_HEADER_BYTES, pair << 16 | pair >> 16);
    }
}

static bitstream_result unpack_xor(bitstream from, size_t blocks, uint16_t *codes) {
    return psxfmv_bitstream_unpack_copy(from, remove_xor, from.data[BS_VERSION_AT + 1] >> 7, blocks,
                                        codes);
}

/* `detail` is whether it is v3. */
static bitstream_result unpack_swap_as(bitstream from, size_t blocks, uint16_t *codes) {
    return psxfmv_bitstream_unpack_copy(from, remove_swap, from.detail, blocks, codes);
}

/* 0 if it meets a fault. */
static size_t reach(bitstream_result (*unpack)(bitstream, size_t, uint16_t *), bitstream from) {
    const bitstream_result result =
        psxfmv_bitstream_try(&(bitstream_dialect){.unpack = unpack}, from, SIZE_MAX);
    const bool is_whole = result.stop == BITSTREAM_END_CODE && result.count >= 12;
    return is_whole || result.stop == BITSTREAM_CUT_SHORT ? result.offset + is_whole : 0;
}

static bitstream_result unpack_swap(bitstream from, size_t blocks, uint16_t *codes) {
    bitstream_result results[2];
    for (from.detail = 0; from.detail < 2; from.detail++) {
        results[from.detail] = unpack_swap_as(from, SIZE_MAX, codes);
    }
    from.detail = results[1].offset + (results[1].stop == BITSTREAM_END_CODE) >
                  results[0].offset + (results[0].stop == BITSTREAM_END_CODE);
    return unpack_swap_as(from, blocks, codes);
}

typedef enum { NEITHER, SWAP, XOR } cipher;

static cipher find_cipher(const uint8_t *data, size_t size) {
    if (size < LEAST_BYTES || load_le16(data + BS_MAGIC_AT) != BS_MAGIC ||
        load_le16(data + BS_QUANT_SCALE_AT) > 63 || load_le16(data + BS_VERSION_AT) < 4) {
        return NEITHER;
    }
    const bitstream start = {data, .size = size < TRIED_BYTES ? size : TRIED_BYTES};
    const size_t swapped = reach(unpack_swap, start);
    if (reach(unpack_xor, start) > swapped) {
        return XOR;
    }
    return swapped != 0 ? SWAP : NEITHER;
}

static bool probe_xor(const uint8_t *data, size_t size) {
    return find_cipher(data, size) == XOR;
}

static bool probe_swap(const uint8_t *data, size_t size) {
    return find_cipher(data, size) == SWAP;
}

const bitstream_dialect psxfmv_bitstream_xor = {"bs-xor", probe_xor, .unpack = unpack_xor};
const bitstream_dialect psxfmv_bitstream_swap = {"bs-swap", probe_swap, .unpack = unpack_swap};
