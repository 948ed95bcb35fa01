/* Files that other people's tools made, and FFmpeg as a second reader. */
#include <psxfmv/dsp.h>

#include "tests/support/support.h"

static const struct {
    const char *name;
    const char *facts;
    const char *sha256;
} movies[] = {
    {"psxavenc/pan-v2-2352.str", "bs-v2     320x240, 148 frames, 15 fps at 2x",
     "6ad57b632647c5f3671abc936358debf620944b345615e8024561afd7f807ffc"},
    {"psxavenc/pan-v3-2336.str", "bs-v3     320x240, 26 frames, 15 fps at 2x",
     "b6824e5eb48a06a1bc34bc23e4ca70665fd998924d5e01a9a6691ace1d161014"},
    {"psxavenc/pan-v2-2048.str", "bs-v2     160x112, 57 frames, 30 fps at 2x",
     "09fd9e8424887b0b72efce729fae8c1f434e4de2404bd23540d8316ad05d1b33"},
    {"psxavenc/checker-v3-2048.str", "bs-v3     320x240, 7 frames",
     "2a5a744ae7e28d5898fc2b39ac10fb3eb24d5ebdc782d95eb0f2528edb31e8f3"},
    {"homebrew/SEGA.STR", "bs-v3     320x240, 71 frames, 15 fps at 2x",
     "5b2849bca43bffa8207a3a1cf38917ef46c3f0043527f159b626dd0393921568"},
    {"homebrew/SONICT.STR", "bs-v2     320x240, 112 frames, 15 fps at 1x",
     "bfdfa67208886aa4e1554fc930ac03e04b408ecca5923773fc793dbcbb31b9c0"},
};

static const char *media(const char *name) {
    return test_data(text_of("media/%s", name));
}

/* The digests are of jPSXdec 2.0's MDEC codes, put through the console's arithmetic. */
static void check_digests(const char *command, const char *option) {
    const char *raw = scratch("movie.raw");
    for (size_t i = 0; i < COUNT_OF(movies); i++) {
        quietly(PSXFMV(command, media(movies[i].name), "-o", raw, "--force", option));
        expect_text((char *)quietly(RUN("sha256sum", raw)).bytes, movies[i].sha256);
    }
}

Test(media, digests_by_decode_at_each_level_and_thread_count) {
    for (size_t i = 0; psxfmv_dsp_at(i) != NULL; i++) {
        setenv("PSXFMV_CPU", psxfmv_dsp_at(i)->name, 1);
        check_digests("decode", "--threads=1");
        check_digests("decode", "--threads=2");
        check_digests("decode", "--threads=5");
    }
}

Test(media, digests_by_sim) {
    check_digests("sim", NULL);
}

Test(media, sizes_frame_counts_and_rates) {
    for (size_t i = 0; i < COUNT_OF(movies); i++) {
        expect_text((char *)quietly(PSXFMV("info", media(movies[i].name))).bytes, movies[i].facts);
    }
}

Test(media, the_wrapping_dc_gives_the_same_checkerboard) {
    const blob board =
        quietly(PSXFMV("decode", media("psxavenc/checker-v3dc-2048.str"), "-o", "-"));
    expect_same(board, quietly(PSXFMV("decode", media("psxavenc/checker-v3-2048.str"), "-o", "-")),
                "the two checkerboards");
    const bool starts_light = board.bytes[0] > 128;
    size_t side = 0;
    while ((board.bytes[3 * side] > 128) == starts_light) {
        side++;
    }
    size_t wrong = 0;
    for (size_t i = 0; i < 320 * 240; i++) {
        const bool is_light = (i % 320 / side + i / 320 / side) % 2 != starts_light;
        wrong += abs(board.bytes[3 * i + 1] - (is_light ? 255 : 0)) > 20;
    }
    cr_assert(side >= 8 && side <= 32 && wrong == 0, "squares of %zu, %zu wrong pixels", side,
              wrong);
}

Test(media, lone_pictures_agree_in_both_paths) {
    static const char *const pictures[][2] = {{"homebrew/bace.bs", "320x240"},
                                              {"homebrew/parkway-640x480.mdec", "640x480"}};
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        const char *path = media(pictures[i][0]);
        expect_same(quietly(PSXFMV("sim", path, "--size", pictures[i][1], "-o", "-")),
                    quietly(PSXFMV("decode", path, "--size", pictures[i][1], "-o", "-")), path);
    }
}

Test(media, a_data_disc_has_no_movie) {
    expect_refusal(PSXFMV("decode", media("discs/joliet.iso"), "-o", scratch("a.mkv")), 2,
                   "the item is a file");
}

Test(media, an_invalid_coding_takes_the_streams_own) {
    const outcome result =
        PSXFMV("decode", media("psxavenc/pan-v3-2336.str"), "--item", "2", "-o", "-");
    expect_refusal(result, 0, "sector 0: the audio coding FFh is invalid");
    cr_assert_eq(result.out.size, 9 * 4032 * 2);
}

/* FFmpeg reads only 2352-byte sectors. */
static const char *as_raw_sectors(const char *path) {
    const blob file = read_file(path);
    if (file.bytes[1] == 0xFF) {
        return path;
    }
    const size_t count = file.size / 2336;
    uint8_t *raw = test_memory(count * 2352);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *from = file.bytes + i * 2336;
        const psxfmv_sector sector = {
            (uint32_t)i, {from[0], from[1], from[2], from[3]}, .data = from + 8};
        psxfmv_encode_sector(&sector, raw + i * 2352);
    }
    return write_scratch("raw.str", raw, count * 2352);
}

static void check_against_ffmpeg(const char *path, const char *item) {
    const outcome peer = RUN("ffmpeg", "-v", "error", "-f", "psxstr", "-i", as_raw_sectors(path),
                             "-map", "0:a:0", "-f", "s16le", "-");
    cr_assert_eq(peer.status, 0, "%s", peer.errors);
    expect_same(quietly(PSXFMV("decode", path, "--item", item, "-o", "-")), peer.out, path);
}

Test(media, four_bit_sound_equals_ffmpegs) {
    check_against_ffmpeg(media("psxavenc/pan-v2-2352.str"), "2");
    check_against_ffmpeg(media("psxavenc/sweep-4bit-mono-2336.xa"), "1");
    check_against_ffmpeg(media("homebrew/SEGA.STR"), "2");
    check_against_ffmpeg(media("homebrew/SONICT.STR"), "2");
}

Test(media, our_own_four_bit_sound_equals_ffmpegs) {
    for (unsigned i = 0; i < 4; i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.audio = (psxfmv_xa_format){i / 2 ? 18900 : 37800, 1 + i % 2, 4};
        check_against_ffmpeg(make_movie("movie.str", plan), "2");
    }
}

Test(media, ffmpeg_reads_our_pictures) {
    for (psxfmv_bs_version version = PSXFMV_BS_V2; version <= PSXFMV_BS_V3; version++) {
        psxfmv_movie_plan plan = small_movie();
        plan.version = version;
        const char *path = make_movie("movie.str", plan);
        const outcome peer = RUN("ffmpeg", "-v", "error", "-f", "psxstr", "-i", path, "-an",
                                 "-pix_fmt", "rgb24", "-f", "rawvideo", "-");
        cr_assert_gt(psnr(peer.out, quietly(PSXFMV("decode", path, "-o", "-"))), 40);
    }
}
