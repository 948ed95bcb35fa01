/* The ways in which games lay a movie out. Each is one small file, and one row of a table in
 * variants.c. docs/variants.md describes them. */
#ifndef PSXFMV_DECODER_STREAM_VARIANT_H
#define PSXFMV_DECODER_STREAM_VARIANT_H

#include <psxfmv/frame.h>

#include <stdio.h>

#include "decoder/base/bytes.h"
#include "decoder/bitstream/bitstream.h"

/* What one sector is to its stream. */
typedef enum {
    PART_NONE,
    PART_VIDEO,
    PART_SOUND,
    PART_SUBTITLES,
    PART_POLYGONS,
    PART_FILLER
} part_kind;

typedef struct {
    part_kind kind;
    const struct psxfmv_container *container;
    uint32_t number; /* of its frame */
    unsigned chunk;  /* for sound, 0 is left and 1 is right */
    unsigned chunks; /* for sound, the channels */
    const uint8_t *payload;
    unsigned payload_bytes;

    /* Video. */
    uint32_t bytes;
    uint32_t size;        /* 0 if it does not say */
    unsigned skipped;     /* in chunk 0, before the bitstream */
    uint32_t detail;      /* for the dialect */
    unsigned set;         /* of the user's tables */
    bool is_weak;         /* too plain to trust, but as a whole frame with a known bitstream */
    psxfmv_subheader key; /* the file and channel that it is followed by */
    uint8_t stream_channel;

    unsigned rate;
} sector_part;

/* The bytes of a disc's sectors from one of them on, or of a lone file. */
typedef struct {
    const psxfmv_media *media;
    psxfmv_disc *disc;
    uint32_t first_sector;
    unsigned skipped;  /* at the start of each sector */
    uint64_t pattern;  /* a bit for each of 40 sectors that counts; 0 for all */
    bool is_companion; /* the file is the one beside the input */
} data_space;

/* space.c. What lies past the end reads as zeros. */
bool psxfmv_space_read(const data_space *space, uint64_t offset, void *bytes, size_t size,
                       psxfmv_report *report);
uint32_t psxfmv_space_sector(const data_space *space, uint64_t offset);
bool psxfmv_space_has(const data_space *space, uint64_t end);

typedef struct {
    part_kind kind; /* none after the last */
    uint64_t at;
    uint32_t size;
    uint32_t picture_size;
} packet;

/* The words are the container's own, and start as zeros. */
typedef struct {
    data_space space;
    uint64_t *words;
    psxfmv_report *report;
    bool warns;
} packet_cursor;

typedef struct psxfmv_container {
    const char *name;
    uint32_t magic; /* the first word of a sector, or of the stream, under the mask */
    uint32_t mask;
    /* Further evidence, which --variant does without. May be NULL. */
    bool (*probe)(const psxfmv_sector *sector);
    const bitstream_dialect *dialect; /* NULL if each frame tells */

    /* If each sector has a header. `part` comes as a standard header reads. */
    void (*parse)(const psxfmv_sector *sector, sector_part *part);
    bool has_no_numbers;

    /* If it is packets, which take no notice of sectors. The last two may be NULL. */
    bool (*next)(packet_cursor *cursor, packet *found);
    void (*lay_out)(data_space *space);
    void (*arrange)(uint8_t *frame);
    unsigned fps; /* unless its sound shows another */
    psxfmv_xa_format sound;
    unsigned block_bytes;  /* 15 if the blocks have no flags */
    unsigned tables_bytes; /* after the first packet's header */
} stream_container;

extern const stream_container psxfmv_container_str;

/* variants.c. From 0; NULL after the last. */
const stream_container *psxfmv_container_at(size_t index);

/* `forced` may be NULL. If the part's container is one of packets, that starts at this sector. */
void psxfmv_part_of(const psxfmv_sector *sector, const stream_container *forced, sector_part *part);

/* sectors/standard.c: for a variant to start from. */
void psxfmv_parse_standard(const psxfmv_sector *sector, sector_part *part);

/* packets.c. The first adds the movie and the sound that start at a sector, and moves `end` past
 * them, if they are such. */
bool psxfmv_packets_find(psxfmv_media *media, const stream_container *container, uint32_t sector,
                         uint32_t *end, psxfmv_report *report);
packet_cursor psxfmv_packets_resume(const psxfmv_media *media, const psxfmv_item *item,
                                    uint64_t *words, psxfmv_report *report);
bool psxfmv_packets_next_frame(psxfmv_frame_reader *reader, packet_cursor *cursor, packet *found,
                               psxfmv_report *report);

/* For each side. */
static inline uint64_t packet_blocks(const stream_container *container, packet sound) {
    return sound.kind != PART_SOUND
               ? 0
               : sound.size / (container->block_bytes * container->sound.channels);
}

/* sectors/metal_gear.c: as SRT. The caller checks the stream for errors. */
bool psxfmv_subtitles_write(const psxfmv_item *item, FILE *out, psxfmv_report *report);

static inline bool has_bitstream_at(const psxfmv_sector *sector, size_t at) {
    return psxfmv_bitstream_find(sector->data + at, sector->size - at) != NULL;
}

#endif
