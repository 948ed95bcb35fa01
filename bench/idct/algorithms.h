/* IDCTs other than the console's, as psxfmv_idct takes them. */
#ifndef PSXFMV_BENCH_IDCT_ALGORITHMS_H
#define PSXFMV_BENCH_IDCT_ALGORITHMS_H

#include "bench/idct/lab.h"

/* For an IDCT that takes whole numbers. The dequantiser's oddness moved the value half a unit
 * toward zero, so rounding away from zero undoes it. */
static inline int16_t whole_coefficient(int16_t doubled) {
    return (int16_t)((doubled + (doubled > 0)) >> 1);
}

/* matrix.c. Call the first before any other here. It does its work once. */
void psxfmv_idct_prepare(void);
void psxfmv_idct_double(const int16_t coefficients[64], int16_t samples[64]);
void psxfmv_idct_psx_spx(const int16_t coefficients[64], int16_t samples[64]);
void psxfmv_idct_four_bits(const int16_t coefficients[64], int16_t samples[64]);

/* The forward transform in doubles, rounded to whole coefficients and then doubled. */
void psxfmv_dct_double(const int16_t samples[64], int16_t coefficients[64]);

/* aan.c and llm.c */
void psxfmv_idct_aan_float(const int16_t coefficients[64], int16_t samples[64]);
void psxfmv_idct_aan_fixed(const int16_t coefficients[64], int16_t samples[64]);
void psxfmv_idct_llm_fixed(const int16_t coefficients[64], int16_t samples[64]);

/* ffmpeg.c. Adds nothing if libavcodec is missing, or its headers were at build time. */
void psxfmv_variants_add_ffmpeg(variant_list *list);

#endif
