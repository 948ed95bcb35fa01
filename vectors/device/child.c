#include "vectors/device/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "decoder/base/text.h"

extern char **environ;

enum {
    LONGEST_REQUEST = 8 << 10,
    GRACE_MILLISECONDS = 1000,
    SHELL_NOT_FOUND = 127,
    SHELL_SIGNALS = 128
};

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* In a process group of its own, so that what the shell starts can be killed with it. */
static int spawn(pid_t *pid, const char *command, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    sigfillset(&signals);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const char *const arguments[] = {"sh", "-c", command, NULL};
    const int error =
        posix_spawn(pid, "/bin/sh", &actions, &attributes, (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

void psxfmv_child_start(child *self, const char *command) {
    int ends[4] = {-1, -1, -1, -1};
    self->outbox_size = self->inbox_start = self->inbox_end = 0;
    *self->trouble = 0;
    int error = pipe(ends) == 0 && pipe(ends + 2) == 0 ? 0 : errno;
    for (size_t i = 0; i < 4 && error == 0; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
    error = error != 0 ? error : spawn(&self->pid, command, ends[0], ends[3]);
    for (size_t i = 0; i < 4; i++) {
        if (ends[i] >= 0 && (error != 0 || i == 0 || i == 3)) {
            close(ends[i]);
        }
    }
    if (error != 0) {
        self->pid = 0;
        psxfmv_child_fail(self, "cannot be started: %s", strerror(error));
        return;
    }
    self->to = ends[1];
    self->from = ends[2];
    fcntl(self->to, F_SETFL, O_NONBLOCK);
}

/* Returns whether it ended by itself. It is left unreaped until its group has been killed. */
static bool end(child *self, unsigned milliseconds, siginfo_t *ending) {
    close(self->to);
    *ending = (siginfo_t){0};
    while (waitid(P_PID, (id_t)self->pid, ending, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ending->si_pid == 0 && milliseconds-- != 0) {
        poll(NULL, 0, 1);
    }
    kill(-self->pid, SIGKILL);
    waitpid(self->pid, NULL, 0);
    close(self->from);
    self->pid = 0;
    return ending->si_pid != 0;
}

void psxfmv_child_stop(child *self) {
    siginfo_t ending;
    if (self->pid != 0) {
        end(self, *self->trouble != 0 ? 0 : GRACE_MILLISECONDS, &ending);
    }
}

void psxfmv_child_fail(child *self, const char *format, ...) {
    if (*self->trouble == 0) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(self->trouble, sizeof self->trouble, format, arguments);
        va_end(arguments);
        psxfmv_text_make_printable(self->trouble);
    }
    psxfmv_child_stop(self);
}

static void fail_on_ending(child *self) {
    siginfo_t ending;
    if (!end(self, GRACE_MILLISECONDS, &ending)) {
        psxfmv_child_fail(self, "closed its input or output before it answered \"%s\"",
                          self->request);
    } else if (ending.si_code != CLD_EXITED ||
               (ending.si_status > SHELL_SIGNALS && ending.si_status < SHELL_SIGNALS + 32)) {
        psxfmv_child_fail(self, "crashed (%s) before it answered \"%s\"",
                          strsignal(ending.si_status % SHELL_SIGNALS), self->request);
    } else {
        psxfmv_child_fail(
            self, "exited with status %d%s before it answered \"%s\"", ending.si_status,
            ending.si_status == SHELL_NOT_FOUND ? " (no such command)" : "", self->request);
    }
}

static bool wait_for(child *self, int descriptor, short events) {
    struct pollfd watched = {.fd = descriptor, .events = events};
    for (double left; (left = self->deadline - seconds_now()) > 0;) {
        if (poll(&watched, 1, (int)(1000 * left) + 1) > 0) {
            return true;
        }
    }
    psxfmv_child_fail(self,
                      "gave no answer to \"%s\" in %u s; it hangs, or does not flush its output",
                      self->request, self->timeout_seconds);
    return false;
}

static void flush(child *self) {
    for (size_t done = 0; self->pid != 0 && done < self->outbox_size;) {
        const ssize_t count = write(self->to, self->outbox + done, self->outbox_size - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EAGAIN || errno == EINTR) {
            wait_for(self, self->to, POLLOUT);
        } else {
            /* What it has printed may say more than its ending does. */
            break;
        }
    }
    self->outbox_size = 0;
}

void psxfmv_child_await(child *self) {
    self->deadline = seconds_now() + self->timeout_seconds;
}

void psxfmv_child_send(child *self, const char *format, ...) {
    if (self->outbox_size + LONGEST_REQUEST > sizeof self->outbox) {
        psxfmv_child_await(self);
        flush(self);
    }
    char *line = self->outbox + self->outbox_size;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, LONGEST_REQUEST, format, arguments);
    va_end(arguments);
    const size_t length = strlen(line);
    snprintf(self->request, sizeof self->request, "%.*s", (int)sizeof self->request - 1, line);
    line[length] = '\n';
    self->outbox_size += length + 1;
}

static void receive(child *self) {
    self->inbox_end -= self->inbox_start;
    memmove(self->inbox, self->inbox + self->inbox_start, self->inbox_end);
    self->inbox_start = 0;
    if (self->inbox_end == sizeof self->inbox) {
        psxfmv_child_fail(self, "answered \"%s\" with a line of over %d MiB", self->request,
                          CHILD_LINE_BYTES >> 20);
    } else if (wait_for(self, self->from, POLLIN)) {
        const ssize_t count =
            read(self->from, self->inbox + self->inbox_end, sizeof self->inbox - self->inbox_end);
        if (count > 0) {
            self->inbox_end += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            fail_on_ending(self);
        }
    }
}

char *psxfmv_child_line(child *self) {
    flush(self);
    while (self->pid != 0) {
        char *line = self->inbox + self->inbox_start;
        char *end_of_line = memchr(line, '\n', self->inbox_end - self->inbox_start);
        if (end_of_line == NULL) {
            receive(self);
            continue;
        }
        self->inbox_start += (size_t)(end_of_line + 1 - line);
        for (char *at = line; at < end_of_line; at++) {
            if (*at == 0 || *at == '\r') {
                *at = *at == 0 ? '?' : ' ';
            }
        }
        *end_of_line = 0;
        line = psxfmv_text_trim(line);
        if (*line != 0 && *line != '#') {
            return line;
        }
    }
    return NULL;
}
