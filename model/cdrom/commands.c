/* Each command finds INT3 and the status in `outgoing`. It may add to that, and returns an error
 * byte, or 0. */
#include "model/cdrom/units.h"

enum { FIRST_UNLOCK = 0x50, LAST_UNLOCK = 0x57, ANY = PSXFMV_CD_FIFO_BYTES };
enum { REFUSAL_CYCLES = 19500, PARAMETER_CYCLES = 1800 };

typedef struct {
    uint8_t bytes[PSXFMV_CD_FIFO_BYTES];
    unsigned count;
} parameter_list;

static void append(psxfmv_cdrom *cd, const uint8_t *bytes, unsigned count) {
    psxfmv_cd_response *response = &cd->loop.outgoing;
    copy_bytes(response->bytes + response->size, bytes, count);
    response->size = (uint8_t)(response->size + count);
}

static uint8_t getstat(psxfmv_cdrom *cd) {
    cd->firmware.was_open = cd->drive.lid_is_open;
    return 0;
}

static uint8_t setloc(psxfmv_cdrom *cd, const parameter_list *in) {
    uint32_t position = 0;
    if (!psxfmv_cd_read_time(in->bytes, &position)) {
        return ERROR_BAD_VALUE;
    }
    cd->firmware.setloc = (int32_t)position;
    cd->firmware.has_setloc = true;
    return 0;
}

static int32_t take_setloc(psxfmv_cd_firmware *firmware, int32_t otherwise) {
    const int32_t goal = firmware->has_setloc ? firmware->setloc : otherwise;
    firmware->has_setloc = false;
    return goal;
}

static uint8_t play(psxfmv_cdrom *cd, const parameter_list *in) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const psxfmv_cd_disc *disc = cd->disc;
    const unsigned track = from_bcd(in->bytes[0]);
    if (track == 0 && !firmware->has_setloc && firmware->job == JOB_PLAY) {
        firmware->scan = 0;
        return 0;
    }
    int32_t goal = take_setloc(firmware, firmware->next_sector);
    if (track > disc->track_count) {
        goal = (int32_t)psxfmv_cd_track_at(disc, on_disc(cd->drive.head))->start;
    } else if (track != 0) {
        goal = (int32_t)disc->tracks[track - 1].start;
    }
    firmware->decodes_headers = false;
    firmware->play_track = 0;
    psxfmv_cd_start_job(cd, JOB_PLAY, goal, 0);
    return 0;
}

/* Each repeat goes faster. */
static uint8_t scan(psxfmv_cdrom *cd, int direction) {
    if (!(psxfmv_cd_stat(cd) & STAT_PLAY)) {
        return ERROR_NOT_READY;
    }
    cd->firmware.scan =
        (int8_t)(direction * clamp(direction * cd->firmware.scan + 1, 1, MOST_SCAN));
    return 0;
}

static uint8_t start_reading(psxfmv_cdrom *cd, job_kind job) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    /* After a pause, the last sector comes again. */
    const int32_t resume = (int32_t)on_disc(firmware->next_sector - firmware->has_read);
    const int32_t goal = firmware->has_setloc ? firmware->setloc : resume;
    const bool is_cdda = psxfmv_cd_track_at(cd->disc, on_disc(goal))->kind == PSXFMV_TRACK_AUDIO;
    if (!(firmware->mode & PSXFMV_CD_MODE_CDDA) && (is_cdda || !psxfmv_cd_accepts_disc(cd))) {
        return ERROR_BAD_COMMAND;
    }
    if (is_reading(cd) && !firmware->has_setloc) {
        firmware->job = (uint8_t)job;
        return 0;
    }
    firmware->has_setloc = false;
    firmware->decodes_headers = !is_cdda;
    firmware->retries = READ_RETRIES;
    psxfmv_cd_start_sound_afresh(cd);
    give_order(cd, PSXFMV_CD_ORDER_FORGET, 0, false);
    psxfmv_cd_start_job(cd, job, goal, 0);
    return 0;
}

static uint8_t motor_on(psxfmv_cdrom *cd) {
    if (cd->drive.motor == MOTOR_ON) {
        return ERROR_PARAMETER_COUNT;
    }
    psxfmv_cd_start_job(cd, JOB_HOLD, HOME, 0);
    return 0;
}

static uint8_t stop(psxfmv_cdrom *cd) {
    psxfmv_cd_stop(cd);
    cd->loop.outgoing.bytes[0] = psxfmv_cd_stat(cd);
    return 0;
}

/* The head has gone on a little, so it must come round again. */
static uint8_t pause_job(psxfmv_cdrom *cd) {
    if (psxfmv_cd_stat(cd) & STAT_SEEK) {
        return ERROR_NOT_READY;
    }
    if (cd->firmware.job != JOB_HOLD) {
        psxfmv_cd_start_job(cd, JOB_HOLD, (int32_t)on_disc(cd->drive.head - 1), 0);
    }
    return 0;
}

static void set_mode(psxfmv_cdrom *cd, uint8_t mode) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const bool changes_speed = ((mode ^ firmware->mode) & PSXFMV_CD_MODE_DOUBLE_SPEED) != 0;
    firmware->mode = mode;
    if (!(mode & PSXFMV_CD_MODE_KEEP_SIZE)) {
        firmware->whole_sectors = (mode & PSXFMV_CD_MODE_WHOLE_SECTOR) != 0;
    }
    if (changes_speed) {
        psxfmv_cd_change_speed(cd,
                               firmware->job == JOB_HOLD ? cd->drive.goal : firmware->next_sector);
    }
}

static void go_home(psxfmv_cdrom *cd, job_kind job, uint32_t least_cycles) {
    psxfmv_cd_start_job(cd, job, HOME, least_cycles);
    cd->firmware.next_sector = PSXFMV_CD_FIRST_POSITION;
    cd->firmware.has_read = false;
}

static uint8_t init(psxfmv_cdrom *cd) {
    set_mode(cd, PSXFMV_CD_MODE_WHOLE_SECTOR);
    psxfmv_cd_silence(cd);
    give_order(cd, PSXFMV_CD_ORDER_SILENCE, 0, false);
    cd->firmware.has_setloc = false;
    if (cd->disc != NULL) {
        go_home(cd, JOB_HOLD, 0);
    }
    return 0;
}

static uint8_t reset(psxfmv_cdrom *cd) {
    set_mode(cd, 0);
    psxfmv_cd_silence(cd);
    give_order(cd, PSXFMV_CD_ORDER_SILENCE, 0, false);
    cd->sound.is_muted = false;
    cd->loop.second = (psxfmv_cd_response){0};
    cd->firmware = (psxfmv_cd_firmware){.was_open = true};
    if (cd->disc != NULL) {
        go_home(cd, JOB_HOLD, psxfmv_cd_lead_in_cycles(cd));
        cd->timers[PSXFMV_CD_TIMER_TOC] = cd->timers[PSXFMV_CD_TIMER_HEAD] + MILLISECONDS(200);
    }
    return 0;
}

static uint8_t mute(psxfmv_cdrom *cd, bool is_muted) {
    psxfmv_cd_catch_up_sound(cd);
    cd->sound.is_muted = is_muted;
    return 0;
}

static uint8_t getloc_l(psxfmv_cdrom *cd) {
    if (!cd->firmware.has_header || !cd->firmware.decodes_headers) {
        return ERROR_NOT_READY;
    }
    cd->loop.outgoing.size = 0;
    append(cd, cd->firmware.header, sizeof cd->firmware.header);
    return 0;
}

static uint8_t getloc_p(psxfmv_cdrom *cd) {
    if (cd->drive.motor != MOTOR_ON) {
        return ERROR_NOT_READY;
    }
    cd->loop.outgoing.size = 0;
    append(cd, cd->firmware.q + Q_TRACK, 5);
    append(cd, cd->firmware.q + Q_ABSOLUTE, 3);
    return 0;
}

static uint8_t set_session(psxfmv_cdrom *cd, unsigned session) {
    if (session == 0) {
        return ERROR_BAD_VALUE;
    }
    if (psxfmv_cd_stat(cd) & (STAT_READ | STAT_PLAY)) {
        return ERROR_NOT_READY;
    }
    go_home(cd, JOB_SEEK, psxfmv_cd_lead_in_cycles(cd));
    if (session != 1) {
        psxfmv_cd_start_search(cd, FAILURE_NO_SESSION);
    }
    return 0;
}

static uint8_t get_td(psxfmv_cdrom *cd, unsigned track) {
    if (track > cd->disc->track_count) {
        return ERROR_BAD_VALUE;
    }
    uint8_t time[3];
    psxfmv_cd_write_time(track == 0 ? cd->disc->lead_out : cd->disc->tracks[track - 1].start, time);
    append(cd, time, 2);
    return 0;
}

static uint8_t seek(psxfmv_cdrom *cd, bool by_headers) {
    cd->firmware.decodes_headers = by_headers;
    psxfmv_cd_start_job(cd, JOB_SEEK, take_setloc(&cd->firmware, cd->firmware.setloc), 0);
    return 0;
}

static uint8_t get_q(psxfmv_cdrom *cd, const parameter_list *in) {
    if (cd->drive.motor != MOTOR_ON) {
        return ERROR_NOT_READY;
    }
    uint8_t q[PSXFMV_CD_Q_BYTES];
    cd->firmware.point = in->bytes[1];
    go_home(cd, JOB_HOLD, psxfmv_cd_lead_in_cycles(cd));
    if (in->bytes[0] != 1 || !psxfmv_cd_read_point(cd->disc, in->bytes[1], q)) {
        psxfmv_cd_start_search(cd, FAILURE_NO_POINT);
    }
    return 0;
}

static uint8_t perform(psxfmv_cdrom *cd, unsigned command, const parameter_list *in) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    switch (command) {
    case PSXFMV_CD_GETSTAT:
        return getstat(cd);
    case PSXFMV_CD_SETLOC:
        return setloc(cd, in);
    case PSXFMV_CD_PLAY:
        return play(cd, in);
    case PSXFMV_CD_FORWARD:
        return scan(cd, 1);
    case PSXFMV_CD_BACKWARD:
        return scan(cd, -1);
    case PSXFMV_CD_READ_N:
        return start_reading(cd, JOB_READ_N);
    case PSXFMV_CD_READ_S:
        return start_reading(cd, JOB_READ_S);
    case PSXFMV_CD_MOTOR_ON:
        return motor_on(cd);
    case PSXFMV_CD_STOP:
        return stop(cd);
    case PSXFMV_CD_PAUSE:
        return pause_job(cd);
    case PSXFMV_CD_INIT:
        return init(cd);
    case PSXFMV_CD_MUTE:
    case PSXFMV_CD_DEMUTE:
        return mute(cd, command == PSXFMV_CD_MUTE);
    case PSXFMV_CD_SETFILTER:
        firmware->file = in->bytes[0];
        firmware->channel = in->bytes[1];
        return 0;
    case PSXFMV_CD_SETMODE:
        set_mode(cd, in->bytes[0]);
        return 0;
    case PSXFMV_CD_GETPARAM:
        append(cd, (const uint8_t[]){firmware->mode, 0, firmware->file, firmware->channel}, 4);
        return 0;
    case PSXFMV_CD_GETLOC_L:
        return getloc_l(cd);
    case PSXFMV_CD_GETLOC_P:
        return getloc_p(cd);
    case PSXFMV_CD_SET_SESSION:
        return set_session(cd, in->bytes[0]);
    case PSXFMV_CD_GET_TN:
        append(cd, (const uint8_t[]){1, to_bcd(cd->disc->track_count)}, 2);
        return 0;
    case PSXFMV_CD_GET_TD:
        return get_td(cd, from_bcd(in->bytes[0]));
    case PSXFMV_CD_SEEK_L:
    case PSXFMV_CD_SEEK_P:
        return seek(cd, command == PSXFMV_CD_SEEK_L);
    case PSXFMV_CD_TEST:
        return psxfmv_cd_test(cd, in->bytes, in->count);
    case PSXFMV_CD_GET_ID:
        return psxfmv_cd_get_id(cd);
    case PSXFMV_CD_RESET:
        return reset(cd);
    case PSXFMV_CD_GET_Q:
        return get_q(cd, in);
    case PSXFMV_CD_VIDEO_CD:
        return psxfmv_cd_video_cd(cd, in->bytes);
    default:
        go_home(cd, JOB_HOLD, psxfmv_cd_lead_in_cycles(cd));
        return 0;
    }
}

enum { NEEDS_DISC = 1, WAITS_FOR_DRIVE = 2, BOTH = NEEDS_DISC | WAITS_FOR_DRIVE };

/* The cycles are the fastest first response. Those that no console was timed on are round. */
static const struct {
    uint16_t cycles;
    uint8_t least_parameters;
    uint8_t most_parameters;
    uint8_t traits;
} commands[] = {
    [PSXFMV_CD_GETSTAT] = {18400, 0, 0, 0},
    [PSXFMV_CD_SETLOC] = {27700, 3, 3, NEEDS_DISC},
    [PSXFMV_CD_PLAY] = {22000, 0, 1, NEEDS_DISC},
    [PSXFMV_CD_FORWARD] = {20000, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_BACKWARD] = {20000, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_READ_N] = {22100, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_MOTOR_ON] = {60000, 0, 0, BOTH},
    [PSXFMV_CD_STOP] = {38000, 0, 0, BOTH},
    [PSXFMV_CD_PAUSE] = {19100, 0, 0, BOTH},
    [PSXFMV_CD_INIT] = {60300, 0, 0, WAITS_FOR_DRIVE},
    [PSXFMV_CD_MUTE] = {20900, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_DEMUTE] = {20900, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_SETFILTER] = {22400, 2, 2, NEEDS_DISC},
    [PSXFMV_CD_SETMODE] = {20300, 1, 1, 0},
    [PSXFMV_CD_GETPARAM] = {26100, 0, 0, 0},
    [PSXFMV_CD_GETLOC_L] = {32500, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_GETLOC_P] = {32500, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_SET_SESSION] = {22000, 1, 1, BOTH},
    [PSXFMV_CD_GET_TN] = {21700, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_GET_TD] = {23900, 1, 1, NEEDS_DISC},
    [PSXFMV_CD_SEEK_L] = {21200, 0, 0, BOTH},
    [PSXFMV_CD_SEEK_P] = {21000, 0, 0, BOTH},
    [PSXFMV_CD_TEST] = {25700, 1, ANY, 0},
    [PSXFMV_CD_GET_ID] = {19100, 0, 0, 0},
    [PSXFMV_CD_READ_S] = {22000, 0, 0, NEEDS_DISC},
    [PSXFMV_CD_RESET] = {20000, 0, ANY, WAITS_FOR_DRIVE},
    [PSXFMV_CD_GET_Q] = {24000, 2, 2, BOTH},
    [PSXFMV_CD_READ_TOC] = {60000, 0, 0, BOTH},
    [PSXFMV_CD_VIDEO_CD] = {33000, 6, 6, 0},
};

static bool is_known(const psxfmv_cdrom *cd, unsigned command) {
    return command < sizeof commands / sizeof *commands && commands[command].cycles != 0 &&
           (command != PSXFMV_CD_VIDEO_CD || cd->is_scph_5903);
}

static uint8_t check(const psxfmv_cdrom *cd, unsigned command, const parameter_list *in) {
    if (!is_known(cd, command)) {
        return ERROR_BAD_COMMAND;
    }
    if (in->count < commands[command].least_parameters ||
        in->count > commands[command].most_parameters) {
        return ERROR_PARAMETER_COUNT;
    }
    if ((commands[command].traits & NEEDS_DISC) && !(cd->firmware.has_toc && cd->disc != NULL)) {
        /* A read is refused as unlicensed, until the disc has been seen to be otherwise. */
        return command == PSXFMV_CD_READ_N || command == PSXFMV_CD_READ_S ? ERROR_BAD_COMMAND
                                                                          : ERROR_NOT_READY;
    }
    return 0;
}

/* An unknown command leaves its parameters for the next. */
static parameter_list take_parameters(psxfmv_cdrom *cd, unsigned command) {
    parameter_list in = {.count = cd->ports.parameter_count};
    copy_bytes(in.bytes, cd->ports.parameters, in.count);
    const bool unlocks = command >= FIRST_UNLOCK && command <= LAST_UNLOCK;
    if (unlocks) {
        psxfmv_cd_unlock(cd, command - FIRST_UNLOCK, in.bytes, in.count);
    }
    if (unlocks || is_known(cd, command)) {
        cd->ports.parameter_count = 0;
    }
    return in;
}

uint32_t psxfmv_cd_execute(psxfmv_cdrom *cd) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const uint8_t command = cd->ports.command;
    const parameter_list in = take_parameters(cd, command);
    uint8_t error = check(cd, command, &in);
    if (error == 0 && command == PSXFMV_CD_INIT && firmware->awaited == PSXFMV_CD_INIT) {
        return REFUSAL_CYCLES;
    }
    /* Any command takes the place of the one whose second response was still to come. */
    const bool was_on_its_way = firmware->awaited != 0 || cd->drive.motor == MOTOR_STARTING;
    firmware->awaited = firmware->errors = 0;
    cd->loop.outgoing = psxfmv_cd_stat_response(cd, PSXFMV_CD_INT_ACKNOWLEDGE);
    const bool is_idle_pause =
        command == PSXFMV_CD_PAUSE && firmware->job == JOB_HOLD && !was_on_its_way;
    error = error != 0 ? error : perform(cd, command, &in);
    if (error != 0) {
        firmware->errors = STAT_ERROR;
        cd->loop.outgoing =
            (psxfmv_cd_response){PSXFMV_CD_INT_ERROR, 2, {psxfmv_cd_stat(cd) | STAT_ERROR, error}};
        return REFUSAL_CYCLES + PARAMETER_CYCLES * in.count;
    }
    if (commands[command].traits & WAITS_FOR_DRIVE) {
        firmware->awaited = command;
        if (is_idle_pause || (cd->drive.motor == MOTOR_OFF && command != PSXFMV_CD_RESET)) {
            psxfmv_cd_complete(cd);
        }
    }
    return commands[command].cycles;
}
