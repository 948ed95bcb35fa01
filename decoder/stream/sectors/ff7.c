/* Final Fantasy VII: some frames open with 40 bytes for the camera. */
#include "decoder/stream/str.h"

enum { PREFIX = 40 };

static bool probe(const psxfmv_sector *sector) {
    return str_opens_frame_after(sector, PREFIX);
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->skipped = PREFIX;
}

const stream_container psxfmv_container_ff7 = {"ff7", STR_MAGIC, ~0U, probe, .parse = parse};
