/* Power, the lid, and time. */
#include "model/cdrom/units.h"

/* A Weyl sequence through MurmurHash3's finaliser, so that any seed is good. */
static uint32_t next_random(psxfmv_cdrom *cd) {
    uint32_t mixed = cd->random += 0x9E3779B9U;
    mixed = (mixed ^ mixed >> 16) * 0x85EBCA6BU;
    mixed = (mixed ^ mixed >> 13) * 0xC2B2AE35U;
    return mixed ^ mixed >> 16;
}

uint32_t psxfmv_cd_vary(psxfmv_cdrom *cd, uint32_t least, uint32_t most) {
    const uint32_t share = cd->has_jitter ? next_random(cd) : INT32_MAX;
    return least + (uint32_t)((uint64_t)share * (most - least + 1) >> 32);
}

void psxfmv_cdrom_init(psxfmv_cdrom *cd, const psxfmv_cdrom_config *config) {
    *cd = (psxfmv_cdrom){.firmware.next_sector = PSXFMV_CD_FIRST_POSITION,
                         .sound = {.volumes = {0x80, 0, 0x80}, .next_volumes = {0x80, 0, 0x80}}};
    if (config != NULL) {
        cd->region = (uint8_t)(config->is_scph_5903 ? PSXFMV_REGION_JAPAN : config->region);
        cd->is_scph_5903 = config->is_scph_5903;
        cd->sound.decoder.rounding = config->rounding;
        cd->has_jitter = config->has_jitter;
        cd->random = config->has_jitter ? config->seed : 0;
    }
    /* A console's differs from one day to the next. */
    cd->sound.resampler.phase = (uint8_t)(cd->has_jitter ? psxfmv_cd_vary(cd, 0, 2) : 0);
}

static void set_disc(psxfmv_cdrom *cd, const psxfmv_cd_disc *disc) {
    const bool has_tracks = disc != NULL && disc->track_count - 1 < PSXFMV_CD_MOST_TRACKS;
    cd->drive.lid_is_open = false;
    cd->disc = has_tracks ? disc : NULL;
}

void psxfmv_cdrom_start_with(psxfmv_cdrom *cd, const psxfmv_cd_disc *disc) {
    set_disc(cd, disc);
    if (cd->disc != NULL) {
        cd->drive =
            (psxfmv_cd_drive){.motor = MOTOR_ON, .has_arrived = true, .head = HOME, .goal = HOME};
        cd->firmware.job = JOB_HOLD;
        cd->firmware.has_toc = true;
        psxfmv_cd_read_q(disc, HOME, cd->firmware.q);
        cd->timers[PSXFMV_CD_TIMER_MOTOR] = 0;
        cd->timers[PSXFMV_CD_TIMER_HEAD] = psxfmv_cd_vary(cd, 1, sector_period(cd));
        psxfmv_cd_wake_loop(cd);
    } else {
        psxfmv_cd_stop(cd);
        cd->firmware.has_toc = false;
    }
    cd->timers[PSXFMV_CD_TIMER_TOC] = 0;
}

void psxfmv_cdrom_open_lid(psxfmv_cdrom *cd) {
    if (cd->drive.lid_is_open) {
        return;
    }
    cd->firmware.awaited = 0;
    psxfmv_cd_stop(cd);
    cd->drive.lid_is_open = true;
    cd->disc = NULL;
    cd->firmware.was_open = true;
    cd->firmware.has_toc = false;
    cd->timers[PSXFMV_CD_TIMER_TOC] = 0;
    cd->loop.second = (psxfmv_cd_response){PSXFMV_CD_INT_ERROR, 2, {STAT_ERROR, ERROR_LID_OPENED}};
    psxfmv_cd_wake_loop(cd);
}

void psxfmv_cdrom_close_lid(psxfmv_cdrom *cd, const psxfmv_cd_disc *disc) {
    if (!cd->drive.lid_is_open) {
        return;
    }
    set_disc(cd, disc);
    if (cd->disc != NULL) {
        psxfmv_cd_start_job(cd, JOB_HOLD, HOME, 0);
        cd->timers[PSXFMV_CD_TIMER_TOC] =
            psxfmv_cd_vary(cd, MILLISECONDS(6350), MILLISECONDS(6600));
    }
}

void psxfmv_cdrom_set_listener(psxfmv_cdrom *cd, psxfmv_cd_listener listener, void *context) {
    cd->listener = listener;
    cd->listener_context = context;
}

void psxfmv_cdrom_set_tap(psxfmv_cdrom *cd, psxfmv_cd_tap tap, void *context) {
    cd->tap = tap;
    cd->tap_context = context;
}

static void expire(psxfmv_cdrom *cd, unsigned timer) {
    switch (timer) {
    case PSXFMV_CD_TIMER_HEAD:
        psxfmv_cd_step_head(cd);
        break;
    case PSXFMV_CD_TIMER_SUBCODE:
        cd->loop.has_subcode = true;
        break;
    case PSXFMV_CD_TIMER_MOTOR:
        psxfmv_cd_step_motor(cd);
        break;
    case PSXFMV_CD_TIMER_TOC:
        cd->firmware.has_toc = cd->disc != NULL;
        break;
    case PSXFMV_CD_TIMER_SEARCH:
        psxfmv_cd_give_up(cd);
        break;
    default:
        psxfmv_cd_step_loop(cd);
        return;
    }
    psxfmv_cd_wake_loop(cd);
}

static uint32_t soonest(const uint32_t *timers, unsigned count) {
    uint32_t cycles = PSXFMV_NEVER;
    for (unsigned i = 0; i < count; i++) {
        cycles = timers[i] != 0 ? min_u32(cycles, timers[i]) : cycles;
    }
    return cycles;
}

void psxfmv_cdrom_run(psxfmv_cdrom *cd, uint32_t cycles) {
    while (cycles != 0) {
        const uint32_t step = min_u32(cycles, soonest(cd->timers, PSXFMV_CD_TIMERS));
        cycles -= step;
        cd->sound_cycles_owed += step;
        /* Those that are due stay at 1 until their turn, so that an earlier one can stop them. */
        unsigned due = 0;
        for (unsigned i = 0; i < PSXFMV_CD_TIMERS; i++) {
            due |= (unsigned)(cd->timers[i] == step) << i;
            cd->timers[i] -= cd->timers[i] == 0 ? 0 : min_u32(step, cd->timers[i] - 1);
        }
        psxfmv_cd_take_in_bytes(cd);
        for (unsigned i = 0; due >> i != 0; i++) {
            if ((due >> i & 1) && cd->timers[i] == 1) {
                cd->timers[i] = 0;
                expire(cd, i);
            }
        }
    }
    psxfmv_cd_catch_up_sound(cd);
}

void psxfmv_cdrom_tick(psxfmv_cdrom *cd) {
    psxfmv_cdrom_run(cd, 1);
}

/* The loop shows nothing while it only goes round. */
uint32_t psxfmv_cdrom_next_event(const psxfmv_cdrom *cd) {
    const unsigned count = psxfmv_cd_loop_has_news(cd) ? PSXFMV_CD_TIMERS : PSXFMV_CD_TIMER_LOOP;
    return min_u32(soonest(cd->timers, count), psxfmv_cd_next_sound_event(cd));
}
