#include "cli/cli.h"

static bool decode(const psxfmv_media *media, const psxfmv_item *item, const sinks *to, void *idct,
                   psxfmv_report *report) {
    psxfmv_video_job video = to->video;
    video.idct = *(const psxfmv_idct *)idct;
    return item->type == PSXFMV_ITEM_AUDIO ? psxfmv_decode_audio(media, item, &to->audio, report)
                                           : psxfmv_decode_video(media, item, &video, report);
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (args->output == NULL) {
        psxfmv_fail(report, "decode needs -o OUT, or -o - for standard output");
        return EXIT_USAGE;
    }
    psxfmv_idct idct = NULL;
    variant_list list = {0};
    const exit_status status =
        args->idct_count == 0 ? EXIT_DONE
                              : find_idct(&list, args->idcts[args->idct_count - 1], &idct, report);
    return status != EXIT_DONE ? status
                               : convert(args, decode, args->at_console_rate, &idct, report);
}

const subcommand decode_command = {
    .name = "decode",
    .synopsis = "INPUT -o OUT",
    .summary = "decode one item to raw, PNG or WAV",
    .options = CONVERSION_OPTIONS | WITH(AUDIO) | WITH(THREADS) | WITH(IDCT),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
