#include "decoder/bitstream/bitstream.h"

#include "decoder/base/memory.h"

static const bitstream_dialect *const dialects[] = {
    &psxfmv_bitstream_v1,
    &psxfmv_bitstream_v2,
    &psxfmv_bitstream_v3,
};

const bitstream_dialect *psxfmv_bitstream_find(const uint8_t *data, size_t size) {
    for (size_t i = 0; i < COUNT_OF(dialects) && size >= BS_HEADER_BYTES; i++) {
        if (dialects[i]->probe(data)) {
            return dialects[i];
        }
    }
    return NULL;
}
