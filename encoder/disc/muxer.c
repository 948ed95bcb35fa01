#include "encoder/disc/muxer.h"

#include <string.h>

#include "decoder/bitstream/bitstream.h"
#include "decoder/stream/str.h"
#include "model/basics.h"

enum { SECTORS_PER_SECOND = 75 };

static uint32_t frame_start(const muxer *self, uint32_t index) {
    return (uint32_t)((uint64_t)index * SECTORS_PER_SECOND * self->speed * self->fps_denominator /
                      self->fps_numerator);
}

uint32_t psxfmv_muxer_spacing(const muxer *self) {
    const psxfmv_xa_format audio = self->audio;
    return audio.rate == 0
               ? 0
               : SECTORS_PER_SECOND * self->speed * (uint32_t)psxfmv_xa_sector_samples(audio) /
                     (audio.rate * audio.channels);
}

static bool is_sound_slot(const muxer *self, uint32_t number) {
    const uint32_t spacing = psxfmv_muxer_spacing(self);
    return spacing != 0 && number % spacing == 0;
}

size_t psxfmv_muxer_room(const muxer *self, uint32_t index) {
    const uint32_t end = frame_start(self, index + 1);
    uint32_t chunks = 0;
    for (uint32_t number = frame_start(self, index); number < end; number++) {
        chunks += !is_sound_slot(self, number);
    }
    return (size_t)min_u32(chunks, STR_MAX_CHUNKS) * PSXFMV_CHUNK_BYTES;
}

bool psxfmv_muxer_add_sound(muxer *self, psxfmv_report *report) {
    int16_t samples[PSXFMV_XA_MAX_SAMPLES];
    uint8_t data[PSXFMV_XA_SECTOR_BYTES];
    const size_t count = psxfmv_xa_sector_samples(self->audio) / self->audio.channels;
    if (!self->read_sound(self->context, count, samples, report)) {
        return false;
    }
    psxfmv_encode_xa(&self->xa, self->audio, samples, data);
    const psxfmv_subheader subheader = {self->file, self->channel,
                                        PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_FORM_2 |
                                            PSXFMV_SUBMODE_REAL_TIME,
                                        psxfmv_xa_coding(self->audio)};
    return psxfmv_writer_add(&self->out, subheader, data, sizeof data, report);
}

bool psxfmv_muxer_add_filler(muxer *self, psxfmv_report *report) {
    return psxfmv_writer_add(&self->out, (psxfmv_subheader){.file = self->file}, NULL, 0, report);
}

void psxfmv_store_chunk(uint8_t *data, const uint8_t *frame, size_t size, size_t chunk) {
    store_le32(data + STR_BYTES_AT, (uint32_t)size);
    memcpy(data + STR_BITSTREAM_HEADER_AT, frame, BS_HEADER_BYTES);
    memcpy(data + STR_HEADER_BYTES, frame + chunk * PSXFMV_CHUNK_BYTES, PSXFMV_CHUNK_BYTES);
}

bool psxfmv_muxer_add_frame(muxer *self, uint32_t index, const uint8_t *frame, size_t size,
                            psxfmv_report *report) {
    const uint32_t chunks = (uint32_t)(psxfmv_muxer_room(self, index) / PSXFMV_CHUNK_BYTES);
    const psxfmv_subheader subheader = {self->file, self->channel,
                                        PSXFMV_SUBMODE_DATA | PSXFMV_SUBMODE_REAL_TIME, 0};
    uint8_t data[SECTOR_DATA] = {0};
    store_le32(data, STR_MAGIC);
    store_le16(data + STR_CHUNKS_AT, chunks);
    store_le32(data + STR_NUMBER_AT, index + 1);
    store_le32(data + STR_WIDTH_AT, str_size(self->width, self->height));

    bool ok = true;
    for (uint32_t chunk = 0; ok && self->out.count < frame_start(self, index + 1);) {
        if (is_sound_slot(self, self->out.count)) {
            ok = psxfmv_muxer_add_sound(self, report);
        } else if (chunk == chunks) {
            ok = psxfmv_muxer_add_filler(self, report);
        } else {
            store_le16(data + STR_CHUNK_AT, chunk);
            psxfmv_store_chunk(data, frame, size, chunk++);
            ok = psxfmv_writer_add(&self->out, subheader, data, sizeof data, report);
        }
    }
    return ok;
}
