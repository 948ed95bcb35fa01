/* Adds whichever fault brings the output closest, until none helps. Roundings in two stages can
 * hide each other, so those are also tried in pairs. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/diagnosis/comparison.h"

enum { MOST_FAULTS = 6, MOST_SEARCHED_TILES = 600, MOST_SEARCHED_SECTORS = 40 };

typedef struct {
    uint64_t (*distance)(const void *context, fault_set faults);
    const void *context;
    unsigned first;
    unsigned end;
} problem;

typedef struct {
    fault_set faults;
    uint64_t distance;
} guess;

static fault_set with(fault_set faults, unsigned fault) {
    return (faults & ~psxfmv_fault_rivals(fault)) | (fault_set)1 << fault;
}

static void consider(const problem *self, fault_set faults, guess *best) {
    const uint64_t distance = best->distance == 0 || faults == best->faults
                                  ? best->distance
                                  : self->distance(self->context, faults);
    if (distance < best->distance) {
        *best = (guess){faults, distance};
    }
}

static guess improve(const problem *self, guess from) {
    static const uint8_t dequantisers[] = {FAULT_NO_ODD, FAULT_WHOLE_COEFFICIENTS, FAULT_HALF_STEP,
                                           FAULT_SCALE_0_ZIGZAG, FAULT_SCALE_0_ODD};
    static const uint8_t idcts[] = {FAULT_IDEAL_IDCT, FAULT_WHOLE_MATRIX, FAULT_FINE_MATRIX};
    guess best = from;
    for (unsigned fault = self->first; fault < self->end; fault++) {
        consider(self, with(from.faults, fault), &best);
    }
    for (size_t i = 0; i < COUNT_OF(dequantisers) * COUNT_OF(idcts) && self->first == 0; i++) {
        consider(self,
                 with(with(from.faults, dequantisers[i / sizeof idcts]), idcts[i % sizeof idcts]),
                 &best);
    }
    return best;
}

static guess prune(const problem *self, guess best) {
    for (unsigned fault = self->first; fault < self->end; fault++) {
        const fault_set fewer = best.faults & ~((fault_set)1 << fault);
        const uint64_t distance =
            fewer == best.faults ? UINT64_MAX : self->distance(self->context, fewer);
        best = distance <= best.distance ? (guess){fewer, distance} : best;
    }
    return best;
}

static fault_set search(const problem *self) {
    guess best = {0, self->distance(self->context, 0)};
    for (unsigned round = 0; round < MOST_FAULTS && best.distance != 0; round++) {
        const guess better = improve(self, best);
        if (better.faults == best.faults) {
            break;
        }
        best = prune(self, better);
    }
    return best.faults;
}

/* A distance has the count of wrong values in its low half. */
static uint64_t distance_of(uint64_t wrong, uint64_t weight) {
    return (weight < UINT32_MAX ? weight : UINT32_MAX) << 32 |
           (wrong < UINT32_MAX ? wrong : UINT32_MAX);
}

/* A large error must not outweigh many small ones that a fault would explain. */
static uint64_t weight_of(int error) {
    const int size = abs(error);
    return (uint64_t)(size > 0) + (size > 1) + (size > 4) + (size > 16);
}

static void judge(psxfmv_comparison *self, const problem *whole, fault_set faults) {
    const uint64_t before = whole->distance(whole->context, 0) & UINT32_MAX;
    self->unexplained = whole->distance(whole->context, faults) & UINT32_MAX;
    if (self->unexplained == 0) {
        self->fit = faults == 0 ? FIT_CONSOLE : FIT_EXACT;
    } else {
        self->fit = 4 * self->unexplained <= before ? FIT_NEAR : FIT_NONE;
    }
    self->faults = self->fit == FIT_NONE ? 0 : faults;
    const bool is_single = self->fit == FIT_EXACT && (faults & (faults - 1)) == 0;
    for (unsigned fault = whole->first; fault < whole->end && is_single; fault++) {
        const fault_set other = (fault_set)1 << fault;
        self->alternatives |=
            other != faults && whole->distance(whole->context, other) == 0 ? other : 0;
    }
}

typedef struct {
    const picture_input *input;
    picture_shape shape;
    const uint8_t *actual;
    const uint8_t *mask;
    uint8_t *scratch;
} picture_problem;

static uint64_t picture_distance(const void *context, fault_set faults) {
    const picture_problem *self = context;
    const picture_shape shape = self->shape;
    psxfmv_decode_wrongly(self->input, shape, faults, self->scratch);
    const size_t size = shape_bytes(shape);
    for (size_t i = 0; i < size; i++) {
        self->scratch[i] &= self->mask[i];
    }
    uint64_t wrong = 0;
    uint64_t weight = 0;
    const unsigned channels = psxfmv_blocks_channels(shape);
    for (size_t pixel = 0, pixels = 64 * shape_blocks(shape); pixel < pixels; pixel++) {
        for (unsigned channel = 0; channel < channels; channel++) {
            const int error = (int)psxfmv_blocks_field(shape, self->scratch, pixel, channel) -
                              (int)psxfmv_blocks_field(shape, self->actual, pixel, channel);
            wrong += error != 0;
            weight += weight_of(error);
        }
    }
    return distance_of(wrong, weight);
}

/* A large picture is searched only as far as a little past its first difference. */
bool psxfmv_diagnose_picture(psxfmv_comparison *self, const picture_input *input,
                             const uint8_t *mask, psxfmv_report *report) {
    const picture_problem whole = {input, self->shape, self->actual, mask,
                                   psxfmv_allocate(shape_bytes(self->shape), report)};
    if (whole.scratch == NULL) {
        return false;
    }
    picture_problem part = whole;
    const tiling tiles = shape_tiling(self->shape);
    const size_t columns =
        (self->index / (tiles.side * tiles.side) + MOST_SEARCHED_TILES) / tiles.rows + 1;
    part.shape.width = min_u32(self->shape.width, (uint32_t)columns * tiles.side);
    judge(self, &(problem){picture_distance, &whole, 0, FIRST_XA_FAULT},
          search(&(problem){picture_distance, &part, 0, FIRST_XA_FAULT}));
    free(whole.scratch);
    return true;
}

typedef struct {
    sound_input input;
    const int16_t *actual;
    size_t count;
    int16_t *scratch;
} sound_problem;

static uint64_t samples_distance(const int16_t *a, const int16_t *b, size_t count) {
    uint64_t wrong = 0;
    uint64_t weight = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += a[i] != b[i];
        weight += weight_of(a[i] - b[i]);
    }
    return distance_of(wrong, weight);
}

static uint64_t resampled_distance(const sound_problem *self, uint8_t phase) {
    static const uint8_t straight[4] = {0x80, 0, 0x80, 0};
    const size_t length = 2 * psxfmv_xa_sector_frames(self->input.format);
    psxfmv_xa_resampler resampler = {.phase = phase};
    uint64_t distance = 0;
    for (size_t at = 0, taken = 0; at < self->count && at < self->input.count * length;
         at += length) {
        int16_t frames[2 * PSXFMV_XA_MAX_FRAMES];
        taken += psxfmv_xa_resample(&resampler, self->input.format, straight, self->scratch + taken,
                                    frames, length / 2);
        distance += samples_distance(frames, self->actual + at,
                                     self->count - at < length ? self->count - at : length);
    }
    return distance;
}

/* Any of the resampler's phases is a console's. */
static uint64_t sound_distance(const void *context, fault_set faults) {
    const sound_problem *self = context;
    const sound_input *input = &self->input;
    const size_t count = input->count * psxfmv_xa_sector_samples(input->format);
    psxfmv_decode_xa_wrongly(input->sectors, input->count, input->format, faults, self->scratch);
    if (!input->at_console_rate) {
        return samples_distance(self->scratch, self->actual,
                                count < self->count ? count : self->count);
    }
    uint64_t least = UINT64_MAX;
    for (uint8_t phase = 0; phase < 3 && least != 0; phase++) {
        const uint64_t distance = resampled_distance(self, phase);
        least = distance < least ? distance : least;
    }
    return least;
}

bool psxfmv_diagnose_sound(psxfmv_comparison *self, const sound_input *input, const int16_t *actual,
                           size_t count, psxfmv_report *report) {
    const size_t samples = psxfmv_xa_sector_samples(input->format);
    const size_t frames = input->at_console_rate ? psxfmv_xa_sector_frames(input->format)
                                                 : samples / input->format.channels;
    sound_problem part = {*input, actual, count, NULL};
    const size_t enough = self->index / frames + MOST_SEARCHED_SECTORS;
    part.input.count = input->count < enough ? input->count : enough;
    part.scratch = psxfmv_allocate(input->count * samples * sizeof *part.scratch, report);
    if (part.scratch == NULL) {
        return false;
    }
    const sound_problem whole = {*input, actual, count, part.scratch};
    judge(self, &(problem){sound_distance, &whole, FIRST_XA_FAULT, FAULTS},
          search(&(problem){sound_distance, &part, FIRST_XA_FAULT, FAULTS}));
    free(part.scratch);
    return true;
}
