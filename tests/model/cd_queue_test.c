/* The cd-queue log: what a host gets when it is late, and when it sends commands meanwhile. */
#include <stdio.h>

#include "tests/support/host.h"

enum { SEEDS = 40 };

/* After the first sector: d is a delay, g GetlocL, p Pause, and a dot the next interrupt. A digit
 * is a sector that is read in part, with its request still up at the acknowledge. */
static const char *const scripts[] = {"...",      "d...",   "dd...", "g....", "dg....", "gd....",
                                      "dgd.....", "p..",    "dp...", "pd..",  "dpd...", "gp..",
                                      "dgp....",  "gdp...", "d1..",  "d2.."};

/* The rows whose outcome depends on the seed; see docs/cdrom.md. */
static const char races[] = "EGIKMN";

static void describe(answer found, char *text, size_t room) {
    const uint8_t *time = found.interrupt == PSXFMV_CD_INT_DATA ? found.data : found.bytes;
    if (found.interrupt == 0) {
        snprintf(text, room, " (none)");
    } else if (found.interrupt == PSXFMV_CD_INT_DATA || found.size == 8) {
        snprintf(text, room, " INT%u:%s%02X:%02X:%02X", found.interrupt,
                 found.size == 8 ? "getloc " : "", time[0], time[1], time[2]);
    } else {
        snprintf(text, room, " INT%u:stat %02X", found.interrupt, found.bytes[0]);
    }
}

static void read_in_part(psxfmv_cdrom *cd, size_t count, char *text, size_t room) {
    uint8_t bytes[2060];
    psxfmv_cdrom_write(cd, 0, 0);
    psxfmv_cdrom_write(cd, 3, 0x80);
    psxfmv_cdrom_read_data(cd, bytes, count);
    snprintf(text, room, " INT%u:%02X:%02X:%02X(part-read)", psxfmv_cdrom_interrupt(cd), bytes[0],
             bytes[1], bytes[2]);
    psxfmv_cdrom_write(cd, 0, 1);
    psxfmv_cdrom_write(cd, 3, 0x1F);
    psxfmv_cdrom_write(cd, 0, 0);
    psxfmv_cdrom_write(cd, 3, 0);
}

static void play_script(const char *script, uint32_t delay, int seed, char text[200]) {
    static host self;
    host_start(&self, seed);
    COMMAND(&self, PSXFMV_CD_SETMODE, PSXFMV_CD_MODE_WHOLE_SECTOR);
    host_setloc(&self, 150);
    COMMAND(&self, PSXFMV_CD_READ_N);
    describe(host_take(&self), text, 200);
    for (; *script != 0; script++) {
        const size_t used = strlen(text);
        if (*script == 'd') {
            host_wait(&self, delay);
        } else if (*script == 'g' || *script == 'p') {
            SEND(&self, *script == 'g' ? PSXFMV_CD_GETLOC_L : PSXFMV_CD_PAUSE);
        } else if (*script == '.') {
            describe(host_take(&self), text + used, 200 - used);
        } else {
            read_in_part(&self.cd, *script == '1' ? 3 : 2060, text + used, 200 - used);
        }
    }
}

Test(cd_queue, every_row_at_every_delay) {
    char *log =
        (char *)read_file(test_data("captures/ps1-console-tests/cd-queue-SCPH-5501.txt")).bytes;
    uint32_t delay = 0;
    unsigned rows = 0;
    for (char *line = strtok(log, "\r\n"); line != NULL; line = strtok(NULL, "\r\n")) {
        if (strncmp(line, "--- DELAY ", 10) == 0) {
            delay = (uint32_t)strtoul(line + 10, NULL, 10);
        }
        const char *logged = strstr(line, ": INT1");
        if (logged == NULL) {
            continue;
        }
        unsigned agreeing = 0;
        int first = 0;
        char text[200];
        for (int seed = SEEDS; seed >= 1; seed--) {
            play_script(scripts[*line - 'A'], delay, seed, text);
            agreeing += strcmp(text, logged + 1) == 0;
            first = strcmp(text, logged + 1) == 0 ? seed : first;
        }
        cr_log_info("%c at %u: %u of %d seeds, from seed %d", *line, delay, agreeing, SEEDS, first);
        cr_expect(strchr(races, *line) != NULL ? agreeing > 0 && agreeing < SEEDS
                                               : agreeing == SEEDS,
                  "%u seeds give %s\nseed 1 gives%s", agreeing, line, text);
        rows++;
    }
    cr_assert_eq(rows, 48);
}
