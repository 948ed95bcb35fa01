/* Interleaves frames and sound as an STR file. Sound takes every nth sector, and each frame takes
 * the other sectors that pass the head while it is on show. */
#include <psxfmv/encoder.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/disc/codes.h"
#include "decoder/output/file.h"
#include "decoder/stream/str.h"
#include "model/basics.h"

typedef struct {
    const psxfmv_movie_plan *plan;
    output_file file;
    psxfmv_picture picture;
    psxfmv_xa_decoder xa;
    uint32_t sound_spacing; /* 0 for none */
    uint8_t bitstream[STR_MAX_CHUNKS * PSXFMV_CHUNK_BYTES];
} muxer;

static uint32_t frame_start(const psxfmv_movie_plan *plan, uint32_t index) {
    return (uint32_t)((uint64_t)index * 75 * plan->speed / plan->fps);
}

static bool is_sound_slot(const muxer *mux, uint32_t number) {
    return mux->sound_spacing != 0 && number % mux->sound_spacing == 0;
}

static bool write_sector(muxer *mux, const psxfmv_sector *sector, psxfmv_report *report) {
    const unsigned size = mux->plan->sector_size;
    if (size == SECTOR_DATA) {
        return psxfmv_file_write(&mux->file, sector->data, size, report);
    }
    uint8_t raw[PSXFMV_RAW_SECTOR_BYTES];
    psxfmv_encode_sector(sector, raw);
    return psxfmv_file_write(&mux->file, raw + sizeof raw - size, size, report);
}

static bool write_sound(muxer *mux, uint32_t number, psxfmv_report *report) {
    const psxfmv_movie_plan *plan = mux->plan;
    const size_t count = psxfmv_xa_sector_samples(plan->audio) / plan->audio.channels;
    int16_t samples[PSXFMV_XA_MAX_SAMPLES];
    uint8_t data[SECTOR_RAW] = {0};
    plan->sound(plan->context, (uint64_t)(number / mux->sound_spacing) * count, count, samples);
    psxfmv_encode_xa(&mux->xa, plan->audio, samples, data);

    const bool is_last = number + mux->sound_spacing >= frame_start(plan, plan->frames);
    const uint8_t submode = PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_FORM_2 |
                            PSXFMV_SUBMODE_REAL_TIME | (is_last ? PSXFMV_SUBMODE_END_OF_FILE : 0);
    const psxfmv_sector sector = {
        number, {1, 0, submode, psxfmv_xa_coding(plan->audio)}, .data = data};
    return write_sector(mux, &sector, report);
}

static bool write_frame(muxer *mux, uint32_t index, psxfmv_report *report) {
    const psxfmv_movie_plan *plan = mux->plan;
    const uint32_t first = frame_start(plan, index);
    const uint32_t end = frame_start(plan, index + 1);
    uint32_t chunks = 0;
    for (uint32_t number = first; number < end; number++) {
        chunks += !is_sound_slot(mux, number);
    }
    const size_t room = (size_t)chunks * PSXFMV_CHUNK_BYTES;
    plan->draw(plan->context, index, &mux->picture);
    const size_t size =
        psxfmv_encode_frame(&mux->picture, plan->version, mux->bitstream, room, report);
    memset(mux->bitstream + size, 0, room - size);

    uint8_t data[SECTOR_DATA] = {0};
    store_le32(data, STR_MAGIC);
    store_le16(data + STR_CHUNKS_AT, chunks);
    store_le32(data + STR_NUMBER_AT, index + 1);
    store_le32(data + STR_BYTES_AT, (uint32_t)size);
    store_le32(data + STR_WIDTH_AT, str_size(plan->width, plan->height));
    memcpy(data + STR_BITSTREAM_HEADER_AT, mux->bitstream, BS_HEADER_BYTES);

    bool ok = size != 0;
    for (uint32_t number = first, chunk = 0; ok && number < end; number++) {
        if (is_sound_slot(mux, number)) {
            ok = write_sound(mux, number, report);
            continue;
        }
        store_le16(data + STR_CHUNK_AT, chunk);
        memcpy(data + STR_HEADER_BYTES, mux->bitstream + chunk++ * PSXFMV_CHUNK_BYTES,
               PSXFMV_CHUNK_BYTES);
        const psxfmv_sector sector = {
            number, {1, 0, PSXFMV_SUBMODE_DATA | PSXFMV_SUBMODE_REAL_TIME, 0}, .data = data};
        ok = write_sector(mux, &sector, report);
    }
    return ok;
}

static const char *fault_of_plan(const psxfmv_movie_plan *plan) {
    const psxfmv_xa_format audio = plan->audio;
    if (plan->width - 1 >= STR_MAX_SIDE || plan->height - 1 >= STR_MAX_SIDE) {
        return "each side must be 1 to 2048 pixels";
    }
    if (plan->frames == 0 || plan->fps == 0 || (plan->speed != 1 && plan->speed != 2)) {
        return "a movie needs frames, a frame rate, and a speed of 1 or 2";
    }
    if (plan->sector_size != SECTOR_RAW && plan->sector_size != SECTOR_MODE_2 &&
        (plan->sector_size != SECTOR_DATA || audio.rate != 0)) {
        return "sectors must be 2352 or 2336 bytes, or without sound 2048";
    }
    if (audio.rate != 0 && ((audio.rate != 37800 && audio.rate != 18900) ||
                            audio.channels - 1 > 1 || (audio.bits != 4 && audio.bits != 8))) {
        return "sound must be 37800 or 18900 Hz, mono or stereo, and 4 or 8 bits";
    }
    return NULL;
}

bool psxfmv_encode_movie(const psxfmv_movie_plan *plan, const char *path, bool force,
                         psxfmv_report *report) {
    const char *fault = fault_of_plan(plan);
    if (fault != NULL) {
        return psxfmv_fail(report, "%s: %s", path, fault);
    }
    muxer *mux = psxfmv_allocate(sizeof *mux, report);
    if (mux == NULL) {
        return false;
    }
    mux->plan = plan;
    mux->picture = (psxfmv_picture){plan->width, plan->height, {.depth = PSXFMV_DEPTH_24}, NULL};
    if (plan->audio.rate != 0) {
        mux->sound_spacing = 75 * plan->speed * (uint32_t)psxfmv_xa_sector_samples(plan->audio) /
                             (plan->audio.rate * plan->audio.channels);
    }
    bool ok = psxfmv_picture_allocate(&mux->picture, report) &&
              psxfmv_file_create(&mux->file, path, force, report);
    for (uint32_t index = 0; ok && index < plan->frames; index++) {
        ok = write_frame(mux, index, report);
    }
    ok = ok && psxfmv_file_commit(&mux->file, report);
    psxfmv_file_close(&mux->file);
    psxfmv_picture_release(&mux->picture);
    free(mux);
    return ok;
}
