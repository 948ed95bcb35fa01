/* Loeffler, Ligtenberg and Moschytz, "Practical Fast 1-D DCT Algorithms with 11 Multiplications"
 * (1989), run backwards. Constants have 14 fraction bits, and values 8. */
#include "bench/idct/algorithms.h"

enum {
    ROOT_2 = 23170,
    COS_1 = 16069, /* of pi / 16 */
    SIN_1 = 3196,
    COS_3 = 13623,
    SIN_3 = 9102,
    COS_6 = 8867, /* these two are times sqrt(2) */
    SIN_6 = 21407,
};

typedef struct {
    int32_t x;
    int32_t y;
} point;

static inline int32_t round_product(int64_t product) {
    return (int32_t)((product + (1 << 13)) >> 14);
}

/* In three multiplications. */
static inline point rotate(int64_t x, int64_t y, int32_t cosine, int32_t sine) {
    const int64_t shared = (x + y) * cosine;
    return (point){round_product(shared - y * (sine + cosine)),
                   round_product(shared + x * (sine - cosine))};
}

/* It also transposes, and gains sqrt(8). */
static void pass(const int32_t *restrict in, int32_t *restrict out) {
    for (unsigned line = 0; line < 8; line++) {
        const int32_t *f = in + line;
        const point turned = rotate(f[16], f[48], COS_6, SIN_6);
        const int32_t even[4] = {f[0] + f[32] + turned.y, f[0] - f[32] + turned.x,
                                 f[0] - f[32] - turned.x, f[0] + f[32] - turned.y};
        const int32_t third = round_product((int64_t)f[24] * ROOT_2);
        const int32_t fifth = round_product((int64_t)f[40] * ROOT_2);
        const point outer = rotate(f[8] - f[56] + fifth, f[8] + f[56] + third, COS_3, SIN_3);
        const point inner = rotate(f[8] + f[56] - third, f[8] - f[56] - fifth, COS_1, SIN_1);
        const int32_t odd[4] = {outer.y, inner.y, inner.x, outer.x};
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            out[8 * line + i] = even[i] + odd[i];
            out[8 * line + 7 - i] = even[i] - odd[i];
        }
    }
}

void psxfmv_idct_llm_fixed(const int16_t coefficients[64], int16_t samples[64]) {
    int32_t values[64];
    int32_t halfway[64];
    for (unsigned i = 0; i < 64; i++) {
        values[i] = 128 * coefficients[i];
    }
    pass(values, halfway);
    pass(halfway, values);
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int16_t)((values[i] + (1 << 10)) >> 11);
    }
}
