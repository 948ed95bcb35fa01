/* Seeded input, for the suites and the tests. It is the same on every CPU. */
#ifndef PSXFMV_VECTORS_GENERATE_RANDOM_H
#define PSXFMV_VECTORS_GENERATE_RANDOM_H

#include <psxfmv/mdec_math.h>

typedef struct {
    uint64_t state;
} random_source;

uint32_t random_bits(random_source *random);
uint32_t random_below(random_source *random, uint32_t limit);

/* From gentle to wild, as `random` falls. */
void random_tables(random_source *random, psxfmv_mdec_tables *tables);
psxfmv_pixel_format random_format(random_source *random);

#endif
