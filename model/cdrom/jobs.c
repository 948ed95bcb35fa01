/* What the firmware does with the drive, from a command to its second response. */
#include "model/cdrom/units.h"

enum { LEAD_OUT_SECTORS = 90 * 75 };

uint8_t psxfmv_cd_stat(const psxfmv_cdrom *cd) {
    static const uint8_t on_arrival[] = {0, 0, STAT_READ, STAT_READ, STAT_PLAY};
    const psxfmv_cd_firmware *firmware = &cd->firmware;
    const bool is_turning = cd->drive.motor == MOTOR_ON || cd->drive.motor == MOTOR_BRAKING;
    const bool is_seeking =
        firmware->job != JOB_HOLD && !cd->drive.has_arrived && firmware->scan == 0;
    return (uint8_t)((is_turning ? STAT_MOTOR : 0) | (firmware->was_open ? STAT_LID : 0) |
                     (is_seeking ? STAT_SEEK : on_arrival[firmware->job]));
}

psxfmv_cd_response psxfmv_cd_stat_response(const psxfmv_cdrom *cd, unsigned interrupt) {
    return (psxfmv_cd_response){(uint8_t)interrupt, 1, {psxfmv_cd_stat(cd)}};
}

static void end_job(psxfmv_cdrom *cd) {
    cd->firmware.job = JOB_HOLD;
    cd->firmware.scan = 0;
    cd->firmware.failure = FAILURE_NONE;
    cd->timers[PSXFMV_CD_TIMER_SEARCH] = 0;
    cd->buffer.is_receiving = false;
    cd->loop.has_sector = false;
    cd->loop.notice = (psxfmv_cd_response){0};
}

void psxfmv_cd_stop(psxfmv_cdrom *cd) {
    end_job(cd);
    cd->firmware.decodes_headers = cd->firmware.has_header = cd->firmware.has_read = false;
    cd->firmware.next_sector = PSXFMV_CD_FIRST_POSITION;
    psxfmv_cd_brake(cd);
}

void psxfmv_cd_start_search(psxfmv_cdrom *cd, failure_kind failure) {
    static const uint16_t patience[] = {
        [FAILURE_NO_HEADER] = 8570,  [FAILURE_NO_SPIRAL] = 6900,
        [FAILURE_NO_SESSION] = 3000, [FAILURE_NO_SESSION_AGAIN] = 1000,
        [FAILURE_NO_POINT] = 6000,   [FAILURE_NO_POINT_AGAIN] = 1000};
    cd->firmware.failure = (uint8_t)failure;
    cd->timers[PSXFMV_CD_TIMER_SEARCH] = MILLISECONDS(patience[failure]);
}

static bool is_on_spiral(const psxfmv_cd_disc *disc, int32_t position) {
    const uint32_t edge = disc->edge != 0 ? disc->edge : disc->lead_out + LEAD_OUT_SECTORS;
    return on_disc(position) < min_u32(edge, PSXFMV_CD_POSITIONS);
}

void psxfmv_cd_start_job(psxfmv_cdrom *cd, job_kind job, int32_t goal, uint32_t least_cycles) {
    end_job(cd);
    cd->firmware.job = (uint8_t)job;
    psxfmv_cd_move_head(cd, goal, least_cycles);
    if (job == JOB_HOLD) {
        return;
    }
    cd->firmware.next_sector = goal;
    cd->firmware.has_header = cd->firmware.has_read = false;
    if (!is_on_spiral(cd->disc, goal)) {
        psxfmv_cd_start_search(cd, FAILURE_NO_SPIRAL);
    } else if (cd->firmware.decodes_headers &&
               psxfmv_cd_track_at(cd->disc, on_disc(goal))->kind == PSXFMV_TRACK_AUDIO) {
        psxfmv_cd_start_search(cd, FAILURE_NO_HEADER);
    }
}

void psxfmv_cd_complete(psxfmv_cdrom *cd) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    if (firmware->awaited == PSXFMV_CD_GET_Q && cd->disc != NULL) {
        cd->loop.second = (psxfmv_cd_response){PSXFMV_CD_INT_COMPLETE, PSXFMV_CD_Q_BYTES + 1, {0}};
        psxfmv_cd_read_point(cd->disc, firmware->point, cd->loop.second.bytes);
    } else if (firmware->awaited != 0 && firmware->awaited != PSXFMV_CD_RESET) {
        cd->loop.second = psxfmv_cd_stat_response(cd, PSXFMV_CD_INT_COMPLETE);
    }
    firmware->awaited = 0;
}

void psxfmv_cd_give_up(psxfmv_cdrom *cd) {
    const failure_kind failure = cd->firmware.failure;
    uint8_t stat = (uint8_t)(STAT_SEEK_ERROR | (psxfmv_cd_stat(cd) & (STAT_MOTOR | STAT_LID)));
    uint8_t error = ERROR_BAD_COMMAND;
    cd->firmware.awaited = 0;
    if (failure == FAILURE_NO_SESSION || failure == FAILURE_NO_POINT) {
        psxfmv_cd_start_search(cd, failure + 1);
    } else if (failure == FAILURE_NO_POINT_AGAIN && cd->disc != NULL) {
        cd->firmware.decodes_headers = false;
        cd->firmware.play_track = 0;
        psxfmv_cd_start_job(cd, JOB_PLAY, (int32_t)cd->disc->tracks[0].start, 0);
    } else {
        psxfmv_cd_stop(cd);
        cd->firmware.has_toc = cd->firmware.has_toc && failure != FAILURE_NO_SESSION_AGAIN;
        error = failure == FAILURE_NO_HEADER ? ERROR_SEEK_FAILED : error;
    }
    /* With nothing to focus on, the spindle has lost its lock. */
    if (failure == FAILURE_NO_SPIRAL) {
        cd->drive.motor = MOTOR_OFF;
        cd->timers[PSXFMV_CD_TIMER_MOTOR] = 0;
        stat &= (uint8_t)~STAT_MOTOR;
        error = ERROR_BAD_VALUE;
    }
    cd->loop.second = (psxfmv_cd_response){PSXFMV_CD_INT_ERROR, 2, {stat, error}};
}

static void arrive(psxfmv_cdrom *cd) {
    cd->drive.has_arrived = true;
    if (cd->firmware.job == JOB_SEEK) {
        cd->firmware.job = JOB_HOLD;
    }
    psxfmv_cd_complete(cd);
}

void psxfmv_cd_pass_sector(psxfmv_cdrom *cd) {
    psxfmv_cd_drive *drive = &cd->drive;
    psxfmv_cd_firmware *firmware = &cd->firmware;
    if (cd->disc == NULL || firmware->failure != FAILURE_NONE) {
        return;
    }
    if (firmware->job != JOB_HOLD && !is_on_spiral(cd->disc, drive->head)) {
        psxfmv_cd_start_search(cd, FAILURE_NO_SPIRAL);
        return;
    }
    psxfmv_cd_read_q(cd->disc, on_disc(drive->head), firmware->q);
    if (!drive->has_arrived && drive->head >= drive->goal) {
        arrive(cd);
    }
    if (!drive->has_arrived && firmware->job != JOB_HOLD) {
        return;
    }
    if (firmware->job == JOB_PLAY) {
        psxfmv_cd_play_sector(cd);
        return;
    }
    psxfmv_cd_receive_sector(cd);
    /* An idle head would drift outwards, so it jumps back a track each turn. */
    if (firmware->job == JOB_HOLD && drive->head >= drive->goal + DECODER_LAG) {
        psxfmv_cd_move_head(cd, drive->goal, 0);
    }
}
