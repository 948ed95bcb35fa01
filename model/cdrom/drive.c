/* The spindle and the head. The disc passes the head at a constant speed, so a turn holds more
 * sectors further out, and a sector that has just gone by is a whole turn away. Lengths along the
 * spiral are in 256ths of a sector. */
#include "model/cdrom/units.h"

enum {
    SECTOR = 256,
    /* Up to here the lens jumps alone, and the disc's angle is kept. */
    MOST_LENS_TRACKS = 32,
};

static int32_t square_root(uint32_t square) {
    uint32_t root = 0;
    for (uint32_t bit = 1U << 15; bit != 0; bit >>= 1) {
        root += (root + bit) * (root + bit) <= square ? bit : 0;
    }
    return (int32_t)root;
}

/* A spiral that starts at 25 mm, with a pitch of 1.6 um, at 1.25 m/s. */
static int32_t turn_at(int32_t position) {
    return square_root(5815000 + on_disc(position) * 159 / 2);
}

static uint32_t tracks_between(int32_t a, int32_t b) {
    const int32_t sectors = a < b ? b - a : a - b;
    return (uint32_t)(1 + 2 * SECTOR * sectors / (turn_at(a) + turn_at(b)));
}

/* Fitted: straight lines between the consoles' medians, less half a turn. */
static uint32_t crossing_cycles(uint32_t tracks) {
    static const struct {
        uint32_t tracks;
        uint32_t cycles;
    } points[] = {{1, 30000}, {68, 4000000}, {2250, 8600000}, {10700, 17200000}, {17000, 30200000}};
    size_t i = 1;
    while (i + 1 < sizeof points / sizeof *points && tracks > points[i].tracks) {
        i++;
    }
    const uint32_t slope =
        (points[i].cycles - points[i - 1].cycles) / (points[i].tracks - points[i - 1].tracks);
    return points[i - 1].cycles + slope * (tracks - points[i - 1].tracks);
}

static int32_t length_of(const psxfmv_cdrom *cd, uint32_t cycles) {
    return (int32_t)(cycles / (sector_period(cd) / SECTOR));
}

static uint32_t cycles_of(const psxfmv_cdrom *cd, int32_t length) {
    return (uint32_t)length * (sector_period(cd) / SECTOR);
}

/* Where the head is, or for one that is moving, where it would be on the track that it is bound
 * for. */
static int32_t place_now(const psxfmv_cdrom *cd) {
    const psxfmv_cd_drive *drive = &cd->drive;
    const int32_t next =
        drive->is_moving ? SECTOR * drive->goal - drive->landing : SECTOR * (drive->head + 1);
    return next - length_of(cd, cd->timers[PSXFMV_CD_TIMER_HEAD] + cycles_of(cd, 1) - 1);
}

/* Returns the cycles until the disc is up to speed. */
static uint32_t start_motor(psxfmv_cdrom *cd) {
    uint32_t *timer = &cd->timers[PSXFMV_CD_TIMER_MOTOR];
    if (cd->drive.motor == MOTOR_OFF || cd->drive.motor == MOTOR_BRAKING) {
        const uint32_t turn = (uint32_t)turn_at(HOME) * (PSXFMV_CD_SECTOR_CYCLES / SECTOR);
        cd->drive.motor = MOTOR_STARTING;
        cd->drive.head = HOME;
        *timer += MILLISECONDS(1640) + turn * psxfmv_cd_vary(cd, 0, 2);
    }
    return *timer;
}

static uint32_t longer(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

void psxfmv_cd_move_head(psxfmv_cdrom *cd, int32_t goal, uint32_t least_cycles) {
    psxfmv_cd_drive *drive = &cd->drive;
    uint32_t *timer = &cd->timers[PSXFMV_CD_TIMER_HEAD];
    const uint32_t spin_up = start_motor(cd);
    const int32_t turn = turn_at(goal);
    const int32_t gap = SECTOR * goal - place_now(cd);
    const bool was_moving = drive->is_moving;
    const uint32_t tracks = tracks_between(was_moving ? drive->goal : drive->head, goal);
    drive->goal = goal;
    drive->has_arrived = false;
    if (!was_moving && spin_up + least_cycles == 0 && gap > 0 && gap <= turn + SECTOR) {
        return;
    }
    drive->is_moving = true;
    cd->loop.has_jumped = true;
    cd->buffer.is_receiving = false;
    cd->timers[PSXFMV_CD_TIMER_SUBCODE] = 0;
    *timer =
        longer(longer(spin_up + crossing_cycles(tracks), least_cycles), was_moving ? *timer : 0);
    if (tracks <= MOST_LENS_TRACKS && *timer < MILLISECONDS(100)) {
        drive->landing = (uint16_t)(((gap - length_of(cd, *timer) - 1) % turn + turn) % turn + 1);
        return;
    }
    /* A sled comes down within a sector or so of the same place, but now and then a track short. */
    const int32_t scatter = SECTOR * ((int32_t)psxfmv_cd_vary(cd, 0, 2) - 1);
    const bool falls_short = tracks > MOST_LENS_TRACKS && psxfmv_cd_vary(cd, 0, 3) == 0;
    drive->landing = (uint16_t)(turn / 2 + scatter + (falls_short ? turn : 0));
}

void psxfmv_cd_change_speed(psxfmv_cdrom *cd, int32_t goal) {
    if (cd->drive.motor == MOTOR_ON) {
        psxfmv_cd_move_head(cd, goal, psxfmv_cd_vary(cd, MILLISECONDS(540), MILLISECONDS(710)));
    }
}

/* Without a goal to aim for, the sled creeps inwards. */
uint32_t psxfmv_cd_lead_in_cycles(psxfmv_cdrom *cd) {
    return psxfmv_cd_vary(cd, MILLISECONDS(550), MILLISECONDS(950)) +
           9500 * tracks_between(cd->drive.head, HOME);
}

void psxfmv_cd_brake(psxfmv_cdrom *cd) {
    psxfmv_cd_drive *drive = &cd->drive;
    drive->is_moving = drive->has_arrived = false;
    cd->timers[PSXFMV_CD_TIMER_HEAD] = cd->timers[PSXFMV_CD_TIMER_SUBCODE] = 0;
    if (drive->motor == MOTOR_STARTING) {
        drive->motor = MOTOR_OFF;
        cd->timers[PSXFMV_CD_TIMER_MOTOR] = 0;
    } else if (drive->motor == MOTOR_ON) {
        const uint32_t cycles = psxfmv_cd_vary(cd, MILLISECONDS(400), MILLISECONDS(470));
        drive->motor = MOTOR_BRAKING;
        cd->timers[PSXFMV_CD_TIMER_MOTOR] =
            sector_period(cd) == PSXFMV_CD_SECTOR_CYCLES ? cycles : cycles / 5 * 9;
    }
}

void psxfmv_cd_step_motor(psxfmv_cdrom *cd) {
    if (cd->drive.motor == MOTOR_STARTING) {
        cd->drive.motor = MOTOR_ON;
    } else {
        cd->drive.motor = MOTOR_OFF;
        psxfmv_cd_complete(cd);
    }
}

void psxfmv_cd_step_head(psxfmv_cdrom *cd) {
    psxfmv_cd_drive *drive = &cd->drive;
    if (drive->is_moving) {
        const int32_t whole = (drive->landing - 1) / SECTOR;
        drive->is_moving = false;
        drive->head = drive->goal - whole - 1;
        cd->timers[PSXFMV_CD_TIMER_HEAD] = cycles_of(cd, drive->landing - SECTOR * whole);
        return;
    }
    drive->head += drive->head < PSXFMV_CD_POSITIONS;
    cd->timers[PSXFMV_CD_TIMER_HEAD] = sector_period(cd);
    cd->timers[PSXFMV_CD_TIMER_SUBCODE] = sector_period(cd) / 5 * 2;
    psxfmv_cd_pass_sector(cd);
}
