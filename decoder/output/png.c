#include <png.h>
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/output/formats.h"
#include "decoder/picture/layout.h"

bool psxfmv_png_write(output_file *file, const psxfmv_picture *picture, psxfmv_report *report) {
    const psxfmv_depth depth = picture->format.depth;
    if (picture->format.is_signed) {
        return psxfmv_fail(report, "%s: PNG cannot hold signed pixels", file->path);
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = picture->width,
                       .height = picture->height,
                       .format = psxfmv_depth_is_colour(depth) ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY};
    uint8_t *widened = NULL;
    if (depth == PSXFMV_DEPTH_4 || depth == PSXFMV_DEPTH_15) {
        widened = psxfmv_allocate((size_t)picture->width * picture->height * 3, report);
        if (widened == NULL) {
            return false;
        }
        const size_t size = PNG_IMAGE_PIXEL_CHANNELS(image.format);
        for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
            const uint32_t rgb = picture_rgb(picture, i % picture->width, i / picture->width);
            for (size_t field = 0; field < size; field++) {
                widened[i * size + field] = (uint8_t)(rgb >> (16 - 8 * field));
            }
        }
    }
    const uint8_t *pixels = widened != NULL ? widened : picture->pixels;
    const bool ok = png_image_write_to_stdio(&image, file->stream, 0, pixels, 0, NULL) ||
                    (psxfmv_stream_has_failed(file->stream)
                         ? psxfmv_file_fail(file, report)
                         : psxfmv_fail(report, "%s: %s", file->path, image.message));
    free(widened);
    return ok;
}
