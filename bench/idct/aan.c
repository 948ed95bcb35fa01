/* Arai, Agui and Nakajima, "A Fast DCT-SQ Scheme for Images" (1988): five multiplications a line,
 * once the input is scaled. A decoder folds that scaling into its quant table; here it is counted.
 *
 * Each pass works on eight lines at once, so that a compiler can vectorise it, and transposes. */
#include "bench/idct/algorithms.h"

/* sqrt(2) * cos(k * pi / 16), and 1 for k = 0. */
#define TIMES_SCALES(x)                                                                            \
    (x), (x)*1.387039845F, (x)*1.306562965F, (x)*1.175875602F, (x), (x)*0.785694958F,              \
        (x)*0.541196100F, (x)*0.275899379F

static const float scales[64] = {TIMES_SCALES(1.0F),         TIMES_SCALES(1.387039845F),
                                 TIMES_SCALES(1.306562965F), TIMES_SCALES(1.175875602F),
                                 TIMES_SCALES(1.0F),         TIMES_SCALES(0.785694958F),
                                 TIMES_SCALES(0.541196100F), TIMES_SCALES(0.275899379F)};

static const float root_2 = 1.414213562F;
static const float shared_turn = 1.847759065F; /* 2 cos(pi / 8) */
static const float near_turn = 1.082392200F;   /* that, less 2 sin(pi / 8) */
static const float far_turn = 2.613125930F;    /* and plus */

static void float_pass(const float *restrict in, float *restrict out) {
    for (unsigned line = 0; line < 8; line++) {
        const float *f = in + line;
        const float sum_26 = f[16] + f[48];
        const float turned_26 = (f[16] - f[48]) * root_2 - sum_26;
        const float even[4] = {f[0] + f[32] + sum_26, f[0] - f[32] + turned_26,
                               f[0] - f[32] - turned_26, f[0] + f[32] - sum_26};
        const float shared = (f[8] - f[56] + (f[40] - f[24])) * shared_turn;
        float odd[4] = {f[8] + f[56] + (f[40] + f[24])};
        odd[1] = shared - (f[40] - f[24]) * far_turn - odd[0];
        odd[2] = (f[8] + f[56] - (f[40] + f[24])) * root_2 - odd[1];
        odd[3] = shared - (f[8] - f[56]) * near_turn - odd[2];
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            out[8 * line + i] = even[i] + odd[i];
            out[8 * line + 7 - i] = even[i] - odd[i];
        }
    }
}

void psxfmv_idct_aan_float(const int16_t coefficients[64], int16_t samples[64]) {
    float values[64];
    float halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        values[i] = (float)coefficients[i] * scales[i];
    }
    float_pass(values, halfway);
    float_pass(halfway, values);
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int16_t)((int)(values[i] / 16 + 4096.5F) - 4096);
    }
}

/* As fast decoders have it: constants of eight fraction bits, and values of two. */
static inline int32_t times(int32_t value, float constant) {
    return (value * (int32_t)(256 * constant + 0.5F)) >> 8;
}

static void fixed_pass(const int32_t *restrict in, int32_t *restrict out) {
    for (unsigned line = 0; line < 8; line++) {
        const int32_t *f = in + line;
        const int32_t sum_26 = f[16] + f[48];
        const int32_t turned_26 = times(f[16] - f[48], root_2) - sum_26;
        const int32_t even[4] = {f[0] + f[32] + sum_26, f[0] - f[32] + turned_26,
                                 f[0] - f[32] - turned_26, f[0] + f[32] - sum_26};
        const int32_t shared = times(f[8] - f[56] + f[40] - f[24], shared_turn);
        int32_t odd[4] = {f[8] + f[56] + f[40] + f[24]};
        odd[1] = shared - times(f[40] - f[24], far_turn) - odd[0];
        odd[2] = times(f[8] + f[56] - f[40] - f[24], root_2) - odd[1];
        odd[3] = shared - times(f[8] - f[56], near_turn) - odd[2];
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            out[8 * line + i] = even[i] + odd[i];
            out[8 * line + 7 - i] = even[i] - odd[i];
        }
    }
}

void psxfmv_idct_aan_fixed(const int16_t coefficients[64], int16_t samples[64]) {
    int32_t values[64];
    int32_t halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        values[i] = (coefficients[i] * (int32_t)(16384 * scales[i]) + (1 << 12)) >> 13;
    }
    fixed_pass(values, halfway);
    fixed_pass(halfway, values);
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int16_t)((values[i] + 16) >> 5);
    }
}
