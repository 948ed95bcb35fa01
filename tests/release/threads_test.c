/* Each threaded path, to its end and stopped midway. `make sanitize-threads` runs these on a tool
 * that has ThreadSanitizer, so none of them loads FFmpeg, whose locks it cannot see. */
#include "tests/support/support.h"

static const char *long_movie(void) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 40;
    return make_movie("movie.str", plan);
}

Test(threads, decode_frames) {
    const char *movie = long_movie();
    const blob expected = quietly(PSXFMV("decode", movie, "--threads", "1", "-o", "-"));
    expect_same(quietly(PSXFMV("decode", movie, "--threads", "4", "-o", "-")), expected, "frames");
    expect_refusal(PSXFMV("decode", movie, "--threads", "4", "-o", "/dev/full"), 3, "No space");
}

Test(threads, decode_damaged_frames) {
    const blob bytes = read_file(long_movie());
    for (size_t sector = 10; sector < bytes.size / RAW; sector++) {
        memset(bytes.bytes + sector * RAW + 80, 0, 20);
    }
    const char *movie = write_scratch("damaged.str", bytes.bytes, bytes.size);
    const outcome one = PSXFMV("decode", movie, "--threads", "1", "-o", "-");
    const outcome many = PSXFMV("decode", movie, "--threads", "4", "-o", "-");
    cr_assert_eq(many.status, 0, "%s", many.errors);
    expect_text(one.errors, "warning");
    cr_assert_str_eq(many.errors, one.errors);
    expect_same(many.out, one.out, "frames");
    expect_refusal(PSXFMV("decode", movie, "--threads", "4", "-o", "-", "--strict"), 3, "frame");
}

/* The image is larger than the cache, so that slots are used again. */
Test(threads, unpack_an_image_ahead) {
    const blob movie = read_file(long_movie());
    const disc_file files[] = {{"FIRST.DAT", {test_memory(9 << 20), 9 << 20}, false},
                               {"A.STR", movie, true}};
    const blob disc = make_disc(files, COUNT_OF(files));
    write_scratch("a.bin", disc.bytes, disc.size);
    const char *cue = write_scratch_text(
        "a.cue", "FILE \"a.bin\" BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\n");
    const char *chd = scratch("a.chd");
    SHELL("chdman createcd -c cdzl -i \"$0\" -o \"$1\" >/dev/null 2>&1", cue, chd);
    expect_same(quietly(PSXFMV("decode", chd, "--threads", "3", "-o", "-")),
                quietly(PSXFMV("decode", cue, "--threads", "1", "-o", "-")), "frames");
    expect_refusal(PSXFMV("decode", chd, "--item", "3", "-o", "/dev/full"), 3, "No space");
}

Test(threads, encode_frames) {
    quietly(PSXFMV("decode", long_movie(), "-o", scratch("%d.png")));
    const char *pictures = scratch("%d.png");
    expect_same(quietly(PSXFMV("encode", pictures, "--format=str", "--threads=3", "-o", "-")),
                quietly(PSXFMV("encode", pictures, "--format=str", "--threads=1", "-o", "-")),
                "the movie");
    expect_refusal(PSXFMV("encode", pictures, "--threads=3", "--max-codes=64", "--max-scale=1",
                          "-o", scratch("a.str")),
                   3, "cannot be encoded");
}
