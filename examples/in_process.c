/* The vectors inside an emulator's own test program. psxfmv's model stands in for the emulator.
 *
 *     cc examples/in_process.c -Iinclude build/libpsxfmv.a -lpng -lm -pthread -o my-test
 *     ./my-test vectors/suites
 */
#include <psxfmv/device.h>
#include <psxfmv/mdec.h>

static void power_on(void *mdec, const psxfmv_cdrom_config *config, const psxfmv_cd_disc *disc) {
    (void)config;
    (void)disc;
    psxfmv_mdec_init(mdec);
}

static uint32_t read_bus(void *mdec, uint32_t address) {
    return address == 0x1F801820 ? psxfmv_mdec_read_data(mdec) : psxfmv_mdec_read_status(mdec);
}

static void write_bus(void *mdec, uint32_t address, uint32_t value) {
    if (address == 0x1F801820) {
        psxfmv_mdec_write_data(mdec, value);
    } else {
        psxfmv_mdec_write_control(mdec, value);
    }
}

static void run(void *mdec, uint32_t cycles) {
    psxfmv_mdec_run(mdec, cycles);
}

int main(int argc, char **argv) {
    static psxfmv_mdec mdec;
    const psxfmv_device device = {.name = "example",
                                  .features = PSXFMV_HAS_MDEC,
                                  .context = &mdec,
                                  .power_on = power_on,
                                  .read = read_bus,
                                  .write = write_bus,
                                  .run = run};
    return psxfmv_verify(&device, PSXFMV_LEVEL_DATA, argc > 1 ? argv[1] : "vectors/suites", stdout)
               ? 0
               : 1;
}
