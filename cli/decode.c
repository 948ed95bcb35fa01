#include "cli/cli.h"

static bool decode(const psxfmv_media *media, const psxfmv_item *item, const sinks *to,
                   void *context, psxfmv_report *report) {
    (void)context;
    return item->type == PSXFMV_ITEM_AUDIO ? psxfmv_decode_audio(media, item, &to->audio, report)
                                           : psxfmv_decode_video(media, item, &to->video, report);
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (args->output == NULL) {
        psxfmv_fail(report, "decode needs -o OUT, or -o - for standard output");
        return EXIT_USAGE;
    }
    conversion_job job = {.run = decode, .at_console_rate = args->at_console_rate, .exports = true};
    variant_list list = {0};
    const exit_status status =
        args->idct_count == 0
            ? EXIT_DONE
            : find_idct(&list, args->idcts[args->idct_count - 1], &job.idct, report);
    return status != EXIT_DONE ? status : convert(args, job, report);
}

const subcommand decode_command = {
    .name = "decode",
    .synopsis = "INPUT -o OUT",
    .summary = "decode one item to a movie, sound or picture file",
    .options = CONVERSION_OPTIONS | WITH(AUDIO) | WITH(THREADS) | WITH(IDCT) | WITH(CHANNEL) |
               WITH(CHROMA) | WITH(SECTORS) | WITH(SPEED) | WITH(VARIANT) | WITH(TABLES),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
