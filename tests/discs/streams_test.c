/* Streams as games have them. */
#include "tests/support/support.h"

static const char *info(const char *path) {
    return (const char *)quietly(PSXFMV("info", path)).bytes;
}

static blob item_of(const char *path, const char *number) {
    return quietly(PSXFMV("decode", path, "--item", number, "-o", "-"));
}

static const char *save(const char *name, blob bytes) {
    return write_scratch(name, bytes.bytes, bytes.size);
}

static blob cut_sectors(blob raw, size_t from, size_t size) {
    const blob cut = {test_memory(raw.size), raw.size / RAW * size};
    for (size_t i = 0; i < raw.size / RAW; i++) {
        memcpy(cut.bytes + i * size, raw.bytes + i * RAW + from, size);
    }
    return cut;
}

Test(streams, movies_share_a_subheader_by_the_channel_in_their_type) {
    psxfmv_movie_plan plan = small_movie();
    plan.audio.rate = 0;
    const char *paths[2] = {make_movie("a.str", plan)};
    plan.width = 32;
    paths[1] = make_movie("b.str", plan);
    const blob mixed = interleave((blob[]){read_file(paths[0]), read_file(paths[1])}, 2);
    for (size_t i = 1; i < mixed.size / RAW; i += 2) {
        mixed.bytes[i * RAW + 27] |= 21 << 2;
    }
    const char *path = save("mixed.str", cut_sectors(mixed, 24, 2048));
    expect_text(info(path),
                "32x32, 6 frames, 7.5 fps at 2x speed, 0.80 s; file 0, channel 0, STR channel 21");
    expect_same(item_of(path, "1"), item_of(paths[0], "1"), "channel 0");
    expect_same(item_of(path, "2"), item_of(paths[1], "1"), "channel 21");
}

Test(streams, junk_and_padding_change_nothing) {
    const char *clean = make_movie("a.str", small_movie());
    random_source random = {3};
    const blob junk = {test_memory(3000 * RAW), 3000 * RAW};
    for (size_t i = 0; i < junk.size; i++) {
        junk.bytes[i] = (uint8_t)random_bits(&random);
    }
    const blob filler = sound_sectors_of(read_file(clean));
    for (size_t at = 0; at < filler.size; at += RAW) {
        filler.bytes[at + 17] = filler.bytes[at + 21] = 255;
    }
    const blob whole = join_blobs(join_blobs(filler, junk), join_blobs(read_file(clean), junk));
    const char *paths[] = {save("raw.str", whole), save("2336.str", cut_sectors(whole, 16, 2336))};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        cr_assert_null(strstr(info(paths[i]), "  3  "), "%s", info(paths[i]));
        expect_same(item_of(paths[i], "1"), item_of(clean, "1"), paths[i]);
        expect_same(item_of(paths[i], "2"), item_of(clean, "2"), paths[i]);
    }
}

Test(streams, a_sound_ends_at_a_mark_a_new_file_or_a_long_gap) {
    const blob marked = sound_sectors_of(read_file(make_movie("a.str", small_movie())));
    const blob bare = slice(marked, 0, marked.size - RAW);
    const blob gap = {test_memory(400 * RAW), 400 * RAW};
    const disc_file files[] = {{"A.XA", join_blobs(marked, bare), true},
                               {"B.XA", join_blobs(join_blobs(bare, gap), bare), true}};
    const char *listing = info(save("a.bin", make_disc(files, 2)));
    expect_text(listing, "sectors 20-27; A.XA\n  2");
    expect_text(listing, "sectors 28-34; A.XA\n  3");
    expect_text(listing, "sectors 35-41; B.XA\n  4");
    expect_text(listing, "sectors 442-448; B.XA\n  5  file");
}

Test(streams, raw_sectors_that_were_mastered_as_a_file_are_found) {
    const char *clean = make_movie("a.str", small_movie());
    const blob raw = read_file(clean);
    uint8_t header[44] = "RIFF\0\0\0\0CDXAfmt \20\0\0\0................data";
    const disc_file files[] = {{"A.STR", cut_sectors(raw, 16, 2336), false},
                               {"B.STR", join_blobs((blob){header, 44}, raw), false},
                               {NULL, raw, false},
                               {"D.STR", raw, true}};
    const blob disc = make_disc(files, COUNT_OF(files));
    const char *path = save("a.bin", disc);
    expect_text(info(path), "raw sectors inside the data from sector 21; A.STR");
    for (unsigned i = 0; i < 8; i++) {
        expect_same(item_of(path, text_of("%u", i + 1)), item_of(clean, i % 2 ? "2" : "1"),
                    text_of("%u", i));
    }
    expect_same(quietly(PSXFMV("sim", path, "--item", "3", "-o", "-")), item_of(clean, "1"), "sim");
    quietly(PSXFMV("extract", path, "-d", scratch("out")));
    SHELL("cd \"$0\"; for name in A B unlisted; do cmp $name.mkv D.mkv; done",
          scratch("out/movies"));
}

Test(streams, xa_in_2048_byte_sectors_is_explained_and_not_decoded) {
    const char *clean = make_movie("a.str", small_movie());
    const blob movie = read_file(clean);
    const outcome result =
        PSXFMV("extract", save("cut.str", cut_sectors(movie, 24, 2048)), "-d", scratch("out"));
    expect_refusal(result, 0, "sector 0: 8 sectors of XA sound were copied as 2048 bytes each");
    expect_text(result.errors, "Copy the disc again with raw 2352-byte sectors");
    expect_text((char *)result.out.bytes, ": 1 movie\n");
    const outcome alone =
        PSXFMV("decode", save("cut.xa", cut_sectors(sound_sectors_of(movie), 24, 2048)), "-o",
               scratch("a.wav"));
    cr_assert(alone.status == 3 && !file_exists(scratch("a.wav")));
    expect_text(alone.errors, "Copy the disc again");
}

Test(streams, unknown_video_is_counted_and_the_rest_extracted) {
    const blob known = read_file(make_movie("a.str", small_movie()));
    const blob odd_type = read_file(scratch("a.str"));
    const blob odd_codec = read_file(scratch("a.str"));
    for (size_t at = 0; at < known.size; at += RAW) {
        if (known.bytes[at + 18] & PSXFMV_SUBMODE_DATA) {
            odd_type.bytes[at + 26] = 0x77;
            odd_codec.bytes[at + 24 + 32 + 3] = 9;
        }
    }
    const char *path = save("all.str", join_blobs(join_blobs(known, odd_type), odd_codec));
    expect_text(info(path), "52 video sectors are of an unknown kind, from sector 61\n");
    const outcome result = PSXFMV("extract", path, "-d", scratch("out"));
    cr_assert_eq(result.status, 0);
    expect_text(result.errors, "sector 61: 52 video sectors are of an unknown kind");
    expect_text(result.errors, "sector 121: item 4 is left out");
    expect_text((char *)result.out.bytes, ": 1 movie, 2 sounds\n");
}

/* FFmpeg truncates where the documented predictor rounds, and the filters add that up. */
Test(streams, vag_is_close_to_ffmpeg) {
    const char *path = test_data("media/homebrew/loop3.vag");
    const blob ours = item_of(path, "1");
    const blob theirs = quietly(RUN("ffmpeg", "-v", "error", "-i", path, "-f", "s16le", "-"));
    cr_assert_leq(labs((long)ours.size - (long)theirs.size), 56);
    for (size_t at = 0; at + 56 < ours.size; at += 2) {
        cr_assert_lt(
            abs((int16_t)load_le16(ours.bytes + at) - (int16_t)load_le16(theirs.bytes + at)), 64);
    }
}

Test(streams, interleaved_vag) {
    uint8_t file[2048 + 128] = "VAGi\0\0\0\40\40\0\0\0\0\0\0\100\0\0\x56\x22";
    for (size_t block = 0; block < 8; block++) {
        file[2048 + 16 * block] = 12;
        memset(file + 2050 + 16 * block, (int)(block * 0x11), 14);
    }
    const blob samples = item_of(write_scratch("a.vag", file, sizeof file), "1");
    cr_assert_eq(samples.size, 8 * 28 * 2);
    for (size_t i = 0; i < 8 * 28; i++) {
        cr_assert_eq(load_le16(samples.bytes + 2 * i), i / 112 * 4 + i / 56 % 2 + i % 2 * 2);
    }
}
