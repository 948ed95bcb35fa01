/* What must not be taken for a variant, and what the user can tell that the content cannot. */
#include "tests/support/support.h"

static void write_cases(void) {
    quietly(RUN("python3", "-B", "tests/variants/write.py", scratch("")));
}

static const char *info(const char *path) {
    return text_of_blob(quietly(PSXFMV("info", path)));
}

/* Noise, silence, and tables of small numbers, which look most like the weak headers. */
Test(guards, data_that_is_no_movie_gives_no_item) {
    enum { SECTORS = 3000 };
    static const uint32_t masks[] = {0, UINT32_MAX, 1, 7, 0x1F, 0x00030003, 0x01010101, 0x38000013};
    random_source random = {11};
    for (size_t i = 0; i < COUNT_OF(masks); i++) {
        const blob data = {test_memory(SECTORS * 2048), SECTORS * 2048};
        for (size_t at = 0; at < data.size; at += 4) {
            store_le32(data.bytes + at, random_bits(&random) & masks[i]);
        }
        const blob disc = make_disc(&(disc_file){NULL, data, false}, 1);
        const char *listing = info(write_scratch("a.bin", disc.bytes, disc.size));
        cr_expect_str_eq(strchr(listing, '\n'), "\nNo STR movie and no XA sound.\n", "%08x: %s",
                         masks[i], listing);
    }
}

Test(guards, standard_movies_of_any_size_stay_standard) {
    static const unsigned sizes[][2] = {{16, 16},   {240, 80},  {320, 208},
                                        {640, 192}, {320, 224}, {3, 2}};
    for (size_t i = 0; i < 3 * COUNT_OF(sizes); i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.width = sizes[i / 3][0];
        plan.height = sizes[i / 3][1];
        plan.version = (psxfmv_bs_version)(i % 3);
        plan.frames = 2;
        const char *listing = info(make_movie("a.str", plan));
        expect_text(listing,
                    text_of("bs-v%zu     %ux%u, 2 frames", i % 3 + 1, plan.width, plan.height));
        cr_assert(strstr(listing, ", as ") == NULL && strstr(listing, "  3  ") == NULL, "%s",
                  listing);
    }
}

Test(guards, a_variant_can_be_forced) {
    const char *clean = make_movie("a.str", small_movie());
    const blob movie = read_file(clean);
    for (uint8_t *at = movie.bytes + 24; at < movie.bytes + movie.size; at += RAW) {
        if (load_le32(at) == 0x80010160 && at[4] == 0) {
            at[32 + 3] = 0x55;
        }
    }
    const char *path = write_scratch("b.str", movie.bytes, movie.size);
    expect_refusal(PSXFMV("decode", path, "-o", "-"), 3, "bitstream is not known");
    expect_same(quietly(PSXFMV("decode", path, "--variant", "str,bs-v2", "-o", "-")),
                quietly(PSXFMV("decode", clean, "-o", "-")), "forced");
    expect_text(text_of_blob(quietly(PSXFMV("info", clean, "--variant", "microman"))), "320x208");
    expect_refusal(PSXFMV("info", clean, "--variant", "ff6"), 3, "--variant list");
    expect_text(text_of_blob(quietly(PSXFMV("info", "--variant", "list"))), " judge-dredd\n");
}

Test(guards, what_the_user_must_supply_is_named) {
    write_cases();
    const char *movie = scratch("wacwac-intro.str");
    expect_refusal(PSXFMV("decode", movie, "-o", "-"), 3, "give --tables");
    expect_refusal(PSXFMV("decode", movie, "--tables", movie, "-o", "-"), 3, "no Wacwac tables");
    expect_refusal(PSXFMV("extract", movie, "-d", scratch("out")), 0, "give --tables");
    SHELL("cd \"$0\"; cp vh.vh alone.vh", scratch(""));
    expect_refusal(PSXFMV("info", scratch("alone.vh")), 3, ".VB file");
}

Test(guards, a_guessed_size_is_said_to_be_one) {
    const char *path = test_data("media/homebrew/bace.bs");
    expect_text(info(path), "320x240 (a guess)");
    const outcome guessed = PSXFMV("decode", path, "-o", "-");
    expect_refusal(guessed, 0, "the size 320x240 is a guess");
    expect_same(guessed.out, quietly(PSXFMV("decode", path, "--size", "320x240", "-o", "-")),
                "the guess");
    cr_assert_eq(quietly(PSXFMV("decode", path, "--size", "160x480", "-o", "-")).size,
                 guessed.out.size);
}

Test(guards, spu_sound_goes_into_the_movie_file_whole) {
    static const char *const names[] = {"ff8.str", "ff9.str", "ea.str", "policenauts.str"};
    write_cases();
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = scratch(names[i]);
        expect_text(text_of_blob(quietly(PSXFMV("extract", path, "-d", scratch("out")))),
                    ": 1 movie\n");
        const char *movie =
            scratch(text_of("out/movies/%.*s.mkv", (int)strlen(names[i]) - 4, names[i]));
        expect_same(quietly(RUN("ffmpeg", "-v", "error", "-i", movie, "-f", "s16le", "-")),
                    quietly(PSXFMV("decode", path, "--item", "2", "-o", "-")), names[i]);
        const blob all = quietly(PSXFMV("decode", path, "-o", "-"));
        const blob rest = quietly(PSXFMV("decode", path, "--range", "2..99", "-o", "-"));
        cr_assert_lt(rest.size, all.size);
        expect_same(rest, slice(all, all.size - rest.size, rest.size), "a range");
    }
}

Test(guards, a_damaged_packet_costs_one_frame) {
    write_cases();
    const blob file = read_file(scratch("ea-copied.wve"));
    const blob all = quietly(PSXFMV("decode", scratch("ea-copied.wve"), "-o", "-"));
    size_t at = 0;
    for (unsigned seen = 0; seen < 2; at += 4) {
        seen += memcmp(file.bytes + at, "MDEC", 4) == 0;
    }
    file.bytes[at - 4] = 'X';
    const outcome result = PSXFMV("decode", write_scratch("bad", file.bytes, file.size), "-o", "-");
    expect_refusal(result, 0, "a packet is damaged");
    const size_t frame = all.size - result.out.size;
    expect_same(result.out,
                join_blobs(slice(all, 0, frame), slice(all, 2 * frame, all.size - 2 * frame)),
                "the rest");
    expect_refusal(PSXFMV("decode", write_scratch("bad", file.bytes, at - 40), "-o", "-"), 0,
                   "ends within the movie");
}
