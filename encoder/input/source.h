/* The kinds of file that pictures and sound come from. */
#ifndef PSXFMV_ENCODER_INPUT_SOURCE_H
#define PSXFMV_ENCODER_INPUT_SOURCE_H

#include <psxfmv/encoder.h>

/* A frame of the output. Numbered pictures go by its index, and a video by its time. */
typedef struct {
    uint32_t index;
    double time;
    double duration;
} moment;

typedef struct picture_source picture_source;

struct picture_source {
    unsigned width;
    unsigned height;
    double aspect;   /* the width over the height, as it is shown */
    uint32_t frames; /* of numbered pictures, or 1 for a lone one; else 0 */
    double seconds;  /* of a video, as its file claims; else 0 */
    double start;    /* the time of its first picture */

    /* It only goes forward. Past the end it stays at the last picture. */
    bool (*go_to)(picture_source *self, moment when, bool *has_ended, psxfmv_report *report);
    /* Scales the current picture to the size of `to`. */
    bool (*draw)(picture_source *self, psxfmv_picture *to, psxfmv_report *report);
    /* For files other than the one that was named. May be NULL. */
    bool (*reads)(const picture_source *self, const char *path);
    void (*close)(picture_source *self);
};

/* The samples are interleaved, and good until the next read. */
typedef struct {
    const int16_t *samples;
    size_t count; /* in each channel */
    double time;
    bool is_last;
} sound_piece;

typedef struct sound_source sound_source;

struct sound_source {
    unsigned rate;
    unsigned channels;
    double seconds; /* as its file claims, or 0 */
    bool has_pictures;
    double pictures_start;

    bool (*read)(sound_source *self, psxfmv_xa_format format, sound_piece *piece,
                 psxfmv_report *report);
    void (*close)(sound_source *self);
};

/* Each opener leaves `*source` NULL, with no error, if the path has nothing for it. Close a source
 * that it set whether or not it fails. */
bool psxfmv_open_png(const char *path, picture_source **source, psxfmv_report *report);
bool psxfmv_open_ffmpeg_video(const char *path, picture_source **source, psxfmv_report *report);
bool psxfmv_open_ffmpeg_sound(const char *path, sound_source **source, psxfmv_report *report);

/* scale.c. Both are of 24-bit pixels. */
bool psxfmv_scale(const psxfmv_picture *from, psxfmv_picture *to, psxfmv_report *report);

#endif
