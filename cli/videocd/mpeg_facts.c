/* An MPEG stream's headers, as JSON. */
#include "cli/cli.h"
#include "cli/fields.h"
#include "decoder/mpeg/mpeg.h"

static double seconds_of(int64_t ticks) {
    return (double)ticks / PSXFMV_MPEG_CLOCK_HZ;
}

static json_t *program_facts(const psxfmv_mpeg_program *program) {
    json_t *header =
        !program->has_system_header
            ? NULL
            : json_pack("{sI si si}", "rate_bound", (json_int_t)program->rate_bound, "video_bound",
                        (int)program->video_bound, "audio_bound", (int)program->audio_bound);
    return json_pack("{si so* sI sI sI so*}", "version", (int)program->version, "track",
                     program->track != 0 ? json_integer(program->track) : NULL, "packs",
                     (json_int_t)program->packs, "damaged_packs",
                     (json_int_t)program->damaged_packs, "mux_rate", (json_int_t)program->mux_rate,
                     "system_header", header);
}

static json_t *picture_facts(const psxfmv_mpeg_stream *stream) {
    json_t *chapters = json_array();
    for (size_t i = 0; i < stream->chapter_count; i++) {
        const psxfmv_chapter *chapter = &stream->chapters[i];
        json_array_append_new(chapters,
                              json_pack("{sI sI sf}", "sector", (json_int_t)chapter->sector,
                                        "frame", (json_int_t)chapter->frames_before + 1, "time",
                                        seconds_of(chapter->time)));
    }
    return json_pack("{so sb sI sI sI sI sI so}", "pixel_aspect",
                     json_sprintf("%u:%u", stream->pixel_width, stream->pixel_height), "interlaced",
                     stream->is_interlaced, "groups", (json_int_t)stream->groups, "closed_groups",
                     (json_int_t)stream->closed_groups, "i_pictures",
                     (json_int_t)stream->pictures[0], "p_pictures", (json_int_t)stream->pictures[1],
                     "b_pictures", (json_int_t)stream->pictures[2], "chapters", chapters);
}

json_t *describe_mpeg(const psxfmv_mpeg_stream *stream) {
    json_t *facts =
        json_pack("{si si sI so* so}", "stream_id", stream->id, "version", (int)stream->version,
                  "bit_rate", (json_int_t)stream->bit_rate, "start_time",
                  stream->start_time >= 0 ? json_real(seconds_of(stream->start_time)) : NULL,
                  "program", program_facts(&stream->program));
    json_object_update_new(facts, stream->id >= FIRST_VIDEO_ID
                                      ? picture_facts(stream)
                                      : json_pack("{si ss sb}", "layer", (int)stream->layer, "mode",
                                                  stream->mode, "crc", stream->has_crc));
    return facts;
}

/* In the order of showing, in which a B picture comes before the last that was stored. */
static bool add_frame(void *list, const mpeg_picture *picture, psxfmv_report *report) {
    static const char *const types[] = {[PICTURE_I] = "I", [PICTURE_P] = "P", [PICTURE_B] = "B"};
    json_t *frame = json_pack("{sI sI ss si}", "number", (json_int_t)picture->number + 1, "sector",
                              (json_int_t)picture->sector, "type", types[picture->type], "fields",
                              (int)picture->fields);
    return json_array_insert_new(list, json_array_size(list) - (picture->type == PICTURE_B),
                                 frame) == 0 ||
           psxfmv_fail(report, "out of memory");
}

json_t *list_mpeg_frames(const psxfmv_media *media, const psxfmv_item *item,
                         psxfmv_report *report) {
    json_t *list = json_array();
    if (!psxfmv_mpeg_walk(media, item, add_frame, list, report)) {
        json_decref(list);
        return NULL;
    }
    uint64_t repeated = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *frame = json_array_get(list, i);
        const uint64_t fields = 2 * ((uint64_t)number(frame, "number") - 1) + repeated;
        json_object_set_new(frame, "time",
                            json_real(seconds_of(ticks_of_fields(item->mpeg, fields))));
        repeated += (uint64_t)number(frame, "fields") - 2;
    }
    return list;
}
