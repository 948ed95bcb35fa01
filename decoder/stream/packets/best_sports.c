/* Best Sports Games Ever: a header, and frames of one size, each with a mark after it. */
#include "decoder/stream/str.h"

enum { SIZE_AT = 4, WORDS_AT = 8, FRAMES_AT = 10, HEADER = 16 };
enum { DONE, FRAMES, BYTES, PICTURE_SIZE };

static bool probe(const psxfmv_sector *sector) {
    return str_size_is_possible(load_le32(sector->data + SIZE_AT)) &&
           has_bitstream_at(sector, HEADER);
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *words = cursor->words;
    if (words[DONE] == 0) {
        uint8_t header[HEADER];
        if (!psxfmv_space_read(&cursor->space, 0, header, sizeof header, cursor->report)) {
            return false;
        }
        words[FRAMES] = load_le16(header + FRAMES_AT);
        words[BYTES] = 4 * (uint64_t)load_le16(header + WORDS_AT);
        words[PICTURE_SIZE] = load_le32(header + SIZE_AT);
    }
    *found = (packet){words[DONE] < words[FRAMES] ? PART_VIDEO : PART_NONE,
                      HEADER + words[DONE] * (words[BYTES] + 4), (uint32_t)words[BYTES],
                      (uint32_t)words[PICTURE_SIZE]};
    words[DONE]++;
    return true;
}

const stream_container psxfmv_container_best_sports = {"best-sports", 0x08895574,   ~0U,
                                                       probe,         .next = next, .fps = 15};
