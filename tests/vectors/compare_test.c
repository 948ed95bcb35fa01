#include <psxfmv/machine.h>

#include "tests/support/support.h"
#include "vectors/dump/dump.h"

static const char *differences(outcome result) {
    cr_assert_eq(result.status, 1, "%s%s", result.out.bytes, result.errors);
    return (const char *)result.out.bytes;
}

static const char *save(const char *name, blob bytes) {
    return write_scratch(name, bytes.bytes, bytes.size);
}

Test(compare, names_the_first_difference_and_counts_them_all) {
    const char *movie = make_movie("a.str", small_movie());
    const blob frames = quietly(PSXFMV("decode", movie, "-o", "-"));
    const char *right = save("right.raw", frames);
    expect_text((char *)quietly(PSXFMV("compare", movie, right)).bytes, "all 27648 values");
    uint8_t *green = frames.bytes + 3 * (48 * (32 + 20) + 27) + 1;
    const unsigned was = *green;
    *green ^= 0x80;
    frames.bytes[frames.size - 1] ^= 0x40;
    const char *wrong = save("wrong.raw", frames);
    const char *text = differences(PSXFMV("compare", movie, wrong, "-o", scratch("heat.png")));
    expect_text(text,
                text_of("frame 2, macroblock 3, block Y2, pixel 27,20, green: expected %u, got %u",
                        was, *green));
    expect_text(text, "2 of 27648 values (0.01%), by up to 128, in 2 of 6 frames");
    expect_text(text, "...-..\n");
    expect_text(text, "it fits no known fault");
    const blob heat = read_png(scratch("heat.png"), 3, 48, 32);
    cr_assert(heat.bytes[3 * (48 * 20 + 27)] == 255 && heat.bytes[3 * (48 * 20 + 26)] == 0);
    expect_text(differences(PSXFMV("compare", right, wrong, "--size", "48x32")), "with --input");
    expect_text(differences(PSXFMV("compare", wrong, right, "--input", movie)),
                "the actual values are right");
    expect_text(differences(PSXFMV("compare", movie, wrong, "--json")), "\"macroblock\": 3");
    quietly(PSXFMV("compare", movie, wrong, "--frame", "3"));
    quietly(PSXFMV("compare", movie, wrong, "--mask", "3f3f"));
    expect_text(differences(PSXFMV("compare", movie,
                                   write_scratch("short.raw", frames.bytes, 48 * 32 * 3))),
                "expected 6 frames, got 1");
    expect_refusal(PSXFMV("compare", right, wrong), 3, "give --size");
    expect_refusal(PSXFMV("compare", right, wrong, "--size", "50x32"), 3,
                   "no whole number of 50x32");
}

/* Each wrong picture is made here from a right one, and not by the diagnosis's own decoder. */
Test(compare, recognises_15_bits_cut_from_24) {
    const char *movie = make_movie("a.str", small_movie());
    const blob frames = quietly(PSXFMV("decode", movie, "-o", "-"));
    for (size_t i = 0; i < frames.size / 3; i++) {
        const uint8_t *rgb = frames.bytes + 3 * i;
        store_le16(frames.bytes + 2 * i,
                   (uint32_t)(rgb[0] >> 3 | rgb[1] >> 3 << 5 | rgb[2] >> 3 << 10));
    }
    expect_text(differences(PSXFMV("compare", movie,
                                   write_scratch("cut.raw", frames.bytes, frames.size / 3 * 2),
                                   "--depth", "15")),
                "cause      output: 15-bit fields are cut from 24-bit ones");
}

Test(compare, reads_ram_and_recognises_blocks_left_in_port_order) {
    const char *movie = make_movie("a.str", small_movie());
    const blob frame = quietly(PSXFMV("decode", movie, "-o", "-"));
    uint8_t *ram = test_memory(PSXFMV_RAM_SIZE);
    for (unsigned side = 16; side >= 8; side -= 8) {
        for (size_t i = 0; i < 48 * 32; i++) {
            const size_t part = i % 256 / (side * side);
            const size_t x = i / 512 * 16 + part % 2 * 8 + i % side;
            const size_t y = i / 256 % 2 * 16 + part / 2 * 8 + i / side % side;
            memcpy(ram + 0x12340 + 3 * i, frame.bytes + 3 * (48 * y + x), 3);
        }
        const char *dump = write_scratch("ram.bin", ram, PSXFMV_RAM_SIZE);
        const outcome result =
            PSXFMV("compare", movie, dump, "--frame", "1", "--offset", "0x80012340");
        if (side == 16) {
            quietly(result);
        } else {
            expect_text(differences(result), "order: 8x8 blocks were not reordered");
            quietly(PSXFMV("compare", movie, dump, "--frame", "1", "--offset", "12340", "--layout",
                           "blocks"));
        }
    }
}

Test(compare, reads_png_at_every_depth) {
    static const char *const depths[] = {"24", "15", "8", "4"};
    const char *movie = make_movie("a.str", small_movie());
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        quietly(PSXFMV("decode", movie, "--depth", depths[i], "--force", "-o", scratch("f%d.png")));
        quietly(PSXFMV("compare", movie, scratch("f4.png"), "--depth", depths[i], "--frame", "4"));
        differences(PSXFMV("compare", scratch("f1.png"), scratch("f4.png"), "--depth", depths[i]));
    }
    const blob png = read_file(scratch("f1.png"));
    expect_refusal(PSXFMV("compare", movie, write_scratch("cut.png", png.bytes, png.size / 2)), 3,
                   "cut.png: ");
}

Test(compare, a_consoles_vram_equals_its_input) {
    const char *input = test_data("captures/ps1-tests/mdec/frame/sunset.mdec");
    const char *vram = test_data("captures/ps1-tests/mdec/frame/vram-24bit.png");
    quietly(PSXFMV("compare", input, vram, "--size", "320x240"));
    const char *other =
        save("b.raw",
             quietly(PSXFMV("decode", input, "--size", "320x240", "--idct", "double", "-o", "-")));
    expect_text(differences(PSXFMV("compare", vram, other, "--size", "320x240", "--input", input)),
                "IDCT: ");
}

Test(compare, recognises_another_xa_rounding_at_either_rate) {
    static const char *const rates[] = {"native", "console"};
    const char *movie = make_movie("a.str", small_movie());
    for (size_t i = 0; i < 2; i++) {
        quietly(PSXFMV("decode", movie, "--audio", rates[i], "--force", "-o", scratch("sum.wav")));
        quietly(PSXFMV("decode", movie, "--audio", rates[i], "--rounding", "terms", "--force", "-o",
                       scratch("terms.wav")));
        quietly(PSXFMV("compare", movie, scratch("sum.wav")));
        expect_text(differences(PSXFMV("compare", movie, scratch("terms.wav"))),
                    "cause      ADPCM: it floors each term");
        expect_text(differences(PSXFMV("compare", scratch("sum.wav"), scratch("terms.wav"))),
                    "first      sample ");
    }
    const blob wav = read_file(scratch("sum.wav"));
    wav.bytes[1001] ^= 0x10;
    expect_text(differences(PSXFMV("compare", movie, save("odd.wav", wav))),
                "it fits no known fault");
    wav.bytes[34] = 24;
    expect_refusal(PSXFMV("compare", movie, save("wide.wav", wav)), 3, "not 16-bit PCM");
}

Test(compare, the_faulty_decoders_are_right_when_they_have_no_fault) {
    random_source random = {1};
    for (unsigned round = 0; round < 300; round++) {
        uint16_t codes[6 * RANDOM_BLOCK_CODES];
        picture_input input = {.codes = codes, .count = random_blocks(&random, 6, codes)};
        random_tables(&random, &input.tables);
        const picture_shape shape = {16, 16, random_format(&random)};
        uint8_t right[768];
        uint8_t other[768];
        cr_assert(psxfmv_decode_input(&input, shape, right, &(psxfmv_report){0}));
        psxfmv_decode_wrongly(&input, shape, 0, other);
        cr_assert_arr_eq(right, other, shape_bytes(shape));
    }
}
