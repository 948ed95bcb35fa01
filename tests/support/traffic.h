/* A seeded host that uses the machine well and badly: by DMA and by hand, with stalls, junk, custom
 * tables and resets in mid-command. */
#ifndef PSXFMV_TESTS_SUPPORT_TRAFFIC_H
#define PSXFMV_TESTS_SUPPORT_TRAFFIC_H

#include <psxfmv/machine.h>

#include "tests/support/support.h"

enum { TRAFFIC_RAM_BYTES = 0x8000 }; /* it uses no more */

psxfmv_machine traffic_machine(void);

/* One burst of accesses, which takes no time. Returns a digest of what it read. */
uint32_t traffic_act(random_source *random, psxfmv_machine *machine);

/* Cycles to wait: mostly few, sometimes many. */
uint32_t traffic_pause(random_source *random);

blob saved(const psxfmv_machine *machine);
bool same_state(const psxfmv_machine *a, const psxfmv_machine *b);

#endif
