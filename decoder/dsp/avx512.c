/* AVX-512 with BW, VL and VBMI.
 *
 * The IDCT runs in floating point, and is still exact. A float near 1.5 * 2^23 holds only whole
 * numbers, so a fused multiply-add that rounds down adds just the floor of its product, which is
 * the chip's term. That is one instruction for 16 terms, and the sum is left in the float's low
 * bits. */
#include "decoder/dsp/kernels.h"
#include "model/basics.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNEL __attribute__((target("avx512f,avx512bw,avx512vl,avx512vbmi")))

/* Most blocks have nothing in their last columns. A branch on that would often be guessed wrong, so
 * a batch is first sorted by the corner that holds all of a block's coefficients. */
typedef enum { SHAPE_2_BY_2, SHAPE_4_BY_8, SHAPE_6_BY_8, SHAPE_8_BY_8, SHAPES } block_shape;

typedef struct {
    uint32_t counts; /* a byte for each shape, which keeps them in one register */
    uint8_t blocks[SHAPES][PSXFMV_DSP_MOST_BLOCKS];
} shape_lists;

static inline unsigned shape_width(block_shape shape) {
    return 2 * shape + 2;
}

static inline unsigned shape_height(block_shape shape) {
    return shape == SHAPE_2_BY_2 ? 2 : 8;
}

/* Bit 4v + i of `found` tells whether row v has anything in columns 2i and 2i + 1. */
static inline block_shape shape_of(uint32_t found) {
    return (block_shape)(((found & ~0x11U) != 0) + ((found & 0xCCCCCCCC) != 0) +
                         ((found & 0x88888888) != 0));
}

static inline unsigned shape_count(const shape_lists *lists, block_shape shape) {
    return lists->counts >> 8 * shape & 0xFF;
}

static inline void list_by_shape(shape_lists *lists, unsigned block, uint32_t found) {
    const block_shape shape = shape_of(found);
    lists->blocks[shape][shape_count(lists, shape)] = (uint8_t)block;
    lists->counts += 1U << 8 * shape;
}

/* Each row of the scale table, cut for one pass and over 128, with every entry twice. A pair of
 * inputs, repeated, then meets all eight entries. */
typedef struct {
    __m512 rows[8];
} weights;

KERNEL ALWAYS_INLINE void weigh(const int16_t scale[64], weights *first, weights *second) {
    const __m512i twice =
        _mm512_setr_epi32(0x00000, 0x00000, 0x10000, 0x10000, 0x20000, 0x20000, 0x30000, 0x30000,
                          0x40000, 0x40000, 0x50000, 0x50000, 0x60000, 0x60000, 0x70000, 0x70000);
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; i++) {
        const __m512i row = _mm512_permutexvar_epi16(
            twice, _mm512_zextsi128_si512(_mm_loadu_si128((const __m128i *)scale + i)));
        first->rows[i] = _mm512_cvtepi32_ps(_mm512_srai_epi32(row, 16 + 3)) / 128;
        second->rows[i] = _mm512_cvtepi32_ps(_mm512_srai_epi32(row, 16 + 4)) / 128;
    }
}

/* Sixteen sums of `terms` terms each, wrapped to the top 17 bits of their lanes. */
KERNEL ALWAYS_INLINE __m512i sum_terms(const weights *table, const double *pairs, unsigned step,
                                       unsigned terms) {
    __m512 sum = _mm512_set1_ps(0x1.8p23F);
#pragma GCC unroll 8
    for (unsigned i = 0; i < terms; i++) {
        sum = _mm512_fmadd_round_ps(_mm512_castpd_ps(_mm512_set1_pd(pairs[i * step])),
                                    table->rows[i], sum, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
    }
    return _mm512_slli_epi32(_mm512_castps_si512(sum), 32 - 17);
}

/* A block in floats, to be read a pair at a time. */
typedef union {
    __m512 vectors[4];
    double pairs[32];
} float_block;

KERNEL ALWAYS_INLINE void load_block(const int16_t coefficients[64], unsigned height,
                                     float_block *block) {
#pragma GCC unroll 4
    for (unsigned i = 0; i < height / 2; i++) {
        block->vectors[i] = _mm512_cvtepi32_ps(
            _mm512_cvtepi16_epi32(_mm256_loadu_si256((const __m256i *)coefficients + i)));
    }
}

/* Reads only so many columns and rows. Vector i of the result has columns 2i and 2i + 1, in pairs
 * of rows. */
KERNEL ALWAYS_INLINE void first_pass(const weights *table, float_block *block, unsigned width,
                                     unsigned height) {
    __m512i sums[4];
#pragma GCC unroll 4
    for (unsigned i = 0; i < width / 2; i++) {
        sums[i] = sum_terms(table, block->pairs + i, 4, height);
    }
#pragma GCC unroll 4
    for (unsigned i = 0; i < width / 2; i++) {
        block->vectors[i] = _mm512_cvtepi32_ps(
            _mm512_srai_epi32(_mm512_shuffle_epi32(sums[i], _MM_PERM_DBCA), 32 - 13));
    }
}

/* Rounds to 8 bits and saturates. Each 128-bit lane gets a row of `a` and then one of `b`. */
KERNEL static inline __m512i round_to_bytes(__m512i a, __m512i b) {
    const __m512i shift_by_7 = _mm512_set1_epi16(256);
    return _mm512_packs_epi16(_mm512_mulhrs_epi16(a, shift_by_7),
                              _mm512_mulhrs_epi16(b, shift_by_7));
}

KERNEL ALWAYS_INLINE void second_pass(const weights *table, const float_block *block,
                                      unsigned width, int8_t samples[64]) {
    static const uint8_t in_rows[64] = {
        0,  4,  16, 20, 32, 36, 48, 52, 2,  6,  18, 22, 34, 38, 50, 54, 1,  5,  17, 21, 33, 37,
        49, 53, 3,  7,  19, 23, 35, 39, 51, 55, 8,  12, 24, 28, 40, 44, 56, 60, 10, 14, 26, 30,
        42, 46, 58, 62, 9,  13, 25, 29, 41, 45, 57, 61, 11, 15, 27, 31, 43, 47, 59, 63};
    __m512i sums[4];
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; i++) {
        double pairs[8];
#pragma GCC unroll 8
        for (unsigned u = 0; u < width; u++) {
            pairs[u] = block->pairs[u / 2 * 8 + 2 * i + u % 2];
        }
        sums[i] = sum_terms(table, pairs, 1, width);
    }
    const __m512i top =
        _mm512_mask_blend_epi16(0xAAAAAAAA, _mm512_srli_epi32(sums[0], 16), sums[1]);
    const __m512i bottom =
        _mm512_mask_blend_epi16(0xAAAAAAAA, _mm512_srli_epi32(sums[2], 16), sums[3]);
    _mm512_storeu_si512(
        samples, _mm512_permutexvar_epi8(_mm512_loadu_si512(in_rows), round_to_bytes(top, bottom)));
}

/* Bit 4v + i tells whether row v has anything in columns 2i and 2i + 1. */
KERNEL static inline uint32_t find_coefficients(const int16_t coefficients[64]) {
    const __m512i upper = _mm512_loadu_si512(coefficients);
    const __m512i lower = _mm512_loadu_si512(coefficients + 32);
    return _mm512_test_epi32_mask(upper, upper) | (uint32_t)_mm512_test_epi32_mask(lower, lower)
                                                      << 16;
}

/* Three blocks are under way at once, so that no step waits for the one before it. */
KERNEL ALWAYS_INLINE void transform_shape(const weights tables[2], const int16_t *coefficients,
                                          const shape_lists *lists, block_shape shape,
                                          int8_t *samples) {
    const uint8_t *list = lists->blocks[shape];
    const unsigned count = shape_count(lists, shape);
    float_block blocks[4];
    for (unsigned i = 0; i < count + 2; i++) {
        if (i < count) {
            load_block(coefficients + 64 * list[i], shape_height(shape), &blocks[i % 4]);
        }
        if (i - 1 < count) {
            first_pass(&tables[0], &blocks[(i - 1) % 4], shape_width(shape), shape_height(shape));
        }
        if (i >= 2) {
            second_pass(&tables[1], &blocks[(i - 2) % 4], shape_width(shape),
                        samples + 64 * list[i - 2]);
        }
    }
}

KERNEL static void idct_blocks(const int16_t scale[64], const int16_t *coefficients,
                               int8_t *samples, size_t count) {
    shape_lists lists;
    lists.counts = 0;
    for (unsigned i = 0; i < count; i++) {
        list_by_shape(&lists, i, find_coefficients(coefficients + 64 * i));
    }
    weights tables[2];
    weigh(scale, &tables[0], &tables[1]);
    transform_shape(tables, coefficients, &lists, SHAPE_2_BY_2, samples);
    transform_shape(tables, coefficients, &lists, SHAPE_4_BY_8, samples);
    transform_shape(tables, coefficients, &lists, SHAPE_6_BY_8, samples);
    transform_shape(tables, coefficients, &lists, SHAPE_8_BY_8, samples);
}

/* The chroma of a luma block's rows 0, 2, 4 and 6, which the odd rows share. */
KERNEL static inline __m512i spread_chroma(const int8_t plane[64], unsigned quadrant) {
    const long long row = 0x0808080808080808;
    const long long left = 0x0101010100000000;
    const long long right = 0x0303030302020202;
    const __m512i from = _mm512_setr_epi64(left, right, left + row, right + row, left + 2 * row,
                                           right + 2 * row, left + 3 * row, right + 3 * row);
    const __m512i at = _mm512_add_epi8(from, _mm512_set1_epi8((char)chroma_corner(quadrant)));
    return _mm512_srai_epi16(_mm512_permutexvar_epi8(at, _mm512_loadu_si512(plane)), 8);
}

KERNEL static inline __m512i times(__m512i value, short factor) {
    return _mm512_mullo_epi16(value, _mm512_set1_epi16(factor));
}

KERNEL static inline __m512i field_15(__m512i half, unsigned shift) {
    const __m512i rounded = _mm512_mulhrs_epi16(half, _mm512_set1_epi16(32));
    const __m512i field = _mm512_min_epi16(rounded, _mm512_set1_epi16(15));
    return _mm512_slli_epi16(
        _mm512_and_si512(_mm512_max_epi16(field, _mm512_set1_epi16(-16)), _mm512_set1_epi16(31)),
        (uint8_t)shift);
}

/* Both store every second row. */
KERNEL static inline void store_15(psxfmv_pixel_format format, __m512i red, __m512i green,
                                   __m512i blue, uint8_t *bytes, size_t step) {
    const __m512i pixels = _mm512_xor_si512(
        _mm512_or_si512(field_15(red, 0), field_15(green, 5)),
        _mm512_xor_si512(field_15(blue, 10), _mm512_set1_epi16((short)flips_15(format))));
    _mm_storeu_si128((__m128i *)bytes, _mm512_castsi512_si128(pixels));
    _mm_storeu_si128((__m128i *)(bytes + step), _mm512_extracti32x4_epi32(pixels, 1));
    _mm_storeu_si128((__m128i *)(bytes + 2 * step), _mm512_extracti32x4_epi32(pixels, 2));
    _mm_storeu_si128((__m128i *)(bytes + 3 * step), _mm512_extracti32x4_epi32(pixels, 3));
}

KERNEL static inline void store_24(psxfmv_pixel_format format, __m512i red, __m512i green,
                                   __m512i blue, uint8_t *bytes, size_t step) {
    static const uint8_t interleave[32] = {0, 8,  64, 1, 9,  65, 2, 10, 66, 3, 11, 67,
                                           4, 12, 68, 5, 13, 69, 6, 14, 70, 7, 15, 71};
    const __m512i flips = _mm512_set1_epi8(format.is_signed ? 0 : INT8_MIN);
    const __m512i red_green = _mm512_xor_si512(round_to_bytes(red, green), flips);
    const __m512i blues = _mm512_xor_si512(round_to_bytes(blue, blue), flips);
    const __m512i first_row =
        _mm512_zextsi256_si512(_mm256_loadu_si256((const __m256i *)interleave));
#pragma GCC unroll 4
    for (unsigned row = 0; row < 4; row++) {
        const __m512i order = _mm512_add_epi8(first_row, _mm512_set1_epi8((char)(16 * row)));
        _mm256_mask_storeu_epi64(
            bytes + row * step, 7,
            _mm512_castsi512_si256(_mm512_permutex2var_epi8(red_green, order, blues)));
    }
}

KERNEL static void pack(psxfmv_pixel_format format, const int8_t luma[64],
                        const psxfmv_chroma *chroma, unsigned quadrant, uint8_t *bytes,
                        size_t row_bytes) {
    if (!psxfmv_depth_is_colour(format.depth)) {
        psxfmv_dsp_pack_grey(format, luma, bytes, row_bytes);
        return;
    }
    const __m512i cr = spread_chroma(chroma->cr, quadrant);
    const __m512i cb = spread_chroma(chroma->cb, quadrant);
    const __m512i red = _mm512_add_epi16(times(cr, 179), _mm512_srai_epi16(cr, 1));
    const __m512i green = _mm512_add_epi16(
        _mm512_and_si512(times(cb, -44), _mm512_set1_epi16(~15)),
        _mm512_and_si512(_mm512_srai_epi16(times(cr, -183), 1), _mm512_set1_epi16(~3)));
    const __m512i blue = times(cb, 227);

    const __m512i samples = _mm512_loadu_si512(luma);
    const __m512i zero = _mm512_setzero_si512();
#pragma GCC unroll 2
    for (unsigned odd = 0; odd < 2; odd++) {
        const __m512i y = _mm512_srai_epi16(
            odd ? _mm512_unpackhi_epi8(zero, samples) : _mm512_unpacklo_epi8(zero, samples), 1);
        const __m512i r = _mm512_add_epi16(y, red);
        const __m512i g = _mm512_add_epi16(y, green);
        const __m512i b = _mm512_add_epi16(y, blue);
        if (format.depth == PSXFMV_DEPTH_24) {
            store_24(format, r, g, b, bytes + odd * row_bytes, 2 * row_bytes);
        } else {
            store_15(format, r, g, b, bytes + odd * row_bytes, 2 * row_bytes);
        }
    }
}

const psxfmv_dsp psxfmv_dsp_avx512 = {"avx512", {psxfmv_avx2_idct, pack}, idct_blocks};
#endif
