/* TIM: pixels for the GPU, after the palettes if it has any. Each of the two is a size, a place in
 * VRAM, and a width in halfwords and a height. */
#include "decoder/still/still.h"

enum { FLAGS_AT = 4, HEADER = 8, SECTION_HEADER = 12, HAS_PALETTES = 8, MOST_PALETTES = 256 };

typedef struct {
    uint32_t halfwords;
    uint32_t height;
    uint32_t bytes; /* with its header; 0 if it is not one */
} section;

/* A few tools miscount the size. That passes only where nothing else could be meant. */
static section parse_section(const uint8_t *header, bool is_sure) {
    const uint32_t halfwords = load_le16(header + 8);
    const uint32_t height = load_le16(header + 10);
    const bool fits = halfwords - 1 < 1024 && height - 1 < 512;
    const uint32_t bytes = fits ? SECTION_HEADER + 2 * halfwords * height : 0;
    const bool agrees = load_le32(header) - bytes <= 2 && load_le16(header + 4) < 1024 &&
                        load_le16(header + 6) <= 512;
    if (fits && agrees) {
        return (section){halfwords, height, load_le32(header)};
    }
    return (section){halfwords, height, is_sure ? bytes : 0};
}

static unsigned bits_of(uint32_t flags) {
    static const uint8_t bits[] = {4, 8, 16, 24};
    return bits[flags & 3];
}

bool psxfmv_still_try_tim(still_search *self) {
    const uint32_t flags = load_le32(self->head + FLAGS_AT);
    const bool is_sure = search_is_sure(self);
    const section palettes =
        flags & HAS_PALETTES ? parse_section(self->head + HEADER, is_sure) : (section){0};
    section pixels = {0};
    if ((flags & ~(HAS_PALETTES | 3U)) == 0 && (palettes.bytes != 0 || !(flags & HAS_PALETTES))) {
        uint8_t header[SECTION_HEADER];
        if (!psxfmv_space_read(&self->space, self->at + HEADER + palettes.bytes, header,
                               sizeof header, self->report)) {
            return false;
        }
        pixels = parse_section(header, is_sure);
    }
    const unsigned bits = bits_of(flags);
    const uint32_t bytes = HEADER + palettes.bytes + pixels.bytes;
    const bool is_whole = psxfmv_space_has(&self->space, self->at + bytes);
    if (pixels.bytes == 0 || pixels.halfwords * 16 < bits) {
        return !is_sure ||
               psxfmv_fail(self->report, "%s: the TIM's type or size is not one that is read",
                           self->media->file.path);
    }
    if (!is_whole && !is_sure) {
        return true;
    }
    const uint32_t count = bits > 8 ? 1 : palettes.halfwords * palettes.height >> bits;
    const psxfmv_item item = {
        PSXFMV_ITEM_IMAGE,       "tim",
        .container = "tim",      .width = pixels.halfwords * 16 / bits,
        .height = pixels.height, .frames = (uint32_t)clamp((int32_t)count, 1, MOST_PALETTES)};
    return psxfmv_still_add(self, item, self->at, bytes) &&
           (is_whole ||
            psxfmv_warn(self->report, "%s: the file ends at byte %llu, within its pixels",
                        self->media->file.path, (unsigned long long)self->media->file.size));
}

static void put_colour(uint8_t *to, uint32_t colour) {
    for (size_t i = 0; i < 3; i++, colour >>= 5) {
        to[i] = (uint8_t)((colour & 31) << 3 | (colour & 31) >> 2);
    }
}

/* With no palette, an index is a grey. */
bool psxfmv_tim_paint(const psxfmv_frame *frame, psxfmv_picture *picture, psxfmv_report *report) {
    if (picture->format.depth != PSXFMV_DEPTH_24 || picture->format.is_signed) {
        return psxfmv_fail(report, "%s: a TIM is decoded only to unsigned 24 bits", frame->path);
    }
    const uint32_t flags = load_le32(frame->data + FLAGS_AT);
    const size_t bits = bits_of(flags);
    const section palettes =
        flags & HAS_PALETTES ? parse_section(frame->data + HEADER, true) : (section){0};
    const uint8_t *header = frame->data + HEADER + palettes.bytes;
    const size_t pitch = 2 * (size_t)load_le16(header + 8);
    uint8_t *to = picture->pixels;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++, to += 3) {
        const size_t x = i % picture->width;
        const uint8_t *at = header + SECTION_HEADER + i / picture->width * pitch + x * bits / 8;
        const size_t index = bits == 4 ? *at >> x % 2 * 4 & 15U : *at;
        const size_t entry = ((size_t)(frame->number - 1) << bits) + index;
        if (bits == 24) {
            memcpy(to, at, 3);
        } else if (bits == 16) {
            put_colour(to, load_le16(at));
        } else if (palettes.bytes == 0) {
            memset(to, (int)(bits == 4 ? 17 * index : index), 3);
        } else {
            const bool exists = entry < (size_t)palettes.halfwords * palettes.height;
            put_colour(to,
                       exists ? load_le16(frame->data + HEADER + SECTION_HEADER + 2 * entry) : 0);
        }
    }
    return true;
}
