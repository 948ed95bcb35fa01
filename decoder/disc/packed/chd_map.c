/* Where each hunk is. A compressed file's map is its last part: a Huffman code, the kind of every
 * hunk in that code, and then each hunk's length and CRC. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/content.h"
#include "decoder/disc/packed/chd.h"

enum { FIRST_HUNK_AT = 4, CRC_AT = 10, LENGTH_BITS_AT = 12, COPY_BITS_AT = 13, HEADER_BYTES = 16 };
enum { SYMBOLS = 16, LONGEST_CODE = 8, ENTRY_BYTES = 12 };
enum { COPY = 5, SHORT_RUN = 7, LONG_RUN, SAME_COPY, NEXT_COPY };

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t at; /* in bits */
    uint8_t lengths[SYMBOLS];
    uint8_t symbols[1 << LONGEST_CODE]; /* by the next bits */
} map_reader;

static uint32_t take(map_reader *self, unsigned bits) {
    uint32_t value = 0;
    for (; bits != 0; bits--, self->at++) {
        const unsigned byte = self->at / 8 < self->size ? self->bytes[self->at / 8] : 0;
        value = value << 1 | (byte >> (7 - self->at % 8) & 1);
    }
    return value;
}

/* A length of 1 is an escape, for itself or for a run. The longest codes have the lowest values. */
static bool read_code(map_reader *self) {
    for (unsigned symbol = 0; symbol < SYMBOLS;) {
        uint32_t length = take(self, 4);
        const bool is_run = length == 1 && (length = take(self, 4)) != 1;
        for (uint32_t left = is_run ? take(self, 4) + 3 : 1; left != 0 && symbol < SYMBOLS;
             left--) {
            self->lengths[symbol++] = (uint8_t)length;
        }
    }
    size_t filled = 0;
    for (unsigned length = LONGEST_CODE; length != 0; length--) {
        const size_t span = sizeof self->symbols >> length;
        for (unsigned symbol = 0; symbol < SYMBOLS; symbol++) {
            if (self->lengths[symbol] != length) {
                continue;
            }
            if (filled + span > sizeof self->symbols) {
                return false;
            }
            memset(self->symbols + filled, (int)symbol, span);
            filled += span;
        }
    }
    return true;
}

static uint8_t take_symbol(map_reader *self) {
    const uint8_t symbol = self->symbols[take(self, LONGEST_CODE)];
    self->at += self->lengths[symbol];
    self->at -= LONGEST_CODE;
    return symbol;
}

static bool read_kinds(map_reader *self, source *file, uint32_t hunks, psxfmv_report *report) {
    uint8_t kind = 0;
    for (uint32_t left = 0; file->block_count < hunks; left--) {
        if (left == 0) {
            const uint8_t symbol = take_symbol(self);
            left = symbol == LONG_RUN ? 16U * take_symbol(self) + 16 : 0;
            left += symbol == LONG_RUN || symbol == SHORT_RUN ? take_symbol(self) + 3U : 0;
            kind = left == 0 ? symbol : kind;
            left += left == 0;
        }
        if (!psxfmv_source_add_block(file, (packed_block){.method = kind}, report)) {
            return false;
        }
    }
    return true;
}

/* The map's CRC is of its entries in this form. */
static uint16_t add_entry(uint16_t crc, packed_block block) {
    uint8_t entry[ENTRY_BYTES] = {block.method};
    store_be(entry + 1, 3, block.size);
    store_be(entry + 4, 6, block.offset);
    store_be(entry + 10, 2, block.detail);
    return psxfmv_crc16(crc, entry, sizeof entry);
}

static bool read_places(map_reader *self, source *file, const uint8_t *header) {
    uint64_t offset = load_be(header + FIRST_HUNK_AT, 6);
    uint32_t original = 0;
    uint16_t crc = 0xFFFF;
    for (uint32_t i = 0; i < file->block_count; i++) {
        packed_block *block = &file->blocks[i];
        const unsigned kind = block->method;
        if (kind <= CHD_STORED) {
            block->offset = offset;
            block->size =
                kind == CHD_STORED ? file->block_bytes : take(self, header[LENGTH_BITS_AT]);
            block->detail = take(self, 16);
            /* One that would grow is stored. Each copy of it would read the excess again. */
            if (block->size > file->block_bytes) {
                return false;
            }
            offset += block->size;
            crc = add_entry(crc, *block);
            continue;
        }
        original = kind == COPY ? take(self, header[COPY_BITS_AT]) : original + (kind == NEXT_COPY);
        if ((kind != COPY && kind != SAME_COPY && kind != NEXT_COPY) || original >= i) {
            return false;
        }
        crc = add_entry(crc, (packed_block){.offset = original, .method = COPY});
        *block = file->blocks[original];
    }
    return crc == load_be(header + CRC_AT, 2);
}

static bool read_plain_map(source *file, uint64_t offset, uint32_t hunks, psxfmv_report *report) {
    uint8_t *entries = psxfmv_allocate(4 * (size_t)hunks, report);
    bool ok = entries != NULL &&
              psxfmv_input_read(&file->file, offset, entries, 4 * (size_t)hunks, report);
    for (size_t i = 0; ok && i < hunks; i++) {
        const uint64_t place = load_be32(entries + 4 * i);
        ok = psxfmv_source_add_block(file,
                                     (packed_block){place * file->block_bytes, file->block_bytes,
                                                    .method = place ? CHD_UNCHECKED : CHD_ZEROS},
                                     report);
    }
    free(entries);
    return ok;
}

bool psxfmv_chd_read_map(source *file, uint64_t offset, uint32_t hunks, psxfmv_report *report) {
    const input_file *stored = &file->file;
    if (offset == 0 || offset >= stored->size) {
        return psxfmv_fail(report,
                           "%s: the file ends at byte %" PRIu64 ", without its map of hunks",
                           stored->path, stored->size);
    }
    if (file->details[0] == 0) {
        return read_plain_map(file, offset, hunks, report);
    }
    uint8_t header[HEADER_BYTES];
    if (!psxfmv_input_read(stored, offset, header, sizeof header, report)) {
        return false;
    }
    const size_t size = min_u32(load_be32(header), ENTRY_BYTES * hunks + 64);
    uint8_t *bytes = psxfmv_allocate(size, report);
    map_reader self = {.bytes = bytes, .size = size};
    const bool is_read =
        bytes != NULL && psxfmv_input_read(stored, offset + HEADER_BYTES, bytes, size, report);
    const bool ok = is_read && header[LENGTH_BITS_AT] <= 24 && header[COPY_BITS_AT] <= 32 &&
                    read_code(&self) && read_kinds(&self, file, hunks, report) &&
                    read_places(&self, file, header);
    free(bytes);
    return ok ||
           (is_read && psxfmv_fail(report, "%s: the map of hunks, at byte %" PRIu64 ", is damaged",
                                   stored->path, offset));
}

/* Its size is 0 if no codec takes it. One that would not compress is known by its sync pattern. */
static packed_block identify(const source *file, uint64_t offset, const uint8_t *stored,
                             uint8_t *hunk) {
    const size_t present = (size_t)min_u64(file->block_bytes, file->file.size - offset);
    for (unsigned method = 0; method < CHD_CODECS; method++) {
        size_t size = present;
        if (psxfmv_chd_unpack(file, method, stored, &size, hunk)) {
            return (packed_block){offset, (uint32_t)size,
                                  psxfmv_crc16(0xFFFF, hunk, file->block_bytes),
                                  .method = (uint8_t)method};
        }
    }
    const bool is_stored = present == file->block_bytes && has_sync(stored);
    return (packed_block){offset, is_stored ? file->block_bytes : 0, .method = CHD_UNCHECKED};
}

bool psxfmv_chd_walk(source *file, uint64_t offset, uint32_t hunks, psxfmv_report *report) {
    uint8_t *stored = psxfmv_allocate(2 * (size_t)file->block_bytes, report);
    bool ok = stored != NULL;
    file->block_count = 0;
    while (ok && file->block_count < hunks && offset < file->file.size) {
        ok = psxfmv_input_read(&file->file, offset, stored, file->block_bytes, report) &&
             psxfmv_advance(report,
                            (psxfmv_progress){"scanning", "hunks", file->block_count, hunks});
        const packed_block block = identify(file, offset, stored, stored + file->block_bytes);
        if (block.size == 0) {
            break;
        }
        ok = ok && psxfmv_source_add_block(file, block, report);
        offset += block.size;
    }
    free(stored);
    return ok;
}
