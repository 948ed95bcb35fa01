#include "tests/support/support.h"

/* The same work, a cycle at a time and with no scheduler. */
Test(examples, the_scheduler_ends_on_the_cycle_that_ticking_does) {
    const uint16_t codes[12] = {0x4C8, 0xFE00, 0x738, 0xFE00, 0x428, 0xFE00,
                                0x428, 0xFE00, 0x428, 0xFE00, 0x428, 0xFE00};
    psxfmv_picture picture = make_picture(16, 16, 0);
    cr_assert(psxfmv_decode_codes(codes, COUNT_OF(codes), &psxfmv_mdec_standard_tables, &picture,
                                  &(psxfmv_report){0}));
    psxfmv_mdec mdec;
    psxfmv_mdec_init(&mdec);
    psxfmv_mdec_write_control(&mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    upload_tables(&mdec, &psxfmv_mdec_standard_tables);
    psxfmv_mdec_write_data(&mdec, psxfmv_mdec_decode_command(picture.format, 32));
    for (size_t i = 0; i < 32; i++) {
        psxfmv_mdec_write_data(&mdec, 0xFE000000 | (i < 6 ? codes[2 * i] : 0xFE00));
    }
    unsigned cycles = 0;
    for (unsigned blocks = 0; blocks < 6 && cycles < 100000; cycles++) {
        psxfmv_mdec_tick(&mdec);
        for (uint8_t ram[1024]; psxfmv_mdec_out_request(&mdec); blocks++) {
            psxfmv_mdec_dma_out(&mdec, ram, sizeof ram, 0, 32);
        }
    }
    cr_assert_str_eq(text_of_blob(quietly(RUN(built("example-scheduler")))),
                     text_of("cycle 2153: scanline\ncycle %u: the last pixel is %u,%u,%u\n", cycles,
                             picture.pixels[765], picture.pixels[766], picture.pixels[767]));
}

Test(examples, frames_come_from_each_movie_on_a_disc) {
    const char *cue = make_game().cue;
    const char *listing = text_of_blob(quietly(RUN(built("example-frames"), cue, scratch(""))));
    cr_assert_str_eq(listing, "item 1: 6 frames of 48x32\nitem 5: 6 frames of 64x32\n");
    const blob frames = quietly(PSXFMV("decode", cue, "--item", "5", "-o", "-"));
    const size_t size = 64 * 32 * 3;
    for (size_t i = 0; i < 6; i++) {
        expect_same(
            read_file(scratch(text_of("5-%04zu.ppm", i + 1))),
            join_blobs((blob){(uint8_t *)"P6\n64 32\n255\n", 13}, slice(frames, i * size, size)),
            "a frame");
    }
    expect_refusal(RUN(built("example-frames"), scratch("none.cue"), scratch("")), 1, "none.cue");
    expect_refusal(RUN(built("example-frames"), cue, scratch("none")), 1, "cannot create");
}
