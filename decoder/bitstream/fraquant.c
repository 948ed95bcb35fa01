/* Fractional quantisers (The X-Files, Eagle One): the scale is 1, and the game scales the table. */
#include <psxfmv/mdec_math.h>

#include "decoder/bitstream/bitstream.h"
#include "model/basics.h"

enum { IS_FRACTION = 0x8000, ONE = 0x200 };

static bool probe(const uint8_t *data, size_t size) {
    (void)size;
    return load_le16(data + BS_MAGIC_AT) == BS_MAGIC &&
           load_le16(data + BS_QUANT_SCALE_AT) >> 13 == IS_FRACTION >> 13 &&
           load_le16(data + BS_VERSION_AT) - 1U < 3;
}

/* Entries wrap in their byte, as the games' do. */
static void quant_of(const uint8_t *data, uint8_t quant[64]) {
    const uint32_t field = load_le16(data + BS_QUANT_SCALE_AT);
    const uint32_t factor = field & IS_FRACTION ? field - IS_FRACTION : field * ONE;
    const uint8_t *usual = psxfmv_mdec_standard_tables.luma_quant;
    quant[0] = usual[0];
    for (size_t i = 1; i < 64; i++) {
        const uint32_t entry = usual[i] * factor / ONE;
        quant[i] = (uint8_t)(entry == 0 ? 1 : entry);
    }
}

static void set_scale(uint8_t *data, size_t size, bool is_v3) {
    (void)size;
    (void)is_v3;
    store_le16(data + BS_QUANT_SCALE_AT, 1);
}

static bitstream_result unpack(bitstream from, size_t blocks, uint16_t *codes) {
    return psxfmv_bitstream_unpack_copy(from, set_scale, from.data[BS_VERSION_AT] == 3, blocks,
                                        codes);
}

const bitstream_dialect psxfmv_bitstream_fraquant = {"fraquant", probe, unpack,
                                                     .quant_of = quant_of};
