/* However the sectors are wrapped, the same movie comes out. */
#include "tests/support/support.h"

static blob pictures(const char *path) {
    return quietly(PSXFMV("decode", path, "-o", "-"));
}

static const char *join(const char *name, blob first, blob second) {
    const blob both = join_blobs(first, second);
    return write_scratch(name, both.bytes, both.size);
}

static const char *info(const char *path) {
    return (const char *)quietly(PSXFMV("info", path)).bytes;
}

Test(container, sector_sizes_are_told_by_content) {
    psxfmv_movie_plan plan = small_movie();
    plan.audio.rate = 0;
    const blob expected = pictures(make_movie("plain.str", plan));
    static const unsigned sizes[] = {2352, 2336, 2048};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        plan.sector_size = sizes[i];
        /* With the blank sectors in front there are 147 of 2048 bytes, or 128 of 2352. */
        const blob blank = {test_memory(87 * sizes[i]), 87 * sizes[i]};
        const char *path = join("movie.iso", blank, read_file(make_movie("movie.iso", plan)));
        expect_text(info(path), text_of("147 sectors of %u bytes", sizes[i]));
        expect_same(pictures(path), expected, path);
    }
}

Test(container, riff_cdxa) {
    const char *plain = make_movie("plain.str", small_movie());
    uint8_t header[44] = "RIFF\0\0\0\0CDXAfmt \20\0\0\0................data";
    expect_same(pictures(join("movie.dat", (blob){header, 44}, read_file(plain))), pictures(plain),
                "RIFF");
    expect_refusal(PSXFMV("info", write_scratch("cut.dat", header, 36)), 3, "no data chunk");
}

static const char *write_utf16(const char *name, const char *text, bool is_big_endian) {
    const size_t size = 2 * strlen(text) + 2;
    uint8_t *wide = test_memory(size);
    store_le16(wide, is_big_endian ? 0xFFFE : 0xFEFF);
    for (size_t i = 0; text[i] != 0; i++) {
        wide[2 + 2 * i + is_big_endian] = (uint8_t)text[i];
    }
    return write_scratch(name, wide, size);
}

Test(container, cue_sheets_as_people_save_them) {
    const blob expected = pictures(make_movie("My Game (USA).bin", small_movie()));
    static const char *const sheets[] = {
        "FILE \"My Game (USA).bin\" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:00:00\r\n",
        "\357\273\277FILE \"My Game (USA).bin\" BINARY\rTRACK 1 MODE2/2352\rINDEX 1 0:0:0\x1A",
        "REM ripped\n\n\tfile My Game (USA).bin binary \n\ttrack 1 mode2/2352\n\tindex 1 0:0:0",
        "FILE \"C:\\RIPS\\MY GAME (USA).BIN\" BINARY\nTRACK 01 MODE2/2352\nINDEX 01 00:00:00\n",
        "FILE \"My Game (USA).bin\" BINARY\nTRACK 01 MODE1/2048\nINDEX 01 00:00:00\n",
    };
    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        expect_same(pictures(write_scratch_text("sheet.txt", sheets[i])), expected, sheets[i]);
    }
    expect_same(pictures(write_utf16("little.cue", sheets[0], false)), expected, "UTF-16LE");
    expect_same(pictures(write_utf16("big.cue", sheets[0], true)), expected, "UTF-16BE");
}

Test(container, bad_cue_sheets_name_the_line) {
    make_movie("a.bin", small_movie());
    static const char *const sheets[][2] = {
        {"\nFILE \"gone.bin\" BINARY\nTRACK 01 MODE2/2352\n", ":2: the track file \"gone.bin\""},
        {"FILE \"a.bin BINARY\n", ":1: the file name has no closing quote"},
        {"TRACK 01 MODE2/2352\n", ":1: TRACK comes before any FILE"},
        {"FILE a.bin MP3\r\nTRACK 01 AUDIO\r\n", ":1: \"a.bin\" is MP3, but not a RIFF WAVE"},
        {"FILE a.bin\nTRACK 1 AUDIO\nINDEX 1 0:0:9\nTRACK 2 AUDIO\nINDEX 1 0:0:8",
         ":5: INDEX is earlier"},
        {"FILE a.bin\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nTRACK 2 AUDIO\n",
         ":4: the track has no INDEX 01"},
        {"FILE \"a.bin\" BINARY\nTRACK 01\n", ":2: TRACK needs"},
        {"FILE \"a.bin\" BINARY\n", "no TRACK line"},
        {"FILE a.bin BINARY\nTRACK 1 MODE2/2352\n\nINDEX 1 soon\n", ":4: INDEX needs"},
    };
    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        expect_refusal(PSXFMV("info", write_scratch_text("bad.cue", sheets[i][0])), 3,
                       sheets[i][1]);
    }
}

Test(container, a_name_in_another_code_page_is_found) {
    static const char *const names[][2] = {
        {"Caf\xC3\xA9.bin", "CAF\xC9.BIN"},
        {"\xE3\x82\xBD\xE3\x83\xB3.bin", "D:\\\x83\x5C\x83\x93.bin"},
        {"old\xE9.bin", "old\xE9.bin"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const blob expected = pictures(make_movie(names[i][0], small_movie()));
        const char *sheet = text_of("FILE \"%s\" BINARY\nTRACK 1 MODE2/2352\n", names[i][1]);
        expect_same(pictures(write_scratch_text("a.cue", sheet)), expected, names[i][0]);
    }
}

Test(container, a_pregap_with_sound_in_it_ends_the_track_before) {
    const blob sound = read_file(make_movie("a.bin", small_movie()));
    const char *sheet =
        write_scratch_text("a.cue", "FILE a.bin BINARY\nTRACK 1 AUDIO\nINDEX 1 0:0:0\n"
                                    "TRACK 2 AUDIO\nINDEX 0 0:0:20\nINDEX 1 0:0:30\n");
    expect_same(pictures(sheet), slice(sound, 0, 30 * RAW), "track 1");
}

Test(container, movies_in_a_row_are_separate_items) {
    psxfmv_movie_plan plan = small_movie();
    const blob first = read_file(make_movie("first.str", plan));
    plan.width = 20;
    const char *second = make_movie("second.str", plan);
    const char *path =
        join("all.str", read_file(join("twice.str", first, first)), read_file(second));
    expect_text(info(path), "3  video  bs-v2     48x32, 6 frames");
    expect_text(info(path), "6  audio");
    expect_same(quietly(PSXFMV("decode", path, "--item", "5", "-o", "-")), pictures(second),
                "item 5");
}

Test(container, channels_are_kept_apart) {
    psxfmv_movie_plan plan = small_movie();
    const char *paths[2] = {make_movie("a.str", plan)};
    plan.version = PSXFMV_BS_V3;
    plan.audio.channels = 1;
    paths[1] = make_movie("b.str", plan);
    const blob files[] = {read_file(paths[0]), read_file(paths[1])};
    uint8_t *mixed = test_memory(2 * files[0].size);
    for (size_t i = 0; i < 2 * files[0].size / 2352; i++) {
        memcpy(mixed + i * 2352, files[i % 2].bytes + i / 2 * 2352, 2352);
        mixed[i * 2352 + 17] = mixed[i * 2352 + 21] = (uint8_t)(i % 2);
    }
    const char *path = write_scratch("mixed.str", mixed, 2 * files[0].size);
    for (unsigned i = 0; i < 4; i++) {
        expect_same(quietly(PSXFMV("decode", path, "--item", text_of("%u", i + 1), "-o", "-")),
                    quietly(PSXFMV("decode", paths[i / 2], "--item", i % 2 ? "2" : "1", "-o", "-")),
                    text_of("item %u", i + 1));
    }
}

Test(container, frame_rates_come_from_the_sectors) {
    static const unsigned rates[][2] = {{15, 2}, {15, 1}, {30, 2}, {24, 2},
                                        {25, 2}, {20, 2}, {10, 1}, {12, 2}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.frames = 30;
        plan.fps = rates[i][0];
        plan.speed = rates[i][1];
        expect_text(info(make_movie("movie.str", plan)),
                    text_of(" %u fps at %ux", plan.fps, plan.speed));
    }
}
