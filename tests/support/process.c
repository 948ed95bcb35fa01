#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/support.h"

extern char **environ;

const char *built(const char *program) {
    const char *folder = getenv("PSXFMV_BUILD");
    return text_of("%s/%s", folder != NULL ? folder : "build", program);
}

outcome run_program(const char *const *arguments) {
    const char *out = scratch("stdout");
    const char *errors = scratch("stderr");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out, O_WRONLY | O_CREAT, 0666);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors, O_WRONLY | O_CREAT, 0666);
    pid_t child = 0;
    cr_assert_eq(
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ), 0,
        "cannot run %s", arguments[0]);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    cr_assert_eq(waitpid(child, &status, 0), child);
    const outcome result = {WEXITSTATUS(status), read_file(out), (char *)read_file(errors).bytes};
    cr_assert(WIFEXITED(status), "%s crashed: %s", arguments[0], result.errors);
    unlink(out);
    unlink(errors);
    return result;
}

blob quietly(outcome result) {
    cr_assert(result.status == 0 && *result.errors == 0, "exit %d: %s", result.status,
              result.errors);
    return result.out;
}

void expect_refusal(outcome result, int status, const char *cause) {
    cr_assert_eq(result.status, status, "exit %d, not %d: %s", result.status, status,
                 result.errors);
    expect_text(result.errors, cause);
    cr_assert_eq(strcspn(result.errors, "\n") + 1, strlen(result.errors), "not one line: %s",
                 result.errors);
}

outcome browse(const char *path, const char *action) {
    char *page = realpath(path, NULL);
    const char *chosen = getenv("CHROMIUM");
    const outcome result =
        RUN("timeout", "120", chosen != NULL ? chosen : "chromium", "--headless", "--disable-gpu",
            "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage",
            "--window-size=1100,1100", "--hide-scrollbars",
            text_of("--user-data-dir=%s", scratch("profile")), action, text_of("file://%s", page),
            geteuid() == 0 ? "--no-sandbox" : NULL);
    free(page);
    cr_assert_eq(result.status, 0, "%s", result.errors);
    return result;
}

const char *run_script(const char *script, const char *const *words) {
    const char *arguments[16] = {"sh", "-ec", script};
    for (size_t i = 0; words[i] != NULL; i++) {
        arguments[3 + i] = words[i];
    }
    return text_of_blob(quietly(run_program(arguments)));
}
