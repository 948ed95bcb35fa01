/* From the arguments to an input and an item. */
#include "cli/cli.h"
#include "decoder/stream/catalog.h"

psxfmv_media *open_media(const arguments *args, unsigned disc, psxfmv_report *report) {
    const psxfmv_media_options options = {disc - (disc != 0), args->variant, args->tables};
    psxfmv_media *media = psxfmv_media_open_with(args->inputs[0], &options, report);
    if (media != NULL && args->speed != 0) {
        psxfmv_media_set_speed(media, args->speed);
    }
    return media;
}

psxfmv_export_options export_options_of(const arguments *args) {
    if (args->smooths_chroma) {
        print_message("note: ", "with smooth chroma, the pictures are not the console's");
    }
    return (psxfmv_export_options){
        .video = {.format = pixel_format_of(args),
                  .width = args->width,
                  .height = args->height,
                  .threads = args->threads,
                  .smooths_chroma = args->smooths_chroma},
        .audio = {.rounding = args->rounding, .at_console_rate = args->at_console_rate},
        .has_channel = (args->given & WITH(CHANNEL)) != 0,
        .channel = (uint8_t)args->channel,
        .sectors = args->sectors,
        .force = (args->given & WITH(FORCE)) != 0};
}

static bool has_channel(const arguments *args, const psxfmv_media *media, const psxfmv_item *item) {
    if (item->type == PSXFMV_ITEM_VIDEO) {
        return psxfmv_find_sound(media, item, (int)args->channel) != NULL;
    }
    return sound_has_channel(item) && item->channel == args->channel;
}

exit_status choose_item(const arguments *args, const psxfmv_media *media, psxfmv_item_type wanted,
                        const psxfmv_item **item, psxfmv_report *report) {
    const char *path = psxfmv_media_path(media);
    const size_t count = psxfmv_media_item_count(media);
    const bool by_channel = (args->given & WITH(CHANNEL)) != 0;
    if (count == 0) {
        psxfmv_fail(report, "%s: it holds no STR movie and no XA sound", path);
        return EXIT_TROUBLE;
    }
    if (args->item > count) {
        psxfmv_fail(report, "%s: there is no item %u; the last is %zu", path, args->item, count);
        return EXIT_USAGE;
    }
    *item = args->item != 0 ? psxfmv_media_item(media, args->item - 1) : NULL;
    for (size_t i = 0; args->item == 0 && i < count; i++) {
        const psxfmv_item *next = psxfmv_media_item(media, i);
        if ((*item == NULL || ((*item)->type != wanted && next->type == wanted)) &&
            (!by_channel || has_channel(args, media, next))) {
            *item = next;
        }
    }
    if (*item == NULL || (by_channel && !has_channel(args, media, *item))) {
        psxfmv_fail(report, "%s: %s no XA sound on channel %u", path,
                    *item == NULL ? "it has" : "the item has", args->channel);
        return EXIT_USAGE;
    }
    return EXIT_DONE;
}

exit_status cut_item(const arguments *args, const psxfmv_media *media, psxfmv_item *item,
                     psxfmv_report *report) {
    if (args->chapter != 0 && !psxfmv_media_chapter(media, item, args->chapter, item, report)) {
        return EXIT_USAGE;
    }
    const bool is_possible = item->type == PSXFMV_ITEM_VIDEO && args->first_frame <= item->frames;
    const bool ends_sooner = is_possible && args->last_frame > item->frames;
    if (!(args->given & WITH(RANGE)) ||
        psxfmv_media_cut(media, item, (uint32_t)args->first_frame,
                         ends_sooner ? item->frames : (uint32_t)args->last_frame, item, report)) {
        return EXIT_DONE;
    }
    return is_possible ? EXIT_TROUBLE : EXIT_USAGE;
}

bool check_not_input(const psxfmv_media *media, const char *output, psxfmv_report *report) {
    return !psxfmv_media_reads_file(media, output) ||
           psxfmv_fail(report, "%s: the output would replace the input", output);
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

bool check_size(const arguments *args, const psxfmv_media *media, const psxfmv_item *item,
                psxfmv_report *report) {
    if (item->is_size_guessed && item->width != 0) {
        char note[100];
        snprintf(note, sizeof note, "the size %ux%u is a guess; --size gives another", item->width,
                 item->height);
        if (args->width == 0) {
            print_message("note: ", note);
        }
        return true;
    }
    if (item->type == PSXFMV_ITEM_IMAGE && item->width == 0 && args->width == 0) {
        psxfmv_report quiet = {0};
        size_t count = 0;
        count_macroblocks(media, item, &count, &quiet);
        return psxfmv_fail(report,
                           "%s: the picture has no size of its own; give --size WxH (it holds %zu "
                           "macroblocks of 16x16)",
                           args->inputs[0], count);
    }
    if (item->width != 0 && args->width != 0 &&
        (args->width != item->width || args->height != item->height)) {
        return psxfmv_fail(report, "%s: the item is %ux%u, and --size does not resize it",
                           args->inputs[0], item->width, item->height);
    }
    return true;
}

bool write_sheet(const arguments *args, const psxfmv_media *media, psxfmv_report *report) {
    return args->sheet == NULL ||
           (check_not_input(media, args->sheet, report) &&
            psxfmv_write_contact_sheet(media, args->sheet, (args->given & WITH(FORCE)) != 0,
                                       report));
}
