/* For wait4, which alone gives one child's peak memory. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/throughput/throughput.h"

extern char **environ;

static uint64_t drain(int descriptor) {
    char bytes[1 << 16];
    uint64_t total = 0;
    for (ssize_t size; (size = read(descriptor, bytes, sizeof bytes)) > 0;) {
        total += (uint64_t)size;
    }
    return total;
}

bool measure_process(const char *const *arguments, bool counts_bytes, process_cost *cost,
                     psxfmv_report *report) {
    int ends[2];
    if (pipe(ends) != 0) {
        return psxfmv_fail(report, "cannot make a pipe: %s", strerror(errno));
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (counts_bytes) {
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    } else {
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    }
    if (strcmp(arguments[0], "chdman") == 0) {
        /* It has no option to hide its progress. */
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    }
    const double start = psxfmv_seconds_now();
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    cost->bytes = drain(ends[0]);
    close(ends[0]);
    if (error != 0) {
        return psxfmv_fail(report, "cannot run %s: %s", arguments[0], strerror(error));
    }
    int status = 0;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child || status != 0) {
        return psxfmv_fail(report, "%s failed", arguments[0]);
    }
    cost->seconds = psxfmv_seconds_now() - start;
    cost->peak_megabytes = (double)usage.ru_maxrss * 1024 / 1e6;
    return true;
}
