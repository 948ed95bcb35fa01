/* Alice in Cyber Land: type 0, with no size. Bit 15 marks the last frame, and empty ones follow it.
 */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    return is_all_zeros(sector->data + STR_WIDTH_AT, 16);
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = (part->number & 0xFFFF) == 0xFFFF ? PART_FILLER : PART_VIDEO;
    part->number &= 0x7FFF;
    part->size = str_size(320, 240);
    part->is_weak = true;
}

const stream_container psxfmv_container_alice = {"alice", STR_TYPE(0), ~0U, probe, .parse = parse};
