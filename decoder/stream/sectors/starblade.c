/* Starblade Alpha and Galaxian 3: a frame opens with the sizes of its bitstream and of other data.
 */
#include "decoder/stream/str.h"

enum { PREFIX = 4 };

static bool probe(const psxfmv_sector *sector) {
    return str_opens_frame_after(sector, PREFIX);
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->skipped = PREFIX;
}

const stream_container psxfmv_container_starblade = {"starblade", STR_MAGIC, ~0U, probe,
                                                     .parse = parse};
