#include <stdlib.h>
#include <strings.h>

#include "decoder/dsp/kernels.h"

enum { LEVEL_C, LEVEL_NEON, LEVEL_AVX2, LEVEL_AVX512, LEVELS };

static const char *const level_names[LEVELS] = {"c", "neon", "avx2", "avx512"};

/* NULL if this CPU cannot run it. */
static const psxfmv_dsp *at_level(unsigned level) {
    switch (level) {
    case LEVEL_C:
        return &psxfmv_dsp_c;
#ifdef HAS_NEON_KERNELS
    case LEVEL_NEON:
        return &psxfmv_dsp_neon;
#endif
#ifdef HAS_X86_KERNELS
    case LEVEL_AVX2:
        psxfmv_avx2_prepare();
        return __builtin_cpu_supports("avx2") ? &psxfmv_dsp_avx2 : NULL;
    case LEVEL_AVX512:
        psxfmv_avx2_prepare();
        return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
                       __builtin_cpu_supports("avx512vbmi")
                   ? &psxfmv_dsp_avx512
                   : NULL;
#endif
    default:
        return NULL;
    }
}

const psxfmv_dsp *psxfmv_dsp_at(size_t index) {
    for (unsigned level = 0; level < LEVELS; level++) {
        if (at_level(level) != NULL && index-- == 0) {
            return at_level(level);
        }
    }
    return NULL;
}

const psxfmv_dsp *psxfmv_dsp_choose(psxfmv_report *report) {
    const char *cap = getenv("PSXFMV_CPU");
    const bool is_capped = cap != NULL && *cap != 0;
    const psxfmv_dsp *best = NULL;
    for (unsigned level = 0; level < LEVELS; level++) {
        best = at_level(level) != NULL ? at_level(level) : best;
        if (is_capped && strcasecmp(cap, level_names[level]) == 0) {
            return best;
        }
    }
    if (is_capped) {
        psxfmv_fail(report, "PSXFMV_CPU is \"%s\", and must be c, neon, avx2 or avx512", cap);
        return NULL;
    }
    return best;
}
