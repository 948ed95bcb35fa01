/* Pixels in the MDEC's own packing, in rows from the top. */
#ifndef PSXFMV_PICTURE_H
#define PSXFMV_PICTURE_H

#include <psxfmv/mdec_math.h>
#include <psxfmv/report.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_MAX_PIXELS 16777216 /* counting whole macroblocks */

typedef struct {
    unsigned width;
    unsigned height;
    psxfmv_pixel_format format;
    uint8_t *pixels;
} psxfmv_picture;

/* A row is a whole number of bytes, and has no other padding. */
size_t psxfmv_picture_row_bytes(const psxfmv_picture *picture);
size_t psxfmv_picture_bytes(const psxfmv_picture *picture);

/* Allocates the pixels, once the other members are set. */
bool psxfmv_picture_allocate(psxfmv_picture *picture, psxfmv_report *report);
void psxfmv_picture_release(psxfmv_picture *picture);

/* Copies in a square of packed pixels, cut to the picture's edges. `x` is even. */
void psxfmv_picture_place(psxfmv_picture *picture, unsigned x, unsigned y, unsigned side,
                          const uint8_t *square);

#ifdef __cplusplus
}
#endif

#endif
