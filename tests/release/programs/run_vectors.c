/* Runs vectors on the model, and carries on from saved states, with no library but C's. What it
 * prints is the same on every host. */
#include <psxfmv/machine.h>
#include <psxfmv/vector.h>

#include <inttypes.h>
#include <string.h>

enum { STATE_ROOM = 1 << 16, CYCLES = 1000000 };

static bool run_vector(const char *path) {
    psxfmv_report report = {0};
    psxfmv_verdict verdict = {0};
    psxfmv_vector *vector = psxfmv_vector_load(path, &report);
    const bool ok =
        vector != NULL && psxfmv_vector_run(vector, &verdict, &report) && verdict.passed;
    printf("%s %s: %" PRIu64 " checks in %" PRIu64 " cycles %s%s\n", ok ? "pass" : "FAIL", path,
           verdict.checks, verdict.cycles, report.error, verdict.failure);
    psxfmv_verdict_release(&verdict);
    psxfmv_vector_free(vector);
    return ok;
}

static bool read_blank(void *context, uint32_t position, uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    (void)context;
    psxfmv_cd_blank_sector(PSXFMV_TRACK_MODE_2, position, sector);
    return true;
}

/* Returns the size of the later state, or 0. */
static size_t carry_on(uint8_t state[STATE_ROOM], size_t size) {
    static const psxfmv_cd_disc disc = {
        .tracks = {{.start = 150}}, .track_count = 1, .lead_out = 58 * 4500, .read = read_blank};
    static uint8_t ram[PSXFMV_RAM_SIZE];
    static psxfmv_machine machine;
    static psxfmv_cdrom cd;
    psxfmv_machine_init(&machine, ram);
    psxfmv_cdrom_init(&cd, NULL);
    psxfmv_cdrom_start_with(&cd, &disc);
    if (psxfmv_cdrom_load(&cd, state, size) == PSXFMV_LOAD_OK) {
        psxfmv_cdrom_run(&cd, CYCLES);
        return psxfmv_cdrom_save(&cd, state, STATE_ROOM);
    }
    if (psxfmv_mdec_load(&machine.mdec, state, size) != PSXFMV_LOAD_OK &&
        psxfmv_machine_load(&machine, state, size) != PSXFMV_LOAD_OK) {
        return 0;
    }
    psxfmv_machine_run(&machine, CYCLES);
    return psxfmv_machine_save(&machine, state, STATE_ROOM);
}

static bool run_state(const char *path) {
    static uint8_t state[STATE_ROOM];
    FILE *file = fopen(path, "rb");
    size_t size = 0;
    if (file != NULL) {
        size = carry_on(state, fread(state, 1, sizeof state, file));
        fclose(file);
    }
    const bool ok = size != 0 && size <= sizeof state;
    printf("%s %s: ", ok ? "pass" : "FAIL", path);
    for (size_t i = 0; ok && i < size; i++) {
        printf("%02x", state[i]);
    }
    putchar('\n');
    return ok;
}

int main(int argc, char **argv) {
    bool ok = argc > 1;
    for (int i = 1; i < argc; i++) {
        ok &= strstr(argv[i], ".state") != NULL ? run_state(argv[i]) : run_vector(argv[i]);
    }
    return ok ? 0 : 1;
}
