/* A stream stores no times. They follow from where its sectors lie and how fast the disc turns. */
#include <stdlib.h>

#include "decoder/stream/catalog.h"

enum {
    SECTORS_PER_SECOND = 75,
    /* How far apart in the list a movie and its sound can start: 32 channels of each. */
    NEIGHBOURS = 64,
};

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b) {
    while (b != 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Interleaved sound shifts a frame's start, so the length of a frame is taken as the simplest
 * fraction of sectors that puts the last frame within one sector of where it is. */
void psxfmv_catalog_set_speed(catalog_entry *movie, unsigned speed) {
    psxfmv_item *item = &movie->item;
    const bool is_single = item->frames == 1;
    const int64_t steps = is_single ? 1 : item->frames - 1;
    const int64_t span =
        (is_single ? item->last_sector + 1 : movie->last_frame_sector) - item->first_sector;
    int64_t frames = 0;
    int64_t sectors = 0;
    do {
        frames++;
        sectors = (2 * span * frames + steps) / (2 * steps);
    } while (llabs(sectors * steps - span * frames) > frames);

    const uint32_t numerator = (uint32_t)frames * SECTORS_PER_SECOND * speed;
    const uint32_t common = greatest_common_divisor(numerator, (uint32_t)sectors);
    item->speed = speed;
    item->fps_numerator = numerator / common;
    item->fps_denominator = (uint32_t)sectors / common;
}

double psxfmv_item_time(const psxfmv_item *item, uint32_t sector) {
    return item->speed == 0
               ? 0
               : (double)(sector - item->first_sector) / (SECTORS_PER_SECOND * item->speed);
}

/* Sound must arrive as fast as it plays, so its spacing tells the speed. */
static unsigned speed_for_sound(const psxfmv_item *sound) {
    const psxfmv_xa_format format = sound->audio;
    const double seconds = (sound->sectors - 1) * (double)psxfmv_xa_sector_samples(format) /
                           (format.rate * format.channels);
    const double speed = (sound->last_sector - sound->first_sector) / seconds / SECTORS_PER_SECOND;
    return speed > 0.75 && speed < 1.5 ? 1 : 2;
}

static int compare_entries(const void *left, const void *right) {
    const catalog_entry *a = left;
    const catalog_entry *b = right;
    if (a->order != b->order) {
        return a->order < b->order ? -1 : 1;
    }
    if (a->item.type != b->item.type) {
        return a->item.type == PSXFMV_ITEM_VIDEO ? -1 : 1;
    }
    return (a->item.first_sector > b->item.first_sector) -
           (a->item.first_sector < b->item.first_sector);
}

static void pair_with_sound(catalog *found, size_t index) {
    catalog_entry *movie = &found->entries[index];
    const psxfmv_item *longest = NULL;
    for (size_t i = index < NEIGHBOURS ? 0 : index - NEIGHBOURS;
         i < found->count && i <= index + NEIGHBOURS; i++) {
        catalog_entry *other = &found->entries[i];
        const psxfmv_item *sound = &other->item;
        if (sound->type != PSXFMV_ITEM_AUDIO || sound->last_sector < movie->item.first_sector ||
            sound->first_sector > movie->item.last_sector) {
            continue;
        }
        if (other->order == sound->first_sector && other->order < movie->order) {
            other->order = movie->order;
        }
        longest = longest == NULL || sound->sectors > longest->sectors ? sound : longest;
    }
    /* Nearly every movie is made for double speed. */
    const bool has_spacing = longest != NULL && longest->sectors > 1;
    psxfmv_catalog_set_speed(movie, has_spacing ? speed_for_sound(longest) : 2);
}

void psxfmv_catalog_settle(catalog *found) {
    if (found->count == 0) {
        return;
    }
    for (size_t i = 0; i < found->count; i++) {
        found->entries[i].order = found->entries[i].item.first_sector;
    }
    qsort(found->entries, found->count, sizeof *found->entries, compare_entries);
    for (size_t i = 0; i < found->count; i++) {
        if (found->entries[i].item.type == PSXFMV_ITEM_VIDEO) {
            pair_with_sound(found, i);
        }
    }
    qsort(found->entries, found->count, sizeof *found->entries, compare_entries);
}
