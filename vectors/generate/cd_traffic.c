/* The drive's buffer under a late host, and its routing of mixed streams. */
#include "vectors/generate/generate.h"

#define COMMAND(self, ...)                                                                         \
    (record_command(self, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})), \
     record_interrupt(self))

enum { MIXED_SECTORS = 24 };

static void start_reading(draft *self, uint8_t mode) {
    COMMAND(self, PSXFMV_CD_SETMODE, mode | PSXFMV_CD_MODE_WHOLE_SECTOR);
    COMMAND(self, PSXFMV_CD_SETLOC, 0, 2, 0);
    COMMAND(self, PSXFMV_CD_READ_N);
}

/* The host wakes well inside a sector, where no jitter changes what it finds. */
static void generate_overrun(unsigned speed, unsigned sectors) {
    char file[40];
    char name[64];
    snprintf(file, sizeof file, "cd-overruns/%ux-late-%02u", speed, sectors);
    snprintf(name, sizeof name, "the host is %u sectors late", sectors);
    draft self;
    draft_open(&self, file, name,
               speed == 1 ? "the rule is captured: ps1-console-tests, cd-queue"
                          : "the rule is captured at single speed: ps1-console-tests, cd-queue");
    psxfmv_writer_put(&self.writer, "level status\n\ndisc 01:00:00\n");
    record_start(&self);
    start_reading(&self, speed == 2 ? 0x80 : 0);
    for (unsigned sector = 0; sector < 4; sector++) {
        record_interrupt(&self);
        record_data(&self, 3);
        if (sector == 0) {
            record_wait(&self, (10 * sectors + 4) * (PSXFMV_CD_SECTOR_CYCLES / 10) / speed);
        }
    }
    draft_save(&self);
}

static void generate_mixture(uint8_t mode) {
    static const uint8_t submodes[] = {0x08, 0x48, 0x42, 0x64, 0x24, 0x64};
    char file[40];
    snprintf(file, sizeof file, "cd-mixtures/mode-%02x", mode);
    draft self;
    draft_open(&self, file, "which sectors of a mixed stream reach the host",
               "the rule is documented: psx-spx, CDROM Drive; and in part captured: "
               "ps1-console-tests, cd-xa");
    psxfmv_writer_put(&self.writer, "\ndisc 01:00:00\n");
    for (unsigned sector = 0; sector < MIXED_SECTORS; sector++) {
        const int32_t file_and_channel = pick(&self, 0, 3);
        psxfmv_writer_put(&self.writer, "sectors 00:02:%02u %02x %02x %02x 11\n", sector,
                          file_and_channel / 2, file_and_channel % 2,
                          submodes[pick(&self, 0, sizeof submodes - 1)]);
    }
    record_start(&self);
    COMMAND(&self, PSXFMV_CD_SETFILTER, 1, 1);
    start_reading(&self, mode);
    for (unsigned sector = 0; sector < MIXED_SECTORS; sector++) {
        record_interrupt(&self);
        record_data(&self, 7);
    }
    draft_save(&self);
}

void generate_cd_traffic(void) {
    static const uint8_t delays[] = {1, 2, 7, 8, 9, 17};
    for (size_t i = 0; i < 2 * sizeof delays; i++) {
        generate_overrun(1 + i % 2, delays[i / 2]);
    }
    for (unsigned bits = 0; bits < 4; bits++) {
        generate_mixture((uint8_t)((bits & 1) << 3 | (bits & 2) << 5));
    }
}
