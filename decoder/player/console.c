#include "decoder/player/console.h"

static bool is_tracing(const console *self) {
    return self->trace.stream != NULL && self->machine.cycle >= self->trace.start;
}

static void trace_access(console *self, bool *strobe, uint32_t address, uint32_t data) {
    if (is_tracing(self)) {
        self->trace.address = address;
        self->trace.data = data;
        *strobe = true;
        psxfmv_trace_sample(&self->trace, &self->machine);
        *strobe = false;
    }
}

uint32_t psxfmv_console_read(console *self, uint32_t address) {
    const uint32_t value = psxfmv_machine_read(&self->machine, address);
    trace_access(self, &self->trace.reads, address, value);
    return value;
}

void psxfmv_console_write(console *self, uint32_t address, uint32_t value) {
    psxfmv_machine_write(&self->machine, address, value);
    trace_access(self, &self->trace.writes, address, value);
}

void psxfmv_console_start_dma(console *self, unsigned channel, uint32_t address,
                              uint16_t block_words, uint16_t blocks) {
    const psxfmv_dma_channel *registers = &self->machine.dma.channels[channel];
    psxfmv_machine_start_dma(&self->machine, channel, address, block_words, blocks);
    trace_access(self, &self->trace.writes, PSXFMV_DMA_MADR(channel), registers->madr);
    trace_access(self, &self->trace.writes, PSXFMV_DMA_BCR(channel), registers->bcr);
    trace_access(self, &self->trace.writes, PSXFMV_DMA_CHCR(channel), registers->chcr);
    self->playback->bus_cycles += blocks * (uint64_t)psxfmv_dma_block_cycles(channel, block_words);
}

void psxfmv_console_cue_trace(console *self) {
    if (self->trace.start == UINT64_MAX) {
        self->trace.start = self->machine.cycle;
    }
}

/* Returns how far the machine may run before the trace must see it. */
static uint32_t sample_trace(console *self, uint32_t limit) {
    tracer *trace = &self->trace;
    if (trace->stream == NULL) {
        return limit;
    }
    if (!is_tracing(self)) {
        const uint64_t ahead = trace->start - self->machine.cycle;
        return ahead < limit ? (uint32_t)ahead : limit;
    }
    if (self->playback->traced_cycles == trace->cycles) {
        psxfmv_trace_end(trace, &self->machine);
        return limit;
    }
    psxfmv_trace_sample(trace, &self->machine);
    self->playback->traced_cycles++;
    return 1;
}

void psxfmv_console_run(console *self, uint32_t cycles) {
    while (cycles != 0) {
        const uint32_t step = sample_trace(self, cycles);
        psxfmv_machine_run(&self->machine, step);
        cycles -= step;
    }
}

bool psxfmv_console_finish_dma(console *self, unsigned channel, uint32_t limit) {
    bool is_done = !(self->machine.dma.channels[channel].chcr & PSXFMV_DMA_BUSY);
    while (!is_done && limit != 0) {
        const uint32_t step = sample_trace(self, limit);
        is_done = psxfmv_machine_finish_dma(&self->machine, channel, step);
        limit -= step;
    }
    return is_done;
}
