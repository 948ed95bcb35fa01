#include "cli/cli.h"

static void print_summary(const arguments *args, const psxfmv_encode_summary *summary) {
    clear_progress();
    printf("%s:", args->output);
    if (summary->frames != 0) {
        printf(" %u frame%s of %ux%u", summary->frames, summary->frames == 1 ? "" : "s",
               summary->width, summary->height);
    }
    if (summary->unchanged_frames != 0) {
        printf(", %u unchanged", summary->unchanged_frames);
    }
    if (summary->bytes != 0) {
        printf(", scale %u", summary->finest_scale);
        if (summary->coarsest_scale != summary->finest_scale) {
            printf(" to %u", summary->coarsest_scale);
        }
        printf(", up to %u codes", summary->most_codes);
    }
    if (summary->room != 0) {
        printf(", %.1f%% full", 100 * (double)summary->bytes / (double)summary->room);
    }
    const psxfmv_xa_format audio = summary->audio;
    if (audio.rate != 0) {
        printf("%s %.2f s of %u Hz %s, %u-bit", summary->frames != 0 ? ";" : "",
               (double)summary->samples / audio.rate, audio.rate,
               audio.channels == 1 ? "mono" : "stereo", audio.bits);
    }
    putchar('\n');
}

static exit_status replace(const arguments *args, const psxfmv_encode_job *job,
                           psxfmv_encode_summary *summary, psxfmv_report *report) {
    const psxfmv_media_options options = {.disc = args->disc - (args->disc != 0)};
    psxfmv_media *media = psxfmv_media_open_with(args->replaced, &options, report);
    if (media == NULL) {
        return EXIT_TROUBLE;
    }
    if (args->speed != 0) {
        psxfmv_media_set_speed(media, args->speed);
    }
    const psxfmv_item *item = NULL;
    exit_status status = choose_item(args, media, PSXFMV_ITEM_VIDEO, &item, report);
    if (status == EXIT_DONE && job->first_frame > item->frames) {
        psxfmv_fail(report, "%s: the item has %u frames, so not frame %u", args->replaced,
                    item->frames, job->first_frame);
        status = EXIT_USAGE;
    }
    const int channel = (args->given & WITH(CHANNEL)) ? (int)args->channel : -1;
    if (status == EXIT_DONE && !psxfmv_encode_replace(job, media, item, channel, summary, report)) {
        status = EXIT_TROUBLE;
    }
    psxfmv_media_close(media);
    return status;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    psxfmv_encode_job job;
    if (!encode_job_of(args, &job, report)) {
        return EXIT_USAGE;
    }
    catch_interrupts();
    psxfmv_encode_summary summary = {0};
    exit_status status = EXIT_DONE;
    if (args->replaced != NULL) {
        status = replace(args, &job, &summary, report);
    } else if (!psxfmv_encode(&job, &summary, report)) {
        status = EXIT_TROUBLE;
    }
    if (status == EXIT_DONE && !fills_stdout(args)) {
        print_summary(args, &summary);
    }
    return status;
}

const subcommand encode_command = {
    .name = "encode",
    .synopsis = "INPUT -o OUT",
    .summary = "make STR, XA, VAG, BS or a disc, or replace a movie on one",
    .options = WITH(OUTPUT) | WITH(FORMAT) | WITH(DISC) | WITH(ITEM) | WITH(ONLY) | WITH(RANGE) |
               WITH(CHANNEL) | WITH(SIZE) | WITH(THREADS) | WITH(SOUND) | WITH(SPEED) |
               WITH(REPLACE) | WITH(FIT) | WITH(FPS) | WITH(BS) | WITH(MAX_SCALE) |
               WITH(MAX_CODES) | WITH(MAX_BYTES) | WITH(SECTOR_SIZE) | WITH(RATE) | WITH(CHANNELS) |
               WITH(BITS) | WITH(FILE) | WITH(LOOP) | WITH(FORCE) | WITH(STRICT),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
    .own_options = encode_options,
    .parse_own = parse_encode_option,
};
