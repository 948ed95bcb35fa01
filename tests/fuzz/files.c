/* Unpacks one input into files. Marks stand for padding, so an input is mostly the bytes that a
 * parser looks at, and a byte that is put in or taken out does not shift every sector after it.
 * seeds/packing.py writes the marks. */
#include <fcntl.h>
#include <unistd.h>

#include "decoder/disc/codes.h"
#include "tests/fuzz/fuzz.h"

enum { MARK_BYTES = 4, LARGEST_FILE = 1 << 22 };
enum {
    NEXT_FILE = 'f',
    GO_TO = 'g',       /* the offset in the next three bytes */
    RAW_SECTOR = 'r',  /* starts a Mode 2 sector, with the subheader in the next four */
    DATA_SECTOR = 'd', /* goes to the next multiple of 2048 */
};

typedef struct {
    int descriptor;
    uint32_t at;
    uint32_t unit; /* the size is a multiple of this */
} packed_file;

void enter_scratch_folder(void) {
    const char *folder = getenv("PSXFMV_FUZZ_FOLDER");
    if (folder == NULL || chdir(folder) != 0) {
        broken("PSXFMV_FUZZ_FOLDER names a folder for the target's files");
    }
}

static void put(packed_file *file, const uint8_t *bytes, size_t size) {
    REQUIRE(size == 0 || pwrite(file->descriptor, bytes, size, file->at) == (ssize_t)size);
    file->at += (uint32_t)size;
}

static void align(packed_file *file, uint32_t unit) {
    file->unit = unit;
    file->at = (file->at + unit - 1) / unit * unit;
}

static void start_raw_sector(packed_file *file, uint32_t subheader) {
    uint8_t raw[SECTOR_RAW];
    align(file, SECTOR_RAW);
    psxfmv_sector_add_header(raw, file->at / SECTOR_RAW, 2);
    store_le32(raw + RAW_BODY_AT, subheader);
    store_le32(raw + RAW_BODY_AT + 4, subheader);
    put(file, raw, RAW_DATA_AT);
}

__attribute__((no_sanitize("coverage"))) static size_t bytes_before_mark(fuzz_input input) {
    for (size_t at = 0; at + MARK_BYTES <= input.size; at++) {
        if (input.bytes[at] == 0xF5 && input.bytes[at + 1] == 0x9A && input.bytes[at + 2] == 0xC3) {
            return at;
        }
    }
    return input.size;
}

static void fill(packed_file *file, fuzz_input *input) {
    for (unsigned mark = 0; mark != NEXT_FILE && input->size != 0;) {
        const size_t size = bytes_before_mark(*input);
        put(file, input->bytes, size);
        *input = (fuzz_input){input->bytes + size, input->size - size};
        mark = take(input, MARK_BYTES) >> 24;
        if (mark == GO_TO) {
            file->at = take(input, 3) % LARGEST_FILE;
        } else if (mark == RAW_SECTOR) {
            start_raw_sector(file, take(input, 4));
        } else if (mark == DATA_SECTOR) {
            align(file, SECTOR_DATA);
        }
    }
    align(file, file->unit);
}

void unpack_files(fuzz_input input, const char *const names[MOST_FUZZ_FILES]) {
    for (size_t i = 0; i < MOST_FUZZ_FILES && names[i] != NULL; i++) {
        unlink(names[i]);
        if (i == 0 || input.size != 0) {
            packed_file file = {open(names[i], O_WRONLY | O_CREAT | O_EXCL, 0666), .unit = 1};
            REQUIRE(file.descriptor >= 0);
            fill(&file, &input);
            REQUIRE(ftruncate(file.descriptor, file.at) == 0 && close(file.descriptor) == 0);
        }
    }
}
