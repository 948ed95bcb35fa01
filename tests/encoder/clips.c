#include "tests/encoder/clips.h"

#include <math.h>

#include "decoder/bitstream/bitstream.h"

const char *make_clip(const char *name, const char *video, const char *sound) {
    const char *path = scratch(name);
    if (video != NULL && sound != NULL) {
        FFMPEG("-f", "lavfi", "-i", video, "-f", "lavfi", "-i", sound, "-c:v", "ffv1", "-pix_fmt",
               "bgr0", "-c:a", "pcm_s16le", path);
    } else {
        FFMPEG("-f", "lavfi", "-i", video != NULL ? video : sound, "-c:v", "ffv1", "-pix_fmt",
               "bgr0", path);
    }
    return path;
}

const char *small_clip(void) {
    return make_clip("clip.mkv",
                     "color=s=48x32:r=15:d=0.4,format=gbrp,geq=r=X*4+N*9:g=Y*5+N*15:b=200-N*30",
                     "aevalsrc=0.5*sin(2000*t)|0.3*sin(3100*t):s=48000:d=0.4");
}

/* FFmpeg reports an I/O error at the end of every STR or XA file, whoever made it. */
#define FFMPEG_READING(path, ...) FFMPEG("-v", "fatal", "-i", path, __VA_ARGS__)

blob pixels_of(const char *path) {
    return FFMPEG_READING(path, "-an", "-vsync", "passthrough", "-sws_flags",
                          "neighbor+accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt",
                          "rgb24", "-");
}

blob samples_of(const char *path, const char *rate, const char *channels) {
    return FFMPEG_READING(path, "-vn", "-ar", rate, "-ac", channels, "-f", "s16le", "-");
}

double signal_to_noise(blob actual, blob wanted) {
    cr_assert_geq(actual.size, wanted.size);
    double signal = 0;
    double noise = 0;
    for (size_t at = 0; at < wanted.size; at += 2) {
        const int16_t sample = (int16_t)load_le16(wanted.bytes + at);
        signal += pow(sample, 2);
        noise += pow(sample - (int16_t)load_le16(actual.bytes + at), 2);
    }
    return 10 * log10(signal / noise);
}

void check_bitstream(blob frame, unsigned macroblocks) {
    const bitstream_dialect *dialect = psxfmv_bitstream_find(frame.bytes, frame.size);
    cr_assert_not_null(dialect);
    uint16_t *codes = test_memory(2 * BS_CODES_PER_BYTE * frame.size);
    const bitstream_result all =
        dialect->unpack((bitstream){.data = frame.bytes, .size = frame.size}, SIZE_MAX, codes);
    cr_assert_eq(all.stop, BITSTREAM_END_CODE);
    cr_assert_eq(load_le16(frame.bytes), (all.count + 63) / 64 * 32);
    size_t blocks = 0;
    for (size_t i = 0; i < all.count; i++) {
        blocks += codes[i] == PSXFMV_MDEC_END_CODE;
    }
    cr_assert_eq(blocks, 6 * macroblocks);
    cr_assert(frame.size % 4 == 0 && all.offset + 2 <= frame.size && all.offset + 6 > frame.size);
}
