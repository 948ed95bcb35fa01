/* VAG: SPU-ADPCM behind a big-endian header. "VAGp" is mono, and "VAGi" is interleaved. */
#include <inttypes.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/still/still.h"

enum {
    INTERLEAVE_AT = 8,
    SIZE_AT = 12,
    RATE_AT = 16,
    CHANNELS_AT = 30,
    HEADER = 48,
    PADDED_HEADER = 2048
};
enum { LEAST_RATE = 1000, MOST_RATE = 192000, MOST_BYTES = 1 << 30 };

/* The bytes that the last channel has, among so many. */
static uint64_t size_present(uint64_t bytes, uint64_t interleave, unsigned channels) {
    const uint64_t round = channels * interleave;
    return bytes / round * interleave + bytes % round - min_u64(bytes % round, round - interleave);
}

static const char *fault_of(const uint8_t *header, uint32_t interleave) {
    if (header[3] != 'p' && header[3] != 'i') {
        return "is of a kind other than VAGp and VAGi";
    }
    if (load_be32(header + RATE_AT) - LEAST_RATE > MOST_RATE - LEAST_RATE) {
        return "has a rate that is not possible";
    }
    if (interleave == 0 || interleave % SPU_BLOCK_BYTES != 0 || interleave > MOST_BYTES ||
        (header[3] == 'i' && header[CHANNELS_AT] > 2)) {
        return "is not one or two channels of whole blocks";
    }
    return NULL;
}

bool psxfmv_still_try_vag(still_search *self) {
    const uint8_t *header = self->head;
    const input_file *file = &self->media->file;
    const bool is_interleaved = header[3] == 'i';
    const unsigned channels = is_interleaved && header[CHANNELS_AT] != 1 ? 2 : 1;
    const uint32_t interleave =
        is_interleaved ? load_le32(header + INTERLEAVE_AT) : SPU_BLOCK_BYTES;
    const uint64_t start = self->at + (is_interleaved ? PADDED_HEADER : HEADER);
    const uint32_t stated = load_be32(header + SIZE_AT);
    const char *fault = fault_of(header, interleave);
    uint64_t size = min_u32(stated, MOST_BYTES);
    if (fault == NULL && self->space.disc == NULL) {
        size = min_u64(size,
                       size_present(file->size - min_u64(file->size, start), interleave, channels));
    }
    fault = fault == NULL && size < SPU_BLOCK_BYTES ? "has no samples" : fault;
    if (fault != NULL) {
        return !search_is_sure(self) ||
               psxfmv_fail(self->report, "%s: the VAG %s", file->path, fault);
    }
    const uint64_t bytes =
        channels == 1 ? size : (size + interleave - 1) / interleave * interleave + size;
    if (!search_is_sure(self) && !psxfmv_space_has(&self->space, start + bytes)) {
        return true;
    }
    const psxfmv_item item = {PSXFMV_ITEM_AUDIO,
                              "spu-adpcm",
                              .container = "vag",
                              .audio = {load_be32(header + RATE_AT), channels, 4},
                              .samples = size / SPU_BLOCK_BYTES * SPU_BLOCK_SAMPLES,
                              .own.interleave = channels == 1 ? MOST_BYTES : interleave};
    /* Some tools count the header in the size. */
    return psxfmv_still_add(self, item, start, bytes) &&
           (stated - size <= HEADER ||
            psxfmv_warn(self->report, "%s: the file ends at byte %" PRIu64 ", within its samples",
                        file->path, file->size));
}
