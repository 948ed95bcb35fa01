/* Keeps the first mismatch, and traces the clocks around it. */
#include <inttypes.h>
#include <string.h>

#include "rtl_ref/bench/bench.h"

enum { CLOCKS_BEFORE = 2000, CLOCKS_AFTER = 200, NANOSECONDS_A_CLOCK = 30, CLOCKS_IN_VIEW = 9 };

static uint64_t first_traced(const referee *self) {
    return self->traced_clock > CLOCKS_BEFORE ? self->traced_clock - CLOCKS_BEFORE : 1;
}

bool referee_counts(referee *self, block_id block, verilated *rtl) {
    const uint64_t clock = ++self->clocks[block];
    if (self->trace_path == NULL || block != self->traced_block) {
        return false;
    }
    if (clock == first_traced(self)) {
        rtl_start_trace(rtl, self->trace_path);
    }
    return clock >= first_traced(self);
}

void referee_notes(referee *self, block_id block, const char *signal, uint32_t model,
                   uint32_t rtl) {
    if (self->signal == NULL) {
        self->signal = signal;
        self->block = block;
        self->mismatch_cycle = self->cycle;
        self->mismatch_clock = self->clocks[block];
        self->model_value = model;
        self->rtl_value = rtl;
    }
}

bool referee_has_seen_enough(const referee *self) {
    return self->trace_path == NULL
               ? self->signal != NULL
               : self->clocks[self->traced_block] >= self->traced_clock + CLOCKS_AFTER;
}

static void put_signal(FILE *out, const char *prefix, const char *name, unsigned bits) {
    fprintf(out, bits == 1 ? "@28\nTOP.%s%s\n" : "@22\nTOP.%s%s[%u:0]\n", prefix, name, bits - 1);
}

#define PUT_INPUT(name, bits) put_signal(out, "", #name, bits);
#define PUT_OUTPUT(name, bits)                                                                     \
    put_signal(out, "", #name, bits), put_signal(out, "model_", #name, bits);

/* GTKWave then opens with its marker on the mismatch. */
bool write_save_file(const referee *self, const char *path) {
    FILE *out = fopen(path, "w");
    if (out == NULL) {
        return false;
    }
    const uint64_t marker = (self->traced_clock - first_traced(self) + 1) * NANOSECONDS_A_CLOCK;
    const uint64_t margin = (uint64_t)CLOCKS_IN_VIEW * NANOSECONDS_A_CLOCK;
    const char *slash = strrchr(self->trace_path, '/');
    fprintf(out,
            "[dumpfile] \"%s\"\n[timestart] %" PRIu64 "\n[size] 1400 %d\n[signals_width] 300\n"
            "*-6.7 %" PRIu64 "\n@24\nTOP.cycle[63:0]\n",
            slash == NULL ? self->trace_path : slash + 1, marker > margin ? marker - margin : 0,
            self->traced_block == BLOCK_MDEC ? 620 : 1100, marker);
    put_signal(out, "", "clk", 1);
    put_signal(out, "", "differs", 1);
    if (self->traced_block == BLOCK_MDEC) {
        MDEC_OUTPUTS(PUT_OUTPUT)
        MDEC_INPUTS(PUT_INPUT)
    } else {
        CD_OUTPUTS(PUT_OUTPUT)
        CD_INPUTS(PUT_INPUT)
    }
    return fclose(out) == 0;
}
