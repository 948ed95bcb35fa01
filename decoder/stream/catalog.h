/* What is known of an open input. */
#ifndef PSXFMV_DECODER_STREAM_CATALOG_H
#define PSXFMV_DECODER_STREAM_CATALOG_H

#include <psxfmv/mpeg.h>
#include <psxfmv/videocd.h>

#include <string.h>

#include "decoder/base/input.h"
#include "decoder/stream/variant.h"

enum { MOST_STREAMS = 30000, MOST_NESTED = 256 };

typedef struct {
    psxfmv_item item;
    uint32_t last_frame_sector; /* where a movie's last frame starts */
    double least_pace;          /* the sectors a frame that keep each frame near where it is */
    double most_pace;
    uint32_t order; /* the sector that it is listed by */
} catalog_entry;

typedef struct {
    catalog_entry *entries;
    size_t count;
    size_t capacity;
} catalog;

struct psxfmv_media {
    input_file file;
    psxfmv_disc *disc;
    psxfmv_volume volume;
    psxfmv_videocd *videocd;
    psxfmv_disc *nested[MOST_NESTED];
    size_t nested_count;
    psxfmv_strays strays;
    bool is_codes;
    input_file companion;              /* a bank's samples */
    const stream_container *container; /* these two if they are forced */
    const bitstream_dialect *dialect;
    input_file tables_file;
    uint8_t *tables;
    size_t set_at[2]; /* for STR types 2 and 3 */
    catalog catalog;
    size_t stream_count; /* the entries that are movies and their kin, which come first */
    catalog stills;      /* until they join the others */
};

static inline bool item_is_tim(const psxfmv_item *item) {
    return item->type == PSXFMV_ITEM_IMAGE && item->codec != NULL &&
           strcmp(item->codec, "tim") == 0;
}

static inline bool item_is_packets(const psxfmv_item *item) {
    return item->own.container != NULL && item->own.container->next != NULL;
}

/* XA, SPU-ADPCM or MPEG that is read as it plays, and so can be a movie's. */
static inline bool item_is_streamed_sound(const psxfmv_item *item) {
    return item->type == PSXFMV_ITEM_AUDIO && item->track == 0 && item->own.bytes == 0;
}

static inline bool sounds_are_alike(const psxfmv_item *a, const psxfmv_item *b) {
    return a->own.container == b->own.container && a->audio.rate == b->audio.rate &&
           a->audio.channels == b->audio.channels && a->audio.bits == b->audio.bits;
}

static inline bool item_is_xa(const psxfmv_item *item) {
    return item->type == PSXFMV_ITEM_AUDIO && item->codec != NULL &&
           strcmp(item->codec, "xa-adpcm") == 0;
}

static inline bool sound_has_channel(const psxfmv_item *item) {
    return item_is_xa(item) || (item->type == PSXFMV_ITEM_AUDIO && item->mpeg != NULL);
}

static inline bool items_overlap(const psxfmv_item *a, const psxfmv_item *b) {
    return a->disc == b->disc && a->first_sector <= b->last_sector &&
           b->first_sector <= a->last_sector;
}

static inline bool items_share_channel(const psxfmv_item *a, const psxfmv_item *b) {
    return a->disc == b->disc && a->file == b->file && a->channel == b->channel;
}

/* Channel 255 fills the gaps of an interleave. */
static inline bool sector_is_audio(const psxfmv_sector *sector) {
    const unsigned wanted = PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_FORM_2;
    const unsigned tested = wanted | PSXFMV_SUBMODE_VIDEO | PSXFMV_SUBMODE_DATA;
    return (sector->subheader.submode & tested) == wanted && sector->subheader.channel != 255;
}

static inline bool sector_is_on_channel(const psxfmv_sector *sector, const psxfmv_item *item) {
    return sector->subheader.file == item->file && sector->subheader.channel == item->channel;
}

/* media.c */
bool psxfmv_catalog_add(catalog *found, const catalog_entry *entry, psxfmv_report *report);

/* forcing.c. The second is NULL if the user has not supplied that set. */
bool psxfmv_media_force(psxfmv_media *media, const psxfmv_media_options *options,
                        psxfmv_report *report);
const uint8_t *psxfmv_media_tables(const psxfmv_media *media, unsigned set);

static inline bool item_lacks_tables(const psxfmv_media *media, const psxfmv_item *item) {
    return item->own.set != 0 && psxfmv_media_tables(media, item->own.set) == NULL;
}

/* true_size.c */
bool psxfmv_find_true_size(const psxfmv_media *media, psxfmv_item *movie, psxfmv_report *report);

/* survey.c: finds the streams of a disc, in no order and without their rates. */
bool psxfmv_survey(psxfmv_media *media, psxfmv_report *report);

/* soundtrack.c. A `channel` of -1 is any. */
const psxfmv_item *psxfmv_find_sound(const psxfmv_media *media, const psxfmv_item *movie,
                                     int channel);

/* The part of a channel's sound that belongs to a movie. It is decoded from `sound.first_sector`,
 * for the predictor's sake, and heard from `start`. It has no sectors if there is none. */
typedef struct {
    psxfmv_item sound;
    uint32_t start;
} soundtrack;

soundtrack psxfmv_find_soundtrack(const psxfmv_media *media, const psxfmv_item *movie, int channel);

/* timing.c. The second sorts the streams, and gives each movie its speed and frame rate. */
void psxfmv_catalog_add_frame(catalog_entry *movie, uint32_t sector);
void psxfmv_catalog_settle(catalog *found);
void psxfmv_catalog_set_speed(catalog_entry *movie, unsigned speed);

#endif
