#include <stdlib.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"

typedef struct {
    const arguments *args;
    psxfmv_export_options options;
    psxfmv_media *media;
    char *folder;
    psxfmv_plan plan;
    json_t *written;
} extraction;

static bool warn_of_unknown(const psxfmv_media *media, psxfmv_report *report) {
    const psxfmv_sector_tally unknown = psxfmv_media_strays(media).unknown_video;
    return unknown.count == 0 ||
           psxfmv_warn(report,
                       "%s: sector %u: %u video sectors are of an unknown kind, and not decoded",
                       psxfmv_media_path(media), unknown.first_sector, unknown.count);
}

static exit_status make_plan(extraction *self, psxfmv_report *report) {
    const arguments *args = self->args;
    psxfmv_selection wanted = args->selection;
    wanted.types = wanted.types != 0 ? wanted.types : ~0U;
    if (!warn_of_unknown(self->media, report)) {
        return EXIT_TROUBLE;
    }
    const psxfmv_item *first = NULL;
    exit_status status = choose_item(args, self->media, PSXFMV_ITEM_IMAGE, &first, report);
    if (status != EXIT_DONE) {
        return status;
    }
    if (first->type == PSXFMV_ITEM_IMAGE &&
        (first->width == 0 || args->item != 0 || psxfmv_media_item_count(self->media) == 1) &&
        wanted.video_format < PSXFMV_OUTPUT_BS && !check_size(args, self->media, first, report)) {
        return EXIT_USAGE;
    }
    wanted.only = args->item != 0 ? first : NULL;
    if (!psxfmv_plan_make(self->media, self->folder, &wanted, &self->options, &self->plan,
                          report)) {
        return EXIT_TROUBLE;
    }
    for (size_t i = 0; status == EXIT_DONE && i < self->plan.count; i++) {
        psxfmv_item *item = &self->plan.tasks[i].item;
        if (item->type == PSXFMV_ITEM_VIDEO ||
            (item->type == PSXFMV_ITEM_AUDIO && item->mpeg != NULL &&
             !(args->given & WITH(RANGE)))) {
            status = cut_item(args, self->media, item, report);
        }
    }
    return status;
}

static bool list_written(const extraction *self, psxfmv_report *report) {
    static const char *const nouns[] = {"movie", "sound", "picture", "file", "subtitle file"};
    size_t counts[COUNT_OF(nouns)] = {0};
    for (size_t i = 0; i < self->plan.count; i++) {
        const psxfmv_task *task = &self->plan.tasks[i];
        counts[task->item.type]++;
        if (self->written != NULL &&
            json_array_append_new(self->written,
                                  json_pack("{so ss si}", "path", json_text(task->path), "type",
                                            item_type_names[task->item.type], "sector",
                                            (int)task->item.place)) != 0) {
            return psxfmv_fail(report, "out of memory");
        }
    }
    if (self->written != NULL || fills_stdout(self->args)) {
        return true;
    }
    clear_progress();
    printf("%s:%s", self->folder, self->plan.count == 0 ? " nothing of that kind" : "");
    const char *comma = "";
    for (size_t type = 0; type < COUNT_OF(nouns); type++) {
        if (counts[type] != 0) {
            printf("%s %zu %s%s", comma, counts[type], nouns[type], counts[type] == 1 ? "" : "s");
            comma = ",";
        }
    }
    putchar('\n');
    return true;
}

/* Without --disc, each of several goes in a folder of its own, and the sheet is of the first. */
static exit_status extract_disc(extraction *self, unsigned number, unsigned *last,
                                psxfmv_report *report) {
    const arguments *args = self->args;
    self->media = open_media(args, number, report);
    if (self->media == NULL) {
        return EXIT_TROUBLE;
    }
    const psxfmv_disc *disc = psxfmv_media_disc(self->media);
    const bool takes_set =
        args->disc == 0 && args->item == 0 && disc != NULL && psxfmv_disc_set_size(disc) > 1;
    *last = takes_set ? psxfmv_disc_set_size(disc) : number;
    self->folder = takes_set ? psxfmv_format(report, "%s/disc-%u", args->folder, number)
                             : psxfmv_format(report, "%s", args->folder);
    const exit_status status = self->folder == NULL ? EXIT_TROUBLE : make_plan(self, report);
    if (status != EXIT_DONE) {
        return status;
    }
    catch_interrupts();
    return psxfmv_plan_run(self->media, self->folder, &self->plan, &self->options, report) &&
                   ((takes_set && number != 1) || write_sheet(args, self->media, report)) &&
                   list_written(self, report)
               ? EXIT_DONE
               : EXIT_TROUBLE;
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (args->folder == NULL) {
        psxfmv_fail(report, "extract needs -d DIR");
        return EXIT_USAGE;
    }
    if (args->sheet != NULL && !(args->given & WITH(FORCE)) &&
        !psxfmv_file_check_free(args->sheet, report)) {
        return EXIT_TROUBLE;
    }
    const psxfmv_export_options options = export_options_of(args);
    json_t *written = (args->given & WITH(JSON)) ? json_array() : NULL;
    exit_status status = EXIT_DONE;
    for (unsigned number = args->disc != 0 ? args->disc : 1, last = number;
         status == EXIT_DONE && number <= last; number++) {
        extraction self = {args, options, .written = written};
        status = extract_disc(&self, number, &last, report);
        psxfmv_plan_release(&self.plan);
        psxfmv_media_close(self.media);
        free(self.folder);
    }
    if (status == EXIT_DONE && written != NULL) {
        status = print_json(json_pack("{sO}", "written", written), report);
    }
    json_decref(written);
    return status;
}

const subcommand extract_command = {
    .name = "extract",
    .synopsis = "INPUT -d DIR",
    .summary = "write every movie as MKV, every sound as FLAC, and every file",
    .options = (CONVERSION_OPTIONS & ~(WITH(OUTPUT) | WITH(SIGNED) | WITH(BIT15))) | WITH(FOLDER) |
               WITH(ONLY) | WITH(CHANNEL) | WITH(CHROMA) | WITH(SECTORS) | WITH(SHEET) |
               WITH(AUDIO) | WITH(THREADS) | WITH(SPEED) | WITH(JSON) | WITH(VARIANT) |
               WITH(TABLES),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
