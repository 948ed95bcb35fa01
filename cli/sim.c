#include <psxfmv/model.h>
#include <psxfmv/player.h>

#include <inttypes.h>

#include "cli/cli.h"

static bool play_video(const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, void *result, psxfmv_report *report) {
    return psxfmv_play_video(media, item, job, result, report);
}

static json_t *playback_json(const psxfmv_playback *playback) {
    return json_pack("{sI sI sI sI sI sI sI}", "mdec_cycles", (json_int_t)playback->mdec_cycles,
                     "first_output_cycles", (json_int_t)playback->first_output_cycles, "frames",
                     (json_int_t)playback->frames, "commands", (json_int_t)playback->commands,
                     "blocks", (json_int_t)playback->blocks, "words_in",
                     (json_int_t)playback->words_in, "words_out", (json_int_t)playback->words_out);
}

static void print_playback(const psxfmv_playback *playback) {
    if (playback->frames == 0) {
        puts("The item is sound, and takes no MDEC cycles.");
        return;
    }
    printf("frames        %u\n", playback->frames);
    printf("blocks        %" PRIu64 "\n", playback->blocks);
    printf("MDEC cycles   %" PRIu64 " (%.2f ms a frame)\n", playback->mdec_cycles,
           1000.0 * (double)playback->mdec_cycles / PSXFMV_CLOCK_HZ / playback->frames);
    printf("first output  %u cycles after the command\n", playback->first_output_cycles);
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    psxfmv_playback playback = {0};
    const exit_status status = convert(args, play_video, &playback, report);
    if (status != EXIT_DONE || fills_stdout(args)) {
        return status;
    }
    if (args->given & WITH(JSON)) {
        return print_json(playback_json(&playback), report);
    }
    print_playback(&playback);
    return EXIT_DONE;
}

const subcommand sim_command = {
    .name = "sim",
    .synopsis = "INPUT [-o OUT]",
    .summary = "the same through DMA and the cycle model",
    .options = CONVERSION_OPTIONS | WITH(JSON),
    .takes_one_input = true,
    .run = run,
};
