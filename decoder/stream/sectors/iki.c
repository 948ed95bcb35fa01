/* iki movies, whose sectors take a different channel each, and Gran Turismo's, which leave their
 * size to the bitstream. */
#include "decoder/stream/str.h"

/* The header's copy of the bitstream's has the size again. */
static bool probe(const psxfmv_sector *sector) {
    const uint8_t *copy = sector->data + STR_BITSTREAM_HEADER_AT;
    return load_le32(copy + 4) == load_le32(sector->data + STR_WIDTH_AT) &&
           load_le16(copy + BS_MAGIC_AT) == BS_MAGIC && load_le16(copy + 6) > 3;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->key.channel = 0;
}

const stream_container psxfmv_container_iki = {"iki", STR_MAGIC, ~0U, probe, .parse = parse};

static void parse_gran_turismo(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->size =
        part->chunk == 0 ? psxfmv_bitstream_iki.size_of(part->payload, PSXFMV_CHUNK_BYTES) : 0;
}

const stream_container psxfmv_container_gran_turismo = {"gran-turismo", STR_TYPE(0x5349), ~0U,
                                                        .parse = parse_gran_turismo};
