/* Seeded properties of the clock: `run` and `next_event` against `tick`. */
#include <psxfmv/decode.h>
#include <psxfmv/dsp.h>

#include "tests/support/traffic.h"

static void tick_for(psxfmv_machine *machine, uint32_t cycles) {
    while (cycles-- != 0) {
        psxfmv_machine_tick(machine);
    }
}

Test(run, equals_so_many_ticks) {
    psxfmv_machine ticked = traffic_machine();
    psxfmv_machine ran = traffic_machine();
    psxfmv_mdec_set_kernels(&ran.mdec, &psxfmv_dsp_choose(&(psxfmv_report){0})->kernels);
    random_source random = {1};
    unsigned stalled = 0;
    unsigned overlapped = 0;
    for (unsigned step = 0; step < 40000; step++) {
        random_source twin = random;
        const bool same_reads = traffic_act(&random, &ticked) == traffic_act(&twin, &ran);
        const uint32_t cycles = traffic_pause(&random);
        tick_for(&ticked, cycles);
        if (random_below(&random, 8) == 0) {
            tick_for(&ran, cycles);
        } else {
            psxfmv_machine_run(&ran, cycles);
        }
        if (!same_reads || !same_state(&ticked, &ran)) {
            cr_assert_fail("they differ at step %u, after %u cycles", step, cycles);
        }
        stalled += ran.mdec.output.unread_bits > 1300;
        overlapped += ran.mdec.pipeline.head_age < 64 && ran.mdec.pipeline.tail_age < 255;
    }
    cr_assert(stalled > 400 && overlapped > 400, "the traffic is too tame: %u, %u", stalled,
              overlapped);
}

Test(run, next_event_never_sleeps_through_a_request) {
    const uint32_t lines = PSXFMV_MDEC_IN_REQUEST | PSXFMV_MDEC_OUT_REQUEST;
    psxfmv_machine machine = traffic_machine();
    random_source random = {2};
    uint64_t slept = 0;
    unsigned sleeps = 0;
    for (unsigned step = 0; step < 20000; step++) {
        traffic_act(&random, &machine);
        psxfmv_machine_run(&machine, traffic_pause(&random));

        psxfmv_machine ahead = machine;
        const uint32_t sleep = psxfmv_mdec_next_event(&machine.mdec);
        const uint32_t before = psxfmv_mdec_read_status(&machine.mdec);
        bool holds = sleep >= 1;
        for (uint32_t cycle = 1; cycle < min_u32(sleep, 600); cycle++) {
            psxfmv_mdec_tick(&ahead.mdec);
            holds &= ((psxfmv_mdec_read_status(&ahead.mdec) ^ before) & lines) == 0;
        }
        if (!holds || (sleep == PSXFMV_NEVER && !same_state(&machine, &ahead))) {
            cr_assert_fail("step %u: something changed within %u cycles", step, sleep);
        }
        slept += sleep == PSXFMV_NEVER ? 0 : sleep;
        sleeps += sleep != PSXFMV_NEVER;
    }
    cr_assert_gt(slept, 50ULL * sleeps, "it wakes too often to be of use");
}

Test(run, the_machine_sleeps_until_a_dma_register_changes) {
    psxfmv_machine machine = traffic_machine();
    random_source random = {3};
    unsigned changes = 0;
    for (unsigned step = 0; step < 20000; step++) {
        traffic_act(&random, &machine);
        const psxfmv_dma before = machine.dma;
        tick_for(&machine, min_u32(psxfmv_machine_next_event(&machine), 600) - 1);
        if (before.channels[0].bcr != machine.dma.channels[0].bcr ||
            before.channels[1].bcr != machine.dma.channels[1].bcr) {
            cr_assert_fail("step %u: a block moved early", step);
        }
        psxfmv_machine_tick(&machine);
        changes += before.channels[1].bcr != machine.dma.channels[1].bcr;
    }
    cr_assert_gt(changes, 100);
}

Test(run, a_whole_dma_block_equals_its_words) {
    enum { SMALL_RAM = 1024 };
    psxfmv_machine machine = traffic_machine();
    random_source random = {9};
    for (unsigned step = 0; step < 30000; step++) {
        traffic_act(&random, &machine);
        psxfmv_machine_run(&machine, traffic_pause(&random));
        psxfmv_machine by_word = machine;
        psxfmv_machine by_block = machine;
        uint8_t ram[2][SMALL_RAM] = {0};
        const uint32_t address = random_bits(&random) & ~3U;
        const uint32_t words = random_below(&random, 2) ? 32 : random_below(&random, 52);
        psxfmv_mdec_dma_out(&by_block.mdec, ram[0], SMALL_RAM, address, words);
        for (uint32_t i = 0; i < words; i++) {
            const uint32_t to = address + 4 * (i + (uint32_t)psxfmv_mdec_dma_offset(&by_word.mdec));
            store_le32(ram[1] + to % SMALL_RAM, psxfmv_mdec_read_data(&by_word.mdec));
        }
        psxfmv_mdec_dma_in(&by_block.mdec, machine.ram, SMALL_RAM, address, words);
        for (uint32_t i = 0; i < words; i++) {
            psxfmv_mdec_write_data(&by_word.mdec,
                                   load_le32(machine.ram + (address + 4 * i) % SMALL_RAM));
        }
        if (memcmp(ram[0], ram[1], SMALL_RAM) != 0 || !same_state(&by_word, &by_block)) {
            cr_assert_fail("they differ at step %u", step);
        }
    }
}

/* One column of tiles, so that DMA1's order is also the picture's. */
Test(run, the_model_equals_the_direct_path_on_random_codes) {
    enum { TILES = 4, PIXELS_AT = 0x4000 };
    psxfmv_machine machine = traffic_machine();
    psxfmv_mdec_write_control(&machine.mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    for (uint64_t seed = 0; seed < 1500; seed++) {
        random_source random = {seed};
        const psxfmv_pixel_format format = random_format(&random);
        const unsigned side = psxfmv_depth_is_colour(format.depth) ? 16 : 8;
        psxfmv_mdec_tables tables;
        random_tables(&random, &tables);
        uint16_t codes[6 * TILES * RANDOM_BLOCK_CODES];
        const size_t count = random_blocks(&random, side == 16 ? 6 * TILES : TILES, codes);
        uint8_t pixels[TILES * 768];
        psxfmv_picture picture = {side, side * TILES, format, pixels};
        cr_assert(psxfmv_decode_codes(codes, count, &tables, &picture, &(psxfmv_report){0}));

        const uint16_t batches = (uint16_t)((count + 63) / 64);
        const size_t size = psxfmv_picture_bytes(&picture);
        for (size_t i = 0; i < 64U * batches; i++) {
            store_le16(machine.ram + 2 * i, i < count ? codes[i] : PSXFMV_MDEC_END_CODE);
        }
        upload_tables(&machine.mdec, &tables);
        psxfmv_mdec_write_data(&machine.mdec, psxfmv_mdec_decode_command(format, 32 * batches));
        psxfmv_machine_start_dma(&machine, PSXFMV_DMA_MDEC_IN, 0, 32, batches);
        psxfmv_machine_start_dma(&machine, PSXFMV_DMA_MDEC_OUT, PIXELS_AT, 32,
                                 (uint16_t)(size / 128));
        (seed % 2 ? tick_for : psxfmv_machine_run)(&machine, 14000);
        expect_same((blob){machine.ram + PIXELS_AT, size}, (blob){pixels, size},
                    text_of("seed %u", (unsigned)seed));
    }
}
