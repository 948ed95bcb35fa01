/* Plays a vector's steps on the model. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "model/basics.h"
#include "vectors/vector.h"

typedef struct {
    const psxfmv_vector *vector;
    psxfmv_verdict *verdict;
    psxfmv_machine machine;
    bool has_mark;
    uint64_t mark;
    uint8_t ram[PSXFMV_RAM_SIZE];
    psxfmv_cdrom cdrom;
    psxfmv_cd_disc disc;
    size_t heard_frames;
    int16_t heard[2 * MOST_HEARD_FRAMES];
} runner;

/* Returns false. */
static bool fail(const runner *run, const vector_step *step, const char *what, const char *more) {
    char headline[PSXFMV_MESSAGE_SIZE - 4 * STATUS_TEXT_SIZE];
    snprintf(headline, sizeof headline, "%.200s:%u: cycle %" PRIu64 ": %.140s", run->vector->path,
             step->line, run->machine.cycle, what);
    psxfmv_text_make_printable(headline);
    snprintf(run->verdict->failure, sizeof run->verdict->failure, "%s%s", headline, more);
    return false;
}

/* `what` says how the value was got. */
static bool mismatch(const runner *run, const vector_step *step, const char *what,
                     uint32_t actual) {
    const int digits = is_cdrom_port(step->address) ? 2 : 8;
    char mask[16] = "";
    if (step->mask != (digits == 2 ? UINT8_MAX : UINT32_MAX)) {
        snprintf(mask, sizeof mask, "/%0*x", digits, step->mask);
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
    char text[160];
    snprintf(text, sizeof text, "%.80s: expected %0*x%s, got %0*x", what, digits, step->value, mask,
             digits, actual);
    return fail(run, step, text, fields);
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

/* The MDEC's status can change between its events, and the CD controller's ports cannot. */
static void run_to_next_change(runner *run, uint32_t address, uint64_t deadline) {
    psxfmv_machine *machine = &run->machine;
    uint32_t cycles = psxfmv_machine_next_event(machine);
    if (is_cdrom_port(address)) {
        cycles = psxfmv_cdrom_next_event(&run->cdrom);
    } else if (psxfmv_mdec_next_event(&machine->mdec) != PSXFMV_NEVER) {
        cycles = 1;
    }
    psxfmv_machine_run(machine, min_u32(cycles, (uint32_t)(deadline - machine->cycle)));
}

static uint64_t range_start(const runner *run, const vector_step *step) {
    return run->has_mark && !step->is_from_now ? run->mark : run->machine.cycle;
}

static bool run_until(runner *run, const vector_step *step) {
    psxfmv_machine *machine = &run->machine;
    const uint64_t start = range_start(run, step);
    uint32_t actual = psxfmv_machine_read(machine, step->address);
    while (!matches(step, actual) && machine->cycle - start < step->count) {
        run_to_next_change(run, step->address, start + step->count);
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

static bool run_interrupt(runner *run, const vector_step *step) {
    const uint64_t start = range_start(run, step);
    while (psxfmv_cdrom_interrupt(&run->cdrom) == 0 && run->machine.cycle - start < step->count) {
        run_to_next_change(run, PSXFMV_CDROM_PORT(3), start + step->count);
    }
    const unsigned actual = psxfmv_cdrom_interrupt(&run->cdrom);
    const uint64_t elapsed = run->machine.cycle - start;
    run->verdict->checks++;
    if (actual == step->value && elapsed >= step->earliest && elapsed <= step->count) {
        return true;
    }
    char wanted[48] = "no interrupt";
    char found[48] = "none";
    if (step->value != 0) {
        snprintf(wanted, sizeof wanted, "INT%u in %u..%u", step->value, step->earliest,
                 step->count);
    }
    if (actual != 0) {
        snprintf(found, sizeof found, "INT%u (%02x %02x)", actual, run->cdrom.ports.result[0],
                 run->cdrom.ports.result[1]);
    }
    char text[160];
    snprintf(text, sizeof text, "expected %s, got %s after %" PRIu64 " cycles", wanted, found,
             elapsed);
    return fail(run, step, text, "");
}

static void listen(void *context, const int16_t *frames, size_t count) {
    runner *run = context;
    const size_t room = MOST_HEARD_FRAMES - run->heard_frames;
    const size_t kept = count < room ? count : room;
    memcpy(run->heard + 2 * run->heard_frames, frames, 2 * kept * sizeof *frames);
    run->heard_frames += kept;
}

/* A failure describes the place that agrees for longest. */
static bool run_sound(runner *run, const vector_step *step) {
    const int16_t *wanted = run->vector->samples + step->value;
    size_t best_start = step->earliest;
    size_t best = 0;
    for (size_t start = step->earliest;
         start <= step->count && start + step->frames <= run->heard_frames && best < step->frames;
         start++) {
        size_t same = 0;
        while (same < step->frames && memcmp(wanted + 2 * same, run->heard + 2 * (start + same),
                                             2 * sizeof *wanted) == 0) {
            same++;
        }
        best_start = same > best ? start : best_start;
        best = same > best ? same : best;
    }
    run->verdict->checks += step->frames;
    if (best == step->frames) {
        return true;
    }
    char text[160];
    if (best_start + step->frames > run->heard_frames) {
        snprintf(text, sizeof text, "sound: only %zu frames have been heard", run->heard_frames);
    } else {
        const int16_t *heard = run->heard + 2 * (best_start + best);
        snprintf(text, sizeof text,
                 "sound: %zu frames agree from frame %zu; then expected %d,%d, got %d,%d", best,
                 best_start, wanted[2 * best], wanted[2 * best + 1], heard[0], heard[1]);
    }
    return fail(run, step, text, "");
}

static bool run_step(runner *run, const vector_step *step) {
    switch (step->kind) {
    case STEP_READ:
        return run_read(run, step);
    case STEP_HASH:
        return run_hash(run, step);
    case STEP_UNTIL:
        return run_until(run, step);
    case STEP_INTERRUPT:
        return run_interrupt(run, step);
    case STEP_SOUND:
        return run_sound(run, step);
    case STEP_LISTEN:
        run->heard_frames = 0;
        psxfmv_cdrom_set_listener(&run->cdrom, listen, run);
        break;
    case STEP_LID:
        if (step->value == LID_OPEN) {
            psxfmv_cdrom_open_lid(&run->cdrom);
        } else {
            psxfmv_cdrom_close_lid(&run->cdrom, step->value == LID_CLOSE ? &run->disc : NULL);
        }
        break;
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
    run->disc = vector->disc;
    run->disc.read = psxfmv_vector_read_sector;
    run->disc.context = (void *)vector;
    psxfmv_cdrom_init(&run->cdrom, &vector->config);
    psxfmv_cdrom_start_with(&run->cdrom, &run->disc);
    psxfmv_machine_init(&run->machine, run->ram);
    psxfmv_machine_attach_cdrom(&run->machine, &run->cdrom);
    for (size_t i = 0; verdict->passed && i < vector->count; i++) {
        verdict->passed = run_step(run, &vector->steps[i]);
    }
    verdict->cycles = run->machine.cycle;
    free(run);
    return true;
}
