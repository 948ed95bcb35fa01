/* A stream stores no times. They follow from where its sectors lie and how fast the disc turns. */
#include <stdlib.h>

#include "decoder/stream/catalog.h"

enum {
    SECTORS_PER_SECOND = 75,
    /* How far apart, in sectors or in the list, a movie and its sound can start: 32 channels of
       each. */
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

typedef struct {
    int64_t frames;
    int64_t sectors;
} pace;

static int64_t rounded_quotient(int64_t dividend, int64_t divisor) {
    return (2 * dividend + divisor) / (2 * divisor);
}

/* Frames start on whole sectors, and sound can push one a sector late. */
static bool explains(pace guess, pace seen) {
    return llabs(guess.sectors * seen.frames - seen.sectors * guess.frames) < 2 * guess.frames;
}

/* The first that fits: whole sectors a frame, whole frames a second, or the simplest fraction. */
static pace simplest_pace(pace seen, int64_t sectors_per_second) {
    const pace whole_rate = {rounded_quotient(sectors_per_second * seen.frames, seen.sectors),
                             sectors_per_second};
    pace guess = {1, rounded_quotient(seen.sectors, seen.frames)};
    if (!explains(guess, seen) && explains(whole_rate, seen)) {
        return whole_rate;
    }
    while (!explains(guess, seen)) {
        guess.frames++;
        guess.sectors = rounded_quotient(seen.sectors * guess.frames, seen.frames);
    }
    return guess;
}

/* The first frame may be as late as any, and a rate that is not whole adds a sector. */
void psxfmv_catalog_add_frame(catalog_entry *movie, uint32_t sector) {
    const double slack = 2;
    psxfmv_item *item = &movie->item;
    if (item->frames != 0) {
        const double least = (sector - item->first_sector - slack) / item->frames;
        const double most = (sector - item->first_sector + slack) / item->frames;
        movie->least_pace = least > movie->least_pace ? least : movie->least_pace;
        movie->most_pace = item->frames == 1 || most < movie->most_pace ? most : movie->most_pace;
    }
    item->has_variable_rate = movie->least_pace > movie->most_pace;
    item->frames++;
    movie->last_frame_sector = sector;
}

void psxfmv_catalog_set_speed(catalog_entry *movie, unsigned speed) {
    psxfmv_item *item = &movie->item;
    if (item_is_packets(item) || item->mpeg != NULL) {
        return;
    }
    const pace seen = item->frames == 1
                          ? (pace){1, item->last_sector + 1 - item->first_sector}
                          : (pace){item->frames - 1, movie->last_frame_sector - item->first_sector};
    const pace simplest = simplest_pace(seen, SECTORS_PER_SECOND * speed);
    const uint32_t numerator = (uint32_t)simplest.frames * SECTORS_PER_SECOND * speed;
    const uint32_t common = greatest_common_divisor(numerator, (uint32_t)simplest.sectors);
    item->speed = speed;
    item->fps_numerator = numerator / common;
    item->fps_denominator = (uint32_t)simplest.sectors / common;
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
        return a->item.type < b->item.type ? -1 : 1;
    }
    if (a->item.mpeg != NULL && b->item.mpeg != NULL) {
        return a->item.mpeg->id - b->item.mpeg->id;
    }
    return (a->item.first_sector > b->item.first_sector) -
           (a->item.first_sector < b->item.first_sector);
}

static void pair_with_sound(catalog *found, size_t index) {
    catalog_entry *movie = &found->entries[index];
    const psxfmv_item *longest = NULL;
    psxfmv_item *subtitles = NULL;
    for (size_t i = index < NEIGHBOURS ? 0 : index - NEIGHBOURS;
         i < found->count && i <= index + NEIGHBOURS; i++) {
        catalog_entry *other = &found->entries[i];
        const psxfmv_item *sound = &other->item;
        if (sound->type == PSXFMV_ITEM_SUBTITLES && movie->item.place - sound->place < 8) {
            subtitles = &other->item;
        }
        if (!item_is_streamed_sound(sound) || !items_overlap(sound, &movie->item)) {
            continue;
        }
        if (movie->order - sound->place <= NEIGHBOURS &&
            (other->order == sound->place || items_share_channel(sound, &movie->item))) {
            other->order = movie->order;
        }
        longest = longest == NULL || sound->sectors > longest->sectors ? sound : longest;
    }
    /* Nearly every movie is made for double speed. */
    const bool has_spacing = longest != NULL && longest->sectors > 1 && item_is_xa(longest);
    psxfmv_catalog_set_speed(movie, has_spacing ? speed_for_sound(longest) : 2);
    if (subtitles != NULL) {
        subtitles->fps_numerator = movie->item.fps_numerator;
        subtitles->fps_denominator = movie->item.fps_denominator;
    }
}

void psxfmv_catalog_settle(catalog *found) {
    if (found->count == 0) {
        return;
    }
    for (size_t i = 0; i < found->count; i++) {
        found->entries[i].order = found->entries[i].item.place;
    }
    qsort(found->entries, found->count, sizeof *found->entries, compare_entries);
    for (size_t i = 0; i < found->count; i++) {
        if (found->entries[i].item.type == PSXFMV_ITEM_VIDEO) {
            pair_with_sound(found, i);
        }
    }
    qsort(found->entries, found->count, sizeof *found->entries, compare_entries);
}
