#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/diagnosis/comparison.h"

const char *const psxfmv_histogram_names[HISTOGRAM_BINS] = {
    "-9 or less", "-8 to -3", "-2", "-1", "+1", "+2", "+3 to +8", "+9 or more"};

static void count_difference(psxfmv_comparison *self, size_t index, unsigned channel, int expected,
                             int actual) {
    const unsigned size = (unsigned)abs(actual - expected);
    const unsigned rank = (unsigned)((size > 1) + (size > 2) + (size > 8));
    if (self->wrong++ == 0) {
        self->frame = self->frames;
        self->index = index;
        self->channel = channel;
        self->expected_value = expected;
        self->actual_value = actual;
    }
    self->largest = size > self->largest ? size : self->largest;
    self->histogram[actual < expected ? 3 - rank : 4 + rank]++;
}

static uint8_t *masked_copy(const uint8_t *bytes, const uint8_t *mask, size_t size,
                            psxfmv_report *report) {
    uint8_t *copy = psxfmv_allocate(size, report);
    for (size_t i = 0; copy != NULL && i < size; i++) {
        copy[i] = bytes[i] & mask[i];
    }
    return copy;
}

/* Bit 15 is a value of its own only where it is wrong, so that the total is of colours. */
bool psxfmv_compare_picture(psxfmv_comparison *self, picture_shape shape, const uint8_t *expected,
                            const uint8_t *actual, const uint8_t *mask, const picture_input *input,
                            psxfmv_report *report) {
    const uint64_t wrong_before = self->wrong;
    const unsigned channels = psxfmv_blocks_channels(shape);
    self->frames++;
    for (size_t pixel = 0; pixel < 64 * shape_blocks(shape); pixel++) {
        for (unsigned channel = 0; channel < channels; channel++) {
            const unsigned counted = psxfmv_blocks_field(shape, mask, pixel, channel);
            const unsigned wanted = psxfmv_blocks_field(shape, expected, pixel, channel) & counted;
            const unsigned found = psxfmv_blocks_field(shape, actual, pixel, channel) & counted;
            self->values += channel < 3 ? counted != 0 : wanted != found;
            if (wanted != found) {
                count_difference(self, pixel, channel, (int)wanted, (int)found);
            }
        }
    }
    if (self->wrong == wrong_before || self->wrong_frames++ != 0) {
        return true;
    }
    self->shape = shape;
    self->expected = masked_copy(expected, mask, shape_bytes(shape), report);
    self->actual = masked_copy(actual, mask, shape_bytes(shape), report);
    return self->expected != NULL && self->actual != NULL &&
           (input == NULL || psxfmv_diagnose_picture(self, input, mask, report));
}

void psxfmv_compare_sound(psxfmv_comparison *self, const int16_t *expected, const int16_t *actual,
                          size_t count, unsigned channels) {
    self->sound_channels = channels;
    self->values = count;
    for (size_t i = 0; i < count; i++) {
        if (expected[i] != actual[i]) {
            count_difference(self, i / channels, (unsigned)(i % channels), expected[i], actual[i]);
            self->sound_heat[i * SOUND_HEAT_BINS / count] +=
                (double)SOUND_HEAT_BINS / (double)count;
        }
    }
}

unsigned psxfmv_comparison_error_at(const psxfmv_comparison *self, size_t pixel) {
    int largest = 0;
    for (unsigned channel = 0; channel < psxfmv_blocks_channels(self->shape); channel++) {
        const int error =
            abs((int)psxfmv_blocks_field(self->shape, self->expected, pixel, channel) -
                (int)psxfmv_blocks_field(self->shape, self->actual, pixel, channel));
        largest = error > largest ? error : largest;
    }
    return (unsigned)largest;
}

void psxfmv_comparison_release(psxfmv_comparison *self) {
    free(self->expected);
    free(self->actual);
    *self = (psxfmv_comparison){0};
}
