/* Each kind of job on an input of a usual size, and on one ten times as large. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/throughput/throughput.h"
#include "decoder/base/memory.h"
#include "decoder/output/file.h"

enum { ROUNDS = 3, SIZES = 2, MOST_WORDS = 7 };

/* The words follow the input, and OUT stands for a path that may be written. */
static const char OUT[] = "";
static const struct {
    const char *name;
    sized_input input;
    const char *command;
    const char *words[MOST_WORDS];
} jobs[] = {
    {"info --check", SIZED_MOVIE, "info", {"--check"}},
    {"decode a movie", SIZED_MOVIE, "decode", {"-o", "-"}},
    {"decode its sound", SIZED_MOVIE, "decode", {"-o", "-", "--format", "wav"}},
    {"decode to MKV", SIZED_MOVIE, "decode", {"-o", OUT, "--format", "mkv", "--force"}},
    {"sim", SIZED_MOVIE, "sim", {"-o", "-"}},
    {"decode a CHD", SIZED_CHD, "decode", {"-o", "-"}},
    {"decode MPEG", SIZED_MPEG, "decode", {"-o", "-"}},
    {"extract sounds", SIZED_SOUNDS, "extract", {"-d", OUT, "--format", "wav", "--force"}},
    {"extract files", SIZED_FILES, "extract", {"-d", OUT, "--force"}},
    {"verify", SIZED_VECTOR, "verify", {NULL}},
};

static const unsigned scales[SIZES] = {1, 10};

static bool remove_tree(const char *path, psxfmv_report *report) {
    return measure_process(COMMAND("rm", "-rf", "--", path), false, &(process_cost){0}, report);
}

static bool run_job(const char *psxfmv, size_t job, const char *input, const char *output,
                    process_cost *cost, psxfmv_report *report) {
    const char *words[MOST_WORDS + 3] = {psxfmv, jobs[job].command, input};
    for (size_t i = 0; i < MOST_WORDS; i++) {
        words[3 + i] = jobs[job].words[i] == OUT ? output : jobs[job].words[i];
    }
    return measure_process(words, false, cost, report) && remove_tree(output, report);
}

static bool compare_sizes(const char *psxfmv, size_t job, char *const inputs[SIZES],
                          const char *output, psxfmv_report *report) {
    process_cost costs[SIZES];
    double ratios[ROUNDS];
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (size_t size = 0; size < SIZES; size++) {
            if (!run_job(psxfmv, job, inputs[size], output, &costs[size], report)) {
                return false;
            }
        }
        ratios[round] = costs[1].seconds / costs[0].seconds;
    }
    const spread ratio = psxfmv_spread_of(ratios, ROUNDS);
    printf("  %-17s%6.1f times as long (%.1f to %.1f); %.1f MB, then %.1f MB\n", jobs[job].name,
           ratio.median, ratio.least, ratio.most, costs[0].peak_megabytes, costs[1].peak_megabytes);
    return true;
}

bool measure_growth(const char *psxfmv, const char *clip, const char *folder,
                    psxfmv_report *report) {
    char *own = psxfmv_format(report, "%s/bench-growth/", folder);
    char *output = psxfmv_format(report, "%s/bench-growth/out", folder);
    char *inputs[SIZES] = {NULL};
    bool ok = own != NULL && output != NULL && psxfmv_file_make_folders(own, report);
    puts("At ten times the size:");
    for (size_t job = 0; ok && job < COUNT_OF(jobs); job++) {
        const bool is_new = job == 0 || jobs[job].input != jobs[job - 1].input;
        for (size_t size = 0; ok && is_new && size < SIZES; size++) {
            free(inputs[size]);
            inputs[size] = write_sized_input(jobs[job].input, scales[size], clip, own, report);
            ok = inputs[size] != NULL;
        }
        ok = ok && compare_sizes(psxfmv, job, inputs, output, report);
    }
    if (own != NULL) {
        remove_tree(own, &(psxfmv_report){0});
    }
    free(inputs[0]);
    free(inputs[1]);
    free(output);
    free(own);
    return ok;
}
