/* Moves along the disc a short stretch at a time, and lets each task that is under way there take
 * its sectors while they are in the cache. */
#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/export/writer.h"

/* A disc interleaves at most 32 streams. Any more wait for another sweep. */
enum { STRETCH = 64, MOST_OPEN = 48 };

typedef struct {
    const psxfmv_task *task; /* NULL once it has started */
    uint32_t first_sector;
    uint32_t end_sector;
} booking;

typedef struct {
    const psxfmv_media *media;
    const psxfmv_export_options *options;
    psxfmv_report *report;
    booking *bookings;
    size_t count;
    task_writer *open[MOST_OPEN];
    size_t open_count;
    psxfmv_progress progress;
} sweep;

static soundtrack soundtrack_of(const sweep *self, const psxfmv_task *task) {
    return task->item.type == PSXFMV_ITEM_VIDEO && is_container(task->format)
               ? psxfmv_find_soundtrack(self->media, &task->item, channel_of(self->options))
               : (soundtrack){0};
}

static booking book(const sweep *self, const psxfmv_task *task) {
    const psxfmv_item sound = soundtrack_of(self, task).sound;
    const psxfmv_item *item = &task->item;
    return (booking){task,
                     min_u32(item->first_sector, sound.sectors ? sound.first_sector : UINT32_MAX),
                     max_u32(item->last_sector, sound.last_sector) + 1};
}

static int compare_bookings(const void *left, const void *right) {
    const booking *a = left;
    const booking *b = right;
    if (a->first_sector != b->first_sector) {
        return a->first_sector < b->first_sector ? -1 : 1;
    }
    return (a->task > b->task) - (a->task < b->task);
}

static bool check_task(const sweep *self, const psxfmv_task *task) {
    if (!psxfmv_output_format_holds(task->format, task->item.type)) {
        return psxfmv_fail(self->report, "%s: the format cannot hold this kind of item",
                           task->path);
    }
    if (!format_suits(task->format, &task->item)) {
        return psxfmv_fail(self->report, "%s: the format is %s for MPEG", task->path,
                           task->item.mpeg != NULL ? "not" : "only");
    }
    if (psxfmv_media_reads_file(self->media, task->path)) {
        return psxfmv_fail(self->report, "%s: the output would replace the input", task->path);
    }
    if (is_container(task->format) && !psxfmv_container_check(task->format, self->report)) {
        return false;
    }
    return self->options->force || strcmp(task->path, "-") == 0 ||
           (is_sequence(task)
                ? psxfmv_sequence_check_free(sequence_of(task->path, task->format, &task->item),
                                             self->report)
                : psxfmv_file_check_free(task->path, self->report));
}

static void drop_writer(sweep *self, size_t index) {
    psxfmv_task_close(self->open[index]);
    free(self->open[index]);
    self->open[index] = self->open[--self->open_count];
}

/* Moves the writer at `index`, and puts another there if it is done. */
static bool advance_writer(sweep *self, size_t index, uint32_t end) {
    task_writer *writer = self->open[index];
    const uint32_t reached = min_u32(end, writer->end_sector);
    self->progress.done += reached - writer->first_sector;
    writer->first_sector = reached;
    if (!psxfmv_task_advance(writer, end, self->report)) {
        return false;
    }
    const bool ok = reached < writer->end_sector || psxfmv_task_finish(writer, self->report);
    if (reached == writer->end_sector) {
        drop_writer(self, index);
    }
    return ok;
}

static bool start_writer(sweep *self, booking *next, uint32_t end) {
    task_writer *writer = psxfmv_allocate(sizeof *writer, self->report);
    if (writer == NULL) {
        return false;
    }
    *writer = (task_writer){self->media,        next->task,
                            self->options,      soundtrack_of(self, next->task),
                            next->first_sector, .end_sector = next->end_sector};
    next->task = NULL;
    self->open[self->open_count++] = writer;
    return psxfmv_task_open(writer, self->report) &&
           advance_writer(self, self->open_count - 1, end);
}

/* Takes the tasks on the same disc as the one at `next`. */
static bool sweep_from(sweep *self, size_t next) {
    const psxfmv_disc *disc = self->bookings[next].task->item.disc;
    bool ok = true;
    for (uint32_t end = 0; ok && (next < self->count || self->open_count != 0);) {
        end = self->open_count != 0 ? end : self->bookings[next].first_sector / STRETCH * STRETCH;
        end += STRETCH;
        for (size_t i = self->open_count; ok && i != 0; i--) {
            ok = advance_writer(self, i - 1, end);
        }
        for (; ok && next < self->count && self->bookings[next].first_sector < end; next++) {
            const psxfmv_task *task = self->bookings[next].task;
            if (task != NULL && task->item.disc == disc && self->open_count < MOST_OPEN) {
                ok = start_writer(self, &self->bookings[next], end);
            }
        }
        ok = ok && psxfmv_advance(self->report, self->progress);
    }
    while (self->open_count != 0) {
        drop_writer(self, 0);
    }
    return ok;
}

bool psxfmv_export(const psxfmv_media *media, const psxfmv_task *tasks, size_t count,
                   const psxfmv_export_options *options, psxfmv_report *report) {
    sweep self = {media,  options,
                  report, psxfmv_allocate(count * sizeof(booking), report),
                  count,  .progress = {"extracting", "sectors", 0, 0}};
    bool ok = self.bookings != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = check_task(&self, &tasks[i]);
        self.bookings[i] = book(&self, &tasks[i]);
        self.progress.total += self.bookings[i].end_sector - self.bookings[i].first_sector;
    }
    if (ok) {
        qsort(self.bookings, count, sizeof *self.bookings, compare_bookings);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = self.bookings[i].task == NULL || sweep_from(&self, i);
    }
    free(self.bookings);
    return ok;
}
