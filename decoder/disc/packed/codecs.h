/* The compression libraries, one block at a time. */
#ifndef PSXFMV_DECODER_DISC_PACKED_CODECS_H
#define PSXFMV_DECODER_DISC_PACKED_CODECS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A codec sets `in_size` to what it used, and `out_size` to what it gave. */
typedef struct {
    const uint8_t *in;
    size_t in_size;
    uint8_t *out;
    size_t out_size;
} codec_job;

static inline codec_job codec_job_of(const uint8_t *in, size_t in_size, uint8_t *out,
                                     size_t out_size) {
    return (codec_job){in, in_size, out, out_size};
}

typedef bool (*codec)(codec_job *job);

bool psxfmv_unpack_deflate(codec_job *job);
bool psxfmv_unpack_zlib(codec_job *job);
bool psxfmv_unpack_lzma(codec_job *job); /* with no header and no end mark */
bool psxfmv_unpack_zstd(codec_job *job);
bool psxfmv_unpack_flac(codec_job *job); /* bare frames of 16-bit stereo, to big-endian samples */

#endif
