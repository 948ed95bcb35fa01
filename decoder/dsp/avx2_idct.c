/* Two IDCTs in 16-bit lanes. One takes any block, as kernels.h explains. The other is for the
 * standard table and a gentle block, whose terms apart from the DC's fit in a lane. Each is then
 * one multiplication, and the even frequencies serve both halves of the block. */
#include <pthread.h>

#include "decoder/dsp/avx2.h"
#include "model/basics.h"

#ifdef HAS_X86_KERNELS

typedef struct {
    __m256i high;
    __m256i low;
} sums;

KERNEL static inline __m256i repeat_row(const void *row) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(row));
}

KERNEL static inline __m256i masked(__m256i value, short mask) {
    return _mm256_and_si256(value, _mm256_set1_epi16(mask));
}

/* Fills each row with its element that has that number. */
KERNEL static inline __m256i pick(__m256i rows, unsigned first, unsigned second) {
    return _mm256_shuffle_epi8(rows,
                               _mm256_setr_m128i(_mm_set1_epi16((short)(0x100 + 0x202 * first)),
                                                 _mm_set1_epi16((short)(0x100 + 0x202 * second))));
}

KERNEL static inline void add_terms(sums *to, __m256i a, __m256i b) {
    to->high = _mm256_add_epi16(to->high, _mm256_mulhi_epi16(a, b));
    to->low = _mm256_add_epi16(to->low, _mm256_srli_epi16(_mm256_mullo_epi16(a, b), 14));
}

KERNEL static inline __m256i half_sum(sums from) {
    return _mm256_slli_epi16(_mm256_add_epi16(from.high, _mm256_srli_epi16(from.low, 2)), 1);
}

/* Rounds to 8 bits and saturates. Each half gets a row of `a` and then one of `b`. */
KERNEL static inline __m256i round_to_bytes(__m256i a, __m256i b) {
    const __m256i shift_by_7 = _mm256_set1_epi16(256);
    return _mm256_packs_epi16(_mm256_mulhrs_epi16(a, shift_by_7),
                              _mm256_mulhrs_epi16(b, shift_by_7));
}

/* Bits 4n to 4n + 3 tell which pairs of row n hold something. */
KERNEL static inline uint32_t find_coefficients(const int16_t coefficients[64]) {
    uint32_t empty = 0;
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; i++) {
        const __m256i is_zero =
            _mm256_cmpeq_epi32(load(coefficients + 16 * i), _mm256_setzero_si256());
        empty |= (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(is_zero)) << 8 * i;
    }
    return ~empty;
}

KERNEL static void any_idct(const int16_t scale[64], const int16_t coefficients[64],
                            int16_t columns[64], int8_t samples[64]) {
    const uint32_t found = find_coefficients(coefficients);
    const unsigned height = found >> 16 != 0 ? 8 : 4;
    const unsigned width = (found & 0xCCCCCCCC) != 0 ? 8 : 4;

    sums first[4] = {0};
    for (unsigned v = 0; v < height; v++) {
        const __m256i row = _mm256_slli_epi16(repeat_row(coefficients + 8 * v), 4);
        const __m256i weights = masked(repeat_row(scale + 8 * v), ~7);
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            add_terms(&first[i], row, pick(weights, 2 * i, 2 * i + 1));
        }
    }
    __m256i halfway[4];
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; i++) {
        halfway[i] = masked(half_sum(first[i]), ~7);
        _mm256_storeu_si256((__m256i *)columns + i, _mm256_srai_epi16(halfway[i], 3));
    }

    sums second[4] = {0};
    __m256i element = _mm256_set1_epi16(0x100);
    for (unsigned u = 0; u < width; u++) {
        const __m256i weights = masked(repeat_row(scale + 8 * u), ~15);
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            add_terms(&second[i], weights, _mm256_shuffle_epi8(halfway[i], element));
        }
        element = _mm256_add_epi8(element, _mm256_set1_epi8(2));
    }
#pragma GCC unroll 2
    for (unsigned i = 0; i < 2; i++) {
        const __m256i rows = round_to_bytes(half_sum(second[2 * i]), half_sum(second[2 * i + 1]));
        _mm256_storeu_si256((__m256i *)samples + i, _mm256_permute4x64_epi64(rows, 0xD8));
    }
}

/* The rows in the halves of each vector, after the first pass. The last two mirror the first. */
static const unsigned row_pairs[4][2] = {{0, 2}, {1, 3}, {7, 5}, {6, 4}};

/* The standard table, as the gentle IDCT reads it. */
static struct {
    words of_rows[8][4];    /* for each vector of the first pass */
    words of_columns[8][2]; /* for x = 0 to 3 and for x = 7 to 4, four times over */
    words flat;            /* the second pass's DC, scaled so that the high half is whole samples */
    words column_twice[4]; /* shuffles, for two rows of four columns */
    words shift_by_8;
} gentle;

static void prepare_gentle(void) {
    const int16_t *scale = psxfmv_mdec_standard_tables.scale;
    for (unsigned lane = 0; lane < 16; lane++) {
        for (unsigned f = 0; f < 8; f++) {
            for (unsigned i = 0; i < 4; i++) {
                gentle.of_rows[f][i][lane] = (int16_t)(scale[8 * f + row_pairs[i][lane / 8]] & ~7);
            }
            gentle.of_columns[f][0][lane] = (int16_t)(scale[8 * f + lane % 4] & ~15);
            gentle.of_columns[f][1][lane] = (int16_t)(scale[8 * f + 7 - lane % 4] & ~15);
            gentle.column_twice[f % 4][lane] = (int16_t)(0x100 + 0x202 * (f % 4 + (lane & 4)));
        }
        gentle.flat[lane] = (int16_t)(2 * (scale[0] >> 4));
        gentle.shift_by_8[lane] = 128;
    }
}

void psxfmv_avx2_prepare(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, prepare_gentle);
}

KERNEL static inline bool is_standard(const int16_t scale[64]) {
    __m256i differences = _mm256_setzero_si256();
#pragma GCC unroll 4
    for (unsigned i = 0; i < 64; i += 16) {
        differences |= load(scale + i) ^ load(psxfmv_mdec_standard_tables.scale + i);
    }
    return _mm256_testz_si256(differences, differences);
}

/* Half the sum of the magnitudes in each column, rounded up, and without the DC. */
KERNEL ALWAYS_INLINE __m128i weigh_columns(const int16_t coefficients[64]) {
    __m256i total = _mm256_abs_epi16(load(coefficients)) & (__m256i) ~(words){-1};
#pragma GCC unroll 3
    for (unsigned i = 16; i < 64; i += 16) {
        total = _mm256_add_epi16(total, _mm256_abs_epi16(load(coefficients + i)));
    }
    return _mm_avg_epu16(_mm256_castsi256_si128(total), _mm256_extracti128_si256(total, 1));
}

/* Each pass multiplies by under 2 and under 16. With no column over 510, the first pass's results
 * fit in 11 bits; with no more than 1,022 in all, the second's fit in 16, and nothing wraps. */
KERNEL ALWAYS_INLINE bool is_gentle(__m128i weights) {
    const __m128i total = _mm_sad_epu8(_mm_packus_epi16(weights, weights), _mm_setzero_si128());
    const __m128i both = weights | _mm_srli_epi16(total, 1);
    return _mm_testz_si128(both, _mm_setr_epi16(-256, -256, -256, -256, -256, -256, -256, -256));
}

KERNEL ALWAYS_INLINE __m256i add_gentle_term(__m256i sum, __m256i value, words weight) {
    return _mm256_add_epi16(sum, _mm256_mulhi_epi16(value, (__m256i)weight));
}

/* In both passes the DC's term is split: its fraction starts the sum, and the rest is added last.
 */
KERNEL ALWAYS_INLINE void gentle_first_pass(const int16_t coefficients[64], __m256i rows[4]) {
    const __m256i top = _mm256_slli_epi16(repeat_row(coefficients), 2);
    const __m256i whole = _mm256_mulhi_epi16(top, (__m256i)gentle.of_rows[0][0]);
    rows[0] = _mm256_srli_epi16(_mm256_mullo_epi16(top, (__m256i)gentle.of_rows[0][0]), 12);
    rows[1] = rows[0];
#pragma GCC unroll 3
    for (unsigned v = 2; v < 8; v += 2) {
        const __m256i row = _mm256_slli_epi16(repeat_row(coefficients + 8 * v), 6);
        rows[2] = rows[0] = add_gentle_term(rows[0], row, gentle.of_rows[v][0]);
        rows[3] = rows[1] = add_gentle_term(rows[1], row, gentle.of_rows[v][1]);
    }
#pragma GCC unroll 4
    for (unsigned v = 1; v < 8; v += 2) {
        const __m256i row = _mm256_slli_epi16(repeat_row(coefficients + 8 * v), 6);
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            rows[i] = add_gentle_term(rows[i], row, gentle.of_rows[v][i]);
        }
    }
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; i++) {
        rows[i] = _mm256_add_epi16(_mm256_srai_epi16(rows[i], 4), whole);
    }
}

KERNEL ALWAYS_INLINE __m256i spread_column(const __m256i halves[2], unsigned u) {
    return _mm256_shuffle_epi8(halves[u / 4], (__m256i)gentle.column_twice[u % 4]);
}

/* Four rows of samples. Each half has a row of `first` and then one of `second`. */
KERNEL ALWAYS_INLINE __m256i gentle_second_pass(__m256i first, __m256i second, unsigned width) {
    __m256i halves[2] = {_mm256_unpacklo_epi64(first, second),
                         _mm256_unpackhi_epi64(first, second)};
    const __m256i dc = spread_column(halves, 0);
    const __m256i whole = _mm256_mulhi_epi16(dc, (__m256i)gentle.flat);
    __m256i left = _mm256_srli_epi16(_mm256_mullo_epi16(dc, (__m256i)gentle.flat), 8);
    halves[0] = _mm256_slli_epi16(halves[0], 5);
    halves[1] = _mm256_slli_epi16(halves[1], 5);
#pragma GCC unroll 3
    for (unsigned u = 2; u < width; u += 2) {
        left = add_gentle_term(left, spread_column(halves, u), gentle.of_columns[u][0]);
    }
    __m256i right = left;
#pragma GCC unroll 4
    for (unsigned u = 1; u < width; u += 2) {
        left = add_gentle_term(left, spread_column(halves, u), gentle.of_columns[u][0]);
        right = add_gentle_term(right, spread_column(halves, u), gentle.of_columns[u][1]);
    }
    left = _mm256_add_epi16(_mm256_mulhrs_epi16(left, (__m256i)gentle.shift_by_8), whole);
    right = _mm256_add_epi16(_mm256_mulhrs_epi16(right, (__m256i)gentle.shift_by_8), whole);
    const bytes_32 in_rows = TWICE(0, 1, 2, 3, 11, 10, 9, 8, 4, 5, 6, 7, 15, 14, 13, 12);
    return _mm256_shuffle_epi8(_mm256_packs_epi16(left, right), (__m256i)in_rows);
}

KERNEL ALWAYS_INLINE void store_samples(const __m256i rows[4], unsigned width, int8_t samples[64]) {
    _mm256_storeu_si256((__m256i *)samples, gentle_second_pass(rows[0], rows[1], width));
    _mm256_storeu2_m128i((__m128i *)samples + 2, (__m128i *)samples + 3,
                         gentle_second_pass(rows[3], rows[2], width));
}

/* Returns false if the block is not gentle. `columns` may be NULL. */
KERNEL ALWAYS_INLINE bool gentle_idct(const int16_t coefficients[64], int16_t *columns,
                                      int8_t samples[64]) {
    const __m128i weights = weigh_columns(coefficients);
    if (!is_gentle(weights)) {
        return false;
    }
    __m256i rows[4];
    gentle_first_pass(coefficients, rows);
    if (columns != NULL) {
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            _mm256_storeu2_m128i((__m128i *)columns + row_pairs[i][1],
                                 (__m128i *)columns + row_pairs[i][0], rows[i]);
        }
    }
    /* Other widths come and go too often for a branch to pay. */
    if (_mm_testz_si128(weights, _mm_setr_epi32(0, -1, -1, -1))) {
        store_samples(rows, 2, samples);
    } else {
        store_samples(rows, 8, samples);
    }
    return true;
}

KERNEL void psxfmv_avx2_idct(const int16_t scale[64], const int16_t coefficients[64],
                             int16_t columns[64], int8_t samples[64]) {
    if (!is_standard(scale) || !gentle_idct(coefficients, columns, samples)) {
        any_idct(scale, coefficients, columns, samples);
    }
}

KERNEL void psxfmv_avx2_idct_blocks(const int16_t scale[64], const int16_t *coefficients,
                                    int8_t *samples, size_t count) {
    const bool may_be_gentle = is_standard(scale);
    for (size_t at = 0; at < 64 * count; at += 64) {
        if (!may_be_gentle || !gentle_idct(coefficients + at, NULL, samples + at)) {
            int16_t columns[64];
            any_idct(scale, coefficients + at, columns, samples + at);
        }
    }
}
#endif
