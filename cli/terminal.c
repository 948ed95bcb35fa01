/* Messages and progress on standard error, and JSON on standard output. */
#include <time.h>
#include <unistd.h>

#include "cli/cli.h"

static bool is_progress_shown;

void clear_progress(void) {
    if (is_progress_shown) {
        fputs("\r\033[K", stderr);
        is_progress_shown = false;
    }
}

/* Once a second, so a short job shows none. */
void show_progress(uint32_t done, uint32_t total) {
    static time_t last;
    const time_t now = time(NULL);
    if (last != 0 && now != last && isatty(STDERR_FILENO)) {
        fprintf(stderr, "\rframe %u of %u", done, total);
        is_progress_shown = true;
    }
    last = now;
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
