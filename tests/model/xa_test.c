#include "tests/support/support.h"

static const int16_t *decode(psxfmv_xa_format format, const uint8_t *sector) {
    psxfmv_xa_decoder decoder = {0};
    int16_t *samples = test_memory(2 * PSXFMV_XA_MAX_SAMPLES);
    psxfmv_xa_decode(&decoder, format, sector, samples);
    return samples;
}

Test(xa, each_filter_rings_as_worked_by_hand) {
    static const int16_t responses[4][3] = {
        {4096, 0, 0}, {4096, 3840, 3600}, {4096, 7360, 9897}, {4096, 6272, 6084}};
    for (unsigned filter = 0; filter < 4; filter++) {
        const uint8_t sector[PSXFMV_XA_SECTOR_BYTES] = {[4] = (uint8_t)(filter << 4), [16] = 1};
        cr_assert_arr_eq(decode((psxfmv_xa_format){37800, 1, 4}, sector), responses[filter], 6);
    }
}

Test(xa, reserved_shifts_act_as_nine) {
    for (uint8_t shift = 0; shift < 16; shift++) {
        const uint8_t sector[PSXFMV_XA_SECTOR_BYTES] = {[4] = shift, [16] = 8};
        cr_assert_eq(decode((psxfmv_xa_format){37800, 1, 4}, sector)[0],
                     -32768 / (1 << (shift > 12 ? 9 : shift)));
    }
}

Test(xa, the_history_is_clamped) {
    const uint8_t sector[PSXFMV_XA_SECTOR_BYTES] = {[4] = 0x10, [16] = 7, [20] = 7};
    const int16_t *samples = decode((psxfmv_xa_format){37800, 1, 4}, sector);
    cr_assert_eq(samples[1], 32767);
    cr_assert_eq(samples[2], 30719);
}

Test(xa, eight_bit_units_alternate_between_left_and_right) {
    const uint8_t sector[PSXFMV_XA_SECTOR_BYTES] = {[4] = 8, 7, 6, 5, [16] = 1, 0xFF, 3, 0x80};
    const int16_t *stereo = decode((psxfmv_xa_format){37800, 2, 8}, sector);
    cr_assert(stereo[0] == 1 && stereo[1] == -2 && stereo[56] == 12 && stereo[57] == -1024);
    const int16_t *mono = decode((psxfmv_xa_format){37800, 1, 8}, sector);
    cr_assert(mono[0] == 1 && mono[28] == -2 && mono[56] == 12 && mono[84] == -1024);
}

Test(xa, reserved_codings_are_refused_and_emphasis_is_not) {
    psxfmv_xa_format format;
    cr_assert(psxfmv_xa_parse_coding(0x55, &format));
    cr_assert(format.rate == 18900 && format.channels == 2 && format.bits == 8);
    cr_assert_not(psxfmv_xa_parse_coding(0x02, &format));
    cr_assert_not(psxfmv_xa_parse_coding(0x08, &format));
    cr_assert_not(psxfmv_xa_parse_coding(0x20, &format));
    cr_assert_not(psxfmv_xa_parse_coding(0x80, &format));
}
