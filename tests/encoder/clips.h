/* Inputs for `encode`, and ways to look at what it wrote. */
#ifndef PSXFMV_TESTS_ENCODER_CLIPS_H
#define PSXFMV_TESTS_ENCODER_CLIPS_H

#include "tests/support/support.h"

#define FFMPEG(...) quietly(RUN("ffmpeg", "-nostdin", "-v", "error", __VA_ARGS__))
#define ENCODE(...) text_of_blob(quietly(PSXFMV("encode", __VA_ARGS__)))
#define INFO(...) text_of_blob(quietly(PSXFMV("info", __VA_ARGS__)))
#define DECODE(...) quietly(PSXFMV("decode", "-o", "-", __VA_ARGS__))

/* Lossless, from FFmpeg's filter graphs. Either may be NULL. */
const char *make_clip(const char *name, const char *video, const char *sound);

/* Six frames of 48x32, as long as small_movie's, with a stereo tone. */
const char *small_clip(void);

/* As FFmpeg decodes them. */
blob pixels_of(const char *path);
blob samples_of(const char *path, const char *rate, const char *channels);

/* In decibels, over all of `wanted`. */
double signal_to_noise(blob actual, blob wanted);

/* Unpacks as a game does, which goes by the end code and the count and not by the picture's size.
 */
void check_bitstream(blob frame, unsigned macroblocks);

#endif
