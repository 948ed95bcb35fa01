/* Not the console's output: it gives each 2x2 pixels one chroma. Here each pixel mixes the four
 * nearest, by 9, 3, 3 and 1 sixteenths, and then takes the console's colour arithmetic. */
#include "decoder/picture/direct.h"

enum { CR, CB, FIRST_LUMA };

static const int8_t *macroblock_at(const int8_t *samples, unsigned rows, size_t x, size_t y) {
    return samples + (x / 16 * rows + y / 16) * 6 * 64;
}

/* A pixel in the chroma sample that is second nearest. */
static size_t neighbour(size_t at, size_t size) {
    const size_t next = at % 2 == 0 ? at - 1 : at + 1;
    return next < size ? next : at;
}

void psxfmv_paint_smoothly(const int8_t *samples, psxfmv_picture *picture) {
    static const int32_t weights[] = {9, 3, 3, 1};
    const unsigned rows = picture_tiling(picture).rows;
    const size_t pixel_bytes = psxfmv_depth_bits(picture->format.depth) / 8;
    psxfmv_chroma mixed = {0};
    uint8_t *to = picture->pixels;
    for (size_t y = 0; y < picture->height; y++) {
        for (size_t x = 0; x < picture->width; x++) {
            int32_t sums[2] = {8, 8};
            for (size_t i = 0; i < 4; i++) {
                const size_t u = i % 2 == 0 ? x : neighbour(x, picture->width);
                const size_t v = i / 2 == 0 ? y : neighbour(y, picture->height);
                const int8_t *chroma =
                    macroblock_at(samples, rows, u, v) + v % 16 / 2 * 8 + u % 16 / 2;
                sums[CR] += weights[i] * chroma[CR * 64];
                sums[CB] += weights[i] * chroma[CB * 64];
            }
            mixed.cr[0] = (int8_t)(sums[CR] >> 4);
            mixed.cb[0] = (int8_t)(sums[CB] >> 4);
            const size_t block = FIRST_LUMA + y % 16 / 8 * 2 + x % 16 / 8;
            const int8_t luma = macroblock_at(samples, rows, x, y)[block * 64 + y % 8 * 8 + x % 8];
            const uint32_t pixel = output_pixel(picture->format, luma, &mixed, 0, 0);
            for (size_t i = 0; i < pixel_bytes; i++) {
                *to++ = (uint8_t)(pixel >> 8 * i);
            }
        }
    }
}
