/* STR video sectors, and their grouping into frames. */
#ifndef PSXFMV_DECODER_STREAM_STR_H
#define PSXFMV_DECODER_STREAM_STR_H

#include "decoder/stream/variant.h"

#define STR_TYPE(type) ((uint32_t)(type) << 16 | 0x0160U)
#define STR_MAGIC STR_TYPE(0x8001)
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
enum { MICROMAN_WIDTH = 320, MICROMAN_HEIGHT = 208 };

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
    bool has_no_second_height;

    /* As its first chunk has them. */
    const stream_container *container;
    const bitstream_dialect *dialect;
    bool is_weak;
    unsigned chunk_bytes;
    unsigned skipped;
    uint32_t detail;
    unsigned set;
} str_group;

/* By its first word alone. */
bool psxfmv_str_is_video(const psxfmv_sector *sector);

typedef enum { STR_JOINS, STR_STARTS_NEXT, STR_STRAYS } str_fit;

/* `forced` may be NULL in both. The second returns the chunk that the sector is taken to be. */
str_fit psxfmv_str_group_fit(const str_group *group, const sector_part *part,
                             const bitstream_dialect *forced);
unsigned psxfmv_str_group_add(str_group *group, const sector_part *part, uint32_t sector,
                              const bitstream_dialect *forced);

/* Whether it is a frame's first sector, and the bitstream starts only after so many bytes. */
static inline bool str_opens_frame_after(const psxfmv_sector *sector, size_t prefix) {
    return load_le16(sector->data + STR_CHUNK_AT) == 0 &&
           !has_bitstream_at(sector, STR_HEADER_BYTES) &&
           has_bitstream_at(sector, STR_HEADER_BYTES + prefix);
}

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
