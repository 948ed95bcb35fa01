/* The microcontroller's main loop. It polls, so the time of every response depends on where in a
 * pass its cause fell, and that is also what decides each race:
 *
 *     poll -> [route a sector] -> [run a command, INT3] -> look for news -> [INT1 or INT2] ->
 * chores
 *
 * Nothing is sent while an interrupt is unacknowledged. */
#include "model/cdrom/units.h"

/* Cycles, fitted to the consoles' distributions. */
enum {
    AFTER_POLL = 5000,
    ROUTING = 24000,
    RESULT_TO_INTERRUPT = 2000,
    BEFORE_NEWS = 3000,
    ANNOUNCING_STATUS = 5150,
    ANNOUNCING_ID = 16870,
    ANNOUNCING_SECTOR = 12900,
    SECTOR_EXTRA = 530,
    AFTER_ANNOUNCING = 7000,
    LEAST_CHORES = 3000,
    MOST_CHORES = 16000,
    MOST_RARE_CHORES = 26000, /* one pass in eight */
    READING_SUBCODE = 72000,
    JUMPING = 168000,
    REBOOTING = 0x400000,
};

static void go_on(psxfmv_cdrom *cd, loop_stage stage, uint32_t cycles) {
    cd->loop.stage = (uint8_t)stage;
    cd->timers[PSXFMV_CD_TIMER_LOOP] = cycles;
}

/* With the motor off and nothing to do, the passes are not counted out. */
void psxfmv_cd_wake_loop(psxfmv_cdrom *cd) {
    if (cd->timers[PSXFMV_CD_TIMER_LOOP] == 0) {
        go_on(cd, STAGE_POLL, psxfmv_cd_vary(cd, 1, AFTER_POLL + BEFORE_NEWS + LEAST_CHORES));
    }
}

static bool has_anything_to_send(const psxfmv_cdrom *cd) {
    return cd->ports.has_command || cd->loop.second.interrupt != 0 ||
           cd->loop.notice.interrupt != 0;
}

bool psxfmv_cd_loop_has_news(const psxfmv_cdrom *cd) {
    const psxfmv_cd_loop *loop = &cd->loop;
    return loop->saw_command || loop->outgoing.interrupt != 0 || loop->has_sector ||
           loop->stage == STAGE_FILL_RESULT ||
           (has_anything_to_send(cd) && psxfmv_cdrom_interrupt(cd) == 0);
}

static void do_chores(psxfmv_cdrom *cd, uint32_t cycles) {
    psxfmv_cd_loop *loop = &cd->loop;
    if (loop->has_jumped) {
        cycles += JUMPING;
    } else if (loop->has_subcode) {
        cycles += READING_SUBCODE;
    }
    loop->has_subcode = loop->has_jumped = false;
    const uint32_t most = psxfmv_cd_vary(cd, 0, 7) == 0 ? MOST_RARE_CHORES : MOST_CHORES;
    go_on(cd, STAGE_POLL, cycles + psxfmv_cd_vary(cd, LEAST_CHORES, most));
}

static void poll_inputs(psxfmv_cdrom *cd) {
    cd->loop.saw_command = cd->ports.has_command && psxfmv_cdrom_interrupt(cd) == 0;
    if (cd->loop.has_sector) {
        go_on(cd, STAGE_ROUTE, ROUTING);
    } else if (cd->drive.motor != MOTOR_OFF || has_anything_to_send(cd)) {
        go_on(cd, STAGE_EXECUTE, AFTER_POLL);
    }
}

static void execute(psxfmv_cdrom *cd) {
    const bool has_command = cd->loop.saw_command && cd->ports.has_command;
    cd->loop.saw_command = false;
    if (has_command) {
        cd->ports.has_command = false;
        go_on(cd, STAGE_FILL_RESULT, psxfmv_cd_execute(cd) - AFTER_POLL - RESULT_TO_INTERRUPT);
    } else {
        go_on(cd, STAGE_LOOK_FOR_NEWS, BEFORE_NEWS);
    }
}

static void fill_result(psxfmv_cdrom *cd) {
    const psxfmv_cd_response *response = &cd->loop.outgoing;
    if (response->interrupt != 0) {
        copy_bytes(cd->ports.result, response->bytes, sizeof response->bytes);
        cd->ports.result_next = 0;
        cd->ports.result_left = response->size;
    }
}

static void interrupt(psxfmv_cdrom *cd) {
    cd->ports.flags |= cd->loop.outgoing.interrupt;
    cd->loop.outgoing = (psxfmv_cd_response){0};
}

/* A sector's notice is one byte, and a report's eight. */
static bool is_of_sector(const psxfmv_cd_response *response) {
    return response->interrupt == PSXFMV_CD_INT_DATA && response->size == 1;
}

static void announce(psxfmv_cdrom *cd, psxfmv_cd_response *news, uint32_t cycles) {
    cd->loop.outgoing = *news;
    *news = (psxfmv_cd_response){0};
    go_on(cd, STAGE_ANNOUNCE, cycles);
}

static void look_for_news(psxfmv_cdrom *cd) {
    psxfmv_cd_loop *loop = &cd->loop;
    /* A fault of the firmware: only a second attempt checks a data sector's file and channel. */
    if (loop->notice_was_held && is_of_sector(&loop->notice) &&
        !give_order(cd, PSXFMV_CD_ORDER_CHECK, 0,
                    psxfmv_cd_passes_filter(cd, cd->buffer.slots[loop->notice_slot]))) {
        loop->notice = (psxfmv_cd_response){0};
    }
    if (psxfmv_cdrom_interrupt(cd) != 0) {
        loop->notice_was_held = true;
        do_chores(cd, 0);
    } else if (loop->second.interrupt != 0) {
        announce(cd, &loop->second, loop->second.size > 2 ? ANNOUNCING_ID : ANNOUNCING_STATUS);
    } else if (loop->notice.interrupt != 0) {
        loop->notice.bytes[0] |= cd->firmware.errors;
        announce(cd, &loop->notice, ANNOUNCING_SECTOR + SECTOR_EXTRA * psxfmv_cd_vary(cd, 0, 1));
    } else {
        do_chores(cd, 0);
    }
}

void psxfmv_cd_step_loop(psxfmv_cdrom *cd) {
    switch ((loop_stage)cd->loop.stage) {
    case STAGE_POLL:
        poll_inputs(cd);
        break;
    case STAGE_ROUTE:
        psxfmv_cd_route_sector(cd);
        go_on(cd, STAGE_EXECUTE, AFTER_POLL);
        break;
    case STAGE_EXECUTE:
        execute(cd);
        break;
    case STAGE_FILL_RESULT:
        fill_result(cd);
        cd->ports.is_busy = cd->ports.has_command;
        go_on(cd, STAGE_ANSWER, RESULT_TO_INTERRUPT);
        break;
    case STAGE_ANSWER:
        interrupt(cd);
        go_on(cd, STAGE_LOOK_FOR_NEWS,
              cd->firmware.awaited == PSXFMV_CD_RESET ? REBOOTING : BEFORE_NEWS);
        break;
    case STAGE_LOOK_FOR_NEWS:
        look_for_news(cd);
        break;
    case STAGE_ANNOUNCE:
        if (is_of_sector(&cd->loop.outgoing)) {
            cd->buffer.announced = cd->loop.notice_slot;
            give_order(cd, PSXFMV_CD_ORDER_ANNOUNCE, 0, false);
        }
        fill_result(cd);
        interrupt(cd);
        do_chores(cd, AFTER_ANNOUNCING);
        break;
    }
}
