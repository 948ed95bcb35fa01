/* Nero: sectors, and then a chain of big-endian chunks that the last bytes point to. Each kind of
 * chunk has an old name with 32-bit offsets, and a new one with 64. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

enum { CHUNK_HEADER = 8, MOST_CHUNKS = 1000, CHUNK_BYTES = 8192, DAO_HEADER = 22, DAO_FIELDS = 18 };

typedef struct {
    psxfmv_disc *disc;
    source *file;
    psxfmv_report *report;
    uint32_t starts[PSXFMV_CD_MOST_TRACKS + 2]; /* by track number, if a cue chunk gave them */
    uint64_t at;
    uint8_t body[CHUNK_BYTES];
    size_t size;
} chunk_reader;

static bool is_new(const uint8_t end[IMAGE_END_BYTES]) {
    return memcmp(end, "NER5", 4) == 0;
}

static bool probe(const image_sample *sample) {
    return is_new(sample->end) || memcmp(sample->end + 4, "NERO", 4) == 0;
}

static bool take_mode(const chunk_reader *self, unsigned mode, track_plan *plan) {
    static const struct {
        uint8_t mode;
        psxfmv_track_kind kind;
        unsigned stride;
    } modes[] = {{0, PSXFMV_TRACK_MODE_1, 2048},  {2, PSXFMV_TRACK_MODE_2, 2048},
                 {3, PSXFMV_TRACK_MODE_2, 2336},  {5, PSXFMV_TRACK_MODE_1, 2352},
                 {6, PSXFMV_TRACK_MODE_2, 2352},  {7, PSXFMV_TRACK_AUDIO, 2352},
                 {15, PSXFMV_TRACK_MODE_1, 2448}, {16, PSXFMV_TRACK_AUDIO, 2448},
                 {17, PSXFMV_TRACK_MODE_2, 2448}};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (modes[i].mode == mode) {
            *plan = (track_plan){.kind = modes[i].kind,
                                 .run = {.from = self->file, .stride = modes[i].stride}};
            return true;
        }
    }
    psxfmv_fail(self->report, "%s: byte %" PRIu64 ": track %u has the unknown mode %u",
                self->disc->path, self->at, self->disc->track_count + 1, mode);
    return false;
}

static uint32_t sectors_in(const track_plan *plan, uint64_t bytes) {
    return (uint32_t)min_u64(bytes / plan->run.stride, UINT32_MAX);
}

static bool parse_cue(chunk_reader *self, size_t width) {
    for (const uint8_t *entry = self->body; entry + 8 <= self->body + self->size; entry += 8) {
        const unsigned track = entry[1] / 16 * 10U + entry[1] % 16;
        uint32_t start = load_be32(entry + 4);
        if (width == 4) {
            psxfmv_cd_read_time(entry + 5, &start);
            start -= PSXFMV_CD_FIRST_POSITION;
        }
        if (entry[2] == 1 && track <= PSXFMV_CD_MOST_TRACKS && start < PSXFMV_CD_POSITIONS) {
            self->starts[track] = start;
        }
    }
    return true;
}

static bool parse_disc_at_once(chunk_reader *self, size_t width) {
    const size_t entry_size = DAO_FIELDS + 3 * width;
    for (size_t at = DAO_HEADER; at + entry_size <= self->size; at += entry_size) {
        const uint8_t *entry = self->body + at;
        track_plan plan;
        if (!take_mode(self, entry[14], &plan)) {
            return false;
        }
        plan.run.stride = max_u32((uint32_t)load_be(entry + 12, 2), 1);
        plan.run.offset = load_be(entry + DAO_FIELDS, width);
        const uint64_t start = load_be(entry + DAO_FIELDS + width, width);
        const uint64_t end = load_be(entry + DAO_FIELDS + 2 * width, width);
        if (plan.run.offset > start || start >= end || end > self->at) {
            return psxfmv_fail(self->report,
                               "%s: byte %" PRIu64 ": track %u is not within the file",
                               self->disc->path, self->at, self->disc->track_count + 1);
        }
        plan.stored_pregap = sectors_in(&plan, start - plan.run.offset);
        plan.run.sectors = sectors_in(&plan, end - plan.run.offset);
        plan.first_sector = self->starts[self->disc->track_count + 1];
        if (!psxfmv_image_add_track(self->disc, plan, self->report)) {
            return false;
        }
    }
    return true;
}

/* A recorder puts two seconds before each such track, which the stored addresses leave out. */
static bool add_tracks_at_once(chunk_reader *self, size_t width, size_t entry_size) {
    for (size_t at = 0; at + entry_size <= self->size; at += entry_size) {
        const uint8_t *entry = self->body + at;
        track_plan plan;
        if (!take_mode(self, load_be32(entry + 2 * width), &plan)) {
            return false;
        }
        plan.run.offset = load_be(entry, width);
        plan.run.sectors = sectors_in(&plan, load_be(entry + width, width));
        plan.blank_pregap = PSXFMV_CD_FIRST_POSITION;
        if (!psxfmv_image_add_track(self->disc, plan, self->report)) {
            return false;
        }
    }
    return true;
}

static bool parse_track_at_once(chunk_reader *self, size_t width) {
    return add_tracks_at_once(self, width, 3 * width + 8);
}

static bool parse_oldest(chunk_reader *self, size_t width) {
    return add_tracks_at_once(self, width, 3 * width);
}

static bool parse_chunk(chunk_reader *self, const uint8_t *name) {
    static const struct {
        char name[5];
        size_t width;
        bool (*parse)(chunk_reader *self, size_t width);
    } kinds[] = {{"CUES", 4, parse_cue},           {"CUEX", 8, parse_cue},
                 {"DAOI", 4, parse_disc_at_once},  {"DAOX", 8, parse_disc_at_once},
                 {"ETNF", 4, parse_track_at_once}, {"ETN2", 8, parse_track_at_once},
                 {"TINF", 4, parse_oldest}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (memcmp(name, kinds[i].name, 4) == 0) {
            return psxfmv_source_read(self->file, self->at + CHUNK_HEADER, self->body, self->size,
                                      self->report) &&
                   kinds[i].parse(self, kinds[i].width);
        }
    }
    return true;
}

static bool open_nrg(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    uint8_t bytes[IMAGE_END_BYTES];
    if (!psxfmv_source_read(file, file->size - sizeof bytes, bytes, sizeof bytes, report)) {
        return false;
    }
    disc->fallback = file;
    chunk_reader self = {disc, file, report,
                         .at = is_new(bytes) ? load_be(bytes + 4, 8) : load_be32(bytes + 8)};
    for (unsigned i = 0; i < MOST_CHUNKS && self.at < file->size; i++) {
        if (!psxfmv_source_read(file, self.at, bytes, CHUNK_HEADER, report)) {
            return false;
        }
        if (memcmp(bytes, "END!", 4) == 0 && disc->track_count != 0) {
            return true;
        }
        if (load_be32(bytes + 4) > file->size - self.at) {
            break;
        }
        self.size = min_u32(load_be32(bytes + 4), CHUNK_BYTES);
        if (!parse_chunk(&self, bytes)) {
            return false;
        }
        self.at += CHUNK_HEADER + (uint64_t)load_be32(bytes + 4);
    }
    return psxfmv_fail(report, "%s: byte %" PRIu64 ": the list of tracks is damaged", disc->path,
                       self.at);
}

const image_format psxfmv_image_nrg = {"nrg", probe, open_nrg};
