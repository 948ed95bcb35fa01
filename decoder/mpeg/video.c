#include "decoder/mpeg/video.h"

#include <psxfmv/mdec_math.h>

#include <string.h>

#include "decoder/base/memory.h"

enum { USER_DATA_CODE = 0xB2, EXTENSION_CODE = 0xB5, GROUP_CODE = 0xB8 };
enum { SEQUENCE_EXTENSION = 1, PICTURE_EXTENSION = 8, SHORT_HEADER = 8 };
enum { VARIABLE_RATE = 0x3FFFF, WHOLE_FRAME = 3, DEFAULT_DC_STEP = 8 };

typedef struct {
    const uint8_t *bytes; /* after its start code */
    size_t size;
} header;

static uint32_t field(header from, size_t at, unsigned count) {
    return mpeg_bits(from.bytes, from.size, at, count);
}

static void read_sequence(mpeg_sequence *sequence, header from) {
    static const uint32_t rates[16][2] = {{0, 0},  {24000, 1001}, {24, 1},
                                          {25, 1}, {30000, 1001}, {30, 1},
                                          {50, 1}, {60000, 1001}, {60, 1}};
    const uint32_t *rate = rates[field(from, 28, 4)];
    const uint32_t bit_rate = field(from, 32, 18);
    mpeg_sequence found = {1,
                           field(from, 0, 12),
                           field(from, 12, 12),
                           field(from, 24, 4),
                           rate[0],
                           rate[1],
                           .bit_rate = bit_rate == VARIABLE_RATE ? 0 : 400 * bit_rate};
    /* The console's usual table is MPEG's, but for its first entry. */
    memcpy(found.intra_matrix, psxfmv_mdec_standard_tables.luma_quant, 64);
    found.intra_matrix[0] = DEFAULT_DC_STEP;
    for (size_t i = 0; field(from, 62, 1) && i < 64; i++) {
        found.intra_matrix[i] = (uint8_t)field(from, 63 + 8 * i, 8);
    }
    if (found.width != 0 && found.height != 0 && rate[0] != 0 && field(from, 50, 1)) {
        *sequence = found;
    }
}

static void read_group(video_splitter *self, header from) {
    const mpeg_sequence *sequence = &self->sequence;
    const int64_t minutes = 60 * field(from, 1, 5) + field(from, 6, 6);
    const int64_t rate = sequence->version == 0
                             ? 0
                             : (sequence->rate_numerator - 1) / sequence->rate_denominator + 1;
    const int64_t dropped = field(from, 0, 1) ? 2 * (minutes - minutes / 10) : 0;
    self->picture.opens_group = true;
    self->picture.time_code =
        (60 * minutes + field(from, 13, 6)) * rate + field(from, 19, 6) - dropped;
    self->picture.is_closed = field(from, 25, 1);
}

static void read_extension(video_splitter *self, header from) {
    mpeg_sequence *sequence = &self->sequence;
    if (field(from, 0, 4) == SEQUENCE_EXTENSION && sequence->version == 1) {
        sequence->version = 2;
        sequence->is_interlaced = !field(from, 12, 1);
        sequence->rate_numerator *= field(from, 41, 2) + 1;
        sequence->rate_denominator *= field(from, 43, 5) + 1;
    } else if (field(from, 0, 4) == PICTURE_EXTENSION && sequence->version == 2) {
        self->coded_fields += field(from, 22, 2) != WHOLE_FRAME;
        if (field(from, 30, 1)) {
            self->picture.fields = sequence->is_interlaced ? 3 : 4 + 2 * field(from, 24, 1);
        }
    }
}

/* A gap may be of another stream. If it is of this one, a header runs on into a slice's bytes. */
static bool is_broken_by_gap(const video_splitter *self, header from, unsigned code) {
    if (self->gap_at < self->unit || (code != PICTURE_CODE && code <= LAST_SLICE_CODE)) {
        return false;
    }
    const size_t longest = code == SEQUENCE_CODE ? SHORT_HEADER + 2 * 64 : SHORT_HEADER;
    return self->last_slice == 0 && from.size > longest &&
           !is_all_zeros(from.bytes + longest, from.size - longest);
}

static void read_unit(video_splitter *self, size_t end) {
    if (self->unit == 0 || end < self->unit + 3) {
        return;
    }
    const header from = {self->bytes + self->unit + 3, end - self->unit - 3};
    const unsigned code = from.bytes[-1];
    if (code != USER_DATA_CODE && is_broken_by_gap(self, from, code)) {
        /* As if it were a slice of a picture whose header is lost. */
        self->picture.type = PICTURE_NONE;
        self->last_slice = 1;
    } else if (code == SEQUENCE_CODE) {
        read_sequence(&self->sequence, from);
    } else if (code == GROUP_CODE) {
        read_group(self, from);
    } else if (code == EXTENSION_CODE) {
        read_extension(self, from);
    } else if (code == PICTURE_CODE && self->picture.type == PICTURE_NONE) {
        const unsigned type = field(from, 10, 3);
        self->picture.reference = field(from, 0, 10);
        self->picture.type = type <= PICTURE_B ? (picture_type)type : PICTURE_NONE;
        self->picture.fields = 2;
    }
}

static size_t less(size_t place, size_t count) {
    return place > count ? place - count : 0;
}

/* Takes the bytes before `end` out, whether or not they are a picture. */
static bool give_picture(video_splitter *self, size_t end, psxfmv_report *report) {
    mpeg_picture *picture = &self->picture;
    picture->sequence = &self->sequence;
    picture->bytes = self->bytes;
    picture->size = self->cut_at != 0 ? self->cut_at : end;
    const bool is_placed = picture->type != PICTURE_NONE && self->sequence.version != 0 &&
                           psxfmv_order_place(&self->order, picture);
    const psxfmv_item *item = self->item;
    if (item != NULL) {
        picture->number =
            min_u32(picture->number, item->frames_before + item->frames + item->frames_after - 1);
    }
    self->skipped += !is_placed && (picture->type == PICTURE_I || picture->type == PICTURE_P);
    const bool ok = !is_placed || self->sink(self->context, picture, report);
    self->size -= end;
    memmove(self->bytes, self->bytes + end, self->size);
    self->time_at = less(self->time_at, end);
    self->gap_at = less(self->gap_at, end);
    self->searched = self->unit = self->cut_at = 0;
    self->last_slice = self->coded_fields = 0;
    *picture = (mpeg_picture){0};
    return ok;
}

/* Slices run down a picture. One that goes back is of another, whose header was lost, and would
 * spoil this one. */
static void note_slice(video_splitter *self, size_t at, unsigned code) {
    if (code < self->last_slice && self->cut_at == 0) {
        self->cut_at = self->gap_at != 0 && self->gap_at < at ? self->gap_at : at;
        self->order.is_disturbed = true;
    }
    self->gap_at = self->gap_at > at ? self->gap_at : 0;
    self->last_slice = code;
}

static bool take_start_code(video_splitter *self, size_t at, psxfmv_report *report) {
    const unsigned code = self->bytes[at + 3];
    read_unit(self, at);
    const bool is_second_field = code == PICTURE_CODE && self->coded_fields == 1;
    const bool opens = code == PICTURE_CODE || code == SEQUENCE_CODE || code == GROUP_CODE;
    if (opens && !is_second_field &&
        (self->picture.type != PICTURE_NONE || self->last_slice != 0)) {
        if (!give_picture(self, at, report)) {
            return false;
        }
        at = 0;
    }
    if (is_second_field) {
        self->last_slice = 0;
    } else if (code == PICTURE_CODE) {
        self->picture.sector = self->sector;
        self->picture.time = at >= self->time_at ? self->time : NO_TIME;
    } else if (code <= LAST_SLICE_CODE) {
        note_slice(self, at, code);
    }
    self->time = code == PICTURE_CODE && at >= self->time_at ? NO_TIME : self->time;
    self->unit = at + 1;
    self->searched = at + 4;
    return true;
}

size_t psxfmv_find_start_code(const uint8_t *bytes, size_t size, size_t from) {
    for (size_t at = from + 2; at + 1 < size; at++) {
        const uint8_t *one = memchr(bytes + at, 1, size - 1 - at);
        if (one == NULL) {
            break;
        }
        at = (size_t)(one - bytes);
        if (one[-1] == 0 && one[-2] == 0) {
            return at - 2;
        }
    }
    return size;
}

static bool finish(video_splitter *self, psxfmv_report *report) {
    read_unit(self, self->size);
    return self->size == 0 || give_picture(self, self->size, report);
}

bool psxfmv_video_split(video_splitter *self, const mpeg_packet *pes, psxfmv_report *report) {
    if (pes->id == 0) {
        return finish(self, report);
    }
    if (self->size + pes->size > MOST_PICTURE_BYTES && !finish(self, report)) {
        return false;
    }
    uint8_t *bytes =
        psxfmv_reserve(self->bytes, &self->capacity, self->size + pes->size + 1, 1, report);
    if (bytes == NULL) {
        return false;
    }
    self->bytes = bytes;
    if (pes->gaps != self->gaps) {
        self->gaps = pes->gaps;
        self->gap_at = self->size;
        self->order.is_disturbed = true;
    }
    self->sector = pes->sector;
    self->time = pes->time;
    self->time_at = self->size;
    memcpy(bytes + self->size, pes->bytes, pes->size);
    self->size += pes->size;
    for (size_t at;
         (at = psxfmv_find_start_code(bytes, self->size, self->searched)) < self->size;) {
        if (!take_start_code(self, at, report)) {
            return false;
        }
    }
    self->searched = max_u32((uint32_t)self->searched, (uint32_t)less(self->size, 3));
    return true;
}
