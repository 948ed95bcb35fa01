/* The Dance series: frames of mono SPU-ADPCM, under the MDEC's type. */
#include "decoder/stream/str.h"

enum { MARK_AT = 0x1C, RATE = 22200 };

static bool probe(const psxfmv_sector *sector) {
    return load_le32(sector->data + MARK_AT) == 0xDDCCBBAA;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    const uint32_t before = part->chunk * PSXFMV_CHUNK_BYTES;
    part->payload_bytes = min_u32(part->bytes - min_u32(before, part->bytes), PSXFMV_CHUNK_BYTES);
    part->kind = part->payload_bytes >= 16 ? PART_SOUND : PART_FILLER;
    part->chunk = 0;
    part->chunks = 1;
    part->rate = RATE;
}

const stream_container psxfmv_container_dance = {"dance", STR_MAGIC, ~0U, probe, .parse = parse};
