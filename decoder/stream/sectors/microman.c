/* Microman: the size fields hold other things in all but a frame's fifth sector, which it may not
 * have. No one sector shows that, so str.c picks this by the frame. */
#include "decoder/stream/str.h"

static bool probe(const psxfmv_sector *sector) {
    (void)sector;
    return false;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->size = str_size(MICROMAN_WIDTH, MICROMAN_HEIGHT);
}

const stream_container psxfmv_container_microman = {"microman", STR_MAGIC, ~0U, probe,
                                                    .parse = parse};
