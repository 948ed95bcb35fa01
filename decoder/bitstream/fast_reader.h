/* Reads a sound BS frame straight to coefficients, several codes to a look-up. It gives up on
 * anything unusual, which is then left to the dialect's own unpacker. */
#ifndef PSXFMV_DECODER_BITSTREAM_FAST_READER_H
#define PSXFMV_DECODER_BITSTREAM_FAST_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SMALL_LEVELS = 32 };

typedef struct {
    int16_t value;
    uint16_t place; /* in its block */
} coefficient;

/* Start from zeros, and release it after the last frame. */
typedef struct {
    /* The small levels at each position, dequantised for this scale. */
    coefficient values[64 * SMALL_LEVELS];
    unsigned quant_scale;

    uint8_t *bytes; /* the frame's bits, in byte order, and then zeros */
    size_t capacity;
    size_t end; /* both in bits */
    size_t position;
    bool is_v3;
    int16_t next_dc; /* as read with the end of the block before it */
    unsigned last_dc[3];
} fast_reader;

bool psxfmv_fast_reader_start(fast_reader *reader, const uint8_t *data, size_t size);

/* `coefficients` is blocks of zeros, with one block to spare at the end. */
bool psxfmv_fast_reader_read(fast_reader *reader, int16_t *coefficients, size_t macroblocks);

void psxfmv_fast_reader_release(fast_reader *reader);

#endif
