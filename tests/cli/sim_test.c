/* A movie from the drive, through both chips. */
#include <psxfmv/player.h>

#include <jansson.h>
#include <unistd.h>

#include "tests/support/support.h"

static json_int_t figure(outcome result, const char *key) {
    json_t *report = json_loads((const char *)result.out.bytes, 0, NULL);
    const json_t *value = json_object_get(report, key);
    cr_assert(result.status == 0 && value != NULL, "no %s: %s", key, result.errors);
    const json_int_t number = json_is_array(value)
                                  ? (json_int_t)json_array_size(value)
                                  : json_integer_value(value) + json_is_true(value);
    json_decref(report);
    return number;
}

static const char *longer_movie(void) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 20;
    return make_movie("movie.str", plan);
}

Test(sim, other_tools_movies_play_whole_with_their_sound) {
    static const char *const names[] = {"psxavenc/pan-v2-2352.str", "psxavenc/pan-v3-2336.str",
                                        "homebrew/SEGA.STR", "homebrew/SONICT.STR"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = test_data(text_of("media/%s", names[i]));
        const outcome result =
            PSXFMV("sim", path, "--sound", scratch("sound.wav"), "--force", "--json");
        cr_assert_eq(figure(result, "lost_sectors"), 0);
        cr_assert(figure(result, "keeps_up"));
        cr_assert_eq(figure(result, "frame_list"), figure(result, "frames"));
        expect_same(read_file(scratch("sound.wav")),
                    PSXFMV("decode", path, "--audio", "console", "--format", "wav", "-o", "-").out,
                    path);
    }
}

Test(sim, sound_equals_decodes_in_every_coding_and_rounding) {
    static const char *const roundings[] = {"sum", "terms", "fine"};
    for (unsigned i = 0; i < 8; i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.audio = (psxfmv_xa_format){i / 4 ? 18900 : 37800, 1 + i / 2 % 2, 4U << i % 2};
        plan.speed = 1 + i % 3 % 2;
        const char *movie = make_movie("movie.str", plan);
        const char *rounding = roundings[i % 3];
        const blob direct = quietly(
            PSXFMV("decode", movie, "--audio", "console", "--rounding", rounding, "-o", "-"));
        expect_same(quietly(PSXFMV("sim", movie, "--item", "2", "--rounding", rounding, "-o", "-")),
                    direct, rounding);
        const blob usual = quietly(PSXFMV("decode", movie, "--audio", "console", "-o", "-"));
        cr_assert_eq(memcmp(usual.bytes, direct.bytes, direct.size) == 0, i % 3 == 0);
    }
}

Test(sim, a_slow_cpu_loses_sectors_and_a_larger_ring_only_makes_it_late) {
    const char *movie = longer_movie();
    const char *frames = scratch("frames.raw");
    const outcome slow = PSXFMV("sim", movie, "--cpu", "20000", "--json", "-o", frames);
    cr_assert(figure(slow, "lost_sectors") > 0 && !figure(slow, "keeps_up"));
    expect_text(slow.errors, "sectors were lost");
    const blob exact = quietly(PSXFMV("decode", movie, "-o", "-"));
    cr_assert_eq(read_file(frames).size, exact.size);
    cr_assert_arr_neq(read_file(frames).bytes, exact.bytes, exact.size);
    expect_refusal(PSXFMV("sim", movie, "--cpu", "20000", "--strict"), 3, "sectors were lost");
    expect_text((char *)PSXFMV("sim", movie, "--cpu", "20000", "--frames").out.bytes, "   lost ");

    const outcome roomy =
        PSXFMV("sim", movie, "--cpu", "20000", "--ring", "1024", "--json", "-o", frames, "--force");
    cr_assert(figure(roomy, "lost_sectors") == 0 && figure(roomy, "late_frames") > 10);
    expect_same(read_file(frames), exact, "the late frames");
    cr_assert_eq(figure(PSXFMV("sim", movie, "--ring", "1", "--json"), "lost_frames"), 20);
}

Test(sim, the_wrong_speed_drops_sound_or_leaves_gaps) {
    psxfmv_movie_plan plan = small_movie();
    const char *wav = scratch("sound.wav");
    const outcome slow =
        PSXFMV("sim", make_movie("movie.str", plan), "--speed", "1", "--json", "--sound", wav);
    const json_int_t frames =
        2352 * figure(slow, "sound_sectors") + figure(slow, "sound_gap_samples");
    cr_assert_eq(figure(slow, "sound_gap_samples"), 2352 * (figure(slow, "sound_sectors") - 1));
    cr_assert_eq(read_file(wav).size, 44 + 4 * (size_t)frames);
    cr_assert_eq(load_le32(read_file(wav).bytes + 40), 4 * frames);

    plan.speed = 1;
    const outcome fast = PSXFMV("sim", make_movie("movie.str", plan), "--speed", "2", "--json");
    cr_assert_eq(figure(fast, "dropped_sound_sectors"), figure(fast, "sound_sectors"));
    expect_text(fast.errors, "came too soon");
}

Test(sim, a_seed_changes_the_times_and_repeats) {
    const char *movie = longer_movie();
    const blob first = quietly(PSXFMV("sim", movie, "--seed", "7", "--frames"));
    expect_same(quietly(PSXFMV("sim", movie, "--seed", "7", "--frames")), first, "the same seed");
    cr_assert_str_neq((char *)quietly(PSXFMV("sim", movie, "--seed", "0", "--frames")).bytes,
                      (char *)first.bytes);
    expect_same(quietly(PSXFMV("sim", movie, "--seed", "7", "-o", "-")),
                quietly(PSXFMV("decode", movie, "-o", "-")), "pictures");
}

Test(sim, a_file_that_fails_while_it_plays_is_an_error) {
    const char *movie = longer_movie();
    psxfmv_report report = {0};
    psxfmv_media *media = psxfmv_media_open(movie, &report);
    cr_assert_eq(truncate(movie, 0), 0);
    for (size_t i = 0; i < 2; i++) {
        psxfmv_playback playback;
        cr_assert_not(psxfmv_play(media, psxfmv_media_item(media, i), &(psxfmv_play_job){0},
                                  &playback, &report));
        expect_text(report.error, "movie.str");
    }
    psxfmv_media_close(media);
}

Test(sim, a_trace_changes_nothing_and_has_every_signal_of_the_save_file) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *path = scratch("trace.vcd");
    expect_same(quietly(PSXFMV("sim", movie, "--json", "--trace", path)),
                quietly(PSXFMV("sim", movie, "--json")), "the report");
    const char *trace = (char *)read_file(path).bytes;
    char *saved = (char *)read_file("examples/sim.gtkw").bytes;
    unsigned signals = 0;
    for (char *line = strtok(saved, "\n"); line != NULL; line = strtok(NULL, "\n")) {
        if (*line < 'a' || *line > 'z') {
            continue;
        }
        const int scope = (int)strcspn(line, ".");
        const char *within = strstr(trace, text_of("module %.*s ", scope, line));
        const char *found = strstr(
            within, text_of(" %.*s ", (int)strcspn(line + scope + 1, "["), line + scope + 1));
        cr_assert(found != NULL && found < strstr(within, "$upscope"), "%s", line);
        signals++;
    }
    cr_assert_gt(signals, 30);
    /* DMA3 and DMA1 each take the bus. */
    expect_text(trace, "\n1J\n");
    expect_text(trace, "\n1I\n");

    const char *second =
        (char *)quietly(PSXFMV("sim", movie, "--trace", "-", "--cycles", "33868800..33868899"))
            .bytes;
    expect_text(second, "$enddefinitions $end\n#1000000000\n");
    expect_text(second, "\n#1000002952\n");
}

Test(sim, refusals_leave_no_file) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *out = scratch("out.wav");
    expect_refusal(PSXFMV("sim", movie, "--cycles", "0..9"), 2, "needs --trace");
    expect_refusal(PSXFMV("sim", movie, "--trace", out, "--cycles", "9..0"), 2, "FIRST..LAST");
    expect_refusal(PSXFMV("sim", movie, "--trace", out, "--sound", out), 2, "a file of their own");
    expect_refusal(PSXFMV("sim", movie, "--trace", out, "--cycles", "900000000..900000001"), 3,
                   "the run ends at cycle");
    expect_refusal(PSXFMV("sim", movie, "--trace", movie, "--force"), 3, "replace the input");
    expect_refusal(PSXFMV("sim", movie, "--item", "2", "--sound", out), 3, "use -o");
    expect_refusal(PSXFMV("decode", movie, "--item", "1", "--audio", "console", "-o", "-"), 2,
                   "--audio is for sound");
    cr_assert_eq(count_scratch_files(), 1);
}
