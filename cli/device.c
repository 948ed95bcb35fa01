#include "cli/cli.h"

static exit_status run(const arguments *args, psxfmv_report *report) {
    (void)args;
    psxfmv_device *model = psxfmv_device_model(report);
    const bool ok = model != NULL && psxfmv_device_serve(model, stdin, stdout, report);
    psxfmv_device_close(model);
    return ok ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand device_command = {
    .name = "device",
    .synopsis = "",
    .summary = "be a device under test: the model, on standard input",
    .run = run,
};
