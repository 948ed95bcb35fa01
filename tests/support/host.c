#include "tests/support/host.h"

static bool read_sector(void *context, uint32_t position, uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    const host *self = context;
    psxfmv_cd_blank_sector(PSXFMV_TRACK_MODE_2, position, sector);
    return self->fill == NULL || self->fill(position, sector);
}

void host_start(host *self, int seed) {
    const psxfmv_cdrom_config config = {.has_jitter = seed != NOMINAL, .seed = (uint32_t)seed};
    *self = (host){.disc = {.tracks = {{.start = 150}},
                            .track_count = 1,
                            .lead_out = 58 * 4500,
                            .read = read_sector,
                            .context = self}};
    psxfmv_cdrom_init(&self->cd, &config);
    psxfmv_cdrom_start_with(&self->cd, &self->disc);
}

void host_wait(host *self, uint32_t cycles) {
    psxfmv_cdrom_run(&self->cd, cycles);
    self->now += cycles;
}

void host_send(host *self, const uint8_t *bytes, size_t count) {
    psxfmv_cdrom_write(&self->cd, 0, 0);
    for (size_t i = 1; i < count; i++) {
        psxfmv_cdrom_write(&self->cd, 2, bytes[i]);
    }
    psxfmv_cdrom_write(&self->cd, 1, bytes[0]);
}

answer host_take(host *self) {
    psxfmv_cdrom *cd = &self->cd;
    answer found = {0};
    while ((found.interrupt = psxfmv_cdrom_interrupt(cd)) == 0 && found.cycles < 10 * SECOND) {
        const uint32_t step = min_u32(psxfmv_cdrom_next_event(cd), SECOND);
        host_wait(self, step);
        found.cycles += step;
    }
    psxfmv_cdrom_write(cd, 0, 0);
    if (found.interrupt == PSXFMV_CD_INT_DATA) {
        psxfmv_cdrom_write(cd, 3, 0x80);
        psxfmv_cdrom_read_data(cd, found.data, sizeof found.data);
        psxfmv_cdrom_write(cd, 3, 0);
    }
    while (psxfmv_cdrom_read(cd, 0) & PSXFMV_CD_RESULT_READY) {
        found.bytes[found.size++] = psxfmv_cdrom_read(cd, 1);
    }
    host_wait(self, HOST_LAG);
    psxfmv_cdrom_write(cd, 0, 1);
    psxfmv_cdrom_write(cd, 3, 0x1F);
    return found;
}

answer host_expect(host *self, unsigned interrupt) {
    const uint64_t start = self->now;
    answer found = host_take(self);
    while (found.interrupt == PSXFMV_CD_INT_DATA && interrupt != PSXFMV_CD_INT_DATA &&
           self->now - start < 10 * SECOND) {
        found = host_take(self);
    }
    if (found.interrupt != interrupt) {
        cr_assert_fail("INT%u (%02x %02x), not INT%u", found.interrupt, found.bytes[0],
                       found.bytes[1], interrupt);
    }
    found.cycles = (uint32_t)(self->now - HOST_LAG - start);
    return found;
}

void host_setloc(host *self, uint32_t position) {
    uint8_t time[3];
    psxfmv_cd_write_time(position, time);
    COMMAND(self, PSXFMV_CD_SETLOC, time[0], time[1], time[2]);
}
