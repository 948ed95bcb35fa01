/* The chips' ports, and their saved states. */
#include "tests/fuzz/fuzz.h"

enum { MDEC_CYCLES = 12000, CD_CYCLES = 3 * PSXFMV_CLOCK_HZ, STATE_ROOM = 1 << 16 };

/* The CD controller's state ends with its buffers, in which any bytes will do. */
enum { CD_FIELDS_BYTES = 1024 };

typedef struct {
    psxfmv_machine machine;
    psxfmv_cdrom cd;
    uint8_t ram[PSXFMV_RAM_SIZE];
    uint8_t state[STATE_ROOM];
} console;

static console first;
static console second;

static void hear(void *context, const int16_t *frames, size_t count) {
    (void)context;
    touch(frames, 2 * count * sizeof *frames);
}

static void power_on_mdec(console *self) {
    memset(self->ram, 0, sizeof self->ram);
    psxfmv_machine_init(&self->machine, self->ram);
}

static void power_on_cdrom(console *self, uint32_t setting) {
    const psxfmv_cdrom_config config = {(psxfmv_region)(setting % 3),
                                        (psxfmv_xa_rounding)(setting / 3 % 3), setting / 9 % 2,
                                        setting, setting / 36 % 2};
    psxfmv_machine_init(&self->machine, self->ram);
    psxfmv_cdrom_init(&self->cd, &config);
    psxfmv_cdrom_start_with(&self->cd, &mixed_disc);
    psxfmv_cdrom_set_listener(&self->cd, setting / 18 % 2 ? hear : NULL, NULL);
    psxfmv_machine_attach_cdrom(&self->machine, &self->cd);
}

/* `run` must reach the state that `tick` does, and that state must load. */
void fuzz_mdec(fuzz_input input) {
    power_on_mdec(&first);
    power_on_mdec(&second);
    drive_mdec(&first.machine, input, MDEC_CYCLES, false);
    drive_mdec(&second.machine, input, MDEC_CYCLES, true);
    const size_t size = psxfmv_machine_save(&first.machine, first.state, STATE_ROOM);
    psxfmv_machine_save(&second.machine, second.state, STATE_ROOM);
    REQUIRE(memcmp(first.state, second.state, size) == 0);
    REQUIRE(memcmp(first.ram, second.ram, PSXFMV_RAM_SIZE) == 0);
    REQUIRE(psxfmv_machine_load(&second.machine, first.state, size) == PSXFMV_LOAD_OK);
}

/* Any state that the ports lead to must load. */
void fuzz_cdrom(fuzz_input input) {
    power_on_cdrom(&first, take(&input, 1));
    drive_cdrom(&first.machine, input, CD_CYCLES);
    const size_t size = psxfmv_cdrom_save(&first.cd, first.state, STATE_ROOM);
    REQUIRE(psxfmv_cdrom_load(&first.cd, first.state, size) == PSXFMV_LOAD_OK);
}

static void drive(bool is_cdrom, fuzz_input input) {
    if (is_cdrom) {
        drive_cdrom(&first.machine, input, CD_CYCLES / 2);
    } else {
        drive_mdec(&first.machine, input, MDEC_CYCLES, input.size % 4 == 0);
    }
}

/* Few strings of bytes are a state, so the input makes one by its accesses, changes some bytes of
 * it, and goes on if it loads: the chip, a setting, the changes, and the two lots of accesses. */
void fuzz_states(fuzz_input input) {
    enum { MDEC, MACHINE, CDROM };
    const uint32_t chip = take(&input, 1) % 3;
    const uint32_t setting = take(&input, 1);
    chip == CDROM ? power_on_cdrom(&first, setting) : power_on_mdec(&first);
    uint32_t changes[8];
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        changes[i] = take(&input, 3);
    }
    const size_t wanted = take(&input, 1);
    const size_t before = (size_t)min_u64(wanted, input.size);
    drive(chip == CDROM, (fuzz_input){input.bytes, before});

    size_t size = chip == CDROM ? psxfmv_cdrom_save(&first.cd, first.state, STATE_ROOM)
                  : chip == MACHINE
                      ? psxfmv_machine_save(&first.machine, first.state, STATE_ROOM)
                      : psxfmv_mdec_save(&first.machine.mdec, first.state, STATE_ROOM);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        first.state[changes[i] % 65536 % (chip == CDROM ? CD_FIELDS_BYTES : size)] ^=
            (uint8_t)(changes[i] >> 16);
    }
    size = setting == UINT8_MAX ? changes[0] % size + 2 : size;
    uint8_t *state = memcpy(malloc(size), first.state, size);
    const psxfmv_load_result result = chip == CDROM ? psxfmv_cdrom_load(&first.cd, state, size)
                                      : chip == MACHINE
                                          ? psxfmv_machine_load(&first.machine, state, size)
                                          : psxfmv_mdec_load(&first.machine.mdec, state, size);
    free(state);
    if (result == PSXFMV_LOAD_OK) {
        drive(chip == CDROM, (fuzz_input){input.bytes + before, input.size - before});
    }
}
