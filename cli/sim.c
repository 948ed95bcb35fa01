#include <psxfmv/player.h>

#include <inttypes.h>
#include <string.h>

#include "cli/cli.h"
#include "decoder/stream/catalog.h"

/* Two sectors' time at double speed, and a little more. */
enum { TRACE_CYCLES = 500000 };

typedef struct {
    const arguments *args;
    const char *path;
    psxfmv_playback playback;
    json_t *frame_list;
    psxfmv_output *sound;
    output_file trace;
} simulation;

static bool take_timing(void *context, const psxfmv_frame_timing *timing, psxfmv_report *report) {
    simulation *self = context;
    if (self->frame_list != NULL) {
        return json_array_append_new(self->frame_list, frame_timing_json(timing)) == 0 ||
               psxfmv_fail(report, "out of memory");
    }
    if ((self->args->given & WITH(FRAMES)) && !fills_stdout(self->args)) {
        print_frame_timing(timing, self->playback.frames == 1);
    }
    return true;
}

/* SPU-ADPCM is the game's to play, and not the drive's. */
static const psxfmv_item *xa_of(const psxfmv_media *media, const psxfmv_item *item) {
    const psxfmv_item *sound = psxfmv_media_sound_of(media, item);
    return sound != NULL && item_is_xa(sound) && !item_is_packets(item) ? sound : NULL;
}

static bool open_sound(simulation *self, const psxfmv_media *media, const psxfmv_item *item,
                       psxfmv_report *report) {
    const char *path = self->args->sound;
    const psxfmv_item *sound = xa_of(media, item);
    psxfmv_output_format format = PSXFMV_OUTPUT_WAV;
    if (sound == NULL || item->type == PSXFMV_ITEM_AUDIO) {
        return psxfmv_fail(report, "%s: --sound is for a movie that has sound%s", self->path,
                           sound == NULL ? "" : "; for a sound alone, use -o");
    }
    if (!psxfmv_output_format_of_path(path, &format) ||
        (format != PSXFMV_OUTPUT_WAV && format != PSXFMV_OUTPUT_RAW)) {
        return psxfmv_fail(report, "%s: the extension is not .wav or .raw", path);
    }
    if (check_not_input(media, path, report)) {
        self->sound = psxfmv_output_open_console_sound(
            path, format, (self->args->given & WITH(FORCE)) != 0, sound, report);
    }
    return self->sound != NULL;
}

static bool warn_of_losses(const simulation *self, const psxfmv_item *sound,
                           psxfmv_report *report) {
    const psxfmv_playback *playback = &self->playback;
    return (playback->lost_frames == 0 ||
            psxfmv_warn(
                report, "%s: %u sectors were lost, so %u of the %u frames repeat the one before",
                self->path, playback->lost_sectors, playback->lost_frames, playback->frames)) &&
           (sound == NULL || playback->dropped_sound_sectors == 0 ||
            psxfmv_warn(report, "%s: %u sound sectors came too soon, and the drive dropped them",
                        self->path, playback->dropped_sound_sectors)) &&
           (sound == NULL || playback->sound_sectors != 0 ||
            psxfmv_warn(report, "%s: the drive played no sound; its sectors need the real-time bit",
                        self->path));
}

static bool finish_trace(simulation *self, psxfmv_report *report) {
    return (self->playback.traced_cycles != 0 ||
            psxfmv_fail(report, "%s: there is nothing to trace; the run ends at cycle %" PRIu64,
                        self->args->trace, self->playback.cycles)) &&
           psxfmv_file_commit(&self->trace, report);
}

static bool play(const psxfmv_media *media, const psxfmv_item *item, const sinks *to, void *context,
                 psxfmv_report *report) {
    simulation *self = context;
    const arguments *args = self->args;
    if ((args->sound != NULL && !open_sound(self, media, item, report)) ||
        (args->trace != NULL && !(check_not_input(media, args->trace, report) &&
                                  psxfmv_file_create(&self->trace, args->trace,
                                                     (args->given & WITH(FORCE)) != 0, report)))) {
        return false;
    }
    const bool has_range = (args->given & WITH(CYCLES)) != 0;
    const psxfmv_play_job job = {
        .video = to->video,
        .sound_sink = self->sound != NULL ? psxfmv_output_samples : to->audio.sink,
        .sound_context = self->sound != NULL ? self->sound : to->audio.context,
        .on_frame = take_timing,
        .frame_context = self,
        .drive = {.rounding = args->rounding,
                  .has_jitter = (args->given & WITH(SEED)) != 0,
                  .seed = args->seed},
        .speed = args->speed,
        .code_cycles = args->code_cycles,
        .ring_sectors = args->ring_sectors,
        .trace = self->trace.stream,
        .trace_cycles = has_range ? args->last_cycle - args->first_cycle + 1 : TRACE_CYCLES,
        .has_trace_start = has_range,
        .trace_start = args->first_cycle,
    };
    return psxfmv_play(media, item, &job, &self->playback, report) &&
           warn_of_losses(self, xa_of(media, item), report) &&
           (args->trace == NULL || finish_trace(self, report)) &&
           (self->sound == NULL || psxfmv_output_finish(self->sound, report));
}

static bool is_same_path(const char *a, const char *b) {
    return a != NULL && b != NULL && strcmp(a, b) == 0;
}

static bool check_usage(const arguments *args, psxfmv_report *report) {
    if (is_same_path(args->output, args->sound) || is_same_path(args->output, args->trace) ||
        is_same_path(args->sound, args->trace)) {
        return psxfmv_fail(report, "-o, --sound and --trace each need a file of their own");
    }
    return args->trace != NULL || !(args->given & WITH(CYCLES)) ||
           psxfmv_fail(report, "--cycles needs --trace FILE.vcd");
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (!check_usage(args, report)) {
        return EXIT_USAGE;
    }
    const bool is_json = (args->given & WITH(JSON)) != 0;
    simulation self = {
        .args = args, .path = args->inputs[0], .frame_list = is_json ? json_array() : NULL};
    exit_status status =
        convert(args, (conversion_job){play, &self, .at_console_rate = true}, report);
    psxfmv_output_close(self.sound);
    psxfmv_file_close(&self.trace);
    if (status == EXIT_DONE && is_json) {
        status = print_json(playback_json(&self.playback, self.frame_list), report);
    } else if (status == EXIT_DONE && !fills_stdout(args)) {
        print_playback(&self.playback);
    }
    json_decref(self.frame_list);
    return status;
}

const subcommand sim_command = {
    .name = "sim",
    .synopsis = "INPUT [-o OUT]",
    .summary = "the same through the cycle models: will it play on a console?",
    .options = CONVERSION_OPTIONS | WITH(JSON) | WITH(FRAMES) | WITH(SPEED) | WITH(SOUND) |
               WITH(CPU) | WITH(RING) | WITH(SEED) | WITH(TRACE) | WITH(CYCLES) | WITH(VARIANT) |
               WITH(TABLES),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
