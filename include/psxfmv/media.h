/* An input file, and the movies, sounds, pictures and files that it holds.
 *
 *     psxfmv_report report = {0};
 *     psxfmv_media *media = psxfmv_media_open("MOVIE.STR", &report);
 *     if (media == NULL)
 *         puts(report.error);
 *
 * psxfmv/decode.h turns an item into pixels or samples. */
#ifndef PSXFMV_MEDIA_H
#define PSXFMV_MEDIA_H

#include <psxfmv/volume.h>
#include <psxfmv/xa.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PSXFMV_ITEM_VIDEO,
    PSXFMV_ITEM_AUDIO,
    PSXFMV_ITEM_IMAGE,
    PSXFMV_ITEM_FILE,
    PSXFMV_ITEM_SUBTITLES
} psxfmv_item_type;

/* "a movie", "sound" and so on, for a message. */
const char *psxfmv_item_noun(psxfmv_item_type type);

typedef struct {
    psxfmv_item_type type;
    /* As docs/formats.md names it. NULL for a bitstream that is not known, and for a plain file. */
    const char *codec;
    const char *container; /* as docs/variants.md names it; NULL if it has none */

    /* On a disc. A stream that was mastered inside a file is on a disc of its own. */
    psxfmv_disc *disc;
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t sectors;          /* its own, among those */
    uint32_t place;            /* the sector of the input at which it starts */
    const psxfmv_file *holder; /* the file that has that sector, or NULL */
    unsigned track;            /* from 1, for CD-DA; else 0 */
    uint8_t file;
    uint8_t channel;
    uint8_t stream_channel; /* bits 10 to 14 of a movie's STR type */

    /* Video and images. Bare MDEC codes have no size, and it is 0. A TIM has a frame for each
     * palette. */
    unsigned width;
    unsigned height;
    uint32_t frames;
    bool is_size_guessed;

    /* Video. */
    unsigned speed; /* of the drive: 1 or 2 */
    uint32_t fps_numerator;
    uint32_t fps_denominator;
    bool has_variable_rate; /* and that one is the mean */
    uint32_t frames_before; /* that a cut left out */
    uint32_t frames_after;

    /* Audio. */
    psxfmv_xa_format audio;
    uint64_t samples; /* in each channel */

    /* MPEG, as psxfmv/mpeg.h has it. NULL for any other item. */
    struct psxfmv_mpeg_stream *mpeg;
    unsigned chapter; /* from 1, if it was cut to one */

    /* The library's own. */
    struct {
        const struct psxfmv_container *container;
        const struct psxfmv_dialect *dialect;
        uint8_t *tables;
        uint64_t offset;
        uint32_t bytes;
        uint32_t interleave;
        uint32_t stated_size; /* if the pictures turned out to have another */
        unsigned set;
        int64_t time; /* where an MPEG movie's cut starts, and how long it is */
        int64_t duration;
    } own;
} psxfmv_item;

/* For one thread at a time. */
typedef struct psxfmv_media psxfmv_media;

/* Members that are not set must be 0. */
typedef struct {
    unsigned disc;       /* of a PBP, from 0 */
    const char *variant; /* a container, a bitstream, or both with a comma, to force */
    const char *tables;  /* the path of a file that has Aconcagua's */
} psxfmv_media_options;

/* The names that `variant` takes, from 0; NULL after the last. */
const char *psxfmv_variant_name(size_t index, bool *is_container);

/* Both read the whole file once, to find its items. */
psxfmv_media *psxfmv_media_open(const char *path, psxfmv_report *report);
psxfmv_media *psxfmv_media_open_with(const char *path, const psxfmv_media_options *options,
                                     psxfmv_report *report);
void psxfmv_media_close(psxfmv_media *media);

const char *psxfmv_media_path(const psxfmv_media *media);

/* NULL for a file that is not sectors. */
psxfmv_disc *psxfmv_media_disc(const psxfmv_media *media);

const psxfmv_volume *psxfmv_media_volume(const psxfmv_media *media);

typedef struct {
    uint32_t count;
    uint32_t first_sector;
} psxfmv_sector_tally;

/* Sectors that look like part of a stream, and are in no item. */
typedef struct {
    psxfmv_sector_tally unknown_video;
    psxfmv_sector_tally polygons;  /* which are streamed as movies are, and are not video */
    psxfmv_sector_tally cut_sound; /* XA that was copied as 2048-byte sectors */
} psxfmv_strays;

psxfmv_strays psxfmv_media_strays(const psxfmv_media *media);

/* In disc order, from 0, except that a movie comes before its sound, then come the pictures and
 * samples, and then the files. */
size_t psxfmv_media_item_count(const psxfmv_media *media);
const psxfmv_item *psxfmv_media_item(const psxfmv_media *media, size_t index);

/* The sound that plays with a movie, or NULL. A sound gives itself. */
const psxfmv_item *psxfmv_media_sound_of(const psxfmv_media *media, const psxfmv_item *item);

/* A movie with only the frames from `first` to `last`, counted from 1, which serves as any item. */
bool psxfmv_media_cut(const psxfmv_media *media, const psxfmv_item *movie, uint32_t first,
                      uint32_t last, psxfmv_item *cut, psxfmv_report *report);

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
