#include <psxfmv/picture.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "model/basics.h"

size_t psxfmv_picture_row_bytes(const psxfmv_picture *picture) {
    return ((size_t)picture->width * psxfmv_depth_bits(picture->format.depth) + 7) / 8;
}

size_t psxfmv_picture_bytes(const psxfmv_picture *picture) {
    return psxfmv_picture_row_bytes(picture) * picture->height;
}

bool psxfmv_picture_allocate(psxfmv_picture *picture, psxfmv_report *report) {
    picture->pixels = psxfmv_allocate(psxfmv_picture_bytes(picture), report);
    return picture->pixels != NULL;
}

void psxfmv_picture_release(psxfmv_picture *picture) {
    free(picture->pixels);
    picture->pixels = NULL;
}

void psxfmv_picture_place(psxfmv_picture *picture, unsigned x, unsigned y, unsigned side,
                          const uint8_t *square) {
    if (x >= picture->width || y >= picture->height) {
        return;
    }
    const size_t bits = psxfmv_depth_bits(picture->format.depth);
    const size_t row_bytes = psxfmv_picture_row_bytes(picture);
    const size_t visible_bits = min_u32(side, picture->width - x) * bits;
    const size_t rows = min_u32(side, picture->height - y);
    for (size_t row = 0; row < rows; row++) {
        uint8_t *to = picture->pixels + (y + row) * row_bytes + x * bits / 8;
        memcpy(to, square + row * side * bits / 8, (visible_bits + 7) / 8);
        if (visible_bits % 8 != 0) {
            to[visible_bits / 8] &= 0x0F;
        }
    }
}
