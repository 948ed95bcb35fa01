#include "tests/support/support.h"

enum { END = PSXFMV_MDEC_END_CODE };

static void expect_codes(blob bitstream, const uint16_t *expected, size_t count) {
    const psxfmv_frame frame = {.path = "test", .data = bitstream.bytes, .size = bitstream.size};
    psxfmv_codes codes = {0};
    psxfmv_report report = {.strict = true};
    cr_assert(psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, &codes, &report), "%s", report.error);
    expect_same((blob){(uint8_t *)codes.codes, 2 * codes.count},
                (blob){(uint8_t *)expected, 2 * count}, "the codes");
    psxfmv_codes_release(&codes);
}

/* A frame at scale 2, from its bits written out. */
static blob spelt(uint8_t version, const char *bits) {
    const blob frame = {test_memory(128), 128};
    store_le32(frame.bytes, 0x38000020);
    frame.bytes[4] = 2;
    frame.bytes[6] = version;
    for (size_t count = 0; *bits != 0; bits++) {
        frame.bytes[8 + (count / 8 ^ 1)] |= (uint8_t)((*bits == '1') << (7 - count % 8));
        count += *bits != ' ';
    }
    return frame;
}

Test(bitstream, v1_and_v2_by_hand) {
    static const uint16_t codes[] = {0x0801, 0x0001, 0x07FF, END, 0x0BFF, END, 0x09FF, 0x1400,
                                     END,    0x0800, 0x6C01, END, 0x0800, END, 0x0800, END};
    for (uint8_t version = 1; version <= 2; version++) {
        expect_codes(spelt(version, "0000000001 110 0111 10  1111111111 10 "
                                    "0111111111 000001 0001010000000000 10 "
                                    "0000000000 00000000000111110 10  0000000000 10  0000000000 10 "
                                    "0111111111"),
                     codes, COUNT_OF(codes));
    }
}

/* Luma goes -512, +508 by an 11-bit step, back to -512 by wrapping, and stays. */
Test(bitstream, v3_by_hand) {
    static const uint16_t codes[] = {0x0804, END, 0x0BF4, END, 0x0A00, END,
                                     0x09FC, END, 0x0A00, END, 0x0A00, END};
    expect_codes(spelt(3,
                       "011 10  1000 10  1111110 01111111 10  1111110 11111111 10  001 10  100 10 "
                       "1111111111"),
                 codes, COUNT_OF(codes));
}

Test(bitstream, every_code_survives_every_version) {
    enum { BLOCKS = 6 * 10752 };
    uint16_t *list = test_memory(2 * 3 * BLOCKS);
    random_source random = {10};
    for (size_t i = 0; i < BLOCKS; i++) {
        list[3 * i] = (uint16_t)(5 << 10 | random_below(&random, 256) << 2);
        list[3 * i + 1] = (uint16_t)i;
        list[3 * i + 2] = END;
    }
    const psxfmv_codes codes = {list, 3 * BLOCKS, BLOCKS, .capacity = 3 * BLOCKS};
    size_t sizes[4];
    for (psxfmv_bs_version version = PSXFMV_BS_V1; version <= PSXFMV_BS_V3_WRAPPING; version++) {
        const size_t size = sizes[version] = psxfmv_encode_bitstream(&codes, version, NULL, 0);
        const blob bitstream = {test_memory(size), size};
        psxfmv_encode_bitstream(&codes, version, bitstream.bytes, size);
        expect_codes(bitstream, list, codes.count);
    }
    cr_assert_lt(sizes[PSXFMV_BS_V3_WRAPPING], sizes[PSXFMV_BS_V3]);
}
