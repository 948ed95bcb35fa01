/* The machine's fastest way through time: whole macroblocks, while DMA keeps the MDEC busy. */
#ifndef PSXFMV_MODEL_CRUISE_H
#define PSXFMV_MODEL_CRUISE_H

#include <psxfmv/machine.h>

/* Cycles to the next moment at which a cruise might start: 0 if that is now, and PSXFMV_NEVER if
 * none is in sight. */
uint32_t psxfmv_cruise_next_start(const psxfmv_machine *machine);

/* At such a moment, runs for as many macroblocks as it can within `limit`, and never to the end of
 * a transfer. Returns the cycles run, which may be 0. */
uint32_t psxfmv_cruise(psxfmv_machine *machine, uint32_t limit);

#endif
