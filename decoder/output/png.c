#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "decoder/base/input.h"
#include "decoder/base/memory.h"
#include "decoder/output/formats.h"
#include "model/basics.h"

/* Repeats each field's bits to fill a byte, so that white stays white. */
static void widen(const psxfmv_picture *picture, uint8_t *to) {
    for (size_t y = 0; y < picture->height; y++) {
        const uint8_t *row = picture->pixels + y * psxfmv_picture_row_bytes(picture);
        for (size_t x = 0; x < picture->width; x++) {
            if (picture->format.depth == PSXFMV_DEPTH_4) {
                *to++ = (uint8_t)((row[x / 2] >> x % 2 * 4 & 15) * 17);
                continue;
            }
            for (unsigned shift = 0; shift < 15; shift += 5) {
                const unsigned field = (unsigned)load_le16(row + 2 * x) >> shift & 31U;
                *to++ = (uint8_t)(field << 3 | field >> 2);
            }
        }
    }
}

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
        widen(picture, widened);
    }
    const uint8_t *pixels = widened != NULL ? widened : picture->pixels;
    const bool ok =
        png_image_write_to_stdio(&image, file->stream, 0, pixels, 0, NULL) ||
        (ferror(file->stream) ? psxfmv_file_fail(file, report)
                              : psxfmv_fail(report, "%s: %s", file->path, image.message));
    free(widened);
    return ok;
}

/* The path is never a printf format: only the first %d or %0Nd of the file's name is a number. */
char *psxfmv_png_name(const char *path, uint32_t number, uint32_t frames, psxfmv_report *report) {
    const char *name = psxfmv_path_name(path);
    const int usual_digits = frames < 10000 ? 4 : snprintf(NULL, 0, "%u", frames);
    struct stat status;
    if (*name == 0 || (stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        return psxfmv_format(report, "%s%s%0*u.png", path, *name == 0 ? "" : "/", usual_digits,
                             number);
    }
    for (const char *at = name; (at = strchr(at, '%')) != NULL; at++) {
        const size_t digits = strspn(at + 1, "0123456789");
        if (digits <= 2 && at[1 + digits] == 'd') {
            return psxfmv_format(report, "%.*s%0*u%s", (int)(at - path), path,
                                 (int)strtol(at + 1, NULL, 10), number, at + digits + 2);
        }
    }
    if (frames == 1) {
        return psxfmv_format(report, "%s", path);
    }
    const char *dot = strrchr(name, '.');
    const char *ending = dot != NULL ? dot : name + strlen(name);
    return psxfmv_format(report, "%.*s-%0*u%s", (int)(ending - path), path, usual_digits, number,
                         ending);
}
