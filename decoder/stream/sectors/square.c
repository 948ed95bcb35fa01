/* Square's movies, whose frames open with a sector of SPU-ADPCM for each side, behind an AKAO
 * header: Final Fantasy VIII and IX, Chrono Cross and Legend of Mana. */
#include <string.h>

#include "decoder/stream/str.h"

enum { SOUND_SECTORS = 2, PITCH_AT = 0x1C, SOUND_BYTES_AT = 0x20, PITCH_OF_48000 = 0x116A };
enum {
    AKAO_AT = 0x80,
    BLOCKS_AT = 0xD0,
    FF8_AKAO_AT = 0x100,
    FF8_BLOCKS_AT = 0x170,
    FF8_HEADER = 8
};

static bool has_akao(const uint8_t *at) {
    return memcmp(at, "AKAO", 4) == 0;
}

/* A movie with no sound has the sectors all the same. */
static void parse_akao(const uint8_t *data, size_t akao_at, size_t blocks_at, sector_part *part) {
    const uint32_t pitch = load_le32(data + akao_at + PITCH_AT);
    const uint32_t bytes = load_le32(data + akao_at + SOUND_BYTES_AT);
    const bool has_sound = has_akao(data + akao_at) && pitch - 1 < 0x4000 &&
                           bytes - 16 <= 2048 - 16 - blocks_at && part->chunk < SOUND_SECTORS;
    part->kind = has_sound ? PART_SOUND : PART_FILLER;
    part->chunks = 2;
    part->payload = data + blocks_at;
    part->payload_bytes = bytes;
    part->rate = pitch == PITCH_OF_48000 ? 48000 : (44100 * (pitch & 0xFFFF) + 0x800) / 0x1000;
}

static void parse_sound(const psxfmv_sector *sector, sector_part *part) {
    parse_akao(sector->data, AKAO_AT, BLOCKS_AT, part);
}

static bool probe_chrono(const psxfmv_sector *sector) {
    return has_akao(sector->data + AKAO_AT);
}

const stream_container psxfmv_container_chrono_sound = {"chrono-cross", STR_TYPE(0), ~0x01010000U,
                                                        probe_chrono, .parse = parse_sound};

/* Its second disc has two types of its own, and empty frames. jPSXdec knows of type 0103h. */
static void parse_chrono(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = part->size == UINT32_MAX ? PART_FILLER : PART_VIDEO;
}

const stream_container psxfmv_container_chrono_video = {"chrono-cross", STR_TYPE(0x8101), ~0U,
                                                        .parse = parse_chrono};
const stream_container psxfmv_container_chrono_ending = {"chrono-cross", STR_TYPE(0x0103), ~0U,
                                                         .parse = parse_chrono};

/* "SM", a letter, and 1. */
static void parse_ff8(const psxfmv_sector *sector, sector_part *part) {
    const uint8_t *data = sector->data;
    *part =
        (sector_part){.number = load_le16(data + 6), .chunk = data[4], .key = sector->subheader};
    if (data[2] == 'N' || data[2] == 'R') {
        parse_akao(data, FF8_AKAO_AT, FF8_BLOCKS_AT, part);
        /* The demo disc has FFh in place of that header. */
        if (load_le32(data + FF8_AKAO_AT) == UINT32_MAX && part->chunk < SOUND_SECTORS) {
            part->kind = PART_SOUND;
            part->payload_bytes = 2048 - FF8_BLOCKS_AT;
            part->rate = 44100;
        }
    } else if (data[2] == 'J' && data[4] >= SOUND_SECTORS && data[4] <= data[5]) {
        part->kind = PART_VIDEO;
        part->chunk -= SOUND_SECTORS;
        part->chunks = data[5] + 1U - SOUND_SECTORS;
        part->payload = data + FF8_HEADER;
        part->payload_bytes = 2048 - FF8_HEADER;
        part->size = str_size(320, 224);
    }
}

const stream_container psxfmv_container_ff8 = {"ff8", 0x01004D53, 0xFF00FFFF, .parse = parse_ff8};

/* Its pictures are in Form 2, from the last sector back. */
static void parse_ff9(const psxfmv_sector *sector, sector_part *part) {
    const bool is_whole = sector->size == 2324 &&
                          part->chunk - SOUND_SECTORS < part->chunks - SOUND_SECTORS &&
                          part->chunks > SOUND_SECTORS;
    part->kind = is_whole ? PART_VIDEO : PART_NONE;
    part->chunk = part->chunks - 1 - part->chunk;
    part->chunks -= SOUND_SECTORS;
    part->payload_bytes = sector->size - STR_HEADER_BYTES;
    part->bytes *= 4;
}

const stream_container psxfmv_container_ff9_video = {"ff9", STR_TYPE(4), ~0U, .parse = parse_ff9};
const stream_container psxfmv_container_ff9_sound = {"ff9", STR_TYPE(8), ~0U, .parse = parse_sound};
