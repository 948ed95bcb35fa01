/* Bytes that are read at any offset: a file as it is, or what it holds in compressed blocks. */
#ifndef PSXFMV_DECODER_DISC_SOURCE_H
#define PSXFMV_DECODER_DISC_SOURCE_H

#include <psxfmv/disc.h>

#include "decoder/base/input.h"

/* Twice the largest CD. */
#define MOST_UNPACKED_BYTES ((uint64_t)2 << 30)

typedef struct {
    uint64_t offset;
    uint32_t size;
    uint32_t detail; /* this and the method are the format's own */
    uint8_t method;
    bool was_reported;
    const char *problem; /* once a read has found one */
} packed_block;

typedef struct source source;
typedef struct read_ahead read_ahead;

typedef struct {
    const char *block_name;
    /* Called on any thread. Returns what is wrong with the block, or NULL. */
    const char *(*unpack)(const source *self, uint32_t block, uint8_t *bytes);
    /* May be NULL. Sees each block once, in order, for as long as they are read in order. */
    bool (*follow)(source *self, const uint8_t *bytes, size_t size, psxfmv_report *report);
} packing;

struct source {
    input_file file;
    uint64_t size;
    bool (*read)(source *self, uint64_t offset, uint8_t *bytes, size_t size, psxfmv_report *report);
    bool is_cut; /* it ends too soon, and that has been reported */

    /* If it is compressed. */
    const packing *packing;
    uint32_t block_bytes;
    uint32_t block_count;
    packed_block *blocks;
    size_t block_capacity;
    uint32_t details[4]; /* the format's own */
    uint32_t followed;
    uint32_t damaged_count;
    uint32_t reported_count;
    read_ahead *ahead;

    /* If it is the data of another disc's sectors. */
    psxfmv_disc *outer;

    source *next; /* of those that an image owns */
};

source *psxfmv_source_open(const char *path, psxfmv_report *report);
void psxfmv_source_close(source *self);

/* What lies past the end, or in a damaged block, reads as zeros. */
bool psxfmv_source_read(source *self, uint64_t offset, void *bytes, size_t size,
                        psxfmv_report *report);

/* All of it and a zero byte, for the caller to free. */
uint8_t *psxfmv_source_load(source *self, size_t limit, psxfmv_report *report);

/* From now on, reads give what the blocks hold. Add each, and then set the size. It fails if the
 * source is packed already. */
bool psxfmv_source_pack(source *self, const packing *how, uint32_t block_bytes,
                        psxfmv_report *report);
bool psxfmv_source_add_block(source *self, packed_block block, psxfmv_report *report);

/* The first damaged block among bytes that have been read, or NULL. */
packed_block *psxfmv_source_damage(const source *self, uint64_t offset, size_t size);

/* For `unpack`: the block as it is stored, for the caller to free, or NULL and the problem. */
uint8_t *psxfmv_source_stored(const source *self, const packed_block *block, const char **problem);

/* read_ahead.c. The bytes are good until the next call. */
const uint8_t *psxfmv_read_ahead_get(source *self, uint32_t block, const char **problem,
                                     psxfmv_report *report);
void psxfmv_read_ahead_stop(read_ahead *self);

#endif
