/* What is known of an open input. */
#ifndef PSXFMV_DECODER_STREAM_CATALOG_H
#define PSXFMV_DECODER_STREAM_CATALOG_H

#include <psxfmv/media.h>

#include "decoder/base/input.h"

typedef struct {
    psxfmv_item item;
    uint32_t last_frame_sector; /* where a movie's last frame starts */
    uint32_t order;             /* the sector that it is listed by */
} catalog_entry;

typedef struct {
    catalog_entry *entries;
    size_t count;
    size_t capacity;
} catalog;

struct psxfmv_media {
    input_file file;
    psxfmv_disc *disc;
    bool is_codes;
    catalog catalog;
};

/* Channel 255 fills the gaps of an interleave. */
static inline bool sector_is_audio(const psxfmv_sector *sector) {
    const unsigned wanted = PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_FORM_2;
    const unsigned tested = wanted | PSXFMV_SUBMODE_VIDEO | PSXFMV_SUBMODE_DATA;
    return (sector->subheader.submode & tested) == wanted && sector->subheader.channel != 255;
}

static inline bool sector_is_on_channel(const psxfmv_sector *sector, const psxfmv_item *item) {
    return sector->subheader.file == item->file && sector->subheader.channel == item->channel;
}

/* scan.c: finds the items, in no order and without their rates. */
bool psxfmv_catalog_scan(catalog *found, psxfmv_disc *disc, const char *path,
                         psxfmv_report *report);

/* timing.c: sorts them, and gives each movie its speed and frame rate. */
void psxfmv_catalog_settle(catalog *found);
void psxfmv_catalog_set_speed(catalog_entry *movie, unsigned speed);

#endif
