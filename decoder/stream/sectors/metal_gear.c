/* Metal Gear Solid's subtitles: a sector before the movie, with a chain of texts and their frames.
 */
#include "decoder/stream/str.h"

enum { MARK_AT = 0x28, SIZE_AT = 0x2C, ENTRIES_AT = 0x30, ENTRY_HEADER = 16, SECTOR_BYTES = 2048 };
enum { LINE_BREAK = 0x807B, U_UMLAUT = 0x1F20 };

static bool probe(const psxfmv_sector *sector) {
    const uint8_t *data = sector->data;
    return load_le16(data + STR_CHUNK_AT) == 0 && is_all_zeros(data + STR_WIDTH_AT, 16) &&
           load_le32(data + MARK_AT) == 0x00100000 && load_le32(data + SIZE_AT) > ENTRY_HEADER;
}

static void parse(const psxfmv_sector *sector, sector_part *part) {
    (void)sector;
    part->kind = PART_SUBTITLES;
}

const stream_container psxfmv_container_metal_gear = {"metal-gear", STR_TYPE(1), ~0U, probe,
                                                      .parse = parse};

static void put_time(FILE *out, const psxfmv_item *item, uint64_t frames) {
    const uint64_t time = (frames * 2000 * item->fps_denominator / item->fps_numerator + 1) / 2;
    fprintf(out, "%02u:%02u:%02u,%03u", (unsigned)(time / 3600000), (unsigned)(time / 60000 % 60),
            (unsigned)(time / 1000 % 60), (unsigned)(time % 1000));
}

/* An empty line would end the entry. Most of the two-byte codes are not known. */
static void put_text(FILE *out, const uint8_t *text, const uint8_t *end) {
    bool is_line_empty = true;
    while (text + 1 < end && *text != 0) {
        const bool is_pair = (*text < ' ' || *text > '~') && text[1] != 0;
        const uint64_t code = load_be(text, 1U + is_pair);
        text += 1 + is_pair;
        if (code == LINE_BREAK) {
            fputs(is_line_empty ? "" : "\n", out);
        } else if (code >= ' ' && code <= '~') {
            fputc((int)code, out);
        } else {
            fputs(code == U_UMLAUT ? "\xC3\xBC" : "\xEF\xBF\xBD", out);
        }
        is_line_empty = code == LINE_BREAK;
    }
    fputs(is_line_empty ? "\n" : "\n\n", out);
}

bool psxfmv_subtitles_write(const psxfmv_item *item, FILE *out, psxfmv_report *report) {
    psxfmv_sector sector;
    if (!psxfmv_disc_read(item->disc, item->first_sector, &sector, report)) {
        return false;
    }
    uint64_t step = ENTRY_HEADER;
    unsigned number = 1;
    for (uint64_t at = ENTRIES_AT; step >= ENTRY_HEADER && at + ENTRY_HEADER < SECTOR_BYTES;
         at += step) {
        const uint8_t *entry = sector.data + at;
        const uint64_t start = max_u32(load_le32(entry + 4), 1) - 1;
        step = load_le32(entry);
        fprintf(out, "%u\n", number++);
        put_time(out, item, start);
        fputs(" --> ", out);
        put_time(out, item, start + load_le32(entry + 8));
        fputc('\n', out);
        put_text(out, entry + ENTRY_HEADER, sector.data + SECTOR_BYTES);
    }
    return step == 0 || psxfmv_warn(report, "%s: sector %u: the subtitles after %u are not in it",
                                    psxfmv_disc_path(item->disc), item->first_sector, number - 1);
}
