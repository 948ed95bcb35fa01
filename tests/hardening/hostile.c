#include "tests/hardening/hostile.h"

#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "decoder/base/bytes.h"

void measure_memory_truly(void) {
    const char *options = getenv("ASAN_OPTIONS");
    setenv("ASAN_OPTIONS", text_of("%s:quarantine_size_mb=0", options != NULL ? options : ""), 1);
}

void expect_little_memory(void) {
    struct rusage usage;
    cr_assert_eq(getrusage(RUSAGE_CHILDREN, &usage), 0);
    cr_assert_lt(usage.ru_maxrss, 256000000 / 1024, "%ld KiB", usage.ru_maxrss);
}

const char *write_repeats(const char *name, blob head, blob piece, size_t count) {
    const char *path = write_scratch(name, head.bytes, head.size);
    FILE *file = fopen(path, "ab");
    cr_assert_not_null(file);
    while (count != 0 && fwrite(piece.bytes, piece.size, 1, file) == 1) {
        count--;
    }
    cr_assert(fclose(file) == 0 && count == 0, "cannot write %s", path);
    return path;
}

const char *write_lines(const char *name, const char *head, const char *line, size_t count) {
    return write_repeats(name, (blob){(uint8_t *)head, strlen(head)},
                         (blob){(uint8_t *)line, strlen(line)}, count);
}

const char *lengthened(const char *path, uint64_t size) {
    cr_assert_eq(truncate(path, (off_t)size), 0);
    return path;
}

blob zeros(size_t size) {
    return (blob){test_memory(size), size};
}

const char *write_blob(const char *name, blob bytes) {
    return write_scratch(name, bytes.bytes, bytes.size);
}

blob chd_header(const char codec[4], uint32_t hunk_bytes, uint64_t unpacked_bytes) {
    const blob header = zeros(0x7C);
    memcpy(header.bytes, "MComprHD\0\0\0\x7C\0\0\0\5", 16);
    memcpy(header.bytes + 0x10, codec, 4);
    store_be(header.bytes + 0x20, 8, unpacked_bytes);
    store_be(header.bytes + 0x28, 8, header.size);
    store_be(header.bytes + 0x38, 4, hunk_bytes);
    return header;
}

blob mpeg_pack(unsigned width, unsigned height) {
    /* libavcodec drops a picture that is far too short for its size. */
    enum { PICTURES = 3, PICTURE_BYTES = 20000, LENGTH_AT = 16, SIZE_AT = 23 };
    static const char head[] = "\0\0\1\xBA\x21\0\1\0\1\x80\0\1"
                               "\0\0\1\xE0..\x0F"
                               "\0\0\1\xB3...\x13\xFF\xFF\xE0\x18";
    static const char picture[] = "\0\0\1\0\0\x0F\xFF\xF8\0\0\1\1\x0B\x94\xA5\x22\x20";
    const blob pack = zeros(sizeof head - 1 + PICTURES * PICTURE_BYTES);
    memcpy(pack.bytes, head, sizeof head);
    store_be(pack.bytes + LENGTH_AT, 2, pack.size - LENGTH_AT - 2);
    store_be(pack.bytes + SIZE_AT, 3, width << 12 | height);
    for (size_t i = 0; i < PICTURES; i++) {
        memcpy(pack.bytes + sizeof head - 1 + i * PICTURE_BYTES, picture, sizeof picture);
    }
    return pack;
}
