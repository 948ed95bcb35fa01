#include <psxfmv/vector.h>

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "decoder/base/text.h"

typedef struct {
    unsigned passed;
    unsigned failed;
    unsigned unreadable;
    /* Paths still to visit, last first. */
    char **pending;
    size_t pending_count;
    size_t pending_capacity;
} tally;

static bool is_folder(const char *path, int (*get_status)(const char *, struct stat *)) {
    struct stat status;
    return get_status(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Takes the path, which is NULL if it could not be made. */
static bool push(tally *run, char *path, psxfmv_report *report) {
    char **pending = path == NULL ? NULL
                                  : psxfmv_reserve(run->pending, &run->pending_capacity,
                                                   run->pending_count + 1, sizeof *pending, report);
    if (pending == NULL) {
        free(path);
        return false;
    }
    pending[run->pending_count++] = path;
    run->pending = pending;
    return true;
}

/* Hidden files are passed over, and so are links to folders, which could form a loop. */
static bool push_folder(tally *run, const char *folder, psxfmv_report *report) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    bool ok = count >= 0 || psxfmv_fail(report, "%s: %s", folder, strerror(errno));
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    while (count-- > 0) {
        const char *name = entries[count]->d_name;
        char *path = psxfmv_format(report, "%s%s%s", folder, slash, name);
        if (path == NULL ||
            (*name != '.' &&
             (is_folder(path, lstat) || strcasecmp(psxfmv_path_extension(name), "vec") == 0))) {
            ok &= push(run, path, report);
        } else {
            free(path);
        }
        free(entries[count]);
    }
    free(entries);
    return ok;
}

static bool run_vector(tally *run, char *path, psxfmv_report *report) {
    psxfmv_vector *vector = psxfmv_vector_load(path, report);
    psxfmv_verdict verdict;
    const bool ok = vector != NULL && psxfmv_vector_run(vector, &verdict, report);
    if (ok) {
        const char *name = psxfmv_vector_name(vector);
        psxfmv_text_make_printable(path);
        printf("%s  %-10s  %s%s%s\n", verdict.passed ? "pass" : "FAIL",
               psxfmv_vector_origin(vector), psxfmv_path_name(path), *name == 0 ? "" : ": ", name);
        if (verdict.passed) {
            run->passed++;
        } else {
            run->failed++;
            puts(verdict.failure);
        }
    }
    psxfmv_vector_free(vector);
    return ok;
}

/* One bad file does not stop the others. */
static void verify_path(tally *run, const char *top) {
    psxfmv_report report = {0};
    const unsigned before = run->passed + run->failed + run->unreadable;
    bool ok = push(run, psxfmv_format(&report, "%s", top), &report);
    while (!ok || run->pending_count != 0) {
        if (ok) {
            char *path = run->pending[--run->pending_count];
            ok = is_folder(path, stat) ? push_folder(run, path, &report)
                                       : run_vector(run, path, &report);
            free(path);
        }
        if (ok && run->pending_count == 0 &&
            run->passed + run->failed + run->unreadable == before) {
            ok = psxfmv_fail(&report, "%s: the folder has no .vec files", top);
        }
        if (!ok) {
            fflush(stdout);
            print_message("", report.error);
            run->unreadable++;
            ok = true;
        }
    }
}

/* The suites are in the source tree, which is somewhere above the program. */
static char *find_own_suites(psxfmv_report *report) {
    char *program = realpath("/proc/self/exe", NULL);
    char *suites = NULL;
    for (char *slash;
         suites == NULL && program != NULL && (slash = strrchr(program, '/')) != NULL;) {
        *slash = 0;
        suites = psxfmv_format(report, "%s/vectors/suites", program);
        if (suites != NULL && !is_folder(suites, stat)) {
            free(suites);
            suites = NULL;
        }
    }
    free(program);
    if (suites == NULL) {
        psxfmv_fail(report,
                    "there is no vectors/suites above the program; name the vectors to run");
    }
    return suites;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    tally total = {0};
    if (args->input_count == 0) {
        char *suites = find_own_suites(report);
        if (suites == NULL) {
            return EXIT_TROUBLE;
        }
        verify_path(&total, suites);
        free(suites);
    }
    for (int i = 0; i < args->input_count; i++) {
        verify_path(&total, args->inputs[i]);
    }
    free(total.pending);
    printf("%u passed, %u failed", total.passed, total.failed);
    if (total.unreadable != 0) {
        printf(", %u unreadable\n", total.unreadable);
        return EXIT_TROUBLE;
    }
    putchar('\n');
    return total.failed == 0 ? EXIT_DONE : EXIT_MISMATCH;
}

const subcommand verify_command = {
    .name = "verify",
    .synopsis = "[VECTOR|DIR ...]",
    .summary = "run vectors on the model; default: psxfmv's own",
    .run = run,
};
