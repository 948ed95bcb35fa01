/* Verilator's classes, as C functions. */
#include "rtl_ref/bench/pins.h"

#include <memory>
#include <string>
#include <unistd.h>
#include <verilated_fst_c.h>

#include "Vcd_bench.h"
#include "Vmdec_bench.h"

/* A trace shows each clock as 30 ns, which is about a cycle. */
static constexpr uint64_t HALF_CLOCK = 15;

struct verilated {
    VerilatedContext context;
    std::unique_ptr<Vmdec_bench> mdec;
    std::unique_ptr<Vcd_bench> cd;
    std::unique_ptr<VerilatedFstC> trace;
    uint64_t time = 0;
};

static verilated *new_block(uint32_t seed) {
    auto *block = new verilated;
    block->context.threads(1);
    block->context.randReset(2);
    block->context.randSeed(static_cast<int>(seed % INT32_MAX) + 1);
    block->context.traceEverOn(true);
    return block;
}

verilated *mdec_rtl_new(uint32_t seed) {
    verilated *block = new_block(seed);
    block->mdec = std::make_unique<Vmdec_bench>(&block->context);
    return block;
}

verilated *cd_rtl_new(uint32_t seed) {
    verilated *block = new_block(seed);
    block->cd = std::make_unique<Vcd_bench>(&block->context);
    return block;
}

void rtl_free(verilated *block) {
#ifdef COVERAGE_FOLDER
    static unsigned count;
    if (block != nullptr) {
        const std::string name = std::to_string(getpid()) + "-" + std::to_string(count++);
        block->context.coveragep()->write((COVERAGE_FOLDER "/" + name + ".dat").c_str());
    }
#endif
    if (block != nullptr) {
        Verilated::threadContextp(&block->context);
    }
    delete block;
}

void rtl_start_trace(verilated *block, const char *path) {
    block->trace = std::make_unique<VerilatedFstC>();
    if (block->mdec) {
        block->mdec->trace(block->trace.get(), INT32_MAX);
    } else {
        block->cd->trace(block->trace.get(), INT32_MAX);
    }
    block->trace->open(path);
}

template <typename Top> static void settle(verilated *block, Top &top, bool clk) {
    top.clk = clk;
    top.eval();
    if (block->trace && !clk) {
        block->trace->dump(block->time += HALF_CLOCK);
    }
}

template <typename Top> static void dump(verilated *block, Top &top, uint64_t cycle, bool differs) {
    top.cycle = cycle;
    top.differs = differs;
    top.eval();
    block->trace->dump(block->time += HALF_CLOCK);
}

#define SET_INPUT(name, bits) top.name = in->name;
#define GET_OUTPUT(name, bits) out->name = top.name;
#define SET_MODEL(name, bits) top.model_##name = model->name;

void mdec_rtl_clock(verilated *block, const mdec_inputs *in, mdec_outputs *out) {
    Vmdec_bench &top = *block->mdec;
    MDEC_INPUTS(SET_INPUT)
    settle(block, top, false);
    settle(block, top, true);
    MDEC_OUTPUTS(GET_OUTPUT)
}

void cd_rtl_clock(verilated *block, const cd_inputs *in, cd_outputs *out) {
    Vcd_bench &top = *block->cd;
    CD_INPUTS(SET_INPUT)
    settle(block, top, false);
    settle(block, top, true);
    CD_OUTPUTS(GET_OUTPUT)
}

void mdec_rtl_trace(verilated *block, const mdec_outputs *model, uint64_t cycle, bool differs) {
    Vmdec_bench &top = *block->mdec;
    MDEC_OUTPUTS(SET_MODEL)
    dump(block, top, cycle, differs);
}

void cd_rtl_trace(verilated *block, const cd_outputs *model, uint64_t cycle, bool differs) {
    Vcd_bench &top = *block->cd;
    CD_OUTPUTS(SET_MODEL)
    dump(block, top, cycle, differs);
}
