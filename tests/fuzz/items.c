/* What the commands do with an open input. Work that is long because the item is long or large is
 * cut short, so that a timeout means a fault. */
#include <psxfmv/extract.h>
#include <psxfmv/mpeg.h>
#include <psxfmv/player.h>
#include <psxfmv/videocd.h>

#include "decoder/stream/variant.h"
#include "tests/fuzz/fuzz.h"

enum { ITEMS_TO_USE = 6, PIECES_TO_TAKE = 4, MOST_PIXELS_TO_DECODE = 1 << 18 };
enum { MOST_PIXELS_TO_PLAY = 320 * 256, MOST_SECTORS_TO_PLAY = 100 };

static bool wants_more(void *pieces, psxfmv_report *report) {
    return ++*(unsigned *)pieces < PIECES_TO_TAKE || psxfmv_fail(report, "enough");
}

static bool take_picture(void *pieces, const psxfmv_picture *picture, psxfmv_report *report) {
    touch(picture->pixels, psxfmv_picture_bytes(picture));
    return wants_more(pieces, report);
}

static bool take_samples(void *pieces, const int16_t *samples, size_t count,
                         psxfmv_report *report) {
    touch(samples, count * sizeof *samples);
    return wants_more(pieces, report);
}

static psxfmv_video_job video_job(const psxfmv_item *item, unsigned choice, unsigned *pieces) {
    return (psxfmv_video_job){.format = {.depth = (psxfmv_depth)((choice + PSXFMV_DEPTH_24) % 4)},
                              .width = item->width == 0 ? 48 : 0,
                              .height = item->width == 0 ? 32 : 0,
                              .sink = take_picture,
                              .context = pieces,
                              .threads = 1,
                              .smooths_chroma = choice % 16 == 8};
}

static void decode(const psxfmv_media *media, const psxfmv_item *item, unsigned choice) {
    psxfmv_report report = {0};
    unsigned pieces = 0;
    if (item->type == PSXFMV_ITEM_AUDIO) {
        const psxfmv_audio_job job = {take_samples, &pieces, (psxfmv_xa_rounding)(choice % 3),
                                      choice % 4 == 1};
        explained(psxfmv_decode_audio(media, item, &job, &report), &report);
    } else if (item->type == PSXFMV_ITEM_SUBTITLES) {
        explained(psxfmv_subtitles_write(item, nowhere(), &report), &report);
    } else if ((uint64_t)item->width * item->height <= MOST_PIXELS_TO_DECODE) {
        const psxfmv_video_job job = video_job(item, choice, &pieces);
        explained(psxfmv_decode_video(media, item, &job, &report), &report);
    }
}

static void play(const psxfmv_media *media, const psxfmv_item *item, unsigned choice) {
    psxfmv_report report = {0};
    unsigned pieces = 0;
    psxfmv_playback playback;
    const psxfmv_play_job job = {.video = video_job(item, choice, &pieces)};
    if ((uint64_t)item->width * item->height <= MOST_PIXELS_TO_PLAY &&
        item->last_sector - item->first_sector <= MOST_SECTORS_TO_PLAY) {
        explained(psxfmv_play(media, item, &job, &playback, &report), &report);
    }
}

static void copy(const psxfmv_media *media, const psxfmv_item *item, psxfmv_output_format format) {
    psxfmv_report report = {0};
    const psxfmv_task task = {*item, (char[]){"copy"}, format};
    explained(psxfmv_export(media, &task, 1, &(psxfmv_export_options){.force = true}, &report),
              &report);
}

static void use_item(const psxfmv_media *media, const psxfmv_item *item, item_use use) {
    psxfmv_report report = {0};
    psxfmv_item cut;
    const psxfmv_item *sound = psxfmv_media_sound_of(media, item);
    REQUIRE(sound == NULL || sound->type == PSXFMV_ITEM_AUDIO);
    if (use.choice % 8 == 7 &&
        explained(psxfmv_media_cut(media, item, 2, item->frames, &cut, &report), &report)) {
        item = &cut;
    }
    if (use.choice % 8 == 4 && item->mpeg != NULL &&
        explained(psxfmv_media_chapter(media, item, 1 + use.choice / 8, &cut, &report), &report)) {
        item = &cut;
    }
    const psxfmv_output_format elementary =
        item->type == PSXFMV_ITEM_AUDIO ? PSXFMV_OUTPUT_MP2 : PSXFMV_OUTPUT_MPV;
    if (use.copies && item->mpeg != NULL) {
        copy(media, item, use.choice % 2 ? PSXFMV_OUTPUT_MPG : elementary);
    }
    decode(media, item, use.choice);
    if (use.plays) {
        play(media, item, use.choice);
    }
}

static void plan_extraction(const psxfmv_media *media) {
    psxfmv_report report = {0};
    psxfmv_plan plan = {0};
    const psxfmv_selection all = {PSXFMV_OUTPUT_PNG, PSXFMV_OUTPUT_WAV, ~0U, NULL};
    explained(psxfmv_plan_make(media, "out", &all, &(psxfmv_export_options){0}, &plan, &report),
              &report);
    for (size_t i = 0; i < plan.count; i++) {
        const char *path = plan.tasks[i].path;
        REQUIRE(strncmp(path, "out/", 4) == 0 && strstr(path, "/../") == NULL);
    }
    psxfmv_plan_release(&plan);
}

static void follow_lists(const psxfmv_playback_control *control) {
    touch(control->offsets, control->id_count * sizeof *control->offsets);
    touch(control->faults, control->fault_count * sizeof *control->faults);
    for (size_t i = 0; i < control->list_count; i++) {
        const psxfmv_list *list = &control->lists[i];
        REQUIRE(psxfmv_list_at(control, list->offset) == list);
        touch(list->links, list->link_count * sizeof *list->links);
        touch(list->items, list->item_count * sizeof *list->items);
    }
}

static void read_tables(const psxfmv_videocd *tables) {
    REQUIRE(strlen(tables->album) < sizeof tables->album);
    follow_lists(&tables->control);
    follow_lists(&tables->extended_control);
    touch(tables->search.sectors, tables->search.count * sizeof(int32_t));
    touch(tables->scan_data.sectors, tables->scan_data.count * sizeof(int32_t));
}

void use_items(item_use use) {
    psxfmv_report report = {0};
    psxfmv_media *media = psxfmv_media_open_with(chosen_target->files[0], &use.options, &report);
    if (!explained(media != NULL, &report)) {
        return;
    }
    for (unsigned i = 0; i < psxfmv_media_item_count(media) && i < ITEMS_TO_USE; i++) {
        use_item(media, psxfmv_media_item(media, i), use);
    }
    if (psxfmv_media_videocd(media) != NULL) {
        read_tables(psxfmv_media_videocd(media));
    }
    plan_extraction(media);
    psxfmv_media_close(media);
}
