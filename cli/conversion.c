/* From an item to a job and an output. */
#include "cli/cli.h"
#include "decoder/export/writer.h"

typedef struct {
    const arguments *args;
    conversion_job job;
    psxfmv_output_format format;
    psxfmv_media *media;
    psxfmv_item item;
    psxfmv_output *output;
} conversion;

static bool has_extension_to_obey(const arguments *args) {
    return args->output != NULL && !(args->given & WITH(FORMAT));
}

/* A file from a disc is raw under any name. */
static bool check_format(conversion *self, bool is_known, psxfmv_report *report) {
    const arguments *args = self->args;
    const char *name = psxfmv_output_format_name(self->format);
    if (self->item.type == PSXFMV_ITEM_FILE && args->item != 0 && has_extension_to_obey(args)) {
        self->format = PSXFMV_OUTPUT_RAW;
    } else if (!is_known) {
        return psxfmv_fail(
            report,
            "%s: the extension is not .mkv, .mp4, .avi, .png, .bs, .mdec, .flac, .wav, "
            ".srt, .raw, .mpg, .mpv or .mp2; --format can choose",
            args->output);
    }
    if (self->format > PSXFMV_OUTPUT_WAV && !self->job.exports) {
        return psxfmv_fail(report, "sim writes raw, png and wav; decode writes %s", name);
    }
    return self->format == PSXFMV_OUTPUT_RAW || !(args->given & WITH(SIGNED)) ||
           psxfmv_fail(report, "%s cannot hold signed pixels; use the raw format", name);
}

static bool check_type(const conversion *self, psxfmv_report *report) {
    const char *path = self->args->inputs[0];
    const psxfmv_item_type type = self->item.type;
    const bool carries_sound = !psxfmv_output_format_holds(self->format, PSXFMV_ITEM_IMAGE);
    if ((self->args->given & WITH(AUDIO)) && type != PSXFMV_ITEM_AUDIO && !carries_sound) {
        return psxfmv_fail(report, "%s: --audio is for sound, and the item is not", path);
    }
    if (!format_suits(self->format, &self->item)) {
        return psxfmv_fail(report, "%s: the item is %sMPEG, which %s cannot hold", path,
                           self->item.mpeg != NULL ? "" : "not ",
                           psxfmv_output_format_name(self->format));
    }
    return psxfmv_output_format_holds(self->format, type) ||
           psxfmv_fail(report, "%s: the item is %s, which %s cannot hold", path,
                       psxfmv_item_noun(type), psxfmv_output_format_name(self->format));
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
    self->output =
        (self->job.at_console_rate && self->item.type == PSXFMV_ITEM_AUDIO
             ? psxfmv_output_open_console_sound
             : psxfmv_output_open)(args->output, self->format, force, &self->item, report);
    return self->output != NULL;
}

static bool write_item(conversion *self, psxfmv_report *report) {
    psxfmv_export_options options = export_options_of(self->args);
    options.video.idct = self->job.idct;
    catch_interrupts();
    if (self->job.exports &&
        (self->format > PSXFMV_OUTPUT_WAV || self->item.type >= PSXFMV_ITEM_FILE)) {
        const psxfmv_task task = {self->item, (char *)self->args->output, self->format};
        return psxfmv_export(self->media, &task, 1, &options, report);
    }
    if (!open_output(self, report)) {
        return false;
    }
    sinks to = {options.video, options.audio};
    to.video.context = to.audio.context = self->output;
    if (self->output != NULL && self->item.type == PSXFMV_ITEM_AUDIO) {
        to.audio.sink = psxfmv_output_samples;
    } else if (self->output != NULL) {
        to.video.sink = psxfmv_output_picture;
    }
    return self->job.run(self->media, &self->item, &to, self->job.context, report) &&
           (self->output == NULL || psxfmv_output_finish(self->output, report));
}

static exit_status convert_item(conversion *self, psxfmv_report *report) {
    const arguments *args = self->args;
    const bool is_known =
        !has_extension_to_obey(args) || psxfmv_output_format_of_path(args->output, &self->format);
    const bool wants_sound =
        !psxfmv_output_format_holds(self->format, PSXFMV_ITEM_VIDEO) ||
        ((args->given & (WITH(AUDIO) | WITH(CHANNEL))) && self->format <= PSXFMV_OUTPUT_WAV);
    const psxfmv_item_type wanted = wants_sound ? PSXFMV_ITEM_AUDIO : PSXFMV_ITEM_VIDEO;
    const psxfmv_item *item = NULL;
    exit_status status = choose_item(
        args, self->media, self->format == PSXFMV_OUTPUT_SRT ? PSXFMV_ITEM_SUBTITLES : wanted,
        &item, report);
    if (status != EXIT_DONE) {
        return status;
    }
    self->item = *item;
    const bool needs_size = item->type != PSXFMV_ITEM_IMAGE ||
                            (args->output != NULL && self->format < PSXFMV_OUTPUT_BS);
    if (!check_format(self, is_known, report) || !check_type(self, report) ||
        (needs_size && !check_size(args, self->media, item, report))) {
        return EXIT_USAGE;
    }
    status = cut_item(args, self->media, &self->item, report);
    if (status != EXIT_DONE) {
        return status;
    }
    return write_item(self, report) ? EXIT_DONE : EXIT_TROUBLE;
}

exit_status convert(const arguments *args, conversion_job job, psxfmv_report *report) {
    conversion self = {args, job, args->format, .media = open_media(args, args->disc, report)};
    const exit_status status = self.media == NULL ? EXIT_TROUBLE : convert_item(&self, report);
    clear_progress();
    psxfmv_output_close(self.output);
    psxfmv_media_close(self.media);
    return status;
}
