/* An input file, and the movies, sounds and pictures that it holds.
 *
 *     psxfmv_report report = {0};
 *     psxfmv_media *media = psxfmv_media_open("MOVIE.STR", &report);
 *     if (media == NULL)
 *         puts(report.error);
 *
 * psxfmv/decode.h turns an item into pixels or samples. */
#ifndef PSXFMV_MEDIA_H
#define PSXFMV_MEDIA_H

#include <psxfmv/disc.h>
#include <psxfmv/xa.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { PSXFMV_ITEM_VIDEO, PSXFMV_ITEM_AUDIO, PSXFMV_ITEM_IMAGE } psxfmv_item_type;

typedef struct {
    psxfmv_item_type type;
    /* "bs-v1", "bs-v2", "bs-v3", "mdec" or "xa-adpcm"; NULL for a bitstream that is not known. */
    const char *codec;

    /* Video and audio. */
    uint8_t file;
    uint8_t channel;
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t sectors; /* its own, among those */

    /* Video and images. A lone picture has no size of its own, and these are 0. */
    unsigned width;
    unsigned height;
    uint32_t frames;

    /* Video. */
    unsigned speed; /* of the drive: 1 or 2 */
    uint32_t fps_numerator;
    uint32_t fps_denominator;

    psxfmv_xa_format audio;
} psxfmv_item;

/* For one thread at a time. */
typedef struct psxfmv_media psxfmv_media;

/* Reads the whole file once, to find its items. */
psxfmv_media *psxfmv_media_open(const char *path, psxfmv_report *report);
void psxfmv_media_close(psxfmv_media *media);

const char *psxfmv_media_path(const psxfmv_media *media);

/* NULL for a lone picture. */
psxfmv_disc *psxfmv_media_disc(const psxfmv_media *media);

/* In disc order, from 0, except that a movie comes before its sound. */
size_t psxfmv_media_item_count(const psxfmv_media *media);
const psxfmv_item *psxfmv_media_item(const psxfmv_media *media, size_t index);

/* The sound that plays with a movie, or NULL. A sound gives itself. */
const psxfmv_item *psxfmv_media_sound_of(const psxfmv_media *media, const psxfmv_item *item);

/* Overrides the speed that was worked out for each movie, and with it the frame rate. */
void psxfmv_media_set_speed(psxfmv_media *media, unsigned speed);

/* Whether writing to `path` would destroy the input. */
bool psxfmv_media_reads_file(const psxfmv_media *media, const char *path);

/* Seconds from a movie's first sector to `sector`. */
double psxfmv_item_time(const psxfmv_item *item, uint32_t sector);

#ifdef __cplusplus
}
#endif

#endif
