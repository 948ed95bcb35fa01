/* DiscJuggler: every sector from 00:00:00, and then a footer whose fields have no fixed places. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

#define OLDEST_VERSION 0x80000004U
#define DESCRIBED_VERSION 0x80000006U

enum { SESSION_BYTES = 15, TEXT_FIELDS = 18, MOST_TEXT_BLOCKS = 8, MOST_INDICES = 100 };

/* From the end of the CD-Text. */
enum { MODE_AT = 0x02, ADDRESS_AT = 0x12, LENGTH_AT = 0x16, STORAGE_AT = 0x2A, REST_BYTES = 0xAE };

typedef struct {
    psxfmv_disc *disc;
    source *file;
    psxfmv_report *report;
    uint64_t at;
    uint64_t data_at;
    bool has_failed;
} footer;

static bool probe(const image_sample *sample) {
    return load_le32(sample->end + 4) - OLDEST_VERSION <= DESCRIBED_VERSION - OLDEST_VERSION;
}

static void require(footer *self, bool condition) {
    if (!condition && !self->has_failed) {
        self->has_failed = true;
        psxfmv_fail(self->report, "%s: byte %" PRIu64 ": the list of tracks is damaged",
                    self->disc->path, self->at);
    }
}

static void take(footer *self, uint8_t *bytes, size_t size) {
    require(self, self->at + size <= self->file->size);
    self->has_failed |= !psxfmv_source_read(self->file, self->at, bytes, size, self->report);
    self->at += size;
}

static uint32_t take_number(footer *self, size_t size, uint32_t most) {
    uint8_t bytes[4] = {0};
    take(self, bytes, size);
    require(self, load_le32(bytes) <= most);
    return self->has_failed ? 0 : load_le32(bytes);
}

static void add_track(footer *self) {
    static const unsigned strides[] = {2048, 2336, 2352, 2368, 2448};
    static const psxfmv_track_kind kinds[] = {PSXFMV_TRACK_AUDIO, PSXFMV_TRACK_MODE_1,
                                              PSXFMV_TRACK_MODE_2};
    self->at += 16;
    const uint32_t name_length = take_number(self, 1, UINT8_MAX);
    self->at += name_length + 31;
    const uint32_t indices = take_number(self, 2, MOST_INDICES);
    require(self, indices != 0);
    const uint32_t pregap = take_number(self, 4, PSXFMV_CD_POSITIONS);
    self->at += 4 * (uint64_t)(indices - 1);
    for (uint32_t left = TEXT_FIELDS * take_number(self, 4, MOST_TEXT_BLOCKS); left != 0; left--) {
        const uint32_t length = take_number(self, 1, UINT8_MAX);
        self->at += length;
    }
    uint8_t rest[REST_BYTES];
    take(self, rest, sizeof rest);
    const uint32_t storage = load_le32(rest + STORAGE_AT);
    require(self, storage < COUNT_OF(strides) && rest[MODE_AT] < COUNT_OF(kinds));
    if (self->has_failed) {
        return;
    }
    const track_plan plan = {
        .kind = kinds[rest[MODE_AT]],
        .run = {self->file, self->data_at, load_le32(rest + LENGTH_AT), .stride = strides[storage]},
        .stored_pregap = pregap,
        .first_sector = max_u32(load_le32(rest + ADDRESS_AT) + pregap, PSXFMV_CD_FIRST_POSITION) -
                        PSXFMV_CD_FIRST_POSITION};
    self->data_at += (uint64_t)plan.run.sectors * plan.run.stride;
    self->has_failed = !psxfmv_image_add_track(self->disc, plan, self->report);
}

static bool open_cdi(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    footer self = {disc, file, report, .at = file->size - 8};
    disc->fallback = file;
    if (take_number(&self, 4, UINT32_MAX) != DESCRIBED_VERSION) {
        return psxfmv_fail(report, "%s: its list of tracks is of a DiscJuggler before 3.5",
                           disc->path);
    }
    const uint32_t size = take_number(&self, 4, (uint32_t)min_u64(file->size, SHEET_LIMIT));
    self.at = file->size - size;
    for (uint32_t sessions = take_number(&self, 1, PSXFMV_CD_MOST_TRACKS); sessions != 0;
         sessions--) {
        uint8_t session[SESSION_BYTES];
        take(&self, session, sizeof session);
        for (unsigned i = 0; i < session[1] && !self.has_failed; i++) {
            add_track(&self);
        }
    }
    require(&self, disc->track_count != 0);
    return !self.has_failed;
}

const image_format psxfmv_image_cdi = {"cdi", probe, open_cdi};
