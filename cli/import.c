#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "vectors/import/import.h"

typedef struct {
    const arguments *args;
    size_t top_length; /* of the part of each path that -d replaces */
    unsigned saved;
    bool has_refused;
} saver;

static bool save(const arguments *args, const char *path, const char *text, psxfmv_report *report) {
    output_file file = {0};
    const bool ok = open_report(args, path, &file, report) &&
                    psxfmv_file_write(&file, text, strlen(text), report) &&
                    psxfmv_advance(report, (psxfmv_progress){"importing", "vectors", 0, 0}) &&
                    psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    return ok;
}

static bool take(void *context, const char *path, const psxfmv_vector *vector, const char *text,
                 psxfmv_report *report) {
    (void)vector;
    saver *self = context;
    char *to = psxfmv_format(report, "%s/%s", self->args->folder, path + self->top_length);
    const bool ok =
        to != NULL && psxfmv_file_make_folders(to, report) && save(self->args, to, text, report);
    self->saved += ok;
    free(to);
    return ok;
}

static void refuse(void *context, const char *path, const char *message) {
    (void)path;
    ((saver *)context)->has_refused = true;
    print_message("", message);
}

static exit_status import_captures(const arguments *args, psxfmv_report *report) {
    const char *top = args->inputs[0];
    saver self = {args, psxfmv_is_folder(top) ? strlen(top) : (size_t)(psxfmv_path_name(top) - top),
                  0, false};
    const bool ok = psxfmv_find_vectors(top, &(vector_sink){&self, true, take, refuse}, report);
    printf("%u vectors written\n", self.saved);
    return ok && !self.has_refused ? EXIT_DONE : EXIT_TROUBLE;
}

static bool save_own(const arguments *args, const char *text, psxfmv_report *report) {
    if (args->output != NULL) {
        return save(args, args->output, text, report);
    }
    const char *name = psxfmv_path_name(args->inputs[1]);
    const char *dot = strrchr(name, '.');
    char *path = psxfmv_format(
        report, "%s/%.*s.vec", args->folder,
        (int)(dot == NULL || dot == name ? strlen(name) : (size_t)(dot - name)), name);
    const bool ok =
        path != NULL && psxfmv_file_make_folders(path, report) && save(args, path, text, report);
    free(path);
    return ok;
}

static exit_status import_own(const arguments *args, const psxfmv_media *media,
                              psxfmv_report *report) {
    const psxfmv_item *item = NULL;
    const exit_status status = choose_item(args, media, PSXFMV_ITEM_VIDEO, &item, report);
    if (status != EXIT_DONE) {
        return status;
    }
    if (item->frames == 0) {
        psxfmv_fail(report, "%s: the item is %s, and a capture is of a picture", args->inputs[0],
                    psxfmv_item_noun(item->type));
        return EXIT_USAGE;
    }
    if (!check_frame(args, args->inputs[0], item->frames, report)) {
        return EXIT_USAGE;
    }
    const picture_capture capture = {media,
                                     item,
                                     args->frame == 0 ? 0 : args->frame - 1,
                                     args->inputs[1],
                                     dump_options_of(args, item, false),
                                     args->mask};
    vector_writer writer;
    psxfmv_writer_open(&writer, psxfmv_origin_names[args->origin],
                       psxfmv_path_name(args->inputs[0]), psxfmv_path_name(args->inputs[1]));
    const char *text = psxfmv_import_picture(&writer, &capture, report)
                           ? psxfmv_writer_text(&writer, report)
                           : NULL;
    const bool ok = text != NULL && save_own(args, text, report);
    psxfmv_writer_close(&writer);
    return ok ? EXIT_DONE : EXIT_TROUBLE;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    catch_interrupts();
    if (args->input_count == 1 && args->folder != NULL && args->output == NULL) {
        return import_captures(args, report);
    }
    if (args->input_count == 1 || (args->folder == NULL) == (args->output == NULL)) {
        psxfmv_fail(
            report,
            "import takes DIR -d OUT for public captures, or INPUT DUMP -o OUT.vec for your own");
        return EXIT_USAGE;
    }
    psxfmv_media *media = psxfmv_media_open(args->inputs[0], report);
    const exit_status status = media == NULL ? EXIT_TROUBLE : import_own(args, media, report);
    psxfmv_media_close(media);
    return status;
}

const subcommand import_command = {
    .name = "import",
    .synopsis = "DIR -d OUT",
    .summary = "turn console logs, or INPUT DUMP -o OUT.vec, into vectors",
    .options = DUMP_OPTIONS | WITH(FOLDER) | WITH(ORIGIN),
    .least_inputs = 1,
    .most_inputs = 2,
    .run = run,
};
