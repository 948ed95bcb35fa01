/* How two pictures or two sounds differ, and why. */
#ifndef PSXFMV_VECTORS_DIAGNOSIS_COMPARISON_H
#define PSXFMV_VECTORS_DIAGNOSIS_COMPARISON_H

#include <psxfmv/vector.h>

#include <stdio.h>

#include "vectors/diagnosis/faults.h"

enum { HISTOGRAM_BINS = 8, SOUND_HEAT_BINS = 64, PLACE_TEXT_SIZE = 160 };

typedef enum {
    FIT_NOT_TRIED, /* there was no input */
    FIT_NONE,
    FIT_NEAR, /* none fits, but `faults` explains most of it */
    FIT_EXACT,
    FIT_CONSOLE /* the actual values are right for the input */
} fit_kind;

/* Start from zeros. It keeps the first picture that differs, and counts over all. */
struct psxfmv_comparison {
    uint64_t values;
    uint64_t wrong;
    uint32_t frames;
    uint32_t wrong_frames;
    unsigned largest;
    uint64_t histogram[HISTOGRAM_BINS];

    /* The first difference. `index` counts pixels in the order of blocks.h, or samples. */
    uint32_t frame;
    size_t index;
    unsigned channel;
    int expected_value;
    int actual_value;

    picture_shape shape; /* of no width, for a sound */
    uint8_t *expected;   /* both have been masked */
    uint8_t *actual;
    unsigned sound_channels;
    double sound_heat[SOUND_HEAT_BINS]; /* the share that is wrong, along its length */

    fit_kind fit;
    fault_set faults;
    fault_set alternatives; /* each of these fits as well, in place of the one fault */
    uint64_t unexplained;
};

/* "-9 or less" and so on. */
extern const char *const psxfmv_histogram_names[HISTOGRAM_BINS];

/* difference.c. `mask` has the bits that count, and `input` may be NULL. */
bool psxfmv_compare_picture(psxfmv_comparison *self, picture_shape shape, const uint8_t *expected,
                            const uint8_t *actual, const uint8_t *mask, const picture_input *input,
                            psxfmv_report *report);
void psxfmv_compare_sound(psxfmv_comparison *self, const int16_t *expected, const int16_t *actual,
                          size_t count, unsigned channels);
void psxfmv_comparison_release(psxfmv_comparison *self);

/* The largest difference among the kept pictures' channels there. */
unsigned psxfmv_comparison_error_at(const psxfmv_comparison *self, size_t pixel);

/* search.c. Both find the fewest faults that turn the input into the actual values. */
bool psxfmv_diagnose_picture(psxfmv_comparison *self, const picture_input *input,
                             const uint8_t *mask, psxfmv_report *report);

typedef struct {
    const uint8_t *sectors;
    size_t count;
    psxfmv_xa_format format;
    bool at_console_rate;
} sound_input;

bool psxfmv_diagnose_sound(psxfmv_comparison *self, const sound_input *input, const int16_t *actual,
                           size_t count, psxfmv_report *report);

/* describe.c. The second is several lines, each after `indent`. */
void psxfmv_comparison_place(const psxfmv_comparison *self, char text[PLACE_TEXT_SIZE]);
void psxfmv_comparison_print(const psxfmv_comparison *self, const char *indent, bool with_map,
                             FILE *out);

typedef enum { VIEW_EXPECTED, VIEW_ACTUAL, VIEW_DIFFERENCE, VIEWS } view_kind;

/* Allocates a 24-bit picture of the kept frame. */
bool psxfmv_comparison_draw(const psxfmv_comparison *self, view_kind view, psxfmv_picture *picture,
                            psxfmv_report *report);

#endif
