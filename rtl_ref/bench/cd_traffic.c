/* A seeded host for the CD controller, on a disc of junk with every kind of sector. It is often
 * late, changes modes and volumes in mid-sound, uploads sound maps, and resets the decoder. */
#include "model/cdrom/units.h"
#include "rtl_ref/bench/bench.h"

enum { AUDIO_AT = 260, LEAD_OUT = 280 };

typedef struct {
    board *board;
    random_source random;
    uint32_t seed;
} host;

/* A seed sets the share of sound, and how loud it is. */
static bool read_sector(void *context, uint32_t position, uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    static const uint8_t submodes[] = {0x64, 0x64, 0x08, 0x48, 0x24, 0x64, 0x64, 0xFF};
    const uint32_t seed = ((const host *)context)->seed;
    random_source random = {(uint64_t)seed << 32 | position};
    psxfmv_cd_blank_sector(PSXFMV_TRACK_MODE_2, position, sector);
    for (size_t at = FILE_AT; at < PSXFMV_CD_SECTOR_BYTES; at++) {
        const bool is_quiet = seed % 2 == 0 && (at - PAYLOAD_AT) % 128 < 16;
        sector[at] = (uint8_t)(random_bits(&random) | (is_quiet ? 4 : 0));
    }
    sector[MODE_AT] = random_below(&random, 8) == 0 ? 1 : 2;
    sector[FILE_AT] = random_below(&random, 6) == 0;
    sector[CHANNEL_AT] = random_below(&random, 6) == 0;
    sector[SUBMODE_AT] = submodes[random_below(&random, 2U << seed % 3)];
    return random_below(&random, 100) != 0;
}

static uint32_t below(host *self, uint32_t limit) {
    return random_below(&self->random, limit);
}

static void access_port(host *self, cd_access access) {
    access.tick = below(self, 2) == 0;
    self->board->referee->cycle += access.tick;
    cd_twin_clock(&self->board->cd, access);
}

static void write_port(host *self, unsigned bank, unsigned port, uint32_t value) {
    access_port(self, (cd_access){.write = true, .value = (uint8_t)bank});
    access_port(self, (cd_access){.write = true, .port = port, .value = (uint8_t)value});
}

static void let_pass(host *self, uint32_t cycles) {
    self->board->device.run(self->board, cycles);
}

/* Waits for the answer, if it comes soon. */
static void send(host *self, uint8_t command, const uint8_t *parameters, size_t count) {
    write_port(self, 1, 3, 0x47);
    for (size_t i = 0; i < count; i++) {
        write_port(self, 0, 2, parameters[i]);
    }
    write_port(self, 0, 1, command);
    for (unsigned i = 0; i < 300 && psxfmv_cdrom_interrupt(&self->board->cd.model) == 0; i++) {
        let_pass(self, 1000);
    }
    write_port(self, 1, 3, 0x07);
}

/* A change of speed would spend most of a run on the motor. */
static void set_mode(host *self) {
    const uint32_t likely = below(self, 4) != 0 ? PSXFMV_CD_MODE_XA : 0;
    const uint8_t mode = (uint8_t)(below(self, 0x80) | likely |
                                   (self->seed % 4 != 1 ? PSXFMV_CD_MODE_DOUBLE_SPEED : 0));
    send(self, PSXFMV_CD_SETMODE, &mode, 1);
}

static void start_somewhere(host *self) {
    const bool plays = below(self, 5) == 0;
    uint8_t time[3];
    psxfmv_cd_write_time(AUDIO_AT + below(self, 10) - (plays ? 0 : 50), time);
    send(self, PSXFMV_CD_SETLOC, time, sizeof time);
    const uint8_t read = below(self, 2) == 0 ? PSXFMV_CD_READ_N : PSXFMV_CD_READ_S;
    send(self, plays ? PSXFMV_CD_PLAY : read, NULL, 0);
}

static void send_anything(host *self) {
    static const uint8_t commands[] = {PSXFMV_CD_MUTE,   PSXFMV_CD_DEMUTE, PSXFMV_CD_DEMUTE,
                                       PSXFMV_CD_DEMUTE, PSXFMV_CD_PAUSE,  PSXFMV_CD_READ_S,
                                       PSXFMV_CD_READ_N};
    const uint8_t filter[2] = {below(self, 4) == 0, below(self, 4) == 0};
    const uint32_t choice = below(self, 100);
    if (choice < 25) {
        set_mode(self);
    } else if (choice < 40) {
        send(self, PSXFMV_CD_SETFILTER, filter, 2);
    } else if (choice < 60) {
        start_somewhere(self);
    } else {
        send(self, choice < 62 ? PSXFMV_CD_INIT : commands[below(self, sizeof commands)], NULL, 0);
    }
}

static void read_data(host *self) {
    if (below(self, 4) != 0) {
        write_port(self, 0, 3, 0);
        write_port(self, 0, 3, CONTROL_READ);
    }
    for (uint32_t left = below(self, 2) == 0 ? 2400 : below(self, 2400); left != 0; left--) {
        access_port(self, (cd_access){.read = true});
    }
}

/* The drive overruns the slot before the host asks for it, and again while the host reads it. */
static void read_late(host *self) {
    const uint32_t period = sector_period(&self->board->cd.model);
    let_pass(self, below(self, 2) * below(self, 9 * period));
    write_port(self, 0, 3, 0);
    write_port(self, 0, 3, CONTROL_READ);
    let_pass(self, below(self, 18 * period));
    const uint32_t gap = below(self, 200);
    for (unsigned i = 0; i < 2400; i++) {
        let_pass(self, gap);
        access_port(self, (cd_access){.read = true});
    }
}

static void upload_sound(host *self) {
    write_port(self, 2, 1, random_bits(&self->random));
    write_port(self, 0, 3, CONTROL_SOUND_MAP | CONTROL_WRITE);
    write_port(self, 1, 3, FLAG_MAP_EMPTY | FLAG_MAP_READY);
    for (uint32_t left = below(self, 8000); left != 0; left--) {
        access_port(self,
                    (cd_access){.write = true, .port = 1, .value = (uint8_t)below(self, 256)});
    }
}

static void set_volumes(host *self) {
    for (unsigned i = 0; i < 4; i++) {
        write_port(self, 2 + i / 2, i < 2 ? 2 + i : i - 1, below(self, 256));
    }
    write_port(self, 3, 3, below(self, 8) == 0 ? below(self, 256) : 0x20);
}

static void act(host *self) {
    const uint32_t choice = below(self, 1000);
    if (self->board->cd.model.firmware.job == JOB_HOLD && choice < 100) {
        start_somewhere(self);
    } else if (choice < 40) {
        send_anything(self);
    } else if (choice < 70) {
        set_volumes(self);
    } else if (choice < 80) {
        upload_sound(self);
    } else if (choice < 90) {
        read_late(self);
    } else if (choice < 105) {
        const uint32_t bits = random_bits(&self->random);
        write_port(self, 1 + bits % 3, bits >> 8 & 3, bits >> 16);
    } else if (choice < 110) {
        write_port(self, 0, 3, below(self, 256));
    } else if (choice < 400) {
        read_data(self);
    } else {
        write_port(self, 1, 3, 0x07);
    }
    let_pass(self, below(self, 2U << below(self, 18)));
}

void run_cd_traffic(board *self, uint32_t seed, uint64_t cycles) {
    host player = {self, {seed}, seed};
    const psxfmv_cd_disc disc = {
        .tracks = {{.start = PSXFMV_CD_FIRST_POSITION}, {PSXFMV_TRACK_AUDIO, AUDIO_AT, 0}},
        .track_count = 2,
        .lead_out = LEAD_OUT,
        .read = read_sector,
        .context = &player};
    self->device.power_on(self, &(psxfmv_cdrom_config){.has_jitter = true, .seed = seed}, &disc);
    /* As if it had been at this speed all along. */
    self->cd.model.firmware.mode = seed % 4 != 1 ? PSXFMV_CD_MODE_DOUBLE_SPEED : 0;
    cd_twin_wake(&self->cd);
    set_mode(&player);
    set_volumes(&player);
    send(&player, PSXFMV_CD_READ_S, NULL, 0);
    while (self->referee->cycle < cycles && !referee_has_seen_enough(self->referee)) {
        act(&player);
    }
    board_power_off(self);
}
