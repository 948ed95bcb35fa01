/* The facts are gathered once, as JSON, and the text is printed from that. */
#include <string.h>

#include "cli/cli.h"

static json_t *frame_list(const psxfmv_media *media, const psxfmv_item *item,
                          psxfmv_report *report) {
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    json_t *list = json_array();
    for (uint32_t i = 0; list != NULL && i < item->frames; i++) {
        if (!psxfmv_frame_read(&reader, &frame, report) ||
            json_array_append_new(list, json_pack("{sI si sf}", "number", (json_int_t)frame.number,
                                                  "sector", (int)frame.first_sector, "time",
                                                  psxfmv_item_time(item, frame.first_sector))) !=
                0) {
            json_decref(list);
            list = NULL;
        }
    }
    psxfmv_frame_release(&frame);
    return list;
}

static json_t *video_facts(const psxfmv_item *item) {
    const double fps = (double)item->fps_numerator / item->fps_denominator;
    return json_pack("{si si si sf si si si sf}", "width", (int)item->width, "height",
                     (int)item->height, "frames", (int)item->frames, "fps", fps, "fps_numerator",
                     (int)item->fps_numerator, "fps_denominator", (int)item->fps_denominator,
                     "speed", (int)item->speed, "seconds", item->frames / fps);
}

static json_t *audio_facts(const psxfmv_item *item) {
    const psxfmv_xa_format format = item->audio;
    const json_int_t samples = (json_int_t)item->sectors *
                               (json_int_t)(psxfmv_xa_sector_samples(format) / format.channels);
    return json_pack("{si si si sI sf}", "rate", (int)format.rate, "channels", (int)format.channels,
                     "bits", (int)format.bits, "samples", samples, "seconds",
                     (double)samples / format.rate);
}

static bool add_facts(json_t *facts, const psxfmv_media *media, const psxfmv_item *item,
                      bool lists_frames, psxfmv_report *report) {
    if (item->type == PSXFMV_ITEM_IMAGE) {
        size_t count = 0;
        return count_macroblocks(media, item, &count, report) &&
               json_object_set_new(facts, "macroblocks", json_integer((json_int_t)count)) == 0;
    }
    const bool is_video = item->type == PSXFMV_ITEM_VIDEO;
    return json_object_update_new(facts, is_video ? video_facts(item) : audio_facts(item)) == 0 &&
           json_object_update_new(facts,
                                  json_pack("{si si si si}", "file", item->file, "channel",
                                            item->channel, "first_sector", (int)item->first_sector,
                                            "last_sector", (int)item->last_sector)) == 0 &&
           (!is_video || !lists_frames ||
            json_object_set_new(facts, "frame_list", frame_list(media, item, report)) == 0);
}

static json_t *describe(const psxfmv_media *media, bool lists_frames, psxfmv_report *report) {
    static const char *const types[] = {[PSXFMV_ITEM_VIDEO] = "video",
                                        [PSXFMV_ITEM_AUDIO] = "audio",
                                        [PSXFMV_ITEM_IMAGE] = "image"};
    const psxfmv_disc *disc = psxfmv_media_disc(media);
    json_t *root = disc == NULL
                       ? json_pack("{s[]}", "items")
                       : json_pack("{ss si si s[]}", "format", psxfmv_disc_format(disc),
                                   "sector_size", (int)psxfmv_disc_sector_size(disc), "sectors",
                                   (int)psxfmv_disc_sector_count(disc), "items");
    for (size_t i = 0; root != NULL && i < psxfmv_media_item_count(media); i++) {
        const psxfmv_item *item = psxfmv_media_item(media, i);
        json_t *facts = json_pack("{si ss ss}", "index", (int)i + 1, "type", types[item->type],
                                  "codec", item->codec != NULL ? item->codec : "unknown");
        if (json_array_append_new(json_object_get(root, "items"), facts) != 0 ||
            !add_facts(facts, media, item, lists_frames, report)) {
            json_decref(root);
            root = NULL;
        }
    }
    return root;
}

static double number(const json_t *facts, const char *key) {
    return json_number_value(json_object_get(facts, key));
}

static const char *text(const json_t *facts, const char *key) {
    return json_string_value(json_object_get(facts, key));
}

static void print_item(const json_t *facts) {
    printf("%3.0f  %s  %-9s ", number(facts, "index"), text(facts, "type"), text(facts, "codec"));
    if (strcmp(text(facts, "type"), "image") == 0) {
        printf("%.0f macroblocks; decoding needs --size\n", number(facts, "macroblocks"));
        return;
    }
    if (strcmp(text(facts, "type"), "video") == 0) {
        printf("%.0fx%.0f, %.0f frames, %.5g fps at %.0fx speed", number(facts, "width"),
               number(facts, "height"), number(facts, "frames"), number(facts, "fps"),
               number(facts, "speed"));
    } else {
        printf("%.0f Hz %s, %.0f-bit", number(facts, "rate"),
               number(facts, "channels") > 1 ? "stereo" : "mono", number(facts, "bits"));
    }
    printf(", %.2f s; file %.0f, channel %.0f, sectors %.0f-%.0f\n", number(facts, "seconds"),
           number(facts, "file"), number(facts, "channel"), number(facts, "first_sector"),
           number(facts, "last_sector"));
    const json_t *frames = json_object_get(facts, "frame_list");
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const json_t *frame = json_array_get(frames, i);
        printf("       frame %5.0f  sector %6.0f  %9.4f s\n", number(frame, "number"),
               number(frame, "sector"), number(frame, "time"));
    }
}

static void print_text(const json_t *root) {
    if (text(root, "format") != NULL) {
        printf("%.0f sectors of %.0f bytes (%s)\n", number(root, "sectors"),
               number(root, "sector_size"), text(root, "format"));
    }
    const json_t *items = json_object_get(root, "items");
    for (size_t i = 0; i < json_array_size(items); i++) {
        print_item(json_array_get(items, i));
    }
    if (json_array_size(items) == 0) {
        puts("No STR movie and no XA sound.");
    }
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    psxfmv_media *media = psxfmv_media_open(args->inputs[0], report);
    if (media == NULL) {
        return EXIT_TROUBLE;
    }
    if (args->speed != 0) {
        psxfmv_media_set_speed(media, args->speed);
    }
    json_t *root = describe(media, (args->given & WITH(FRAMES)) != 0, report);
    psxfmv_media_close(media);
    if (report->error[0] != 0) {
        return EXIT_TROUBLE;
    }
    if (root == NULL || (args->given & WITH(JSON))) {
        return print_json(root, report);
    }
    print_text(root);
    json_decref(root);
    return EXIT_DONE;
}

const subcommand info_command = {
    .name = "info",
    .synopsis = "INPUT",
    .summary = "list the movies, sounds and pictures in a file",
    .options = WITH(JSON) | WITH(FRAMES) | WITH(SPEED) | WITH(STRICT),
    .least_inputs = 1,
    .most_inputs = 1,
    .run = run,
};
