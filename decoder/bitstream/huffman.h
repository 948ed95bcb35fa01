/* The variable-length codes of BS v1 to v3, which are MPEG-1's. The encoder shares them. */
#ifndef PSXFMV_DECODER_BITSTREAM_HUFFMAN_H
#define PSXFMV_DECODER_BITSTREAM_HUFFMAN_H

#include <stdint.h>

typedef struct {
    uint8_t bits; /* right-aligned; the longer codes open with zeros */
    uint8_t length;
} huffman_code;

/* A sign bit follows the code. */
typedef struct {
    huffman_code code;
    uint8_t run;
    uint8_t level;
} ac_symbol;

enum {
    AC_SYMBOLS = 111,
    AC_END_BITS = 2, /* 10 */
    AC_END_LENGTH = 2,
    AC_ESCAPE_BITS = 1, /* 000001, and then a whole MDEC code */
    AC_ESCAPE_LENGTH = 6,
    AC_MAX_LENGTH = AC_ESCAPE_LENGTH + 16,

    DC_SIZES = 9,
    DC_LENGTH = 10, /* of a plain DC, and of both end codes */
    DC_END_V2 = 0x1FF,
    DC_END_V3 = 0x3FF,
    DC_STEP_V3 = 4,
};

/* In order of run, and then of level. */
extern const ac_symbol psxfmv_ac_symbols[AC_SYMBOLS];

/* v3: the code at [n] is followed by an n-bit difference. Chroma's are first, then luma's. */
extern const huffman_code psxfmv_dc_sizes[2][DC_SIZES];

/* A length of 0 means that the bits are no code. */
typedef struct {
    int16_t difference;
    uint8_t length;
} dc_match;

typedef struct {
    uint16_t code;
    uint8_t length;
} ac_match;

/* With its sign, a code either fits in 9 bits, or is six zeros and at most 11 bits more. */
enum { SHORT_BITS = 9, LONG_ZEROS = 6, LONG_BITS = 17 };

extern ac_match psxfmv_short_codes[1 << SHORT_BITS];
extern ac_match psxfmv_long_codes[1 << (LONG_BITS - LONG_ZEROS)];

/* Both read the top of `bits`. The end of a block matches as the MDEC's end code. */
dc_match psxfmv_huffman_match_dc(uint32_t bits, unsigned is_luma);

static inline ac_match psxfmv_huffman_match_ac(uint32_t bits) {
    if (bits >> (32 - AC_ESCAPE_LENGTH) == AC_ESCAPE_BITS) {
        return (ac_match){(uint16_t)(bits >> (32 - AC_MAX_LENGTH)), AC_MAX_LENGTH};
    }
    return bits >> (32 - LONG_ZEROS) == 0 ? psxfmv_long_codes[bits >> (32 - LONG_BITS)]
                                          : psxfmv_short_codes[bits >> (32 - SHORT_BITS)];
}

/* Call it before matching. It does its work once. */
void psxfmv_huffman_prepare(void);

#endif
