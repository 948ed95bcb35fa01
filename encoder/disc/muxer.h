/* Interleaves frames and sound. Sound takes every nth sector, and each frame takes the other
 * sectors that pass the head while it is on show. */
#ifndef PSXFMV_ENCODER_DISC_MUXER_H
#define PSXFMV_ENCODER_DISC_MUXER_H

#include "encoder/disc/writer.h"

typedef struct {
    sector_writer out;
    unsigned speed;
    uint32_t fps_numerator;
    uint32_t fps_denominator;
    unsigned width;
    unsigned height;
    uint8_t file;
    uint8_t channel;
    psxfmv_xa_format audio; /* a rate of 0 for none */
    /* Gives the next `count` samples of each channel, interleaved. */
    bool (*read_sound)(void *context, size_t count, int16_t *samples, psxfmv_report *report);
    void *context;
    psxfmv_xa_decoder xa;
} muxer;

/* From one sound sector to the next, or 0 with no sound. */
uint32_t psxfmv_muxer_spacing(const muxer *self);

/* The bytes that frame `index` may have. */
size_t psxfmv_muxer_room(const muxer *self, uint32_t index);

/* Call it for each frame in turn. `frame` is padded to the frame's room. */
bool psxfmv_muxer_add_frame(muxer *self, uint32_t index, const uint8_t *frame, size_t size,
                            psxfmv_report *report);

bool psxfmv_muxer_add_sound(muxer *self, psxfmv_report *report);
bool psxfmv_muxer_add_filler(muxer *self, psxfmv_report *report);

/* Puts a chunk of a frame in a sector's data, with the fields of the header that follow from it. */
void psxfmv_store_chunk(uint8_t *data, const uint8_t *frame, size_t size, size_t chunk);

#endif
