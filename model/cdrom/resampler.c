/* From either rate to 44,100 Hz, by way of 132,300: interpolate, set the volume, and keep one step
 * in three. The weights and each rounding were fitted to the consoles' impulse responses, and give
 * every logged sample. See docs/cd-sound.md. */
#include "model/cdrom/adpcm.h"

enum {
    INPUTS = PSXFMV_XA_RESAMPLER_INPUTS,
    STEPS = PSXFMV_XA_RESAMPLER_STEPS,
    DECIMATOR_TAPS = 48,
    CHUNK = 64,
};

/* Both are in 256ths, oldest first. The first has a row for each seventh of an input. */
/* clang-format off */
static const int16_t interpolator[7][INPUTS] = {
    {  0,   0,   0,   2,  -6,  15, -36, 123, 173, -46,  21,  -9,   4,  -1,   0,   0},
    {  0,   0,   0,   0,  -2,   7, -20,  71, 214, -48,  23, -11,   5,  -2,   1,   0},
    {  0,   0,   1,  -1,   2,  -1,  -4,  24, 242, -37,  19, -11,   5,  -2,   1,   0},
    {  0,   0,   1,  -2,   4,  -7,  10, -13, 252, -13,  10,  -7,   4,  -2,   1,   0},
    {  0,   0,   1,  -2,   5, -11,  19, -37, 242,  24,  -4,  -1,   2,  -1,   1,   0},
    {  0,   0,   1,  -2,   5, -11,  23, -48, 214,  71, -20,   7,  -2,   0,   0,   0},
    {  0,   0,   0,  -1,   4,  -9,  21, -46, 173, 123, -36,  15,  -6,   2,   0,   0},
};

static const int16_t decimator[DECIMATOR_TAPS] = {
      0,   1,  -1,  -1,   0,   1,   1,   0,  -2,  -2,   1,   4,   3,  -3,  -6,  -3,
      5,  10,   4, -11, -18,  -4,  32,  70,  87,  70,  32,  -4, -18, -11,   4,  10,
      5,  -3,  -6,  -3,   3,   4,   1,  -2,  -2,   0,   1,   1,   0,  -1,  -1,   1,
};
/* clang-format on */

/* Each product keeps four of its eight fraction bits. */
ALWAYS_INLINE int32_t weigh(const int16_t *values, const int16_t *weights, size_t count) {
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (values[i] * weights[i]) >> 4;
    }
    return sum;
}

static void copy_samples(int16_t *restrict to, const int16_t *restrict from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

/* Each channel's steps, with the kept ones before them. */
typedef int16_t step_lines[2][STEPS + 3 * CHUNK];

/* Returns the samples that it took. */
static size_t interpolate(psxfmv_xa_resampler *self, psxfmv_xa_format format,
                          const uint8_t volumes[4], const int16_t *samples, step_lines steps,
                          size_t count) {
    const size_t stride = format.rate == 18900 ? 1 : 2;
    /* In sevenths, from the newest input that is kept. */
    const size_t first = (size_t)(7 - self->ahead);
    const size_t taken = (first + stride * (3 * count - 1)) / 7;
    int16_t inputs[2][INPUTS + CHUNK];
    for (size_t side = 0; side < 2; side++) {
        copy_samples(inputs[side], self->inputs[side], INPUTS);
        for (size_t i = 0; i < taken; i++) {
            inputs[side][INPUTS + i] = samples[format.channels == 2 ? 2 * i + side : i];
        }
        copy_samples(self->inputs[side], inputs[side] + taken, INPUTS);
    }
    for (size_t i = 0; i < 3 * count; i++) {
        const size_t at = first + stride * i;
        const int16_t left = saturate(weigh(inputs[0] + at / 7, interpolator[at % 7], INPUTS) >> 4);
        const int16_t right =
            saturate(weigh(inputs[1] + at / 7, interpolator[at % 7], INPUTS) >> 4);
        steps[0][STEPS + i] = mix_left(volumes, left, right);
        steps[1][STEPS + i] = mix_right(volumes, left, right);
    }
    self->ahead = (int8_t)(7 * (int)(taken + 1) - (int)(first + stride * 3 * count));
    return taken * format.channels;
}

/* The newest step is still in a register between the two filters. */
static void decimate(psxfmv_xa_resampler *self, step_lines steps, int16_t *frames, size_t count) {
    for (size_t side = 0; side < 2; side++) {
        copy_samples(steps[side], self->steps[side], STEPS);
        const int16_t *window = steps[side] + STEPS + 2 - DECIMATOR_TAPS - self->phase;
        for (size_t i = 0; i < count; i++) {
            frames[2 * i + side] =
                saturate((weigh(window + 3 * i, decimator, DECIMATOR_TAPS) + 8) >> 4);
        }
        copy_samples(self->steps[side], steps[side] + 3 * count, STEPS);
    }
}

size_t psxfmv_xa_resample(psxfmv_xa_resampler *resampler, psxfmv_xa_format format,
                          const uint8_t volumes[4], const int16_t *samples, int16_t *frames,
                          size_t count) {
    size_t taken = 0;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t chunk = count - done < CHUNK ? count - done : CHUNK;
        step_lines steps;
        taken += interpolate(resampler, format, volumes, samples + taken, steps, chunk);
        decimate(resampler, steps, frames + 2 * done, chunk);
    }
    return taken;
}

void psxfmv_xa_resampler_stop(psxfmv_xa_resampler *resampler) {
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < INPUTS; i++) {
            resampler->inputs[side][i] = 0;
        }
        resampler->steps[side][STEPS - 1] = 0;
    }
    resampler->ahead = 0;
}

void psxfmv_xa_resampler_drain(psxfmv_xa_resampler *resampler, int16_t *frames, size_t count) {
    int rest = 0;
    for (size_t i = 0; i < STEPS; i++) {
        rest |= resampler->steps[0][i] | resampler->steps[1][i];
    }
    for (size_t i = 0; i < 2 * count; i++) {
        frames[i] = 0;
    }
    if (rest != 0) {
        step_lines steps = {{0}};
        decimate(resampler, steps, frames, count < CHUNK ? count : CHUNK);
    }
}
