#include <math.h>

#include "tests/support/support.h"

Test(encoder, pictures_come_back_close) {
    for (psxfmv_bs_version version = PSXFMV_BS_V1; version <= PSXFMV_BS_V3_WRAPPING; version++) {
        psxfmv_movie_plan plan = small_movie();
        plan.version = version;
        plan.width = 50;
        plan.height = 37;
        const blob frames = quietly(PSXFMV("decode", make_movie("movie.str", plan), "-o", "-"));
        const blob source = {make_picture(50, 37, 5).pixels, 50 * 37 * 3};
        cr_assert_gt(psnr(slice(frames, 5 * source.size, source.size), source), 36);
    }
}

Test(encoder, a_frame_fits_its_room_or_is_refused) {
    const psxfmv_picture picture = make_picture(160, 128, 0);
    uint8_t bytes[3000];
    psxfmv_report report = {0};
    const size_t size = psxfmv_encode_frame(&picture, PSXFMV_BS_V2, bytes, sizeof bytes, &report);
    cr_assert(size > 2000 && size <= sizeof bytes && bytes[4] > 1);
    cr_assert_eq(psxfmv_encode_frame(&picture, PSXFMV_BS_V2, bytes, 100, &report), 0);
    expect_text(report.error, "and has 100");
}

Test(encoder, sound_comes_back_close_in_all_eight_codings) {
    for (unsigned i = 0; i < 8; i++) {
        psxfmv_movie_plan plan = small_movie();
        plan.audio = (psxfmv_xa_format){i & 1 ? 18900 : 37800, i & 2 ? 2 : 1, i & 4 ? 8 : 4};
        const char *movie = make_movie("movie.str", plan);
        expect_text((char *)quietly(PSXFMV("info", movie)).bytes,
                    text_of("%u Hz %s, %u-bit", plan.audio.rate, i & 2 ? "stereo" : "mono",
                            plan.audio.bits));
        const blob pcm = quietly(PSXFMV("decode", movie, "--item", "2", "-o", "-"));
        const size_t count = pcm.size / 2;
        cr_assert_geq(count, plan.audio.rate * plan.audio.channels * 6 / 15);
        int16_t *source = test_memory(pcm.size);
        plan.sound(&plan.audio, 0, count / plan.audio.channels, source);
        double error = 0;
        for (size_t at = 0; at < count; at++) {
            error += pow((int16_t)load_le16(pcm.bytes + 2 * at) - source[at], 2);
        }
        cr_assert_lt(sqrt(error / (double)count), i & 4 ? 8 : 120, "coding %u", i);
    }
}

/* Rebuilds the first sectors of a file, and compares all but the ECC, or all but the header. */
static void check_sectors(const char *name, size_t size, bool has_ecc) {
    const blob file = read_file(test_data(name));
    unsigned form_1 = 0;
    for (uint32_t number = 0; number < 700; number++) {
        const uint8_t *at = slice(file, (number + 1) * size - 2336, 2336).bytes;
        const psxfmv_sector sector = {number, {at[0], at[1], at[2], at[3]}, .data = at + 8};
        const bool is_form_1 = !(at[2] & PSXFMV_SUBMODE_FORM_2);
        const size_t compared = is_form_1 && !has_ecc ? size - 276 : size;
        uint8_t ours[2352];
        psxfmv_encode_sector(&sector, ours);
        expect_same((blob){ours + 2352 - size, compared}, slice(file, number * size, compared),
                    text_of("sector %u", number));
        form_1 += is_form_1;
    }
    cr_assert(form_1 > 0 && form_1 < 700);
}

/* psxavenc leaves stale bytes where the ECC goes. */
Test(encoder, headers_and_edc_equal_psxavencs) {
    check_sectors("media/psxavenc/pan-v2-2352.str", 2352, false);
}

Test(encoder, edc_and_ecc_equal_those_of_a_video_cd) {
    check_sectors("media/discs/videocd.nrg", 2336, true);
}

Test(encoder, a_bad_plan_is_refused) {
    psxfmv_movie_plan plan = small_movie();
    plan.sector_size = 2048;
    psxfmv_report report = {0};
    cr_assert_not(psxfmv_encode_movie(&plan, scratch("movie.str"), false, &report));
    expect_text(report.error, "without sound 2048");
    cr_assert_eq(count_scratch_files(), 0);
}
