/* The compressed frames of a movie or a lone picture, and the MDEC codes that they unpack to. */
#ifndef PSXFMV_FRAME_H
#define PSXFMV_FRAME_H

#include <psxfmv/mdec_math.h>
#include <psxfmv/media.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_CHUNK_BYTES 2016 /* of a frame, in a standard sector */
#define PSXFMV_READER_WORDS 6

/* Start from zeros, and release it after the last use. It keeps its memory between reads. */
typedef struct {
    const char *path;
    uint32_t number;
    unsigned width; /* for a lone picture, 0 until the caller sets them */
    unsigned height;
    bool is_codes; /* bare MDEC codes, not a bitstream */
    bool is_tim;
    uint8_t *data; /* as far as the first missing chunk */
    size_t size;
    size_t stated_size; /* by its header; the rest should be padding */

    /* For a frame of a movie. */
    bool is_streamed;
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t time;           /* in sectors, from the item's first */
    uint32_t *chunk_sectors; /* where each chunk of `data` came from */
    size_t chunk_count;
    size_t chunk_bytes; /* 0 if it is standard, with each chunk just as its sector has it */
    char damage[120];   /* what was wrong with its sectors, or "" */

    /* The library's own. */
    const struct psxfmv_dialect *dialect; /* NULL if the data must tell */
    const uint8_t *tables;
    uint32_t detail;
    size_t data_capacity;
    size_t chunk_capacity;
} psxfmv_frame;

void psxfmv_frame_release(psxfmv_frame *frame);

typedef struct {
    const psxfmv_media *media;
    const psxfmv_item *item;
    uint32_t next_sector;
    uint32_t frames_read;
    uint32_t last_number;
    uint64_t words[PSXFMV_READER_WORDS];
} psxfmv_frame_reader;

psxfmv_frame_reader psxfmv_frame_reader_start(const psxfmv_media *media, const psxfmv_item *item);

/* Call it `item->frames` times. */
bool psxfmv_frame_read(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report);

/* Start from zeros, and release it after the last use. */
typedef struct {
    uint16_t *codes;
    size_t count;
    size_t blocks;
    size_t capacity;
    bool has_quant; /* they need this table for luma and chroma, and not the standard one */
    uint8_t quant[64];
    bool has_chroma_quant; /* and then chroma needs this one */
    uint8_t chroma_quant[64];
} psxfmv_codes;

psxfmv_mdec_tables psxfmv_codes_tables(const psxfmv_codes *codes);

void psxfmv_codes_release(psxfmv_codes *codes);

/* Gives exactly the blocks that fill the frame at that depth, down each column and then across; or
 * all that there are, if the frame has no size. At depths 4 and 8 a bitstream's chroma is left out.
 * Damage is one warning, and the blocks that it cost are grey. */
bool psxfmv_frame_unpack(const psxfmv_frame *frame, psxfmv_depth depth, psxfmv_codes *codes,
                         psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
