/* SPU-ADPCM as it is stored: a sample, a sector for each side, or packets. */
#include "decoder/audio/sound_reader.h"
#include "decoder/stream/catalog.h"

enum { STEP_BYTES = SPU_STEP_BLOCKS * SPU_BLOCK_BYTES };

static void decode_side(sound_reader *self, size_t side, const uint8_t *bytes, size_t blocks,
                        size_t block_bytes) {
    const size_t channels = self->item->audio.channels;
    for (size_t i = 0; i < blocks; i++, bytes += block_bytes) {
        uint8_t block[SPU_BLOCK_BYTES] = {bytes[0]};
        memcpy(block + 1 + SPU_BLOCK_BYTES - block_bytes, bytes + 1, block_bytes - 1);
        psxfmv_spu_decode(&self->decoder.history[side], block,
                          self->samples + i * SPU_BLOCK_SAMPLES * channels + side, channels);
    }
}

static bool give(sound_reader *self, size_t blocks, psxfmv_report *report) {
    return self->job.sink(self->job.context, self->samples,
                          blocks * SPU_BLOCK_SAMPLES * self->item->audio.channels, report);
}

/* Each side has `blocks`, in turns of `turn` bytes. */
static bool give_stretch(sound_reader *self, const data_space *space, uint64_t at, uint64_t blocks,
                         uint64_t turn, size_t block_bytes, psxfmv_report *report) {
    const size_t channels = self->item->audio.channels;
    for (uint64_t done = 0, count; done < blocks; done += count) {
        const uint64_t within = done * block_bytes % turn;
        count = min_u64(min_u64(blocks - done, SPU_STEP_BLOCKS), (turn - within) / block_bytes);
        for (size_t side = 0; side < channels; side++) {
            uint8_t bytes[STEP_BYTES];
            const uint64_t offset = (done * block_bytes / turn * channels + side) * turn + within;
            if (!psxfmv_space_read(space, at + offset, bytes, (size_t)count * block_bytes,
                                   report)) {
                return false;
            }
            decode_side(self, side, bytes, (size_t)count, block_bytes);
        }
        if (!give(self, (size_t)count, report)) {
            return false;
        }
    }
    return true;
}

bool psxfmv_spu_give_sample(sound_reader *self, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    const data_space space = {self->media, item->disc,
                              .is_companion = self->media->companion.path != NULL};
    self->sector = item->last_sector;
    return give_stretch(self, &space, item->own.offset, item->samples / SPU_BLOCK_SAMPLES,
                        item->own.interleave, SPU_BLOCK_BYTES, report);
}

/* The left side is the first half of a packet. */
bool psxfmv_spu_give_packets(sound_reader *self, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    const stream_container *container = item->own.container;
    packet_cursor cursor = psxfmv_packets_resume(self->media, item, self->words, report);
    for (packet found; container->next(&cursor, &found);) {
        if (found.kind == PART_NONE || !psxfmv_space_has(&cursor.space, found.at + found.size)) {
            self->sector = item->last_sector;
            return true;
        }
        const uint64_t blocks = packet_blocks(container, found);
        if (!give_stretch(self, &cursor.space, found.at, blocks, blocks * container->block_bytes,
                          container->block_bytes, report)) {
            return false;
        }
        if (self->sector < item->last_sector &&
            psxfmv_space_sector(&cursor.space, found.at) > self->sector) {
            return true;
        }
    }
    return false;
}

static bool give_waiting(sound_reader *self, psxfmv_report *report) {
    const size_t blocks = self->waiting_blocks;
    self->waiting_blocks = 0;
    return blocks == 0 || give(self, blocks, report);
}

/* A side whose sector is missing is silent. */
bool psxfmv_spu_give_sector(sound_reader *self, psxfmv_report *report) {
    const psxfmv_item *item = self->item;
    psxfmv_sector sector;
    sector_part part;
    if (!psxfmv_disc_read(item->disc, self->sector, &sector, report)) {
        return false;
    }
    psxfmv_part_of(&sector, self->media->container, &part);
    if (part.kind == PART_SOUND && part.container == item->own.container &&
        sector_is_on_channel(&sector, item)) {
        if (part.chunk == 0 && !give_waiting(self, report)) {
            return false;
        }
        if (self->waiting_blocks == 0) {
            self->waiting_blocks = part.payload_bytes / SPU_BLOCK_BYTES;
            memset(self->samples, 0, sizeof self->samples);
        }
        decode_side(self, part.chunk, part.payload, part.payload_bytes / SPU_BLOCK_BYTES,
                    SPU_BLOCK_BYTES);
        if (part.chunk + 1 == part.chunks) {
            return give_waiting(self, report);
        }
    }
    return self->sector < item->last_sector || give_waiting(self, report);
}
