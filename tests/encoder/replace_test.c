#include "tests/encoder/clips.h"

Test(encode_replace, only_the_movies_sectors_change_on_a_disc) {
    const game_disc game = make_game();
    const char *clip = small_clip();
    const char *copy = scratch("copy.cue");
    expect_text(ENCODE(clip, "--replace", game.cue, "-o", copy), "6 frames of 48x32");
    cr_assert_str_eq(INFO(copy, "--check"), INFO(game.cue, "--check"));
    cr_assert_gt(psnr(DECODE(copy), pixels_of(clip)), 40);
    cr_assert_gt(signal_to_noise(DECODE(copy, "--item", "2"), samples_of(clip, "37800", "2")), 35);

    psxfmv_report report = {0};
    psxfmv_media *before = psxfmv_media_open(game.cue, &report);
    psxfmv_disc *after = psxfmv_disc_open(copy, &report);
    const psxfmv_item *movie = psxfmv_media_item(before, 0);
    for (uint32_t number = 0; number < psxfmv_disc_sector_count(after); number++) {
        uint8_t old[RAW];
        uint8_t new[RAW];
        cr_assert(psxfmv_disc_read_raw(movie->disc, number, old, &report) &&
                  psxfmv_disc_read_raw(after, number, new, &report));
        const bool is_inside = number + 1 >= movie->first_sector && number <= movie->last_sector;
        cr_assert_eq(memcmp(old, new, is_inside ? 24 : RAW), 0, "sector %u", number);
    }
    psxfmv_disc_close(after);
    psxfmv_media_close(before);
    expect_refusal(PSXFMV("encode", clip, "--replace", game.cue, "-o", scratch("copy.img")), 3,
                   "must end in .cue");
    expect_refusal(PSXFMV("encode", clip, "--replace", game.cue, "-o", game.cue, "--force"), 3,
                   "would replace an input");
}

Test(encode_replace, a_range_keeps_the_rest_in_each_sector_size) {
    const char *png = scratch("title.png");
    FFMPEG("-i", small_clip(), "-frames:v", "1", png);
    const blob title = pixels_of(png);
    static const unsigned sizes[] = {2352, 2336, 2048};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.version = i == 1 ? PSXFMV_BS_V3 : PSXFMV_BS_V2;
        plan.sector_size = sizes[i];
        plan.audio.rate = i == 2 ? 0 : plan.audio.rate;
        const char *movie = make_movie("movie.str", plan);
        const char *copy = scratch("copy.str");
        ENCODE(png, "--replace", movie, "-o", copy, "--range", "3..4", "--force");
        cr_assert_str_eq(INFO(copy, "--check"), INFO(movie, "--check"));
        const size_t ten = 10 * sizes[i];
        expect_same(slice(read_file(copy), 0, 2 * ten), slice(read_file(movie), 0, 2 * ten),
                    "start");
        expect_same(slice(read_file(copy), 4 * ten, 2 * ten),
                    slice(read_file(movie), 4 * ten, 2 * ten), "end");
        cr_assert_gt(psnr(DECODE(copy, "--range", "3..3"), title), 40);
        cr_assert_gt(psnr(DECODE(copy, "--range", "4..4"), title), 40);
        const uint8_t *header = read_file(copy).bytes + 2 * ten + (sizes[i] - 2048) % 280;
        check_bitstream((blob){(uint8_t *)header + 32, load_le32(header + 12)}, 6);
        cr_assert_arr_eq(header + 20, header + 32, 8);
    }
}

Test(encode_replace, frames_that_come_back_unedited_keep_their_bytes) {
    const char *movie = make_movie("movie.str", small_movie());
    quietly(PSXFMV("decode", movie, "-o", scratch("movie.mkv")));
    expect_text(ENCODE(scratch("movie.mkv"), "--replace", movie, "-o", scratch("copy.str"),
                       "--only", "video"),
                "6 unchanged");
    expect_same(read_file(scratch("copy.str")), read_file(movie), "the copy");
}

Test(encode_replace, sound_that_comes_back_with_a_range_is_in_its_place) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *part = scratch("part.mkv");
    quietly(PSXFMV("decode", movie, "-o", part, "--range", "3..4"));
    expect_text(ENCODE(part, "--replace", movie, "-o", scratch("copy.str"), "--range", "3..4"),
                "0.16 s of");
    cr_assert_gt(
        signal_to_noise(DECODE(scratch("copy.str"), "--item", "2"), DECODE(movie, "--item", "2")),
        40);
}

Test(encode_replace, a_movie_whose_sound_comes_first_keeps_its_frames_in_step) {
    const blob whole = read_file(make_movie("whole.str", small_movie()));
    for (size_t sector = 1; sector < 10; sector++) {
        memset(whole.bytes + sector * RAW + 16, 0, sector == 8 ? 0 : 2336);
    }
    const char *movie = write_scratch("movie.str", whole.bytes, whole.size);
    quietly(PSXFMV("decode", movie, "-o", scratch("movie.mkv")));
    expect_text(ENCODE(scratch("movie.mkv"), "--replace", movie, "-o", scratch("copy.str")),
                "5 frames of 48x32, 5 unchanged");
    cr_assert_gt(
        signal_to_noise(DECODE(scratch("copy.str"), "--item", "2"), DECODE(movie, "--item", "2")),
        40);
}

Test(encode_replace, sound_alone_goes_into_one_channel) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *wav = make_clip("dub.wav", NULL, "aevalsrc=0.4*sin(900*t)|0:s=37800:d=0.4");
    ENCODE(wav, "--replace", movie, "-o", scratch("dubbed.str"));
    expect_same(DECODE(scratch("dubbed.str")), DECODE(movie), "the pictures");
    const blob dub = samples_of(wav, "37800", "2");
    cr_assert_gt(signal_to_noise(DECODE(scratch("dubbed.str"), "--item", "2"), dub), 35);

    const blob voices[] = {sound_sectors_of(read_file(movie)), sound_sectors_of(read_file(movie))};
    const blob both = interleave(voices, 2);
    const char *xa = write_scratch("voices.xa", both.bytes, both.size);
    ENCODE(wav, "--replace", xa, "-o", scratch("copy.xa"), "--channel", "1");
    expect_same(DECODE(scratch("copy.xa"), "--item", "1"), DECODE(xa, "--item", "1"), "channel 0");
    cr_assert_gt(signal_to_noise(DECODE(scratch("copy.xa"), "--item", "2"), dub), 35);
}

Test(encode_replace, an_input_of_another_length_is_a_warning) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *copy = scratch("copy.str");
    const char *brief = make_clip("brief.mkv", "color=s=48x32:r=30:d=0.2", NULL);
    expect_refusal(PSXFMV("encode", brief, "--replace", movie, "-o", copy), 0,
                   "frames 4 to 6 stay");
    expect_same(DECODE(copy, "--range", "4..6"), DECODE(movie, "--range", "4..6"), "the rest");
    expect_refusal(
        PSXFMV("encode", brief, "--replace", movie, "-o", copy, "--force", "--range", "1..2"), 0,
        "goes on past frame 2");
}

Test(encode_replace, a_frame_that_cannot_fit_is_refused_by_number) {
    psxfmv_movie_plan plan = small_movie();
    plan.width = 128;
    plan.height = 96;
    plan.fps = 50;
    plan.speed = 1;
    plan.audio.rate = 0;
    const char *movie = make_movie("movie.str", plan);
    const char *clip = make_clip(
        "noise.mkv", "color=s=128x96:r=50:d=0.12,format=gray,geq='255*eq(N,4)*gt(random(0),0.5)'",
        NULL);
    expect_refusal(PSXFMV("encode", clip, "--replace", movie, "-o", scratch("copy.cue"), "--speed",
                          "1", "--max-codes", "99999"),
                   3, "frame 5 cannot be encoded: it needs");
    cr_assert_eq(count_scratch_files(), 2);
}

Test(encode_replace, other_kinds_of_movie_are_refused) {
    const char *clip = small_clip();
    const char *copy = scratch("copy.str");
    psxfmv_movie_plan plan = small_movie();
    plan.version = PSXFMV_BS_V1;
    expect_refusal(PSXFMV("encode", clip, "--replace", make_movie("v1.str", plan), "-o", copy), 3,
                   "frame 1, at sector 1, is not BS v2 or v3");
    const blob movie = read_file(make_movie("movie.str", small_movie()));
    movie.bytes[12 * RAW + 24 + 20] ^= 1;
    const char *odd = write_scratch("movie.str", movie.bytes, movie.size);
    expect_refusal(PSXFMV("encode", clip, "--replace", odd, "-o", copy), 3,
                   "frame 2, at sector 10, has sector headers that are not standard");
    expect_refusal(PSXFMV("encode", clip, "--replace", odd, "-o", copy, "--range", "7..8"), 2,
                   "has 6 frames");
    expect_refusal(PSXFMV("encode", clip, "--replace", odd, "-o", copy, "--bs", "3"), 2,
                   "does not go with --replace");
    cr_assert_not(file_exists(copy));
}

Test(encode_replace, a_movie_from_sonys_encoder_takes_new_frames) {
    const char *movie = test_data("media/homebrew/SEGA.STR");
    const char *png = scratch("new.png");
    FFMPEG("-f", "lavfi", "-i", "smptebars=s=320x240", "-frames:v", "1", png);
    ENCODE(png, "--replace", movie, "-o", scratch("copy.str"), "--range", "40..40");
    cr_assert_gt(psnr(DECODE(scratch("copy.str"), "--range", "40..40"), pixels_of(png)), 30);
    expect_same(DECODE(scratch("copy.str"), "--range", "41..71"),
                DECODE(movie, "--range", "41..71"), "the rest");
}
