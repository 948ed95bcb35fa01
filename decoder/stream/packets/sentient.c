/* Sentient: a header sector, and frames of eight bare sectors, among XA and dummies in a pattern of
 * 40. A frame's first and last eight bytes have changed places, and its header is squeezed. */
#include <string.h>

#include "decoder/stream/str.h"

enum { SIZE_AT = 8, FRAMES_AT = 12, SECTORS_AT = 16, PERIOD = 40 };
enum { HEADER = 2048, FRAME_BYTES = 8 * 2048 };
enum { DONE, FRAMES, PICTURE_SIZE };

static bool probe(const psxfmv_sector *sector) {
    return str_size_is_possible(load_le32(sector->data + SIZE_AT)) &&
           load_le32(sector->data + SECTORS_AT) == FRAME_BYTES / 2048;
}

/* Some files list the pattern, and all have the same. */
static void lay_out(data_space *space) {
    for (unsigned i = 0; i < PERIOD; i++) {
        const bool is_sound = i % 8 == 7;
        const bool is_dummy = i == 8 || i == 16 || i == 24;
        space->pattern |= (uint64_t)(!is_sound && !is_dummy) << i;
    }
}

static bool next(packet_cursor *cursor, packet *found) {
    uint64_t *words = cursor->words;
    if (words[DONE] == 0) {
        uint8_t header[SECTORS_AT];
        if (!psxfmv_space_read(&cursor->space, 0, header, sizeof header, cursor->report)) {
            return false;
        }
        words[FRAMES] = load_le32(header + FRAMES_AT);
        words[PICTURE_SIZE] = load_le32(header + SIZE_AT);
    }
    *found =
        (packet){words[DONE] < words[FRAMES] ? PART_VIDEO : PART_NONE,
                 HEADER + words[DONE] * FRAME_BYTES, FRAME_BYTES, (uint32_t)words[PICTURE_SIZE]};
    words[DONE]++;
    return true;
}

static void arrange(uint8_t *frame) {
    uint8_t *end = frame + FRAME_BYTES - BS_HEADER_BYTES;
    const uint32_t footer = load_le32(end);
    memcpy(end, frame, BS_HEADER_BYTES);
    store_le32(frame, footer & 0xFF00FFE0);
    store_le32(frame + BS_QUANT_SCALE_AT, 1 << 16 | (footer & 31));
}

const stream_container psxfmv_container_sentient = {
    "sentient",         0x50535801,         ~0U,      probe, .next = next,
    .lay_out = lay_out, .arrange = arrange, .fps = 15};
