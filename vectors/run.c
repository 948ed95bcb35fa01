/* Plays a vector's steps on a device. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/text.h"
#include "vectors/runner.h"

/* A device that cannot tell when it will change is polled ever less often, down to the first of
 * these. The MDEC's waits are short, and what follows one may hang on a few cycles. */
enum { LONGEST_POLL = 4096, POLLS_PER_DOUBLING = 64, SHORT_WAIT = 32768, SHORT_POLL = 16 };

bool psxfmv_runner_fail(runner *run, const vector_step *step, const char *format, ...) {
    char *text = run->verdict->failure;
    const size_t room = sizeof run->verdict->failure;
    snprintf(text, room, "%.200s:%u: cycle %" PRIu64 ": ", run->vector->path, step->line,
             run->cycle);
    psxfmv_text_make_printable(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + strlen(text), room - strlen(text), format, arguments);
    va_end(arguments);
    run->verdict->line = step->line;
    return false;
}

/* `what` says how the value was got. */
static bool mismatch(runner *run, const vector_step *step, const char *what, uint32_t actual) {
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
    return psxfmv_runner_fail(run, step, "%s: expected %0*x%s, got %0*x%s", what, digits,
                              step->value, mask, digits, actual, fields);
}

static bool matches(const vector_step *step, uint32_t actual) {
    return ((actual ^ step->value) & step->mask) == 0;
}

/* At the data level, the sizes of the MDEC's buffers are not under test. */
static void await_port(runner *run, const vector_step *step, uint32_t obstacle) {
    if (run->level == PSXFMV_LEVEL_DATA &&
        (step->address & PSXFMV_PHYSICAL_MASK) == PSXFMV_MDEC_DATA) {
        psxfmv_runner_await(run, obstacle);
    }
}

/* How long a step waits is known only as it runs. */
static bool may_go_on(const runner *run) {
    return run->cycle <= MOST_VECTOR_CYCLES && device_trouble(run) == NULL;
}

static bool run_read(runner *run, const vector_step *step) {
    const bool compares = step_level(step) <= run->level;
    for (uint32_t i = 0; i < step->count && may_go_on(run); i++) {
        const uint32_t address = step->address + i * step->stride;
        await_port(run, step, PSXFMV_MDEC_OUT_EMPTY);
        const uint32_t actual = bus_read(run, address);
        run->verdict->checks += compares && step->mask != 0;
        if (compares && !matches(step, actual)) {
            char what[32];
            snprintf(what, sizeof what, "read %08x", address);
            return mismatch(run, step, what, actual);
        }
    }
    return true;
}

static void run_write(runner *run, const vector_step *step) {
    for (uint32_t i = 0; i < step->count && may_go_on(run); i++) {
        await_port(run, step, PSXFMV_MDEC_IN_FULL);
        bus_write(run, step->address + i * step->stride, step->value);
    }
}

/* 32-bit FNV-1a, which console tests print in place of a dump. */
static bool run_hash(runner *run, const vector_step *step) {
    uint32_t hash = 2166136261U;
    for (uint32_t i = 0; i < step->count; i++) {
        const uint32_t word = bus_read(run, step->address + 4 * i);
        for (unsigned shift = 0; shift < 32; shift += 8) {
            hash = (hash ^ (word >> shift & 0xFF)) * 16777619U;
        }
    }
    run->verdict->checks++;
    return matches(step, hash) || mismatch(run, step, "hash", hash);
}

typedef struct {
    uint32_t value;
    uint64_t elapsed;
    bool has_come;
    bool is_in_time;
} outcome;

/* 0 if it cannot tell. */
static uint32_t next_change(const runner *run, uint32_t address) {
    const psxfmv_device *device = run->device;
    return device->next_change == NULL
               ? 0
               : device->next_change(device->context, address & PSXFMV_PHYSICAL_MASK);
}

static uint64_t next_poll(uint32_t address, uint64_t waited) {
    const uint32_t longest =
        waited < SHORT_WAIT && !is_cdrom_port(address) ? SHORT_POLL : LONGEST_POLL;
    return waited / POLLS_PER_DOUBLING < longest ? waited / POLLS_PER_DOUBLING + 1 : longest;
}

/* Polls fall on both ends of the range, so a verdict is exact but for the blur of its start. Below
 * the timing level a device may take far longer. */
static outcome wait_for(runner *run, const vector_step *step, uint32_t address,
                        bool (*has_come)(const vector_step *, uint32_t)) {
    const bool is_marked = run->has_mark && !step->is_from_now;
    const uint64_t began = run->cycle;
    const uint64_t start = is_marked ? run->mark : began;
    const uint32_t blur = is_marked ? run->mark_blur : run->blur;
    const bool is_strict = run->level == PSXFMV_LEVEL_TIMING || is_quiet(step);
    const uint64_t earliest = start + step->earliest - min_u32(step->earliest, blur);
    const uint64_t deadline =
        is_strict ? start + step->count : began + 2 * (uint64_t)step->count + PSXFMV_CLOCK_HZ / 10;
    outcome found = {.value = bus_read(run, address)};
    while (!has_come(step, found.value) && run->cycle < deadline && device_trouble(run) == NULL) {
        const uint64_t stop =
            run->cycle + 1 < earliest && earliest <= deadline ? earliest - 1 : deadline;
        const uint32_t told = next_change(run, address);
        const uint64_t poll = told != 0 ? told : next_poll(address, run->cycle - began);
        const uint32_t cycles = (uint32_t)(poll < stop - run->cycle ? poll : stop - run->cycle);
        let_pass(run, cycles);
        run->blur = told != 0 ? 0 : cycles - 1;
        found.value = bus_read(run, address);
    }
    found.elapsed = run->cycle - start;
    found.has_come = has_come(step, found.value);
    found.is_in_time = !is_strict || (run->cycle >= earliest && run->cycle <= deadline);
    return found;
}

static bool run_until(runner *run, const vector_step *step) {
    const outcome found = wait_for(run, step, step->address, matches);
    if (step_level(step) > run->level) {
        return true;
    }
    run->verdict->checks++;
    char what[96];
    snprintf(what, sizeof what, "until %08x %s after %" PRIu64 " cycles, wanted %u..%u",
             step->address, found.has_come ? "held" : "had not held", found.elapsed, step->earliest,
             step->count);
    return (found.has_come && found.is_in_time) || mismatch(run, step, what, found.value);
}

static bool is_any_interrupt(const vector_step *step, uint32_t flags) {
    (void)step;
    return flags % 8 != 0;
}

static bool run_interrupt(runner *run, const vector_step *step) {
    bus_write(run, PSXFMV_CDROM_PORT(0), 1);
    const outcome found = wait_for(run, step, PSXFMV_CDROM_PORT(3), is_any_interrupt);
    run->verdict->checks++;
    if (found.value % 8 == step->value && found.is_in_time) {
        return true;
    }
    char wanted[48] = "no interrupt";
    char actual[48] = "none";
    if (step->value != 0) {
        snprintf(wanted, sizeof wanted, "INT%u in %u..%u", step->value, step->earliest,
                 step->count);
    }
    if (found.has_come) {
        const uint32_t stat = bus_read(run, PSXFMV_CDROM_PORT(1));
        snprintf(actual, sizeof actual, "INT%u (%02x %02x)", found.value % 8, stat,
                 bus_read(run, PSXFMV_CDROM_PORT(1)));
    }
    return psxfmv_runner_fail(run, step, "expected %s, got %s after %" PRIu64 " cycles", wanted,
                              actual, found.elapsed);
}

void psxfmv_runner_start_dma(const runner *run, unsigned channel, uint32_t address,
                             uint32_t block_words, uint32_t blocks) {
    const bool is_burst = channel == PSXFMV_DMA_CDROM;
    bus_write(run, PSXFMV_DMA_DPCR, bus_read(run, PSXFMV_DMA_DPCR) | 8U << 4 * channel);
    bus_write(run, PSXFMV_DMA_MADR(channel), address);
    bus_write(run, PSXFMV_DMA_BCR(channel),
              is_burst ? 0x10000 | (blocks * block_words & 0xFFFF) : blocks << 16 | block_words);
    bus_write(run, PSXFMV_DMA_CHCR(channel),
              is_burst ? 0x11000000 : 0x01000200U | (channel == PSXFMV_DMA_MDEC_IN));
}

static bool run_step(runner *run, const vector_step *step) {
    const psxfmv_device *device = run->device;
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
        return psxfmv_run_sound(run, step);
    case STEP_PICTURE:
        return psxfmv_run_picture(run, step);
    case STEP_ADPCM:
        return psxfmv_run_adpcm(run, step);
    case STEP_LISTEN:
        if (device->listen != NULL) {
            device->listen(device->context);
        }
        break;
    case STEP_LID:
        if (device->move_lid != NULL) {
            device->move_lid(device->context, (psxfmv_lid_move)step->value);
        }
        break;
    case STEP_WRITE:
        run_write(run, step);
        break;
    case STEP_TABLES:
        psxfmv_runner_upload(run, &psxfmv_mdec_standard_tables);
        break;
    case STEP_WAIT:
        let_pass(run, step->count);
        break;
    case STEP_MARK:
        run->has_mark = true;
        run->mark = run->cycle;
        run->mark_blur = run->blur;
        break;
    case STEP_DMA:
        psxfmv_runner_start_dma(run, step->channel, step->address, step->block_words, step->blocks);
        break;
    }
    return true;
}

/* Returns the last step that it began. A device with no function for a feature does not have it. */
static const vector_step *run_steps(runner *run) {
    static const vector_step before_any = {.line = 1};
    const psxfmv_vector *vector = run->vector;
    const psxfmv_device *device = run->device;
    psxfmv_verdict *verdict = run->verdict;
    const unsigned lacks =
        vector->needs & (~device->features | (device->move_lid == NULL ? PSXFMV_HAS_LID : 0) |
                         (device->listen == NULL || device->heard == NULL ? PSXFMV_HAS_SOUND : 0) |
                         (device->decode_adpcm == NULL ? PSXFMV_HAS_ADPCM : 0));
    const vector_step *step = &before_any;
    if (device_trouble(run) != NULL) {
        return step;
    }
    if (lacks != 0 || vector->level > run->level) {
        char features[FEATURE_TEXT_SIZE];
        psxfmv_features_describe(lacks, features);
        snprintf(verdict->failure, sizeof verdict->failure,
                 lacks != 0 ? "needs %s" : "needs the %s level",
                 lacks != 0 ? features : psxfmv_level_names[vector->level]);
        verdict->skipped = true;
        return step;
    }
    psxfmv_cd_disc disc = vector->disc;
    disc.read = psxfmv_vector_read_sector;
    disc.context = (void *)vector;
    device->power_on(device->context, &vector->config, disc.track_count != 0 ? &disc : NULL);
    verdict->passed = true;
    for (size_t i = 0; verdict->passed && i < vector->count && may_go_on(run); i++) {
        step = &vector->steps[i];
        verdict->passed = run_step(run, step);
    }
    /* Its last writes may have stopped it, and that is not the next vector's fault. */
    let_pass(run, 0);
    return step;
}

bool psxfmv_vector_run_on(const psxfmv_vector *vector, const psxfmv_device *device,
                          psxfmv_level level, psxfmv_verdict *verdict, psxfmv_report *report) {
    runner run = {
        .vector = vector, .device = device, .level = level, .verdict = verdict, .report = report};
    *verdict = (psxfmv_verdict){0};
    if (device->prepare != NULL) {
        device->prepare(device->context);
    }
    const vector_step *last = run_steps(&run);
    if (device_trouble(&run) != NULL) {
        psxfmv_verdict_release(verdict);
        verdict->passed = psxfmv_runner_fail(&run, last, "the device %s", device_trouble(&run));
    } else if (verdict->passed && run.cycle > MOST_VECTOR_CYCLES) {
        verdict->passed = psxfmv_runner_fail(&run, last, "over the limit of 100 minutes of cycles");
    }
    verdict->cycles = run.cycle;
    return !run.is_out_of_memory;
}

bool psxfmv_vector_run(const psxfmv_vector *vector, psxfmv_verdict *verdict,
                       psxfmv_report *report) {
    psxfmv_device *model = psxfmv_device_model(report);
    const bool ok =
        model != NULL && psxfmv_vector_run_on(vector, model, PSXFMV_LEVEL_TIMING, verdict, report);
    psxfmv_device_close(model);
    return ok;
}

void psxfmv_verdict_release(psxfmv_verdict *verdict) {
    if (verdict->comparison != NULL) {
        psxfmv_comparison_release(verdict->comparison);
        free(verdict->comparison);
        verdict->comparison = NULL;
    }
}
