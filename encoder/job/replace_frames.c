#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/picture/layout.h"
#include "encoder/disc/muxer.h"
#include "encoder/frame/batch.h"
#include "encoder/job/replace.h"

/* The frame that is being replaced. */
typedef struct {
    psxfmv_frame_reader reader;
    psxfmv_frame frame;
    psxfmv_codes codes;
    uint8_t header[BS_HEADER_BYTES];
} old_frame;

static const char *fault_of_chunk(const psxfmv_sector *sector, size_t chunk, old_frame *old) {
    const uint8_t *data = sector->data;
    if ((load_le32(data) & ~STR_CHANNEL_BITS) != STR_MAGIC) {
        return "is not in standard STR sectors";
    }
    if (chunk == 0) {
        memcpy(old->header, data + STR_HEADER_BYTES, BS_HEADER_BYTES);
    }
    const unsigned version = load_le16(old->header + BS_VERSION_AT);
    if (load_le16(old->header + BS_MAGIC_AT) != BS_MAGIC || (version != 2 && version != 3) ||
        load_le16(old->header + BS_QUANT_SCALE_AT) > PSXFMV_COARSEST_SCALE) {
        return "is not BS v2 or v3";
    }
    if (load_le16(data + STR_CHUNK_AT) != chunk ||
        load_le16(data + STR_CHUNKS_AT) != old->frame.size / PSXFMV_CHUNK_BYTES ||
        load_le32(data + STR_WIDTH_AT) != str_size(old->frame.width, old->frame.height)) {
        return "has sectors that are missing or damaged";
    }
    return memcmp(data + STR_BITSTREAM_HEADER_AT, old->header, BS_HEADER_BYTES) != 0
               ? "has sector headers that are not standard"
               : NULL;
}

/* `fault` is NULL if the frame can be replaced. */
static bool read_old(old_frame *old, const char **fault, psxfmv_report *report) {
    if (!psxfmv_frame_read(&old->reader, &old->frame, report)) {
        return false;
    }
    const size_t chunks = old->frame.size / PSXFMV_CHUNK_BYTES;
    *fault = NULL;
    if (chunks == 0 || chunks > STR_MAX_CHUNKS || old->frame.chunk_bytes != 0) {
        *fault = "is not in whole, standard STR sectors";
    }
    for (size_t chunk = 0; *fault == NULL && chunk < chunks; chunk++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(old->reader.item->disc, old->frame.chunk_sectors[chunk], &sector,
                              report)) {
            return false;
        }
        *fault = fault_of_chunk(&sector, chunk, old);
    }
    return true;
}

/* Some games' own bitstreams have a standard header. */
static bool unpacks(old_frame *old) {
    const char *codec = old->reader.item->codec;
    return codec != NULL && (strcmp(codec, "bs-v2") == 0 || strcmp(codec, "bs-v3") == 0) &&
           psxfmv_frame_unpack(&old->frame, PSXFMV_DEPTH_24, &old->codes,
                               &(psxfmv_report){.strict = true});
}

static void release_old(old_frame *old) {
    psxfmv_frame_release(&old->frame);
    psxfmv_codes_release(&old->codes);
}

/* A game's buffer for codes is known only to hold the movie's largest frame. A header that looks
 * standard proves little unless some frame also unpacks as it says. */
bool psxfmv_survey_frames(replacement *self, psxfmv_report *report) {
    const char *path = psxfmv_media_path(self->media);
    if (strcmp(self->item->container, "str") != 0) {
        return psxfmv_fail(report,
                           "%s: the movie's container is %s, and only standard STR can be replaced",
                           path, self->item->container);
    }
    old_frame old = {.reader = psxfmv_frame_reader_start(self->media, self->item)};
    bool is_proven = false;
    bool ok = true;
    for (uint32_t index = 0; ok && index < self->item->frames; index++) {
        const char *fault = NULL;
        ok = read_old(&old, &fault, report) &&
             psxfmv_advance(report,
                            (psxfmv_progress){"checking", "frames", index, self->item->frames});
        if (ok && fault == NULL) {
            is_proven = is_proven || unpacks(&old);
            self->most_codes = max_u32(self->most_codes, 2U * load_le16(old.header));
        } else if (ok && index - self->part.frames_before < self->part.frames) {
            ok = psxfmv_fail(report, "%s: frame %u, at sector %u, %s, and cannot be replaced", path,
                             index + 1, old.frame.first_sector, fault);
        }
    }
    release_old(&old);
    return ok && (is_proven ||
                  psxfmv_fail(report, "%s: no frame of the movie unpacks as BS v2 or v3", path));
}

static bool shows_macroblock(const psxfmv_picture *picture, size_t tile, int8_t samples[6][64]) {
    const tiling tiles = picture_tiling(picture);
    psxfmv_chroma chroma;
    memcpy(chroma.cr, samples[0], sizeof chroma.cr);
    memcpy(chroma.cb, samples[1], sizeof chroma.cb);
    for (unsigned i = 0; i < 4 * 64; i++) {
        const unsigned quadrant = i / 64;
        const size_t x = tile_x(tiles, tile) + quadrant % 2 * 8 + i % 8;
        const size_t y = tile_y(tiles, tile) + quadrant / 2 * 8 + i % 64 / 8;
        uint8_t shown[4];
        store_le32(shown, output_pixel(picture->format, samples[2 + quadrant][i % 64], &chroma,
                                       quadrant, i % 64));
        if (x < picture->width && y < picture->height &&
            memcmp(shown, picture->pixels + 3 * (y * picture->width + x), 3) != 0) {
            return false;
        }
    }
    return true;
}

/* A frame that comes back as it was decoded keeps its sectors, and so loses nothing. */
static bool shows(old_frame *old, const psxfmv_picture *picture) {
    const psxfmv_mdec_tables *tables = &psxfmv_mdec_standard_tables;
    bool is_same = unpacks(old);
    for (size_t tile = 0, used = 0; is_same && tile < picture_tiling(picture).count; tile++) {
        int8_t samples[6][64];
        for (size_t block = 0; block < 6; block++) {
            int16_t coefficients[64];
            int16_t columns[64];
            used += psxfmv_mdec_dequantise(old->codes.codes + used, old->codes.count - used,
                                           tables->luma_quant, coefficients);
            psxfmv_mdec_idct(tables->scale, coefficients, columns, samples[block]);
        }
        is_same = shows_macroblock(picture, tile, samples);
    }
    return is_same;
}

static moment moment_of(const replacement *self, uint32_t index, uint32_t sector) {
    const psxfmv_item *part = &self->part;
    const double duration = (double)part->fps_denominator / part->fps_numerator;
    const double time = part->has_variable_rate ? psxfmv_item_time(part, sector) : index * duration;
    return (moment){index, self->input.pictures->start + time, duration};
}

/* One picture fills a range that was asked for. */
static bool go_to(replacement *self, moment when, bool *has_ended, psxfmv_report *report) {
    picture_source *pictures = self->input.pictures;
    const bool ok = pictures->go_to(pictures, when, has_ended, report);
    *has_ended = *has_ended && !(pictures->frames == 1 && self->job->last_frame != 0);
    return ok;
}

static bool gather(replacement *self, old_frame *old, frame_batch *batch, bool *has_ended,
                   psxfmv_report *report) {
    for (batch->count = 0; batch->count < batch->capacity;) {
        const uint32_t index = old->reader.frames_read;
        batch_frame *frame = &batch->frames[batch->count];
        const char *fault = NULL;
        *has_ended = index == self->part.frames;
        if (!*has_ended &&
            !(read_old(old, &fault, report) &&
              go_to(self, moment_of(self, index, old->frame.first_sector), has_ended, report))) {
            return false;
        }
        if (*has_ended) {
            break;
        }
        if (!psxfmv_encoder_input_draw(&self->input, &frame->picture, report) ||
            !psxfmv_advance(report,
                            (psxfmv_progress){"encoding", "frames", index, self->part.frames})) {
            return false;
        }
        if (shows(old, &frame->picture)) {
            self->summary->frames++;
            self->summary->unchanged_frames++;
            continue;
        }
        frame->number = self->part.frames_before + index + 1;
        frame->version = load_le16(old->header + BS_VERSION_AT) == 2 ? PSXFMV_BS_V2 : PSXFMV_BS_V3;
        frame->limits = self->job->limits;
        frame->limits.bytes = old->frame.size;
        frame->limits.codes = frame->limits.codes != 0 ? frame->limits.codes : self->most_codes;
        memcpy(frame->sectors, old->frame.chunk_sectors,
               old->frame.size / PSXFMV_CHUNK_BYTES * sizeof *frame->sectors);
        batch->count++;
    }
    return true;
}

static bool write_frame(const replacement *self, const batch_frame *frame, psxfmv_report *report) {
    bool ok = true;
    for (size_t chunk = 0; ok && chunk < frame->limits.bytes / PSXFMV_CHUNK_BYTES; chunk++) {
        psxfmv_sector sector;
        ok = psxfmv_disc_read(self->copy.disc, frame->sectors[chunk], &sector, report);
        if (ok) {
            uint8_t data[SECTOR_DATA];
            memcpy(data, sector.data, sizeof data);
            psxfmv_store_chunk(data, frame->bytes, frame->size, chunk);
            ok = psxfmv_copy_change(&self->copy, sector.number, data, sizeof data, report);
        }
    }
    return ok;
}

static bool warn_of_length(replacement *self, uint32_t last_start, psxfmv_report *report) {
    const uint32_t done = self->summary->frames;
    const uint32_t last = self->part.frames_before + done;
    if (done < self->part.frames) {
        return psxfmv_warn(report, "%s: it ends at frame %u, so frames %u to %u stay as they were",
                           self->job->input, last, last + 1,
                           self->part.frames_before + self->part.frames);
    }
    picture_source *pictures = self->input.pictures;
    moment after = moment_of(self, done - 1, last_start);
    after.index++;
    after.time += after.duration * (self->part.has_variable_rate ? 2 : 1);
    bool has_ended = false;
    return pictures->go_to(pictures, after, &has_ended, report) &&
           (has_ended ||
            psxfmv_warn(report, "%s: it goes on past frame %u, and the rest is left out",
                        self->job->input, last));
}

static bool warn_of_codes(const replacement *self, psxfmv_report *report) {
    const psxfmv_encode_summary *summary = self->summary;
    const bool is_held_back = self->job->limits.codes == 0 && summary->coarsest_scale > 1 &&
                              summary->most_codes >= self->most_codes &&
                              summary->bytes < summary->room / 4 * 3;
    return !is_held_back ||
           psxfmv_warn(report,
                       "%s: frames were kept to the %u codes of the movie's largest, which leaves "
                       "room unused; --max-codes allows more, if the game has the memory",
                       self->job->output, self->most_codes);
}

bool psxfmv_replace_frames(replacement *self, psxfmv_report *report) {
    const psxfmv_item *part = &self->part;
    const picture_source *pictures = self->input.pictures;
    if (pictures->width == part->width && pictures->height == part->height) {
        self->input.fit = PSXFMV_FIT_STRETCH;
    }
    self->summary->width = part->width;
    self->summary->height = part->height;
    old_frame old = {.reader = psxfmv_frame_reader_start(self->media, part)};
    frame_batch batch = {0};
    bool ok = psxfmv_batch_open(&batch, part->width, part->height, self->job->threads, report);
    for (bool has_ended = false; ok && !has_ended;) {
        ok = gather(self, &old, &batch, &has_ended, report) &&
             psxfmv_batch_run(&batch, psxfmv_media_path(self->media), self->summary, report);
        for (size_t i = 0; ok && i < batch.count; i++) {
            ok = write_frame(self, &batch.frames[i], report);
        }
    }
    ok = ok && warn_of_length(self, old.frame.first_sector, report) && warn_of_codes(self, report);
    psxfmv_batch_close(&batch);
    release_old(&old);
    return ok;
}
