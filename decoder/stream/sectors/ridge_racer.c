/* Ridge Racer Type 4 in Europe: a standard movie, under a type that other games use for other
 * things. */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    return str_size_is_possible(load_le32(header + STR_WIDTH_AT)) &&
           load_le32(header + STR_BYTES_AT) ==
               (uint32_t)load_le16(header + STR_CHUNKS_AT) * PSXFMV_CHUNK_BYTES;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->is_weak = true;
}

const stream_container psxfmv_container_ridge_racer = {"ridge-racer-4", STR_TYPE(1), ~0U, probe,
                                                       .parse = parse};
