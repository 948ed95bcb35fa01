/* Playback control. A PSD has no index of its lists, so they are found from the LOT and from each
 * other, as a player finds them. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/videocd/parts.h"

enum { PLAY = 0x10, SELECTION = 0x18, EXTENDED_SELECTION = 0x1A, END = 0x1F, COMMANDS = 0x20 };
enum { UNIT = 8, OFFSETS = PSXFMV_LINK_BY_ENTRY_ONLY, MOST_IDS = 0x7FFF, PLAY_KEYS = 3, AREA = 4 };

typedef struct {
    const psxfmv_videocd *videocd;
    videocd_table psd;
    psxfmv_playback_control *control;
    size_t capacity;
    size_t budget; /* of bytes, so that lists which overlap cannot multiply */
    bool was_tried[OFFSETS];
} list_reader;

static int seconds_of(uint32_t code) {
    if (code == UINT8_MAX) {
        return -1;
    }
    return (int)(code <= 60 ? code : 60 + 10 * (code - 60));
}

static bool has_areas(const list_reader *self, videocd_table list) {
    return list.bytes[0] == EXTENDED_SELECTION ||
           (self->videocd->is_super && (table_field(list, 1, 1) & 1));
}

/* Returns its length, or 0 if it is not a list. */
static size_t read_head(const list_reader *self, videocd_table from, psxfmv_list *list) {
    switch (from.bytes[0]) {
    case PLAY:
        *list = (psxfmv_list){PSXFMV_LIST_PLAY,
                              .id = (uint16_t)table_field(from, 2, 2),
                              .link_count = PLAY_KEYS,
                              .item_count = table_field(from, 1, 1),
                              .play_time = table_field(from, 10, 2),
                              .wait = seconds_of(table_field(from, 12, 1)),
                              .pause = seconds_of(table_field(from, 13, 1))};
        return 14 + 2 * list->item_count;
    case SELECTION:
    case EXTENDED_SELECTION:
        *list = (psxfmv_list){PSXFMV_LIST_SELECTION,
                              .id = (uint16_t)table_field(from, 4, 2),
                              .link_count = PSXFMV_KEYS + table_field(from, 2, 1),
                              .item_count = 1,
                              .first_choice = table_field(from, 3, 1),
                              .wait = seconds_of(table_field(from, 16, 1)),
                              .plays = table_field(from, 17, 1) & 0x7F,
                              .finishes_item = table_field(from, 17, 1) >> 7};
        return 10 + 2 * list->link_count +
               (has_areas(self, from) ? AREA * (list->link_count - 1) : 0);
    case END:
        *list =
            (psxfmv_list){PSXFMV_LIST_END, .item_count = 1, .next_disc = table_field(from, 1, 1)};
        return UNIT;
    case COMMANDS:
        *list = (psxfmv_list){PSXFMV_LIST_COMMAND, .id = (uint16_t)table_field(from, 3, 2),
                              .commands = table_field(from, 1, 2)};
        return 5 + 2 * (size_t)list->commands;
    default:
        return 0;
    }
}

static void read_body(const list_reader *self, videocd_table from, psxfmv_list *list) {
    static const size_t items_at[PSXFMV_LIST_COMMAND + 1] = {14, 18, 2};
    for (size_t i = 0; i < list->item_count; i++) {
        list->items[i] = (uint16_t)table_field(from, items_at[list->type] + 2 * i, 2);
    }
    const size_t keys_at = list->type == PSXFMV_LIST_PLAY ? 4 : 6;
    size_t area_at = 10 + 2 * list->link_count;
    for (size_t i = 0; i < list->link_count; i++) {
        psxfmv_list_link *link = &list->links[i];
        link->offset = (uint16_t)table_field(from, (i < PSXFMV_KEYS ? keys_at : 10) + 2 * i, 2);
        if (list->type == PSXFMV_LIST_SELECTION && has_areas(self, from) &&
            i != PSXFMV_KEY_TIMEOUT) {
            copy_bytes(link->area, from.bytes + area_at, AREA);
            area_at += AREA;
        }
    }
    list->is_rejected = list->id > MOST_IDS;
    list->id &= MOST_IDS;
}

static bool try_offset(list_reader *self, uint16_t offset, psxfmv_report *report) {
    const size_t at = (size_t)offset * UNIT;
    if (offset >= OFFSETS || at >= self->psd.size || self->was_tried[offset]) {
        return true;
    }
    self->was_tried[offset] = true;
    const videocd_table from = {self->psd.bytes + at, self->psd.size - at};
    psxfmv_list found;
    const size_t length = read_head(self, from, &found);
    if (length == 0 || length > from.size || length > self->budget) {
        return true;
    }
    psxfmv_playback_control *control = self->control;
    psxfmv_list *lists = psxfmv_reserve(control->lists, &self->capacity, control->list_count + 1,
                                        sizeof *lists, report);
    if (lists == NULL) {
        return false;
    }
    self->budget -= length;
    found.offset = offset;
    found.links = psxfmv_allocate(found.link_count * sizeof *found.links, report);
    found.items = psxfmv_allocate(found.item_count * sizeof *found.items, report);
    const bool ok = found.links != NULL && found.items != NULL;
    if (ok) {
        read_body(self, from, &found);
    }
    control->lists = lists;
    lists[control->list_count++] = found;
    return ok;
}

static int compare_offsets(const void *left, const void *right) {
    return ((const psxfmv_list *)left)->offset - ((const psxfmv_list *)right)->offset;
}

/* Some discs fill the unused part with zeros, which would all be the first list's offset. */
static size_t count_ids(videocd_table lot) {
    size_t count = (size_t)min_u64(lot.size / 2 - (lot.size >= 2), MOST_IDS);
    while (count != 0 && (table_field(lot, 2 * count, 2) == PSXFMV_LINK_NONE ||
                          (table_field(lot, 2 * count, 2) == 0 && count > 1))) {
        count--;
    }
    return count;
}

bool psxfmv_videocd_read_lists(const psxfmv_videocd *videocd, videocd_table lot, videocd_table psd,
                               psxfmv_playback_control *control, psxfmv_report *report) {
    const size_t ids = count_ids(lot);
    list_reader *self = psxfmv_allocate(sizeof *self, report);
    control->size = (uint32_t)psd.size;
    control->offsets = psxfmv_allocate(ids * sizeof *control->offsets, report);
    bool ok = self != NULL && control->offsets != NULL;
    if (ok) {
        *self = (list_reader){videocd, psd, control, .budget = 2 * psd.size};
        ok = try_offset(self, 0, report);
    }
    for (; ok && control->id_count < ids; control->id_count++) {
        const uint16_t offset = (uint16_t)table_field(lot, 2 + 2 * control->id_count, 2);
        control->offsets[control->id_count] = offset;
        ok = try_offset(self, offset, report);
    }
    for (size_t i = 0; ok && i < control->list_count; i++) {
        for (size_t key = 0; ok && key < control->lists[i].link_count; key++) {
            ok = try_offset(self, control->lists[i].links[key].offset, report);
        }
    }
    free(self);
    if (control->list_count != 0) {
        qsort(control->lists, control->list_count, sizeof *control->lists, compare_offsets);
    }
    return ok;
}

void psxfmv_videocd_release_lists(psxfmv_playback_control *control) {
    for (size_t i = 0; i < control->list_count; i++) {
        free(control->lists[i].links);
        free(control->lists[i].items);
    }
    free(control->lists);
    free(control->offsets);
    free(control->faults);
}

const psxfmv_list *psxfmv_list_at(const psxfmv_playback_control *control, uint16_t offset) {
    const psxfmv_list key = {.offset = offset};
    return control->list_count == 0
               ? NULL
               : bsearch(&key, control->lists, control->list_count, sizeof key, compare_offsets);
}
