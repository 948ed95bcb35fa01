#include <unistd.h>

#include "tests/support/support.h"

Test(usage, mistakes_are_exit_2_and_write_nothing) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *raw = scratch("out.raw");
    expect_refusal(PSXFMV("play", movie), 2, "no command \"play\"");
    expect_refusal(PSXFMV("decode", movie), 2, "needs -o");
    expect_refusal(PSXFMV("decode", movie, "-o"), 2, "-o needs a value");
    expect_refusal(PSXFMV("decode", "-o", raw), 2, "takes one input");
    expect_refusal(PSXFMV("info", movie, movie), 2, "takes one input");
    expect_refusal(PSXFMV("info", movie, "-x"), 2, "no option -x");
    expect_refusal(PSXFMV("sim", movie, "--threads", "2"), 2, "no option --threads");
    expect_refusal(PSXFMV("sim", movie, "--json", "-o", "-"), 2, "standard output");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("out.gif")), 2, "extension");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("out.png"), "--signed"), 2, "signed");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("out.png"), "--item", "2"), 2, "is sound");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("out.wav"), "--item", "1"), 2,
                   "is a movie, which wav cannot hold");
    expect_refusal(PSXFMV("decode", movie, "-o", raw, "--item", "3"), 2, "no item 3");
    expect_refusal(PSXFMV("decode", movie, "-o", raw, "--size", "16x16"), 2, "is 48x32");
    static const char *const values[][2] = {
        {"--depth", "16"}, {"--item", "0"},     {"--item", "-1"},    {"--size", "320"},
        {"--size", "0x8"}, {"--size", "8x8x8"}, {"--format", "gif"}, {"--threads", "99999999999"},
    };
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        expect_refusal(PSXFMV("decode", movie, "-o", raw, values[i][0], values[i][1]), 2,
                       values[i][0]);
    }
    cr_assert_eq(RUN(built("psxfmv")).status, 2);
    cr_assert_eq(count_scratch_files(), 1);
}

Test(usage, a_mistyped_name_gets_the_nearest) {
    expect_refusal(PSXFMV("exrtact"), 2, "did you mean extract?");
    expect_refusal(PSXFMV("decode", "--treads=2"), 2, "did you mean --threads?");
    expect_refusal(PSXFMV("verify", "--jnuit", "a.xml"), 2, "did you mean --junit?");
    expect_refusal(PSXFMV("decode", "--cha"), 2, "did you mean --chapter?");
    expect_refusal(PSXFMV("info", "--weather"), 2, "--help\" lists them");
}

/* With --help after it, a command reads its options and runs nothing. */
Test(usage, every_command_has_an_example_that_it_takes) {
    const char *commands = SHELL("\"$0\" --help | grep -c '^  psxfmv'", built("psxfmv"));
    const char *examples =
        SHELL("for name in $(\"$0\" --help | awk '/^  psxfmv/ {print $2}'); do "
              "\"$0\" $name --help | sed -n 's/^  psxfmv //p' | while read -r words; do "
              "\"$0\" $words --help >/dev/null && echo $name; done; done | uniq | wc -l",
              built("psxfmv"));
    cr_assert_str_eq(examples, commands);
}

Test(usage, help_and_version) {
    expect_text((char *)quietly(PSXFMV("--help")).bytes, "psxfmv verify");
    expect_text((char *)quietly(PSXFMV("decode", "--help")).bytes, "--depth");
    expect_text((char *)quietly(PSXFMV("--version")).bytes, "psxfmv 0.");
}

Test(usage, unreadable_input_is_exit_3) {
    expect_refusal(PSXFMV("info", scratch("absent.str")), 3, "absent.str: No such file");
    expect_refusal(PSXFMV("info", scratch("")), 3, "is a folder");
    expect_refusal(PSXFMV("info", write_scratch_text("empty.str", "")), 3, "empty");
    expect_refusal(PSXFMV("info", write_scratch_text("text.str", "hello\n")), 3, "not a format");
    expect_refusal(PSXFMV("info", scratch("\033[2Jname")), 3, "?[2Jname");
}

Test(usage, an_archive_is_named) {
    const char *movie = make_movie("movie.str", small_movie());
    SHELL("gzip -k \"$0\"; zstd -q \"$0\"; python3 -m zipfile -c \"$0.zip\" \"$0\"", movie);
    expect_refusal(PSXFMV("info", scratch("movie.str.gz")), 3, "packed with gzip; unpack it");
    expect_refusal(PSXFMV("info", scratch("movie.str.zst")), 3, "packed with zstd; unpack it");
    expect_refusal(PSXFMV("info", scratch("movie.str.zip")), 3, "packed with ZIP; unpack it");
}

Test(usage, first_tries_are_pointed_the_right_way) {
    expect_same(quietly(PSXFMV("help", "sim")), quietly(PSXFMV("sim", "--help")), "the help");
    expect_text(text_of_blob(quietly(PSXFMV("help", "sim"))), " raw, png or wav\n");
    expect_refusal(PSXFMV("game.cue"), 2, "as in: psxfmv info game.cue");
    expect_text(text_of_blob(quietly(PSXFMV("verify", "mdec-idct", "dma"))), " 14 passed");

    const outcome absent = PSXFMV("verify", "--dut", "exit 127");
    cr_assert_eq(absent.status, 1);
    expect_text(text_of_blob(absent.out), "hello 1\"\nMore fail in the same way");
    cr_assert_lt(absent.out.size, 4000);

    const char *movie = make_movie("movie.str", small_movie());
    const blob frames = quietly(PSXFMV("decode", movie, "--depth", "15", "-o", "-"));
    const outcome deeper =
        PSXFMV("compare", movie, write_scratch("a.raw", frames.bytes, frames.size));
    expect_text(text_of_blob(deeper.out), "read as    --size 48x32 --depth 24 --layout rows");
}

Test(usage, a_lone_picture_needs_a_size_within_the_limit) {
    static const uint8_t codes[2 * 6 * 128];
    const char *path = write_scratch("picture.MDEC", codes, sizeof codes);
    expect_refusal(PSXFMV("decode", path, "-o", "-"), 2, "--size WxH (it holds 2 macroblocks");
    expect_refusal(PSXFMV("decode", path, "-o", "-", "--size", "4097x4096"), 3, "over the limit");
    expect_refusal(PSXFMV("decode", path, "-o", "-", "--size", "16x16"), 0, "holds 2 macroblocks");
    expect_refusal(PSXFMV("decode", path, "-o", "-", "--size", "48x16"), 0, "48x16 takes 3");
    const char *stub = write_scratch("stub.mdec", codes, 100);
    expect_refusal(PSXFMV("decode", stub, "-o", "-", "--size", "16x16"), 3, "no whole macroblock");
    expect_refusal(PSXFMV("sim", stub), 3, "no whole macroblock");
}

Test(usage, an_existing_file_is_kept_unless_forced) {
    const char *movie = make_movie("movie.str", small_movie());
    const char *out = write_scratch_text("out.raw", "precious");
    expect_refusal(PSXFMV("decode", movie, "-o", out), 3, "--force");
    cr_assert_str_eq((char *)read_file(out).bytes, "precious");
    quietly(PSXFMV("decode", movie, "-o", out, "--force"));
    cr_assert_eq(read_file(out).size, 6 * 48 * 32 * 3);

    write_scratch_text("frame-0005.png", "precious");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("frame.png")), 3, "frame-0005.png");
    cr_assert_eq(count_scratch_files(), 3);
}

Test(usage, the_input_is_never_replaced) {
    const char *track = make_movie("track.bin", small_movie());
    const blob before = read_file(track);
    const char *sheet =
        write_scratch_text("disc.cue", "FILE track.bin BINARY\nTRACK 1 MODE2/2352\n");
    cr_assert_eq(symlink("track.bin", scratch("link.raw")), 0);
    expect_refusal(PSXFMV("decode", track, "-o", scratch("link.raw"), "--force"), 3, "the input");
    expect_refusal(PSXFMV("decode", sheet, "-o", track, "--force"), 3, "the input");
    expect_same(read_file(track), before, "the input");
}

Test(usage, unwritable_output_is_exit_3) {
    const char *movie = make_movie("movie.str", small_movie());
    expect_refusal(PSXFMV("decode", movie, "-o", "/dev/full"), 3, "No space left");
    expect_refusal(PSXFMV("decode", movie, "-o", scratch("absent/out.raw")), 3, "No such file");
    expect_refusal(RUN("sh", "-c", "\"$0\" info \"$1\" >/dev/full", built("psxfmv"), movie), 3,
                   "standard output");
    expect_refusal(RUN("sh", "-c", "ulimit -f 4; \"$0\" decode \"$1\" -o \"$2\"", built("psxfmv"),
                       movie, scratch("out.raw")),
                   3, "File too large");
    cr_assert_eq(count_scratch_files(), 1);
}
