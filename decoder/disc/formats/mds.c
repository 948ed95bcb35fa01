/* Alcohol 120%: a binary descriptor beside an MDF. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/text.h"
#include "decoder/disc/image.h"

enum { VERSION_AT = 0x10, SESSION_COUNT_AT = 0x14, SESSIONS_AT = 0x50, HEADER_BYTES = 0x58 };
enum { BLOCK_COUNT_AT = 0x0A, BLOCKS_AT = 0x14, SESSION_BYTES = 0x18 };
enum {
    POINT_AT = 4,
    LENGTHS_AT = 0x0C,
    STRIDE_AT = 0x10,
    START_AT = 0x24,
    OFFSET_AT = 0x28,
    NAME_AT = 0x34,
    BLOCK_BYTES = 0x50,
};
enum { MODE_AUDIO = 1, MODE_1 = 2, MOST_NAME_BYTES = 520 };

typedef struct {
    psxfmv_disc *disc;
    source *file;
    psxfmv_report *report;
    source *data;
    uint32_t name_at; /* of the data */
} descriptor;

static bool probe(const image_sample *sample) {
    return memcmp(sample->start, "MEDIA DESCRIPTOR", 16) == 0;
}

static bool read_part(const descriptor *self, uint64_t at, uint8_t *bytes, size_t size) {
    return at + size <= self->file->size
               ? psxfmv_source_read(self->file, at, bytes, size, self->report)
               : psxfmv_fail(self->report, "%s: it needs byte %llu, and ends before that",
                             self->disc->path, (unsigned long long)at + size - 1);
}

/* The name is nearly always "*.mdf", which stands for the descriptor's own. */
static bool open_data(descriptor *self, uint32_t name_at) {
    if (self->data != NULL && (name_at == self->name_at || self->disc->enclosed != NULL)) {
        return true;
    }
    uint8_t block[8];
    char stored[MOST_NAME_BYTES + 2] = {0};
    if (!read_part(self, name_at, block, sizeof block) ||
        !psxfmv_source_read(self->file, load_le32(block), stored, MOST_NAME_BYTES, self->report)) {
        return false;
    }
    size_t size = 0;
    while (load_le16((const uint8_t *)stored + size) != 0) {
        size += 2;
    }
    char *wide = block[4] == 1 ? psxfmv_text_convert(stored, size, "UTF-16LE") : NULL;
    const char *name = wide != NULL ? wide : stored;
    char *path =
        *name == '*' || self->disc->enclosed ? NULL : psxfmv_find_named(self->disc->path, name);
    self->name_at = name_at;
    self->data = path != NULL ? psxfmv_image_open_file(self->disc, path, self->report)
                              : psxfmv_image_open_data(self->disc, *name == '*' ? name + 1 : ".mdf",
                                                       self->report);
    free(path);
    free(wide);
    return self->data != NULL;
}

static bool add_track(descriptor *self, const uint8_t *block) {
    psxfmv_disc *disc = self->disc;
    uint8_t lengths[8];
    if (!read_part(self, load_le32(block + LENGTHS_AT), lengths, sizeof lengths) ||
        !open_data(self, load_le32(block + NAME_AT))) {
        return false;
    }
    const psxfmv_track_kind data =
        block[0] % 8 == MODE_1 ? PSXFMV_TRACK_MODE_1 : PSXFMV_TRACK_MODE_2;
    track_plan plan = {.kind = block[0] % 8 == MODE_AUDIO ? PSXFMV_TRACK_AUDIO : data,
                       .run = {self->data, load_le64(block + OFFSET_AT), load_le32(lengths + 4),
                               .stride = load_le16(block + STRIDE_AT)},
                       .first_sector = load_le32(block + START_AT)};
    if (disc->extent_count == 0) {
        return psxfmv_image_add_track(disc, plan, self->report);
    }
    /* A pregap is in the file if there is room for it before the track. */
    const stored_run *last = &disc->extents[disc->extent_count - 1].run;
    const uint32_t pregap = load_le32(lengths);
    const uint64_t bytes = (uint64_t)pregap * plan.run.stride;
    if (last->from == self->data &&
        last->offset + (uint64_t)last->sectors * last->stride + bytes <= plan.run.offset) {
        plan.stored_pregap = pregap;
        plan.run.offset -= bytes;
        plan.run.sectors += pregap;
    }
    return psxfmv_image_add_track(disc, plan, self->report);
}

static bool add_tracks(descriptor *self) {
    uint8_t header[HEADER_BYTES];
    if (!read_part(self, 0, header, sizeof header)) {
        return false;
    }
    if (header[VERSION_AT] != 1) {
        return psxfmv_fail(self->report, "%s: version %u is Daemon Tools' encrypted descriptor",
                           self->disc->path, header[VERSION_AT]);
    }
    const unsigned sessions = min_u32(load_le16(header + SESSION_COUNT_AT), PSXFMV_CD_MOST_TRACKS);
    for (uint64_t i = 0; i < sessions; i++) {
        uint8_t session[SESSION_BYTES];
        if (!read_part(self, load_le32(header + SESSIONS_AT) + i * sizeof session, session,
                       sizeof session)) {
            return false;
        }
        for (uint64_t k = 0; k < session[BLOCK_COUNT_AT]; k++) {
            uint8_t block[BLOCK_BYTES];
            if (!read_part(self, load_le32(session + BLOCKS_AT) + k * sizeof block, block,
                           sizeof block) ||
                (block[POINT_AT] - 1U < PSXFMV_CD_MOST_TRACKS && !add_track(self, block))) {
                return false;
            }
        }
    }
    return self->disc->track_count != 0 ||
           psxfmv_fail(self->report, "%s: it lists no track", self->disc->path);
}

static bool open_mds(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    descriptor self = {disc, file, report, NULL, 0};
    const bool ok = add_tracks(&self);
    disc->fallback = ok || self.data != NULL
                         ? self.data
                         : psxfmv_image_open_data(disc, ".mdf", &(psxfmv_report){0});
    return ok;
}

const image_format psxfmv_image_mds = {"mds", probe, open_mds};
