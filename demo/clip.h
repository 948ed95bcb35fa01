/* The demo's clip: a mirror ball over the sea at sunset, and bells. Both are callbacks for
 * psxfmv_movie_plan. */
#ifndef PSXFMV_DEMO_CLIP_H
#define PSXFMV_DEMO_CLIP_H

#include <psxfmv/encoder.h>

enum { CLIP_FPS = 15, CLIP_FRAMES = 60, CLIP_RATE = 37800 };

void clip_draw(void *context, uint32_t index, psxfmv_picture *picture);

/* Stereo. */
void clip_sound(void *context, uint64_t first, size_t count, int16_t *samples);

#endif
