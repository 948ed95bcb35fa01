/* A movie whose pictures and sound a program makes, coded the quick way. */
#include <psxfmv/encoder.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/stream/str.h"
#include "encoder/disc/muxer.h"

typedef struct {
    const psxfmv_movie_plan *plan;
    output_file file;
    muxer mux;
    psxfmv_picture picture;
    uint64_t samples_read;
    uint8_t bitstream[STR_MAX_CHUNKS * PSXFMV_CHUNK_BYTES];
} planned_movie;

static bool read_sound(void *context, size_t count, int16_t *samples, psxfmv_report *report) {
    planned_movie *self = context;
    (void)report;
    self->plan->sound(self->plan->context, self->samples_read, count, samples);
    self->samples_read += count;
    return true;
}

static bool write_frame(planned_movie *self, uint32_t index, psxfmv_report *report) {
    const psxfmv_movie_plan *plan = self->plan;
    const size_t room = psxfmv_muxer_room(&self->mux, index);
    plan->draw(plan->context, index, &self->picture);
    const size_t size =
        psxfmv_encode_frame(&self->picture, plan->version, self->bitstream, room, report);
    memset(self->bitstream + size, 0, room - size);
    return size != 0 && psxfmv_muxer_add_frame(&self->mux, index, self->bitstream, size, report);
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
    planned_movie *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->plan = plan;
    self->picture = (psxfmv_picture){plan->width, plan->height, {.depth = PSXFMV_DEPTH_24}, NULL};
    self->mux = (muxer){.out = {.file = &self->file, .sector_size = plan->sector_size},
                        .speed = plan->speed,
                        .fps_numerator = plan->fps,
                        .fps_denominator = 1,
                        .width = plan->width,
                        .height = plan->height,
                        .file = 1,
                        .audio = plan->audio,
                        .read_sound = read_sound,
                        .context = self};
    bool ok = psxfmv_picture_allocate(&self->picture, report) &&
              psxfmv_file_create(&self->file, path, force, report);
    for (uint32_t index = 0; ok && index < plan->frames; index++) {
        ok = write_frame(self, index, report);
    }
    ok = ok && psxfmv_writer_finish(&self->mux.out, false, report) &&
         psxfmv_file_commit(&self->file, report);
    psxfmv_file_close(&self->file);
    psxfmv_picture_release(&self->picture);
    free(self);
    return ok;
}
