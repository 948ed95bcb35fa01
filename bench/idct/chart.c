/* Error against time, as SVG. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "bench/idct/lab.h"

enum { WIDTH = 760, HEIGHT = 470, LEFT = 70, RIGHT = WIDTH - 30, TOP = 80, BOTTOM = HEIGHT - 75 };
enum { LETTER_WIDTH = 7, LINE_HEIGHT = 14 };

static const char *const colours[FAMILIES] = {"#00795a", "#0067a5", "#b35a00", "#a03078"};

typedef struct {
    double left;
    double top;
    double right;
    double bottom;
} box;

typedef struct {
    FILE *svg;
    double least_time; /* of the axes */
    double most_time;
    double most_percent;
    box taken[2 * LAB_MOST_VARIANTS];
    size_t taken_count;
} chart;

/* The series 1, 2, 5, 10, 20 and so on, both ways from step 0. */
static double round_number(int step) {
    static const double leads[] = {1, 2, 5};
    return leads[(step % 3 + 3) % 3] * pow(10, floor(step / 3.0));
}

static int step_at_or_above(double value) {
    int step = -9;
    while (round_number(step) < value) {
        step++;
    }
    return step;
}

static double x_of(const chart *self, double time) {
    const double share = log(time / self->least_time) / log(self->most_time / self->least_time);
    return LEFT + (RIGHT - LEFT) * fmin(share, 1);
}

/* Zero stands clear of the axis, since the console's variants are there. */
static double y_of(const chart *self, double percent) {
    return BOTTOM - 20 - (BOTTOM - 20 - TOP) * percent / self->most_percent;
}

static void put_text(FILE *svg, const char *text) {
    for (; *text != 0; text++) {
        if (strchr("<>&\"'", *text) != NULL) {
            fprintf(svg, "&#%d;", *text);
        } else {
            fputc(*text, svg);
        }
    }
}

static void draw_line(FILE *svg, box ends, const char *colour) {
    fprintf(svg, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>\n", ends.left, ends.top, ends.right,
            ends.bottom, colour);
}

static void draw_axes(chart *self, const idct_result *results, size_t count) {
    double least = INFINITY;
    double most = 0;
    double percent = 1;
    for (size_t v = 0; v < count; v++) {
        least = fmin(least, results[v].nanoseconds.least);
        most = fmax(most, results[v].nanoseconds.median);
        percent = fmax(percent, 100 * results[v].differing);
    }
    const int first = step_at_or_above(least) - 1;
    const int last = step_at_or_above(1.3 * most);
    const double rise = round_number(step_at_or_above(percent / 7));
    const int rows = (int)(percent / rise) + 1;
    self->least_time = round_number(first);
    self->most_time = round_number(last);
    self->most_percent = rise * rows;
    for (int step = first; step <= last; step++) {
        const double x = x_of(self, round_number(step));
        draw_line(self->svg, (box){x, TOP, x, BOTTOM}, "#e4e4e4");
        fprintf(self->svg, "<text x='%.1f' y='%d' text-anchor='middle'>%g</text>\n", x, BOTTOM + 18,
                round_number(step));
    }
    for (int row = 0; row <= rows; row++) {
        const double y = y_of(self, rise * row);
        draw_line(self->svg, (box){LEFT, y, RIGHT, y}, "#e4e4e4");
        fprintf(self->svg, "<text x='%d' y='%.1f' text-anchor='end'>%g%%</text>\n", LEFT - 8, y + 4,
                rise * row);
    }
    fprintf(self->svg,
            "<text x='%d' y='%d' text-anchor='middle'>Nanoseconds a block: median and range, on a "
            "log scale</text>\n<text transform='translate(20 %d) rotate(-90)' "
            "text-anchor='middle'>Samples that differ from the console&#39;s</text>\n",
            (LEFT + RIGHT) / 2, BOTTOM + 44, (TOP + BOTTOM) / 2);
}

static bool is_free(const chart *self, box wanted) {
    for (size_t i = 0; i < self->taken_count; i++) {
        const box other = self->taken[i];
        if (wanted.left < other.right && other.left < wanted.right && wanted.top < other.bottom &&
            other.top < wanted.bottom) {
            return false;
        }
    }
    return wanted.left >= LEFT && wanted.right <= WIDTH && wanted.bottom <= BOTTOM + 4;
}

/* The nearest free place: above or below, centred or to one side, and then further out. */
static box place_label(chart *self, double x, double y, double width) {
    box place = {0};
    for (unsigned attempt = 0; attempt < 6 * 12; attempt++) {
        static const double shifts[] = {0.5, 0, 1};
        const unsigned ring = attempt / 6;
        const double distance = 6 + LINE_HEIGHT * ring;
        const double left = x - width * shifts[attempt / 2 % 3];
        const double top = attempt % 2 == 0 ? y - distance - LINE_HEIGHT : y + distance;
        place = (box){left, top, left + width, top + LINE_HEIGHT};
        if (is_free(self, place)) {
            break;
        }
    }
    return self->taken[self->taken_count++] = place;
}

static void draw_point(chart *self, const idct_result *result, const char *colour) {
    const double x = x_of(self, result->nanoseconds.median);
    const double y = y_of(self, 100 * result->differing);
    const double left = x_of(self, result->nanoseconds.least);
    const double right = x_of(self, result->nanoseconds.most);
    draw_line(self->svg, (box){left, y, right, y}, colour);
    fprintf(self->svg, "<circle cx='%.1f' cy='%.1f' r='4.5' fill='%s'/>\n", x, y, colour);
    self->taken[self->taken_count++] = (box){fmin(left, x - 5), y - 5, fmax(right, x + 5), y + 5};
}

static void draw_label(chart *self, const idct_result *result, const idct_variant *variant) {
    const double x = x_of(self, result->nanoseconds.median);
    const double y = y_of(self, 100 * result->differing);
    const box place = place_label(self, x, y, LETTER_WIDTH * (double)(strlen(variant->name) + 1));
    const double near = place.top > y ? place.top : place.bottom;
    if (fabs(near - y) > LINE_HEIGHT) {
        draw_line(self->svg, (box){x, y, x, near}, "#aaa");
    }
    fprintf(self->svg, "<text x='%.1f' y='%.1f' text-anchor='middle' fill='%s'>",
            (place.left + place.right) / 2, place.bottom - 3, colours[variant->family]);
    put_text(self->svg, variant->name);
    fputs("</text>\n", self->svg);
}

void psxfmv_lab_chart(FILE *svg, const variant_list *list, const lab_results *lab,
                      const char *workload) {
    chart self = {.svg = svg};
    fprintf(svg,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='12' fill='#333'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n"
            "<text x='%d' y='30' font-size='17' font-weight='bold'>IDCT error against time</text>\n"
            "<text x='%d' y='52'>%" PRIu64 " blocks of ",
            WIDTH, HEIGHT, WIDTH, HEIGHT, LEFT, LEFT, lab->blocks);
    put_text(svg, workload);
    fputs(". Lower and further left is better.</text>\n", svg);
    draw_axes(&self, lab->results, list->count);
    for (size_t v = 0; v < list->count; v++) {
        draw_point(&self, &lab->results[v], colours[list->variants[v].family]);
    }
    for (size_t v = 0; v < list->count; v++) {
        draw_label(&self, &lab->results[v], &list->variants[v]);
    }
    fputs("</svg>\n", svg);
}
