/* BS v1, v2 and v3, one code at a time. v1 and v2 store each DC whole, and v3 as a difference. */
#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/huffman.h"
#include "model/mdec/arithmetic.h"

typedef struct {
    const uint8_t *data;
    size_t halfwords;
    size_t position; /* in bits */
    uint16_t *codes;
    size_t count;
    unsigned last_dc[3]; /* Cr, Cb, luma */
} unpacker;

/* At least the next 49 bits. They come from little-endian halfwords, top bit first. */
static inline uint64_t peek(const unpacker *in) {
    const size_t first = in->position / 16;
    uint64_t bits = 0;
    if (UNLIKELY(first + 4 > in->halfwords)) {
        for (size_t i = first; i < first + 4; i++) {
            bits = bits << 16 | (i < in->halfwords ? load_le16(in->data + 2 * i) : 0U);
        }
    } else {
        const uint32_t upper = load_le32(in->data + 2 * first);
        const uint32_t lower = load_le32(in->data + 2 * first + 4);
        bits = (uint64_t)(upper << 16 | upper >> 16) << 32 | (lower << 16 | lower >> 16);
    }
    return bits << in->position % 16;
}

static bitstream_stop take(unpacker *in, unsigned length, unsigned code) {
    if (in->position + (length == 0 ? AC_MAX_LENGTH : length) > 16 * in->halfwords) {
        return BITSTREAM_CUT_SHORT;
    }
    if (length == 0) {
        return BITSTREAM_BAD_CODE;
    }
    in->position += length;
    in->codes[in->count++] = (uint16_t)code;
    return BITSTREAM_COMPLETE;
}

static bitstream_stop unpack_dc(unpacker *in, unsigned block) {
    const unsigned quant_scale = (unsigned)load_le16(in->data + BS_QUANT_SCALE_AT) << 10;
    const uint32_t bits = (uint32_t)(peek(in) >> 32);
    const unsigned whole = bits >> (32 - DC_LENGTH);
    if (load_le16(in->data + BS_VERSION_AT) != 3) {
        return block == 0 && whole == DC_END_V2 ? BITSTREAM_END_CODE
                                                : take(in, DC_LENGTH, quant_scale | whole);
    }
    if (whole == DC_END_V3) {
        return BITSTREAM_END_CODE;
    }
    /* Some encoders use 11-bit differences and others let the DC wrap. Ten bits serve both. */
    const dc_match match = psxfmv_huffman_match_dc(bits, block >= 2);
    unsigned *dc = &in->last_dc[min_u32(block, 2)];
    *dc = (*dc + (unsigned)match.difference) & 0x3FF;
    return take(in, match.length, quant_scale | *dc);
}

static bitstream_stop unpack_block(unpacker *in, unsigned block) {
    bitstream_stop stop = unpack_dc(in, block);
    uint64_t bits = peek(in);
    for (unsigned position = 0; stop == BITSTREAM_COMPLETE;) {
        const ac_match match = psxfmv_huffman_match_ac((uint32_t)(bits >> 32));
        /* From the old position, so that the load need not wait for the match. */
        bits = peek(in) << match.length;
        if (match.length == 0 || match.length == AC_END_LENGTH) {
            return take(in, match.length, match.code);
        }
        position += code_run(match.code) + 1;
        stop = position > LAST_POSITION ? BITSTREAM_LONG_BLOCK : take(in, match.length, match.code);
    }
    return stop;
}

static bitstream_result unpack(bitstream from, size_t blocks, uint16_t *codes) {
    psxfmv_huffman_prepare();
    unpacker in = {.data = from.data, .halfwords = from.size / 2, .position = 8 * BS_HEADER_BYTES};
    in.codes = codes;
    bitstream_stop stop = BITSTREAM_COMPLETE;
    for (size_t block = 0; block < blocks && stop == BITSTREAM_COMPLETE; block++) {
        stop = unpack_block(&in, (unsigned)(block % 6));
    }
    return (bitstream_result){stop, in.position / 8, in.count};
}

static bool has_version(const uint8_t *header, unsigned version) {
    const unsigned magic = load_le16(header + BS_MAGIC_AT);
    return (magic == BS_MAGIC || magic == BS_MAGIC_24_BITS) &&
           load_le16(header + BS_QUANT_SCALE_AT) < 64 &&
           load_le16(header + BS_VERSION_AT) == version;
}

static bool probe_v1(const uint8_t *data, size_t size) {
    (void)size;
    return has_version(data, 1);
}

static bool probe_v2(const uint8_t *data, size_t size) {
    (void)size;
    return has_version(data, 2);
}

static bool probe_v3(const uint8_t *data, size_t size) {
    (void)size;
    return has_version(data, 3);
}

const bitstream_dialect psxfmv_bitstream_v1 = {"bs-v1", probe_v1, unpack, .is_standard = true};
const bitstream_dialect psxfmv_bitstream_v2 = {"bs-v2", probe_v2, unpack, .is_standard = true};
const bitstream_dialect psxfmv_bitstream_v3 = {"bs-v3", probe_v3, unpack, .is_standard = true};
