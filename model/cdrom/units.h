/* The parts of the CD controller, and what they ask of each other. The evidence for every number is
 * in docs/cdrom.md. */
#ifndef PSXFMV_MODEL_CDROM_UNITS_H
#define PSXFMV_MODEL_CDROM_UNITS_H

#include <psxfmv/cdrom.h>

#include "model/basics.h"

#define MILLISECONDS(count) ((uint32_t)(count) * (PSXFMV_CLOCK_HZ / 1000))

enum {
    STAT_ERROR = 0x01,
    STAT_MOTOR = 0x02,
    STAT_SEEK_ERROR = 0x04,
    STAT_ID_ERROR = 0x08,
    STAT_LID = 0x10,
    STAT_READ = 0x20,
    STAT_SEEK = 0x40,
    STAT_PLAY = 0x80,
};

enum {
    ERROR_SEEK_FAILED = 0x04,
    ERROR_LID_OPENED = 0x08,
    ERROR_BAD_VALUE = 0x10,
    ERROR_PARAMETER_COUNT = 0x20,
    ERROR_BAD_COMMAND = 0x40,
    ERROR_NOT_READY = 0x80,
};

enum { FLAGS_INTERRUPT = 0x07, FLAG_MAP_EMPTY = 0x08, FLAG_MAP_READY = 0x10, FLAGS_ALL = 0x1F };
enum { CONTROL_SOUND_MAP = 0x20, CONTROL_WRITE = 0x40, CONTROL_READ = 0x80 };

/* In a raw sector. */
enum { HEADER_AT = 12, MODE_AT = 15, FILE_AT, CHANNEL_AT, SUBMODE_AT, CODING_AT, PAYLOAD_AT = 24 };

/* In subchannel Q. */
enum { Q_TRACK = 1, Q_INDEX, Q_RELATIVE, Q_ABSOLUTE = 7, LEAD_OUT_TRACK = 0xAA };

enum {
    /* The decoder finishes a sector this long after its subcode. */
    DECODER_LAG = 2,
    /* Where Init leaves the head. */
    HOME = PSXFMV_CD_FIRST_POSITION - DECODER_LAG,
    READ_RETRIES = 4,
    MOST_SCAN = 8,
    UNLOCKED = 7,
};

typedef enum { MOTOR_OFF, MOTOR_STARTING, MOTOR_ON, MOTOR_BRAKING } motor_state;

/* The first is a seek that the status does not show. */
typedef enum { JOB_HOLD, JOB_SEEK, JOB_READ_N, JOB_READ_S, JOB_PLAY } job_kind;

typedef enum {
    FAILURE_NONE,
    FAILURE_NO_HEADER,
    FAILURE_NO_SPIRAL,
    FAILURE_NO_SESSION,
    FAILURE_NO_SESSION_AGAIN,
    FAILURE_NO_POINT,
    FAILURE_NO_POINT_AGAIN,
} failure_kind;

/* Each is named for what happens at its end. */
typedef enum {
    STAGE_POLL,
    STAGE_ROUTE,
    STAGE_EXECUTE,
    STAGE_FILL_RESULT,
    STAGE_ANSWER,
    STAGE_LOOK_FOR_NEWS,
    STAGE_ANNOUNCE,
} loop_stage;

typedef enum { SOURCE_NONE, SOURCE_XA, SOURCE_MAP, SOURCE_CDDA } sound_source;

static inline uint8_t to_bcd(uint32_t value) {
    return (uint8_t)(value / 10 % 10 << 4 | value % 10);
}

/* Over 99 if it is not BCD. */
static inline unsigned from_bcd(uint8_t bcd) {
    return bcd % 16 > 9 ? 100U : bcd / 16U * 10 + bcd % 16U;
}

static inline uint32_t sector_period(const psxfmv_cdrom *cd) {
    return PSXFMV_CD_SECTOR_CYCLES / (cd->firmware.mode & PSXFMV_CD_MODE_DOUBLE_SPEED ? 2 : 1);
}

static inline uint32_t time_to_next_sector(const psxfmv_cdrom *cd) {
    return min_u32(cd->timers[PSXFMV_CD_TIMER_HEAD], sector_period(cd));
}

static inline bool is_reading(const psxfmv_cdrom *cd) {
    return cd->firmware.job == JOB_READ_N || cd->firmware.job == JOB_READ_S;
}

/* The lead-in, before position 0, is taken as that position. */
static inline uint32_t on_disc(int32_t position) {
    return position < 0 ? 0 : (uint32_t)position;
}

static inline bool give_order(const psxfmv_cdrom *cd, psxfmv_cd_order order, uint32_t value,
                              bool answer) {
    return cd->tap != NULL ? cd->tap(cd->tap_context, order, value, answer) : answer;
}

/* cdrom.c. From `least` to `most` with jitter, and otherwise halfway between. */
uint32_t psxfmv_cd_vary(psxfmv_cdrom *cd, uint32_t least, uint32_t most);

/* loop.c */
void psxfmv_cd_wake_loop(psxfmv_cdrom *cd);
void psxfmv_cd_step_loop(psxfmv_cdrom *cd);
bool psxfmv_cd_loop_has_news(const psxfmv_cdrom *cd);

/* commands.c. Leaves the first response in `outgoing`, and returns the cycles from the poll to its
 * interrupt. */
uint32_t psxfmv_cd_execute(psxfmv_cdrom *cd);

/* identity.c. The first two return an error byte, or 0. */
uint8_t psxfmv_cd_test(psxfmv_cdrom *cd, const uint8_t *parameters, unsigned count);
uint8_t psxfmv_cd_get_id(psxfmv_cdrom *cd);
void psxfmv_cd_unlock(psxfmv_cdrom *cd, unsigned step, const uint8_t *text, unsigned length);
bool psxfmv_cd_accepts_disc(const psxfmv_cdrom *cd);

/* video_cd.c. It returns an error byte, or 0. */
uint8_t psxfmv_cd_video_cd(psxfmv_cdrom *cd, const uint8_t *parameters);

/* jobs.c: what the firmware does with the drive, from a command to its second response. */
uint8_t psxfmv_cd_stat(const psxfmv_cdrom *cd);
psxfmv_cd_response psxfmv_cd_stat_response(const psxfmv_cdrom *cd, unsigned interrupt);
void psxfmv_cd_start_job(psxfmv_cdrom *cd, job_kind job, int32_t goal, uint32_t least_cycles);
void psxfmv_cd_start_search(psxfmv_cdrom *cd, failure_kind failure);
void psxfmv_cd_stop(psxfmv_cdrom *cd);
void psxfmv_cd_complete(psxfmv_cdrom *cd);
void psxfmv_cd_give_up(psxfmv_cdrom *cd);
void psxfmv_cd_pass_sector(psxfmv_cdrom *cd);

/* drive.c: the mechanism. */
void psxfmv_cd_move_head(psxfmv_cdrom *cd, int32_t goal, uint32_t least_cycles);
void psxfmv_cd_change_speed(psxfmv_cdrom *cd, int32_t goal);
void psxfmv_cd_brake(psxfmv_cdrom *cd);
void psxfmv_cd_step_head(psxfmv_cdrom *cd);
void psxfmv_cd_step_motor(psxfmv_cdrom *cd);
uint32_t psxfmv_cd_lead_in_cycles(psxfmv_cdrom *cd);

/* disc.c. The last gives an entry of the table of contents, if there is one. */
bool psxfmv_cd_read_sector(const psxfmv_cd_disc *disc, uint32_t position, uint8_t *sector);
bool psxfmv_cd_read_q(const psxfmv_cd_disc *disc, uint32_t position, uint8_t *q);
bool psxfmv_cd_read_point(const psxfmv_cd_disc *disc, uint8_t point, uint8_t *q);

/* sectors.c: the buffer, and where each sector goes. */
void psxfmv_cd_take_in_bytes(psxfmv_cdrom *cd);
void psxfmv_cd_receive_sector(psxfmv_cdrom *cd);
void psxfmv_cd_route_sector(psxfmv_cdrom *cd);
bool psxfmv_cd_passes_filter(const psxfmv_cdrom *cd, const uint8_t *sector);
void psxfmv_cd_load_data(psxfmv_cdrom *cd);

/* cdda.c */
void psxfmv_cd_play_sector(psxfmv_cdrom *cd);

/* sound.c. The sound lags within a `run`, and each of these first brings it up to date. */
void psxfmv_cd_catch_up_sound(psxfmv_cdrom *cd);
void psxfmv_cd_offer_xa(psxfmv_cdrom *cd, const uint8_t *sector);
void psxfmv_cd_offer_cdda(psxfmv_cdrom *cd, const uint8_t *sector);
void psxfmv_cd_write_sound_map(psxfmv_cdrom *cd, uint8_t byte);
void psxfmv_cd_silence(psxfmv_cdrom *cd);
void psxfmv_cd_start_sound_afresh(psxfmv_cdrom *cd);
uint32_t psxfmv_cd_next_sound_event(const psxfmv_cdrom *cd);

#endif
