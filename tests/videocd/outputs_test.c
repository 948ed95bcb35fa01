/* What is made of a Video CD's tracks and stills. */
#include "tests/videocd/discs.h"

static const char *probe(const char *path, const char *entries) {
    return text_of_blob(
        quietly(RUN("ffprobe", "-v", "error", "-show_entries", entries, "-of", "csv=p=0", path)));
}

Test(videocd_outputs, movies_have_their_shape_chapters_and_sound) {
    const char *cue = make_videocd("vcd2-pal");
    const char *source = scratch("vcd2-pal-1.mpg");
    expect_text(text_of_blob(quietly(
                    PSXFMV("extract", cue, "-d", scratch("out"), "--sheet", scratch("sheet.png")))),
                "3 movies, 2 pictures, 10 files");
    const char *movie = scratch("out/movies/MPEGAV/AVSEQ01.mkv");
    expect_same(ffmpeg_pixels(movie, "0:v"), ffmpeg_pixels(source, "0:v"), "the pixels");
    expect_same(ffmpeg_samples(movie), ffmpeg_samples(source), "the sound");
    /* FFmpeg starts MP2 481 samples before the first picture. */
    expect_text(probe(movie, "stream=start_time"), "0.011000\n0.000000\n");
    expect_text(probe(movie, "chapter=start_time"), "0.000000\n1.130911\n1.730911\n");
    for (unsigned scale = 1; scale <= 2; scale++) {
        expect_same(read_png(scratch(text_of("out/pictures/SEGMENT/ITEM0001-%02u.png", scale)), 3,
                             352 * scale, 288 * scale),
                    ffmpeg_pixels(scratch(text_of("vcd2-pal-still-%u.m1v", scale)), "0:v"),
                    "a still");
    }
    const blob sheet = read_png(scratch("sheet.png"), 3, 988, 418);
    cr_assert_arr_neq(sheet.bytes + 3 * (988 * 80 + 84), sheet.bytes, 3);
}

Test(videocd_outputs, every_container_has_the_aspect_ratio) {
    const char *cue = make_videocd("svcd-pal");
    static const char *const names[] = {"a.mkv", "a.mp4", "a.avi"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        quietly(PSXFMV("decode", cue, "--item", "7", "-o", scratch(names[i])));
        expect_text(probe(scratch(names[i]), "stream=width,display_aspect_ratio,r_frame_rate"),
                    "480,4:3,25/1");
    }
}

Test(videocd_outputs, chapters_and_ranges_are_parts_of_the_whole) {
    const char *cue = make_videocd("vcd2-pal");
    static const char *const outputs[][2] = {{"5", "raw"}, {"6", "raw"}, {"5", "mpg"}};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *const *how = outputs[i];
        blob joined = {test_memory(1), 0};
        for (unsigned chapter = 1; chapter <= 3; chapter++) {
            joined = join_blobs(joined,
                                quietly(PSXFMV("decode", cue, "--item", how[0], "--format", how[1],
                                               "--chapter", text_of("%u", chapter), "-o", "-")));
        }
        expect_same(joined,
                    quietly(PSXFMV("decode", cue, "--item", how[0], "--format", how[1], "-o", "-")),
                    "the chapters");
    }
    const blob whole = decode_item(cue, "5");
    expect_same(quietly(PSXFMV("decode", cue, "--item", "5", "--range", "30..47", "-o", "-")),
                slice(whole, 29 * PAL_FRAME_BYTES, 18 * PAL_FRAME_BYTES), "a range");
    quietly(PSXFMV("decode", cue, "--item", "5", "--chapter", "2", "-o", scratch("part.mkv")));
    expect_same(ffmpeg_pixels(scratch("part.mkv"), "0:v"),
                slice(whole, 28 * PAL_FRAME_BYTES, 15 * PAL_FRAME_BYTES), "a chapter");
    cr_assert_eq(ffmpeg_samples(scratch("part.mkv")).size, 4 * 44100 * 15 / 25);
    expect_text(text_of_blob(quietly(PSXFMV("info", scratch("vcd2-pal-2.mpg"), "--frames"))),
                "0.0400 s  B\n");
    expect_refusal(PSXFMV("decode", cue, "--item", "5", "--chapter", "4", "-o", "-"), 2,
                   "has 3 chapters");
    expect_refusal(PSXFMV("decode", cue, "--range", "2..3", "-o", scratch("a.mpg")), 3,
                   "only to a chapter");
}

Test(videocd_outputs, every_form_of_a_track_decodes_alike) {
    const char *cue = make_videocd("vcd11-ntsc");
    const blob expected = decode_item(cue, "1");
    quietly(PSXFMV("extract", cue, "-d", scratch("out"), "--only", "file"));
    const blob sectors = read_file(scratch("out/files/MPEGAV/AVSEQ01.DAT"));
    uint8_t header[44] = "RIFF....CDXAfmt \x10";
    memcpy(header + 36, (const uint8_t[]){'d', 'a', 't', 'a'}, 4);
    store_le32(header + 4, (uint32_t)sectors.size + 36);
    store_le32(header + 40, (uint32_t)sectors.size);
    const blob riff = join_blobs((blob){header, sizeof header}, sectors);
    write_scratch("AVSEQ01.DAT", riff.bytes, riff.size);
    SHELL("chdman createcd -i \"$0\" -o \"$1\" -c cdzl >/dev/null 2>&1", cue, scratch("disc.chd"));
    static const char *const forms[] = {"AVSEQ01.DAT", "out/files/MPEGAV/AVSEQ01.DAT", "disc.chd",
                                        "vcd11-ntsc.bin", "vcd11-ntsc-1.mpg"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        expect_same(decode_item(scratch(forms[i]), "1"), expected, forms[i]);
    }
}

Test(videocd_outputs, the_mdec_shows_i_pictures) {
    const char *cue = make_videocd("vcd2-pal");
    const blob ours = quietly(PSXFMV("sim", cue, "--item", "5", "-o", "-"));
    const blob theirs =
        RUN("ffmpeg", "-v", "quiet", "-skip_frame", "nokey", "-i", scratch("vcd2-pal-1.mpg"),
            "-vsync", "passthrough", "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
            .out;
    cr_assert_eq(ours.size, 5 * PAL_FRAME_BYTES);
    cr_assert_geq(psnr(ours, theirs), 35);
    expect_text(text_of_blob(quietly(PSXFMV("sim", cue, "--item", "5"))),
                text_of("PSNR          %.2f dB", psnr(ours, theirs)));
    cr_assert_geq(
        psnr(quietly(PSXFMV("sim", cue, "--item", "2", "-o", "-")), decode_item(cue, "2")), 35);
}

Test(videocd_outputs, what_cannot_be_done_is_refused) {
    const char *cue = make_videocd("svcd-ntsc");
    expect_refusal(PSXFMV("sim", cue), 3, "the item is MPEG-2");
    expect_refusal(PSXFMV("decode", cue, "-o", scratch("a.bs")), 2,
                   "is MPEG, which bs cannot hold");
    expect_refusal(PSXFMV("decode", cue, "--depth", "15", "-o", "-"), 3,
                   "only to 24 unsigned bits");
    expect_refusal(PSXFMV("idct", cue), 3, "MPEG");
    const char *movie = make_movie("movie.str", small_movie());
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("a.mpg")), 2, "is not MPEG");
    expect_refusal(PSXFMV("info", movie, "--graph", "-"), 3, "not a Video CD");
}
