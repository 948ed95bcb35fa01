/* STR video sectors, and their grouping into frames. */
#ifndef PSXFMV_DECODER_STREAM_STR_H
#define PSXFMV_DECODER_STREAM_STR_H

#include <psxfmv/frame.h>

#define STR_MAGIC 0x80010160U
#define STR_CHANNEL_BITS 0x7C000000U

/* The header of each sector. */
enum {
    STR_CHUNK_AT = 4,
    STR_CHUNKS_AT = 6,
    STR_NUMBER_AT = 8,
    STR_BYTES_AT = 12,
    STR_WIDTH_AT = 16,
    STR_HEIGHT_AT = 18,
    STR_BITSTREAM_HEADER_AT = 20,
    STR_HEADER_BYTES = 32,
};

enum { STR_MAX_CHUNKS = 512, STR_MAX_SIDE = 2048 };

/* The majority among values seen one at a time, if there is one (Boyer and Moore). */
typedef struct {
    uint32_t value;
    unsigned lead;
} majority;

/* Every sector of a frame repeats the frame's header, so one damaged copy is outvoted. Zeros are
 * an empty group. */
typedef struct {
    unsigned sectors;
    uint32_t first_sector;
    uint32_t last_sector;
    unsigned next_chunk;
    majority number;
    majority chunks;
    majority bytes;
    majority size;
    bool has_dissent;
    uint32_t dissent_sector;
    uint8_t has_chunk[STR_MAX_CHUNKS / 8];
} str_group;

bool psxfmv_str_is_video(const psxfmv_sector *sector);

/* Sony's library can pick one of several movies by this. */
static inline uint8_t str_channel(const psxfmv_sector *sector) {
    return sector->data[3] >> 2 & 31;
}

/* Whether a video sector is part of the same frame. */
bool psxfmv_str_group_accepts(const str_group *group, const psxfmv_sector *sector);

/* Returns the chunk that the sector is taken to be. */
unsigned psxfmv_str_group_add(str_group *group, const psxfmv_sector *sector);

static inline bool str_group_has_chunk(const str_group *group, unsigned chunk) {
    return chunk < STR_MAX_CHUNKS && (group->has_chunk[chunk / 8] >> chunk % 8 & 1);
}

/* Sizes are handled as the header stores them: the width, and above it the height. */
static inline uint32_t str_size(unsigned width, unsigned height) {
    return width | height << 16;
}

static inline bool str_size_is_possible(uint32_t size) {
    return (size & 0xFFFF) - 1 < STR_MAX_SIDE && (size >> 16) - 1 < STR_MAX_SIDE;
}

#endif
