/* The co-simulation. A twin is one block of RTL with its part of the C model beside it; a board is
 * both twins, with RAM and DMA; and a job is something to do to a board from power-on. */
#ifndef PSXFMV_RTL_REF_BENCH_BENCH_H
#define PSXFMV_RTL_REF_BENCH_BENCH_H

#include <psxfmv/machine.h>
#include <psxfmv/vector.h>

#include "rtl_ref/bench/pins.h"
#include "vectors/generate/random.h"

typedef enum { BLOCK_MDEC, BLOCK_CD, BLOCKS } block_id;

/* What both twins report to. Start from zeros. */
typedef struct {
    bool compares;
    uint32_t seed;
    uint64_t cycle;
    uint64_t ticks[BLOCKS];
    uint64_t clocks[BLOCKS];

    /* The first mismatch. */
    const char *signal; /* NULL while there is none */
    block_id block;
    uint64_t mismatch_cycle;
    uint64_t mismatch_clock;
    uint32_t model_value;
    uint32_t rtl_value;

    /* For a second run, which traces `traced_block` around that clock. */
    const char *trace_path;
    block_id traced_block;
    uint64_t traced_clock;
} referee;

/* referee.c. The first counts a clock, and returns whether it is to be traced. */
bool referee_counts(referee *self, block_id block, verilated *rtl);
void referee_notes(referee *self, block_id block, const char *signal, uint32_t model, uint32_t rtl);
bool referee_has_seen_enough(const referee *self);
bool write_save_file(const referee *self, const char *path);

/* For a list of pins, with `out` and `model` in scope. */
#define COMPARE_PIN(name, bits)                                                                    \
    if (self->out.name != model.name) {                                                            \
        referee_notes(self->referee, block, #name, model.name, self->out.name);                    \
        differs = true;                                                                            \
    }

typedef struct {
    referee *referee;
    verilated *rtl; /* NULL until it is first used */
    mdec_outputs out;
    psxfmv_mdec model;
} mdec_twin;

/* mdec_twin.c. The first does nothing to one that is on. The second is one clock, for both. */
void mdec_twin_wake(mdec_twin *self);
void mdec_twin_clock(mdec_twin *self, mdec_inputs in);

typedef struct {
    referee *referee;
    verilated *rtl;
    cd_outputs out;
    psxfmv_cdrom model;   /* whose firmware and drive serve the RTL too */
    bool answer;          /* the model's */
    uint64_t idle_cycles; /* before its first use */

    /* The RTL makes a frame while the next goes by, so these hold the model's until then. */
    int16_t frames[2][2];
    int16_t due[8]; /* the samples that the ADPCM decoder has yet to give */
    unsigned due_count;
    unsigned first_sample; /* of the frame under way */
    bool is_traced;

    bool is_listening;
    size_t heard_count;
    int16_t *heard;
} cd_twin;

typedef struct {
    bool tick;
    bool write;
    bool read; /* of the data port */
    unsigned port;
    uint8_t value;
} cd_access;

/* cd_twin.c. An access and a tick share a clock where the RTL allows it. */
void cd_twin_wake(cd_twin *self);
void cd_twin_clock(cd_twin *self, cd_access access);
uint8_t cd_twin_read(cd_twin *self, unsigned port);

/* board.c. What is read comes from the RTL. The referee must outlast it. */
typedef struct {
    psxfmv_device device;
    referee *referee;
    mdec_twin mdec;
    cd_twin cd;
    psxfmv_dma dma;
    const psxfmv_cd_disc *disc;
    const char *trouble;
    int16_t heard[2 * PSXFMV_MOST_HEARD_FRAMES];
    uint8_t ram[PSXFMV_RAM_SIZE];
} board;

void board_init(board *self, referee *judge);
void board_power_off(board *self);

/* Each powers the board on, and runs for about so many cycles. */
void run_mdec_traffic(board *self, uint32_t seed, uint64_t cycles);
void run_cd_traffic(board *self, uint32_t seed, uint64_t cycles);

/* movie.c: one frame of a made-up movie, as a vector for the caller to free. */
psxfmv_vector *make_frame_vector(psxfmv_depth depth, psxfmv_report *report);

#endif
