#include "cli/cli.h"

static bool decode_video(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_video_job *job, void *result, psxfmv_report *report) {
    (void)result;
    return psxfmv_decode_video(media, item, job, report);
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (args->output == NULL) {
        psxfmv_fail(report, "decode needs -o OUT, or -o - for standard output");
        return EXIT_USAGE;
    }
    return convert(args, decode_video, NULL, report);
}

const subcommand decode_command = {
    .name = "decode",
    .synopsis = "INPUT -o OUT",
    .summary = "decode one item to raw, PNG or WAV",
    .options = CONVERSION_OPTIONS | WITH(THREADS),
    .takes_one_input = true,
    .run = run,
};
