#include "tests/support/traffic.h"

/* The second machine is rebuilt from a saved state at every stop, in a fresh struct. */
static void check_continuation(uint64_t seed, unsigned stops, bool stops_every_cycle) {
    psxfmv_machine original = traffic_machine();
    psxfmv_machine restored = traffic_machine();
    random_source random = {seed};
    for (unsigned stop = 0; stop < stops; stop++) {
        uint8_t state[2048];
        const size_t size = psxfmv_machine_save(&restored, state, sizeof state);
        psxfmv_machine_init(&restored, restored.ram);
        bool same = psxfmv_machine_load(&restored, state, size) == PSXFMV_LOAD_OK;
        if (!stops_every_cycle || stop % 150 == 0) {
            random_source twin = random;
            same &= traffic_act(&random, &original) == traffic_act(&twin, &restored);
        }
        const uint32_t cycles = stops_every_cycle ? 1 : traffic_pause(&random);
        psxfmv_machine_run(&original, cycles);
        psxfmv_machine_run(&restored, cycles);
        if (!same || !same_state(&original, &restored)) {
            cr_assert_fail("they differ at stop %u", stop);
        }
    }
    cr_assert_eq(original.cycle, restored.cycle);
}

Test(state, continues_identically_from_every_cycle) {
    check_continuation(4, 30000, true);
}

Test(state, continues_identically_from_random_cycles) {
    check_continuation(5, 20000, false);
}

static psxfmv_machine busy_machine(random_source *random) {
    psxfmv_machine machine = traffic_machine();
    while (machine.mdec.pipeline.head_age > 63 || machine.mdec.output.unread_bits == 0) {
        traffic_act(random, &machine);
        psxfmv_machine_run(&machine, traffic_pause(random));
    }
    return machine;
}

Test(state, the_mdec_saves_alone_in_little_endian) {
    random_source random = {6};
    const psxfmv_machine machine = busy_machine(&random);
    uint8_t state[2048];
    const size_t size = psxfmv_mdec_save(&machine.mdec, state, sizeof state);
    cr_assert_eq(psxfmv_mdec_save(&machine.mdec, NULL, 0), size);
    cr_assert_arr_eq(state, "MDEC\1\0", 6);
    cr_assert_eq(load_le16(state + 6 + 128), (uint16_t)machine.mdec.tables.scale[0]);

    psxfmv_machine copy = machine;
    psxfmv_mdec_init(&copy.mdec);
    cr_assert_eq(psxfmv_mdec_load(&copy.mdec, state, size), PSXFMV_LOAD_OK);
    cr_assert(same_state(&machine, &copy));
}

Test(state, a_refused_load_names_the_cause_and_changes_nothing) {
    random_source random = {7};
    const psxfmv_machine source = busy_machine(&random);
    const blob state = saved(&source);
    psxfmv_machine target = traffic_machine();
    const blob before = saved(&target);

    for (size_t size = 0; size < state.size; size += 7) {
        cr_assert_eq(psxfmv_machine_load(&target, state.bytes, size), PSXFMV_LOAD_WRONG_SIZE);
    }
    cr_assert_eq(psxfmv_machine_load(&target, state.bytes, state.size + 1), PSXFMV_LOAD_WRONG_SIZE);
    cr_assert_eq(psxfmv_mdec_load(&target.mdec, state.bytes, state.size), PSXFMV_LOAD_WRONG_KIND);
    state.bytes[state.size - 1] = 9;
    cr_assert_eq(psxfmv_machine_load(&target, state.bytes, state.size), PSXFMV_LOAD_CORRUPT);
    state.bytes[4]++;
    cr_assert_eq(psxfmv_machine_load(&target, state.bytes, state.size), PSXFMV_LOAD_TOO_NEW);
    expect_text(psxfmv_load_result_text(PSXFMV_LOAD_TOO_NEW), "later release");
    expect_same(saved(&target), before, "the target");
}

/* Whatever a load accepts must run without a fault, and be accepted again afterwards. */
Test(state, a_damaged_state_is_refused_or_harmless, .timeout = 120) {
    random_source random = {8};
    unsigned refused = 0;
    for (unsigned round = 0; round < 12; round++) {
        psxfmv_machine machine = busy_machine(&random);
        const blob state = saved(&machine);
        for (size_t at = 0; at < state.size; at++) {
            const uint8_t kept = state.bytes[at];
            state.bytes[at] ^= (uint8_t)(1U << random_below(&random, 8));
            if (psxfmv_machine_load(&machine, state.bytes, state.size) == PSXFMV_LOAD_OK) {
                psxfmv_machine_run(&machine, 700);
                psxfmv_machine_start_dma(&machine, PSXFMV_DMA_MDEC_OUT, 0x4000, 32, 4);
                psxfmv_machine_run(&machine, 2000);
                uint8_t again[2048];
                const size_t size = psxfmv_machine_save(&machine, again, sizeof again);
                if (psxfmv_machine_load(&machine, again, size) != PSXFMV_LOAD_OK) {
                    cr_assert_fail("round %u: damage at byte %zu led to an impossible state", round,
                                   at);
                }
            } else {
                refused++;
            }
            state.bytes[at] = kept;
        }
    }
    cr_assert_gt(refused, 100);
}
