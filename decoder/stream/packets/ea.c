/* Electronic Arts' three generations: packets with a name and a big-endian size. The oldest (Wing
 * Commander III) is just those; Crusader's numbers each sector; the newest opens with its codes. */
#include <string.h>

#include "decoder/stream/str.h"

enum {
    HEADER = 16,
    SHORT_HEADER = 8,
    VLC_BYTES = 448,
    MOST_BYTES = 1 << 20,
    SEARCH_BYTES = 1 << 16
};
enum { POSITION, HAS_LAST_SOUND };

static part_kind kind_of(const uint8_t *header) {
    const uint32_t size = load_be32(header + 4);
    if (size < HEADER || size > MOST_BYTES) {
        return PART_NONE;
    }
    if (memcmp(header, "MDEC", 4) == 0) {
        return PART_VIDEO;
    }
    if (memcmp(header, "VLC0", 4) == 0) {
        return PART_FILLER;
    }
    const bool is_sound = memcmp(header, "au0", 3) == 0 || memcmp(header, "ad2", 3) == 0 ||
                          memcmp(header, "Ad1", 3) == 0;
    return is_sound && (header[3] | 1) == '1' ? PART_SOUND : PART_NONE;
}

/* After the last sound, whatever is no packet is the end. Before it, padding is, and the rest is
 * damage to step over. */
static bool find_packet(packet_cursor *cursor, uint64_t *at, uint8_t header[HEADER]) {
    const uint64_t start = *at;
    for (; *at < start + SEARCH_BYTES && psxfmv_space_has(&cursor->space, *at + HEADER); *at += 4) {
        if (!psxfmv_space_read(&cursor->space, *at, header, HEADER, cursor->report)) {
            return false;
        }
        if (*at == start && (load_le32(header) + 1 <= 1 || cursor->words[HAS_LAST_SOUND])) {
            return true;
        }
        if (kind_of(header) != PART_NONE) {
            const bool is_next_movie =
                *at != start && memcmp(header, "MDEC", 4) != 0 &&
                (kind_of(header) == PART_FILLER || load_le32(header + 8) == 0);
            header[0] = is_next_movie ? 0 : header[0];
            return *at == start || is_next_movie || !cursor->warns ||
                   psxfmv_warn(cursor->report, "%s: sector %u: a packet is damaged, and left out",
                               psxfmv_media_path(cursor->space.media),
                               psxfmv_space_sector(&cursor->space, start));
        }
    }
    memset(header, 0, HEADER);
    return true;
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *at = &cursor->words[POSITION];
    uint8_t header[HEADER];
    if (!find_packet(cursor, at, header)) {
        return false;
    }
    const uint32_t size = load_be32(header + 4);
    const uint32_t skipped = header[0] == 'A' ? SHORT_HEADER : HEADER;
    *found =
        (packet){kind_of(header), *at + skipped, size - skipped,
                 str_size((unsigned)load_be(header + 8, 2), (unsigned)load_be(header + 10, 2))};
    if (*at != 0 && (found->kind == PART_FILLER ||
                     (found->kind == PART_SOUND && cursor->words[HAS_LAST_SOUND]))) {
        found->kind = PART_NONE;
    }
    cursor->words[HAS_LAST_SOUND] |= found->kind == PART_SOUND && header[3] == '1';
    *at += (size + 3) / 4 * 4;
    return true;
}

static bool probe_newest(const psxfmv_sector *sector) {
    return load_be32(sector->data + 4) == SHORT_HEADER + VLC_BYTES;
}

static bool probe_crusader(const psxfmv_sector *sector) {
    return load_le32(sector->data + 4) == 0 && kind_of(sector->data + SHORT_HEADER) != PART_NONE;
}

static bool probe_oldest(const psxfmv_sector *sector) {
    return kind_of(sector->data) != PART_NONE;
}

static void lay_out_crusader(data_space *space) {
    space->skipped = SHORT_HEADER;
}

const stream_container psxfmv_container_ea = {"ea",
                                              0x30434C56,
                                              ~0U,
                                              probe_newest,
                                              &psxfmv_bitstream_ea,
                                              .next = next,
                                              .fps = 15,
                                              .sound = {22050, 2, 4},
                                              .block_bytes = 15,
                                              .tables_bytes = VLC_BYTES};
const stream_container psxfmv_container_crusader = {"ea-crusader",
                                                    0xDDCCBBAA,
                                                    ~0U,
                                                    probe_crusader,
                                                    .next = next,
                                                    .lay_out = lay_out_crusader,
                                                    .fps = 15,
                                                    .sound = {22050, 2, 4},
                                                    .block_bytes = 16};
const stream_container psxfmv_container_ea_oldest = {"ea-oldest",
                                                     0x30316441,
                                                     ~0U,
                                                     probe_oldest,
                                                     .next = next,
                                                     .fps = 15,
                                                     .sound = {22050, 2, 4},
                                                     .block_bytes = 16};
