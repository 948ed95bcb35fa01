/* A VAG file. Each block of SPU-ADPCM is tried with every filter and shift. */
#include <string.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/base/bytes.h"
#include "decoder/base/input.h"
#include "encoder/job/targets.h"

enum { VERSION_AT = 4, INTERLEAVE_AT = 8, SIZE_AT = 12, RATE_AT = 16, CHANNELS_AT = 30 };
enum { VERSION = 0x20, NAME_AT = 32, NAME_BYTES = 16, MONO_HEADER_BYTES = 48, TURN_BYTES = 2048 };
enum { FLAG_END = 1, FLAG_REPEAT = 2, FLAG_LOOP_START = 4, FILTERS = 5, MOST_SHIFT = 12 };

typedef struct {
    uint8_t bytes[SPU_BLOCK_BYTES];
    psxfmv_xa_history history; /* after the block */
    int64_t error;
} attempt;

typedef struct {
    output_file *file;
    unsigned channels;
    psxfmv_xa_history history[2];
    uint8_t turn[2][TURN_BYTES];
    uint32_t size; /* of each channel */
} vag_writer;

static attempt try_block(psxfmv_xa_history history, const int16_t *samples, size_t step,
                         unsigned filter, unsigned shift) {
    static const int8_t weights[FILTERS][2] = {{0, 0}, {60, 0}, {115, -52}, {98, -55}, {122, -60}};
    const unsigned step_bits = MOST_SHIFT - shift;
    attempt result = {.bytes = {(uint8_t)(filter << 4 | shift)}};
    for (size_t i = 0; i < SPU_BLOCK_SAMPLES; i++) {
        const int32_t wanted = samples[i * step];
        const int32_t predicted =
            (history.newer * weights[filter][0] + history.older * weights[filter][1] + 32) >> 6;
        const int32_t field =
            clamp((wanted - predicted + (1 << step_bits) / 2) >> step_bits, -8, 7);
        history.older = history.newer;
        history.newer = clamp(predicted + field * (1 << step_bits), INT16_MIN, INT16_MAX);
        result.bytes[2 + i / 2] |= (uint8_t)(((uint32_t)field & 15) << i % 2 * 4);
        result.error += (int64_t)(wanted - history.newer) * (wanted - history.newer);
    }
    result.history = history;
    return result;
}

/* A loop comes back with another history, so its first block must not depend on one. */
static attempt best_block(psxfmv_xa_history history, const int16_t *samples, size_t step,
                          unsigned flags) {
    attempt best = {.error = INT64_MAX};
    for (unsigned filter = 0; filter < (flags & FLAG_LOOP_START ? 1 : FILTERS); filter++) {
        for (unsigned shift = 0; shift <= MOST_SHIFT; shift++) {
            const attempt next = try_block(history, samples, step, filter, shift);
            best = next.error < best.error ? next : best;
        }
    }
    best.bytes[1] = (uint8_t)flags;
    return best;
}

/* Stereo is in whole turns. */
static bool flush_turn(vag_writer *self, size_t size, psxfmv_report *report) {
    const bool ok = psxfmv_file_write(self->file, self->turn,
                                      self->channels == 1 ? size : sizeof self->turn, report);
    memset(self->turn, 0, sizeof self->turn);
    return ok;
}

static bool add_blocks(vag_writer *self, const int16_t *samples, unsigned flags,
                       psxfmv_report *report) {
    if (self->size > INT32_MAX) {
        return psxfmv_fail(report, "%s: over the limit of 2 GiB a channel", self->file->path);
    }
    for (unsigned channel = 0; channel < self->channels; channel++) {
        const attempt best =
            best_block(self->history[channel], samples + channel, self->channels, flags);
        self->history[channel] = best.history;
        memcpy(self->turn[channel] + self->size % TURN_BYTES, best.bytes, SPU_BLOCK_BYTES);
    }
    self->size += SPU_BLOCK_BYTES;
    return self->size % TURN_BYTES != 0 || flush_turn(self, TURN_BYTES, report);
}

static void store_be32(uint8_t *bytes, uint32_t value) {
    for (unsigned i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

static bool write_header(const vag_writer *self, const psxfmv_encode_job *job,
                         psxfmv_report *report) {
    const bool is_stereo = self->channels == 2;
    uint8_t header[TURN_BYTES] = {'V', 'A', 'G', is_stereo ? 'i' : 'p'};
    store_be32(header + VERSION_AT, VERSION);
    store_le32(header + INTERLEAVE_AT, is_stereo ? TURN_BYTES : 0);
    store_be32(header + SIZE_AT, self->size);
    store_be32(header + RATE_AT, job->audio.rate);
    header[CHANNELS_AT] = is_stereo ? 2 : 0;
    const char *name = psxfmv_path_name(job->output);
    memcpy(header + NAME_AT, name,
           min_u32((uint32_t)psxfmv_path_stem_length(name), NAME_BYTES - 1));
    return psxfmv_seek(self->file, 0, report) &&
           psxfmv_file_write(self->file, header, is_stereo ? TURN_BYTES : MONO_HEADER_BYTES,
                             report);
}

static unsigned flags_of(bool loops, bool is_first, bool is_last) {
    const unsigned end = is_last ? FLAG_END : 0;
    if (!loops) {
        return end;
    }
    /* All three would mark filler. With no start, the SPU loops from where the voice began. */
    return end | FLAG_REPEAT | (is_first && !is_last ? FLAG_LOOP_START : 0);
}

/* As in Sony's files, a silent block comes first, and a sound that ends is followed by one that
 * loops on itself, so that the voice does not run on through the SPU's memory. */
bool psxfmv_make_vag(encoding *self, output_file *file, psxfmv_report *report) {
    static const int16_t silence[2 * SPU_BLOCK_SAMPLES];
    const psxfmv_encode_job *job = &self->job;
    vag_writer out = {file, .channels = job->audio.channels};
    bool has_more = false;
    bool ok = psxfmv_check_seekable(file, "a VAG", report) && write_header(&out, job, report) &&
              add_blocks(&out, silence, 0, report) &&
              psxfmv_encoding_has_sound_left(self, &has_more, report);
    for (bool is_first = true; ok && has_more; is_first = false) {
        int16_t samples[2 * SPU_BLOCK_SAMPLES];
        ok = psxfmv_encoder_input_sound(&self->input, SPU_BLOCK_SAMPLES, samples, report) &&
             psxfmv_encoding_has_sound_left(self, &has_more, report) &&
             add_blocks(&out, samples, flags_of(job->loops, is_first, !has_more), report);
    }
    self->summary->samples = self->input.position;
    return ok &&
           (job->loops ||
            add_blocks(&out, silence, FLAG_END | FLAG_REPEAT | FLAG_LOOP_START, report)) &&
           (out.size % TURN_BYTES == 0 || flush_turn(&out, out.size % TURN_BYTES, report)) &&
           write_header(&out, job, report);
}
