/* AVX2. A vector is two rows of a block. */
#include "decoder/dsp/kernels.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2")))

typedef struct {
    __m256i high;
    __m256i low;
} sums;

KERNEL static inline __m256i load(const void *from) {
    return _mm256_loadu_si256(from);
}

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

KERNEL static void idct(const int16_t scale[64], const int16_t coefficients[64],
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

/* Two rows of chroma, each sample twice: for rows 0 and 2 of the luma, or 1 and 3. */
KERNEL static inline __m256i spread_chroma(const int8_t *plane, unsigned corner) {
    const __m256i rows = repeat_row(plane + (corner & ~7U));
    const __m256i from = _mm256_setr_epi32(0, 0x01010101, 0x02020202, 0x03030303, 0x08080808,
                                           0x09090909, 0x0A0A0A0A, 0x0B0B0B0B);
    return _mm256_srai_epi16(
        _mm256_shuffle_epi8(rows, _mm256_add_epi8(from, _mm256_set1_epi8((char)(corner & 7)))), 8);
}

KERNEL static inline __m256i times(__m256i value, short factor) {
    return _mm256_mullo_epi16(value, _mm256_set1_epi16(factor));
}

KERNEL static inline __m256i field_15(__m256i half, int shift) {
    const __m256i field =
        _mm256_min_epi16(_mm256_mulhrs_epi16(half, _mm256_set1_epi16(32)), _mm256_set1_epi16(15));
    return _mm256_slli_epi16(masked(_mm256_max_epi16(field, _mm256_set1_epi16(-16)), 31), shift);
}

KERNEL static inline void store_15(psxfmv_pixel_format format, const __m256i rgb[3], uint8_t *first,
                                   uint8_t *second) {
    const __m256i fields = _mm256_or_si256(
        _mm256_or_si256(field_15(rgb[0], 0), field_15(rgb[1], 5)), field_15(rgb[2], 10));
    _mm256_storeu2_m128i((__m128i *)second, (__m128i *)first,
                         _mm256_xor_si256(fields, _mm256_set1_epi16((short)flips_15(format))));
}

/* A row's 24 bytes go as bytes 0 to 15, and then 8 to 23. */
KERNEL static inline void store_24(psxfmv_pixel_format format, const __m256i rgb[3], uint8_t *first,
                                   uint8_t *second) {
    static const int8_t from_red_green[24] = {0, 8,  -1, 1, 9,  -1, 2, 10, -1, 3, 11, -1,
                                              4, 12, -1, 5, 13, -1, 6, 14, -1, 7, 15, -1};
    static const int8_t from_blue[24] = {-1, -1, 0, -1, -1, 1, -1, -1, 2, -1, -1, 3,
                                         -1, -1, 4, -1, -1, 5, -1, -1, 6, -1, -1, 7};
    const __m256i flips = _mm256_set1_epi8(format.is_signed ? 0 : INT8_MIN);
    const __m256i red_green = _mm256_xor_si256(round_to_bytes(rgb[0], rgb[1]), flips);
    const __m256i blue = _mm256_xor_si256(round_to_bytes(rgb[2], rgb[2]), flips);
#pragma GCC unroll 2
    for (unsigned at = 0; at <= 8; at += 8) {
        _mm256_storeu2_m128i(
            (__m128i *)(second + at), (__m128i *)(first + at),
            _mm256_or_si256(_mm256_shuffle_epi8(red_green, repeat_row(from_red_green + at)),
                            _mm256_shuffle_epi8(blue, repeat_row(from_blue + at))));
    }
}

KERNEL static void pack(psxfmv_pixel_format format, const int8_t luma[64],
                        const psxfmv_chroma *chroma, unsigned quadrant, uint8_t *bytes,
                        size_t row_bytes) {
    if (!psxfmv_depth_is_colour(format.depth)) {
        psxfmv_dsp_pack_grey(format, luma, bytes, row_bytes);
        return;
    }
    for (unsigned half = 0; half < 2; half++) {
        const __m256i cr = spread_chroma(chroma->cr, chroma_corner(quadrant) + 16 * half);
        const __m256i cb = spread_chroma(chroma->cb, chroma_corner(quadrant) + 16 * half);
        const __m256i red = _mm256_add_epi16(times(cr, 179), _mm256_srai_epi16(cr, 1));
        const __m256i green = _mm256_add_epi16(masked(times(cb, -44), ~15),
                                               masked(_mm256_srai_epi16(times(cr, -183), 1), ~3));
        const __m256i blue = times(cb, 227);

        const __m256i samples = load(luma + 32 * half);
        const __m256i zero = _mm256_setzero_si256();
#pragma GCC unroll 2
        for (unsigned odd = 0; odd < 2; odd++) {
            const __m256i y = _mm256_srai_epi16(
                odd ? _mm256_unpackhi_epi8(zero, samples) : _mm256_unpacklo_epi8(zero, samples), 1);
            const __m256i rgb[3] = {_mm256_add_epi16(y, red), _mm256_add_epi16(y, green),
                                    _mm256_add_epi16(y, blue)};
            uint8_t *row = bytes + (4 * half + odd) * row_bytes;
            if (format.depth == PSXFMV_DEPTH_24) {
                store_24(format, rgb, row, row + 2 * row_bytes);
            } else {
                store_15(format, rgb, row, row + 2 * row_bytes);
            }
        }
    }
}

KERNEL static void idct_blocks(const int16_t scale[64], const int16_t *coefficients,
                               int8_t *samples, size_t count) {
    int16_t columns[64];
    for (size_t i = 0; i < count; i++) {
        idct(scale, coefficients + 64 * i, columns, samples + 64 * i);
    }
}

const psxfmv_dsp psxfmv_dsp_avx2 = {"avx2", {idct, pack}, idct_blocks};
#endif
