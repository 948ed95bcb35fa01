/* Input that once crashed a parser, or cost out of all proportion to its size. */
#include <errno.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/codes.h"
#include "decoder/output/file.h"
#include "tests/hardening/hostile.h"

TestSuite(faults, .init = measure_memory_truly);

/* One record of bytes, and the end mark. */
static blob ecm_of(blob content) {
    const size_t count = content.size - 1;
    uint8_t head[] = {'E',
                      'C',
                      'M',
                      0,
                      (uint8_t)(0x80 | count << 2),
                      (uint8_t)(0x80 | count >> 5),
                      (uint8_t)(0x80 | count >> 12),
                      (uint8_t)(count >> 19)};
    uint8_t tail[9] = {0xFC, 0xFF, 0xFF, 0xFF, 0x3F};
    store_le32(tail + 5, psxfmv_edc(0, content.bytes, content.size));
    return join_blobs(join_blobs((blob){head, sizeof head}, content), (blob){tail, sizeof tail});
}

Test(faults, a_compressed_image_in_an_ecm) {
    const blob images[] = {chd_header("\0\0\0", 400 * 2448, 1 << 24), {(uint8_t *)"CDZ", 4}};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        const blob ecm = ecm_of(join_blobs(images[i], zeros(1000)));
        expect_refusal(PSXFMV("info", write_blob("a.ecm", ecm)), 3, "holds a compressed image");
    }
}

Test(faults, a_hunk_that_is_longer_packed_than_unpacked) {
    /* Sixteen codes of four bits, the first of them, a length of 2449, and a CRC. */
    uint8_t map[] = {0, 0,    0,    13,   0,    0,    0,    0,    0,    0, 0,    0,    16, 0, 0,
                     0, 0x44, 0x44, 0x44, 0x44, 0x44, 0x44, 0x44, 0x44, 0, 0x99, 0x10, 0,  0};
    const uint8_t entry[12] = {0, 0, 0x09, 0x91};
    store_be(map + 10, 2, psxfmv_crc16(0xFFFF, entry, sizeof entry));
    const blob chd = join_blobs(chd_header("cdzl", 2448, 2448), (blob){map, sizeof map});
    expect_refusal(PSXFMV("info", lengthened(write_blob("a.chd", chd), 4096)), 3,
                   "the map of hunks, at byte 124, is damaged");
}

Test(faults, many_compressed_tracks_take_the_memory_of_one) {
    write_blob("a.ecm", ecm_of(zeros(1500 * RAW)));
    const char *track = "FILE a.ecm BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\n";
    expect_text(text_of_blob(quietly(PSXFMV("info", write_lines("a.cue", "", track, 90)))),
                "track 90");
    expect_little_memory();
}

Test(faults, packets_that_share_their_bytes) {
    enum { BLOCK = 4096, ENTRIES = 80 };
    const blob movie = zeros(2048 + BLOCK);
    uint8_t *block = movie.bytes + 2048;
    memcpy(movie.bytes, "VMNK", 4);
    movie.bytes[0x1C] = movie.bytes[0x20] = 16;
    copy_bytes(block, (const uint8_t *)"\x20\0\0\x38\1\0\2\0KLBS", 12);
    store_le32(block + 12, BLOCK);
    store_le32(block + 16, ENTRIES);
    for (size_t i = 0; i < ENTRIES; i++) {
        copy_bytes(block + 0x20 + 0x30 * i + 8, (const uint8_t *)(i == 0 ? "SCIPPDTS" : "SDNSSDTS"),
                   8);
        store_le32(block + 0x20 + 0x30 * i + 28, BLOCK / 2);
    }
    const outcome result = PSXFMV("decode", write_blob("a.mov", movie), "--item", "2", "-o", "-");
    cr_assert_eq(result.out.size, BLOCK / 2 / 16 * 28 * 2, "%zu bytes", result.out.size);
    expect_text(result.errors, "a packet is damaged");
}

/* Counting the headers from each sector took quadratic time. From the last it finds this movie. */
Test(faults, a_table_of_headers_is_counted_only_from_its_start) {
    const blob iso = zeros(24 * 2048);
    uint8_t *table = iso.bytes + 17 * 2048;
    memcpy(iso.bytes + 16 * 2048, "\1CD001", 6);
    for (size_t i = 0; i < 128; i++) {
        copy_bytes(table + 32 * i,
                   (const uint8_t *)(i < 64 ? "\x60\1\1\x80\0\0\xFF\1" : "\x60\1\1\x80\0\0\1\0"),
                   8);
        store_le32(table + 32 * i + 16, 16 << 16 | 16);
    }
    copy_bytes(table + 2 * 2048, (const uint8_t *)"\x20\0\0\x38\1\0\2\0", 8);
    const char *listing = text_of_blob(PSXFMV("info", write_blob("a.iso", iso)).out);
    expect_text(listing, "No STR movie");
}

Test(faults, wacwac_codes_that_all_overlap) {
    enum { ENTRIES = 100, SIZE = 0x38 + ENTRIES * (4 * 8 + 4) };
    static const uint8_t places[] = {0x08, 0x0C, 0x14, 0x20, 0x2C};
    const blob tables = zeros(SIZE);
    memset(tables.bytes + 0x38, 1, SIZE - 0x38);
    store_le32(tables.bytes, SIZE);
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        store_le32(tables.bytes + places[i], ENTRIES << 16 | 1);
    }
    const blob sector = zeros(2336);
    memcpy(sector.bytes, "\1\1\x48\0\1\1\x48\0\x60\1\2\0\0\0\1\0\1", 17);
    store_le32(sector.bytes + 24, 208 << 16 | 320);
    expect_refusal(PSXFMV("decode", write_blob("a.str", sector), "--tables",
                          write_blob("ram", tables), "-o", "-"),
                   0, "an unknown bitstream header");
}

Test(faults, a_long_sound_that_nearly_fits_everywhere) {
    const char *text = VECTOR_START "listen\nwait 338688000\nsound 0..220000 0*220000 1\n";
    const outcome result = PSXFMV("verify", write_scratch_text("a.vec", text));
    cr_assert_eq(result.status, 3);
    expect_text(text_of("%s%s", result.out.bytes, result.errors), "a.vec:5: over the limit");
}

Test(faults, repeats_cost_little_in_json) {
    const char *picture = "picture 24 1024x592\ncodes 0\npixels 00*1818624\n";
    quietly(PSXFMV("verify", write_lines("a.vec", VECTOR_START, picture, 4), "--export-json",
                   scratch("json")));
    expect_little_memory();
}

Test(faults, mpeg_pictures_that_grow_after_the_first) {
    const blob stream = join_blobs(mpeg_pack(16, 16), mpeg_pack(4095, 4095));
    const outcome result = PSXFMV("decode", write_blob("a.mpg", stream), "-o", "-");
    cr_assert_eq(result.out.size, 6 * 16 * 16 * 3, "%s", result.errors);
    expect_text(result.errors, "frame 6 of the MPEG from sector 0 is lost");
}

Test(faults, packet_movies_past_the_limit_are_not_dropped_in_silence) {
    const blob movie = zeros(2048);
    memcpy(movie.bytes, "\x74\x55\x89\x08\x10\0\x10\0\2\0\1\0\0\0\0\0\x20\0\0\x38\1\0\2", 23);
    expect_refusal(PSXFMV("info", write_repeats("a.vlc", zeros(0), movie, 30001)), 3,
                   "over the limit of 30000 movies and sounds");
}

Test(faults, a_huge_number_in_a_log_is_not_computed_with) {
    const char *log = write_scratch_text("a.log", "cdrom/cd-queue\n--- DELAY 2395000 cycles\n"
                                                  "B delay1: INT1:00:02:9223372036854775807\n");
    expect_refusal(PSXFMV("import", log, "-d", scratch("out")), 3, "a.log:3: expected");
}

Test(faults, an_unchecked_write_keeps_its_cause_until_the_end) {
    psxfmv_report report = {0};
    output_file file;
    cr_assert(psxfmv_file_create(&file, "/dev/full", false, &report));
    fprintf(file.stream, "%100000s", "");
    errno = ENOTTY;
    cr_assert_not(psxfmv_file_commit(&file, &report));
    expect_text(report.error, "No space left on device");
    psxfmv_file_close(&file);
}
