/* Chooses what `extract` writes, and under what names. */
#include <ctype.h>
#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/export/writer.h"
#include "decoder/volume/parts.h"

enum { TYPES = PSXFMV_ITEM_SUBTITLES + 1 };

typedef struct {
    const psxfmv_media *media;
    const char *folder;
    const psxfmv_selection *wanted;
    const psxfmv_export_options *options;
    psxfmv_plan *plan;
    psxfmv_report *report;
    uint32_t *heard_until;     /* for each sound, how far the movies carry it */
    unsigned (*counts)[TYPES]; /* of each type in each file, and then in none */
    unsigned (*numbers)[TYPES];
} planner;

static size_t holder_index(const planner *self, const psxfmv_item *item) {
    const psxfmv_volume *volume = &self->media->volume;
    return item->holder != NULL ? (size_t)(item->holder - volume->files) : volume->file_count;
}

static bool is_chosen(const planner *self, const psxfmv_item *item) {
    const psxfmv_selection *wanted = self->wanted;
    if (wanted->only != NULL) {
        return item == wanted->only;
    }
    const bool is_past_end =
        item->type == PSXFMV_ITEM_FILE && item->sectors == 0 && item->holder->sectors != 0;
    return (wanted->types >> item->type & 1) && !is_past_end &&
           (!sound_has_channel(item) || !self->options->has_channel ||
            item->channel == self->options->channel);
}

/* A name does not depend on what else was chosen. */
static char *name_stream(const planner *self, const psxfmv_item *item) {
    const psxfmv_media *media = self->media;
    const size_t index = holder_index(self, item);
    if (item->track != 0) {
        return psxfmv_format(self->report, "track-%02u", item->track);
    }
    char own[MOST_NAME_BYTES + 1];
    const char *input = psxfmv_path_name(media->file.path);
    psxfmv_name_decode((const uint8_t *)input, strlen(input), false, own);
    const char *unlisted = media->volume.is_present ? "unlisted" : own;
    const char *name = item->holder != NULL ? item->holder->path : unlisted;
    const int length =
        *psxfmv_path_name(name) == '.' ? (int)strlen(name) : psxfmv_path_stem_length(name);
    const unsigned count = self->counts[index][item->type];
    return count == 1 ? psxfmv_format(self->report, "%.*s", length, name)
                      : psxfmv_format(self->report, "%.*s-%0*u", length, name,
                                      count < 100 ? 2 : snprintf(NULL, 0, "%u", count),
                                      self->numbers[index][item->type]);
}

/* An item that the wanted format does not suit gets the usual one. */
static psxfmv_output_format format_for(const planner *self, const psxfmv_item *item) {
    const psxfmv_selection *wanted = self->wanted;
    const psxfmv_output_format video =
        format_suits(wanted->video_format, item) ? wanted->video_format : PSXFMV_OUTPUT_MKV;
    switch (item->type) {
    case PSXFMV_ITEM_VIDEO:
        return video;
    case PSXFMV_ITEM_AUDIO:
        return format_suits(wanted->sound_format, item) ? wanted->sound_format : PSXFMV_OUTPUT_FLAC;
    case PSXFMV_ITEM_IMAGE:
        return is_container(video) || (item_is_tim(item) && video >= PSXFMV_OUTPUT_BS)
                   ? PSXFMV_OUTPUT_PNG
                   : video;
    case PSXFMV_ITEM_SUBTITLES:
        return PSXFMV_OUTPUT_SRT;
    default:
        return PSXFMV_OUTPUT_RAW;
    }
}

static char *make_path(const planner *self, const psxfmv_task *task) {
    static const char *const folders[] = {"movies", "sounds", "pictures", "files", "movies"};
    const psxfmv_item *item = &task->item;
    if (item->type == PSXFMV_ITEM_FILE) {
        return psxfmv_format(self->report, "%s/files/%s", self->folder, item->holder->path);
    }
    const bool is_folder =
        (item->type == PSXFMV_ITEM_VIDEO || item->frames > 1) && has_file_a_frame(task->format);
    const bool is_smooth = item->frames != 0 && !item_is_tim(item) && item->mpeg == NULL &&
                           self->options->video.smooths_chroma && task->format < PSXFMV_OUTPUT_BS;
    char *name = name_stream(self, item);
    char *path =
        name == NULL
            ? NULL
            : psxfmv_format(self->report, "%s/%s/%s%s%s%s", self->folder, folders[item->type], name,
                            is_smooth ? "-smooth" : "", is_folder ? "/" : ".",
                            is_folder ? "" : psxfmv_output_format_name(task->format));
    free(name);
    return path;
}

static bool add_task(const planner *self, const psxfmv_item *item) {
    psxfmv_plan *plan = self->plan;
    psxfmv_task *tasks =
        psxfmv_reserve(plan->tasks, &plan->capacity, plan->count + 1, sizeof *tasks, self->report);
    if (tasks == NULL) {
        return false;
    }
    plan->tasks = tasks;
    psxfmv_task *task = &tasks[plan->count];
    *task = (psxfmv_task){*item, NULL, format_for(self, item)};
    task->path = make_path(self, task);
    plan->count += task->path != NULL;
    return task->path != NULL;
}

/* NULL if nothing stands in its way. */
static const char *obstacle(const planner *self, const psxfmv_item *item) {
    const bool has_other_depth = self->options->video.format.depth != PSXFMV_DEPTH_24;
    if (item_is_tim(item) && has_other_depth) {
        return "a TIM is decoded only to 24 bits";
    }
    if (item->mpeg != NULL && item->frames != 0 && has_other_depth) {
        return "MPEG is decoded only to 24 bits";
    }
    if (item->type != PSXFMV_ITEM_VIDEO || self->wanted->video_format == PSXFMV_OUTPUT_BS) {
        return NULL;
    }
    if (item_lacks_tables(self->media, item)) {
        return "its codes are in the game; give --tables a dump of its RAM";
    }
    return item->codec == NULL ? "its bitstream is not known" : NULL;
}

/* A sound gets a file of its own unless the movies carry all of it. */
static void note_soundtrack(const planner *self, const psxfmv_item *movie) {
    const soundtrack track = psxfmv_find_soundtrack(self->media, movie, channel_of(self->options));
    for (size_t i = 0; track.sound.sectors != 0 && i < self->media->stream_count; i++) {
        const psxfmv_item *sound = &self->media->catalog.entries[i].item;
        if (items_overlap(sound, &track.sound) && items_share_channel(sound, &track.sound) &&
            sounds_are_alike(sound, &track.sound) &&
            track.start <= max_u32(self->heard_until[i], sound->first_sector)) {
            self->heard_until[i] = max_u32(self->heard_until[i], track.sound.last_sector + 1);
        }
    }
}

/* An .mpg has every stream of its program, and those are listed together. */
static bool is_in_last_task(const psxfmv_plan *plan, const psxfmv_item *item) {
    const psxfmv_task *last = plan->count != 0 ? &plan->tasks[plan->count - 1] : NULL;
    return last != NULL && last->format == PSXFMV_OUTPUT_MPG && item->mpeg != NULL &&
           last->item.place == item->place;
}

static bool add_tasks(const planner *self) {
    const catalog *items = &self->media->catalog;
    for (size_t i = 0; i < items->count; i++) {
        const psxfmv_item *item = &items->entries[i].item;
        if (item->track == 0) {
            self->counts[holder_index(self, item)][item->type]++;
        }
        if (item->type == PSXFMV_ITEM_VIDEO && is_container(format_for(self, item)) &&
            is_chosen(self, item) && obstacle(self, item) == NULL) {
            note_soundtrack(self, item);
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && i < items->count; i++) {
        const psxfmv_item *item = &items->entries[i].item;
        if (item->track == 0) {
            self->numbers[holder_index(self, item)][item->type]++;
        }
        if (!is_chosen(self, item) ||
            (format_for(self, item) == PSXFMV_OUTPUT_MPG && is_in_last_task(self->plan, item)) ||
            (item_is_streamed_sound(item) && self->heard_until[i] > item->last_sector)) {
            continue;
        }
        ok = obstacle(self, item) == NULL
                 ? add_task(self, item)
                 : psxfmv_warn(self->report, "%s: sector %u: item %zu is left out; %s",
                               self->media->file.path, item->place, i + 1, obstacle(self, item));
    }
    return ok;
}

/* As a file system that ignores case has it. A folder's files come straight after its name. */
static int rank(char letter) {
    return letter == '/' ? 1 : tolower((unsigned char)letter);
}

static size_t shared_length(const char *a, const char *b) {
    size_t length = 0;
    while (a[length] != 0 && rank(a[length]) == rank(b[length])) {
        length++;
    }
    return length;
}

static int compare_paths(const void *left, const void *right) {
    const psxfmv_task *a = *(const psxfmv_task *const *)left;
    const psxfmv_task *b = *(const psxfmv_task *const *)right;
    const size_t length = shared_length(a->path, b->path);
    const int order = rank(a->path[length]) - rank(b->path[length]);
    return order != 0 ? order : (a < b) - (a > b);
}

static bool rename_task(psxfmv_task *task, size_t number, psxfmv_report *report) {
    const size_t length = strlen(task->path);
    const int stem =
        task->path[length - 1] == '/' ? (int)length - 1 : psxfmv_path_stem_length(task->path);
    char *path = psxfmv_format(report, "%.*s~%zu%s", stem, task->path, number, task->path + stem);
    if (path != NULL) {
        free(task->path);
        task->path = path;
    }
    return path != NULL;
}

/* Of two with one name, the later gives way, and so does a file that has a folder's. */
static bool separate_names(psxfmv_plan *plan, psxfmv_report *report) {
    psxfmv_task **sorted = psxfmv_allocate(plan->count * sizeof(psxfmv_task *), report);
    bool ok = sorted != NULL;
    for (size_t i = 0; ok && i < plan->count; i++) {
        sorted[i] = &plan->tasks[i];
    }
    for (bool has_clash = true; ok && has_clash;) {
        has_clash = false;
        qsort(sorted, plan->count, sizeof(psxfmv_task *), compare_paths);
        for (size_t i = 0; ok && i + 1 < plan->count; i++) {
            const char *next = sorted[i + 1]->path;
            const size_t length = shared_length(sorted[i]->path, next);
            if (sorted[i]->path[length] == 0 && (next[length] == 0 || next[length] == '/')) {
                has_clash = true;
                ok = rename_task(sorted[i], (size_t)(sorted[i] - plan->tasks) + 1, report);
            }
        }
    }
    free(sorted);
    return ok;
}

bool psxfmv_plan_make(const psxfmv_media *media, const char *folder, const psxfmv_selection *wanted,
                      const psxfmv_export_options *options, psxfmv_plan *plan,
                      psxfmv_report *report) {
    const size_t holders = media->volume.file_count + 1;
    *plan = (psxfmv_plan){0};
    const planner self = {media,
                          folder,
                          wanted,
                          options,
                          plan,
                          report,
                          psxfmv_allocate(media->catalog.count * sizeof *self.heard_until, report),
                          psxfmv_allocate(holders * sizeof *self.counts, report),
                          psxfmv_allocate(holders * sizeof *self.numbers, report)};
    const bool ok = self.heard_until != NULL && self.counts != NULL && self.numbers != NULL &&
                    add_tasks(&self) && separate_names(plan, report);
    free(self.heard_until);
    free(self.counts);
    free(self.numbers);
    return ok;
}

void psxfmv_plan_release(psxfmv_plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->tasks[i].path);
    }
    free(plan->tasks);
    *plan = (psxfmv_plan){0};
}
