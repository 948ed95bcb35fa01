#include "decoder/mpeg/audio.h"

#include <string.h>

#include "decoder/base/memory.h"

enum { HEADER = 4, MONO = 3, MOST_FRAMES_A_SECTOR = 32, MOST_UNSEEN_FRAMES = 64 };

static audio_header read_header(const uint8_t *bytes) {
    /* By version and layer, in eights of kbit/s. */
    static const uint8_t bit_rates[2][3][16] = {
        {{0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56},
         {0, 4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48},
         {0, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40}},
        {{0, 4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32},
         {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20},
         {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20}}};
    static const uint32_t rates[] = {44100, 48000, 32000, 0};
    const uint32_t word = load_be32(bytes);
    audio_header found = {word >> 19 & 1 ? 1 : 2, .layer = 4 - (word >> 17 & 3)};
    if (word >> 20 != 0xFFF || found.layer == 4) {
        return (audio_header){0};
    }
    found.rate = rates[word >> 10 & 3] / found.version;
    found.bit_rate = 8000U * bit_rates[found.version - 1][found.layer - 1][word >> 12 & 15];
    if (found.rate == 0 || found.bit_rate == 0) {
        return (audio_header){0};
    }
    found.mode = word >> 6 & 3;
    found.channels = found.mode == MONO ? 1 : 2;
    found.has_crc = !(word >> 16 & 1);
    found.samples = MOST_FRAME_SAMPLES / (found.layer == 3 ? found.version : 1);
    found.samples /= found.layer == 1 ? 3 : 1;
    const size_t slot = found.layer == 1 ? 4 : 1;
    found.size = (found.samples / 8 / slot * found.bit_rate / found.rate + (word >> 9 & 1)) * slot;
    return found;
}

static bool are_alike(audio_header a, audio_header b) {
    return a.layer != 0 && a.layer == b.layer && a.rate == b.rate;
}

static bool give(audio_splitter *self, const uint8_t *bytes, size_t size, psxfmv_report *report) {
    self->frames++;
    return self->sink == NULL || self->sink(self->context, bytes, size, report);
}

/* Stamps also jump where a stream was edited, so they are obeyed only after damage. */
static bool keep_time(audio_splitter *self, int64_t time, uint32_t sector, psxfmv_report *report) {
    const int64_t frame_ticks = (int64_t)self->first.samples * PSXFMV_MPEG_CLOCK_HZ;
    const int64_t due =
        (int64_t)self->clock_frame +
        ((time - self->clock_time) * self->first.rate + frame_ticks / 2) / frame_ticks;
    const int64_t most =
        MOST_UNSEEN_FRAMES + (int64_t)MOST_FRAMES_A_SECTOR * (sector - self->clock_sector);
    bool ok = true;
    if (!self->has_clock) {
        self->start_time = time - (int64_t)self->frames * frame_ticks / self->first.rate;
    } else if (self->is_disturbed && due - (int64_t)self->frames <= most) {
        while (ok && (int64_t)self->frames < due) {
            self->first_silent_sector =
                self->silent_frames++ == 0 ? sector : self->first_silent_sector;
            ok = give(self, NULL, 0, report);
        }
    }
    self->has_clock = true;
    self->is_disturbed = false;
    self->clock_time = time;
    self->clock_frame = self->frames;
    self->clock_sector = sector;
    return ok;
}

static bool take_frame(audio_splitter *self, size_t at, audio_header header,
                       psxfmv_report *report) {
    self->first = self->frames == 0 ? header : self->first;
    size_t stamp = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(self->stamps); i++) {
        if (self->stamps[i].is_set && self->stamps[i].offset <= self->offset + at) {
            self->stamps[i].is_set = false;
            stamp = i;
        }
    }
    return (stamp == SIZE_MAX ||
            keep_time(self, self->stamps[stamp].time, self->stamps[stamp].sector, report)) &&
           give(self, self->bytes + at, header.size, report);
}

/* Any bytes can look like a header, so a frame counts only if the next header, or the stream's end,
 * is where it should be. */
static bool take_frames(audio_splitter *self, bool has_ended, psxfmv_report *report) {
    size_t at = 0;
    bool ok = true;
    while (ok && self->size - at >= HEADER) {
        const audio_header header = read_header(self->bytes + at);
        const size_t end = at + header.size;
        bool is_frame = header.layer != 0 && (self->frames == 0 || are_alike(header, self->first));
        if (is_frame && end + HEADER <= self->size &&
            !(self->size - end < LONGEST_FRAME &&
              is_all_zeros(self->bytes + end, self->size - end))) {
            is_frame = are_alike(header, read_header(self->bytes + end));
        } else if (is_frame && (!has_ended || end > self->size)) {
            break;
        }
        ok = !is_frame || take_frame(self, at, header, report);
        self->is_disturbed |= !is_frame;
        at = is_frame ? end : at + 1;
    }
    self->offset += at;
    self->size -= at;
    memmove(self->bytes, self->bytes + at, self->size);
    return ok;
}

bool psxfmv_audio_split(audio_splitter *self, const mpeg_packet *pes, psxfmv_report *report) {
    if (pes->id == 0) {
        return take_frames(self, true, report);
    }
    self->is_disturbed |= pes->gaps != self->gaps;
    self->gaps = pes->gaps;
    if (pes->time != NO_TIME) {
        self->stamps[0] = self->stamps[1];
        self->stamps[1].is_set = true;
        self->stamps[1].time = pes->time;
        self->stamps[1].offset = self->offset + self->size;
        self->stamps[1].sector = pes->sector;
    }
    memcpy(self->bytes + self->size, pes->bytes, pes->size);
    self->size += pes->size;
    return take_frames(self, false, report);
}
