/* Ace Combat 3: a header of its own, whose frames count down. */
#include "decoder/stream/str.h"

enum { CHUNKS_AT = 2, NUMBER_AT = 6, SIZE_AT = 8, ZERO_AT = 12, MOST_CHUNKS = 64 };

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    const uint32_t size = load_le32(header + SIZE_AT);
    return header[1] < load_le16(header + CHUNKS_AT) &&
           load_le16(header + CHUNKS_AT) <= MOST_CHUNKS && load_le32(header + ZERO_AT) == 0 &&
           str_size_is_possible(size) && (size & 0x000F000F) == 0;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    const uint8_t *header = sector->data;
    part->chunk = header[1];
    part->chunks = load_le16(header + CHUNKS_AT);
    part->number = 0xFFFFU - load_le16(header + NUMBER_AT);
    part->size = load_le32(header + SIZE_AT);
    part->bytes = 0;
    part->is_weak = true;
}

const stream_container psxfmv_container_ace_combat = {"ace-combat-3", 1, 0xFF, probe,
                                                      .parse = parse};
