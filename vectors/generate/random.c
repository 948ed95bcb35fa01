#include "vectors/generate/random.h"

/* SplitMix64, for which any seed is good. */
uint32_t random_bits(random_source *random) {
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return (uint32_t)(mixed >> 32);
}

uint32_t random_below(random_source *random, uint32_t limit) {
    return (uint32_t)((uint64_t)random_bits(random) * limit >> 32);
}

void random_tables(random_source *random, psxfmv_mdec_tables *tables) {
    *tables = psxfmv_mdec_standard_tables;
    const unsigned wildness = random_below(random, 4);
    for (unsigned i = 0; i < 64 && wildness >= 1; i++) {
        tables->luma_quant[i] = (uint8_t)(random_bits(random) >> (24 + random_below(random, 8)));
        tables->chroma_quant[i] = (uint8_t)random_bits(random);
    }
    for (unsigned i = 0; i < 64 && wildness >= 2; i++) {
        const uint32_t bits = random_bits(random);
        const int extreme = bits & 1 ? INT16_MAX : INT16_MIN;
        tables->scale[i] = (int16_t)(wildness == 2 ? (int16_t)bits : extreme);
    }
}

psxfmv_pixel_format random_format(random_source *random) {
    const uint32_t bits = random_bits(random);
    return (psxfmv_pixel_format){(psxfmv_depth)(bits & 3), (bits & 4) != 0, (bits & 8) != 0};
}
