#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "cli/cli.h"
#include "decoder/base/text.h"
#include "decoder/output/formats.h"
#include "vectors/dump/compare.h"
#include "vectors/report/results.h"

enum { VERDICT_SIZE = 400 };

static bool is_sound_file(const char *path) {
    input_file file = {0};
    const bool is_wav = psxfmv_input_open(&file, path, &(psxfmv_report){0}) && psxfmv_is_wav(&file);
    psxfmv_input_close(&file);
    return is_wav || strcasecmp(psxfmv_path_extension(path), "pcm") == 0;
}

/* A dump is told from an input by holding no item. */
static psxfmv_media *open_if_input(const char *path, psxfmv_report *report) {
    psxfmv_output_format format;
    const char *extension = psxfmv_path_extension(path);
    if (*extension != 0 && strcasecmp(extension, "bin") != 0 &&
        psxfmv_output_format_of_path(path, &format) && format <= PSXFMV_OUTPUT_WAV) {
        return NULL;
    }
    psxfmv_media *media = psxfmv_media_open(path, &(psxfmv_report){0});
    const bool has_items = media != NULL && psxfmv_media_item_count(media) != 0;
    psxfmv_media_close(media);
    return has_items ? psxfmv_media_open(path, report) : NULL;
}

static void describe(const file_verdict *verdict, char text[VERDICT_SIZE]) {
    const psxfmv_comparison *found = &verdict->found;
    if (found->wrong != 0) {
        char where[PLACE_TEXT_SIZE];
        psxfmv_comparison_place(found, where);
        snprintf(text, VERDICT_SIZE, "first      %s\n", where);
    } else {
        snprintf(text, VERDICT_SIZE, "all %" PRIu64 " values compared are the same\n",
                 found->values);
    }
    if (verdict->lengths[0] != verdict->lengths[1]) {
        snprintf(text + strlen(text), VERDICT_SIZE - strlen(text),
                 "length     expected %" PRIu64 " %s, got %" PRIu64 "%s\n", verdict->lengths[0],
                 found->shape.width != 0 ? "frames" : "samples", verdict->lengths[1],
                 found->shape.width != 0 && verdict->lengths[1] == 1 ? "; --frame N compares one"
                                                                     : "");
    }
}

static bool write_heat_map(const arguments *args, const psxfmv_comparison *found,
                           psxfmv_report *report) {
    output_file file = {0};
    psxfmv_picture picture = {0};
    const bool ok = open_report(args, args->output, &file, report) &&
                    psxfmv_comparison_draw(found, VIEW_DIFFERENCE, &picture, report) &&
                    psxfmv_png_write(&file, &picture, report) && psxfmv_file_commit(&file, report);
    psxfmv_picture_release(&picture);
    psxfmv_file_close(&file);
    return ok;
}

static bool write_page(const arguments *args, const char *text, const psxfmv_comparison *found,
                       psxfmv_report *report) {
    output_file file = {0};
    char title[600];
    snprintf(title, sizeof title, "%.255s against %.255s", psxfmv_path_name(args->inputs[1]),
             psxfmv_path_name(args->inputs[0]));
    psxfmv_text_make_fit_to_show(title);
    const bool ok = open_report(args, args->html, &file, report) &&
                    psxfmv_html_comparison(title, text, found, file.stream, report) &&
                    psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    return ok;
}

/* When most values are wrong for no known cause, a guess about the dump is the likeliest. */
static void print_reading(const file_verdict *verdict) {
    static const char *const layouts[] = {[LAYOUT_ROWS] = "rows",
                                          [LAYOUT_MACROBLOCKS] = "macroblocks",
                                          [LAYOUT_BLOCKS] = "blocks",
                                          [LAYOUT_VRAM] = "vram"};
    const psxfmv_comparison *found = &verdict->found;
    const picture_shape shape = verdict->actual.shape;
    if (shape.width != 0 && found->fit != FIT_EXACT && found->wrong > found->values / 2) {
        printf("read as    --size %ux%u --depth %u --layout %s; is that what the dump holds?\n",
               shape.width, shape.height, depth_number(shape.format.depth),
               layouts[verdict->actual.layout]);
    }
}

static exit_status show(const arguments *args, const file_verdict *verdict, psxfmv_report *report) {
    const psxfmv_comparison *found = &verdict->found;
    const bool is_same = found->wrong == 0 && verdict->lengths[0] == verdict->lengths[1];
    char text[VERDICT_SIZE];
    describe(verdict, text);
    bool ok = true;
    if (args->given & WITH(JSON)) {
        json_t *root = json_pack("{sb sI sI}", "same", is_same, "expected_length",
                                 (json_int_t)verdict->lengths[0], "actual_length",
                                 (json_int_t)verdict->lengths[1]);
        json_object_update_new(root, psxfmv_comparison_json(found));
        ok = print_json(root, report) == EXIT_DONE;
    } else if (!fills_stdout(args)) {
        fputs(text, stdout);
        if (found->wrong != 0) {
            psxfmv_comparison_print(found, "", true, stdout);
            fputs(found->fit == FIT_NOT_TRIED ? "cause      with --input, it would be looked for\n"
                                              : "",
                  stdout);
            print_reading(verdict);
        }
    }
    if (!ok || (args->output != NULL && !write_heat_map(args, found, report)) ||
        (args->html != NULL && !write_page(args, text, found, report))) {
        return EXIT_TROUBLE;
    }
    return is_same ? EXIT_DONE : EXIT_MISMATCH;
}

static exit_status compare(const arguments *args, file_pair *pair, psxfmv_report *report) {
    bool is_sound = is_sound_file(args->inputs[0]) || is_sound_file(args->inputs[1]) ||
                    (args->given & WITH(AUDIO));
    if (pair->media != NULL) {
        const exit_status status =
            choose_item(args, pair->media, is_sound ? PSXFMV_ITEM_AUDIO : PSXFMV_ITEM_VIDEO,
                        &pair->item, report);
        if (status != EXIT_DONE) {
            return status;
        }
        if (pair->item->type >= PSXFMV_ITEM_FILE ||
            (is_sound && pair->item->type != PSXFMV_ITEM_AUDIO)) {
            psxfmv_fail(report, "%s: the item is %s", psxfmv_media_path(pair->media),
                        is_sound ? "not sound" : psxfmv_item_noun(pair->item->type));
            return EXIT_USAGE;
        }
        is_sound = pair->item->type == PSXFMV_ITEM_AUDIO;
    }
    if (is_sound && args->output != NULL) {
        psxfmv_fail(report, "-o draws a picture's heat map, and these are sounds");
        return EXIT_USAGE;
    }
    pair->dumps[0] = dump_options_of(args, pair->item, true);
    pair->dumps[1] = dump_options_of(args, pair->item, false);
    file_verdict verdict = {0};
    const bool ok = is_sound ? psxfmv_compare_sound_files(pair, &verdict, report)
                             : psxfmv_compare_picture_files(pair, &verdict, report);
    const exit_status status = ok ? show(args, &verdict, report) : EXIT_TROUBLE;
    psxfmv_comparison_release(&verdict.found);
    return status;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    psxfmv_media *media = args->input != NULL ? psxfmv_media_open(args->input, report)
                                              : open_if_input(args->inputs[0], report);
    file_pair pair = {
        .paths = {args->input == NULL && media != NULL ? NULL : args->inputs[0], args->inputs[1]},
        .media = media,
        .mask = args->mask,
        .frame = args->frame,
        .rounding = args->rounding,
        .at_console_rate = args->at_console_rate};
    const exit_status status = *report->error != 0 ? EXIT_TROUBLE : compare(args, &pair, report);
    psxfmv_media_close(media);
    return status;
}

const subcommand compare_command = {
    .name = "compare",
    .synopsis = "EXPECTED ACTUAL",
    .summary = "say where two pictures or sounds differ, and why",
    .options = DUMP_OPTIONS | WITH(INPUT) | WITH(AUDIO) | WITH(ROUNDING) | WITH(JSON) | WITH(HTML),
    .least_inputs = 2,
    .most_inputs = 2,
    .run = run,
};
