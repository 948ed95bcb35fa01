/* The tuned path gives what the plain one does, whatever the frame and the number of threads. */
#include "decoder/picture/direct.h"
#include "tests/support/support.h"

enum { WIDTH = 64, HEIGHT = 48, MACROBLOCKS = 12, MOST_BYTES = 16000 };

static psxfmv_frame random_frame(random_source *random) {
    static uint16_t list[6 * MACROBLOCKS * 65];
    const psxfmv_bs_version version = (psxfmv_bs_version)random_below(random, 4);
    const unsigned scale = random_below(random, 64);
    psxfmv_codes codes = {.codes = list, .blocks = 6 * MACROBLOCKS};
    for (size_t block = 0; block < codes.blocks; block++) {
        const unsigned level_bits = 1 + random_below(random, 1 + random_below(random, 10));
        const unsigned longest_run = 1U << random_below(random, 7);
        list[codes.count++] = (uint16_t)(scale << 10 | (random_bits(random) & 0x3FC));
        for (unsigned position = 0, run = 0;
             (position += (run = random_below(random, longest_run)) + 1) < 64;) {
            const int32_t level = wrap_signed((int32_t)random_bits(random), level_bits);
            list[codes.count++] = (uint16_t)(run << 10 | ((uint32_t)level & 0x3FF));
        }
        list[codes.count++] = PSXFMV_MDEC_END_CODE;
    }
    psxfmv_frame frame = {.path = "frame", .width = WIDTH, .height = HEIGHT, .is_streamed = true};
    frame.data = test_memory(MOST_BYTES);
    frame.chunk_sectors = test_memory(MOST_BYTES);
    frame.size = psxfmv_encode_bitstream(&codes, version, frame.data, MOST_BYTES);
    cr_assert_leq(frame.size, MOST_BYTES);
    return frame;
}

static void count_warning(void *context, const char *message) {
    *(unsigned *)context += *message != 0;
}

static bool is_read_fast(const psxfmv_frame *frame) {
    fast_reader reader = {0};
    int16_t coefficients[64 * (6 * MACROBLOCKS + 1)] = {0};
    const bool ok = psxfmv_fast_reader_start(&reader, frame->data, frame->size) &&
                    psxfmv_fast_reader_read(&reader, coefficients, MACROBLOCKS);
    psxfmv_fast_reader_release(&reader);
    return ok;
}

Test(direct, the_fast_reader_agrees_on_sound_and_damaged_frames) {
    frame_decoder decoder = {.dsp = psxfmv_dsp_at(0), .job = &(psxfmv_video_job){.threads = 1}};
    psxfmv_picture fast = make_picture(WIDTH, HEIGHT, 0);
    psxfmv_picture plain = make_picture(WIDTH, HEIGHT, 1);
    psxfmv_codes codes = {0};
    unsigned read_fast = 0;
    for (uint32_t seed = 0; seed < 3000; seed++) {
        random_source random = {seed};
        psxfmv_frame frame = random_frame(&random);
        if (seed % 3 == 1) {
            frame.data[random_below(&random, (uint32_t)frame.size)] ^= (uint8_t)(1 << seed % 8);
        } else if (seed % 3 == 2) {
            frame.size -= random_below(&random, 1U << random_below(&random, 6));
        }
        unsigned warnings[2] = {0};
        psxfmv_report report = {.on_warning = count_warning, .context = &warnings[0]};
        cr_assert(psxfmv_frame_decoder_run(&decoder, &frame, &fast, &report));
        report.context = &warnings[1];
        cr_assert(psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, &codes, &report));
        cr_assert(psxfmv_decode_codes(codes.codes, codes.count, &psxfmv_mdec_standard_tables,
                                      &plain, &report));
        cr_assert(memcmp(fast.pixels, plain.pixels, WIDTH * HEIGHT * 3) == 0, "seed %u", seed);
        cr_assert_eq(warnings[0], warnings[1], "seed %u", seed);
        read_fast += is_read_fast(&frame);
    }
    cr_assert(read_fast > 1000 && read_fast < 2700, "%u frames were read fast", read_fast);
    psxfmv_codes_release(&codes);
    psxfmv_frame_decoder_release(&decoder);
}

Test(direct, threads_keep_frames_and_warnings_in_order) {
    psxfmv_movie_plan plan = small_movie();
    plan.frames = 60;
    const blob file = read_file(make_movie("movie.str", plan));
    for (size_t frame = 1; frame < 60; frame += 4) {
        memset(file.bytes + 10 * frame * 2352 + 70, 0, 100);
    }
    const char *path = write_scratch("damaged.str", file.bytes, file.size);
    const outcome one = PSXFMV("decode", path, "--threads", "1", "-o", "-");
    expect_text(one.errors, "frame 58");
    static const char *const counts[] = {"2", "7", "256"};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const outcome many = PSXFMV("decode", path, "--threads", counts[i], "-o", "-");
        expect_same(many.out, one.out, counts[i]);
        cr_assert_str_eq(many.errors, one.errors);
        expect_refusal(PSXFMV("decode", path, "--threads", counts[i], "-o", "-", "--strict"), 3,
                       "frame 2");
    }
}

Test(direct, the_environment_caps_the_instruction_set) {
    psxfmv_report report = {0};
    for (size_t i = 0; psxfmv_dsp_at(i) != NULL; i++) {
        setenv("PSXFMV_CPU", psxfmv_dsp_at(i)->name, 1);
        cr_assert_eq(psxfmv_dsp_choose(&report), psxfmv_dsp_at(i));
    }
    const char *movie = make_movie("movie.str", small_movie());
    setenv("PSXFMV_CPU", "mmx", 1);
    expect_refusal(PSXFMV("decode", movie, "-o", "-"), 3, "PSXFMV_CPU is \"mmx\"");
}
