#include "decoder/bitstream/bitstream.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "model/basics.h"

/* In the order in which they are tried. */
static const bitstream_dialect *const dialects[] = {
    &psxfmv_bitstream_v2,   &psxfmv_bitstream_v3,      &psxfmv_bitstream_v1,
    &psxfmv_bitstream_iki,  &psxfmv_bitstream_panekit, &psxfmv_bitstream_v0,
    &psxfmv_bitstream_swap, &psxfmv_bitstream_xor,     &psxfmv_bitstream_fraquant,
    &psxfmv_bitstream_ea,   &psxfmv_bitstream_wacwac,
};

const bitstream_dialect *psxfmv_bitstream_at(size_t index) {
    return index < COUNT_OF(dialects) ? dialects[index] : NULL;
}

const bitstream_dialect *psxfmv_bitstream_find(const uint8_t *data, size_t size) {
    for (size_t i = 0; i < COUNT_OF(dialects) && size >= BS_HEADER_BYTES; i++) {
        if (dialects[i]->probe != NULL && dialects[i]->probe(data, size)) {
            return dialects[i];
        }
    }
    return NULL;
}

bitstream_result psxfmv_bitstream_try(const bitstream_dialect *dialect, bitstream from,
                                      size_t blocks) {
    uint16_t *codes = malloc(BS_CODES_PER_BYTE * from.size * sizeof *codes);
    const bitstream_result result = codes == NULL ? (bitstream_result){.stop = BITSTREAM_BAD_HEADER}
                                                  : dialect->unpack(from, blocks, codes);
    free(codes);
    return result;
}

bitstream_result psxfmv_bitstream_unpack_copy(bitstream from,
                                              void (*change)(uint8_t *, size_t, bool), bool is_v3,
                                              size_t blocks, uint16_t *codes) {
    uint8_t *copy = malloc(from.size);
    if (copy == NULL) {
        return (bitstream_result){.stop = BITSTREAM_BAD_HEADER};
    }
    change(memcpy(copy, from.data, from.size), from.size, is_v3);
    store_le16(copy + BS_VERSION_AT, is_v3 ? 3 : 2);
    from.data = copy;
    const bitstream_result result = psxfmv_bitstream_v2.unpack(from, blocks, codes);
    free(copy);
    return result;
}
