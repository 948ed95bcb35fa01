#include "tests/encoder/clips.h"

enum { WIDTH = 96, HEIGHT = 64, MACROBLOCKS = 24, PIXEL_BYTES = WIDTH * HEIGHT * 3, AMPLE = 40000 };

static blob best_frame(const psxfmv_picture *picture, psxfmv_bs_version version,
                       psxfmv_frame_limits limits) {
    blob frame = {test_memory(limits.bytes), 0};
    psxfmv_report report = {0};
    frame.size = psxfmv_encode_best_frame(picture, version, limits, frame.bytes, &report);
    cr_assert(frame.size != 0 && frame.size <= limits.bytes, "%s", report.error);
    check_bitstream(frame, MACROBLOCKS);
    return frame;
}

static blob quick_frame(const psxfmv_picture *picture, psxfmv_bs_version version, size_t room) {
    uint8_t *bytes = test_memory(room + 1);
    return (blob){bytes, psxfmv_encode_frame(picture, version, bytes, room, &(psxfmv_report){0})};
}

static blob shown(blob frame) {
    return DECODE(write_scratch("frame.bs", frame.bytes, frame.size), "--size", "96x64");
}

Test(encode_frame, fills_its_room_and_beats_plain_rounding) {
    const psxfmv_picture picture = make_picture(WIDTH, HEIGHT, 0);
    const blob source = {picture.pixels, PIXEL_BYTES};
    for (psxfmv_bs_version version = PSXFMV_BS_V2; version <= PSXFMV_BS_V3_WRAPPING; version++) {
        for (size_t room = 501; room < 1600; room += 500) {
            const blob best = best_frame(&picture, version, (psxfmv_frame_limits){.bytes = room});
            cr_assert_gt(best.size, room * 97 / 100);
            cr_assert_gt(psnr(shown(best), source),
                         psnr(shown(quick_frame(&picture, version, room)), source));
        }
    }
}

static unsigned count_wrapped(blob pixels, const psxfmv_picture *source) {
    unsigned count = 0;
    for (size_t at = 2; at < pixels.size; at += 3) {
        count += abs(pixels.bytes[at] - source->pixels[at]) > 200;
    }
    return count;
}

/* A black pixel takes its neighbours' chroma, and its blue sum falls through the bottom. */
Test(encode_frame, black_on_yellow_does_not_wrap_to_blue) {
    const psxfmv_picture picture = make_picture(WIDTH, HEIGHT, 0);
    for (size_t i = 0; i < WIDTH * HEIGHT; i++) {
        memset(picture.pixels + 3 * i, i % 7 == 0 ? 0 : 255, 2);
        picture.pixels[3 * i + 2] = 0;
    }
    cr_assert_gt(count_wrapped(shown(quick_frame(&picture, PSXFMV_BS_V2, AMPLE)), &picture), 500);
    const blob best = best_frame(&picture, PSXFMV_BS_V2, (psxfmv_frame_limits){.bytes = AMPLE});
    cr_assert_eq(count_wrapped(shown(best), &picture), 0);
}

Test(encode_frame, black_and_white_are_exact_and_are_no_end_codes) {
    const psxfmv_picture picture = make_picture(WIDTH, HEIGHT, 0);
    for (size_t at = 0; at < PIXEL_BYTES; at++) {
        picture.pixels[at] = at / 3 / 8 % 2 != 0 ? 255 : 0;
    }
    for (psxfmv_bs_version version = PSXFMV_BS_V2; version <= PSXFMV_BS_V3; version++) {
        expect_same(shown(best_frame(&picture, version, (psxfmv_frame_limits){.bytes = AMPLE})),
                    (blob){picture.pixels, PIXEL_BYTES}, "the stripes");
    }
}

Test(encode_frame, every_room_is_kept_to_or_refused) {
    const psxfmv_picture picture = make_picture(WIDTH, HEIGHT, 0);
    random_source random = {7};
    for (size_t at = 0; at < PIXEL_BYTES; at++) {
        picture.pixels[at] = (uint8_t)(at / 3 % WIDTH < 32 ? 0 : 255 * random_below(&random, 2));
    }
    unsigned refusals = 0;
    for (size_t room = 0; room < 12000; room += 7 + room / 2) {
        const psxfmv_bs_version version = room % 2 != 0 ? PSXFMV_BS_V2 : PSXFMV_BS_V3;
        blob frame = {test_memory(room + 1), 0};
        psxfmv_report report = {0};
        frame.size = psxfmv_encode_best_frame(
            &picture, version, (psxfmv_frame_limits){.bytes = room}, frame.bytes, &report);
        if (frame.size == 0) {
            expect_text(report.error, text_of("at scale 63, and has room for %zu", room));
            cr_assert_eq(quick_frame(&picture, version, room).size, 0);
            refusals++;
        } else {
            cr_assert_leq(frame.size, room);
            check_bitstream(frame, MACROBLOCKS);
        }
    }
    cr_assert_gt(refusals, 3);
}

Test(encode_frame, keeps_to_a_count_of_codes_and_a_scale) {
    const psxfmv_picture picture = make_picture(WIDTH, HEIGHT, 0);
    const blob few = best_frame(&picture, PSXFMV_BS_V2, (psxfmv_frame_limits){AMPLE, 700, 0});
    cr_assert_eq(2 * load_le16(few.bytes), 640);

    psxfmv_report report = {0};
    uint8_t *bytes = test_memory(AMPLE);
    cr_assert_eq(psxfmv_encode_best_frame(&picture, PSXFMV_BS_V2,
                                          (psxfmv_frame_limits){AMPLE, 256, 0}, bytes, &report),
                 0);
    expect_text(report.error, "MDEC codes at scale 63, and --max-codes is 256");
    cr_assert_eq(psxfmv_encode_best_frame(&picture, PSXFMV_BS_V2, (psxfmv_frame_limits){400, 0, 1},
                                          bytes, &report),
                 0);
    expect_text(report.error, "at scale 1,");
}
