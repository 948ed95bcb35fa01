#include <stdio.h>
#include <unistd.h>

#include "tests/encoder/clips.h"

enum { FRAME_BYTES = 48 * 32 * 3 };

static void check_frames(blob movie, unsigned frames, unsigned macroblocks) {
    uint8_t *bitstream = test_memory(movie.size);
    unsigned seen = 0;
    unsigned chunk = 0;
    for (size_t at = 0; at < movie.size; at += RAW) {
        const uint8_t *header = movie.bytes + at + 24;
        if (movie.bytes[at + 18] & PSXFMV_SUBMODE_AUDIO) {
            continue;
        }
        cr_assert_eq(load_le32(header), 0x80010160);
        cr_assert(load_le16(header + 4) == chunk && load_le32(header + 8) == seen + 1);
        memcpy(bitstream + chunk++ * PSXFMV_CHUNK_BYTES, header + 32, PSXFMV_CHUNK_BYTES);
        cr_assert_arr_eq(header + 20, bitstream, 8);
        if (chunk == load_le16(header + 6)) {
            check_bitstream((blob){bitstream, load_le32(header + 12)}, macroblocks);
            chunk = 0;
            seen++;
        }
    }
    cr_assert(seen == frames && chunk == 0);
    cr_assert(movie.bytes[movie.size - RAW + 18] & PSXFMV_SUBMODE_END_OF_FILE);
}

Test(encode, ffmpeg_and_the_console_play_a_movie) {
    const char *clip = small_clip();
    const blob source = pixels_of(clip);
    const blob sound = samples_of(clip, "37800", "2");
    for (unsigned version = 2; version <= 3; version++) {
        const char *movie = scratch(text_of("v%u.str", version));
        expect_text(ENCODE(clip, "-o", movie, "--bs", text_of("%u", version)), "6 frames of 48x32");
        expect_text(INFO(movie, "--check"), text_of("bs-v%u     48x32, 6 frames, 15 fps", version));
        check_frames(read_file(movie), 6, 6);
        cr_assert_gt(psnr(DECODE(movie), source), 40);
        cr_assert_gt(psnr(pixels_of(movie), source), 40);
        cr_assert_gt(signal_to_noise(samples_of(movie, "37800", "2"), sound), 35);
        expect_text(text_of_blob(quietly(PSXFMV("sim", movie))), "The console keeps up");
    }
}

Test(encode, sector_sizes_and_threads_change_no_pixel) {
    const char *clip = small_clip();
    ENCODE(clip, "-o", scratch("a.str"), "--only", "video", "--threads", "1");
    ENCODE(clip, "-o", scratch("b.str"), "--only", "video", "--sector-size", "2336");
    expect_refusal(PSXFMV("encode", clip, "-o", scratch("c.str"), "--sector-size", "2048"), 0,
                   "its sound is left out");
    cr_assert_eq(read_file(scratch("b.str")).size, 60 * 2336);
    cr_assert_eq(read_file(scratch("c.str")).size, 60 * 2048);
    expect_same(DECODE(scratch("b.str")), DECODE(scratch("a.str")), "2336");
    expect_same(DECODE(scratch("c.str")), DECODE(scratch("a.str")), "2048");
    expect_same(quietly(PSXFMV("encode", clip, "-o", "-", "--format", "str", "--only", "video",
                               "--threads", "3")),
                read_file(scratch("a.str")), "a pipe");
}

Test(encode, rates_ranges_and_numbers_are_as_asked) {
    const char *clip = small_clip();
    const char *movie = scratch("movie.str");
    ENCODE(clip, "-o", movie, "--fps", "7.5", "--speed", "1", "--rate", "18900", "--channels", "1",
           "--bits", "8", "--file", "3", "--channel", "5");
    const char *listing = INFO(movie);
    expect_text(listing, "3 frames, 7.5 fps at 1x");
    expect_text(listing, "18900 Hz mono, 8-bit");
    expect_text(listing, "file 3, channel 5");
    const blob source = pixels_of(clip);
    cr_assert_gt(
        psnr(DECODE(movie, "--range", "3..3"), slice(source, 4 * FRAME_BYTES, FRAME_BYTES)), 40);
    ENCODE(clip, "-o", movie, "--range", "4..5", "--force");
    cr_assert_gt(psnr(DECODE(movie), slice(source, 3 * FRAME_BYTES, 2 * FRAME_BYTES)), 40);
    cr_assert_gt(signal_to_noise(DECODE(movie, "--item", "2"),
                                 slice(samples_of(clip, "37800", "2"), 4 * 7560, 4 * 5040)),
                 30);
}

Test(encode, late_sound_stays_in_time_and_holds_the_last_picture) {
    const char *clip = scratch("clip.mkv");
    FFMPEG("-f", "lavfi", "-i", "color=red:s=16x16:r=15:d=0.2", "-itsoffset", "0.25", "-f", "lavfi",
           "-i", "aevalsrc=0.5:s=37800:d=0.75", "-c:v", "ffv1", "-c:a", "pcm_s16le", clip);
    expect_text(ENCODE(clip, "-o", scratch("movie.str")), "15 frames");
    const blob sound = DECODE(scratch("movie.str"), "--item", "2");
    cr_assert_eq(load_le16(sound.bytes + 2 * 9400), 0);
    cr_assert_lt(abs(load_le16(sound.bytes + 2 * 9550) - 16384), 200);
    cr_assert_gt(DECODE(scratch("movie.str"), "--range", "15..15").bytes[0], 245);
}

Test(encode, a_picture_of_another_shape_is_padded_cropped_or_stretched) {
    const char *png = scratch("wide.png");
    FFMPEG("-f", "lavfi", "-i", "color=white:s=64x32,pad=128:32:32:0:gray", "-frames:v", "1", png);
    static const struct {
        const char *name;
        int corner;
    } fits[] = {{"pad", 0}, {"crop", 255}, {"stretch", 128}};
    for (size_t i = 0; i < COUNT_OF(fits); i++) {
        ENCODE(png, "-o", scratch("out.bs"), "--force", "--size", "64x64", "--fit", fits[i].name);
        const blob pixels = DECODE(scratch("out.bs"), "--size", "64x64");
        cr_assert_lt(abs(pixels.bytes[0] - fits[i].corner), 4, "%s", fits[i].name);
        cr_assert_gt(pixels.bytes[3 * (32 * 64 + 32)], 250);
    }
    expect_text(
        ENCODE(make_clip("hd.mkv", "color=s=1280x720:r=15:d=0.06", NULL), "-o", scratch("hd.str")),
        "of 320x176");
}

Test(encode, a_phone_video_is_upright_and_has_its_colours) {
    FFMPEG("-f", "lavfi", "-i", "color=0x20c040:s=32x32:r=15:d=0.2,pad=64:32:0:0:0xc03020", "-vf",
           "format=rgb24,scale=out_color_matrix=bt709", "-colorspace", "bt709", "-pix_fmt",
           "yuv420p", scratch("flat.mp4"));
    /* The track's matrix, turned a quarter. */
    const blob file = read_file(scratch("flat.mp4"));
    size_t at = file.size - 4;
    while (memcmp(file.bytes + at, "tkhd", 4) != 0) {
        at--;
    }
    static const uint8_t turned[20] = {[5] = 1, [12] = 255, [13] = 255};
    memcpy(file.bytes + at + 44, turned, sizeof turned);
    const char *clip = write_scratch("turned.mp4", file.bytes, file.size);
    expect_text(ENCODE(clip, "-o", scratch("movie.str")), "of 32x64");
    cr_assert_gt(psnr(DECODE(scratch("movie.str")), pixels_of(clip)), 38);
}

Test(encode, numbered_pngs_go_to_a_movie_or_to_numbered_frames) {
    const char *movie = make_movie("old.str", small_movie());
    const char *pattern = scratch("shot%03d.png");
    quietly(PSXFMV("decode", movie, "-o", pattern, "--range", "2..6"));
    expect_text(ENCODE(pattern, "-o", scratch("new.str")), "5 frames");
    cr_assert_gt(psnr(DECODE(scratch("new.str")), DECODE(movie, "--range", "2..6")), 45);

    ENCODE(pattern, "-o", scratch("%d.bs"), "--max-bytes", "300");
    const blob last = read_file(scratch("5.bs"));
    cr_assert(last.size > 280 && last.size <= 300);
    check_bitstream(last, 6);
    expect_refusal(PSXFMV("encode", pattern, "-o", scratch("one.bs")), 3, "has one frame");
    expect_refusal(
        PSXFMV("encode", pattern, "-o", scratch("shot005.png"), "--format", "str", "--force"), 3,
        "would replace an input");
    cr_assert_eq(unlink(scratch("shot004.png")), 0);
    expect_refusal(PSXFMV("encode", pattern, "-o", scratch("gap.str")), 3,
                   "shot004.png: it is missing");
}

Test(encode, sound_goes_to_xa_and_vag) {
    const char *clip = small_clip();
    const blob stereo = samples_of(clip, "37800", "2");
    ENCODE(clip, "-o", scratch("a.xa"));
    cr_assert_eq(read_file(scratch("a.xa")).size, 8 * RAW);
    cr_assert_gt(signal_to_noise(samples_of(scratch("a.xa"), "37800", "2"), stereo), 35);
    ENCODE(clip, "-o", scratch("b.xa"), "--speed", "1", "--bits", "8", "--sector-size", "2336");
    cr_assert_eq(read_file(scratch("b.xa")).size, (14 * 2 + 1) * 2336);
    cr_assert_gt(signal_to_noise(DECODE(scratch("b.xa")), stereo), 55);

    ENCODE(clip, "-o", scratch("mono.vag"));
    const blob mono = DECODE(scratch("mono.vag"));
    cr_assert_gt(signal_to_noise(slice(mono, 56, mono.size - 56), samples_of(clip, "44100", "1")),
                 35);
    const blob vag = read_file(scratch("mono.vag"));
    cr_assert(vag.bytes[vag.size - 31] == 1 && vag.bytes[vag.size - 15] == 7);

    ENCODE(clip, "-o", scratch("loop.vag"), "--channels", "2", "--rate", "37800", "--loop");
    const blob both = DECODE(scratch("loop.vag"));
    cr_assert_gt(signal_to_noise(slice(both, 112, both.size - 112), stereo), 35);
    const blob loop = read_file(scratch("loop.vag"));
    cr_assert(loop.bytes[2048 + 16] >> 4 == 0 && loop.bytes[2048 + 17] == 6);
}

Test(encode, mono_is_as_loud_on_both_sides) {
    const char *wav = make_clip("tone.wav", NULL, "aevalsrc=0.5:s=37800:d=0.1");
    ENCODE(wav, "-o", scratch("out.xa"), "--channels", "2");
    const blob sound = DECODE(scratch("out.xa"));
    cr_assert_lt(abs(load_le16(sound.bytes + 4000) - 16384), 200);
    cr_assert_lt(abs(load_le16(sound.bytes + 4002) - 16384), 200);
}

Test(encode, a_disc_has_a_file_system_and_plays) {
    const char *clip = small_clip();
    const char *cue = scratch("my intro.cue");
    ENCODE(clip, "-o", cue);
    ENCODE(clip, "-o", scratch("movie.str"));
    expect_text(INFO(cue, "--check"), "MY_INTRO.STR");
    expect_same(DECODE(cue), DECODE(scratch("movie.str")), "the movie");
    expect_text(text_of_blob(quietly(PSXFMV("sim", cue))), "The console keeps up");

    const blob bin = read_file(scratch("my intro.bin"));
    uint8_t *iso = test_memory(bin.size);
    for (size_t sector = 0; sector < bin.size / RAW; sector++) {
        memcpy(iso + sector * 2048, bin.bytes + sector * RAW + 24, 2048);
    }
    const char *listing =
        SHELL("isoinfo -l -i \"$0\"", write_scratch("disc.iso", iso, bin.size / RAW * 2048));
    expect_text(listing, "122880");
    expect_text(listing, "23 00]  MY_INTRO.STR;1");

    ENCODE(clip, "-o", scratch("song.cue"), "--only", "audio");
    expect_text(INFO(scratch("song.cue"), "--check"), "SONG.XA");
    expect_text(text_of_blob(quietly(PSXFMV("sim", scratch("song.cue")))), "The console keeps up");
}

Test(encode, mistakes_are_exit_2) {
    static const char *const cases[][4] = {
        {"out.mp4", "--bs", "2", "the extension is not"},
        {"out.str", "--bs", "1", "--bs 2|3"},
        {"out.str", "--fps", "61", "1 to 60"},
        {"out.str", "--fps", "15.", "--fps"},
        {"out.str", "--size", "4096x16", "1 to 2048"},
        {"out.str", "--rate", "44100", "37800 or 18900"},
        {"out.str", "--channel", "32", "0 to 31"},
        {"out.str", "--item", "1", "--item does not go with"},
        {"out.str", "--only", "audio", "needs pictures"},
        {"out.xa", "--sector-size", "2048", "cannot hold XA"},
        {"out.xa", "--size", "16x16", "--size does not go with"},
        {"out.vag", "--bits", "8", "a VAG has 4 bits"},
        {"out.cue", "--sector-size", "2336", "2352 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(
            PSXFMV("encode", "in.mkv", "-o", scratch(cases[i][0]), cases[i][1], cases[i][2]), 2,
            cases[i][3]);
    }
    expect_refusal(PSXFMV("encode", "in.mkv"), 2, "needs -o");
    cr_assert_eq(count_scratch_files(), 0);
}

Test(encode, trouble_is_named_and_loses_nothing) {
    const char *clip = small_clip();
    const char *out = scratch("out.str");
    const char *junk = write_scratch_text("junk.mp4", "not a video");
    const char *kept = write_scratch_text("kept.bin", "precious");
    expect_refusal(PSXFMV("encode", junk, "-o", out), 3, "cannot read it as video or sound");
    expect_refusal(PSXFMV("encode", clip, "-o", scratch("kept.cue")), 3,
                   "kept.bin: the file exists");
    expect_refusal(PSXFMV("encode", clip, "-o", clip, "--format", "str", "--force"), 3,
                   "would replace an input");
    expect_refusal(PSXFMV("encode", clip, "-o", out, "--range", "9..9"), 3, "ends before frame 9");
    expect_refusal(PSXFMV("encode", clip, "-o", out, "--fps", "60", "--speed", "1"), 3,
                   "frame 1 has no sector");
    expect_refusal(PSXFMV("encode", clip, "-o", out, "--max-codes", "64"), 3,
                   "frame 1 cannot be encoded");
    expect_refusal(PSXFMV("encode", clip, "-o", "-", "--format", "vag"), 3, "must go to a file");
    expect_refusal(PSXFMV("encode", clip, "-o", "/dev/full", "--format", "str"), 3, "No space");
    cr_assert_str_eq(text_of_blob(read_file(kept)), "precious");
    cr_assert_eq(count_scratch_files(), 3);
}

/* Each of these would lead FFmpeg to the clip, were it given the path or let open files. */
Test(encode, only_the_named_file_is_read) {
    const char *clip = small_clip();
    const char *out = scratch("out.str");
    expect_refusal(PSXFMV("encode", text_of("file:%s", clip), "-o", out), 3, "No such file");
    expect_refusal(PSXFMV("encode", text_of("concat:%s", clip), "-o", out), 3, "No such file");
    write_scratch_text("list.ffconcat", "ffconcat version 1.0\nfile clip.mkv\n");
    const char *script =
        "program=$(realpath \"$0\"); cd \"$1\"; \"$program\" encode \"$2\" -o out.str";
    expect_refusal(RUN("sh", "-ec", script, built("psxfmv"), scratch(""), "list.ffconcat"), 3,
                   "FFmpeg cannot");
    cr_assert_eq(rename(clip, scratch("concat:odd")), 0);
    expect_text(SHELL(script, built("psxfmv"), scratch(""), "concat:odd"), "6 frames");
}

static bool stop_at_once(void *context, const psxfmv_progress *progress) {
    (void)context;
    return progress->done == 0;
}

Test(encode, an_interrupt_leaves_no_file) {
    quietly(PSXFMV("decode", make_movie("old.str", small_movie()), "-o", scratch("%d.png")));
    const psxfmv_encode_job job = {.input = scratch("%d.png"),
                                   .output = scratch("out.cue"),
                                   .target = PSXFMV_TARGET_CUE,
                                   .version = PSXFMV_BS_V2};
    psxfmv_report report = {.on_progress = stop_at_once};
    psxfmv_encode_summary summary;
    cr_assert_not(psxfmv_encode(&job, &summary, &report));
    expect_text(report.error, "interrupted");
    cr_assert_eq(count_scratch_files(), 7);
}
