/* Plays a vector's steps on the model. */
#include <psxfmv/machine.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "vectors/vector.h"

typedef struct {
    const psxfmv_vector *vector;
    psxfmv_verdict *verdict;
    psxfmv_machine machine;
    bool has_mark;
    uint64_t mark;
    uint8_t ram[PSXFMV_RAM_SIZE];
} runner;

/* `what` says how the value was got. Returns false. */
static bool mismatch(const runner *run, const vector_step *step, const char *what,
                     uint32_t actual) {
    char mask[16] = "";
    if (step->mask != UINT32_MAX) {
        snprintf(mask, sizeof mask, "/%08x", step->mask);
    }
    char fields[4 * STATUS_TEXT_SIZE] = "";
    if ((step->address & PSXFMV_PHYSICAL_MASK) == PSXFMV_MDEC_STATUS) {
        char wanted[STATUS_TEXT_SIZE];
        char found[STATUS_TEXT_SIZE];
        char wrong[STATUS_TEXT_SIZE];
        psxfmv_status_describe(step->value, step->mask, wanted);
        psxfmv_status_describe(actual, step->mask, found);
        psxfmv_status_name_fields((step->value ^ actual) & step->mask, wrong);
        snprintf(fields, sizeof fields, "\n  expected %s\n  actual   %s%s%s", wanted, found,
                 *wrong == 0 ? "" : "\n  wrong    ", wrong);
    }
    char headline[PSXFMV_MESSAGE_SIZE - sizeof fields];
    snprintf(headline, sizeof headline,
             "%.200s:%u: cycle %" PRIu64 ": %.80s: expected %08x%s, got %08x", run->vector->path,
             step->line, run->machine.cycle, what, step->value, mask, actual);
    psxfmv_text_make_printable(headline);
    snprintf(run->verdict->failure, sizeof run->verdict->failure, "%s%s", headline, fields);
    return false;
}

static bool matches(const vector_step *step, uint32_t actual) {
    return ((actual ^ step->value) & step->mask) == 0;
}

static bool run_read(runner *run, const vector_step *step) {
    for (uint32_t i = 0; i < step->count; i++) {
        const uint32_t address = step->address + i * step->stride;
        const uint32_t actual = psxfmv_machine_read(&run->machine, address);
        run->verdict->checks += step->mask != 0;
        if (!matches(step, actual)) {
            char what[32];
            snprintf(what, sizeof what, "read %08x", address);
            return mismatch(run, step, what, actual);
        }
    }
    return true;
}

/* 32-bit FNV-1a, which console tests print in place of a dump. */
static bool run_hash(runner *run, const vector_step *step) {
    uint32_t hash = 2166136261U;
    for (uint32_t i = 0; i < step->count; i++) {
        const uint32_t word = psxfmv_machine_read(&run->machine, step->address + 4 * i);
        for (unsigned shift = 0; shift < 32; shift += 8) {
            hash = (hash ^ (word >> shift & 0xFF)) * 16777619U;
        }
    }
    run->verdict->checks++;
    return matches(step, hash) || mismatch(run, step, "hash", hash);
}

static bool run_until(runner *run, const vector_step *step) {
    psxfmv_machine *machine = &run->machine;
    const uint64_t start = run->has_mark ? run->mark : machine->cycle;
    uint32_t actual = psxfmv_machine_read(machine, step->address);
    while (!matches(step, actual) && machine->cycle - start < step->count) {
        if (psxfmv_machine_next_event(machine) == PSXFMV_NEVER) {
            psxfmv_machine_run(machine, (uint32_t)(start + step->count - machine->cycle));
        } else {
            psxfmv_machine_tick(machine);
        }
        actual = psxfmv_machine_read(machine, step->address);
    }
    const uint64_t elapsed = machine->cycle - start;
    run->verdict->checks++;
    if (matches(step, actual) && elapsed >= step->earliest && elapsed <= step->count) {
        return true;
    }
    char what[96];
    snprintf(what, sizeof what, "until %08x %s after %" PRIu64 " cycles, wanted %u..%u",
             step->address, matches(step, actual) ? "held" : "had not held", elapsed,
             step->earliest, step->count);
    return mismatch(run, step, what, actual);
}

static bool run_step(runner *run, const vector_step *step) {
    switch (step->kind) {
    case STEP_READ:
        return run_read(run, step);
    case STEP_HASH:
        return run_hash(run, step);
    case STEP_UNTIL:
        return run_until(run, step);
    case STEP_WRITE:
        for (uint32_t i = 0; i < step->count; i++) {
            psxfmv_machine_write(&run->machine, step->address + i * step->stride, step->value);
        }
        break;
    case STEP_WAIT:
        psxfmv_machine_run(&run->machine, step->count);
        break;
    case STEP_MARK:
        run->has_mark = true;
        run->mark = run->machine.cycle;
        break;
    case STEP_DMA:
        psxfmv_machine_start_dma(&run->machine, step->channel, step->address, step->block_words,
                                 step->blocks);
        break;
    }
    return true;
}

bool psxfmv_vector_run(const psxfmv_vector *vector, psxfmv_verdict *verdict,
                       psxfmv_report *report) {
    runner *run = psxfmv_allocate(sizeof *run, report);
    if (run == NULL) {
        return false;
    }
    *verdict = (psxfmv_verdict){.passed = true};
    run->vector = vector;
    run->verdict = verdict;
    psxfmv_machine_init(&run->machine, run->ram);
    for (size_t i = 0; verdict->passed && i < vector->count; i++) {
        verdict->passed = run_step(run, &vector->steps[i]);
    }
    verdict->cycles = run->machine.cycle;
    free(run);
    return true;
}
