/* The direct path: an item to the console's pixels or samples, without the console's cycles. */
#ifndef PSXFMV_DECODE_H
#define PSXFMV_DECODE_H

#include <psxfmv/frame.h>
#include <psxfmv/picture.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Both are called in order, on the caller's thread, with data that is good until they return. To
 * stop, a sink fails through `report`. */
typedef bool (*psxfmv_picture_sink)(void *context, const psxfmv_picture *picture,
                                    psxfmv_report *report);
typedef bool (*psxfmv_sample_sink)(void *context, const int16_t *samples, size_t count,
                                   psxfmv_report *report);

/* An IDCT other than the console's. Both arrays are rows from the top, aligned to 64 bytes. The
 * coefficients are twice their value in JPEG, from -2048 to 2047. The samples are signed, and need
 * no clamping. It may be called on several threads at once. */
typedef void (*psxfmv_idct)(const int16_t coefficients[64], int16_t samples[64]);

/* Members that are not set must be 0. */
typedef struct {
    psxfmv_pixel_format format;
    unsigned width; /* for an item with no size of its own */
    unsigned height;
    psxfmv_picture_sink sink;
    void *context;

    /* The player uses none of these. */
    unsigned threads; /* the most to use; 0 for one for each core */
    psxfmv_idct idct;
    bool smooths_chroma; /* by interpolation, which a console does not do */
} psxfmv_video_job;

bool psxfmv_decode_video(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_video_job *job, psxfmv_report *report);

/* Members that are not set must be 0. Stereo is interleaved, left first. */
typedef struct {
    psxfmv_sample_sink sink;
    void *context;
    psxfmv_xa_rounding rounding;
    bool at_console_rate; /* stereo at 44,100 Hz, as the console resamples it */
} psxfmv_audio_job;

bool psxfmv_decode_audio(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_audio_job *job, psxfmv_report *report);

/* Fills an allocated picture from its codes. */
bool psxfmv_decode_codes(const uint16_t *codes, size_t count, const psxfmv_mdec_tables *tables,
                         psxfmv_picture *picture, psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
