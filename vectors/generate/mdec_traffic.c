/* The MDEC's buffers, resets, idle commands and times. */
#include "vectors/generate/generate.h"

enum { SETTLE_CYCLES = 5000, BATCH = PSXFMV_MDEC_BATCH_WORDS };

#define ENABLE_BOTH (PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT)

static void begin(draft *self, const char *file, const char *name, const char *evidence,
                  const char *level) {
    draft_open(self, file, name, evidence);
    psxfmv_writer_put(&self->writer, "level %s\n", level);
    record_start(self);
    record_tables(self);
    record_write(self, PSXFMV_MDEC_STATUS, ENABLE_BOTH);
}

static void start_decoding(draft *self, psxfmv_depth depth, uint16_t words) {
    record_write(self, PSXFMV_MDEC_DATA,
                 psxfmv_mdec_decode_command((psxfmv_pixel_format){.depth = depth}, words));
}

/* Grey blocks, whose pixels hang on no rounding, and then padding to make up `words`. */
static void feed(draft *self, psxfmv_depth depth, size_t blocks, size_t words) {
    int32_t values[BATCH];
    for (size_t i = 0; i < words; i++) {
        const int32_t level =
            psxfmv_depth_is_colour(depth) && i % 6 < 2 ? 0 : 64 * pick(self, -7, 7);
        values[i] = (int32_t)(i < blocks ? 0xFE000400 | ((uint32_t)level & 0x3FF) : 0xFE00FE00);
    }
    record_writes(self, PSXFMV_MDEC_DATA, values, words);
}

static uint32_t settle(draft *self) {
    record_wait(self, SETTLE_CYCLES);
    return record_reads(self, PSXFMV_MDEC_STATUS, 1);
}

static void generate_slow_reader(psxfmv_depth depth) {
    static const char *const evidence[] = {
        "the rule is inferred from the other depths", "the rule is inferred from the other depths",
        "the rule is captured: ps1-console-tests, mdec-step24",
        "the rule is captured: ps1-tests, mdec/step-by-step-log"};
    char file[40];
    snprintf(file, sizeof file, "mdec-buffers/output-%u-bit", depth_number(depth));
    draft self;
    begin(&self, file, "a full output memory stops the chip", evidence[depth], "status");
    start_decoding(&self, depth, BATCH);
    feed(&self, depth, psxfmv_depth_is_colour(depth) ? 6 : 10, BATCH);
    /* A bank is freed by the seventh read in each eight. */
    const size_t banks = (psxfmv_depth_is_colour(depth) ? 4 : 10) * psxfmv_depth_bits(depth) / 4;
    for (size_t bank = 0; bank < banks; bank++) {
        settle(&self);
        record_reads(&self, PSXFMV_MDEC_DATA, 6);
        settle(&self);
        record_reads(&self, PSXFMV_MDEC_DATA, 2);
    }
    settle(&self);
    draft_save(&self);
}

static void generate_batches(void) {
    draft self;
    begin(&self, "mdec-buffers/input", "nothing is decoded until 32 words have come",
          "the rule is captured: ps1-tests, mdec/step-by-step-log", "status");
    start_decoding(&self, PSXFMV_DEPTH_15, 2 * BATCH);
    feed(&self, PSXFMV_DEPTH_15, BATCH - 1, BATCH - 1);
    settle(&self);
    feed(&self, PSXFMV_DEPTH_15, 0, 1);
    settle(&self);
    draft_save(&self);
}

/* What was under way must leave no trace in the next picture. */
static void finish_afresh(draft *self) {
    settle(self);
    start_decoding(self, PSXFMV_DEPTH_15, BATCH);
    feed(self, PSXFMV_DEPTH_15, 6, BATCH);
    for (unsigned block = 0; block < 4; block++) {
        record_wait(self, SETTLE_CYCLES);
        record_reads(self, PSXFMV_MDEC_DATA, 32);
    }
    settle(self);
    draft_save(self);
}

static void generate_reset(const char *file, const char *name, size_t words, uint32_t cycles) {
    draft self;
    begin(&self, file, name,
          "the rule is documented: psx-spx; and captured: ps1-console-tests, mdec-time", "data");
    start_decoding(&self, PSXFMV_DEPTH_24, 2 * BATCH);
    feed(&self, PSXFMV_DEPTH_24, words, words);
    record_wait(&self, cycles);
    record_write(&self, PSXFMV_MDEC_STATUS, PSXFMV_MDEC_RESET);
    finish_afresh(&self);
}

static void generate_idle_command(unsigned opcode) {
    char file[40];
    snprintf(file, sizeof file, "mdec-commands/command-%u", opcode);
    draft self;
    begin(&self, file, "a command with no function takes no words",
          "the rule is documented: psx-spx, Macroblock Decoder (MDEC)", "data");
    record_write(&self, PSXFMV_MDEC_DATA, opcode << 29 | (random_bits(&self.random) >> 3));
    finish_afresh(&self);
}

/* Each block is read as soon as it can be. */
static void generate_times(psxfmv_depth depth) {
    char file[40];
    snprintf(file, sizeof file, "mdec-timing/%u-bit", depth_number(depth));
    draft self;
    begin(&self, file, "a block takes 512 cycles",
          "the rule is captured: ps1-console-tests, mdec-time and mdec-time2; the first delay is "
          "fitted",
          "timing");
    record_mark(&self);
    start_decoding(&self, depth, BATCH);
    feed(&self, depth, 6, BATCH);
    const size_t banks = (psxfmv_depth_is_colour(depth) ? 4 : 6) * psxfmv_depth_bits(depth) / 4;
    for (uint32_t bank = 0, elapsed = 0; bank < banks; bank++) {
        elapsed += record_until(&self, PSXFMV_MDEC_STATUS, 0, PSXFMV_MDEC_OUT_EMPTY, elapsed);
        record_reads(&self, PSXFMV_MDEC_DATA, 8);
    }
    draft_save(&self);
}

void generate_mdec_traffic(void) {
    for (unsigned depth = 0; depth < 4; depth++) {
        generate_slow_reader((psxfmv_depth)depth);
        generate_times((psxfmv_depth)depth);
    }
    generate_batches();
    generate_reset("mdec-commands/reset-in-batch", "a reset with a batch half written", 13, 100);
    generate_reset("mdec-commands/reset-in-chroma", "a reset while Cb is transformed", BATCH, 1000);
    generate_reset("mdec-commands/reset-in-luma", "a reset while pixels are written", BATCH, 1600);
    generate_reset("mdec-commands/reset-when-full", "a reset with the output unread", BATCH, 9000);
    for (unsigned opcode = 0; opcode < 8; opcode += opcode == 0 ? 4 : 1) {
        generate_idle_command(opcode);
    }
}
