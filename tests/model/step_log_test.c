/* The status register after every single access, against two consoles' logs. */
#include "tests/support/support.h"

/* The logs were printed between accesses, which left the chip time to settle. */
enum { SETTLE_CYCLES = 20000 };

static psxfmv_mdec start(uint32_t command) {
    psxfmv_mdec mdec;
    psxfmv_mdec_init(&mdec);
    upload_tables(&mdec, &psxfmv_mdec_standard_tables);
    psxfmv_mdec_write_control(&mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    psxfmv_mdec_write_data(&mdec, command);
    return mdec;
}

static bool value_after(const char *line, const char *label, uint32_t *value) {
    const bool found = strncmp(line, label, strlen(label)) == 0;
    *value = found ? (uint32_t)strtoul(line + strlen(label), NULL, 16) : 0;
    return found;
}

static void replay_log(void (*settle)(psxfmv_mdec *mdec)) {
    char *log =
        (char *)read_file(test_data("captures/ps1-tests/mdec/step-by-step-log/psx.log")).bytes;
    psxfmv_mdec mdec = start(0x38000100);
    unsigned statuses = 0;
    unsigned words = 0;
    for (const char *line = strtok(log, "\n"); line != NULL; line = strtok(NULL, "\n")) {
        uint32_t value = 0;
        if (value_after(line, "==== MDEC_STATUS:", &value)) {
            settle(&mdec);
            const uint32_t status = psxfmv_mdec_read_status(&mdec);
            cr_assert_eq(status, value, "status %u is %08x, not %08x", statuses, status, value);
            statuses++;
        } else if (value_after(line, "MDEC_DATA <-", &value)) {
            psxfmv_mdec_write_data(&mdec, value);
        } else if (value_after(line, "MDEC_DATA ->", &value)) {
            cr_assert_eq(psxfmv_mdec_read_data(&mdec), value, "data word %u", words);
            words++;
        }
    }
    cr_assert_eq(statuses, 777);
    cr_assert_eq(words, 512);
}

static void settle_by_run(psxfmv_mdec *mdec) {
    psxfmv_mdec_run(mdec, SETTLE_CYCLES);
}

static void settle_by_ticks(psxfmv_mdec *mdec) {
    for (unsigned i = 0; i < SETTLE_CYCLES; i++) {
        psxfmv_mdec_tick(mdec);
    }
}

Test(step_log, fifteen_bits_by_run) {
    replay_log(settle_by_run);
}

Test(step_log, fifteen_bits_by_ticks) {
    replay_log(settle_by_ticks);
}

/* The same input at 24 bits: each change in the top half of the status, after so many writes and
 * reads. Captured: mdec-step24 of AngryEmpathPS1/ps1-console-tests, SCPH-5501, 2026-10-05. */
Test(step_log, twenty_four_bits) {
    static const struct {
        unsigned writes, reads, status;
    } changes[] = {
        {0, 0, 0xB404},     {32, 0, 0x3C01},    {96, 0, 0x6C01},    {96, 39, 0x3C01},
        {96, 47, 0x3C02},   {96, 95, 0x3C03},   {96, 119, 0x3403},  {96, 144, 0xB403},
        {128, 144, 0x6C04}, {128, 151, 0x6C00}, {128, 183, 0x3C00}, {128, 191, 0x3C01},
        {128, 239, 0x3C02}, {128, 263, 0x3402}, {128, 288, 0xB402}, {160, 288, 0x3C03},
        {192, 288, 0x6C03}, {192, 327, 0x3C03}, {192, 335, 0x3C04}, {192, 343, 0x3C05},
        {192, 359, 0x3405}, {192, 384, 0xB405}, {224, 384, 0x6C01}, {224, 431, 0x6C02},
        {224, 479, 0x6C03}, {224, 519, 0x3C03}, {224, 527, 0x3C04}, {224, 535, 0x3C05},
        {224, 551, 0x3405}, {224, 576, 0xB405}, {256, 576, 0x6C01}, {256, 623, 0x6C02},
        {256, 663, 0x2C02}, {256, 671, 0x2C03}, {256, 719, 0x2C04}, {256, 767, 0x2404},
        {256, 768, 0x8404},
    };
    const blob input =
        read_file(test_data("captures/ps1-tests/mdec/step-by-step-log/symbols.mdec"));
    psxfmv_mdec mdec = start(0x30000100);
    unsigned writes = 0;
    unsigned reads = 0;
    for (size_t i = 1; i < COUNT_OF(changes); i++) {
        while (writes < changes[i].writes || reads < changes[i].reads) {
            cr_assert_eq(psxfmv_mdec_read_status(&mdec) >> 16, changes[i - 1].status,
                         "%08x after %u writes and %u reads", psxfmv_mdec_read_status(&mdec),
                         writes, reads);
            if (writes < changes[i].writes) {
                psxfmv_mdec_write_data(&mdec, load_le32(input.bytes + 4 * writes++));
            } else {
                psxfmv_mdec_read_data(&mdec);
                reads++;
            }
            settle_by_run(&mdec);
        }
    }
    cr_assert_eq(psxfmv_mdec_read_status(&mdec), 0x8404FFFF);
}
