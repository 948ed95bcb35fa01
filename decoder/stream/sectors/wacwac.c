/* Aconcagua: the type, 2 or 3, names a set of tables, and the header has the scale. */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    return load_le32(header + STR_WIDTH_AT) == str_size(320, 208) &&
           load_le32(header + STR_BITSTREAM_HEADER_AT) < 64 &&
           load_le64(header + STR_BITSTREAM_HEADER_AT + 4) == 0;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    part->detail = sector->data[STR_BITSTREAM_HEADER_AT] & 63;
    part->set = sector->data[2];
}

const stream_container psxfmv_container_wacwac = {
    "wacwac", STR_TYPE(2), ~0x10000U, probe, &psxfmv_bitstream_wacwac, .parse = parse};
