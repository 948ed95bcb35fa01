/* Bytes as a host's accesses: an operation, and then its operands. seeds/chips.py writes some. */
#include "tests/fuzz/fuzz.h"

enum {
    MDEC_WRITE,
    MDEC_READ,
    MDEC_CONTROL,
    MDEC_WAIT,
    MDEC_DMA,
    MDEC_REGISTER,
    MDEC_STORE,
    MDEC_OPS
};
enum { CD_WRITE, CD_READ, CD_COMMAND, CD_WAIT, CD_AWAIT, CD_LID, CD_DMA, CD_OPS };

static void write_repeats(psxfmv_machine *machine, uint32_t address, uint32_t stride,
                          fuzz_input *input) {
    const uint32_t count = take(input, 1) % 64 + 1;
    const uint32_t word = take(input, 4);
    for (uint32_t i = 0; i < count; i++) {
        psxfmv_machine_write(machine, address + i * stride, word);
    }
}

static void start_dma(psxfmv_machine *machine, unsigned channel, fuzz_input *input) {
    /* Near 0, on either side, where RAM wraps. */
    const uint32_t address = (uint32_t)(int8_t)take(input, 1) * 64;
    const uint16_t words = (uint16_t)take(input, 1);
    psxfmv_machine_start_dma(machine, channel, address, words, (uint16_t)take(input, 1));
}

static void access_mdec(psxfmv_machine *machine, unsigned operation, fuzz_input *input) {
    if (operation == MDEC_WRITE) {
        write_repeats(machine, PSXFMV_MDEC_DATA, 0, input);
    } else if (operation == MDEC_READ) {
        for (uint32_t left = take(input, 1); left != 0; left--) {
            psxfmv_machine_read(machine, PSXFMV_MDEC_DATA);
        }
    } else if (operation == MDEC_CONTROL) {
        psxfmv_machine_write(machine, PSXFMV_MDEC_STATUS, take(input, 1) << 24);
    } else if (operation == MDEC_DMA) {
        start_dma(machine, take(input, 1) % 2, input);
    } else if (operation == MDEC_REGISTER) {
        const uint32_t address = PSXFMV_DMA_MADR(0) + take(input, 1) % 32 * 4;
        psxfmv_machine_write(machine, address, take(input, 4));
        psxfmv_machine_read(machine, address);
    } else {
        write_repeats(machine, 4 * take(input, 1), 4, input);
    }
}

void drive_mdec(psxfmv_machine *machine, fuzz_input input, uint32_t cycles, bool ticks) {
    while (input.size != 0 && cycles != 0) {
        const unsigned operation = take(&input, 1) % MDEC_OPS;
        if (operation != MDEC_WAIT) {
            access_mdec(machine, operation, &input);
            continue;
        }
        const uint32_t wait = min_u32(cycles, take(&input, 2));
        cycles -= wait;
        for (uint32_t i = 0; ticks && i < wait; i++) {
            psxfmv_machine_tick(machine);
        }
        psxfmv_machine_run(machine, ticks ? 0 : wait);
        psxfmv_machine_read(machine, PSXFMV_MDEC_STATUS);
        REQUIRE(psxfmv_machine_next_event(machine) != 0);
    }
}

static void send_command(psxfmv_cdrom *cd, fuzz_input *input) {
    const uint32_t both = take(input, 2);
    psxfmv_cdrom_write(cd, 0, 0);
    for (uint32_t left = both / 256 % 20; left != 0; left--) {
        psxfmv_cdrom_write(cd, 2, (uint8_t)take(input, 1));
    }
    psxfmv_cdrom_write(cd, 1, (uint8_t)both);
}

static void access_cdrom(psxfmv_machine *machine, unsigned operation, fuzz_input *input) {
    psxfmv_cdrom *cd = machine->cdrom;
    if (operation == CD_COMMAND) {
        send_command(cd, input);
        return;
    }
    if (operation == CD_DMA) {
        start_dma(machine, PSXFMV_DMA_CDROM, input);
        return;
    }
    /* A port, a bank, and the repeats that fill a sound map in one go. */
    const uint32_t where = take(input, 1);
    const uint32_t repeats = where / 16 == 15 ? PSXFMV_XA_SECTOR_BYTES : where / 16 + 1;
    if (operation == CD_LID && where % 4 == 0) {
        psxfmv_cdrom_open_lid(cd);
    } else if (operation == CD_LID) {
        psxfmv_cdrom_close_lid(cd, where % 4 == 1 ? NULL : &mixed_disc);
    } else {
        const uint8_t value = operation == CD_WRITE ? (uint8_t)take(input, 1) : 0;
        psxfmv_cdrom_write(cd, 0, where / 4 % 4);
        for (uint32_t i = 0; i < repeats; i++) {
            operation == CD_WRITE ? psxfmv_cdrom_write(cd, where % 4, value)
                                  : (void)psxfmv_cdrom_read(cd, where % 4);
        }
    }
}

/* Waits for an interrupt and acknowledges it. Returns the cycles that took. */
static uint32_t await(psxfmv_machine *machine, uint32_t limit) {
    psxfmv_cdrom *cd = machine->cdrom;
    uint32_t waited = 0;
    while (psxfmv_cdrom_interrupt(cd) == 0 && waited < limit) {
        const uint32_t next = psxfmv_cdrom_next_event(cd);
        REQUIRE(next != 0);
        if (next == PSXFMV_NEVER) {
            break;
        }
        psxfmv_machine_run(machine, min_u32(next, limit - waited));
        waited += min_u32(next, limit - waited);
    }
    psxfmv_cdrom_write(cd, 0, 1);
    psxfmv_cdrom_write(cd, 3, 0x1F);
    return waited;
}

void drive_cdrom(psxfmv_machine *machine, fuzz_input input, uint32_t cycles) {
    while (input.size != 0 && cycles != 0) {
        const unsigned operation = take(&input, 1) % CD_OPS;
        if (operation == CD_AWAIT) {
            cycles -= await(machine, cycles);
        } else if (operation == CD_WAIT) {
            const uint32_t both = take(&input, 2);
            const uint32_t wait = min_u32(cycles, both % 256 << both / 256 % 19);
            psxfmv_machine_run(machine, wait);
            psxfmv_machine_tick(machine);
            cycles -= wait;
        } else {
            access_cdrom(machine, operation, &input);
        }
    }
}
