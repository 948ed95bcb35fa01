/* A Video CD's tables, as JSON. */
#include "cli/cli.h"
#include "decoder/base/memory.h"

static json_t *sector_or_null(int32_t sector) {
    return sector >= 0 ? json_integer(sector) : json_null();
}

static json_t *seconds_or_null(int32_t time) {
    return time >= 0 ? json_real(time / 75.0) : json_null();
}

static json_t *content_facts(const psxfmv_videocd *disc, psxfmv_videocd_content content) {
    static const char *const sounds[][4] = {{"none", "mono", "stereo", "dual channel"},
                                            {"none", "one stream", "two streams", "multichannel"}};
    static const char *const videos[] = {
        "none",     "NTSC still", "NTSC still at both sizes", "NTSC motion",
        "reserved", "PAL still",  "PAL still at both sizes",  "PAL motion"};
    return json_pack("{ss ss si}", "video", videos[content.video], "audio",
                     sounds[disc->is_super][content.audio], "overlays", content.overlays);
}

static json_t *code_facts(psxfmv_videocd_content content) {
    return json_pack("{si si}", "audio_code", content.audio, "overlay_code", content.overlays);
}

static json_t *played_item(int item) {
    if (item < PSXFMV_PLAY_ENTRY_1) {
        return item < PSXFMV_PLAY_TRACK_2 ? json_string("nothing") : json_sprintf("track %d", item);
    }
    if (item - PSXFMV_PLAY_ENTRY_1 < PSXFMV_VIDEOCD_ENTRIES) {
        return json_sprintf("entry %d", item - PSXFMV_PLAY_ENTRY_1 + 1);
    }
    return item >= PSXFMV_PLAY_SEGMENT_1 && item - PSXFMV_PLAY_SEGMENT_1 < PSXFMV_VIDEOCD_SEGMENTS
               ? json_sprintf("segment %d", item - PSXFMV_PLAY_SEGMENT_1 + 1)
               : json_sprintf("reserved item %d", item);
}

static json_t *link_facts(const psxfmv_list *list, size_t key) {
    static const char *const keys[] = {"previous", "next", "return", "default", "timeout"};
    const psxfmv_list_link *link = &list->links[key];
    const uint8_t *area = link->area;
    const bool is_by_entry = link->offset >= PSXFMV_LINK_BY_ENTRY_ONLY;
    return json_pack("{so so* so* so*}", "key",
                     key < PSXFMV_KEYS
                         ? json_string(keys[key])
                         : json_sprintf("%zu", list->first_choice + key - PSXFMV_KEYS),
                     "offset", is_by_entry ? NULL : json_integer(link->offset), "by_entry",
                     is_by_entry ? json_true() : NULL, "area",
                     (area[0] | area[1] | area[2] | area[3]) != 0
                         ? json_pack("[iiii]", area[0], area[1], area[2], area[3])
                         : NULL);
}

static json_t *facts_of_type(const psxfmv_list *list) {
    switch (list->type) {
    case PSXFMV_LIST_PLAY:
        return json_pack("{ss si sf si}", "type", "play", "wait", list->wait, "play_time",
                         list->play_time / 15.0, "pause", list->pause);
    case PSXFMV_LIST_SELECTION:
        return json_pack("{ss si si sb}", "type", "selection", "wait", list->wait, "plays",
                         (int)list->plays, "finishes_item", list->finishes_item);
    case PSXFMV_LIST_END:
        return json_pack("{ss si}", "type", "end", "next_disc", (int)list->next_disc);
    default:
        return json_pack("{ss si}", "type", "command", "commands", (int)list->commands);
    }
}

static json_t *list_facts(const psxfmv_list *list) {
    json_t *items = json_array();
    for (size_t i = 0; i < list->item_count; i++) {
        json_array_append_new(items, played_item(list->items[i]));
    }
    json_t *links = json_array();
    for (size_t i = 0; i < list->link_count; i++) {
        if (list->links[i].offset != PSXFMV_LINK_NONE) {
            json_array_append_new(links, link_facts(list, i));
        }
    }
    json_t *facts = facts_of_type(list);
    json_object_update_new(facts,
                           json_pack("{si so* sb so so}", "offset", list->offset, "id",
                                     list->id != 0 ? json_integer(list->id) : NULL, "rejected",
                                     list->is_rejected, "items", items, "links", links));
    return facts;
}

static json_t *fault_message(psxfmv_list_fault fault) {
    switch (fault.type) {
    case PSXFMV_FAULT_DANGLING:
        return json_sprintf("@%u leads to @%u, where there is no whole list", fault.place,
                            fault.value);
    case PSXFMV_FAULT_DANGLING_ID:
        return json_sprintf("the LOT has list %u at @%u, where there is no whole list", fault.place,
                            fault.value);
    case PSXFMV_FAULT_MISSING_ITEM:
        return json_sprintf("@%u plays item %u, which is not on the disc", fault.place,
                            fault.value);
    default:
        return json_sprintf("with no key pressed, @%u comes round again after %u list%s%s",
                            fault.place, fault.value, fault.value == 1 ? "" : "s",
                            fault.type == PSXFMV_FAULT_LOOP ? "" : ", without playing or waiting");
    }
}

static json_t *control_facts(const psxfmv_playback_control *control) {
    static const char *const faults[] = {"dangling_offset", "dangling_id", "missing_item", "loop",
                                         "empty_loop"};
    if (control->size == 0) {
        return NULL;
    }
    json_t *facts =
        json_pack("{si s[] s[] s[]}", "size", (int)control->size, "lot", "lists", "faults");
    for (size_t i = 0; i < control->id_count; i++) {
        const uint16_t offset = control->offsets[i];
        json_array_append_new(json_object_get(facts, "lot"),
                              sector_or_null(offset != PSXFMV_LINK_NONE ? offset : -1));
    }
    for (size_t i = 0; i < control->list_count; i++) {
        json_array_append_new(json_object_get(facts, "lists"), list_facts(&control->lists[i]));
    }
    for (size_t i = 0; i < control->fault_count; i++) {
        const psxfmv_list_fault fault = control->faults[i];
        json_array_append_new(json_object_get(facts, "faults"),
                              json_pack("{ss si si so}", "type", faults[fault.type], "place",
                                        fault.place, "value", (int)fault.value, "message",
                                        fault_message(fault)));
    }
    return facts;
}

static json_t *scan_facts(const psxfmv_scan_points *points) {
    if (!points->is_present) {
        return NULL;
    }
    json_t *facts =
        json_pack("{sf s[] s[]}", "interval", points->interval / 2.0, "sectors", "tracks");
    for (size_t i = 0; i < points->count; i++) {
        json_array_append_new(json_object_get(facts, "sectors"),
                              sector_or_null(points->sectors[i]));
    }
    for (size_t i = 0; i < points->track_count; i++) {
        json_array_append_new(json_object_get(facts, "tracks"),
                              json_pack("{si si so}", "track", (int)points->tracks[i].number,
                                        "first_point", (int)points->tracks[i].first_point,
                                        "end_time", seconds_or_null(points->tracks[i].end_time)));
    }
    return facts;
}

static json_t *segment_facts(const psxfmv_videocd *disc, size_t index) {
    const int32_t first = disc->first_segment_sector;
    json_t *facts = json_pack(
        "{si so sb so*}", "number", (int)index + 1, "sector",
        sector_or_null(first < 0 ? -1 : first + PSXFMV_VIDEOCD_SEGMENT_SECTORS * (int32_t)index),
        "continues", disc->segments[index].continues, "spicontx",
        disc->has_segment_contents ? code_facts(disc->segment_contents[index]) : NULL);
    json_object_update_new(facts, content_facts(disc, disc->segments[index]));
    return facts;
}

static void add_records(const json_t *facts, const psxfmv_videocd *disc) {
    for (size_t i = 0; i < COUNT_OF(disc->volume_start_times); i++) {
        json_array_append_new(json_object_get(facts, "volume_start_times"),
                              json_integer(disc->volume_start_times[i]));
    }
    for (size_t i = 0; i < PSXFMV_VIDEOCD_TRACKS; i++) {
        if (disc->is_pal[i]) {
            json_array_append_new(json_object_get(facts, "pal_tracks"), json_integer((int)i + 2));
        }
    }
    for (size_t i = 0; i < disc->entry_count; i++) {
        json_array_append_new(json_object_get(facts, "entries"),
                              json_pack("{si si so}", "number", (int)i + 1, "track",
                                        (int)disc->entries[i].track, "sector",
                                        sector_or_null(disc->entries[i].sector)));
    }
    for (size_t i = 0; i < disc->segment_count; i++) {
        json_array_append_new(json_object_get(facts, "segments"), segment_facts(disc, i));
    }
    for (size_t i = 0; i < disc->track_count; i++) {
        json_t *track = json_pack("{si so}", "track", (int)i + 2, "seconds",
                                  seconds_or_null(disc->tracks[i].time));
        json_object_update_new(track, disc->is_prototype
                                          ? code_facts(disc->tracks[i].content)
                                          : content_facts(disc, disc->tracks[i].content));
        json_array_append_new(json_object_get(facts, "tracks"), track);
    }
}

json_t *describe_videocd(const psxfmv_videocd *videocd) {
    json_t *facts = json_pack(
        "{ss si si ss si si si sb sb sb sb s[] s[] s[] s[] s[] so* so* so* so*}", "kind",
        videocd->kind, "version", (int)videocd->version, "profile", (int)videocd->profile, "album",
        videocd->album, "volumes", (int)videocd->volume_count, "volume",
        (int)videocd->volume_number, "restriction", (int)videocd->restriction,
        "special_information", videocd->has_special_information, "captions", videocd->has_captions,
        "next_disc_skips_list", videocd->next_disc_skips_list, "next_disc_skips_track",
        videocd->next_disc_skips_track, "volume_start_times", "pal_tracks", "entries", "segments",
        "tracks", "playback_control", control_facts(&videocd->control), "extended_playback_control",
        control_facts(&videocd->extended_control), "search", scan_facts(&videocd->search),
        "scan_data", scan_facts(&videocd->scan_data));
    add_records(facts, videocd);
    return facts;
}
