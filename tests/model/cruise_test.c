/* Long pictures by DMA, which `run` takes a macroblock at a time, against `tick`. */
#include <psxfmv/dsp.h>

#include "model/cruise.h"
#include "tests/support/traffic.h"

enum { BLOCKS = 6 * 12, CODES_ROOM = 0x4000 };

/* The worst for the unpacker: a full block, with padding on both sides of the limit. */
static size_t dense_blocks(random_source *random, uint16_t *codes) {
    size_t count = 0;
    for (unsigned block = 0; block < BLOCKS; block++) {
        for (unsigned left = 61 + random_below(random, 4); left != 0; left--) {
            codes[count++] = (uint16_t)random_below(random, 1024);
        }
        const unsigned padding = random_below(random, 40) == 0 ? 9 + random_below(random, 70) : 8;
        for (unsigned i = 0; i < padding; i++) {
            codes[count++] = PSXFMV_MDEC_END_CODE;
        }
    }
    return count;
}

static void start_long_picture(random_source *random, psxfmv_machine *machine) {
    psxfmv_machine_init(machine, machine->ram);
    psxfmv_mdec_write_control(&machine->mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    psxfmv_mdec_tables tables;
    random_tables(random, &tables);
    upload_tables(&machine->mdec, &tables);

    uint16_t codes[CODES_ROOM / 2];
    const size_t count = random_below(random, 2) ? dense_blocks(random, codes)
                                                 : random_blocks(random, BLOCKS, codes);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        store_le16(machine->ram + 2 * i, i < count ? codes[i] : PSXFMV_MDEC_END_CODE);
    }
    psxfmv_pixel_format format = random_format(random);
    format.depth = random_below(random, 2) ? PSXFMV_DEPTH_24 : PSXFMV_DEPTH_15;

    /* Now and then, one of the three ends early, or the pixels land on the codes. */
    const uint32_t oddity = random_below(random, 16);
    const uint16_t batches = (uint16_t)((count + 63) / 64);
    const uint16_t fewer = (uint16_t)(1 + random_below(random, batches));
    const uint16_t words =
        (uint16_t)(oddity == 0 ? 32 * fewer - random_below(random, 3) : 32 * batches);
    psxfmv_mdec_write_data(&machine->mdec, psxfmv_mdec_decode_command(format, words));
    psxfmv_machine_write(machine, PSXFMV_DMA_DPCR, random_bits(random));
    psxfmv_machine_write(machine, PSXFMV_DMA_DICR, oddity == 1 ? random_bits(random) : 0x830000);
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_IN, 0, 32, oddity == 2 ? fewer : batches);
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_OUT,
                             oddity == 3 ? 4 * random_below(random, 2000) : CODES_ROOM, 32,
                             oddity == 4 ? fewer : BLOCKS);
}

Test(cruise, equals_so_many_ticks, .timeout = 240) {
    psxfmv_machine ticked = traffic_machine();
    psxfmv_machine ran = traffic_machine();
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(&(psxfmv_report){0});
    uint64_t cruised = 0;
    uint64_t total = 0;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        random_source random = {seed};
        random_source twin = random;
        start_long_picture(&random, &ticked);
        start_long_picture(&twin, &ran);
        psxfmv_mdec_set_kernels(&ran.mdec, &dsp->kernels);
        while (ran.cycle < 512 * BLOCKS) {
            uint32_t cycles = 1 + random_below(&random, 16000);
            const uint32_t wait = psxfmv_cruise_next_start(&ran);
            if (wait == 0) {
                const uint32_t skipped = psxfmv_cruise(&ran, cycles);
                cruised += skipped;
                ran.cycle += skipped;
                cycles -= skipped;
            } else if (random_below(&random, 4) != 0) {
                /* To the next Cr block, so that the share above can be counted. */
                cycles = min_u32(wait, 300);
            }
            psxfmv_machine_run(&ran, cycles);
            while (ticked.cycle < ran.cycle) {
                psxfmv_machine_tick(&ticked);
            }
            if (!same_state(&ticked, &ran)) {
                cr_assert_fail("seed %u: they differ at cycle %u", (unsigned)seed,
                               (unsigned)ran.cycle);
            }
            if (random_below(&random, 8) == 0) {
                const uint32_t at = ran.dma.channels[0].madr - 4;
                psxfmv_machine_write(&ran, at, 0);
                psxfmv_machine_write(&ticked, at, 0);
            }
        }
        total += ran.cycle;
    }
    cr_assert_gt(cruised, total / 50, "it hardly cruises: %.3f", (double)cruised / (double)total);
}
