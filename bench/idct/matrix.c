/* The transform as two products of matrices. Each pass also transposes, so both are the same. */
#include <math.h>
#include <pthread.h>

#include "bench/idct/algorithms.h"
#include "model/basics.h"

static double inverse[64]; /* [frequency * 8 + position] */
static double forward[64];

static void fill_matrices(void) {
    for (unsigned f = 0; f < 8; f++) {
        for (unsigned i = 0; i < 8; i++) {
            inverse[8 * f + i] = (f == 0 ? M_SQRT1_2 : 1) * cos((2 * i + 1) * f * M_PI / 16) / 2;
            forward[8 * i + f] = inverse[8 * f + i];
        }
    }
}

void psxfmv_idct_prepare(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_matrices);
}

static void double_pass(const double *restrict matrix, const double *restrict in,
                        double *restrict out) {
    for (unsigned line = 0; line < 8; line++) {
        for (unsigned i = 0; i < 8; i++) {
            double sum = 0;
            for (unsigned k = 0; k < 8; k++) {
                sum += in[8 * k + line] * matrix[8 * k + i];
            }
            out[8 * line + i] = sum;
        }
    }
}

static void transform_doubles(const double matrix[64], const int16_t in[64], double factor,
                              int16_t out[64]) {
    double values[64];
    double halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        values[i] = in[i] * factor;
    }
    double_pass(matrix, values, halfway);
    double_pass(matrix, halfway, values);
    for (unsigned i = 0; i < 64; i++) {
        /* Rounds halves up; the offset lets a cast do for floor. */
        out[i] = (int16_t)((int)(values[i] + 32768.5) - 32768);
    }
}

void psxfmv_idct_double(const int16_t coefficients[64], int16_t samples[64]) {
    transform_doubles(inverse, coefficients, 0.5, samples);
}

void psxfmv_dct_double(const int16_t samples[64], int16_t coefficients[64]) {
    transform_doubles(forward, samples, 1, coefficients);
    for (unsigned i = 0; i < 64; i++) {
        coefficients[i] = (int16_t)clamp(2 * coefficients[i], -2048, 2046);
    }
}

/* With the top 13 bits of the standard scale table, and one rounding for each sum. */
ALWAYS_INLINE void integer_pass(const int16_t *restrict in, int32_t rounding, unsigned shift,
                                int16_t *restrict out) {
    const int16_t *scale = psxfmv_mdec_standard_tables.scale;
    for (unsigned line = 0; line < 8; line++) {
        int32_t sums[8] = {0};
        for (unsigned k = 0; k < 8; k++) {
            for (unsigned i = 0; i < 8; i++) {
                sums[i] += in[8 * k + line] * (int16_t)(scale[8 * k + i] >> 3);
            }
        }
        for (unsigned i = 0; i < 8; i++) {
            out[8 * line + i] = (int16_t)((sums[i] + rounding) >> shift);
        }
    }
}

/* Whole numbers go in, and whole numbers pass between the two passes. */
void psxfmv_idct_psx_spx(const int16_t coefficients[64], int16_t samples[64]) {
    int16_t halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = whole_coefficient(coefficients[i]);
    }
    integer_pass(samples, 0xFFF, 13, halfway);
    integer_pass(halfway, 0xFFF, 13, samples);
}

/* Four fraction bits go in, and each pass uses up two. */
void psxfmv_idct_four_bits(const int16_t coefficients[64], int16_t samples[64]) {
    int16_t halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int16_t)(8 * coefficients[i]);
    }
    integer_pass(samples, 1 << 14, 15, halfway);
    integer_pass(halfway, 1 << 14, 15, samples);
}
