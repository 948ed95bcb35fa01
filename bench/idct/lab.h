/* The IDCT lab: how far each variant is from the console and from the ideal, and how fast it is.
 * The methods are in docs/idct.md. */
#ifndef PSXFMV_BENCH_IDCT_LAB_H
#define PSXFMV_BENCH_IDCT_LAB_H

#include <psxfmv/decode.h>
#include <psxfmv/dsp.h>

#include <stdio.h>

#include "bench/timing.h"

enum { LAB_MOST_VARIANTS = 32, LAB_NAME_SIZE = 64 };

typedef enum { FAMILY_CONSOLE, FAMILY_OURS, FAMILY_FFMPEG, FAMILY_USER, FAMILIES } idct_family;

typedef struct {
    char name[LAB_NAME_SIZE];
    idct_family family;
    psxfmv_idct idct;

    /* Either of these is timed in place of `idct`, to leave out the cost of fitting our form. */
    const psxfmv_dsp *dsp;
    psxfmv_idct prepare; /* to the form that `native` takes */
    psxfmv_idct native;
} idct_variant;

typedef struct {
    idct_variant variants[LAB_MOST_VARIANTS];
    size_t count;
} variant_list;

/* variants.c. The list starts with all that are built in and can run here. */
bool psxfmv_variants_list(variant_list *list, psxfmv_report *report);

/* By its name, or by the path of a shared object, which joins the list. */
bool psxfmv_variant_is_path(const char *name);
const idct_variant *psxfmv_variants_find(variant_list *list, const char *name,
                                         psxfmv_report *report);

/* ieee1180.c. Each figure is the worst of the standard's six runs. */
typedef struct {
    int peak;
    double pixel_mse;
    double overall_mse;
    double pixel_mean;
    double overall_mean;
    bool keeps_zero;
    bool is_8_bit; /* it clamps to 8 bits, so it was tested within those */
    bool passes;
} ieee_result;

/* The standard's next random block, of pixels from -low to high. `seed` starts at 1. */
void psxfmv_ieee_block(uint32_t *seed, int low, int high, int sign, int16_t coefficients[64]);
void psxfmv_ieee_test(const variant_list *list, ieee_result *results);

/* measure.c */
typedef struct {
    double differing; /* the share of samples, from 0 to 1 */
    int largest_error;
    double bias;
    double psnr; /* infinite if nothing differs */
    spread nanoseconds;
} idct_result;

typedef struct {
    uint64_t blocks;
    idct_result results[LAB_MOST_VARIANTS];
    ieee_result ieee[LAB_MOST_VARIANTS];
} lab_results;

/* On the item's blocks, or on random ones if `media` is NULL. */
bool psxfmv_lab_measure(const variant_list *list, const psxfmv_media *media,
                        const psxfmv_item *item, lab_results *lab, psxfmv_report *report);

/* chart.c. The names are UTF-8. */
void psxfmv_lab_chart(FILE *svg, const variant_list *list, const lab_results *lab,
                      const char *workload);

#endif
