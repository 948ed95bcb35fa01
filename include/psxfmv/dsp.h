/* Tuned stages for each instruction set. All give exactly the results of psxfmv/mdec_math.h, for
 * any tables. To speed up the cycle model:
 *
 *     psxfmv_mdec_set_kernels(&mdec, &psxfmv_dsp_choose(&report)->kernels);
 */
#ifndef PSXFMV_DSP_H
#define PSXFMV_DSP_H

#include <psxfmv/mdec.h>
#include <psxfmv/report.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_DSP_MOST_BLOCKS 48

typedef struct {
    const char *name; /* "c", "neon", "avx2" or "avx512" */
    psxfmv_mdec_kernels kernels;
    /* The IDCT of up to that many blocks that lie one after another, which is faster for each. */
    void (*idct_blocks)(const int16_t scale[64], const int16_t *coefficients, int8_t *samples,
                        size_t count);
} psxfmv_dsp;

/* Those that this CPU can run, from 0 and slowest first; NULL after the last. */
const psxfmv_dsp *psxfmv_dsp_at(size_t index);

/* The fastest of those that is not above the one named in the environment's PSXFMV_CPU. Fails only
 * if that is no name of ours. */
const psxfmv_dsp *psxfmv_dsp_choose(psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
