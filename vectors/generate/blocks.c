/* Random blocks of many kinds. A plain block has scale 0, and so passes the dequantiser by. */
#include "vectors/generate/generate.h"

static uint16_t code(int32_t top, int32_t level) {
    return (uint16_t)(top << 10 | (level & 0x3FF));
}

typedef struct {
    int32_t scale;
    int32_t dc;
    int32_t most_codes;
    int32_t longest_run;
    int32_t least_level;
    int32_t most_level;
} recipe;

/* Each pick has a statement to itself, since C leaves the order of arguments open. */
static size_t make(draft *self, recipe how, uint16_t *codes) {
    size_t count = 0;
    codes[count++] = code(how.scale, how.dc);
    for (int32_t position = 0, left = how.most_codes; left > 0; left--) {
        const int32_t run = pick(self, 0, how.longest_run);
        position += run + 1;
        if (position < LAST_POSITION) {
            codes[count++] = code(run, pick(self, how.least_level, how.most_level));
        }
    }
    codes[count++] = PSXFMV_MDEC_END_CODE;
    return count;
}

size_t flat_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){.dc = pick(self, -512, 511)}, codes);
}

size_t flat_scaled(draft *self, uint16_t *codes) {
    const int32_t scale = pick(self, 1, 62);
    return make(self, (recipe){.scale = scale, .dc = pick(self, -500, 500)}, codes);
}

size_t sparse_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){0, pick(self, -200, 200), 5, 18, -90, 90}, codes);
}

size_t dense_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){0, pick(self, -100, 100), 40, 1, -30, 30}, codes);
}

size_t loud_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){0, pick(self, -511, 511), 1, 15, -400, 400}, codes);
}

size_t piled_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){0, pick(self, 300, 511), 12, 7, 300, 511}, codes);
}

size_t one_plain(draft *self, uint16_t *codes) {
    return make(self, (recipe){0, 0, 1, 61, -200, 200}, codes);
}

size_t one_scaled(draft *self, uint16_t *codes) {
    return make(self, (recipe){pick(self, 1, 8), 0, 1, 61, -24, 24}, codes);
}

size_t sparse_scaled(draft *self, uint16_t *codes) {
    return make(self, (recipe){pick(self, 1, 3), 4, 3, 4, -3, 3}, codes);
}

size_t too_high(draft *self, uint16_t *codes) {
    return make(self, (recipe){pick(self, 8, 62), 0, 1, 61, 100, 511}, codes);
}

size_t too_low(draft *self, uint16_t *codes) {
    const int32_t scale = pick(self, 8, 62);
    return make(self, (recipe){scale, 4 * pick(self, -20, 20), 1, 61, -512, -100}, codes);
}

/* Its samples are `value`, in any IDCT that is nearly right. */
static size_t flat(int32_t value, uint16_t *codes) {
    codes[0] = code(1, 4 * value);
    codes[1] = PSXFMV_MDEC_END_CODE;
    return 2;
}

size_t padded(draft *self, uint16_t *codes) {
    size_t count = (size_t)pick(self, 0, 70);
    for (size_t i = 0; i < count; i++) {
        codes[i] = PSXFMV_MDEC_END_CODE;
    }
    return count + flat(pick(self, -100, 100), codes + count);
}

size_t full_unterminated(draft *self, uint16_t *codes) {
    const int32_t run = pick(self, 0, 61);
    flat(pick(self, -50, 50), codes);
    codes[1] = code(run, 0);
    codes[2] = code(61 - run, pick(self, 1, 9));
    return 3;
}

size_t full_terminated(draft *self, uint16_t *codes) {
    const size_t count = full_unterminated(self, codes);
    codes[count] = PSXFMV_MDEC_END_CODE;
    return count + 1;
}

/* Two blocks: the code that runs past the first is the DC of the second. */
size_t overrunning(draft *self, uint16_t *codes) {
    flat(pick(self, -100, 100), codes);
    codes[1] = code(pick(self, 40, 60), 0);
    const int32_t scale = pick(self, 30, 62);
    codes[2] = code(scale, 4 * pick(self, -100, 100));
    codes[3] = PSXFMV_MDEC_END_CODE;
    return 4;
}

static size_t flat_macroblock(draft *self, int32_t chroma, int32_t luma, uint16_t *codes) {
    size_t count = 0;
    for (unsigned block = 0; block < 6; block++) {
        const int32_t limit = block < 2 ? chroma : luma;
        count += flat(pick(self, -limit, limit), codes + count);
    }
    return count;
}

size_t grey_macroblock(draft *self, uint16_t *codes) {
    return flat_macroblock(self, 0, 120, codes);
}

size_t mild_macroblock(draft *self, uint16_t *codes) {
    return flat_macroblock(self, 40, 50, codes);
}

size_t bright_macroblock(draft *self, uint16_t *codes) {
    return flat_macroblock(self, 70, 127, codes);
}

size_t wild_macroblock(draft *self, uint16_t *codes) {
    return flat_macroblock(self, 127, 127, codes);
}

size_t scaled_macroblock(draft *self, uint16_t *codes) {
    return flat_macroblock(self, 15, 40, codes);
}

size_t sloped_macroblock(draft *self, uint16_t *codes) {
    size_t count = 0;
    for (unsigned block = 0; block < 2; block++) {
        count += make(self, (recipe){1, 0, 2, 0, 20, 40}, codes + count);
    }
    for (unsigned block = 0; block < 4; block++) {
        count += flat(0, codes + count);
    }
    return count;
}
