/* A VAG file: SPU-ADPCM behind a big-endian header. "VAGp" is mono, and "VAGi" is interleaved. */
#include <inttypes.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/base/bytes.h"
#include "decoder/stream/catalog.h"

enum { INTERLEAVE_AT = 8, SIZE_AT = 12, RATE_AT = 16, CHANNELS_AT = 30, PADDED_HEADER = 2048 };
enum { STEP_BYTES = 2048, STEP_BLOCKS = STEP_BYTES / SPU_BLOCK_BYTES, MOST_RATE = 192000 };

bool psxfmv_vag_probe(const uint8_t header[VAG_HEADER_BYTES]) {
    return memcmp(header, "VAGp", 4) == 0 || memcmp(header, "VAGi", 4) == 0;
}

/* The bytes that the last channel has. */
static uint64_t size_present(const psxfmv_media *media, unsigned channels) {
    const uint64_t size = media->file.size - min_u64(media->file.size, media->sound_offset);
    const uint64_t round = (uint64_t)channels * media->interleave;
    return size / round * media->interleave + size % round -
           min_u64(size % round, round - media->interleave);
}

bool psxfmv_vag_open(psxfmv_media *media, const uint8_t header[VAG_HEADER_BYTES], psxfmv_item *item,
                     psxfmv_report *report) {
    const char *path = media->file.path;
    const bool is_interleaved = header[3] == 'i';
    const unsigned channels = is_interleaved && header[CHANNELS_AT] != 1 ? 2 : 1;
    const uint32_t rate = load_be32(header + RATE_AT);
    media->sound_offset = is_interleaved ? PADDED_HEADER : VAG_HEADER_BYTES;
    media->interleave = is_interleaved ? load_le32(header + INTERLEAVE_AT) : STEP_BYTES;
    if (rate - 1 >= MOST_RATE) {
        return psxfmv_fail(report, "%s: the VAG's rate of %u Hz is not possible", path, rate);
    }
    if (media->interleave == 0 || media->interleave % SPU_BLOCK_BYTES != 0 ||
        (is_interleaved && header[CHANNELS_AT] > 2)) {
        return psxfmv_fail(report, "%s: the VAG is not one or two channels of whole blocks", path);
    }
    const uint32_t stated = load_be32(header + SIZE_AT);
    const uint32_t size = (uint32_t)min_u64(stated, size_present(media, channels));
    const uint32_t blocks = size / SPU_BLOCK_BYTES;
    if (blocks == 0) {
        return psxfmv_fail(report, "%s: the VAG has no samples", path);
    }
    *item = (psxfmv_item){.type = PSXFMV_ITEM_AUDIO,
                          .codec = "spu-adpcm",
                          .last_sector = (blocks - 1) / STEP_BLOCKS,
                          .audio = {rate, channels, 4},
                          .samples = (uint64_t)blocks * SPU_BLOCK_SAMPLES};
    /* Some tools count the header in the size. */
    return stated - size <= VAG_HEADER_BYTES ||
           psxfmv_warn(report, "%s: the file ends at byte %" PRIu64 ", within its samples", path,
                       media->file.size);
}

bool psxfmv_vag_give(sound_reader *self, psxfmv_report *report) {
    const psxfmv_media *media = self->media;
    const size_t channels = self->item->audio.channels;
    const uint64_t first = (uint64_t)self->sector * STEP_BYTES;
    const size_t size = (size_t)min_u64(
        STEP_BYTES, self->item->samples / SPU_BLOCK_SAMPLES * SPU_BLOCK_BYTES - first);
    int16_t samples[2 * STEP_BLOCKS * SPU_BLOCK_SAMPLES];
    for (size_t channel = 0; channel < channels; channel++) {
        uint8_t bytes[STEP_BYTES];
        for (size_t done = 0, part; done < size; done += part) {
            const uint64_t turn = (first + done) / media->interleave * channels + channel;
            const uint64_t within = (first + done) % media->interleave;
            part = (size_t)min_u64(size - done, media->interleave - within);
            if (!psxfmv_input_read(&media->file,
                                   media->sound_offset + turn * media->interleave + within,
                                   bytes + done, part, report)) {
                return false;
            }
        }
        for (size_t block = 0; block < size / SPU_BLOCK_BYTES; block++) {
            psxfmv_spu_decode(&self->decoder.history[channel], bytes + block * SPU_BLOCK_BYTES,
                              samples + block * SPU_BLOCK_SAMPLES * channels + channel, channels);
        }
    }
    return self->job.sink(self->job.context, samples,
                          size / SPU_BLOCK_BYTES * SPU_BLOCK_SAMPLES * channels, report);
}
