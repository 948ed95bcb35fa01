/* The arithmetic of a whole block at a time. */
#include "model/mdec/arithmetic.h"

size_t psxfmv_mdec_dequantise(const uint16_t *codes, size_t count, const uint8_t quant[64],
                              int16_t coefficients[64]) {
    clear_block(coefficients);
    size_t used = 0;
    while (used < count && codes[used] == PSXFMV_MDEC_END_CODE) {
        used++;
    }
    if (used == count) {
        return 0;
    }
    const unsigned quant_scale = code_run(codes[used]);
    store_coefficient(coefficients, quant, quant_scale, 0, code_level(codes[used++]));
    for (unsigned position = 0; position < LAST_POSITION; used++) {
        if (used == count) {
            return 0;
        }
        position += code_run(codes[used]) + 1;
        if (position > LAST_POSITION) {
            break;
        }
        store_coefficient(coefficients, quant, quant_scale, position, code_level(codes[used]));
    }
    return used;
}

void psxfmv_mdec_idct(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                      int8_t samples[64]) {
    for (unsigned index = 0; index < 64; index++) {
        int32_t sum = 0;
        for (unsigned v = 0; v < 8; v++) {
            sum += column_term(scale, coefficients, index, v);
        }
        columns[index] = column_result(sum);
    }
    for (unsigned index = 0; index < 64; index++) {
        int32_t sum = 0;
        for (unsigned u = 0; u < 8; u++) {
            sum += row_term(scale, columns, index, u);
        }
        samples[index] = row_result(sum);
    }
}

void psxfmv_mdec_pack(psxfmv_pixel_format format, const int8_t luma[64],
                      const psxfmv_chroma *chroma, unsigned quadrant, uint8_t *bytes,
                      size_t row_bytes) {
    const unsigned bits = psxfmv_depth_bits(format.depth);
    for (unsigned index = 0; index < 64; index++) {
        store_pixel(bytes + index / 8 * row_bytes, index % 8 * bits, bits,
                    output_pixel(format, luma[index], chroma, quadrant, index));
    }
}
