/* What `info` knows of an input, as JSON. */
#include "cli/cli.h"
#include "decoder/stream/catalog.h"

const char *const item_type_names[] = {[PSXFMV_ITEM_VIDEO] = "video",
                                       [PSXFMV_ITEM_AUDIO] = "audio",
                                       [PSXFMV_ITEM_IMAGE] = "image",
                                       [PSXFMV_ITEM_FILE] = "file",
                                       [PSXFMV_ITEM_SUBTITLES] = "subtitles"};

static json_t *frame_list(const psxfmv_media *media, const psxfmv_item *item,
                          psxfmv_report *report) {
    if (item->mpeg != NULL) {
        return list_mpeg_frames(media, item, report);
    }
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    json_t *list = json_array();
    for (uint32_t i = 0; list != NULL && i < item->frames; i++) {
        if (!psxfmv_frame_read(&reader, &frame, report) ||
            json_array_append_new(
                list, json_pack("{sI si sf}", "number", (json_int_t)frame.number, "sector",
                                (int)frame.first_sector, "time",
                                psxfmv_item_time(item, item->first_sector + frame.time))) != 0) {
            json_decref(list);
            list = NULL;
        }
    }
    psxfmv_frame_release(&frame);
    return list;
}

static json_t *video_facts(const psxfmv_item *item) {
    const double fps = (double)item->fps_numerator / item->fps_denominator;
    return json_pack("{si si si sf si si sb si si sf}", "width", (int)item->width, "height",
                     (int)item->height, "frames", (int)item->frames, "fps", fps, "fps_numerator",
                     (int)item->fps_numerator, "fps_denominator", (int)item->fps_denominator,
                     "variable_rate", item->has_variable_rate, "speed", (int)item->speed,
                     "stream_channel", item->stream_channel, "seconds", item->frames / fps);
}

static json_t *audio_facts(const psxfmv_item *item) {
    const psxfmv_xa_format format = item->audio;
    return json_pack("{si si si sI sf}", "rate", (int)format.rate, "channels", (int)format.channels,
                     "bits", (int)format.bits, "samples", (json_int_t)item->samples, "seconds",
                     (double)item->samples / format.rate);
}

static json_t *image_facts(const psxfmv_media *media, const psxfmv_item *item,
                           psxfmv_report *report) {
    psxfmv_item unsized = *item;
    unsized.width = unsized.height = 0;
    size_t count = (size_t)((item->width + 15) / 16) * ((item->height + 15) / 16);
    if (item->disc == NULL && !item_is_tim(item) && item->mpeg == NULL &&
        !count_macroblocks(media, &unsized, &count, report)) {
        return NULL;
    }
    json_t *facts =
        item->width == 0
            ? json_object()
            : json_pack("{si si si sb}", "width", (int)item->width, "height", (int)item->height,
                        "frames", (int)item->frames, "size_is_guess", item->is_size_guessed);
    if (!item_is_tim(item)) {
        json_object_set_new(facts, "macroblocks", json_integer((json_int_t)count));
    }
    return facts;
}

static json_t *own_facts(const psxfmv_media *media, const psxfmv_item *item,
                         psxfmv_report *report) {
    const psxfmv_file *file = item->holder;
    switch (item->type) {
    case PSXFMV_ITEM_VIDEO:
        return video_facts(item);
    case PSXFMV_ITEM_AUDIO:
        return audio_facts(item);
    case PSXFMV_ITEM_IMAGE:
        return image_facts(media, item, report);
    case PSXFMV_ITEM_SUBTITLES:
        return json_object();
    default:
        return json_pack("{sI si sb}", "size", (json_int_t)file->size, "attributes",
                         file->attributes, "needs_raw", file->needs_raw);
    }
}

static bool add_place(json_t *facts, const psxfmv_media *media, const psxfmv_item *item) {
    const bool is_stream = (item->type == PSXFMV_ITEM_VIDEO || item_is_streamed_sound(item)) &&
                           !item_is_packets(item) && item->mpeg == NULL;
    json_t *const parts[] = {
        item->holder == NULL ? json_object() : json_pack("{ss}", "name", item->holder->path),
        is_stream ? json_pack("{si si}", "file", item->file, "channel", item->channel)
                  : json_object(),
        item->track == 0 ? json_object() : json_pack("{si}", "track", (int)item->track),
        item->disc == psxfmv_media_disc(media) ? json_object()
                                               : json_pack("{si}", "nested_at", (int)item->place),
        json_pack("{si si}", "first_sector", (int)item->first_sector, "last_sector",
                  (int)item->last_sector)};
    bool ok = true;
    for (size_t i = 0; i < sizeof parts / sizeof(json_t *); i++) {
        ok &= json_object_update_new(facts, parts[i]) == 0;
    }
    return ok;
}

static json_t *track_list(const psxfmv_disc *disc) {
    static const char *const kinds[] = {[PSXFMV_TRACK_MODE_2] = "mode2",
                                        [PSXFMV_TRACK_MODE_1] = "mode1",
                                        [PSXFMV_TRACK_AUDIO] = "audio"};
    json_t *list = json_array();
    const psxfmv_track *track = NULL;
    for (unsigned i = 0; (track = psxfmv_disc_track(disc, i)) != NULL; i++) {
        if (json_array_append_new(
                list, json_pack("{si ss si si si}", "number", (int)i + 1, "type",
                                kinds[track->kind], "first_sector", (int)track->first_sector,
                                "sectors", (int)track->sectors, "pregap", (int)track->pregap)) !=
            0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static json_t *tally_facts(psxfmv_sector_tally tally) {
    return tally.count == 0 ? NULL
                            : json_pack("{si si}", "sectors", (int)tally.count, "first_sector",
                                        (int)tally.first_sector);
}

static const char *if_any(const char *text) {
    return *text != 0 ? text : NULL;
}

static json_t *disc_facts(const psxfmv_media *media, const psxfmv_disc *disc) {
    const psxfmv_volume *volume = psxfmv_media_volume(media);
    const char *names = volume->is_joliet ? "joliet" : "iso9660";
    const psxfmv_videocd *videocd = psxfmv_media_videocd(media);
    const psxfmv_strays strays = psxfmv_media_strays(media);
    return json_pack("{ss si si si so ss* ss* ss* ss* so* so* so* so* s[]}", "format",
                     psxfmv_disc_format(disc), "sector_size", (int)psxfmv_disc_sector_size(disc),
                     "sectors", (int)psxfmv_disc_sector_count(disc), "discs",
                     (int)psxfmv_disc_set_size(disc), "tracks", track_list(disc), "file_system",
                     volume->is_present ? names : NULL, "label", if_any(volume->label), "boot",
                     if_any(volume->boot), "serial", if_any(volume->serial), "unknown_video",
                     tally_facts(strays.unknown_video), "polygons", tally_facts(strays.polygons),
                     "cut_sound", tally_facts(strays.cut_sound), "video_cd",
                     videocd != NULL ? describe_videocd(videocd) : NULL, "items");
}

json_t *describe_media(const psxfmv_media *media, bool lists_frames, psxfmv_report *report) {
    const psxfmv_disc *disc = psxfmv_media_disc(media);
    json_t *root = disc == NULL ? json_pack("{s[]}", "items") : disc_facts(media, disc);
    for (size_t i = 0; root != NULL && i < psxfmv_media_item_count(media); i++) {
        const psxfmv_item *item = psxfmv_media_item(media, i);
        const char *unnamed = item->type == PSXFMV_ITEM_FILE ? "data" : "unknown";
        json_t *facts = json_pack(
            "{si ss ss ss*}", "index", (int)i + 1, "type", item_type_names[item->type], "codec",
            item->codec != NULL ? item->codec : unnamed, "container", item->container);
        if (json_array_append_new(json_object_get(root, "items"), facts) != 0 ||
            json_object_update_new(facts, own_facts(media, item, report)) != 0 ||
            (item->mpeg != NULL &&
             json_object_set_new(facts, "mpeg", describe_mpeg(item->mpeg)) != 0) ||
            (disc != NULL && !add_place(facts, media, item)) ||
            (lists_frames && item->type == PSXFMV_ITEM_VIDEO &&
             json_object_set_new(facts, "frame_list", frame_list(media, item, report)) != 0)) {
            json_decref(root);
            root = NULL;
        }
    }
    return root;
}
