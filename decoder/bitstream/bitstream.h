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
    BS_CODES_PER_BYTE = 4, /* at most: no code is shorter than two bits */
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
    const char *name;
    bool (*probe)(const uint8_t header[BS_HEADER_BYTES]);
    bitstream_result (*unpack)(const uint8_t *data, size_t size, size_t blocks, uint16_t *codes);
    bool is_standard; /* fast_reader.h can read it */
} bitstream_dialect;

extern const bitstream_dialect psxfmv_bitstream_v1;
extern const bitstream_dialect psxfmv_bitstream_v2;
extern const bitstream_dialect psxfmv_bitstream_v3;

/* NULL if none fits. Reads only the header. */
const bitstream_dialect *psxfmv_bitstream_find(const uint8_t *data, size_t size);

#endif
