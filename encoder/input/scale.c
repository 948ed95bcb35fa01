/* Resizes with Catmull-Rom's cubic, widened when shrinking so that fine detail does not alias. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "encoder/input/source.h"
#include "model/basics.h"

static float cubic(float distance) {
    const float x = fabsf(distance);
    if (x >= 2) {
        return 0;
    }
    return x < 1 ? (1.5F * x - 2.5F) * x * x + 1 : ((-0.5F * x + 2.5F) * x - 4) * x + 2;
}

/* Scales the height, and writes each row as a column. Twice scales both sides. */
static void scale_rows(const psxfmv_picture *from, psxfmv_picture *to, float *sums) {
    const size_t row_bytes = 3 * (size_t)from->width;
    const float ratio = (float)from->height / (float)to->width;
    const float spread = fmaxf(ratio, 1);
    for (size_t row = 0; row < to->width; row++) {
        const float centre = ((float)row + 0.5F) * ratio - 0.5F;
        float total = 0;
        memset(sums, 0, row_bytes * sizeof *sums);
        for (int32_t y = (int32_t)ceilf(centre - 2 * spread); y <= (int32_t)(centre + 2 * spread);
             y++) {
            const float weight = cubic(((float)y - centre) / spread);
            const uint8_t *line =
                from->pixels + row_bytes * (size_t)clamp(y, 0, (int32_t)from->height - 1);
            total += weight;
            for (size_t at = 0; at < row_bytes; at++) {
                sums[at] += weight * (float)line[at];
            }
        }
        for (size_t at = 0; at < row_bytes; at++) {
            to->pixels[3 * (at / 3 * to->width + row) + at % 3] =
                (uint8_t)clamp((int32_t)lrintf(sums[at] / total), 0, UINT8_MAX);
        }
    }
}

bool psxfmv_scale(const psxfmv_picture *from, psxfmv_picture *to, psxfmv_report *report) {
    if (from->width == to->width && from->height == to->height) {
        memcpy(to->pixels, from->pixels, psxfmv_picture_bytes(to));
        return true;
    }
    psxfmv_picture halfway = {to->height, from->width, from->format, NULL};
    float *sums = psxfmv_allocate(3 * ((size_t)from->width + to->height) * sizeof *sums, report);
    const bool ok = sums != NULL && psxfmv_picture_allocate(&halfway, report);
    if (ok) {
        scale_rows(from, &halfway, sums);
        scale_rows(&halfway, to, sums);
    }
    psxfmv_picture_release(&halfway);
    free(sums);
    return ok;
}
