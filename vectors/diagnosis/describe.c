/* A comparison in words and in pictures. */
#include <inttypes.h>
#include <string.h>

#include "vectors/diagnosis/comparison.h"

enum { MAP_COLUMNS = 64, MAP_ROWS = 32 };

void psxfmv_comparison_place(const psxfmv_comparison *self, char text[PLACE_TEXT_SIZE]) {
    static const char *const channels[] = {"red", "green", "blue", "bit 15"};
    static const char *const sides[] = {", left", ", right"};
    char where[100];
    place at = {0};
    if (self->shape.width != 0) {
        at = psxfmv_blocks_place(self->shape, self->index);
    }
    if (self->shape.width == 0) {
        snprintf(where, sizeof where, "sample %zu%s", self->index,
                 self->sound_channels == 2 ? sides[self->channel] : "");
    } else if (psxfmv_depth_is_colour(self->shape.format.depth)) {
        snprintf(where, sizeof where, "frame %u, macroblock %zu, block Y%zu, pixel %u,%u, %s",
                 self->frame, self->index / 256, self->index / 64 % 4 + 1, at.x, at.y,
                 channels[self->channel]);
    } else {
        snprintf(where, sizeof where, "frame %u, block %zu, pixel %u,%u", self->frame,
                 self->index / 64, at.x, at.y);
    }
    snprintf(text, PLACE_TEXT_SIZE, "%s: expected %d, got %d", where, self->expected_value,
             self->actual_value);
}

static int shade(double share) {
    return share == 0 ? '.' : "-+*##"[(int)(4 * (share < 1 ? share : 1))];
}

/* A letter is a block, or as many as it takes to fit a terminal. */
static void print_picture_map(const psxfmv_comparison *self, const char *indent, FILE *out) {
    const picture_shape shape = self->shape;
    unsigned side = 8;
    while (shape.width > side * MAP_COLUMNS || shape.height > side * MAP_ROWS) {
        side += 8;
    }
    unsigned wrong[MAP_ROWS][MAP_COLUMNS] = {{0}};
    for (size_t pixel = 0; pixel < 64 * shape_blocks(shape); pixel++) {
        const place at = psxfmv_blocks_place(shape, pixel);
        if (at.x < shape.width && at.y < shape.height) {
            wrong[at.y / side][at.x / side] += psxfmv_comparison_error_at(self, pixel) != 0;
        }
    }
    fprintf(out, "%sheat map   each letter is %ux%u; . none wrong, - + * # by quarters\n", indent,
            side, side);
    for (unsigned y = 0; y * side < shape.height; y++) {
        fprintf(out, "%s           ", indent);
        for (unsigned x = 0; x * side < shape.width; x++) {
            fputc(shade((double)wrong[y][x] / side / side), out);
        }
        fputc('\n', out);
    }
}

static void print_faults(fault_set faults, const char *indent, const char *label, FILE *out) {
    for (unsigned fault = 0; fault < FAULTS; fault++) {
        const fault_text *text = &psxfmv_faults[fault];
        if (faults >> fault & 1) {
            fprintf(out, "%s%-11s%s: %s\n%s  fix      %s\n", indent, label, text->stage,
                    text->cause, indent, text->fix);
        }
    }
}

static void print_diagnosis(const psxfmv_comparison *self, const char *indent, FILE *out) {
    if (self->fit == FIT_NONE || self->fit == FIT_NEAR) {
        fprintf(out, "%scause      it fits no known fault", indent);
        if (self->fit == FIT_NEAR) {
            fprintf(out, "; the nearest leaves %" PRIu64 " values wrong", self->unexplained);
        }
        fputc('\n', out);
    } else if (self->fit == FIT_CONSOLE) {
        fprintf(out,
                "%scause      the actual values are right for this input, and the expected ones "
                "need not be\n",
                indent);
    }
    print_faults(self->faults, indent, self->fit == FIT_EXACT ? "cause" : "nearest", out);
    print_faults(self->alternatives, indent, "or", out);
}

void psxfmv_comparison_print(const psxfmv_comparison *self, const char *indent, bool with_map,
                             FILE *out) {
    fprintf(out, "%swrong      %" PRIu64 " of %" PRIu64 " values (%.2f%%), by up to %u", indent,
            self->wrong, self->values, 100.0 * (double)self->wrong / (double)self->values,
            self->largest);
    if (self->frames > 1) {
        fprintf(out, ", in %u of %u frames", self->wrong_frames, self->frames);
    }
    fprintf(out, "\n%shistogram", indent);
    for (size_t i = 0; i < HISTOGRAM_BINS; i++) {
        if (self->histogram[i] != 0) {
            fprintf(out, "  %s: %" PRIu64, psxfmv_histogram_names[i], self->histogram[i]);
        }
    }
    fputc('\n', out);
    if (self->shape.width == 0) {
        fprintf(out, "%sheat map   ", indent);
        for (size_t i = 0; i < SOUND_HEAT_BINS; i++) {
            fputc(shade(self->sound_heat[i]), out);
        }
        fputc('\n', out);
    } else if (with_map) {
        print_picture_map(self, indent, out);
    }
    print_diagnosis(self, indent, out);
}

static void draw_pixel(const psxfmv_comparison *self, view_kind view, size_t pixel,
                       uint8_t rgb[3]) {
    static const uint8_t heat[][3] = {{0, 0, 0}, {60, 110, 255}, {255, 200, 0}, {255, 60, 40}};
    static const uint8_t tops[] = {15, 255, 255, 31};
    const picture_shape shape = self->shape;
    if (view == VIEW_DIFFERENCE) {
        const unsigned error = psxfmv_comparison_error_at(self, pixel);
        memcpy(rgb, heat[(error > 0) + (error > 1) + (error > 8)], 3);
        return;
    }
    const unsigned top = tops[shape.format.depth];
    for (unsigned i = 0; i < 3; i++) {
        const unsigned field =
            psxfmv_blocks_field(shape, view == VIEW_EXPECTED ? self->expected : self->actual, pixel,
                                psxfmv_depth_is_colour(shape.format.depth) ? i : 0);
        rgb[i] = (uint8_t)((field ^ (shape.format.is_signed ? top / 2 + 1 : 0)) * 255 / top);
    }
}

bool psxfmv_comparison_draw(const psxfmv_comparison *self, view_kind view, psxfmv_picture *picture,
                            psxfmv_report *report) {
    const picture_shape shape = self->shape;
    *picture = (psxfmv_picture){shape.width, shape.height, {.depth = PSXFMV_DEPTH_24}, NULL};
    const bool ok = psxfmv_picture_allocate(picture, report);
    for (size_t pixel = 0; ok && self->expected != NULL && pixel < 64 * shape_blocks(shape);
         pixel++) {
        const place at = psxfmv_blocks_place(shape, pixel);
        if (at.x < shape.width && at.y < shape.height) {
            draw_pixel(self, view, pixel,
                       picture->pixels + 3 * ((size_t)at.y * shape.width + at.x));
        }
    }
    return ok;
}
