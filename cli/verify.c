#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "vectors/report/results.h"
#include "vectors/sources.h"

enum { USUAL_TIMEOUT = 10, MOST_ALIKE = 3 };

typedef struct {
    const arguments *args;
    psxfmv_report *report;
    result_list list;
    char trouble[256]; /* the device's, in the last vector */
    unsigned alike;    /* vectors in a row that had it */
} verification;

static char *find_suites_in(const char *top, psxfmv_report *report) {
    static const char *const places[] = {"share/psxfmv/suites", "vectors/suites"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char *suites = psxfmv_format(report, "%s/%s", top, places[i]);
        if (suites != NULL && psxfmv_is_folder(suites)) {
            return suites;
        }
        free(suites);
    }
    return NULL;
}

/* The installation's prefix, or the source tree, is somewhere above the program. */
static char *find_own_suites(psxfmv_report *report) {
    char *program = realpath("/proc/self/exe", NULL);
    char *suites = NULL;
    for (char *slash;
         suites == NULL && program != NULL && (slash = strrchr(program, '/')) != NULL;) {
        *slash = 0;
        suites = find_suites_in(program, report);
    }
    free(program);
    if (suites == NULL) {
        psxfmv_fail(report, "there is no share/psxfmv/suites or vectors/suites above the program; "
                            "name the vectors to run");
    }
    return suites;
}

/* What is not there may be in the suites, wherever they were installed. */
static char *path_of(const char *name, psxfmv_report *report) {
    psxfmv_report quiet = {0};
    char *suites = access(name, F_OK) != 0 && *name != 0 ? find_own_suites(&quiet) : NULL;
    char *path = suites != NULL ? psxfmv_format(&quiet, "%s/%s", suites, name) : NULL;
    free(suites);
    if (path != NULL && access(path, F_OK) == 0) {
        return path;
    }
    free(path);
    return psxfmv_format(report, "%s", name);
}

static bool may_go_on(psxfmv_report *report) {
    return psxfmv_advance(report, (psxfmv_progress){"verifying", "vectors", 0, 0});
}

/* A vector that was named gets its line, whatever came of it. */
static void show_result(const arguments *args, const result *latest) {
    bool is_wanted = latest->outcome == FAILED || (args->given & WITH(VERBOSE));
    for (int i = 0; i < args->input_count; i++) {
        is_wanted |= strcmp(args->inputs[i], latest->path) == 0;
    }
    if (latest->outcome == UNREADABLE) {
        print_message("", latest->message);
    } else if (is_wanted && !(args->given & WITH(JSON))) {
        psxfmv_result_print(latest, stdout);
        fflush(stdout);
    }
}

/* A device that cannot start fails every vector, and one screen of that is enough. */
static bool repeats_trouble(verification *self) {
    const psxfmv_device *device = self->list.device;
    const char *trouble = device->trouble != NULL ? device->trouble(device->context) : NULL;
    const bool is_alike = trouble != NULL && strcmp(trouble, self->trouble) == 0;
    snprintf(self->trouble, sizeof self->trouble, "%s", trouble != NULL ? trouble : "");
    self->alike = is_alike ? self->alike + 1 : 1;
    return self->alike > MOST_ALIKE && !(self->args->given & (WITH(VERBOSE) | WITH(JSON)));
}

static void take_result(void *context, const result *latest) {
    verification *self = context;
    if (latest->outcome != FAILED || !repeats_trouble(self)) {
        show_result(self->args, latest);
    } else if (self->alike == MOST_ALIKE + 1 && !fills_stdout(self->args)) {
        puts("More fail in the same way; --verbose lists them.");
    }
    self->list.is_incomplete |= !may_go_on(self->report);
}

static exit_status judge(const result_list *list, psxfmv_report *report) {
    if (list->totals[UNREADABLE] != 0) {
        return EXIT_TROUBLE;
    }
    if (list->totals[PASSED] + list->totals[FAILED] == 0) {
        psxfmv_fail(report, "every vector was skipped, so nothing was tested; --verbose says why");
        return EXIT_MISMATCH;
    }
    return list->totals[FAILED] == 0 ? EXIT_DONE : EXIT_MISMATCH;
}

/* The files are opened first, so that a long run does not end in a refusal. */
static exit_status run_and_report(const arguments *args, result_list *list, psxfmv_report *report) {
    output_file junit = {0};
    output_file html = {0};
    tally counts = {0};
    bool ok = open_report(args, args->junit, &junit, report) &&
              open_report(args, args->html, &html, report);
    for (int i = 0; ok && i < args->input_count; i++) {
        ok = psxfmv_results_run(list, args->inputs[i], report);
    }
    /* First, so that a list that an interrupt cut short is not blamed on memory. */
    ok = may_go_on(report) && ok && psxfmv_tally(list, &counts, report);
    if (ok && (args->given & WITH(JSON))) {
        ok = print_json(psxfmv_results_json(list, &counts), report) == EXIT_DONE;
    } else if (ok) {
        psxfmv_summary_print(list, &counts, stdout);
    }
    if (ok && args->junit != NULL) {
        psxfmv_junit_write(list, &counts, junit.stream);
        ok = psxfmv_file_commit(&junit, report);
    }
    ok = ok && (args->html == NULL || (psxfmv_html_results(list, &counts, html.stream, report) &&
                                       psxfmv_file_commit(&html, report)));
    free(counts.areas);
    psxfmv_file_close(&junit);
    psxfmv_file_close(&html);
    return ok ? judge(list, report) : EXIT_TROUBLE;
}

static exit_status verify(const arguments *args, psxfmv_report *report) {
    const psxfmv_level usual_level = args->dut != NULL ? PSXFMV_LEVEL_DATA : PSXFMV_LEVEL_TIMING;
    psxfmv_device *device =
        args->dut != NULL
            ? psxfmv_device_program(args->dut, args->timeout != 0 ? args->timeout : USUAL_TIMEOUT,
                                    report)
            : psxfmv_device_model(report);
    verification self = {args, report,
                         .list = {.device = device,
                                  .level = (args->given & WITH(LEVEL)) ? args->level : usual_level,
                                  .on_result = take_result,
                                  .context = &self}};
    catch_interrupts();
    const exit_status status =
        device == NULL ? EXIT_TROUBLE : run_and_report(args, &self.list, report);
    psxfmv_results_release(&self.list);
    psxfmv_device_close(device);
    return status;
}

static exit_status run(const arguments *given, psxfmv_report *report) {
    if (given->export_folder != NULL && (given->given & ~(WITH(EXPORT_JSON) | WITH(FORCE)))) {
        psxfmv_fail(report, "--export-json runs nothing, and takes no other option but --force");
        return EXIT_USAGE;
    }
    arguments args = *given;
    args.input_count = given->input_count != 0 ? given->input_count : 1;
    char **paths = psxfmv_allocate((size_t)args.input_count * sizeof *paths, report);
    bool ok = paths != NULL;
    for (int i = 0; ok && i < args.input_count; i++) {
        paths[i] =
            given->input_count != 0 ? path_of(given->inputs[i], report) : find_own_suites(report);
        ok = paths[i] != NULL;
    }
    args.inputs = paths;
    exit_status status = EXIT_TROUBLE;
    if (ok) {
        status = args.export_folder != NULL ? export_vectors(&args, report) : verify(&args, report);
    }
    for (int i = 0; paths != NULL && i < args.input_count; i++) {
        free(paths[i]);
    }
    free(paths);
    return status;
}

const subcommand verify_command = {
    .name = "verify",
    .synopsis = "[VECTOR|DIR ...]",
    .summary = "run vectors or captures on the model, or on your emulator",
    .options = WITH(DUT) | WITH(LEVEL) | WITH(TIMEOUT) | WITH(VERBOSE) | WITH(JSON) | WITH(JUNIT) |
               WITH(HTML) | WITH(EXPORT_JSON) | WITH(FORCE),
    .most_inputs = INT32_MAX,
    .run = run,
};
