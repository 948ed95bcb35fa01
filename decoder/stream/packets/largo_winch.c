/* Largo Winch: a standard movie with every sector's header moved to the front of the file. */
#include "decoder/stream/str.h"

enum { HEADERS, NEXT };

static bool probe(const psxfmv_sector *sector) {
    return load_le32(sector->data + STR_HEADER_BYTES) == STR_MAGIC &&
           load_le32(sector->data + 2 * STR_HEADER_BYTES) == STR_MAGIC;
}

static bool read_header(const packet_cursor *cursor, uint64_t index, uint8_t *header) {
    return psxfmv_space_read(&cursor->space, index * STR_HEADER_BYTES, header, STR_HEADER_BYTES,
                             cursor->report);
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *words = cursor->words;
    uint8_t header[STR_HEADER_BYTES];
    while (words[NEXT] == 0) {
        if (!read_header(cursor, words[HEADERS], header)) {
            return false;
        }
        if (load_le32(header) != STR_MAGIC) {
            break;
        }
        words[HEADERS]++;
    }
    if (!read_header(cursor, words[NEXT], header)) {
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
