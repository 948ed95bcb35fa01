#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "vectors/dump/dump.h"

enum { FILE_LIMIT = 256 << 20, SIGNATURE_BYTES = 8, CHUNK_OVERHEAD = 12 };

bool psxfmv_is_png(const input_file *file) {
    uint8_t start[SIGNATURE_BYTES];
    return psxfmv_input_read(file, 0, start, sizeof start, &(psxfmv_report){0}) &&
           png_sig_cmp(start, 0, sizeof start) == 0;
}

/* The values are a dump's, and must not be corrected for a display. Returns the new size. */
static size_t drop_colour_chunks(uint8_t *bytes, size_t size) {
    size_t kept = SIGNATURE_BYTES;
    for (size_t at = kept; at < size;) {
        const size_t left = size - at;
        const size_t claimed =
            left < CHUNK_OVERHEAD ? left : CHUNK_OVERHEAD + (size_t)png_get_uint_32(bytes + at);
        const size_t length = claimed < left ? claimed : left;
        bool is_dropped = false;
        for (const char *name = "gAMAcHRMiCCP"; *name != 0 && left >= CHUNK_OVERHEAD; name += 4) {
            is_dropped |= memcmp(bytes + at + 4, name, 4) == 0;
        }
        if (!is_dropped) {
            memmove(bytes + kept, bytes + at, length);
            kept += length;
        }
        at += length;
    }
    return kept;
}

/* By way of RGBA, since alpha may stand for bit 15 and must not darken anything. */
static bool read_pixels(png_image *image, const char *path, psxfmv_picture *picture,
                        psxfmv_report *report) {
    const size_t count = (size_t)image->width * image->height;
    if (count > PSXFMV_MAX_PIXELS) {
        return psxfmv_fail(report, "%s: over the limit of %d pixels", path, PSXFMV_MAX_PIXELS);
    }
    uint8_t *pixels = calloc(count, 4);
    *picture = (psxfmv_picture){image->width, image->height, {.depth = PSXFMV_DEPTH_24}, pixels};
    image->format = PNG_FORMAT_RGBA;
    image->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    if (pixels == NULL || !png_image_finish_read(image, NULL, pixels, 0, NULL)) {
        return psxfmv_fail(report, "%s: %s", path,
                           pixels == NULL ? "out of memory" : image->message);
    }
    for (size_t i = 0; i < count; i++) {
        memmove(pixels + 3 * i, pixels + 4 * i, 3);
    }
    return true;
}

bool psxfmv_png_read(const input_file *file, psxfmv_picture *picture, psxfmv_report *report) {
    uint8_t *bytes = psxfmv_input_load(file, FILE_LIMIT, report);
    png_image image = {.version = PNG_IMAGE_VERSION};
    const bool ok = bytes != NULL &&
                    (png_image_begin_read_from_memory(
                         &image, bytes, drop_colour_chunks(bytes, (size_t)file->size)) ||
                     psxfmv_fail(report, "%s: %s", file->path, image.message)) &&
                    read_pixels(&image, file->path, picture, report);
    png_image_free(&image);
    free(bytes);
    return ok;
}
