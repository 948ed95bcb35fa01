/* Video CDs that other people's tools build, and what FFmpeg makes of their streams. */
#ifndef PSXFMV_TESTS_VIDEOCD_DISCS_H
#define PSXFMV_TESTS_VIDEOCD_DISCS_H

#include "tests/support/support.h"

enum { PAL_FRAME_BYTES = 352 * 288 * 3, PACK_AT = 24 };

/* As discs.py names it. Returns its cue sheet. */
static inline const char *make_videocd(const char *name) {
    quietly(RUN("python3", "-B", "tests/videocd/discs.py", scratch(""), name));
    return scratch(text_of("%s.cue", name));
}

static inline blob ffmpeg_pixels(const char *path, const char *stream) {
    return RUN("ffmpeg", "-v", "quiet", "-i", path, "-map", stream, "-vsync", "passthrough", "-f",
               "rawvideo", "-pix_fmt", "rgb24", "-")
        .out;
}

static inline blob ffmpeg_samples(const char *path) {
    return RUN("ffmpeg", "-v", "quiet", "-i", path, "-vn", "-f", "s16le", "-").out;
}

static inline blob decode_item(const char *path, const char *item) {
    return quietly(PSXFMV("decode", path, "--item", item, "-o", "-"));
}

#endif
