/* File systems, and the checks of sectors. */
#include "tests/support/support.h"

static const char *info(const char *path) {
    return (const char *)quietly(PSXFMV("info", path)).bytes;
}

static blob text_blob(const char *text) {
    return (blob){(uint8_t *)text, strlen(text)};
}

Test(volume, items_are_named_after_their_files) {
    const game_disc game = make_game();
    const char *listing = info(game.cue);
    expect_text(listing, "(cue), volume TEST GAME, serial SLES-12345\n");
    expect_text(listing, "48x32, 6 frames, 15 fps at 2x speed, 0.40 s; file 1, channel 0, "
                         "sectors 57-115; MOVIE/INTRO.STR\n");
    expect_text(listing, "64x32, 6 frames, 15 fps at 2x speed, 0.40 s; file 1, channel 0, "
                         "sectors 133-191\n");
    expect_text(listing, "track 3, sectors 373-386\n");
    const char *json = (char *)quietly(PSXFMV("info", game.cue, "--json")).bytes;
    expect_text(json, "\"boot\": \"SLES_123.45\"");
    expect_text(json, "\"attributes\": 8277");
    cr_assert_str_eq(SHELL("\"$0\" extract \"$1\" -d \"$2\" >/dev/null; cd \"$2\"; "
                           "find . -type f | LC_ALL=C sort | tr '\\n' ' '",
                           built("psxfmv"), game.cue, scratch("out")),
                     "./files/MOVIE/INTRO.STR ./files/MUSIC.XA ./files/SLES_123.45 "
                     "./files/SYSTEM.CNF ./movies/MOVIE/INTRO.mkv ./movies/unlisted.mkv "
                     "./sounds/MUSIC-01.flac ./sounds/MUSIC-02.flac ./sounds/track-02.flac "
                     "./sounds/track-03.flac ");
}

Test(volume, files_come_as_data_or_as_raw_sectors) {
    const game_disc game = make_game();
    const blob disc = read_file(scratch("game.bin"));
    expect_same(quietly(PSXFMV("decode", game.cue, "--item", "11", "-o", "-")),
                slice(disc, 56 * RAW, 60 * RAW), "a movie's file");
    quietly(PSXFMV("decode", game.cue, "--item", "9", "-o", scratch("SYSTEM.CNF")));
    expect_same(read_file(scratch("SYSTEM.CNF")), slice(disc, 20 * RAW + 24, 38), "data");
    expect_same(quietly(PSXFMV("decode", game.cue, "--item", "9", "--sectors", "raw", "-o", "-")),
                slice(disc, 20 * RAW, RAW), "raw");
    cr_assert_eq(
        quietly(PSXFMV("decode", game.cue, "--item", "11", "--sectors", "data", "-o", "-")).size,
        52 * 2048 + 8 * 2324);
    expect_refusal(PSXFMV("sim", game.cue, "--item", "9"), 3, "the item is a file");
    expect_refusal(PSXFMV("sim", game.cue, "--item", "7"), 3, "the item is cdda");
}

Test(volume, joliet_and_xa_as_genisoimage_writes_them) {
    SHELL("cd \"$0\"; mkdir -p 'in/A long folder'; seq 9999 >'in/A long folder/Caf\xC3\xA9 "
          "\xE6\x98\xA0.txt'; "
          ": >in/empty; echo x >in/hidden; genisoimage -quiet -input-charset utf-8 -J -XA "
          "-hide-joliet hidden -o a.iso in; mv in/hidden in/HIDDEN",
          scratch(""));
    quietly(PSXFMV("extract", scratch("a.iso"), "-d", scratch("out")));
    quietly(RUN("diff", "-r", scratch("in"), scratch("out/files")));
}

Test(volume, no_name_leaves_the_folder_or_replaces_another) {
    static const char *const names[] = {
        "../../escape;1", "/etc/escape", "..",      "A\\..\\..\\B", "same",      "SAME;2",
        "same.",          "movie",       "\033[2J", "\x83\x5C.X",   "MOVIE/..;1"};
    disc_file files[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        files[i] = (disc_file){names[i], text_blob(text_of("%zu", i)), false};
    }
    const blob disc = make_disc(files, COUNT_OF(files));
    const char *path = write_scratch("evil.bin", disc.bytes, disc.size);
    cr_assert_null(strchr(info(path), '\033'));
    quietly(PSXFMV("extract", path, "-d", scratch("a/b/out")));
    cr_assert_str_eq(
        SHELL("cd \"$0\"; find a -type f | LC_ALL=C sort | sed s,a/b/out/files/,, | tr '\\n' ' '",
              scratch("")),
        ".._.._escape A_.._.._B MOVIE/_ SAME~6 _ _[2J _etc_escape movie~8 same same~7 "
        "\xE3\x82\xBD.X ");
    SHELL("cd \"$0\"; mkdir -p linked/files elsewhere; ln -s ../../elsewhere linked/files/MOVIE",
          scratch(""));
    expect_refusal(PSXFMV("extract", path, "-d", scratch("linked"), "--force"), 3, "is a link");
    cr_assert_str_eq(SHELL("ls -A \"$0\"", scratch("elsewhere")), "");
}

Test(volume, a_damaged_directory_costs_only_its_files) {
    const disc_file files[] = {{"A", text_blob("a"), false}, {"MOVIE/B", text_blob("b"), false}};
    static const struct {
        size_t at;
        uint8_t value;
        const char *message;
    } harms[] = {{18 * RAW + 24 + 48 + 2, 18, "sector 18: a directory is listed twice"},
                 {18 * RAW + 24 + 48 + 4, 1, "sector 65555: a directory lies past the end"},
                 {19 * RAW + 24 + 48, 9, "sector 19: a directory is damaged"}};
    for (size_t i = 0; i < COUNT_OF(harms); i++) {
        const blob disc = make_disc(files, COUNT_OF(files));
        disc.bytes[harms[i].at] = harms[i].value;
        const outcome result = PSXFMV("info", write_scratch("a.bin", disc.bytes, disc.size));
        expect_refusal(result, 0, harms[i].message);
        expect_text((char *)result.out.bytes, "; A\n");
    }
}

Test(volume, check_names_each_bad_run) {
    const game_disc game = make_game();
    expect_text((char *)quietly(PSXFMV("info", game.cue, "--check")).bytes,
                "192 sectors are good, 0 are bad, and 195 have no code");
    const blob disc = read_file(scratch("game.bin"));
    disc.bytes[22 * RAW + 100] ^= 1;
    disc.bytes[23 * RAW + 100] ^= 1;
    disc.bytes[30 * RAW + 2351] ^= 1;
    disc.bytes[40 * RAW + 3] = 0;
    disc.bytes[116 * RAW + 2000] ^= 1;
    memset(disc.bytes + 118 * RAW - 4, 0, 4);
    write_scratch("game.bin", disc.bytes, disc.size);
    const outcome result = PSXFMV("info", game.cue, "--check");
    cr_assert_eq(result.status, 1);
    expect_text((char *)result.out.bytes,
                "sectors 22-23: bad EDC; SLES_123.45\nsectors 30-30: bad ECC; SLES_123.45\n"
                "sectors 40-40: bad sync pattern or mode; SLES_123.45\n"
                "sectors 116-116: bad EDC; MUSIC.XA\n186 sectors are good, 5 are bad, and 196");
}

Test(volume, other_peoples_images) {
    expect_text(
        (char *)quietly(PSXFMV("info", test_data("media/discs/isofs-m1.cue"), "--check")).bytes,
        "DOC/README.TXT\n302 sectors are good, 0 are bad");
    expect_text(info(test_data("media/discs/joliet.iso")), "libcdio/README.libcdio\n");
    const char *video_cd = test_data("media/discs/videocd.nrg");
    expect_text(info(video_cd), "sectors 1051-1125; MPEG2/AVSEQ02.MPG\n");
    quietly(
        PSXFMV("extract", video_cd, "-d", scratch("out"), "--sectors", "data", "--only", "file"));
    expect_same(read_file(scratch("out/files/MPEG2/AVSEQ02.MPG")),
                read_file(test_data("media/discs/avseq00.m1p")), "the track");

    const char *chd = test_data("media/discs/CD-ROM.chd");
    quietly(PSXFMV("extract", chd, "-d", scratch("chd"), "--format", "raw"));
    SHELL("chdman extractcd -i \"$0\" -o \"$1/a.cue\" >/dev/null 2>&1; cd \"$1\"; "
          "cat chd/sounds/* | cmp - a.bin 0 2352",
          chd, scratch(""));
    cr_assert_gt(strlen(SHELL("find \"$1\" -type f ! -name '*.md' | while read -r file; do \"$0\" "
                              "info --strict \"$file\" || exit; done",
                              built("psxfmv"), test_data("media"))),
                 0);
}

/* A raw read of an ISO must give what a drive would. */
Test(volume, mode_1_sectors_are_rebuilt_from_an_iso_and_from_ecm) {
    const blob raw = read_file(test_data("media/discs/isofs-m1.bin"));
    const size_t count = raw.size / RAW;
    uint8_t *iso = test_memory(raw.size);
    uint8_t *ecm = test_memory(raw.size);
    memcpy(ecm,
           (uint8_t[]){'E', 'C', 'M', 0, 0x81 | (count - 1) % 32 * 4, (uint8_t)((count - 1) / 32)},
           6);
    for (size_t i = 0; i < count; i++) {
        memcpy(iso + i * 2048, raw.bytes + i * RAW + 16, 2048);
        memcpy(ecm + 6 + i * 2051, raw.bytes + i * RAW + 12, 3);
        memcpy(ecm + 9 + i * 2051, raw.bytes + i * RAW + 16, 2048);
    }
    const char *paths[] = {write_scratch("a.iso", iso, count * 2048),
                           write_scratch("a.ecm", ecm, 6 + count * 2051)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        expect_same(PSXFMV("decode", paths[i], "--sectors", "raw", "-o", "-").out,
                    slice(raw, 26 * RAW, 9 * RAW), paths[i]);
    }
}
