/* The bitstream dialects, which a game's CPU unpacks to MDEC codes. Each is one row of the table in
 * bitstream.c. */
#ifndef PSXFMV_DECODER_BITSTREAM_BITSTREAM_H
#define PSXFMV_DECODER_BITSTREAM_BITSTREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BS_MAGIC_AT = 2,
    BS_QUANT_SCALE_AT = 4,
    BS_VERSION_AT = 6,
    BS_HEADER_BYTES = 8,
    BS_MAGIC = 0x3800,
    BS_MAGIC_24_BITS = 0x3000, /* it is the top of the MDEC's command, which a few games change */
    BS_CODES_PER_BYTE = 8,     /* at most */
};

typedef enum {
    BITSTREAM_COMPLETE, /* it has the blocks that were asked for */
    BITSTREAM_END_CODE,
    BITSTREAM_CUT_SHORT,
    BITSTREAM_BAD_CODE,
    BITSTREAM_LONG_BLOCK,
    BITSTREAM_BAD_HEADER,
} bitstream_stop;

typedef struct {
    bitstream_stop stop;
    size_t offset; /* the byte at which it stopped */
    size_t count;  /* the codes written; their last block may be unfinished */
} bitstream_result;

typedef struct {
    const uint8_t *data;
    size_t size;
    uint32_t detail; /* these two come from the container, for a dialect that has no header */
    const uint8_t *tables;
} bitstream;

typedef struct psxfmv_dialect {
    const char *name;
    /* NULL if only its container can tell. It may be given just the start of a frame. */
    bool (*probe)(const uint8_t *data, size_t size);
    bitstream_result (*unpack)(bitstream from, size_t blocks, uint16_t *codes);
    bool is_standard; /* fast_reader.h can read it */
    /* Either may be NULL. The size is the width, and above it the height. */
    uint32_t (*size_of)(const uint8_t *data, size_t size);
    void (*quant_of)(const uint8_t *data, uint8_t quant[64]);
} bitstream_dialect;

extern const bitstream_dialect psxfmv_bitstream_v0;
extern const bitstream_dialect psxfmv_bitstream_v1;
extern const bitstream_dialect psxfmv_bitstream_v2;
extern const bitstream_dialect psxfmv_bitstream_v3;
extern const bitstream_dialect psxfmv_bitstream_ea;
extern const bitstream_dialect psxfmv_bitstream_fraquant;
extern const bitstream_dialect psxfmv_bitstream_iki;
extern const bitstream_dialect psxfmv_bitstream_panekit;
extern const bitstream_dialect psxfmv_bitstream_swap;
extern const bitstream_dialect psxfmv_bitstream_wacwac;
extern const bitstream_dialect psxfmv_bitstream_xor;

/* From 0; NULL after the last. */
const bitstream_dialect *psxfmv_bitstream_at(size_t index);

/* NULL if none fits. */
const bitstream_dialect *psxfmv_bitstream_find(const uint8_t *data, size_t size);

/* Unpacks to nowhere. */
bitstream_result psxfmv_bitstream_try(const bitstream_dialect *dialect, bitstream from,
                                      size_t blocks);

/* Unpacks as v2 or v3 a copy that `change` has made so. */
bitstream_result psxfmv_bitstream_unpack_copy(bitstream from,
                                              void (*change)(uint8_t *, size_t, bool), bool is_v3,
                                              size_t blocks, uint16_t *codes);

/* wacwac.c. Where in a file the set for STR type 2 or 3 starts, or SIZE_MAX. */
size_t psxfmv_wacwac_find_tables(const uint8_t *bytes, size_t size, unsigned type);

#endif
