/* The facts are gathered once, as JSON, and the text is printed from that. */
#include "cli/cli.h"
#include "cli/fields.h"

static bool write_graph(const arguments *args, const psxfmv_media *media, const json_t *root,
                        psxfmv_report *report) {
    const json_t *videocd = json_object_get(root, "video_cd");
    if (!has(videocd, "playback_control") && !has(videocd, "extended_playback_control")) {
        return psxfmv_fail(report,
                           "%s: it is not a Video CD with playback control, so has no graph",
                           args->inputs[0]);
    }
    output_file file = {0};
    bool ok = check_not_input(media, args->graph, report) &&
              open_report(args, args->graph, &file, report);
    if (ok) {
        draw_playback_control(videocd, file.stream);
        ok = psxfmv_file_commit(&file, report);
    }
    psxfmv_file_close(&file);
    return ok;
}

static json_t *gather(const arguments *args, const psxfmv_media *media, psxfmv_report *report) {
    json_t *root = describe_media(media, (args->given & WITH(FRAMES)) != 0, report);
    catch_interrupts();
    if (root != NULL && (!write_sheet(args, media, report) ||
                         (args->graph != NULL && !write_graph(args, media, root, report)) ||
                         ((args->given & WITH(CHECK)) &&
                          json_object_set_new(root, "check", check_sectors(media, report)) != 0))) {
        json_decref(root);
        return NULL;
    }
    return root;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    psxfmv_media *media = open_media(args, args->disc, report);
    json_t *root = media == NULL ? NULL : gather(args, media, report);
    psxfmv_media_close(media);
    clear_progress();
    if (root == NULL) {
        return report->error[0] != 0 ? EXIT_TROUBLE : print_json(root, report);
    }
    const bool is_bad =
        json_integer_value(json_object_get(json_object_get(root, "check"), "bad")) != 0;
    if (args->given & WITH(JSON)) {
        print_json(json_incref(root), report);
    } else if (!fills_stdout(args)) {
        print_listing(root);
    }
    json_decref(root);
    return is_bad ? EXIT_MISMATCH : EXIT_DONE;
}

const subcommand info_command = {
    .name = "info",
    .synopsis = "INPUT",
    .summary = "list the tracks, movies, sounds and files of a disc or a file",
    .options = WITH(JSON) | WITH(FRAMES) | WITH(SPEED) | WITH(STRICT) | WITH(DISC) | WITH(CHECK) |
               WITH(SHEET) | WITH(GRAPH) | WITH(FORCE) | WITH(VARIANT) | WITH(TABLES),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
