#include "decoder/mpeg/packs.h"

#include "decoder/base/memory.h"
#include "decoder/stream/catalog.h"

enum { PACK = PSXFMV_MPEG_PACK_BYTES, END_CODE = 0xB9, SYSTEM_HEADER = 0xBB, PACKET_HEADER = 6 };
enum { RATE_UNIT = 400, MOST_WARNINGS = 10, MOST_STUFFING = 16 };

pack_reader *psxfmv_packs_open(const psxfmv_media *media, uint32_t first_sector,
                               uint32_t end_sector, psxfmv_report *report) {
    pack_reader *self = psxfmv_allocate(sizeof *self, report);
    if (self != NULL) {
        self->media = media;
        self->end_sector = end_sector;
        self->offset = (uint64_t)first_sector * PACK;
        self->program.first_sector = self->program.last_sector = first_sector;
    }
    return self;
}

static uint32_t current_sector(const pack_reader *self) {
    return (uint32_t)((self->offset + self->at) / PACK);
}

static bool warn(pack_reader *self, uint32_t sector, const char *problem, psxfmv_report *report) {
    const uint32_t earlier = self->program.damaged_packs++;
    const bool is_disc = self->media->disc != NULL;
    return !self->warns || earlier > MOST_WARNINGS ||
           psxfmv_warn(report, "%s: %s %llu: %s", self->media->file.path,
                       is_disc ? "sector" : "byte",
                       (unsigned long long)(is_disc ? sector : self->offset + self->at),
                       earlier < MOST_WARNINGS ? problem : "more MPEG packs are damaged");
}

static bool lose(pack_reader *self, uint32_t sector, psxfmv_report *report) {
    self->gaps++;
    return warn(self, sector, "an MPEG pack is damaged, and is left out", report);
}

/* Form 2 has no ECC, so most of a pack that fails its EDC is still right. */
static bool take_sector(pack_reader *self, const psxfmv_sector *sector, psxfmv_report *report) {
    bool ok = true;
    for (; ok && self->suspects != 0; self->suspects--) {
        ok = lose(self, self->first_suspect++, report);
    }
    self->program.last_sector = sector->number;
    if (!sector_has_pack(sector)) {
        return ok && lose(self, sector->number, report);
    }
    memcpy(self->window, sector->data, PACK);
    self->at = 0;
    psxfmv_sector_verdict verdict = PSXFMV_SECTOR_GOOD;
    return ok &&
           (!self->warns ||
            psxfmv_disc_check(self->media->disc, sector->number, &verdict, report)) &&
           (verdict != PSXFMV_SECTOR_BAD_EDC ||
            warn(self, sector->number, "an MPEG pack fails its EDC, and is used as it is", report));
}

/* No packet leaves its sector, so the window is one sector. Blank ones pad the stream. */
static bool fill_from_disc(pack_reader *self, psxfmv_report *report) {
    while (self->at == self->size && current_sector(self) < self->end_sector) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(self->media->disc, current_sector(self), &sector, report)) {
            return false;
        }
        self->offset += self->size;
        self->at = self->size = PACK;
        if (sector.subheader.submode & PSXFMV_SUBMODE_END_OF_FILE) {
            self->end_sector = sector.number + 1;
        }
        if (sector_has_pack(&sector) || sector_claims_pack(&sector)) {
            if (!take_sector(self, &sector, report)) {
                return false;
            }
        } else if (sector.size != PACK || !is_all_zeros(sector.data, PACK)) {
            self->first_suspect = self->suspects++ == 0 ? sector.number : self->first_suspect;
        }
    }
    return true;
}

static bool fill_from_file(pack_reader *self, psxfmv_report *report) {
    const input_file *file = &self->media->file;
    if (self->size - self->at >= LONGEST_PACKET || self->offset + self->size >= file->size) {
        return true;
    }
    self->offset += self->at;
    self->at = 0;
    self->size = (size_t)min_u64(sizeof self->window, file->size - self->offset);
    self->program.last_sector = (uint32_t)((self->offset + self->size - 1) / PACK);
    return psxfmv_input_read(file, self->offset, self->window, self->size, report);
}

/* Of the header or packet there, or 0 if there is none. */
static size_t measure(const uint8_t *start, size_t left) {
    if (left < 4 || load_be(start, 3) != 1 || start[3] < END_CODE) {
        return 0;
    }
    if (start[3] == END_CODE) {
        return 4;
    }
    if (start[3] != (PACK_START & 0xFF)) {
        return left < PACKET_HEADER ? 0 : PACKET_HEADER + (size_t)load_be(start + 4, 2);
    }
    if (left >= 12 && start[4] >> 4 == 2) {
        return 12;
    }
    return left >= 14 && start[4] >> 6 == 1 ? 14U + (start[13] & 7) : 0;
}

static void note_header(psxfmv_mpeg_program *program, const uint8_t *start, size_t size) {
    if (load_be32(start) == PACK_START && program->packs++ == 0) {
        program->version = start[4] >> 6 == 1 ? 2 : 1;
        const uint64_t rate =
            program->version == 1 ? load_be(start + 9, 3) >> 1 : load_be(start + 10, 3) >> 2;
        program->mux_rate = (uint32_t)(rate & 0x3FFFFF) * RATE_UNIT;
    }
    /* A Video CD has one for its pictures and one for its sound. */
    if (start[3] == SYSTEM_HEADER && size >= 12) {
        program->has_system_header = true;
        program->rate_bound = (uint32_t)(load_be(start + 6, 3) >> 1 & 0x3FFFFF) * RATE_UNIT;
        program->audio_bound = max_u32(program->audio_bound, start[9] >> 2);
        program->video_bound = max_u32(program->video_bound, start[10] & 0x1FU);
    }
}

static int64_t time_stamp(const uint8_t *field) {
    return (int64_t)((uint64_t)(field[0] >> 1 & 7) << 30 | load_be(field + 1, 2) >> 1 << 15 |
                     load_be(field + 3, 2) >> 1);
}

/* The packet comes in whole, and leaves as its payload. */
static bool strip_header(mpeg_packet *pes) {
    uint8_t head[PACKET_HEADER + MOST_STUFFING + 8] = {0};
    memcpy(head, pes->bytes, (size_t)min_u64(sizeof head, pes->size));
    size_t at = PACKET_HEADER;
    size_t end = 0;
    unsigned flags = 0;
    if (head[at] >> 6 == 2) {
        flags = head[at + 1] >> 6;
        at += 3;
        end = at + head[at - 1];
    } else {
        while (at < PACKET_HEADER + MOST_STUFFING && head[at] == 0xFF) {
            at++;
        }
        at += head[at] >> 6 == 1 ? 2 : 0;
        flags = head[at] >> 4;
        if (flags != 2 && flags != 3 && head[at] != 0x0F) {
            return false;
        }
        end = at + (flags == 0 ? 1 : 5 * (flags - 1));
    }
    if (end > pes->size) {
        return false;
    }
    pes->time = flags >= 2 ? time_stamp(head + at) : NO_TIME;
    pes->bytes += end;
    pes->size -= end;
    return true;
}

static bool skip_to_pack(pack_reader *self, psxfmv_report *report) {
    if (self->media->disc != NULL) {
        self->at = self->size;
    }
    while (self->at < self->size) {
        self->at++;
        if (!fill_from_file(self, report)) {
            return false;
        }
        if (measure(self->window + self->at, self->size - self->at) != 0 &&
            load_be32(self->window + self->at) == PACK_START) {
            break;
        }
    }
    return true;
}

static bool read_unit(pack_reader *self, mpeg_packet *pes, psxfmv_report *report) {
    const uint8_t *start = self->window + self->at;
    const size_t left = self->size - self->at;
    const uint32_t sector = current_sector(self);
    size_t size = measure(start, left);
    if (size == 0 && *start == 0) {
        self->at++;
        return true;
    }
    if (size > left && self->media->disc == NULL) {
        size = left;
        if (!warn(self, sector, "the file ends inside an MPEG packet", report)) {
            return false;
        }
    }
    mpeg_packet found = {0, start, size, .sector = sector, .gaps = self->gaps};
    const bool is_whole = size != 0 && size <= left;
    found.id = is_whole && start[3] >= FIRST_AUDIO_ID && start[3] < END_OF_IDS ? start[3] : 0;
    if (!is_whole || (found.id != 0 && !strip_header(&found))) {
        return lose(self, sector, report) && skip_to_pack(self, report);
    }
    note_header(&self->program, start, size);
    self->at += size;
    *pes = found;
    return true;
}

bool psxfmv_packs_read(pack_reader *self, mpeg_packet *pes, psxfmv_report *report) {
    *pes = (mpeg_packet){0};
    while (pes->id == 0) {
        if (!(self->media->disc != NULL ? fill_from_disc : fill_from_file)(self, report)) {
            return false;
        }
        if (self->at == self->size) {
            break;
        }
        if (!read_unit(self, pes, report)) {
            return false;
        }
    }
    return true;
}
