/* Each command that writes, with a full disk, a closed pipe, an interrupt and an unwritable folder.
 * It must say why in one line, leave no file that is not whole, and change no input. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,readability-identifier-naming) */

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/support.h"

enum { SIGNALLED = 128, NO_WATCH = 99, ROOM_ON_DISK = 200 };

/* They run in a folder "out", beside the inputs in "in". `watched` gets the first file. */
static const struct {
    const char *words;
    const char *watched;
} file_jobs[] = {
    {"decode ../in/game.cue -o a.raw", "."},
    {"decode ../in/game.cue -o a.png", "."},
    {"decode ../in/game.cue -o a.wav", "."},
    {"decode ../in/game.cue -o a.mkv", "."},
    {"decode ../in/game.cue -o a.flac", "."},
    {"extract ../in/game.cue -d . --only video --only audio --format raw", "movies"},
    {"info ../in/game.cue --sheet a.png", "."},
    {"decode ../in/a.mpg -o a.mpg", "."},
    {"decode ../in/a.mpg -o a.mkv", "."},
    {"encode ../in/%d.png -o a.str", "."},
    {"encode ../in/%d.png -o a.cue", "."},
    {"encode ../in/%d.png -o %d.bs", "."},
    {"encode ../in/a.wav -o a.xa", "."},
    {"encode ../in/a.wav -o a.vag", "."},
    {"encode ../in/%d.png --replace ../in/game.cue -o a.cue", "."},
    {"encode ../in/%d.png --replace ../in/a.str -o a.str", "."},
    {"sim ../in/a.str -o a.raw --sound a.wav", "."},
    {"sim ../in/a.str --trace a.vcd", "."},
    {"verify ../in/a.vec --junit a.xml", "."},
    {"verify ../in/a.vec --html a.html", "."},
    {"verify ../in/a.vec --export-json .", "."},
    {"import ../in/a.str ../in/1.png -o a.vec", "."},
    {"import ../in/logs -d .", "."},
};

static const char *const stream_jobs[] = {
    "decode ../in/game.cue -o -",
    "decode ../in/game.cue -o - --format wav",
    "decode ../in/game.cue -o - --format mkv",
    "extract ../in/game.cue -d . --only file --json --force",
    "encode ../in/%d.png -o - --format str",
    "encode ../in/%d.png --replace ../in/a.str -o a.str",
    "sim ../in/a.str -o -",
    "sim ../in/a.str --trace -",
    "sim ../in/a.str --json",
    "verify ../in/a.vec",
    "verify ../in/a.vec --junit -",
    "verify ../in/a.vec --html -",
    "import ../in/a.str ../in/1.png -o -",
};

typedef struct {
    bool has_little_room;
    bool obeys_permissions;
    int output; /* 0 for /dev/null */
    int signal;
    const char *watched;
} hardship;

/* The kernel sends the signal as the first file is created, so nothing depends on time. */
static bool signal_on_creation(const char *folder, int number) {
    const int watch = open(folder, O_RDONLY);
    return signal(number, SIG_DFL) != SIG_ERR && fcntl(watch, F_SETSIG, number) == 0 &&
           fcntl(watch, F_NOTIFY, DN_CREATE) == 0;
}

static void become(const char *script, const char *tool, hardship how, int errors) {
    const struct rlimit room = {ROOM_ON_DISK, ROOM_ON_DISK};
    if (dup2(errors, STDERR_FILENO) < 0 ||
        dup2(how.output != 0 ? how.output : open("/dev/null", O_WRONLY), STDOUT_FILENO) < 0 ||
        (how.has_little_room && setrlimit(RLIMIT_FSIZE, &room) != 0)) {
        _exit(EXIT_FAILURE);
    }
    if (how.signal != 0 && !signal_on_creation(how.watched, how.signal)) {
        _exit(NO_WATCH);
    }
    execl("/bin/sh", "sh", "-c", script, tool, scratch("out"), (char *)NULL);
    _exit(EXIT_FAILURE);
}

static outcome run_under(const char *words, hardship how) {
    const char *script =
        text_of("cd \"$1\" && exec %s \"$0\" %s",
                how.obeys_permissions && geteuid() == 0
                    ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override"
                    : "",
                words);
    char *tool = realpath(built("psxfmv"), NULL);
    int errors[2];
    cr_assert(tool != NULL && pipe(errors) == 0);
    const pid_t child = fork();
    if (child == 0) {
        become(script, tool, how, errors[1]);
    }
    free(tool);
    close(errors[1]);
    FILE *stream = fdopen(errors[0], "r");
    char *text = test_memory(1 << 16);
    cr_assert_lt(fread(text, 1, 1 << 16, stream), 1 << 16);
    fclose(stream);
    int status = 0;
    cr_assert_eq(waitpid(child, &status, 0), child);
    return (outcome){.status =
                         WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status),
                     .errors = text_of("%s => %s", words, text)};
}

/* A line for each file, hidden or not. */
static const char *digests_of(const char *folder) {
    return SHELL("cd \"$0\"; find . -type f -exec cksum {} + | sort", scratch(folder));
}

static const char *inputs;

static void make_inputs(void) {
    const char *cue = make_game().cue;
    cr_assert(mkdir(scratch("in"), 0777) == 0 && mkdir(scratch("in/logs"), 0777) == 0);
    const char *movie = make_movie("in/a.str", small_movie());
    quietly(RUN("mv", cue, scratch("game.bin"), scratch("in")));
    quietly(PSXFMV("decode", movie, "-o", scratch("in/%d.png")));
    quietly(PSXFMV("decode", movie, "-o", scratch("in/a.wav")));
    quietly(PSXFMV("import", movie, scratch("in/1.png"), "-o", scratch("in/a.vec")));
    quietly(RUN("ffmpeg", "-v", "error", "-i", scratch("in/%d.png"), "-f", "mpeg",
                scratch("in/a.mpg")));
    write_scratch_text("in/logs/a.txt", "cdrom/cd-queue\n--- DELAY 2395000 cycles\n"
                                        "B delay1: INT1:00:02:00 INT1:00:02:01 INT1:00:02:05\n");
    inputs = digests_of("in");
}

TestSuite(failures, .init = make_inputs);

static void empty_the_output(void) {
    SHELL("rm -rf \"$0\"; mkdir \"$0\"", scratch("out"));
}

/* Returns the digests of what it writes when nothing is wrong. */
static const char *run_well(const char *words) {
    empty_the_output();
    const outcome result = run_under(words, (hardship){0});
    cr_assert_eq(result.status, 0, "%s", result.errors);
    const char *whole = digests_of("out");
    cr_assert_str_neq(whole, "", "%s", words);
    return whole;
}

static void expect_clean_end(outcome result, int status, const char *cause, const char *whole) {
    expect_refusal(result, status, cause);
    const char *left = digests_of("out");
    for (const char *line = left; *line != 0; line = strchr(line, '\n') + 1) {
        cr_assert_not_null(strstr(whole, text_of("%.*s\n", (int)strcspn(line, "\n"), line)),
                           "%sleft %s", result.errors, left);
    }
    cr_assert_str_eq(digests_of("in"), inputs, "%schanged an input", result.errors);
}

/* A limit on a file's size stands for the disk, since mounting a small one takes privileges. */
Test(failures, a_full_disk_leaves_no_part_and_spares_the_old_file) {
    const hardship full = {.has_little_room = true};
    for (size_t i = 0; i < COUNT_OF(file_jobs); i++) {
        const char *words = file_jobs[i].words;
        const char *whole = run_well(words);
        expect_refusal(run_under(text_of("%s --force", words), full), 3, "File too large");
        cr_assert_str_eq(digests_of("out"), whole, "%s", words);
        empty_the_output();
        expect_clean_end(run_under(words, full), 3, "cannot write: File too large", whole);
    }
}

static void expect_streams_to_fail(int output, const char *cause) {
    empty_the_output();
    for (size_t i = 0; i < COUNT_OF(stream_jobs); i++) {
        expect_refusal(run_under(stream_jobs[i], (hardship){.output = output}), 3,
                       text_of("standard output: cannot write: %s", cause));
    }
    cr_assert_str_eq(digests_of("in"), inputs);
}

Test(failures, a_full_device_on_standard_output) {
    expect_streams_to_fail(open("/dev/full", O_WRONLY), "No space left on device");
}

Test(failures, a_closed_pipe) {
    int ends[2];
    cr_assert(pipe(ends) == 0 && close(ends[0]) == 0);
    expect_streams_to_fail(ends[1], "Broken pipe");
}

Test(failures, an_interrupt_is_obeyed_after_tidying_up) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(file_jobs); i++) {
        const char *whole = run_well(file_jobs[i].words);
        empty_the_output();
        const hardship how = {.signal = signals[i % COUNT_OF(signals)],
                              .watched = scratch(text_of("out/%s", file_jobs[i].watched))};
        mkdir(how.watched, 0777);
        const outcome result = run_under(file_jobs[i].words, how);
        if (result.status == NO_WATCH) {
            cr_skip_test("this kernel has no F_NOTIFY");
        }
        expect_clean_end(result, SIGNALLED + how.signal, "interrupted while", whole);
    }
}

Test(failures, an_unwritable_folder) {
    cr_assert_eq(mkdir(scratch("out"), 0555), 0);
    for (size_t i = 0; i < COUNT_OF(file_jobs); i++) {
        expect_clean_end(run_under(file_jobs[i].words, (hardship){.obeys_permissions = true}), 3,
                         "Permission denied", "");
    }
}
