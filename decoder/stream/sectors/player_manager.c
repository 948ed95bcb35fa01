/* Player Manager: a frame's first sector is not picture, and it has a last one that is not counted.
 */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    const unsigned chunks = load_le16(header + STR_CHUNKS_AT);
    return load_le32(header + STR_WIDTH_AT) == str_size(240, 80) && (chunks == 8 || chunks == 9) &&
           load_le32(header + STR_BYTES_AT) == chunks * PSXFMV_CHUNK_BYTES &&
           is_all_zeros(header + STR_BITSTREAM_HEADER_AT, 12);
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = part->chunk == 0 || part->chunk >= part->chunks ? PART_FILLER : PART_VIDEO;
    part->chunk--;
    part->chunks--;
}

const stream_container psxfmv_container_player_manager = {"player-manager", STR_MAGIC, ~0U, probe,
                                                          .parse = parse};
