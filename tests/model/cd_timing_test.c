/* The model's distributions against the consoles'. `--verbose` prints the figures of docs/cdrom.md.
 * A single figure is met within 10%, and a range must hold the model's. */
#include <math.h>

#include "tests/support/host.h"

enum { SEEDS = 100, MOST = 20000 };

typedef struct {
    double values[MOST];
    size_t count;
} series;

typedef struct {
    double least;
    double median;
    double mean;
    double deviation;
    double most;
} summary;

static host self;
static series first;
static series second;

static void add(series *to, double value) {
    to->values[to->count++] = value;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Leaves the series sorted, and ready to be filled again. */
static summary sum_up(series *of, const char *name) {
    qsort(of->values, of->count, sizeof *of->values, compare);
    summary found = {of->values[0], of->values[of->count / 2], 0, 0, of->values[of->count - 1]};
    for (size_t i = 0; i < of->count; i++) {
        found.mean += of->values[i] / (double)of->count;
        found.deviation += of->values[i] * of->values[i] / (double)of->count;
    }
    found.deviation = sqrt(fmax(0, found.deviation - found.mean * found.mean));
    cr_log_info("%s: %.7g to %.7g, median %.7g, mean %.7g, sd %.5g", name, found.least, found.most,
                found.median, found.mean, found.deviation);
    of->count = 0;
    return found;
}

#define WITHIN(value, least, most)                                                                 \
    cr_expect((value) >= (least) && (value) <= (most), #value " is %g", (double)(value))
#define NEAR(value, target) WITHIN(value, 0.9 * (target), 1.1 * (target))

static void seek_to(uint32_t position) {
    host_setloc(&self, position);
    COMMAND(&self, PSXFMV_CD_SEEK_L);
    host_expect(&self, PSXFMV_CD_INT_COMPLETE);
}

static void read_from(uint32_t position, unsigned speed) {
    COMMAND(&self, PSXFMV_CD_SETMODE, speed == 2 ? PSXFMV_CD_MODE_DOUBLE_SPEED : 0);
    host_setloc(&self, position);
    COMMAND(&self, PSXFMV_CD_READ_N);
    host_expect(&self, PSXFMV_CD_INT_DATA);
}

static double cycles_to_completion(void) {
    return HOST_LAG + host_expect(&self, PSXFMV_CD_INT_COMPLETE).cycles;
}

/* As cd-ack-times does it: the head is idle, and the commands are up to 2 ms apart. */
static summary time_command(uint8_t command, const char *name) {
    for (int seed = 0; seed < SEEDS; seed++) {
        random_source random = {(uint64_t)seed};
        host_start(&self, seed);
        seek_to(166);
        for (unsigned i = 0; i < MOST / SEEDS; i++) {
            host_wait(&self, random_below(&random, SECOND / 500));
            add(&first, COMMAND(&self, command).cycles);
            if (command == PSXFMV_CD_GET_ID || command == PSXFMV_CD_PAUSE) {
                add(&second, cycles_to_completion());
            }
        }
    }
    return sum_up(&first, name);
}

Test(cd_timing, first_responses) {
    const summary getstat = time_command(PSXFMV_CD_GETSTAT, "Getstat");
    NEAR(getstat.least, 18400);
    NEAR(getstat.mean - getstat.least, 21000);
    static const double limits[] = {32768, 49152, 98304, 180224};
    size_t below = 0;
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        while (below < MOST && first.values[below] < limits[i]) {
            below++;
        }
        cr_log_info("under %.0f: %.1f%%", limits[i], 100.0 * (double)below / MOST);
    }
    NEAR(first.values[MOST * 96 / 100], 98304);
    NEAR(getstat.most, 218022);

    const summary getloc = time_command(PSXFMV_CD_GETLOC_P, "GetlocP");
    WITHIN(getloc.least, 32469, 34815);
    WITHIN(getloc.mean, 53311, 58017);
    NEAR(getloc.most, 218022);
}

Test(cd_timing, second_responses) {
    time_command(PSXFMV_CD_GET_ID, "GetID");
    const summary id = sum_up(&second, "GetID's second");
    NEAR(id.mean, 19870);
    time_command(PSXFMV_CD_PAUSE, "Pause");
    const summary pause = sum_up(&second, "Pause's second, when paused");
    NEAR(pause.mean, 8150);
}

Test(cd_timing, init) {
    for (int seed = 0; seed < SEEDS; seed++) {
        host_start(&self, seed);
        COMMAND(&self, PSXFMV_CD_INIT);
        cycles_to_completion();
        for (unsigned i = 0; i < 12; i++) {
            host_wait(&self, 1000 * i);
            add(&first, COMMAND(&self, PSXFMV_CD_INIT).cycles);
            add(&second, cycles_to_completion());
        }
    }
    const summary response = sum_up(&first, "Init");
    const summary completion = sum_up(&second, "Init's second");
    NEAR(response.least, 60000);
    WITHIN(response.mean, 70000, 86000);
    NEAR(completion.mean, 4200000);
}

Test(cd_timing, sectors_jitter_and_do_not_drift) {
    for (unsigned speed = 1; speed <= 2; speed++) {
        const double period = (double)SECTOR / speed;
        for (int seed = 0; seed < 20; seed++) {
            host_start(&self, seed);
            read_from(1000, speed);
            for (unsigned i = 0; i < 1000; i++) {
                add(&first, HOST_LAG + host_expect(&self, PSXFMV_CD_INT_DATA).cycles - period);
            }
        }
        const summary jitter =
            sum_up(&first, text_of("An interval at %ux, less the period", speed));
        WITHIN(fabs(jitter.mean), 0, 32);
        WITHIN(jitter.deviation, 7000, 11000);
        NEAR(fmax(jitter.most, -jitter.least), 32000);
    }
}

Test(cd_timing, a_sector_behind_a_command) {
    for (int seed = 0; seed < SEEDS; seed++) {
        host_start(&self, seed);
        read_from(1000, 2);
        for (uint32_t early = 30000; early < 70000; early += 1000) {
            host_wait(&self, SECTOR / 2 - early);
            SEND(&self, PSXFMV_CD_GETSTAT);
            const bool is_first = host_take(&self).interrupt == PSXFMV_CD_INT_ACKNOWLEDGE;
            const uint32_t later = HOST_LAG + host_take(&self).cycles;
            if (is_first && later < 30000) {
                add(&first, later);
            }
            add(&second, is_first ? early : -1.0);
            host_expect(&self, PSXFMV_CD_INT_DATA);
        }
    }
    const summary held = sum_up(&first, "INT1 behind INT3");
    WITHIN(held.least, 15900, 16500);
    WITHIN(held.most, 15900, 16500);
    /* The leads are spread evenly, so the share that lost gives the lead at which half do. */
    double lost = 0;
    for (size_t i = 0; i < second.count; i++) {
        lost += (second.values[i] < 0) / (double)second.count;
    }
    cr_log_info("A command beats a sector from a lead of %.0f", 30000 + 40000 * lost);
    NEAR(30000 + 40000 * lost, 47000);
}

Test(cd_timing, a_pause_takes_a_turn) {
    static const uint32_t places[][3] = {{166, 6, 8}, {29 * 4500, 12, 15}, {46 * 4500, 15, 17}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        for (int seed = 0; seed < SEEDS; seed++) {
            const unsigned speed = 1 + (unsigned)seed % 2;
            host_start(&self, seed);
            read_from(places[i][0], speed);
            host_wait(&self, SECTOR / speed / 4 * ((unsigned)seed / 2 % 4));
            COMMAND(&self, PSXFMV_CD_PAUSE);
            add(&first, cycles_to_completion() * speed / SECTOR);
        }
        const summary pause = sum_up(&first, text_of("Pause at %u, in sectors", places[i][0]));
        WITHIN(pause.mean, places[i][1], places[i][2]);
    }
}

Test(cd_timing, seeks) {
    for (uint32_t ahead = 1; ahead < 10; ahead++) {
        for (int seed = 0; seed < SEEDS; seed++) {
            host_start(&self, seed);
            seek_to(1150);
            COMMAND(&self, PSXFMV_CD_GETLOC_P); /* as cd-seek-map does */
            host_setloc(&self, 1150 + ahead);
            const double cycles = COMMAND(&self, PSXFMV_CD_SEEK_L).cycles;
            add(&first, (cycles + cycles_to_completion()) / SECTOR);
        }
        const summary near = sum_up(&first, text_of("A seek %u ahead, in sectors", ahead));
        NEAR(near.mean, ahead - 0.2);
    }
    static const double far[][2] = {{5, 0.34}, {30, 0.63}, {55, 1.05}};
    for (size_t i = 0; i < COUNT_OF(far); i++) {
        for (int seed = 0; seed < SEEDS; seed++) {
            host_start(&self, seed);
            host_setloc(&self, (uint32_t)far[i][0] * 4500);
            COMMAND(&self, PSXFMV_CD_SEEK_L);
            add(&first, cycles_to_completion() / SECOND);
        }
        const summary seek = sum_up(&first, text_of("A seek to minute %.0f, in s", far[i][0]));
        NEAR(seek.mean, far[i][1]);
        NEAR(seek.median, far[i][1]);
    }
}

Test(cd_timing, the_spindle) {
    for (int seed = 0; seed < SEEDS; seed++) {
        host_start(&self, seed);
        COMMAND(&self, PSXFMV_CD_STOP);
        cycles_to_completion();
        COMMAND(&self, PSXFMV_CD_MOTOR_ON);
        add(&first, cycles_to_completion() / SECOND);
        for (unsigned i = 0; i < 2; i++) {
            COMMAND(&self, PSXFMV_CD_SETMODE, i == 0 ? PSXFMV_CD_MODE_DOUBLE_SPEED : 0);
            const uint64_t start = self.now;
            host_wait(&self, SECOND / 10);
            seek_to(166);
            add(&second, (double)(self.now - start) / SECOND);
        }
    }
    const summary start = sum_up(&first, "Spin-up, in s");
    const summary change = sum_up(&second, "A change of speed, in s");
    WITHIN(start.least, 1.2, 2.2);
    WITHIN(start.most, 1.2, 2.2);
    WITHIN(change.least, 0.55, 0.8);
    WITHIN(change.most, 0.55, 0.8);
}
