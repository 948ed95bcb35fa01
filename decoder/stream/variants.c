#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/stream/str.h"

/* In the order in which they are tried. */
/* clang-format off */
#define CONTAINERS(X) \
    X(largo_winch) X(dance) X(ape_escape) X(iki) X(player_manager) X(lain) X(ff7) X(starblade) \
    X(microman) X(str) X(chrono_video) X(chrono_ending) X(chrono_sound) X(ff8) X(ff9_video) \
    X(ff9_sound) X(gran_turismo) X(wacwac) X(metal_gear) X(ridge_racer) X(alice) X(polygons) \
    X(lead_in) X(lead_out) X(ea) X(crusader) X(ea_oldest) X(policenauts) X(best_sports) \
    X(sentient) X(ace_combat) X(judge_dredd)
/* clang-format on */

#define DECLARE(name) extern const stream_container psxfmv_container_##name;
CONTAINERS(DECLARE)

#define ROW(name) &psxfmv_container_##name,
static const stream_container *const containers[] = {CONTAINERS(ROW)};

const stream_container *psxfmv_container_at(size_t index) {
    return index < COUNT_OF(containers) ? containers[index] : NULL;
}

/* Nearly every sector of a movie is this, and none of the variants: a true copy of a v1, v2 or v3
 * header, a size, and nothing in the last word. */
static bool is_plainly_standard(const uint8_t *header) {
    const uint64_t copy = load_le64(header + STR_BITSTREAM_HEADER_AT);
    return load_le32(header) == STR_MAGIC &&
           (copy & 0xFFFCFFC0FFFF0000) == (uint64_t)BS_MAGIC << 16 && copy >> 48 != 0 &&
           load_le32(header + STR_HEADER_BYTES - 4) == 0 &&
           load_le32(header + STR_HEADER_BYTES) != STR_MAGIC;
}

static const stream_container *find_container(const psxfmv_sector *sector,
                                              const stream_container *forced) {
    const uint32_t word = load_le32(sector->data);
    if (forced == NULL && is_plainly_standard(sector->data)) {
        return &psxfmv_container_str;
    }
#pragma GCC unroll 64
    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        const stream_container *row = containers[i];
        if ((word & row->mask) == row->magic &&
            (forced != NULL ? strcmp(row->name, forced->name) == 0
                            : row->probe == NULL || row->probe(sector))) {
            return row;
        }
    }
    return NULL;
}

void psxfmv_part_of(const psxfmv_sector *sector, const stream_container *forced,
                    sector_part *part) {
    const stream_container *row = find_container(sector, forced);
    part->kind = PART_NONE;
    if (row != NULL && row->parse != NULL) {
        psxfmv_parse_standard(sector, part);
        row->parse(sector, part);
    }
    part->container = row;
}
