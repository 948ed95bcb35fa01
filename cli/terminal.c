/* Messages and progress on standard error, and JSON on standard output. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/timing.h"
#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "decoder/base/text.h"

static bool is_progress_shown;
static volatile sig_atomic_t interrupt;

static void note_interrupt(int number) {
    interrupt = number;
}

/* A second one is not caught. Nor is one that the caller ignores, as nohup does. */
void catch_interrupts(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(numbers[i], &action, NULL);
        }
    }
}

void obey_interrupt(void) {
    if (interrupt != 0) {
        signal(interrupt, SIG_DFL);
        raise(interrupt);
    }
}

void clear_progress(void) {
    if (is_progress_shown) {
        fputs("\r\033[K", stderr);
        is_progress_shown = false;
    }
}

/* Twice a second, so a short job shows none. */
bool show_progress(void *context, const psxfmv_progress *progress) {
    static psxfmv_progress first;
    static double start;
    static double shown;
    (void)context;
    const double now = psxfmv_seconds_now();
    if (progress->activity != first.activity || progress->total != first.total ||
        progress->done < first.done) {
        first = *progress;
        start = shown = now;
    }
    if (now - shown >= 0.5 && progress->done > first.done && progress->done < progress->total) {
        const double rate = (double)(progress->done - first.done) / (now - start);
        const unsigned left = (unsigned)((double)(progress->total - progress->done) / rate + 0.99);
        shown = now;
        is_progress_shown = isatty(STDERR_FILENO);
        if (is_progress_shown) {
            fprintf(stderr, "\r%s: %u%%, %.0f %s a second, %u:%02u left\033[K", progress->activity,
                    (unsigned)(100 * progress->done / progress->total), rate, progress->unit,
                    left / 60, left % 60);
        }
    }
    return interrupt == 0;
}

json_t *json_text(const char *text) {
    char *copy = strdup(text);
    if (copy == NULL) {
        return NULL;
    }
    psxfmv_text_make_fit_to_show(copy);
    json_t *value = json_string(copy);
    free(copy);
    return value;
}

void print_message(const char *kind, const char *message) {
    clear_progress();
    fprintf(stderr, "psxfmv: %s%s\n", kind, message);
}

exit_status print_json(json_t *value, psxfmv_report *report) {
    if (value == NULL) {
        psxfmv_fail(report, "out of memory");
        return EXIT_TROUBLE;
    }
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    putchar('\n');
    json_decref(value);
    return EXIT_DONE;
}
