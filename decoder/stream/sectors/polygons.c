/* Streams of vertices, which look like movies and have no pictures. Ape Escape's have the MDEC's
 * type and no size. Aconcagua's have type 0. */
#include "decoder/stream/str.h"

static bool probe_ape_escape(const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    return load_le64(header + STR_WIDTH_AT) == 0 && load_le64(header + STR_WIDTH_AT + 8) == 0;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = part->chunk < part->chunks ? PART_POLYGONS : PART_NONE;
}

const stream_container psxfmv_container_ape_escape = {"polygons", STR_MAGIC, ~0U, probe_ape_escape,
                                                      .parse = parse};
const stream_container psxfmv_container_polygons = {"polygons", STR_TYPE(0), ~0U, .parse = parse};
