/* A rising and falling chord on bells, which move from left to right. */
#include <math.h>

#include "demo/clip.h"

enum { NOTES = 12 };

static double bell(double hertz, double seconds) {
    const double angle = 2 * M_PI * hertz * seconds;
    return fmin(seconds * 200, 1) * exp(-2.5 * seconds) *
           (sin(angle) + 0.3 * exp(-4 * seconds) * sin(3 * angle));
}

void clip_sound(void *context, uint64_t first, size_t count, int16_t *samples) {
    static const int semitones[NOTES] = {0, 7, 12, 16, 19, 23, 26, 23, 19, 16, 14, 12};
    (void)context;
    for (size_t i = 0; i < count; i++) {
        const double now = (double)(first + i) / CLIP_RATE;
        const double fade = fmax(0, fmin(1, 4 * ((double)CLIP_FRAMES / CLIP_FPS - now)));
        double left = 0;
        double right = 0;
        for (int note = 0; note < NOTES && note * 0.25 < now; note++) {
            const double level = bell(220 * exp2(semitones[note] / 12.0), now - note * 0.25);
            const double pan = 0.2 + 0.6 * note / (NOTES - 1);
            left += level * (1 - pan);
            right += level * pan;
        }
        samples[2 * i] = (int16_t)(11000 * fade * left);
        samples[2 * i + 1] = (int16_t)(11000 * fade * right);
    }
}
