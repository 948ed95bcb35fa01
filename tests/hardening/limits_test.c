/* Goes past each limit of docs/safety.md. */
#include "decoder/base/bytes.h"
#include "tests/hardening/hostile.h"

TestSuite(limits, .init = measure_memory_truly);

enum { MIB = 1 << 20 };

static void expect_limit(outcome result, const char *cause) {
    expect_refusal(result, 3, cause);
    expect_little_memory();
}

/* What is within the limit is still read. */
static void expect_part_refused(const char *path, const char *cause) {
    const outcome result = PSXFMV("info", path);
    cr_assert_eq(result.status, 0, "%s", result.errors);
    expect_text(result.errors, cause);
    expect_limit(PSXFMV("info", path, "--strict"), cause);
}

static const char *sheet_of(const char *track, size_t count) {
    write_scratch("a.bin", zeros(RAW).bytes, RAW);
    return write_lines("a.cue", "", text_of("FILE a.bin BINARY\n%s", track), count);
}

Test(limits, tracks_and_sheets) {
    const char *track = "TRACK 01 AUDIO\nINDEX 01 00:00:00\n";
    expect_text(text_of_blob(quietly(PSXFMV("info", sheet_of(track, 99)))), "track 99");
    expect_limit(PSXFMV("info", sheet_of(track, 100)), "limit of 99 tracks");
    expect_limit(PSXFMV("info", sheet_of("", 101)), "limit of 100 files");
    expect_limit(PSXFMV("info", sheet_of(text_of("%sPOSTGAP 100:00:00", track), 1)),
                 "ends after 100 minutes");
    expect_limit(PSXFMV("info", lengthened(sheet_of(track, 1), MIB + 1)), "limit of 1 MiB");
    const char *sheet = sheet_of(track, 2);
    lengthened(scratch("a.bin"), 900001ULL * RAW);
    expect_limit(PSXFMV("info", sheet), "track 2 starts after the limit of 200 minutes");
}

Test(limits, what_an_image_unpacks_to) {
    expect_limit(PSXFMV("info", write_blob("a.chd", chd_header("cdzl", 2448, 2048ULL * MIB + 1))),
                 "unpacks to more than the limit of 2 GiB");
    expect_limit(PSXFMV("info", write_blob("a.chd", chd_header("cdzl", 429 * 2448, MIB))),
                 "hunks are over the limit of 1 MiB");
    const blob head = {(uint8_t *)"CDZ\0\0\0\0\0\0\0\1\0", 12};
    const blob empty_block = {(uint8_t *)"\0\0\0\0\0\0\1\0", 8};
    expect_limit(PSXFMV("info", write_repeats("a.cdz", head, empty_block, 32769)),
                 "unpacks to more than the limit of 2 GiB");
}

enum { ROOT = 17 };

/* Returns its size. */
static size_t put_record(uint8_t *at, uint32_t sector, uint32_t folder_sectors, size_t letters) {
    at[0] = (uint8_t)(33 + letters);
    store_le32(at + 2, sector);
    store_le32(at + 10, 2048 * folder_sectors);
    at[25] = folder_sectors != 0 ? 2 : 0;
    at[32] = (uint8_t)letters;
    memset(at + 33, 'A', letters);
    return at[0];
}

static blob empty_iso(uint32_t root_sectors, uint32_t other_sectors) {
    const blob iso = zeros((size_t)(ROOT + root_sectors + other_sectors) * 2048);
    memcpy(iso.bytes + 16 * 2048, "\1CD001", 6);
    put_record(iso.bytes + 16 * 2048 + 156, ROOT, root_sectors, 1);
    return iso;
}

static const char *folders_within_folders(uint32_t depth, size_t letters) {
    const blob iso = empty_iso(1, depth);
    for (uint32_t sector = ROOT; sector < ROOT + depth; sector++) {
        put_record(iso.bytes + sector * 2048, sector + 1, 1, letters);
    }
    put_record(iso.bytes + (ROOT + depth) * 2048, 0, 0, 1);
    return write_blob("a.iso", iso);
}

Test(limits, folders_and_files) {
    expect_text(text_of_blob(quietly(PSXFMV("info", folders_within_folders(32, 1)))), "A/A/A");
    expect_part_refused(folders_within_folders(33, 1), "over the limit of 32 deep");
    expect_part_refused(folders_within_folders(6, 200), "over the limit of 1,000 bytes");

    enum { EACH_SECTOR = 60, SECTORS = 100000 / EACH_SECTOR + 1 };
    const blob iso = empty_iso(SECTORS, 0);
    for (size_t i = 0; i < SECTORS * EACH_SECTOR; i++) {
        put_record(iso.bytes + (ROOT + i / EACH_SECTOR) * 2048 + i % EACH_SECTOR * 34, 0, 0, 1);
    }
    expect_limit(PSXFMV("info", write_blob("a.iso", iso)), "over the limit of 100,000 files");
}

/* Of 2336 bytes. It is a whole sound. */
static blob last_sound_sector(void) {
    const blob sector = zeros(2336);
    memcpy(sector.bytes, "\1\0\xE4\0\1\0\xE4\0", 8);
    for (size_t i = 0; i < 2304; i++) {
        sector.bytes[8 + i] = (uint8_t)(i % 128 < 16 ? 0x08 : i);
    }
    return sector;
}

Test(limits, items) {
    expect_limit(PSXFMV("info", write_repeats("a.xa", zeros(0), last_sound_sector(), 30001)),
                 "over the limit of 30000 movies and sounds");
    const blob tim = {(uint8_t *)"\x10\0\0\0\2\0\0\0\x10\0\0\0\0\0\0\0\2\0\1\0abcd", 24};
    const char *tims = write_repeats("a.tim", zeros(0), tim, 100001);
    const char *cause = "no more than 100000 pictures and samples";
    expect_refusal(PSXFMV("decode", tims, "--item", "100000", "-o", "-"), 0, cause);
    expect_limit(PSXFMV("info", tims, "--strict"), cause);

    const blob stream = zeros(6 * 2048);
    memset(stream.bytes, 0xEE, stream.size);
    for (size_t i = 0; i < 2; i++) {
        memcpy(stream.bytes + i * 2336, last_sound_sector().bytes, 2336);
    }
    /* Two subheaders that differ from their copies end it. */
    memset(stream.bytes + 2 * 2336, 1, 4);
    memset(stream.bytes + 3 * 2336, 1, 4);
    expect_part_refused(write_repeats("a.iso", empty_iso(1, 0), stream, 257),
                        "no more than 256 streams inside files");
}

static const char *frame_of(unsigned width, unsigned sectors) {
    const blob frame = zeros((size_t)sectors * 2048);
    for (unsigned i = 0; i < sectors; i++) {
        const uint32_t header[] = {0x80010160, sectors << 16 | i, 1, 2016,       16 << 16 | width,
                                   0x38000020, 0x20001,           0, 0x38000020, 0x20001};
        for (size_t word = 0; word < COUNT_OF(header); word++) {
            store_le32(frame.bytes + i * 2048 + 4 * word, header[word]);
        }
    }
    return write_blob("a.str", frame);
}

Test(limits, pictures) {
    expect_text(text_of_blob(quietly(PSXFMV("info", frame_of(2048, 512)))), "2048x16, 1 frame");
    expect_part_refused(frame_of(2049, 2), "a side must be 1 to 2048");
    expect_part_refused(frame_of(16, 513), "a frame of 513 sectors is cut at the limit of 512");

    expect_limit(PSXFMV("info", write_blob("a.mpg", mpeg_pack(16, 2049)), "--strict"),
                 "a side must be 1 to 2048");

    const char *codes = write_scratch("a.mdec", "\0\4\0\xFE", 4);
    expect_limit(PSXFMV("decode", codes, "--size", "4096x4097", "-o", "-"),
                 "over the limit of 16777216 pixels");
    expect_limit(PSXFMV("info", lengthened(codes, 16 * MIB + 1)), "over the limit of 16 MiB");
    /* Blocks of a DC and its end, as far as it goes. */
    const blob blocks = {(uint8_t *)"\x20\0\0\2\2\x20", 6};
    const blob header = {(uint8_t *)"\x20\0\0\x38\1\0\2\0", 8};
    expect_limit(PSXFMV("info", write_repeats("a.bs", header, blocks, 16 * MIB / 6)),
                 "over the limit of 16 MiB");
    expect_limit(PSXFMV("info", frame_of(16, 1), "--tables", codes), "over the limit of 16 MiB");
}

Test(limits, dumps_and_sounds) {
    const char *raw = write_scratch_text("a.raw", "ab");
    expect_limit(PSXFMV("compare", raw, raw, "--size", "4096x4097"),
                 "over the limit of 16777216 pixels");
    const char *png = lengthened(write_scratch_text("a.png", "\x89PNG\r\n\x1A\n"), 256 * MIB + 1);
    expect_limit(PSXFMV("compare", png, png), "over the limit of 256 MiB");
    static const char wave[] =
        "RIFF\0\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x44\xAC\0\0\0\0\0\0\2\0\x10\0"
        "data\0\0\0";
    const char *wav = lengthened(write_scratch("a.wav", wave, sizeof wave), 1025 * MIB);
    expect_limit(PSXFMV("compare", wav, wav), "over the limit of 1 GiB");

    static const char stereo[] = "VAGi\0\0\0\0\x10\0\0\0\x40\0\0\0\0\0\xAC\x44";
    const char *vag =
        lengthened(write_scratch("a.vag", stereo, sizeof stereo), 2048ULL * MIB + 2048);
    expect_limit(PSXFMV("decode", vag, "-o", scratch("long.wav")), "WAV's limit of 4 GiB");
}

static outcome verify(const char *head, const char *line, size_t count) {
    return PSXFMV("verify", write_lines("a.vec", text_of(VECTOR_START "%s", head), line, count));
}

static void expect_verdict(outcome result, int status, const char *cause) {
    cr_assert_eq(result.status, status, "exit %d: %s%s", result.status, result.out.bytes,
                 result.errors);
    expect_text(text_of("%s%s", result.out.bytes, result.errors), cause);
    expect_little_memory();
}

Test(limits, the_size_of_a_vector) {
    expect_verdict(verify("", "#234567\n", 2 * MIB), 3, "over the limit of 16 MiB for a file");
    expect_verdict(verify("read 0", " 0", 8000000), 3, "over the limit of 1,000,000 steps");
    expect_verdict(verify("", "check 0 0*524288\n", 513), 3, "over the limit of 2^28 values");
    expect_verdict(verify("", "adpcm 00 1000\nsamples 0\n", 2), 3, "16 MiB of pictures and sound");
    expect_verdict(verify("", "picture 24 1024x608\n", 1), 3, "fits in 1.75 MiB");
    expect_verdict(verify("picture 8 8x8\n", "codes 0*65473\n", 1), 3, "than there is room for");
    expect_verdict(verify("", "sound 0..0 0*441001\n", 1), 3, "at most ten seconds of sound");
    expect_verdict(verify("disc 01:00:00\nsectors 00:02:00\n", "bytes 0 0\n", 65537), 3,
                   "over the limit of 65536 values on a disc");
}

Test(limits, the_cycles_of_a_vector) {
    expect_verdict(verify("read 0 0\n", "wait 2032128000\n", 100), 0, "1 passed");
    expect_verdict(verify("read 0 0\nquiet 1\n", "wait 2032128000\n", 100), 3,
                   "a.vec:104: over the limit of 100 minutes");
    /* Below its level, a status that never comes is waited for and does not fail. */
    const char *path =
        write_lines("b.vec", VECTOR_START "read 0 0\n", "until 1f801824 1 0..2000000000\n", 60);
    expect_verdict(PSXFMV("verify", path, "--level", "data"), 1, "over the limit of 100 minutes");
}

Test(limits, logs_and_lines) {
    const char *banner = "mdec/mdec-time\n";
    expect_verdict(PSXFMV("verify", write_lines("a.log", banner, "1234567\n", MIB / 2)), 3,
                   "over the limit of 4 MiB for a log");
    const char *log = write_lines("b.log", banner, "8-bit mono, per block 9999\n", 1001);
    expect_verdict(PSXFMV("verify", log, "--export-json", scratch("json")), 3,
                   "b.log:1002: over the limit of 1,000 results");

    const char *line = write_lines("line", "hello", "       1", MIB);
    const char *vector = write_scratch_text("a.vec", VECTOR_START "read 0 0\n");
    expect_verdict(PSXFMV("verify", vector, "--dut", text_of("cat %s", line)), 1,
                   "a line of over 8 MiB");
    expect_limit(RUN("sh", "-c", "exec \"$0\" device <\"$1\"", built("psxfmv"), line),
                 "over the limit of 8 KiB for a line");
}
