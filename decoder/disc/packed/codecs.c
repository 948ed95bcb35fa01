#include "decoder/disc/packed/codecs.h"

#define ZLIB_CONST
#include <FLAC/stream_decoder.h>
#include <lzma.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

#include "decoder/base/bytes.h"

static bool inflate_with(codec_job *job, int window_bits) {
    z_stream stream = {.next_in = job->in,
                       .avail_in = (uInt)job->in_size,
                       .next_out = job->out,
                       .avail_out = (uInt)job->out_size};
    const bool ok =
        inflateInit2(&stream, window_bits) == Z_OK && inflate(&stream, Z_FINISH) == Z_STREAM_END;
    job->in_size = stream.total_in;
    job->out_size = stream.total_out;
    inflateEnd(&stream);
    return ok;
}

bool psxfmv_unpack_deflate(codec_job *job) {
    return inflate_with(job, -MAX_WBITS);
}

bool psxfmv_unpack_zlib(codec_job *job) {
    return inflate_with(job, MAX_WBITS);
}

bool psxfmv_unpack_lzma(codec_job *job) {
    lzma_options_lzma options = {
        .dict_size = max_u32((uint32_t)job->out_size, LZMA_DICT_SIZE_MIN), .lc = 3, .pb = 2};
    const lzma_filter filters[] = {{LZMA_FILTER_LZMA1, &options}, {LZMA_VLI_UNKNOWN, NULL}};
    lzma_stream stream = LZMA_STREAM_INIT;
    lzma_ret result = lzma_raw_decoder(&stream, filters);
    stream.next_in = job->in;
    stream.avail_in = job->in_size;
    stream.next_out = job->out;
    stream.avail_out = job->out_size;
    if (result == LZMA_OK) {
        result = lzma_code(&stream, LZMA_RUN);
    }
    /* With no end mark, the decoder may read on into the last bytes, and find nonsense there. */
    const bool ok = result == LZMA_OK || stream.avail_out == 0;
    job->out_size -= stream.avail_out;
    lzma_end(&stream);
    return ok;
}

bool psxfmv_unpack_zstd(codec_job *job) {
    job->in_size = ZSTD_findFrameCompressedSize(job->in, job->in_size);
    if (ZSTD_isError(job->in_size)) {
        return false;
    }
    job->out_size = ZSTD_decompress(job->out, job->out_size, job->in, job->in_size);
    return !ZSTD_isError(job->out_size);
}

typedef struct {
    const codec_job *job;
    size_t read;
    size_t written;
    bool has_failed;
} flac_state;

static FLAC__StreamDecoderReadStatus give_bytes(const FLAC__StreamDecoder *decoder,
                                                FLAC__byte *bytes, size_t *size, void *context) {
    (void)decoder;
    flac_state *self = context;
    *size = (size_t)min_u64(*size, self->job->in_size - self->read);
    memcpy(bytes, self->job->in + self->read, *size);
    self->read += *size;
    return *size == 0 ? FLAC__STREAM_DECODER_READ_STATUS_ABORT
                      : FLAC__STREAM_DECODER_READ_STATUS_CONTINUE;
}

static FLAC__StreamDecoderTellStatus tell(const FLAC__StreamDecoder *decoder, FLAC__uint64 *offset,
                                          void *context) {
    (void)decoder;
    *offset = ((const flac_state *)context)->read;
    return FLAC__STREAM_DECODER_TELL_STATUS_OK;
}

static FLAC__StreamDecoderWriteStatus take_frame(const FLAC__StreamDecoder *decoder,
                                                 const FLAC__Frame *frame,
                                                 const FLAC__int32 *const sides[], void *context) {
    (void)decoder;
    flac_state *self = context;
    const size_t count = 2 * (size_t)frame->header.blocksize;
    if (frame->header.channels != 2 || 2 * count > self->job->out_size - self->written) {
        return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }
    for (size_t i = 0; i < count; i++) {
        self->job->out[self->written++] = (uint8_t)(sides[i % 2][i / 2] >> 8);
        self->job->out[self->written++] = (uint8_t)sides[i % 2][i / 2];
    }
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void note_error(const FLAC__StreamDecoder *decoder, FLAC__StreamDecoderErrorStatus status,
                       void *context) {
    (void)decoder;
    (void)status;
    ((flac_state *)context)->has_failed = true;
}

bool psxfmv_unpack_flac(codec_job *job) {
    flac_state self = {.job = job};
    FLAC__StreamDecoder *decoder = FLAC__stream_decoder_new();
    if (decoder == NULL) {
        return false;
    }
    bool ok = FLAC__stream_decoder_init_stream(decoder, give_bytes, NULL, tell, NULL, NULL,
                                               take_frame, NULL, note_error,
                                               &self) == FLAC__STREAM_DECODER_INIT_STATUS_OK;
    while (ok && self.written < job->out_size) {
        ok = FLAC__stream_decoder_process_single(decoder) && !self.has_failed &&
             FLAC__stream_decoder_get_state(decoder) < FLAC__STREAM_DECODER_END_OF_STREAM;
    }
    FLAC__uint64 used = 0;
    ok = ok && FLAC__stream_decoder_get_decode_position(decoder, &used);
    job->in_size = (size_t)used;
    FLAC__stream_decoder_delete(decoder);
    return ok;
}
