/* What FFmpeg and a browser make of the files that we write. */
#include <psxfmv/extract.h>

#include "tests/support/support.h"

static blob pixels_by_ffmpeg(const char *path) {
    return quietly(RUN("ffmpeg", "-v", "error", "-i", path, "-an", "-vsync", "0", "-enc_time_base",
                       "1/1000", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"));
}

static blob samples_by_ffmpeg(const char *path) {
    return quietly(RUN("ffmpeg", "-v", "error", "-i", path, "-f", "s16le", "-"));
}

static blob item_of(const char *path, const char *number) {
    return quietly(PSXFMV("decode", path, "--item", number, "-o", "-"));
}

static const char *convert(const char *path, const char *name) {
    quietly(PSXFMV("decode", path, "-o", scratch(name), "--force"));
    return scratch(name);
}

static const char *save(const char *name, blob bytes) {
    return write_scratch(name, bytes.bytes, bytes.size);
}

/* In milliseconds, with a space after each. */
static const char *times_of(const char *path, const char *stream) {
    return SHELL(
        "ffprobe -v error -select_streams $1 -show_entries packet=pts_time -of csv=p=0 \"$0\" | "
        "sort -n | awk '/[0-9]/ { printf \"%.0f \", $1 * 1000 }'",
        path, stream);
}

Test(export, lossless_files_give_back_the_same_pixels_and_samples) {
    static const psxfmv_xa_format sounds[] = {{37800, 2, 4}, {18900, 1, 4}, {37800, 1, 8}};
    static const unsigned sizes[][2] = {{48, 32}, {37, 21}, {1, 1}};
    for (size_t i = 0; i < COUNT_OF(sounds); i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.audio = sounds[i];
        plan.width = sizes[i][0];
        plan.height = sizes[i][1];
        const char *path = make_movie("a.str", plan);
        expect_same(pixels_by_ffmpeg(convert(path, "a.mkv")), item_of(path, "1"), "MKV");
        expect_same(pixels_by_ffmpeg(convert(path, "a.avi")), item_of(path, "1"), "AVI");
        expect_same(samples_by_ffmpeg(scratch("a.mkv")), item_of(path, "2"), "MKV");
        expect_same(samples_by_ffmpeg(scratch("a.avi")), item_of(path, "2"), "AVI");
        expect_same(samples_by_ffmpeg(convert(path, "a.flac")), item_of(path, "2"), "FLAC");
        const blob piped = quietly(PSXFMV("decode", path, "--format", "mkv", "-o", "-"));
        expect_same(pixels_by_ffmpeg(save("piped.mkv", piped)), item_of(path, "1"), "a pipe");
        cr_assert_gt(pixels_by_ffmpeg(convert(path, "a.mp4")).size, 0);
    }
}

Test(export, frames_keep_their_own_times) {
    psxfmv_movie_plan plan = small_movie();
    plan.audio.rate = 0;
    const blob movie = read_file(make_movie("a.str", plan));
    const blob gap = {test_memory(45 * RAW), 45 * RAW};
    const char *path = save("b.str", join_blobs(join_blobs(slice(movie, 0, 20 * RAW), gap),
                                                slice(movie, 20 * RAW, 40 * RAW)));
    expect_text((char *)quietly(PSXFMV("info", path)).bytes, "fps (variable)");
    static const char *const names[] = {"b.mkv", "b.avi", "b.mp4"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_assert_str_eq(times_of(convert(path, names[i]), "v"), "0 67 433 500 567 633 ", "%s",
                         names[i]);
    }
    plan = small_movie();
    plan.speed = 1;
    cr_assert_str_eq(times_of(convert(make_movie("c.str", plan), "c.mkv"), "v"),
                     "13 67 133 200 280 333 ");
}

Test(export, sound_that_leads_lags_or_loses_a_sector_stays_in_step) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 12;
    const char *clean = make_movie("a.str", plan);
    blob movie = read_file(clean);
    for (size_t i = 0; i < 30; i++) {
        memset(movie.bytes + i * RAW + 16, 0, i % 8 == 0 ? 0 : 2336);
    }
    expect_same(samples_by_ffmpeg(convert(save("leads.str", movie), "a.mkv")), item_of(clean, "2"),
                "lead");
    cr_assert(strncmp(times_of(scratch("a.mkv"), "v"), "200 273 ", 8) == 0);

    movie = read_file(clean);
    memset(movie.bytes + 16, 0, 2336);
    memset(movie.bytes + 8 * RAW + 16, 0, 2336);
    memset(movie.bytes + 40 * RAW + 16, 0, 2336);
    const blob heard = samples_by_ffmpeg(convert(save("lags.str", movie), "a.mkv"));
    cr_assert(strncmp(times_of(scratch("a.mkv"), "a"), "100 ", 4) == 0);
    cr_assert_eq(heard.size, 13 * 8064);
    expect_same(slice(heard, 3 * 8064, 8064), (blob){test_memory(8064), 8064}, "the lost sector");
}

Test(export, a_change_of_size_splits_the_movie_and_shares_out_its_sound) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 16;
    const blob first = read_file(make_movie("a.str", plan));
    plan.height = 16;
    const blob second = read_file(make_movie("b.str", plan));
    const char *path =
        save("c.str", join_blobs(slice(first, 0, 70 * RAW), slice(second, 70 * RAW, 90 * RAW)));
    expect_text((char *)quietly(PSXFMV("extract", path, "-d", scratch("out"))).bytes,
                ": 2 movies\n");
    const char *parts[] = {scratch("out/movies/c-01.mkv"), scratch("out/movies/c-02.mkv")};
    expect_same(pixels_by_ffmpeg(parts[1]), item_of(path, "3"), "the second part");
    expect_same(join_blobs(samples_by_ffmpeg(parts[0]), samples_by_ffmpeg(parts[1])),
                item_of(path, "2"), "the sound");
    cr_assert(strncmp(times_of(parts[1], "a"), "13 ", 3) == 0);
}

Test(export, a_mark_in_mid_sound_loses_none_of_it) {
    const blob movie = read_file(make_movie("a.str", small_movie()));
    movie.bytes[24 * RAW + 18] = movie.bytes[24 * RAW + 22] |= PSXFMV_SUBMODE_END_OF_FILE;
    const char *path = save("a.str", movie);
    expect_same(samples_by_ffmpeg(convert(path, "a.mkv")),
                join_blobs(item_of(path, "2"), item_of(path, "3")), "both");
}

Test(export, a_channel_can_be_chosen) {
    psxfmv_movie_plan plan = small_movie();
    plan.speed = 1;
    const blob english = read_file(make_movie("a.str", plan));
    plan.audio.rate = 18900;
    const blob french = read_file(make_movie("b.str", plan));
    for (size_t i = 0; i < french.size / RAW; i++) {
        memset(french.bytes + i * RAW + 16, 0, i % 8 == 0 ? 0 : 2336);
    }
    const char *path = save("c.str", interleave((blob[]){english, french}, 2));
    expect_text((char *)quietly(PSXFMV("extract", path, "-d", scratch("all"))).bytes,
                "1 movie, 1 sound\n");
    expect_same(samples_by_ffmpeg(scratch("all/movies/c.mkv")), item_of(scratch("a.str"), "2"),
                "its own");
    expect_text(
        (char *)quietly(PSXFMV("extract", path, "-d", scratch("one"), "--channel", "1")).bytes,
        "1 movie\n");
    const blob expected = item_of(scratch("b.str"), "2");
    expect_same(samples_by_ffmpeg(scratch("one/movies/c.mkv")), expected, "the other");
    expect_same(quietly(PSXFMV("decode", path, "--channel", "1", "-o", "-")), expected, "alone");
    expect_refusal(PSXFMV("decode", path, "--channel", "2", "-o", "-"), 2,
                   "no XA sound on channel 2");
}

Test(export, more_streams_at_once_than_one_sweep_takes) {
    const char *movie = make_movie("a.str", small_movie());
    blob streams[60];
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        streams[i] = sound_sectors_of(read_file(movie));
    }
    quietly(PSXFMV("extract", save("b.xa", interleave(streams, 60)), "-d", scratch("out"),
                   "--format", "raw"));
    for (unsigned i = 1; i <= 60; i++) {
        expect_same(read_file(scratch(text_of("out/sounds/b-%02u.raw", i))), item_of(movie, "2"),
                    "a channel");
    }
}

Test(export, a_range_of_frames) {
    const char *path = make_movie("a.str", small_movie());
    const size_t frame = 48 * 32 * 3;
    const blob expected = slice(item_of(path, "1"), 2 * frame, 3 * frame);
    expect_same(quietly(PSXFMV("decode", path, "--range", "3..5", "-o", "-")), expected, "decode");
    expect_same(quietly(PSXFMV("sim", path, "--range", "3..5", "-o", "-")), expected, "sim");
    quietly(PSXFMV("decode", path, "--range", "3..5", "-o", scratch("a.mkv")));
    expect_same(pixels_by_ffmpeg(scratch("a.mkv")), expected, "MKV");
    expect_same(samples_by_ffmpeg(scratch("a.mkv")), slice(item_of(path, "2"), 3 * 8064, 4 * 8064),
                "its sound");
    quietly(PSXFMV("extract", path, "--range", "3..5", "--format", "png", "-d", scratch("out")));
    cr_assert_str_eq(SHELL("ls \"$0\"", scratch("out/movies/a")), "0003.png\n0004.png\n0005.png\n");
    cr_assert_eq(quietly(PSXFMV("decode", path, "--range", "5..99", "-o", "-")).size, 2 * frame);
    expect_refusal(PSXFMV("decode", path, "--range", "7..9", "-o", "-"), 2, "has 6 frames");
}

Test(export, frames_as_bitstreams_and_as_codes) {
    const char *path = make_movie("a.str", small_movie());
    const blob expected = slice(item_of(path, "1"), 48 * 32 * 3, 48 * 32 * 3);
    convert(path, "f.bs");
    convert(path, "f.mdec");
    convert(scratch("f-0002.bs"), "lone.mdec");
    static const char *const names[] = {"f-0002.bs", "f-0002.mdec", "lone.mdec"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        expect_same(quietly(PSXFMV("decode", scratch(names[i]), "--size", "48x32", "-o", "-")),
                    expected, names[i]);
    }
    cr_assert_eq(read_file(scratch("f-0002.mdec")).size % 128, 0);
}

static void draw_ramp(void *context, uint32_t index, psxfmv_picture *picture) {
    (void)context;
    (void)index;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
        const size_t x = i % picture->width * 5;
        const size_t y = i / picture->width * 7;
        memcpy(picture->pixels + 3 * i,
               (uint8_t[]){(uint8_t)x, (uint8_t)(240 - x / 2 - y / 2), (uint8_t)y}, 3);
    }
}

Test(export, smooth_chroma_is_nearer_the_source_and_is_marked) {
    psxfmv_movie_plan plan = small_movie();
    plan.draw = draw_ramp;
    plan.frames = 1;
    const char *path = make_movie("a.str", plan);
    psxfmv_picture source = make_picture(48, 32, 0);
    draw_ramp(NULL, 0, &source);
    const blob drawn = {source.pixels, 48 * 32 * 3};
    const outcome smooth = PSXFMV("decode", path, "--chroma", "smooth", "-o", "-");
    expect_refusal(smooth, 0, "not the console's");
    cr_assert_gt(psnr(smooth.out, drawn), psnr(item_of(path, "1"), drawn) + 3);
    PSXFMV("extract", path, "--chroma", "smooth", "-d", scratch("out"));
    const char *movie = scratch("out/movies/a-smooth.mkv");
    expect_same(pixels_by_ffmpeg(movie), smooth.out, "MKV");
    expect_text(RUN("ffprobe", movie).errors, "not the console's output");
}

Test(export, a_contact_sheet_shows_each_movie) {
    psxfmv_movie_plan plan = small_movie();
    plan.width = 160;
    plan.height = 120;
    const char *movie = make_movie("a.str", plan);
    const char *path = save("b.str", join_blobs(read_file(movie), read_file(movie)));
    quietly(PSXFMV("info", path, "--sheet", scratch("sheet.png")));
    const blob sheet = read_png(scratch("sheet.png"), 3, 988, 280);
    const blob frames = item_of(movie, "1");
    for (size_t i = 0; i < 6; i++) {
        expect_same(slice(sheet, 3 * ((156 + 60) * 988 + 4 + 164 * i), 480),
                    slice(frames, (120 * i + 60) * 480, 480), "a row");
    }
}

Test(export, a_browser_plays_the_mp4_to_its_end) {
    psxfmv_movie_plan plan = small_movie();
    plan.draw = draw_ramp;
    const char *path = make_movie("a.str", plan);
    cr_assert_gt(psnr(pixels_by_ffmpeg(convert(path, "a.mp4")), item_of(path, "1")), 35);
    const char *page = write_scratch_text(
        "a.html", "<video muted autoplay src=a.mp4 onerror='window.close()' onended='console.log("
                  "[videoWidth, videoHeight, webkitAudioDecodedByteCount > 0].join()); "
                  "window.close()'></video>");
    expect_text(browse(page, "--enable-logging=stderr").errors, "48,32,true");
}

Test(export, nothing_is_replaced_or_left_half_written) {
    const game_disc game = make_game();
    const char *out = scratch("out");
    quietly(PSXFMV("extract", game.cue, "-d", out, "--only", "file"));
    expect_refusal(PSXFMV("extract", game.cue, "-d", out), 3, "--force");
    cr_assert_str_eq(SHELL("find \"$0\" -name '*.mkv'", out), "");
    static const char *const formats[] = {"mkv", "mp4", "avi"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *script =
            "ulimit -f 8; exec \"$0\" extract \"$1\" -d \"$2\" --only video --format $3";
        expect_refusal(
            RUN("sh", "-c", script, built("psxfmv"), game.cue, scratch("full"), formats[i]), 3,
            "cannot write: File too large");
        cr_assert_str_eq(SHELL("find \"$0\" -type f", scratch("full")), "");
    }
    expect_refusal(PSXFMV("decode", game.cue, "--format", "mkv", "-o", "/dev/full"), 3,
                   "No space left");
    expect_refusal(
        PSXFMV("decode", game.cue, "--format", "mkv", "-o", scratch("game.bin"), "--force"), 3,
        "would replace the input");
}

static bool stop_when_under_way(void *context, const psxfmv_progress *progress) {
    (void)context;
    return progress->done == 0;
}

Test(export, an_interrupt_removes_what_is_unfinished) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 30;
    const char *path = make_movie("a.str", plan);
    psxfmv_report report = {.on_progress = stop_when_under_way};
    psxfmv_media *media = psxfmv_media_open(path, &report);
    const psxfmv_task task = {*psxfmv_media_item(media, 0), (char *)scratch("a.mkv"),
                              PSXFMV_OUTPUT_MKV};
    const psxfmv_export_options options = {.video.format.depth = PSXFMV_DEPTH_24};
    cr_assert_not(psxfmv_export(media, &task, 1, &options, &report));
    cr_assert_str_eq(report.error, "interrupted while extracting");
    cr_assert_eq(count_scratch_files(), 1);
    psxfmv_media_close(media);

    /* The sound fills a pipe, which holds the program there until it has had its signal. */
    const char *script =
        "mkdir \"$2\"; mkfifo \"$2.wav\"; \"$0\" sim \"$1\" -o \"$2/a.raw\" --sound \"$2.wav\" & "
        "exec 3<\"$2.wav\"; ls -A \"$2\" | wc -l; kill $!; cat <&3 >/dev/null; wait $!; "
        "echo $?; ls -A \"$2\"";
    const outcome result = RUN("sh", "-c", script, built("psxfmv"), path, scratch("out"));
    cr_assert_str_eq((char *)result.out.bytes, "1\n143\n");
}
