/* Every kernel that this CPU can run, against the model's arithmetic. It is a program of its own so
 * that it can be cross-compiled. A level that is named as the argument must be among them. */
#include <psxfmv/dsp.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/basics.h"
#include "vectors/generate/random.h"

enum { BATCHES = 6000, PACKS = 40000, MOST = PSXFMV_DSP_MOST_BLOCKS, UNTOUCHED = 0xA5 };

static int16_t random_level(random_source *random, unsigned bits) {
    return (int16_t)wrap_signed((int32_t)random_bits(random), bits);
}

/* Within a corner of any shape, as the kernels' short cuts need. */
static void sparse_block(random_source *random, int16_t block[64]) {
    const unsigned width = 1 + random_below(random, 8);
    const unsigned height = 1 + random_below(random, 8);
    const unsigned bits = 1 + random_below(random, 12);
    for (unsigned left = random_below(random, 1U << random_below(random, 8)); left != 0; left--) {
        block[8 * random_below(random, height) + random_below(random, width)] =
            random_level(random, bits);
    }
}

/* Its magnitudes add up to about a power of two, and all push one sample the same way: a kernel
 * that trusts a bound overflows here first. */
static void aligned_block(random_source *random, const int16_t scale[64], int16_t block[64]) {
    const unsigned x = random_below(random, 8);
    const unsigned y = random_below(random, 8);
    const int sign = random_below(random, 2) ? 1 : -1;
    const unsigned parts = 1 + random_below(random, 4);
    const unsigned size = (256U << random_below(random, 4)) / parts;
    for (unsigned part = 0; part < parts; part++) {
        const unsigned at = 1 + random_below(random, 63);
        const int direction = (scale[at / 8 * 8 + y] < 0) == (scale[at % 8 * 8 + x] < 0) ? 1 : -1;
        const int magnitude = (int)(size - 3 + random_below(random, 1U << random_below(random, 8)));
        block[at] = (int16_t)clamp(sign * direction * magnitude, -2048, 2047);
    }
}

static void random_block(random_source *random, const int16_t scale[64], int16_t block[64]) {
    memset(block, 0, 64 * sizeof *block);
    const unsigned kind = random_below(random, 8);
    if (kind < 4) {
        sparse_block(random, block);
    } else if (kind < 6) {
        aligned_block(random, scale, block);
    }
    for (unsigned i = 0; i < 64 && kind >= 6; i++) {
        const int16_t level = random_level(random, 12);
        block[i] = (int16_t)(kind == 6 ? level : clamp(level * 4096, -2048, 2047));
    }
    if (random_below(random, 2)) {
        block[0] = random_level(random, 12);
    }
}

static bool check_idct(const psxfmv_dsp *dsp, uint32_t seed) {
    random_source random = {seed};
    psxfmv_mdec_tables tables;
    random_tables(&random, &tables);
    if (seed % 16 == 0) {
        tables.scale[random_below(&random, 64)] ^= 0x100;
    }
    const size_t count = 1 + random_below(&random, MOST);
    int16_t blocks[MOST][64];
    int8_t expected[MOST + 1][64];
    int8_t actual[MOST + 1][64];
    memset(expected, UNTOUCHED, sizeof expected);
    memset(actual, UNTOUCHED, sizeof actual);
    bool same = true;
    for (size_t i = 0; i < count; i++) {
        int16_t columns[2][64];
        int8_t samples[64];
        random_block(&random, tables.scale, blocks[i]);
        psxfmv_mdec_idct(tables.scale, blocks[i], columns[0], expected[i]);
        dsp->kernels.idct(tables.scale, blocks[i], columns[1], samples);
        same = same && memcmp(columns[0], columns[1], sizeof *columns) == 0 &&
               memcmp(expected[i], samples, sizeof samples) == 0;
    }
    dsp->idct_blocks(tables.scale, (const int16_t *)blocks, (int8_t *)actual, count);
    return same && memcmp(expected, actual, sizeof actual) == 0;
}

static void random_samples(random_source *random, int8_t samples[64]) {
    const bool is_extreme = random_below(random, 4) == 0;
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = (int8_t)clamp(random_level(random, 8) * (is_extreme ? 8 : 1), -128, 127);
    }
}

/* Rows start anywhere, and what lies between them must stay. */
static bool check_pack(const psxfmv_dsp *dsp, uint32_t seed) {
    random_source random = {seed};
    int8_t luma[64];
    psxfmv_chroma chroma;
    random_samples(&random, luma);
    random_samples(&random, chroma.cr);
    random_samples(&random, chroma.cb);
    const psxfmv_pixel_format format = random_format(&random);
    const unsigned quadrant = random_below(&random, 4);
    const size_t row_bytes = psxfmv_depth_bits(format.depth) + random_below(&random, 16);
    const size_t start = 32 + random_below(&random, 8);
    uint8_t bytes[2][400];
    memset(bytes, UNTOUCHED, sizeof bytes);
    psxfmv_mdec_pack(format, luma, &chroma, quadrant, bytes[0] + start, row_bytes);
    dsp->kernels.pack(format, luma, &chroma, quadrant, bytes[1] + start, row_bytes);
    return memcmp(bytes[0], bytes[1], sizeof *bytes) == 0;
}

static bool check(const psxfmv_dsp *dsp, const char *name,
                  bool (*agrees)(const psxfmv_dsp *, uint32_t), uint32_t seeds) {
    for (uint32_t seed = 0; seed < seeds; seed++) {
        if (!agrees(dsp, seed)) {
            printf("FAIL  %-7s%s differs from the model's at seed %u\n", dsp->name, name, seed);
            return false;
        }
    }
    printf("ok    %-7s%s, %u seeds\n", dsp->name, name, seeds);
    return true;
}

int main(int argc, char **argv) {
    bool ok = true;
    bool has_named_level = argc < 2;
    const psxfmv_dsp *dsp = NULL;
    for (size_t i = 0; (dsp = psxfmv_dsp_at(i)) != NULL; i++) {
        ok = check(dsp, "idct", check_idct, BATCHES) && ok;
        ok = check(dsp, "pack", check_pack, PACKS) && ok;
        has_named_level = has_named_level || strcmp(dsp->name, argv[1]) == 0;
    }
    if (!has_named_level) {
        printf("FAIL  %s cannot run here\n", argv[1]);
    }
    return ok && has_named_level ? EXIT_SUCCESS : EXIT_FAILURE;
}
