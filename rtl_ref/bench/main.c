/* cosim: the RTL and the model in lockstep, or the RTL alone as a device. See docs/rtl.md. */
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/cdrom/adpcm.h"
#include "rtl_ref/bench/bench.h"
#include "vectors/sources.h"
#include "vectors/vector.h"

enum { EXIT_MISMATCH = 1, EXIT_USAGE, EXIT_TROUBLE };

static const char usage[] =
    "cosim [OPTION...] [VECTOR|DIR...]  run the RTL beside the model, and compare every clock\n"
    "  --mdec N, --cd N   so many seeds of random traffic, of 1 and of 20 million cycles\n"
    "  --seed N           the first of them; default: 1\n"
    "  --frame            a whole movie frame, at 24 and at 15 bits\n"
    "  --longest CYCLES   pass over the vectors that take longer\n"
    "  --trace NAME       where a mismatch goes, as NAME.fst and NAME.gtkw; default: mismatch\n"
    "cosim --device                     the RTL alone, for psxfmv verify --dut\n";

typedef struct {
    const char *name;
    const psxfmv_vector *vector; /* or else traffic */
    block_id block;
    uint32_t seed;
} job;

typedef struct {
    uint64_t seeds[BLOCKS];
    uint64_t first_seed;
    uint64_t longest;
    bool has_frame;
    bool is_device;
    const char *trace;

    referee referee;
    board board;
    uint64_t ticks[BLOCKS];
    unsigned jobs;
    unsigned passed_over;
    int status;
} session;

static void perform(session *self, const job *task, psxfmv_verdict *verdict) {
    static const uint64_t traffic_cycles[BLOCKS] = {1000000, 20000000};
    *verdict = (psxfmv_verdict){.passed = true};
    if (task->vector != NULL) {
        psxfmv_vector_run_on(task->vector, &self->board.device, PSXFMV_LEVEL_TIMING, verdict,
                             &(psxfmv_report){0});
        psxfmv_verdict_release(verdict);
    } else {
        (task->block == BLOCK_MDEC ? run_mdec_traffic : run_cd_traffic)(
            &self->board, task->seed, traffic_cycles[task->block]);
    }
    board_power_off(&self->board);
}

/* Every job repeats exactly, so the trace comes from a second run. */
static void report_mismatch(session *self, const job *task) {
    const referee first = self->referee;
    char trace[4096];
    char save[4096];
    snprintf(trace, sizeof trace, "%s.fst", self->trace);
    snprintf(save, sizeof save, "%s.gtkw", self->trace);
    printf("MISMATCH in %s, seed %u\n  cycle %" PRIu64
           ": %s.%s is %x in the model, and %x in the RTL\n",
           task->name, task->seed, first.mismatch_cycle,
           first.block == BLOCK_MDEC ? "mdec" : "cd_decoder", first.signal, first.model_value,
           first.rtl_value);
    self->referee = (referee){.compares = true,
                              .seed = task->seed,
                              .trace_path = trace,
                              .traced_block = first.block,
                              .traced_clock = first.mismatch_clock};
    if (write_save_file(&self->referee, save)) {
        perform(self, task, &(psxfmv_verdict){0});
        printf("  gtkwave %s %s\n", trace, save);
    } else {
        perror(save);
    }
    self->referee = first;
}

static bool run_job(session *self, const job *task) {
    psxfmv_verdict verdict;
    self->referee = (referee){.compares = true, .seed = task->seed};
    perform(self, task, &verdict);
    self->jobs++;
    for (size_t block = 0; block < BLOCKS; block++) {
        self->ticks[block] += self->referee.ticks[block];
    }
    if (self->referee.signal != NULL) {
        report_mismatch(self, task);
    } else if (!verdict.passed) {
        printf("FAIL, though the RTL and the model agree\n%s\n", verdict.failure);
    }
    self->status = self->referee.signal != NULL || !verdict.passed ? EXIT_MISMATCH : self->status;
    return self->status != EXIT_MISMATCH;
}

/* An `adpcm` takes the model no time, and the RTL as long as its sound lasts. */
static uint64_t cycles_of(const psxfmv_vector *vector, psxfmv_report *report) {
    psxfmv_verdict verdict = {0};
    psxfmv_vector_run(vector, &verdict, report);
    psxfmv_verdict_release(&verdict);
    for (size_t i = 0; i < vector->count; i++) {
        const vector_block *block = vector->steps[i].block;
        if (vector->steps[i].kind == STEP_ADPCM) {
            verdict.cycles += block->sectors *
                              psxfmv_xa_sector_frames(xa_format_of(block->coding)) *
                              PSXFMV_CD_FRAME_CYCLES;
        }
    }
    return verdict.cycles;
}

static bool take(void *context, const char *path, const psxfmv_vector *vector, const char *text,
                 psxfmv_report *report) {
    (void)text;
    session *self = context;
    if (self->longest != 0 && cycles_of(vector, report) > self->longest) {
        self->passed_over++;
        return true;
    }
    return run_job(self,
                   &(job){.name = path, .vector = vector, .seed = (uint32_t)self->first_seed});
}

static void refuse(void *context, const char *path, const char *message) {
    (void)path;
    fprintf(stderr, "cosim: %s\n", message);
    ((session *)context)->status = EXIT_TROUBLE;
}

static bool run_frame(session *self, psxfmv_depth depth) {
    psxfmv_report report = {0};
    psxfmv_vector *vector = make_frame_vector(depth, &report);
    if (vector == NULL) {
        refuse(self, "", report.error);
    }
    const bool ok = vector != NULL && run_job(self, &(job){.name = "the movie frame",
                                                           .vector = vector,
                                                           .seed = (uint32_t)self->first_seed});
    psxfmv_vector_free(vector);
    return ok;
}

static void run_all(session *self, char *const *paths) {
    static const char *const names[BLOCKS] = {"the MDEC's random traffic",
                                              "the CD's random traffic"};
    bool ok = true;
    for (; ok && *paths != NULL; paths++) {
        ok = psxfmv_find_vectors(*paths, &(vector_sink){self, false, take, refuse},
                                 &(psxfmv_report){0});
    }
    ok = ok && (!self->has_frame ||
                (run_frame(self, PSXFMV_DEPTH_24) && run_frame(self, PSXFMV_DEPTH_15)));
    for (unsigned block = 0; block < BLOCKS; block++) {
        for (uint64_t i = 0; ok && i < self->seeds[block]; i++) {
            ok = run_job(self, &(job){names[block], NULL, (block_id)block,
                                      (uint32_t)(self->first_seed + i)});
        }
    }
    if (ok) {
        printf("no mismatch in %u runs: %" PRIu64 " cycles of the MDEC, and %" PRIu64
               " of the CD decoder",
               self->jobs, self->ticks[BLOCK_MDEC], self->ticks[BLOCK_CD]);
        printf(self->passed_over == 0 ? "\n" : "; %u longer vectors passed over\n",
               self->passed_over);
    }
}

static bool parse_options(session *self, int argc, char **argv) {
    static const struct option options[] = {
        {"mdec", required_argument, NULL, 0},    {"cd", required_argument, NULL, 1},
        {"seed", required_argument, NULL, 2},    {"longest", required_argument, NULL, 3},
        {"trace", required_argument, NULL, 't'}, {"frame", no_argument, NULL, 'f'},
        {"device", no_argument, NULL, 'd'},      {0}};
    uint64_t *const numbers[] = {&self->seeds[BLOCK_MDEC], &self->seeds[BLOCK_CD],
                                 &self->first_seed, &self->longest};
    for (int found; (found = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (found == '?' ||
            (found < 4 && (*optarg == 0 || optarg[strspn(optarg, "0123456789")] != 0))) {
            return false;
        }
        if (found < 4) {
            *numbers[found] = strtoull(optarg, NULL, 10);
        }
        self->trace = found == 't' ? optarg : self->trace;
        self->has_frame |= found == 'f';
        self->is_device |= found == 'd';
    }
    return self->is_device || self->has_frame || optind < argc ||
           self->seeds[BLOCK_MDEC] + self->seeds[BLOCK_CD] != 0;
}

int main(int argc, char **argv) {
    static session self;
    self.first_seed = 1;
    self.trace = "mismatch";
    if (!parse_options(&self, argc, argv)) {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    board_init(&self.board, &self.referee);
    psxfmv_report report = {0};
    if (!self.is_device) {
        run_all(&self, argv + optind);
    } else if (!psxfmv_device_serve(&self.board.device, stdin, stdout, &report)) {
        refuse(&self, "", report.error);
    }
    board_power_off(&self.board);
    return self.status;
}
