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

/* Members that are not set must be 0. */
typedef struct {
    psxfmv_pixel_format format;
    unsigned width; /* for an item with no size of its own */
    unsigned height;
    psxfmv_picture_sink sink;
    void *context;
} psxfmv_video_job;

bool psxfmv_decode_video(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_video_job *job, psxfmv_report *report);

/* At the stream's own rate, with stereo interleaved. */
bool psxfmv_decode_audio(const psxfmv_media *media, const psxfmv_item *item,
                         psxfmv_sample_sink sink, void *context, psxfmv_report *report);

/* Fills an allocated picture from its codes. Returns false if they end too soon. */
bool psxfmv_decode_codes(const uint16_t *codes, size_t count, const psxfmv_mdec_tables *tables,
                         psxfmv_picture *picture);

#ifdef __cplusplus
}
#endif

#endif
