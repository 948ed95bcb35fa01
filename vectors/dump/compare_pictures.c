#include <stdlib.h>

#include "decoder/base/memory.h"
#include "vectors/dump/compare.h"

typedef struct {
    const file_pair *pair;
    picture_dump dumps[2];
    picture_shape shape;
    psxfmv_frame_reader reader;
    psxfmv_codes codes;
    uint8_t *expected; /* three frames' room */
    uint8_t *actual;
    uint8_t *mask;
} sides;

/* A PNG may give the size that the other file lacks, so it goes first. */
static bool open_sides(sides *self, psxfmv_report *report) {
    const file_pair *pair = self->pair;
    input_file probe = {0};
    const bool starts_with_actual =
        pair->paths[0] == NULL ||
        (psxfmv_input_open(&probe, pair->paths[0], &(psxfmv_report){0}) && !psxfmv_is_png(&probe));
    psxfmv_input_close(&probe);
    const unsigned first = starts_with_actual;
    if (!psxfmv_dump_open(&self->dumps[first], pair->paths[first], pair->dumps[first], report)) {
        return false;
    }
    self->shape = self->dumps[first].options.shape;
    dump_options other = pair->dumps[!first];
    if (pair->paths[!first] == NULL) {
        self->dumps[0] = (picture_dump){.frames = pair->item->frames, .mask = UINT16_MAX};
        return true;
    }
    const bool needs_size = other.shape.width == 0;
    other.shape = self->shape;
    const picture_dump *second = &self->dumps[!first];
    return psxfmv_dump_open(&self->dumps[!first], pair->paths[!first], other, report) &&
           (!needs_size || !second->is_png || second->options.layout == LAYOUT_VRAM ||
            (second->png_size.x == self->shape.width && second->png_size.y == self->shape.height) ||
            psxfmv_fail(report,
                        "%s: it is %ux%u, and the other picture is %ux%u; --size picks a part",
                        second->file.path, second->png_size.x, second->png_size.y,
                        self->shape.width, self->shape.height));
}

/* A file of one picture stands for whichever frame was asked for. */
static bool compare_frame(sides *self, uint32_t frame, psxfmv_comparison *found,
                          psxfmv_report *report) {
    const file_pair *pair = self->pair;
    picture_input input = {0};
    bool has_input = false;
    bool ok = true;
    while (ok && pair->media != NULL && self->reader.frames_read < pair->item->frames &&
           self->reader.frames_read <= frame) {
        ok = psxfmv_next_input(&self->reader, self->shape, &self->codes, &input, report);
        has_input = self->reader.frames_read > frame || pair->item->frames == 1;
    }
    return ok &&
           (pair->paths[0] == NULL
                ? psxfmv_decode_input(&input, self->shape, self->expected, report)
                : psxfmv_dump_read(&self->dumps[0], self->dumps[0].frames == 1 ? 0 : frame,
                                   self->expected, report)) &&
           psxfmv_dump_read(&self->dumps[1], self->dumps[1].frames == 1 ? 0 : frame, self->actual,
                            report) &&
           psxfmv_compare_picture(found, self->shape, self->expected, self->actual, self->mask,
                                  has_input ? &input : NULL, report);
}

static bool compare_frames(sides *self, file_verdict *verdict, psxfmv_report *report) {
    const uint32_t chosen = self->pair->frame;
    const uint32_t frames[2] = {self->dumps[0].frames, self->dumps[1].frames};
    verdict->lengths[0] = chosen != 0 ? 1 : frames[0];
    verdict->lengths[1] = chosen != 0 ? 1 : frames[1];
    bool ok = true;
    for (uint32_t frame = 0; ok && chosen == 0 && frame < min_u32(frames[0], frames[1]); frame++) {
        ok = compare_frame(self, frame, &verdict->found, report);
    }
    for (unsigned side = 0; chosen != 0 && side < 2; side++) {
        ok = ok && (frames[side] == 1 || chosen <= frames[side] ||
                    psxfmv_fail(report, "the %s file has no frame %u; its last is %u",
                                side == 0 ? "expected" : "actual", chosen, frames[side]));
    }
    if (ok && chosen != 0) {
        ok = compare_frame(self, chosen - 1, &verdict->found, report);
        verdict->found.frame = chosen;
    }
    return ok;
}

bool psxfmv_compare_picture_files(const file_pair *pair, file_verdict *verdict,
                                  psxfmv_report *report) {
    sides self = {.pair = pair};
    if (pair->media != NULL) {
        self.reader = psxfmv_frame_reader_start(pair->media, pair->item);
    }
    bool ok = open_sides(&self, report) &&
              (self.expected = psxfmv_allocate(3 * shape_bytes(self.shape), report)) != NULL;
    if (ok) {
        self.actual = self.expected + shape_bytes(self.shape);
        self.mask = self.actual + shape_bytes(self.shape);
        psxfmv_blocks_mask(self.shape, pair->mask & self.dumps[0].mask & self.dumps[1].mask,
                           self.mask);
        verdict->found.shape = self.shape;
        verdict->actual = self.dumps[1].options;
        ok = compare_frames(&self, verdict, report);
    }
    free(self.expected);
    psxfmv_codes_release(&self.codes);
    psxfmv_dump_close(&self.dumps[0]);
    psxfmv_dump_close(&self.dumps[1]);
    return ok;
}
