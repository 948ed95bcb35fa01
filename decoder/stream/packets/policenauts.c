/* Policenauts: a header sector, and then blocks that each list their packets. Its clock has 240
 * ticks a second, which makes its pictures 12 a second and its sound 44,100 Hz. */
#include <string.h>

#include "decoder/stream/str.h"

enum { SIZE_AT = 0x1C, HEADER = 2048, LIST_AT = 0x20, ENTRY_BYTES = 0x30, MOST_BLOCK = 1 << 20 };
enum { BLOCK, NEXT_BLOCK, ENTRIES_LEFT, ENTRY, PICTURE_SIZE, ROOM };

static bool probe(const psxfmv_sector *sector) {
    return load_le32(sector->data + SIZE_AT) - 1 < STR_MAX_SIDE &&
           load_le32(sector->data + SIZE_AT + 4) - 1 < STR_MAX_SIDE;
}

static bool open_block(packet_cursor *cursor) {
    uint64_t *words = cursor->words;
    uint8_t header[LIST_AT + 4];
    if (words[NEXT_BLOCK] == 0) {
        if (!psxfmv_space_read(&cursor->space, 0, header, sizeof header, cursor->report)) {
            return false;
        }
        words[PICTURE_SIZE] =
            str_size(load_le16(header + SIZE_AT), load_le16(header + SIZE_AT + 4));
        words[NEXT_BLOCK] = HEADER;
    }
    words[BLOCK] = words[NEXT_BLOCK];
    if (!psxfmv_space_read(&cursor->space, words[BLOCK], header, LIST_AT, cursor->report)) {
        return false;
    }
    const uint32_t size = load_le32(header + 12);
    const uint32_t count = load_le32(header + 16);
    if (memcmp(header + 8, "KLBS", 4) == 0 && size <= MOST_BLOCK && count < size / ENTRY_BYTES) {
        words[NEXT_BLOCK] += size;
        words[ENTRIES_LEFT] = count;
        words[ROOM] = size;
        words[ENTRY] = words[BLOCK] + LIST_AT;
    }
    return true;
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *words = cursor->words;
    uint8_t entry[ENTRY_BYTES];
    *found = (packet){0};
    if (words[ENTRIES_LEFT] == 0 && !open_block(cursor)) {
        return false;
    }
    if (words[ENTRIES_LEFT] == 0) {
        return true;
    }
    if (!psxfmv_space_read(&cursor->space, words[ENTRY], entry, sizeof entry, cursor->report)) {
        return false;
    }
    words[ENTRIES_LEFT]--;
    words[ENTRY] += sizeof entry;
    *found = (packet){PART_FILLER, words[BLOCK] + load_le32(entry + 24), load_le32(entry + 28),
                      (uint32_t)words[PICTURE_SIZE]};
    /* Packets that share their bytes could make days of sound from one block. */
    if (found->at + found->size > words[NEXT_BLOCK] || found->size > words[ROOM]) {
        *found = (packet){PART_FILLER, .at = words[BLOCK]};
        return !cursor->warns ||
               psxfmv_warn(cursor->report, "%s: sector %u: a packet is damaged, and left out",
                           psxfmv_media_path(cursor->space.media),
                           psxfmv_space_sector(&cursor->space, words[ENTRY] - 1));
    }
    words[ROOM] -= found->size;
    found->kind = memcmp(entry + 8, "SCIPPDTS", 8) == 0 ? PART_VIDEO : found->kind;
    found->kind = memcmp(entry + 8, "SDNSSDTS", 8) == 0 ? PART_SOUND : found->kind;
    return true;
}

const stream_container psxfmv_container_policenauts = {
    "policenauts",          0x4B4E4D56,       ~0U, probe, .next = next, .fps = 12,
    .sound = {44100, 1, 4}, .block_bytes = 16};
