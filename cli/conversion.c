/* From the arguments to an item, a job and an output. */
#include "cli/cli.h"

typedef struct {
    const arguments *args;
    psxfmv_output_format format;
    psxfmv_media *media;
    const psxfmv_item *item;
    psxfmv_output *output;
    bool at_console_rate;
    uint32_t frames_done;
} conversion;

static bool choose_format(conversion *self, psxfmv_report *report) {
    const arguments *args = self->args;
    self->format = args->format;
    if (args->output != NULL && !(args->given & WITH(FORMAT)) &&
        !psxfmv_output_format_of_path(args->output, &self->format)) {
        return psxfmv_fail(report,
                           "%s: the extension is not .raw, .png or .wav; --format can choose",
                           args->output);
    }
    return self->format != PSXFMV_OUTPUT_PNG || !(args->given & WITH(SIGNED)) ||
           psxfmv_fail(report, "PNG cannot hold signed pixels; use the raw format");
}

exit_status choose_item(const arguments *args, const psxfmv_media *media, psxfmv_item_type wanted,
                        const psxfmv_item **item, psxfmv_report *report) {
    const size_t count = psxfmv_media_item_count(media);
    if (count == 0) {
        psxfmv_fail(report, "%s: it holds no STR movie and no XA sound", psxfmv_media_path(media));
        return EXIT_TROUBLE;
    }
    if (args->item > count) {
        psxfmv_fail(report, "%s: there is no item %u; the last is %zu", psxfmv_media_path(media),
                    args->item, count);
        return EXIT_USAGE;
    }
    size_t first = 0;
    while (first < count && psxfmv_media_item(media, first)->type != wanted) {
        first++;
    }
    *item = psxfmv_media_item(media, args->item != 0 ? args->item - 1 : first % count);
    return EXIT_DONE;
}

bool check_not_input(const psxfmv_media *media, const char *output, psxfmv_report *report) {
    return !psxfmv_media_reads_file(media, output) ||
           psxfmv_fail(report, "%s: the output would replace the input", output);
}

static bool check_type(const conversion *self, psxfmv_report *report) {
    const char *path = self->args->inputs[0];
    if ((self->args->given & WITH(AUDIO)) && self->item->type != PSXFMV_ITEM_AUDIO) {
        return psxfmv_fail(report, "%s: --audio is for sound, and the item is not", path);
    }
    if (!psxfmv_output_format_holds(self->format, self->item->type)) {
        return psxfmv_fail(report, "%s: %s", path,
                           self->item->type == PSXFMV_ITEM_AUDIO
                               ? "the item is sound, which PNG cannot hold"
                               : "the item is not sound, which is all that WAV can hold");
    }
    return true;
}

bool count_macroblocks(const psxfmv_media *media, const psxfmv_item *item, size_t *count,
                       psxfmv_report *report) {
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    const bool ok = psxfmv_frame_read(&reader, &frame, report) &&
                    psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, &codes, report);
    *count = codes.blocks / 6;
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    return ok;
}

static bool check_size(const conversion *self, psxfmv_report *report) {
    const arguments *args = self->args;
    const psxfmv_item *item = self->item;
    if (item->type == PSXFMV_ITEM_IMAGE && args->output != NULL && args->width == 0) {
        psxfmv_report quiet = {0};
        size_t count = 0;
        count_macroblocks(self->media, item, &count, &quiet);
        return psxfmv_fail(report,
                           "%s: the picture has no size of its own; give --size WxH (it holds %zu "
                           "macroblocks of 16x16)",
                           args->inputs[0], count);
    }
    if (item->type == PSXFMV_ITEM_VIDEO && args->width != 0 &&
        (args->width != item->width || args->height != item->height)) {
        return psxfmv_fail(report, "%s: the movie is %ux%u, and --size does not resize it",
                           args->inputs[0], item->width, item->height);
    }
    return true;
}

static bool open_output(conversion *self, psxfmv_report *report) {
    const arguments *args = self->args;
    if (args->output == NULL) {
        return true;
    }
    if (!check_not_input(self->media, args->output, report)) {
        return false;
    }
    const bool force = (args->given & WITH(FORCE)) != 0;
    self->output = self->at_console_rate && self->item->type == PSXFMV_ITEM_AUDIO
                       ? psxfmv_output_open_console_sound(args->output, self->format, force,
                                                          self->item, report)
                       : psxfmv_output_open(args->output, self->format, force, self->item, report);
    return self->output != NULL;
}

static bool take_picture(void *context, const psxfmv_picture *picture, psxfmv_report *report) {
    conversion *self = context;
    show_progress(++self->frames_done, self->item->frames);
    return psxfmv_output_picture(self->output, picture, report);
}

static sinks make_sinks(conversion *self) {
    const arguments *args = self->args;
    sinks to = {
        .video = {.format = pixel_format_of(args),
                  .width = args->width,
                  .height = args->height,
                  .context = self,
                  .threads = args->threads},
        .audio = {.context = self->output,
                  .rounding = args->rounding,
                  .at_console_rate = self->at_console_rate},
    };
    if (self->output != NULL && self->item->type == PSXFMV_ITEM_AUDIO) {
        to.audio.sink = psxfmv_output_samples;
    } else if (self->output != NULL) {
        to.video.sink = take_picture;
    }
    return to;
}

static exit_status convert_item(conversion *self, converter run, void *context,
                                psxfmv_report *report) {
    const arguments *args = self->args;
    const bool wants_sound = self->format == PSXFMV_OUTPUT_WAV || (args->given & WITH(AUDIO));
    const psxfmv_item_type wanted = wants_sound ? PSXFMV_ITEM_AUDIO : PSXFMV_ITEM_VIDEO;
    const exit_status status = choose_item(args, self->media, wanted, &self->item, report);
    if (status != EXIT_DONE) {
        return status;
    }
    if (!check_type(self, report) || !check_size(self, report)) {
        return EXIT_USAGE;
    }
    if (!open_output(self, report)) {
        return EXIT_TROUBLE;
    }
    const sinks to = make_sinks(self);
    const bool ok = run(self->media, self->item, &to, context, report) &&
                    (self->output == NULL || psxfmv_output_finish(self->output, report));
    return ok ? EXIT_DONE : EXIT_TROUBLE;
}

exit_status convert(const arguments *args, converter run, bool at_console_rate, void *context,
                    psxfmv_report *report) {
    conversion self = {.args = args, .at_console_rate = at_console_rate};
    if (!choose_format(&self, report)) {
        return EXIT_USAGE;
    }
    self.media = psxfmv_media_open(args->inputs[0], report);
    const exit_status status =
        self.media == NULL ? EXIT_TROUBLE : convert_item(&self, run, context, report);
    clear_progress();
    psxfmv_output_close(self.output);
    psxfmv_media_close(self.media);
    return status;
}
