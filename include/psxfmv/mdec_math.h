/* The MDEC's arithmetic, free of time. These scalar functions are the definition that the cycle
 * model and the tuned kernels share. docs/mdec.md gives the evidence for each rule. */
#ifndef PSXFMV_MDEC_MATH_H
#define PSXFMV_MDEC_MATH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Ends a block. In place of a block's first code it is padding. */
#define PSXFMV_MDEC_END_CODE 0xFE00U

/* Numbered as in the command word. */
typedef enum { PSXFMV_DEPTH_4, PSXFMV_DEPTH_8, PSXFMV_DEPTH_24, PSXFMV_DEPTH_15 } psxfmv_depth;

typedef struct {
    psxfmv_depth depth;
    bool is_signed;
    bool bit15; /* the top bit of each 15-bit pixel */
} psxfmv_pixel_format;

typedef struct {
    uint8_t luma_quant[64]; /* both in stream order */
    uint8_t chroma_quant[64];
    int16_t scale[64]; /* [frequency * 8 + position] */
} psxfmv_mdec_tables;

/* The chroma of one macroblock; each sample covers 2x2 pixels. */
typedef struct {
    int8_t cr[64];
    int8_t cb[64];
} psxfmv_chroma;

/* What Sony's library uploads. */
extern const psxfmv_mdec_tables psxfmv_mdec_standard_tables;

/* Stream position to row * 8 + column. */
extern const uint8_t psxfmv_mdec_zigzag[64];

static inline bool psxfmv_depth_is_colour(psxfmv_depth depth) {
    return depth == PSXFMV_DEPTH_24 || depth == PSXFMV_DEPTH_15;
}

/* The room that a pixel takes: 4, 8, 24 or 16 bits. */
static inline unsigned psxfmv_depth_bits(psxfmv_depth depth) {
    static const uint8_t bits[] = {4, 8, 24, 16};
    return bits[depth];
}

/* Stage 1. Skips padding and dequantises one block. Returns the number of codes used, or 0 if the
 * codes end before the block does. A code that runs past the block ends it and is not used: it
 * opens the next block, or is padding if it is the end code. */
size_t psxfmv_mdec_dequantise(const uint16_t *codes, size_t count, const uint8_t quant[64],
                              int16_t coefficients[64]);

/* Stage 2, on 12-bit coefficients. `columns` receives the result of the first pass. */
void psxfmv_mdec_idct(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                      int8_t samples[64]);

/* Stages 3 and 4. Writes 8x8 pixels, in rows that are `row_bytes` apart. `quadrant` is 0 to 3 for
 * Y1 to Y4. Depths 4 and 8 use neither it nor `chroma`. */
void psxfmv_mdec_pack(psxfmv_pixel_format format, const int8_t luma[64],
                      const psxfmv_chroma *chroma, unsigned quadrant, uint8_t *bytes,
                      size_t row_bytes);

#ifdef __cplusplus
}
#endif

#endif
