/* Judge Dredd: a sector has only its place in the frame. A cut scene is ten sectors, and a level
 * nine, with textures below its picture and a table of offsets before its bitstream. */
#include "decoder/stream/str.h"

enum { HEADER = 4, LEVEL_PREFIX = 40 };

/* Only the first sector shows which it is. A level's frame ends when the next starts. */
static void parse(const psxfmv_sector *sector, sector_part *part) {
    const uint32_t chunk = load_le32(sector->data);
    const bool is_level = chunk == 0 && load_le32(sector->data + HEADER) == LEVEL_PREFIX;
    const bool is_blank = chunk == 0 && load_le64(sector->data + HEADER) == 0;
    *part = (sector_part){.kind = chunk < 10 && !is_blank ? PART_VIDEO : PART_NONE,
                          .chunk = chunk,
                          .chunks = is_level ? 9 : 10,
                          .payload = sector->data + HEADER,
                          .payload_bytes = 2048 - HEADER,
                          .size = chunk != 0 ? 0 : str_size(320, is_level ? 352 : 240),
                          .skipped = is_level ? LEVEL_PREFIX : 0,
                          .is_weak = true,
                          .key = sector->subheader};
}

const stream_container psxfmv_container_judge_dredd = {"judge-dredd", 0, ~15U, .parse = parse,
                                                       .has_no_numbers = true};
