#include <psxfmv/version.h>

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/cli.h"

static const subcommand *const commands[] = {&info_command,
                                             &decode_command,
                                             &extract_command,
                                             &encode_command,
                                             &sim_command,
                                             &verify_command,
                                             &import_command,
                                             &compare_command,
                                             &device_command,
                                             &idct_command,
                                             NULL};

static void print_warning(void *context, const char *message) {
    (void)context;
    print_message("warning: ", message);
}

static void print_variants(void) {
    bool is_container = false;
    const char *name = NULL;
    for (size_t i = 0; (name = psxfmv_variant_name(i, &is_container)) != NULL; i++) {
        printf("%s  %s\n", is_container ? "container" : "bitstream", name);
    }
}

static exit_status run_command(const subcommand *command, int argc, char **argv,
                               psxfmv_report *report) {
    arguments args;
    if (!parse_arguments(command, argc, argv, &args, report)) {
        return EXIT_USAGE;
    }
    if (args.given & WITH(HELP)) {
        print_command_help(command);
        return EXIT_DONE;
    }
    if (wants_variant_list(&args)) {
        print_variants();
        return EXIT_DONE;
    }
    report->strict = (args.given & WITH(STRICT)) != 0;
    return command->run(&args, report);
}

static const subcommand *find_command(const char *name) {
    size_t i = 0;
    while (commands[i] != NULL && strcmp(name, commands[i]->name) != 0) {
        i++;
    }
    return commands[i];
}

static exit_status dispatch(int argc, char **argv, psxfmv_report *report) {
    if (argc < 2) {
        print_help(commands, stderr);
        return EXIT_USAGE;
    }
    const char *name = argv[1];
    if (find_command(name) != NULL) {
        return run_command(find_command(name), argc - 1, argv + 1, report);
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        if (argc > 2 && find_command(argv[2]) != NULL) {
            print_command_help(find_command(argv[2]));
        } else {
            print_help(commands, stdout);
        }
        return EXIT_DONE;
    }
    if (strcmp(name, "--version") == 0) {
        puts("psxfmv " PSXFMV_VERSION);
        return EXIT_DONE;
    }
    refuse_command(commands, name, report);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    /* A closed pipe or a file-size limit is then a write error like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    psxfmv_report report = {.on_warning = print_warning, .on_progress = show_progress};
    exit_status status = dispatch(argc, argv, &report);
    const bool is_flushed = fflush(stdout) == 0;
    if (status != EXIT_TROUBLE && (!is_flushed || psxfmv_stream_has_failed(stdout))) {
        psxfmv_fail(&report, "standard output: cannot write: %s", strerror(errno));
        status = EXIT_TROUBLE;
    }
    clear_progress();
    if (status != EXIT_DONE && report.error[0] != 0) {
        print_message("", report.error);
    }
    obey_interrupt();
    return (int)status;
}
