/* One vector on its way through one device. */
#ifndef PSXFMV_VECTORS_RUNNER_H
#define PSXFMV_VECTORS_RUNNER_H

#include "vectors/vector.h"

typedef struct {
    const psxfmv_vector *vector;
    const psxfmv_device *device;
    psxfmv_level level;
    psxfmv_verdict *verdict;
    psxfmv_report *report;
    bool is_out_of_memory;

    uint64_t cycle;
    uint32_t blur; /* how long ago the thing that was last waited for may have happened */
    bool has_mark;
    uint64_t mark;
    uint32_t mark_blur;
} runner;

static inline uint32_t bus_read(const runner *run, uint32_t address) {
    return run->device->read(run->device->context, address & PSXFMV_PHYSICAL_MASK);
}

static inline void bus_write(const runner *run, uint32_t address, uint32_t value) {
    run->device->write(run->device->context, address & PSXFMV_PHYSICAL_MASK, value);
}

static inline void let_pass(runner *run, uint32_t cycles) {
    run->device->run(run->device->context, cycles);
    run->cycle += cycles;
}

static inline const char *device_trouble(const runner *run) {
    return run->device->trouble == NULL ? NULL : run->device->trouble(run->device->context);
}

/* run.c. The first sets the verdict's message, and returns false. */
bool psxfmv_runner_fail(runner *run, const vector_step *step, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void psxfmv_runner_start_dma(const runner *run, unsigned channel, uint32_t address,
                             uint32_t block_words, uint32_t blocks);

/* run_media.c. The first waits a while for a bit of the MDEC's status to clear. The second takes no
 * time on an idle console. The rest return whether the step passed. */
void psxfmv_runner_await(runner *run, uint32_t bit);
void psxfmv_runner_upload(runner *run, const psxfmv_mdec_tables *tables);
bool psxfmv_run_picture(runner *run, const vector_step *step);
bool psxfmv_run_adpcm(runner *run, const vector_step *step);
bool psxfmv_run_sound(runner *run, const vector_step *step);

#endif
