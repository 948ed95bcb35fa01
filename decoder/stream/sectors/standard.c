/* Sony's header, and the games that only put other things in fields that do not matter. Those that
 * put frames with no picture in them around a movie are here too. */
#include "decoder/stream/str.h"

enum { FILL = 0xEAEA, EMPTY_FRAME = 0x01FF };

void psxfmv_parse_standard(const psxfmv_sector *sector, sector_part *part) {
    const uint8_t *header = sector->data;
    *part = (sector_part){.kind = PART_VIDEO,
                          .number = load_le32(header + STR_NUMBER_AT),
                          .chunk = load_le16(header + STR_CHUNK_AT),
                          .chunks = load_le16(header + STR_CHUNKS_AT),
                          .payload = header + STR_HEADER_BYTES,
                          .payload_bytes = PSXFMV_CHUNK_BYTES,
                          .bytes = load_le32(header + STR_BYTES_AT),
                          .size = load_le32(header + STR_WIDTH_AT),
                          .key = sector->subheader};
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    const uint8_t *header = sector->data;
    const uint8_t *copy = header + STR_BITSTREAM_HEADER_AT;
    part->stream_channel = header[3] >> 2 & 31;
    /* Mat Hoffman's first sectors, and ReBoot's last. */
    if (part->size == str_size(FILL, FILL) ||
        (load_le16(copy) == EMPTY_FRAME && load_le64(copy + 4) == 0)) {
        part->kind = PART_FILLER;
    }
}

const stream_container psxfmv_container_str = {"str", STR_MAGIC, ~STR_CHANNEL_BITS, .parse = parse};

static void parse_filler(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = PART_FILLER;
}

const stream_container psxfmv_container_lead_in = {"str", STR_TYPE(0x5673), ~0U,
                                                   .parse = parse_filler};
const stream_container psxfmv_container_lead_out = {"str", STR_TYPE(0x0078), ~0U,
                                                    .parse = parse_filler};
