/* Every block of the workload is compared with the console's, and a sample of them is timed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/idct/lab.h"
#include "decoder/base/memory.h"
#include "model/basics.h"

enum {
    RANDOM_BLOCKS = 10000,
    /* Too many for a branch predictor to learn. They are kept in runs, as a decoder meets them. */
    RUN_BLOCKS = PSXFMV_DSP_MOST_BLOCKS,
    KEPT_RUNS = 512,
    TIMED_ROUNDS = 31,
};

typedef struct {
    uint64_t differing;
    int64_t errors;
    uint64_t squares;
    int largest;
} tally;

typedef struct {
    _Alignas(64) int16_t kept[KEPT_RUNS * RUN_BLOCKS][64];
    const variant_list *list;
    tally tallies[LAB_MOST_VARIANTS];
    uint64_t blocks;
    size_t kept_blocks;
    uint64_t stride; /* one run in so many is kept */
} workload;

/* When the store fills, every second run goes, so the rest are spread over the whole workload. */
static void keep_block(workload *self, const int16_t coefficients[64]) {
    if (self->kept_blocks == COUNT_OF(self->kept)) {
        for (size_t run = 1; run < KEPT_RUNS / 2; run++) {
            memcpy(self->kept[run * RUN_BLOCKS], self->kept[2 * run * RUN_BLOCKS],
                   RUN_BLOCKS * sizeof *self->kept);
        }
        self->kept_blocks /= 2;
        self->stride *= 2;
    }
    if (self->blocks / RUN_BLOCKS % self->stride == 0) {
        memcpy(self->kept[self->kept_blocks++], coefficients, sizeof *self->kept);
    }
}

static void take_block(workload *self, const int16_t coefficients[64]) {
    int16_t columns[64];
    int8_t console[64];
    psxfmv_mdec_idct(psxfmv_mdec_standard_tables.scale, coefficients, columns, console);
    for (size_t v = 0; v < self->list->count; v++) {
        _Alignas(64) int16_t samples[64] = {0};
        self->list->variants[v].idct(coefficients, samples);
        tally *sums = &self->tallies[v];
        for (unsigned i = 0; i < 64; i++) {
            const int error = clamp(samples[i], INT8_MIN, INT8_MAX) - console[i];
            sums->differing += error != 0;
            sums->errors += error;
            sums->squares += (unsigned)(error * error);
            sums->largest = abs(error) > sums->largest ? abs(error) : sums->largest;
        }
    }
    keep_block(self, coefficients);
    self->blocks++;
}

/* Over the console's range of samples: beyond it, they would all saturate alike. */
static void take_random_blocks(workload *self) {
    _Alignas(64) int16_t coefficients[64];
    for (uint32_t seed = 1; self->blocks < RANDOM_BLOCKS;) {
        psxfmv_ieee_block(&seed, -INT8_MIN, INT8_MAX, 1, coefficients);
        take_block(self, coefficients);
    }
}

static bool take_item(workload *self, const psxfmv_media *media, const psxfmv_item *item,
                      psxfmv_report *report) {
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < item->frames; i++) {
        ok = psxfmv_frame_read(&reader, &frame, report) &&
             psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, &codes, report);
        const psxfmv_mdec_tables tables = psxfmv_codes_tables(&codes);
        for (size_t block = 0, at = 0; ok && block < codes.blocks; block++) {
            _Alignas(64) int16_t coefficients[64];
            at += psxfmv_mdec_dequantise(codes.codes + at, codes.count - at,
                                         block % 6 < 2 ? tables.chroma_quant : tables.luma_quant,
                                         coefficients);
            take_block(self, coefficients);
        }
    }
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    return ok;
}

/* A run is first copied into the cache, where a decoder would have it. */
static double time_run(const idct_variant *variant, const int16_t *run, size_t count) {
    _Alignas(64) int16_t blocks[RUN_BLOCKS * 64];
    _Alignas(64) int16_t samples[RUN_BLOCKS * 64] = {0};
    memcpy(blocks, run, 64 * count * sizeof *run);
    for (size_t at = 0; at < 64 * count && variant->prepare != NULL; at += 64) {
        variant->prepare(run + at, blocks + at);
    }
    const psxfmv_idct idct = variant->native != NULL ? variant->native : variant->idct;
    const double idle = psxfmv_seconds_now();
    const double start = psxfmv_seconds_now();
    if (variant->dsp != NULL) {
        variant->dsp->idct_blocks(psxfmv_mdec_standard_tables.scale, blocks, (int8_t *)samples,
                                  count);
    } else {
        for (size_t at = 0; at < 64 * count; at += 64) {
            idct(blocks + at, samples + at);
        }
    }
    return psxfmv_seconds_now() - start - (start - idle);
}

/* The variants take turns, so that a busy machine slows them all. */
static void time_variants(const workload *self, lab_results *lab) {
    double times[LAB_MOST_VARIANTS][TIMED_ROUNDS] = {0};
    for (unsigned round = 0; round < TIMED_ROUNDS; round++) {
        for (size_t v = 0; v < self->list->count; v++) {
            for (size_t at = 0; at < self->kept_blocks; at += RUN_BLOCKS) {
                const size_t count = min_u32(RUN_BLOCKS, (uint32_t)(self->kept_blocks - at));
                times[v][round] += time_run(&self->list->variants[v], self->kept[at], count);
            }
            times[v][round] = fmax(1e9 * times[v][round] / (double)self->kept_blocks, 0.1);
        }
    }
    for (size_t v = 0; v < self->list->count; v++) {
        lab->results[v].nanoseconds = psxfmv_spread_of(times[v], TIMED_ROUNDS);
    }
}

static void sum_up(const workload *self, lab_results *lab) {
    const double samples = 64 * (double)self->blocks;
    lab->blocks = self->blocks;
    for (size_t v = 0; v < self->list->count; v++) {
        const tally *sums = &self->tallies[v];
        lab->results[v] = (idct_result){
            .differing = (double)sums->differing / samples,
            .largest_error = sums->largest,
            .bias = (double)sums->errors / samples,
            .psnr = sums->squares == 0 ? INFINITY
                                       : 10 * log10(255 * 255 * samples / (double)sums->squares),
        };
    }
}

bool psxfmv_lab_measure(const variant_list *list, const psxfmv_media *media,
                        const psxfmv_item *item, lab_results *lab, psxfmv_report *report) {
    workload *self = aligned_alloc(_Alignof(workload), sizeof *self);
    if (self == NULL) {
        return psxfmv_fail(report, "out of memory");
    }
    memset(self, 0, sizeof *self);
    self->list = list;
    self->stride = 1;
    bool ok = true;
    if (media == NULL) {
        take_random_blocks(self);
    } else {
        ok = take_item(self, media, item, report);
    }
    if (ok) {
        sum_up(self, lab);
        time_variants(self, lab);
        psxfmv_ieee_test(list, lab->ieee);
    }
    free(self);
    return ok;
}
