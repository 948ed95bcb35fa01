/* ECM: any file, without the sync patterns and codes of the sectors in it. It is records of bytes
 * or of sectors, with no index, so one pass notes where each block of the output starts. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/image.h"

enum { BLOCK_BYTES = 0x10000, BUFFER_BYTES = 0x8000, LONGEST_HEADER = 5 };
enum { BYTES, MODE_1_SECTORS, FORM_1_SECTORS, FORM_2_SECTORS };
enum { HAS_CHECKSUM, STORED_CHECKSUM, RUNNING_CHECKSUM }; /* a source's details */

static const struct {
    uint16_t stored;
    uint16_t whole;
} units[] = {{1, 1}, {0x803, SECTOR_RAW}, {0x804, SECTOR_MODE_2}, {0x918, SECTOR_MODE_2}};

typedef struct {
    const input_file *file;
    psxfmv_report report;
    uint64_t at;
    unsigned kind;
    uint32_t left; /* of the record's units */
    uint64_t buffer_at;
    size_t buffered;
    uint8_t buffer[BUFFER_BYTES];
} cursor;

/* Past the end of the file, or after a read error, they are zeros. */
static const uint8_t *peek(cursor *self, size_t size) {
    if (self->at < self->buffer_at || self->at + size > self->buffer_at + self->buffered) {
        self->buffer_at = self->at;
        self->buffered = BUFFER_BYTES;
        if (!psxfmv_input_read(self->file, self->at, self->buffer, BUFFER_BYTES, &self->report)) {
            memset(self->buffer, 0, BUFFER_BYTES);
        }
    }
    return self->buffer + (self->at - self->buffer_at);
}

/* Its count comes out as 0 for the end mark. */
static bool read_header(cursor *self) {
    const uint8_t *bytes = peek(self, LONGEST_HEADER);
    uint64_t count = bytes[0] >> 2 & 31;
    size_t size = 1;
    for (; bytes[size - 1] & 0x80 && size < LONGEST_HEADER; size++) {
        count |= (uint64_t)(bytes[size] & 0x7F) << (7 * size - 2);
    }
    self->kind = bytes[0] & 3;
    self->left = (uint32_t)count + 1;
    self->at += size;
    return count <= UINT32_MAX && !(bytes[size - 1] & 0x80) && self->at <= self->file->size;
}

static const uint8_t *rebuild(unsigned kind, const uint8_t *stored, uint8_t raw[SECTOR_RAW]) {
    psxfmv_sector_add_header(raw, 0, kind == MODE_1_SECTORS ? 1 : 2);
    if (kind == MODE_1_SECTORS) {
        memcpy(raw + RAW_TIME_AT, stored, 3);
        memcpy(raw + RAW_BODY_AT, stored + 3, SECTOR_DATA);
    } else {
        memcpy(raw + RAW_BODY_AT, stored, 4);
        memcpy(raw + RAW_BODY_AT + 4, stored, units[kind].stored);
    }
    psxfmv_sector_add_codes(raw, (sector_form)(kind - MODE_1_SECTORS));
    return raw + SECTOR_RAW - units[kind].whole;
}

/* A block's size is the units left in its first record, and its detail the bytes of the first unit
 * that belong to the block before. */
static const char *unpack_block(const source *self, uint32_t index, uint8_t *bytes) {
    const packed_block *block = &self->blocks[index];
    cursor in = {&self->file, .at = block->offset, .kind = block->method, .left = block->size};
    size_t room = (size_t)min_u64(BLOCK_BYTES, self->size - (uint64_t)index * BLOCK_BYTES);
    for (size_t skipped = block->detail; room != 0; skipped = 0) {
        if (in.left == 0 && (!read_header(&in) || in.left == 0)) {
            return "it cannot be read";
        }
        const uint32_t count = in.kind == BYTES ? min_u32(in.left, BUFFER_BYTES / 8) : 1;
        const size_t stored = (size_t)count * units[in.kind].stored;
        uint8_t raw[SECTOR_RAW];
        const uint8_t *whole =
            in.kind == BYTES ? peek(&in, stored) : rebuild(in.kind, peek(&in, stored), raw);
        const size_t size = (size_t)min_u64(room, (size_t)count * units[in.kind].whole - skipped);
        memcpy(bytes, whole + skipped, size);
        bytes += size;
        room -= size;
        in.at += stored;
        in.left -= count;
    }
    return in.report.error[0] != 0 ? "it cannot be read" : NULL;
}

/* A damaged sector gets codes that fit it, so only the checksum of the whole can tell. */
static bool follow(source *self, const uint8_t *bytes, size_t size, psxfmv_report *report) {
    uint32_t *details = self->details;
    details[RUNNING_CHECKSUM] = psxfmv_edc(details[RUNNING_CHECKSUM], bytes, size);
    return self->followed != self->block_count || !details[HAS_CHECKSUM] ||
           details[RUNNING_CHECKSUM] == details[STORED_CHECKSUM] ||
           psxfmv_warn(
               report,
               "%s: the checksum at its end is wrong, so it is damaged; ECM cannot show where",
               self->file.path);
}

static const packing ecm_packing = {"block", unpack_block, follow};

static bool add_record(source *file, cursor *in, uint32_t count, psxfmv_report *report) {
    const uint64_t start = file->size;
    const unsigned whole = units[in->kind].whole;
    file->size += (uint64_t)count * whole;
    for (uint64_t next; (next = (uint64_t)file->block_count * BLOCK_BYTES) < file->size;) {
        const uint32_t passed = (uint32_t)((next - start) / whole);
        const packed_block block = {in->at + (uint64_t)passed * units[in->kind].stored,
                                    count - passed, (uint32_t)((next - start) % whole),
                                    .method = (uint8_t)in->kind};
        if (!psxfmv_source_add_block(file, block, report)) {
            return false;
        }
    }
    in->at += (uint64_t)count * units[in->kind].stored;
    return true;
}

bool psxfmv_ecm_unpack(source *file, psxfmv_report *report) {
    cursor in = {.file = &file->file};
    if (file->size < 4 || memcmp(peek(&in, 4), "ECM", 4) != 0) {
        return true;
    }
    if (!psxfmv_source_pack(file, &ecm_packing, BLOCK_BYTES, report)) {
        return false;
    }
    in.at = 4;
    uint64_t record = in.at;
    for (; read_header(&in) && in.report.error[0] == 0; record = in.at) {
        const uint64_t present = (in.file->size - in.at) / units[in.kind].stored;
        if (in.left == 0 && in.file->size - in.at >= 4) {
            file->details[HAS_CHECKSUM] = true;
            file->details[STORED_CHECKSUM] = load_le32(peek(&in, 4));
            return true;
        }
        if (!add_record(file, &in, (uint32_t)min_u64(in.left, present), report)) {
            return false;
        }
        if (present < in.left || in.left == 0) {
            break;
        }
    }
    file->is_cut = true;
    return in.report.error[0] != 0
               ? psxfmv_fail(report, "%s", in.report.error)
               : psxfmv_warn(report,
                             "%s: the record at byte %" PRIu64 " is damaged or cut short; %" PRIu64
                             " bytes of the image come before its end",
                             file->file.path, record, file->size);
}
