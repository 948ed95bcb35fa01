/* Colour and packing. A block's 4x4 of chroma fills one vector, and meets each of the four luma
 * samples that it covers in turn. Each half of a vector is two rows, with one row between them. */
#include "decoder/dsp/avx2.h"
#include "model/basics.h"

#ifdef HAS_X86_KERNELS

#define ALL(x) TWICE(x, x, x, x, x, x, x, x)

typedef struct {
    bytes_32 chroma_to_top_bytes[2]; /* for the left blocks and the right */
    words luma_times_128[2];         /* for the even columns and the odd */
    words red_of_cr, green_of_cb, green_of_cr, blue_of_cb, without_4_bits, without_2_bits;
    words shift_by_7, shift_by_10, most_5_bits, least_5_bits, low_5_bits;
    bytes_32 flips_24[2]; /* for unsigned and signed */
    /* Sixteen pixels fill three vectors. Each colour has a place of its own in one of the three. */
    bytes_32 to_places[3];
    bytes_32 every_third[3];
} constants;

/* clang-format off */
static const constants table = {
    {TWICE(0, 0, 0, 1, 0, 2, 0, 3, 0, 8, 0, 9, 0, 10, 0, 11),
     TWICE(0, 4, 0, 5, 0, 6, 0, 7, 0, 12, 0, 13, 0, 14, 0, 15)},
    {ALL(0x80), ALL(INT16_MIN)},
    ALL(179), ALL(-44), ALL(-183), ALL(227), ALL(~15), ALL(~3),
    ALL(256), ALL(32), ALL(15), ALL(-16), ALL(31),
    {TWICE(-128, -128, -128, -128, -128, -128, -128, -128,
           -128, -128, -128, -128, -128, -128, -128, -128), {0}},
    {TWICE(0, 13, 3, 8, 6, 11, 1, 14, 4, 9, 7, 12, 2, 15, 5, 10),
     TWICE(10, 0, 13, 3, 8, 6, 11, 1, 14, 4, 9, 7, 12, 2, 15, 5),
     TWICE(5, 10, 0, 13, 3, 8, 6, 11, 1, 14, 4, 9, 7, 12, 2, 15)},
    {TWICE(-1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1),
     TWICE(0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0),
     TWICE(0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0)},
};
/* clang-format on */

/* GCC builds each constant that it can see in three instructions, where a load takes none. */
static inline const constants *hidden_table(void) {
    const constants *hidden = &table;
    __asm__("" : "+r"(hidden));
    return hidden;
}

KERNEL ALWAYS_INLINE __m256i shuffle(__m256i value, bytes_32 order) {
    return _mm256_shuffle_epi8(value, (__m256i)order);
}

KERNEL ALWAYS_INLINE __m256i scale_down(__m256i value, words factor) {
    return _mm256_mulhrs_epi16(value, (__m256i)factor);
}

KERNEL ALWAYS_INLINE words load_chroma(const constants *k, const int8_t *plane, unsigned quadrant) {
    const __m256i rows = load(plane + quadrant / 2 * 32);
    return (words)shuffle(rows, k->chroma_to_top_bytes[quadrant % 2]) >> 8;
}

KERNEL ALWAYS_INLINE void store_15(const constants *k, psxfmv_pixel_format format,
                                   __m256i sums[2][3], uint8_t *row, size_t step) {
    __m256i pixels[2];
#pragma GCC unroll 2
    for (unsigned odd = 0; odd < 2; odd++) {
        pixels[odd] = _mm256_set1_epi16((short)flips_15(format));
#pragma GCC unroll 3
        for (int colour = 0; colour < 3; colour++) {
            const __m256i rounded = scale_down(sums[odd][colour], k->shift_by_10);
            const __m256i field = _mm256_max_epi16(
                _mm256_min_epi16(rounded, (__m256i)k->most_5_bits), (__m256i)k->least_5_bits);
            pixels[odd] ^= _mm256_slli_epi16(field & (__m256i)k->low_5_bits, 5 * colour);
        }
    }
    _mm256_storeu2_m128i((__m128i *)(row + 2 * step), (__m128i *)row,
                         _mm256_unpacklo_epi16(pixels[0], pixels[1]));
    _mm256_storeu2_m128i((__m128i *)(row + 3 * step), (__m128i *)(row + step),
                         _mm256_unpackhi_epi16(pixels[0], pixels[1]));
}

KERNEL ALWAYS_INLINE void store_48_bytes(__m128i first, __m128i middle, __m128i last, uint8_t *row,
                                         size_t step) {
    _mm_storeu_si128((__m128i *)row, first);
    _mm_storel_epi64((__m128i *)(row + 16), middle);
    _mm_storeh_pi((__m64 *)(row + step), _mm_castsi128_ps(middle));
    _mm_storeu_si128((__m128i *)(row + step + 8), last);
}

KERNEL ALWAYS_INLINE void store_24(const constants *k, psxfmv_pixel_format format,
                                   __m256i sums[2][3], uint8_t *row, size_t step) {
    __m256i planes[3];
#pragma GCC unroll 3
    for (unsigned colour = 0; colour < 3; colour++) {
        const __m256i plane = _mm256_packs_epi16(scale_down(sums[0][colour], k->shift_by_7),
                                                 scale_down(sums[1][colour], k->shift_by_7));
        planes[colour] =
            shuffle(plane, k->to_places[colour]) ^ (__m256i)k->flips_24[format.is_signed];
    }
    __m256i mixed[3];
#pragma GCC unroll 3
    for (unsigned i = 0; i < 3; i++) {
        mixed[i] = _mm256_blendv_epi8(planes[0], planes[1], (__m256i)k->every_third[(4 - i) % 3]);
        mixed[i] = _mm256_blendv_epi8(mixed[i], planes[2], (__m256i)k->every_third[(5 - i) % 3]);
    }
    store_48_bytes(_mm256_castsi256_si128(mixed[0]), _mm256_castsi256_si128(mixed[1]),
                   _mm256_castsi256_si128(mixed[2]), row, step);
    store_48_bytes(_mm256_extracti128_si256(mixed[0], 1), _mm256_extracti128_si256(mixed[1], 1),
                   _mm256_extracti128_si256(mixed[2], 1), row + 2 * step, step);
}

KERNEL ALWAYS_INLINE void pack_colour(psxfmv_pixel_format format, psxfmv_depth depth,
                                      const int8_t luma[64], const psxfmv_chroma *chroma,
                                      unsigned quadrant, uint8_t *bytes, size_t row_bytes) {
    const constants *k = hidden_table();
    const words cr = load_chroma(k, chroma->cr, quadrant);
    const words cb = load_chroma(k, chroma->cb, quadrant);
    const words shares[3] = {cr * k->red_of_cr + (cr >> 1),
                             (cb * k->green_of_cb & k->without_4_bits) +
                                 (cr * k->green_of_cr >> 1 & k->without_2_bits),
                             cb * k->blue_of_cb};
    const __m128i *pairs = (const __m128i *)luma;
    const __m256i upper = _mm256_loadu2_m128i(pairs + 2, pairs);
    const __m256i lower = _mm256_loadu2_m128i(pairs + 3, pairs + 1);
#pragma GCC unroll 2
    for (unsigned row = 0; row < 2; row++) {
        const __m256i samples =
            row == 0 ? _mm256_unpacklo_epi64(upper, lower) : _mm256_unpackhi_epi64(upper, lower);
        __m256i sums[2][3];
#pragma GCC unroll 6
        for (unsigned i = 0; i < 6; i++) {
            const __m256i y = _mm256_maddubs_epi16((__m256i)k->luma_times_128[i / 3], samples);
            sums[i / 3][i % 3] = _mm256_add_epi16(y, (__m256i)shares[i % 3]);
        }
        if (depth == PSXFMV_DEPTH_24) {
            store_24(k, format, sums, bytes + row * row_bytes, 2 * row_bytes);
        } else {
            store_15(k, format, sums, bytes + row * row_bytes, 2 * row_bytes);
        }
    }
}

KERNEL static void pack(psxfmv_pixel_format format, const int8_t luma[64],
                        const psxfmv_chroma *chroma, unsigned quadrant, uint8_t *bytes,
                        size_t row_bytes) {
    if (format.depth == PSXFMV_DEPTH_24) {
        pack_colour(format, PSXFMV_DEPTH_24, luma, chroma, quadrant, bytes, row_bytes);
    } else if (format.depth == PSXFMV_DEPTH_15) {
        pack_colour(format, PSXFMV_DEPTH_15, luma, chroma, quadrant, bytes, row_bytes);
    } else {
        psxfmv_dsp_pack_grey(format, luma, bytes, row_bytes);
    }
}

const psxfmv_dsp psxfmv_dsp_avx2 = {"avx2", {psxfmv_avx2_idct, pack}, psxfmv_avx2_idct_blocks};
#endif
