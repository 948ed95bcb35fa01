/* Time and saved states of the CD controller, under random commands. */
#include <psxfmv/machine.h>

#include "tests/support/host.h"

enum { STATE_ROOM = 40000 };

typedef struct {
    host host;
    uint32_t digest; /* of everything that it gave out */
} subject;

static void note(subject *self, uint32_t value) {
    self->digest = self->digest * 16777619U + value + 1;
}

static void listen(void *context, const int16_t *frames, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        note(context, (uint16_t)frames[i]);
    }
}

static bool fill_with_junk(uint32_t position, uint8_t *sector) {
    random_source random = {position};
    for (size_t at = 16; at < PSXFMV_CD_SECTOR_BYTES; at += 4) {
        store_le32(sector + at, random_bits(&random) & (at == 16 ? 0xFFFF0101 : UINT32_MAX));
    }
    return position % 37 != 0;
}

static void start(subject *self, int seed) {
    host_start(&self->host, seed);
    self->host.fill = fill_with_junk;
    self->host.disc.tracks[1] = (psxfmv_cd_track){PSXFMV_TRACK_AUDIO, 200, 5};
    self->host.disc.track_count = 2;
    self->host.disc.lead_out = 225;
    self->digest = 0;
    psxfmv_cdrom_set_listener(&self->host.cd, listen, self);
}

static void send_anything(random_source *random, host *self) {
    static const uint8_t likely[] = {0x03, 0x04, 0x05, 0x06, 0x1B, 0x1B, 0x09, 0x10, 0x11, 0x15};
    const uint32_t bits = random_bits(random);
    const uint8_t bytes[] = {(uint8_t)(bits % 0x21), (uint8_t)(bits >> 8 & 3),
                             (uint8_t)(bits >> 16 & 3)};
    const uint32_t choice = random_below(random, 10);
    if (choice < 2) {
        SEND(self, PSXFMV_CD_SETLOC, 0, bits % 8 == 0 ? 0 : 2, (uint8_t)(bits >> 8 & 0x67));
    } else if (choice < 4) {
        SEND(self, PSXFMV_CD_SETMODE, (uint8_t)((bits & 0x7F) | (bits >> 28 == 0 ? 0x80 : 0)));
    } else if (choice < 9) {
        SEND(self, likely[bits % sizeof likely]);
    } else {
        host_send(self, bytes, 1 + random_below(random, 3));
    }
}

static void upload_sound(random_source *random, psxfmv_cdrom *cd) {
    psxfmv_cdrom_write(cd, 0, 0);
    psxfmv_cdrom_write(cd, 3, 0x60);
    psxfmv_cdrom_write(cd, 0, 1);
    for (uint32_t left = random_below(random, 5000); left != 0; left--) {
        psxfmv_cdrom_write(cd, 1, (uint8_t)random_bits(random));
    }
}

static void act(random_source *random, subject *self) {
    psxfmv_cdrom *cd = &self->host.cd;
    const uint32_t choice = random_below(random, 1000);
    if (choice < 1) {
        psxfmv_cdrom_open_lid(cd);
    } else if (choice < 8) {
        upload_sound(random, cd);
    } else if (choice < 30) {
        psxfmv_cdrom_close_lid(cd, &self->host.disc);
        psxfmv_cdrom_write(cd, random_below(random, 4), (uint8_t)random_bits(random));
    } else if (choice < 130) {
        send_anything(random, &self->host);
    } else if (choice < 800) {
        psxfmv_cdrom_write(cd, 0, 0);
        psxfmv_cdrom_write(cd, 3, (uint8_t)(choice % 2 * 0x80));
        psxfmv_cdrom_write(cd, 0, 1);
        for (unsigned i = 0; i < 16; i++) {
            note(self, psxfmv_cdrom_read(cd, i % 4));
        }
        psxfmv_cdrom_write(cd, 3, 0x1F);
    }
}

static bool act_alike(random_source *random, subject *a, subject *b) {
    random_source twin = *random;
    act(random, a);
    act(&twin, b);
    return a->digest == b->digest;
}

static bool is_same(const subject *a, const subject *b) {
    static uint8_t first[STATE_ROOM];
    static uint8_t second[STATE_ROOM];
    const size_t size = psxfmv_cdrom_save(&a->host.cd, first, STATE_ROOM);
    return size <= STATE_ROOM && psxfmv_cdrom_save(&b->host.cd, second, STATE_ROOM) == size &&
           memcmp(first, second, size) == 0 && a->digest == b->digest;
}

static subject one;
static subject other;

Test(cd_state, run_equals_ticks) {
    unsigned sound_sectors = 0;
    for (int seed = 0; seed < 2; seed++) {
        random_source random = {(uint64_t)seed};
        start(&one, seed);
        start(&other, seed);
        for (subject *each = &one; each != NULL; each = each == &one ? &other : NULL) {
            COMMAND(&each->host, PSXFMV_CD_SETMODE, PSXFMV_CD_MODE_XA);
            COMMAND(&each->host, PSXFMV_CD_READ_S);
            host_wait(&each->host, SECOND / 3);
        }
        for (unsigned stop = 0; stop < 150; stop++) {
            const uint32_t cycles = random_below(&random, 160000);
            psxfmv_cdrom_run(&one.host.cd, cycles);
            for (uint32_t i = 0; i < cycles; i++) {
                psxfmv_cdrom_tick(&other.host.cd);
            }
            cr_assert(act_alike(&random, &one, &other) && is_same(&one, &other), "stop %u", stop);
        }
        sound_sectors += one.host.cd.sound_sectors_played;
    }
    cr_assert_gt(sound_sectors, 0);
}

static unsigned shown(const psxfmv_cdrom *cd) {
    return psxfmv_cdrom_status(cd) | (unsigned)cd->ports.flags << 8;
}

Test(cd_state, nothing_shows_before_the_next_event) {
    random_source random = {3};
    start(&one, 3);
    psxfmv_cdrom *cd = &one.host.cd;
    unsigned changes = 0;
    for (unsigned stop = 0; stop < 100000; stop++) {
        const unsigned before = shown(cd);
        const uint32_t cycles = min_u32(psxfmv_cdrom_next_event(cd), SECOND);
        psxfmv_cdrom_run(cd, cycles - 1);
        if (shown(cd) != before) {
            cr_assert_fail("stop %u: %x became %x", stop, before, shown(cd));
        }
        psxfmv_cdrom_tick(cd);
        changes += shown(cd) != before;
        act(&random, &one);
    }
    cr_assert_gt(changes, 5000);
}

Test(cd_state, a_saved_state_continues_identically) {
    random_source random = {4};
    start(&one, 4);
    start(&other, 4);
    static uint8_t state[STATE_ROOM];
    for (unsigned stop = 0; stop < 10000; stop++) {
        if (stop % 10 == 0) {
            psxfmv_cdrom *cd = &other.host.cd;
            const psxfmv_cd_disc *disc = cd->disc;
            const size_t size = psxfmv_cdrom_save(cd, state, sizeof state);
            psxfmv_cdrom_init(cd, NULL);
            psxfmv_cdrom_start_with(cd, disc);
            psxfmv_cdrom_set_listener(cd, listen, &other);
            cr_assert_eq(psxfmv_cdrom_load(cd, state, size), PSXFMV_LOAD_OK, "stop %u", stop);
        }
        const uint32_t cycles = random_below(&random, 400000);
        psxfmv_cdrom_run(&one.host.cd, cycles);
        psxfmv_cdrom_run(&other.host.cd, cycles);
        if (!act_alike(&random, &one, &other)) {
            cr_assert_fail("they differ at stop %u", stop);
        }
    }
    cr_assert(is_same(&one, &other));
    cr_assert_gt(one.host.cd.sound_sectors_played, 30);
}

/* The registers come first in a state, and the memories, which may hold anything, after them. */
Test(cd_state, a_damaged_state_is_refused_or_harmless) {
    random_source random = {5};
    start(&one, 5);
    start(&other, 5);
    static uint8_t state[STATE_ROOM];
    unsigned refused = 0;
    for (unsigned round = 0; round < 3000; round++) {
        act(&random, &one);
        psxfmv_cdrom_run(&one.host.cd, random_below(&random, 400000));
        const size_t size = psxfmv_cdrom_save(&one.host.cd, state, sizeof state);
        state[random_below(&random, 520)] ^= (uint8_t)(1U << random_below(&random, 8));
        if (psxfmv_cdrom_load(&other.host.cd, state, size) != PSXFMV_LOAD_OK) {
            refused++;
            continue;
        }
        for (unsigned i = 0; i < 8; i++) {
            act(&random, &other);
            psxfmv_cdrom_run(&other.host.cd, SECTOR / 2);
        }
    }
    cr_assert(refused > 100 && refused < 2000, "%u were refused", refused);
}

Test(cd_state, the_machine_runs_as_it_ticks_with_dma3) {
    psxfmv_machine machines[2];
    subject *subjects[] = {&one, &other};
    for (unsigned i = 0; i < 2; i++) {
        psxfmv_machine *machine = &machines[i];
        start(subjects[i], 6);
        COMMAND(&subjects[i]->host, PSXFMV_CD_READ_S);
        host_expect(&subjects[i]->host, PSXFMV_CD_INT_DATA);
        psxfmv_machine_init(machine, test_memory(PSXFMV_RAM_SIZE));
        psxfmv_machine_attach_cdrom(machine, &subjects[i]->host.cd);
        for (uint32_t stop = 0; stop < 200; stop++) {
            psxfmv_machine_write(machine, PSXFMV_CDROM_PORT(0), stop % 2);
            psxfmv_machine_write(machine, PSXFMV_CDROM_PORT(3), stop % 2 ? 0x1F : stop % 4 * 0x40);
            psxfmv_machine_start_dma(machine, PSXFMV_DMA_CDROM, 4096 * stop - 800, 600, 1);
            for (unsigned cycle = 0; cycle < 20000 && i == 0; cycle++) {
                psxfmv_machine_tick(machine);
            }
            psxfmv_machine_run(machine, i == 0 ? 0 : 20000);
        }
    }
    cr_assert(is_same(&one, &other));
    cr_assert_arr_eq(machines[0].ram, machines[1].ram, PSXFMV_RAM_SIZE);
    cr_assert_arr_neq(machines[0].ram, test_memory(PSXFMV_RAM_SIZE), PSXFMV_RAM_SIZE);
}
