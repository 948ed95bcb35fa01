/* A seeded host that uses the MDEC well and badly: with stalls, junk codes, custom tables, stray
 * words and resets in mid-command. An access may share its clock with a tick, or have its own. */
#include "rtl_ref/bench/bench.h"

enum { MOST_WORDS = 1024 };

typedef struct {
    mdec_twin *twin;
    random_source random;
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS + 1 + MOST_WORDS];
    size_t count;
    size_t next;
    /* Each happens on one clock in so many. */
    uint32_t write_odds;
    uint32_t read_odds;
    uint32_t tick_odds;
    uint32_t mischief_odds;
} host;

static bool chance(host *self, uint32_t odds) {
    return random_below(&self->random, odds) == 0;
}

static uint32_t random_code(host *self, uint32_t run_bits, uint32_t level_bits) {
    const uint32_t bits = random_bits(&self->random);
    const uint32_t size = bits >> 16 & ((1U << level_bits) - 1);
    if (chance(self, 8)) {
        return PSXFMV_MDEC_END_CODE;
    }
    return (bits & ((1U << run_bits) - 1)) << 10 | (((bits & 0x8000) ? 0 - size : size) & 0x3FF);
}

static void plan_command(host *self) {
    random_source *random = &self->random;
    self->count = self->next = 0;
    self->write_odds = 1U << random_below(random, 6);
    self->read_odds = 1U << random_below(random, 8);
    self->tick_odds = 1 + chance(self, 4);
    self->mischief_odds = 500U << random_below(random, 10);
    if (chance(self, 2)) {
        psxfmv_mdec_tables tables;
        random_tables(random, &tables);
        psxfmv_mdec_upload_words(&tables, self->words);
        self->count = PSXFMV_MDEC_UPLOAD_WORDS;
    }
    const uint32_t batches = 1 + random_below(random, 1U << random_below(random, 5));
    const uint32_t words =
        chance(self, 3) ? random_below(random, 70) : batches * PSXFMV_MDEC_BATCH_WORDS;
    const uint32_t command = psxfmv_mdec_decode_command(random_format(random), (uint16_t)words);
    /* A long command shows the request that stops at 8000h words. */
    self->words[self->count++] =
        chance(self, 10) ? random_bits(random) : command | (uint32_t)chance(self, 30) << 15;
    const uint32_t run_bits = random_below(random, 7);
    const uint32_t level_bits = 1 + random_below(random, 10);
    for (uint32_t i = 0; i < words; i++) {
        const uint32_t low = random_code(self, run_bits, level_bits);
        self->words[self->count++] = low | random_code(self, run_bits, level_bits) << 16;
    }
}

static mdec_inputs make_mischief(host *self) {
    const uint32_t choice = random_below(&self->random, 8);
    return (mdec_inputs){.reset = choice == 0,
                         .write_control = choice == 1 || choice == 2,
                         .write_data = choice == 3 || choice == 4,
                         .read_data = choice > 4,
                         .word = random_bits(&self->random)};
}

static mdec_inputs choose_access(host *self, uint32_t *idle) {
    const uint32_t status = self->twin->out.status;
    if (chance(self, self->mischief_odds)) {
        return make_mischief(self);
    }
    if (!(status & PSXFMV_MDEC_OUT_EMPTY) && chance(self, self->read_odds)) {
        *idle = 0;
        return (mdec_inputs){.read_data = true};
    }
    if (self->next < self->count && !(status & PSXFMV_MDEC_IN_FULL) &&
        chance(self, self->write_odds)) {
        *idle = 0;
        return (mdec_inputs){.write_data = true, .word = self->words[self->next++]};
    }
    const bool is_stuck = ++*idle > 4000;
    if (is_stuck || (self->next == self->count && !(status & PSXFMV_MDEC_BUSY))) {
        *idle = 0;
        plan_command(self);
        return (mdec_inputs){.write_control = true,
                             .word = (is_stuck ? PSXFMV_MDEC_RESET : 0) | PSXFMV_MDEC_ENABLE_IN |
                                     PSXFMV_MDEC_ENABLE_OUT};
    }
    return (mdec_inputs){.word = random_bits(&self->random)};
}

void run_mdec_traffic(board *self, uint32_t seed, uint64_t cycles) {
    self->device.power_on(self, &(psxfmv_cdrom_config){0}, NULL);
    mdec_twin_wake(&self->mdec);
    host player = {.twin = &self->mdec, .random = {seed}};
    plan_command(&player);
    for (uint32_t idle = 0;
         self->referee->cycle < cycles && !referee_has_seen_enough(self->referee);) {
        mdec_inputs in = choose_access(&player, &idle);
        in.tick = chance(&player, player.tick_odds);
        self->referee->cycle += in.tick;
        mdec_twin_clock(&self->mdec, in);
    }
}
