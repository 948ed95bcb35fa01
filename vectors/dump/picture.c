#include <psxfmv/machine.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/dump/dump.h"

enum { VRAM_WIDTH = 1024, VRAM_HEIGHT = 512, VRAM_BYTES = 2 * VRAM_WIDTH * VRAM_HEIGHT };

static size_t row_bytes_of(picture_shape shape) {
    return ((size_t)shape.width * psxfmv_depth_bits(shape.format.depth) + 7) / 8;
}

static size_t frame_bytes(const dump_options *options) {
    return options->layout == LAYOUT_MACROBLOCKS || options->layout == LAYOUT_BLOCKS
               ? shape_bytes(options->shape)
               : row_bytes_of(options->shape) * options->shape.height;
}

static bool check_size(const picture_dump *self, psxfmv_report *report) {
    const picture_shape shape = self->options.shape;
    if (shape.width == 0) {
        return psxfmv_fail(report, "%s: the picture's size is not known; give --size WxH",
                           self->file.path);
    }
    return (uint64_t)shape.width * shape.height <= PSXFMV_MAX_PIXELS ||
           psxfmv_fail(report, "%s: over the limit of %d pixels", self->file.path,
                       PSXFMV_MAX_PIXELS);
}

static bool check_rectangle(const picture_dump *self, unsigned width, unsigned height,
                            psxfmv_report *report) {
    const dump_options *options = &self->options;
    const uint64_t across = options->layout == LAYOUT_VRAM ? (row_bytes_of(options->shape) + 1) / 2
                                                           : options->shape.width;
    return (options->corner.x + across <= width &&
            (uint64_t)options->corner.y + options->shape.height <= height) ||
           psxfmv_fail(report, "%s: a picture of %ux%u at %u,%u does not fit in its %ux%u",
                       self->file.path, options->shape.width, options->shape.height,
                       options->corner.x, options->corner.y, width, height);
}

/* Keeps the top bits of each channel, which undoes either way of widening a field. */
static uint32_t narrow(const uint8_t rgb[3], psxfmv_depth depth) {
    switch (depth) {
    case PSXFMV_DEPTH_4:
        return rgb[0] >> 4U;
    case PSXFMV_DEPTH_8:
        return rgb[0];
    case PSXFMV_DEPTH_24:
        return (uint32_t)(rgb[0] | rgb[1] << 8 | rgb[2] << 16);
    default:
        return (uint32_t)(rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10);
    }
}

static bool cut_from_png(picture_dump *self, const psxfmv_picture *png, psxfmv_report *report) {
    dump_options *options = &self->options;
    const bool is_vram = options->layout == LAYOUT_VRAM;
    if (!is_vram && options->layout != LAYOUT_ROWS) {
        return psxfmv_fail(report, "%s: a PNG's layout is rows or vram", self->file.path);
    }
    if (!is_vram && options->shape.width == 0) {
        options->shape.width = png->width;
        options->shape.height = png->height;
    }
    if (!check_size(self, report) || !check_rectangle(self, png->width, png->height, report)) {
        return false;
    }
    const psxfmv_depth depth = is_vram ? PSXFMV_DEPTH_15 : options->shape.format.depth;
    const unsigned bits = psxfmv_depth_bits(depth);
    const size_t across = is_vram ? (row_bytes_of(options->shape) + 1) / 2 : options->shape.width;
    self->mask = depth == PSXFMV_DEPTH_15 ? INT16_MAX : UINT16_MAX;
    self->row_bytes = (across * bits + 7) / 8;
    self->rows = psxfmv_allocate(self->row_bytes * options->shape.height, report);
    for (size_t y = 0; self->rows != NULL && y < options->shape.height; y++) {
        const uint8_t *from =
            png->pixels + 3 * ((options->corner.y + y) * png->width + options->corner.x);
        for (unsigned x = 0; x < across; x++) {
            store_pixel(self->rows + y * self->row_bytes, x * bits, bits,
                        narrow(from + 3 * x, depth));
        }
    }
    return self->rows != NULL;
}

static bool open_png(picture_dump *self, psxfmv_report *report) {
    psxfmv_picture png = {0};
    dump_options *options = &self->options;
    bool ok = psxfmv_png_read(&self->file, &png, report);
    if (options->layout == LAYOUT_GUESS) {
        const bool is_vram = png.width == VRAM_WIDTH && png.height == VRAM_HEIGHT &&
                             options->shape.width != 0 && options->shape.height != VRAM_HEIGHT;
        options->layout = is_vram ? LAYOUT_VRAM : LAYOUT_ROWS;
    }
    self->png_size = (place){png.width, png.height};
    ok = ok && cut_from_png(self, &png, report);
    free(png.pixels);
    return ok;
}

/* Frames in rows may happen to fill a megabyte, so a place must be given to overrule those. */
static dump_layout guess_layout(const picture_dump *self) {
    const dump_options *options = &self->options;
    const uint64_t size = self->file.size;
    const size_t each = frame_bytes(options);
    const bool is_whole_frames = each != 0 && size % each == 0;
    if (size == VRAM_BYTES && (options->has_corner || !is_whole_frames)) {
        return LAYOUT_VRAM;
    }
    const bool is_ram = size == PSXFMV_RAM_SIZE || size == PSXFMV_RAM_MIRRORS_END;
    return is_whole_frames ? (is_ram && options->has_offset ? LAYOUT_MACROBLOCKS : LAYOUT_ROWS)
                           : (is_ram || options->has_offset ? LAYOUT_MACROBLOCKS : LAYOUT_ROWS);
}

static bool count_frames(picture_dump *self, psxfmv_report *report) {
    dump_options *options = &self->options;
    const uint64_t size = self->file.size;
    const size_t each = frame_bytes(options);
    if (each == 0) {
        return psxfmv_fail(report, "%s: the picture has no pixels", self->file.path);
    }
    if (options->layout == LAYOUT_VRAM) {
        return (size >= VRAM_BYTES ||
                psxfmv_fail(report, "%s: it is smaller than VRAM's 1 MiB", self->file.path)) &&
               check_rectangle(self, VRAM_WIDTH, VRAM_HEIGHT, report);
    }
    if (options->layout != LAYOUT_ROWS && (options->has_offset || size % each != 0)) {
        options->offset &= PSXFMV_PHYSICAL_MASK;
        return options->offset + each <= size ||
               psxfmv_fail(report, "%s: it ends before the %zu bytes of the picture at %x do",
                           self->file.path, each, options->offset);
    }
    options->offset = 0;
    self->frames = (uint32_t)(size / each);
    return (size % each == 0 && size / each <= UINT32_MAX) ||
           psxfmv_fail(report,
                       "%s: its %llu bytes are no whole number of %ux%u pictures at %u bits; see "
                       "--size, --depth and --layout",
                       self->file.path, (unsigned long long)size, options->shape.width,
                       options->shape.height, depth_number(options->shape.format.depth));
}

bool psxfmv_dump_open(picture_dump *self, const char *path, dump_options options,
                      psxfmv_report *report) {
    *self = (picture_dump){.options = options, .frames = 1, .mask = UINT16_MAX};
    if (!psxfmv_input_open(&self->file, path, report)) {
        return false;
    }
    self->is_png = psxfmv_is_png(&self->file);
    if (self->is_png) {
        return open_png(self, report);
    }
    if (!check_size(self, report)) {
        return false;
    }
    self->options.layout = options.layout == LAYOUT_GUESS ? guess_layout(self) : options.layout;
    self->row_bytes =
        self->options.layout == LAYOUT_VRAM ? 2 * VRAM_WIDTH : row_bytes_of(options.shape);
    return count_frames(self, report) &&
           (self->rows = psxfmv_allocate(self->row_bytes * options.shape.height, report)) != NULL;
}

bool psxfmv_dump_read(const picture_dump *self, uint32_t frame, uint8_t *bytes,
                      psxfmv_report *report) {
    const dump_options *options = &self->options;
    const uint64_t at = options->layout == LAYOUT_VRAM
                            ? 2 * ((uint64_t)options->corner.y * VRAM_WIDTH + options->corner.x)
                            : options->offset + (uint64_t)frame * frame_bytes(options);
    if (options->layout == LAYOUT_MACROBLOCKS || options->layout == LAYOUT_BLOCKS) {
        const bool ok =
            psxfmv_input_read(&self->file, at, bytes, shape_bytes(options->shape), report);
        if (options->layout == LAYOUT_MACROBLOCKS) {
            psxfmv_blocks_reorder(options->shape, bytes, false);
        }
        return ok;
    }
    const bool ok =
        self->is_png || psxfmv_input_read(&self->file, at, self->rows,
                                          self->row_bytes * options->shape.height, report);
    psxfmv_blocks_from_rows(options->shape, self->rows, self->row_bytes, bytes);
    return ok;
}

void psxfmv_dump_close(picture_dump *self) {
    psxfmv_input_close(&self->file);
    free(self->rows);
    *self = (picture_dump){0};
}
