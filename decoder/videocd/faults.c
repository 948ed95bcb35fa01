/* What is wrong with a disc's playback control. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/videocd/parts.h"

typedef struct {
    const psxfmv_videocd *videocd;
    unsigned last_track;
    psxfmv_playback_control *control;
    size_t capacity;
    psxfmv_report *report;
} fault_finder;

static bool add(fault_finder *self, psxfmv_list_fault_type type, uint16_t place, uint32_t value) {
    psxfmv_playback_control *control = self->control;
    psxfmv_list_fault *faults = psxfmv_reserve(
        control->faults, &self->capacity, control->fault_count + 1, sizeof *faults, self->report);
    if (faults != NULL) {
        control->faults = faults;
        faults[control->fault_count++] = (psxfmv_list_fault){type, place, value};
    }
    return faults != NULL;
}

static bool dangles(const fault_finder *self, uint16_t offset) {
    return offset < PSXFMV_LINK_BY_ENTRY_ONLY && psxfmv_list_at(self->control, offset) == NULL;
}

static bool is_on_disc(const fault_finder *self, size_t item) {
    if (item < PSXFMV_PLAY_ENTRY_1) {
        return item < PSXFMV_PLAY_TRACK_2 || item <= self->last_track;
    }
    return item < PSXFMV_PLAY_SEGMENT_1
               ? item - PSXFMV_PLAY_ENTRY_1 < self->videocd->entry_count
               : item - PSXFMV_PLAY_SEGMENT_1 < self->videocd->segment_count;
}

static bool check_list(fault_finder *self, const psxfmv_list *list) {
    bool ok = true;
    for (size_t i = 0; ok && i < list->link_count; i++) {
        const uint16_t offset = list->links[i].offset;
        ok = !dangles(self, offset) || add(self, PSXFMV_FAULT_DANGLING, list->offset, offset);
    }
    for (size_t i = 0; ok && i < list->item_count; i++) {
        ok = is_on_disc(self, list->items[i]) ||
             add(self, PSXFMV_FAULT_MISSING_ITEM, list->offset, list->items[i]);
    }
    return ok;
}

/* Where a player goes if no key is pressed; NULL if it stays or stops. */
static const psxfmv_list *successor(const psxfmv_playback_control *control,
                                    const psxfmv_list *list) {
    const bool is_play = list->type == PSXFMV_LIST_PLAY;
    if (list->wait < 0 || (!is_play && list->plays == 0)) {
        return NULL;
    }
    return psxfmv_list_at(control,
                          list->links[is_play ? PSXFMV_KEY_NEXT : PSXFMV_KEY_TIMEOUT].offset);
}

static bool add_loop(fault_finder *self, const psxfmv_list *first) {
    uint32_t length = 0;
    bool takes_time = false;
    const psxfmv_list *list = first;
    do {
        length++;
        takes_time |= list->wait != 0;
        for (size_t i = 0; i < list->item_count; i++) {
            takes_time |= list->items[i] >= PSXFMV_PLAY_TRACK_2;
        }
        list = successor(self->control, list);
    } while (list != NULL && list != first);
    return add(self, takes_time ? PSXFMV_FAULT_LOOP : PSXFMV_FAULT_EMPTY_LOOP, first->offset,
               length);
}

/* Each walk marks the lists that it passes, and has found a loop if it meets its own mark. */
static bool find_loops(fault_finder *self) {
    const psxfmv_playback_control *control = self->control;
    size_t *marks = psxfmv_allocate(control->list_count * sizeof *marks, self->report);
    bool ok = marks != NULL;
    for (size_t walk = 1; ok && walk <= control->list_count; walk++) {
        const psxfmv_list *list = &control->lists[walk - 1];
        for (; list != NULL && marks[list - control->lists] == 0; list = successor(control, list)) {
            marks[list - control->lists] = walk;
        }
        ok = list == NULL || marks[list - control->lists] != walk || add_loop(self, list);
    }
    free(marks);
    return ok;
}

bool psxfmv_videocd_find_faults(const psxfmv_videocd *videocd, unsigned last_track,
                                psxfmv_playback_control *control, psxfmv_report *report) {
    fault_finder self = {videocd, last_track, control, 0, report};
    bool ok = true;
    for (size_t i = 0; ok && i < control->id_count; i++) {
        ok = !dangles(&self, control->offsets[i]) ||
             add(&self, PSXFMV_FAULT_DANGLING_ID, (uint16_t)(i + 1), control->offsets[i]);
    }
    for (size_t i = 0; ok && i < control->list_count; i++) {
        ok = check_list(&self, &control->lists[i]);
    }
    return ok && find_loops(&self);
}
