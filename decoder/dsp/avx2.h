/* What the AVX2 kernels share.  */
#ifndef PSXFMV_DECODER_DSP_AVX2_H
#define PSXFMV_DECODER_DSP_AVX2_H

#include "decoder/dsp/kernels.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2")))

/* The initialiser of a vector whose halves are alike. */
#define TWICE(...)                                                                                 \
    { __VA_ARGS__, __VA_ARGS__ }

typedef int16_t words __attribute__((vector_size(32)));
typedef int8_t bytes_32 __attribute__((vector_size(32)));

KERNEL static inline __m256i load(const void *from) {
    return _mm256_loadu_si256(from);
}

void psxfmv_avx2_idct_blocks(const int16_t scale[64], const int16_t *coefficients, int8_t *samples,
                             size_t count);
#endif

#endif
