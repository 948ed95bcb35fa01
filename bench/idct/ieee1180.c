/* The accuracy test of IEEE Std 1180-1990. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/idct/algorithms.h"
#include "decoder/base/memory.h"
#include "model/basics.h"

enum { BLOCKS_PER_RUN = 10000 };

typedef struct {
    int32_t samples[64];
    int64_t errors[64];
    int64_t squares[64];
} tally;

void psxfmv_ieee_block(uint32_t *seed, int low, int high, int sign, int16_t coefficients[64]) {
    int16_t pixels[64];
    for (unsigned i = 0; i < 64; i++) {
        *seed = *seed * 1103515245U + 12345U;
        const double share = (double)(*seed & 0x7FFFFFFEU) / 0x7FFFFFFF;
        pixels[i] = (int16_t)(sign * ((int)(share * (low + high + 1)) - low));
    }
    psxfmv_dct_double(pixels, coefficients);
}

static ieee_result probe(const idct_variant *variant) {
    static const int16_t zeros[64];
    _Alignas(64) int16_t coefficients[64] = {0};
    _Alignas(64) int16_t samples[64] = {0};
    variant->idct(coefficients, samples);
    ieee_result result = {.keeps_zero = memcmp(samples, zeros, sizeof zeros) == 0};
    /* The first sample of this block is 184. */
    coefficients[0] = 1560;
    coefficients[1] = 1000;
    variant->idct(coefficients, samples);
    result.is_8_bit = samples[0] == INT8_MAX;
    return result;
}

static void add_block(tally *sums, ieee_result *result, const int16_t ideal[64],
                      const int16_t samples[64]) {
    for (unsigned i = 0; i < 64; i++) {
        if (!result->is_8_bit || (ideal[i] > INT8_MIN && ideal[i] < INT8_MAX)) {
            const int error = clamp(samples[i], -256, 255) - clamp(ideal[i], -256, 255);
            result->peak = abs(error) > result->peak ? abs(error) : result->peak;
            sums->samples[i]++;
            sums->errors[i] += error;
            sums->squares[i] += error * error;
        }
    }
}

static void add_run(const tally *sums, ieee_result *result) {
    double samples = 0;
    double errors = 0;
    double squares = 0;
    for (unsigned i = 0; i < 64; i++) {
        result->pixel_mse = fmax(result->pixel_mse, (double)sums->squares[i] / sums->samples[i]);
        result->pixel_mean =
            fmax(result->pixel_mean, fabs((double)sums->errors[i] / sums->samples[i]));
        samples += sums->samples[i];
        errors += (double)sums->errors[i];
        squares += (double)sums->squares[i];
    }
    result->overall_mse = fmax(result->overall_mse, squares / samples);
    result->overall_mean = fmax(result->overall_mean, fabs(errors / samples));
    result->passes = result->keeps_zero && result->peak <= 1 && result->pixel_mse <= 0.06 &&
                     result->overall_mse <= 0.02 && result->pixel_mean <= 0.015 &&
                     result->overall_mean <= 0.0015;
}

/* One run, for the variants of one width. */
static void test_range(const variant_list *list, bool is_8_bit, int low, int high, int sign,
                       ieee_result *results) {
    tally sums[LAB_MOST_VARIANTS] = {0};
    uint32_t seed = 1;
    for (unsigned block = 0; block < BLOCKS_PER_RUN; block++) {
        _Alignas(64) int16_t coefficients[64];
        _Alignas(64) int16_t samples[64] = {0};
        int16_t ideal[64];
        psxfmv_ieee_block(&seed, low, high, sign, coefficients);
        psxfmv_idct_double(coefficients, ideal);
        for (size_t v = 0; v < list->count; v++) {
            if (results[v].is_8_bit == is_8_bit) {
                list->variants[v].idct(coefficients, samples);
                add_block(&sums[v], &results[v], ideal, samples);
            }
        }
    }
    for (size_t v = 0; v < list->count; v++) {
        if (results[v].is_8_bit == is_8_bit) {
            add_run(&sums[v], &results[v]);
        }
    }
}

/* The standard is for 9 bits. Its wide ranges overflow the console's first pass, which would hide
 * the rounding, so they are halved for an 8-bit IDCT. */
void psxfmv_ieee_test(const variant_list *list, ieee_result *results) {
    static const int ranges[][2] = {{256, 255}, {5, 5}, {300, 300}, {128, 127}, {5, 5}, {150, 150}};
    for (size_t v = 0; v < list->count; v++) {
        results[v] = probe(&list->variants[v]);
    }
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        test_range(list, i >= 3, ranges[i][0], ranges[i][1], 1, results);
        test_range(list, i >= 3, ranges[i][0], ranges[i][1], -1, results);
    }
}
