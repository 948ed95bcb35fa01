/* A damaged frame is reported with its sector, keeps what it can, and costs no other frame. */
#include <psxfmv/player.h>

#include "tests/support/support.h"

/* In this movie frame 3 is sectors 20 to 29, of which 24 is sound, and it fills several of them. */
enum {
    WIDTH = 160,
    HEIGHT = 128,
    FRAME = WIDTH * HEIGHT * 3,
    SECTOR = 2352,
    SUBMODE = 18,
    HEADER = 24,
    CHUNK = 56
};

static blob file;
static blob clean;

static void make_clean_movie(void) {
    psxfmv_movie_plan plan = small_movie();
    plan.width = WIDTH;
    plan.height = HEIGHT;
    const char *path = make_movie("clean.str", plan);
    file = read_file(path);
    clean = quietly(PSXFMV("decode", path, "-o", "-"));
}

TestSuite(damage, .init = make_clean_movie);

/* Returns frame 3. */
static blob decode_damaged(const char *warning) {
    const char *path = write_scratch("damaged.str", file.bytes, file.size);
    const outcome result = PSXFMV("decode", path, "-o", "-");
    expect_refusal(result, 0, warning);
    expect_text(result.errors, "warning: ");
    cr_assert_eq(result.out.size, clean.size);
    expect_same(slice(result.out, 0, 2 * FRAME), slice(clean, 0, 2 * FRAME), "the frames before");
    expect_same(slice(result.out, 3 * FRAME, 3 * FRAME), slice(clean, 3 * FRAME, 3 * FRAME),
                "the frames after");
    expect_same(PSXFMV("sim", path, "-o", "-").out, result.out, "sim");
    expect_refusal(PSXFMV("decode", path, "-o", scratch("strict.raw"), "--strict"), 3, warning);
    cr_assert_not(file_exists(scratch("strict.raw")));
    return slice(result.out, 2 * FRAME, FRAME);
}

static void expect_left_kept_and_right_grey(blob frame) {
    for (size_t y = 0; y < HEIGHT; y++) {
        const size_t row = y * WIDTH * 3;
        expect_same(slice(frame, row, 48), slice(clean, 2 * FRAME + row, 48), "the first column");
        cr_assert_eq(frame.bytes[row + WIDTH * 3 - 1], 128);
    }
}

Test(damage, an_invalid_code) {
    memset(file.bytes + 21 * SECTOR + CHUNK + 500, 0, 16);
    expect_left_kept_and_right_grey(
        decode_damaged("frame 3 (sector 20 to 29): an invalid code in sector 21"));
}

Test(damage, a_block_that_never_ends) {
    memset(file.bytes + 21 * SECTOR + CHUNK + 500, 0xFF, 64);
    expect_left_kept_and_right_grey(decode_damaged("more than 64 coefficients in sector 21"));
}

Test(damage, a_lost_sector) {
    memset(file.bytes + 21 * SECTOR, 0, SECTOR);
    expect_left_kept_and_right_grey(decode_damaged("chunk 2 of 9 is missing, from sector 21"));
}

Test(damage, a_lost_first_sector) {
    memset(file.bytes + 20 * SECTOR, 0, SECTOR);
    cr_assert_eq(decode_damaged("its first chunk is missing").bytes[0], 128);
}

Test(damage, a_bad_bitstream_header) {
    file.bytes[20 * SECTOR + CHUNK + 3] = 0;
    cr_assert_eq(decode_damaged("unknown bitstream header in sector 20").bytes[0], 128);
}

Test(damage, one_bad_sector_header_is_outvoted) {
    static const unsigned fields[] = {4, 5, 6, 7, 8, 11, 16, 19};
    static const unsigned sectors[] = {20, 22, 29};
    for (size_t i = 0; i < COUNT_OF(fields) * COUNT_OF(sectors); i++) {
        uint8_t *byte = file.bytes + sectors[i % 3] * SECTOR + HEADER + fields[i / 3];
        *byte ^= 0x40;
        expect_same(decode_damaged(text_of("the header of sector %u", sectors[i % 3])),
                    slice(clean, 2 * FRAME, FRAME), "frame 3");
        *byte ^= 0x40;
    }
}

Test(damage, a_wrong_size_in_every_sector) {
    for (size_t sector = 20; sector < 30; sector++) {
        if (sector != 24) {
            store_le16(file.bytes + sector * SECTOR + HEADER + 16, 16);
        }
    }
    expect_same(decode_damaged("its size reads 16x128"), slice(clean, 2 * FRAME, FRAME), "frame 3");
}

Test(damage, a_file_that_is_cut_short) {
    const outcome result =
        PSXFMV("decode", write_scratch("cut.str", file.bytes, 21 * SECTOR + 1000), "-o", "-");
    cr_assert(result.status == 0 && result.out.size == 3 * FRAME);
    expect_text(result.errors, "sector 21: the file ends after 1000");
    expect_left_kept_and_right_grey(slice(result.out, 2 * FRAME, FRAME));
}

Test(damage, an_unknown_bitstream_is_refused) {
    for (size_t at = 0; at < file.size; at += SECTOR) {
        file.bytes[at + CHUNK + 3] = 77;
    }
    expect_refusal(PSXFMV("decode", write_scratch("odd.str", file.bytes, file.size), "-o", "-"), 3,
                   "bitstream is not known");
}

/* The one damage that the two paths see differently: the drive keeps such a sector from the host.
 */
Test(damage, a_picture_sector_that_is_marked_as_sound) {
    file.bytes[21 * SECTOR + SUBMODE] |= PSXFMV_SUBMODE_AUDIO;
    const char *path = write_scratch("damaged.str", file.bytes, file.size);
    expect_same(quietly(PSXFMV("decode", path, "-o", "-")), clean, "decode");
    const outcome played = PSXFMV("sim", path, "-o", "-");
    expect_text(played.errors, "1 sectors were lost");
    expect_same(slice(played.out, 2 * FRAME, FRAME), slice(clean, FRAME, FRAME), "frame 3");
}

static bool add_to_digest(void *context, const psxfmv_picture *picture, psxfmv_report *report) {
    (void)report;
    uint32_t *digest = context;
    for (size_t i = 0; i < psxfmv_picture_bytes(picture); i++) {
        *digest = *digest * 31 + picture->pixels[i];
    }
    return true;
}

static void decode_every_item(const psxfmv_media *media, psxfmv_pixel_format format) {
    for (size_t i = 0; i < psxfmv_media_item_count(media); i++) {
        const psxfmv_item *item = psxfmv_media_item(media, i);
        if (item->type == PSXFMV_ITEM_VIDEO && item->codec != NULL) {
            uint32_t digests[2] = {0};
            psxfmv_video_job job = {.format = format, .sink = add_to_digest, .context = digests};
            psxfmv_report report = {0};
            psxfmv_playback playback;
            cr_assert(psxfmv_decode_video(media, item, &job, &report), "%s", report.error);
            job.context = digests + 1;
            cr_assert(psxfmv_play_video(media, item, &job, &playback, &report), "%s", report.error);
            cr_assert_eq(digests[0], digests[1]);
        }
    }
}

Test(damage, random_damage_never_stops_either_path) {
    psxfmv_movie_plan plan = small_movie();
    plan.fps = 75;
    for (uint64_t seed = 0; seed < 300; seed++) {
        random_source random = {seed};
        plan.version = (psxfmv_bs_version)(seed % 4);
        const blob movie = read_file(make_movie("movie.str", plan));
        for (unsigned left = 1 + random_below(&random, 30); left != 0; left--) {
            const size_t sector = random_below(&random, (uint32_t)(movie.size / SECTOR));
            const uint32_t within = random_below(&random, left % 2 ? 64 : 600);
            const unsigned spared = within == SUBMODE ? PSXFMV_SUBMODE_AUDIO : 0;
            movie.bytes[sector * SECTOR + within] ^=
                (uint8_t)(1U << random_below(&random, 8) & ~spared);
        }
        psxfmv_report report = {0};
        psxfmv_media *media =
            psxfmv_media_open(write_scratch("movie.str", movie.bytes, movie.size), &report);
        cr_assert_not_null(media, "%s", report.error);
        decode_every_item(media, random_format(&random));
        psxfmv_media_close(media);
    }
}
