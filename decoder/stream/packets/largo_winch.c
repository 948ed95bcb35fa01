/* Largo Winch: a standard movie with every sector's header moved to the front of the file. */
#include "decoder/stream/str.h"

enum { HEADERS, NEXT };
enum { HEADERS_A_SECTOR = 2048 / STR_HEADER_BYTES };

static bool probe(const psxfmv_sector *sector) {
    return load_le32(sector->data + STR_HEADER_BYTES) == STR_MAGIC &&
           load_le32(sector->data + 2 * STR_HEADER_BYTES) == STR_MAGIC;
}

static bool read_header(const packet_cursor *cursor, uint64_t index, uint8_t *header) {
    return psxfmv_space_read(&cursor->space, index * STR_HEADER_BYTES, header, STR_HEADER_BYTES,
                             cursor->report);
}

/* Every sector of a table looks like its start. One that follows a header has none, or a table with
 * no movie after it would be counted again from each of its sectors. */
static bool count_headers(const packet_cursor *cursor, uint64_t *count) {
    uint8_t header[STR_HEADER_BYTES] = {0};
    packet_cursor before = *cursor;
    if (before.space.first_sector-- != 0 && !read_header(&before, HEADERS_A_SECTOR - 1, header)) {
        return false;
    }
    for (bool is_counting = load_le32(header) != STR_MAGIC; is_counting; *count += is_counting) {
        if (!read_header(cursor, *count, header)) {
            return false;
        }
        is_counting = load_le32(header) == STR_MAGIC;
    }
    return true;
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *words = cursor->words;
    uint8_t header[STR_HEADER_BYTES];
    if ((words[NEXT] == 0 && !count_headers(cursor, &words[HEADERS])) ||
        !read_header(cursor, words[NEXT], header)) {
        return false;
    }
    const uint32_t chunks = (uint32_t)clamp(load_le16(header + STR_CHUNKS_AT), 1, STR_MAX_CHUNKS);
    *found = (packet){words[NEXT] < words[HEADERS] ? PART_VIDEO : PART_NONE,
                      words[HEADERS] * STR_HEADER_BYTES + words[NEXT] * PSXFMV_CHUNK_BYTES,
                      chunks * PSXFMV_CHUNK_BYTES, load_le32(header + STR_WIDTH_AT)};
    words[NEXT] += chunks;
    return true;
}

const stream_container psxfmv_container_largo_winch = {"largo-winch", STR_MAGIC,    ~0U,
                                                       probe,         .next = next, .fps = 15};
