/* Serial Experiments Lain: a standard header, for a bitstream of its own. */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *frame = sector->data + STR_HEADER_BYTES;
    return load_le16(sector->data + STR_CHUNK_AT) == 0 &&
           psxfmv_bitstream_v0.probe(frame, PSXFMV_CHUNK_BYTES);
}

const stream_container psxfmv_container_lain = {
    "lain", STR_MAGIC, ~0U, probe, &psxfmv_bitstream_v0, .parse = psxfmv_parse_standard};
