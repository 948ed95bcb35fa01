/* What the chip models have in common. */
#ifndef PSXFMV_MODEL_H
#define PSXFMV_MODEL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* CPU cycles a second. Every time in the models is in these. */
#define PSXFMV_CLOCK_HZ 33868800U

/* From `next_event`: the chip is idle, or is waiting for its host. */
#define PSXFMV_NEVER UINT32_MAX

typedef enum {
    PSXFMV_LOAD_OK,
    PSXFMV_LOAD_WRONG_KIND, /* not a saved state of this chip */
    PSXFMV_LOAD_TOO_NEW,    /* saved by a later release */
    PSXFMV_LOAD_WRONG_SIZE,
    PSXFMV_LOAD_CORRUPT /* it holds a state that the chip cannot be in */
} psxfmv_load_result;

const char *psxfmv_load_result_text(psxfmv_load_result result);

#ifdef __cplusplus
}
#endif

#endif
