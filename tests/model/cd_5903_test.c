/* The SCPH-5903, as psx-spx documents it. */
#include "tests/support/host.h"

static host self;

static void start_5903(void) {
    host_start(&self, NOMINAL);
    psxfmv_cdrom_init(&self.cd, &(psxfmv_cdrom_config){.is_scph_5903 = true});
    psxfmv_cdrom_start_with(&self.cd, &self.disc);
}

static void check_answer(answer got, const char *bytes, unsigned size) {
    cr_assert_eq(got.size, size);
    cr_assert_arr_eq(got.bytes, bytes, size);
}

static void play_board(void *heard, uint8_t bytes[PSXFMV_CD_BOARD_BYTES]) {
    memcpy(heard, bytes, PSXFMV_CD_BOARD_BYTES);
    memcpy(bytes, (const uint8_t[]){1, 0x12, 0x34, 0x56, 0}, PSXFMV_CD_BOARD_BYTES);
}

Test(cd_5903, it_names_itself) {
    start_5903();
    check_answer(COMMAND(&self, PSXFMV_CD_TEST, 0x20), "\x96\x08\x15\xC2", 4);
    check_answer(COMMAND(&self, PSXFMV_CD_TEST, 0x22), "for Japan", 9);
}

Test(cd_5903, five_bytes_are_swapped_with_the_board) {
    uint8_t heard[PSXFMV_CD_BOARD_BYTES] = {0};
    start_5903();
    check_answer(COMMAND(&self, PSXFMV_CD_VIDEO_CD, 1, 0x7F, 0xFF, 2, 1, 0), "\2\0\0\0\0\0", 6);
    psxfmv_cdrom_set_board(&self.cd, play_board, heard);
    check_answer(COMMAND(&self, PSXFMV_CD_VIDEO_CD, 1, 0x7F, 0xFF, 2, 1, 0), "\2\1\x12\x34\x56", 6);
    cr_assert_arr_eq(heard, "\x7F\xFF\2\1", sizeof heard);
}

Test(cd_5903, the_switch_is_saved) {
    static uint8_t saved[sizeof self.cd];
    start_5903();
    check_answer(COMMAND(&self, PSXFMV_CD_VIDEO_CD, 2, 0x80, 9, 9, 9, 9), "\2\0\0\0\0\0", 6);
    const size_t size = psxfmv_cdrom_save(&self.cd, saved, sizeof saved);
    host_start(&self, NOMINAL);
    cr_assert_not(psxfmv_cdrom_shows_video_cd(&self.cd));
    cr_assert_eq(psxfmv_cdrom_load(&self.cd, saved, size), PSXFMV_LOAD_OK);
    cr_assert(psxfmv_cdrom_shows_video_cd(&self.cd));
    COMMAND(&self, PSXFMV_CD_VIDEO_CD, 2, 0, 0, 0, 0, 0);
    cr_assert_not(psxfmv_cdrom_shows_video_cd(&self.cd));
}

Test(cd_5903, wrong_parameters_are_errors) {
    start_5903();
    SEND(&self, PSXFMV_CD_VIDEO_CD, 2, 1);
    check_answer(host_expect(&self, PSXFMV_CD_INT_ERROR), "\3\x20", 2);
    SEND(&self, PSXFMV_CD_VIDEO_CD, 3, 0, 0, 0, 0, 0);
    check_answer(host_expect(&self, PSXFMV_CD_INT_ERROR), "\3\x10", 2);
}

Test(cd_5903, other_consoles_refuse_the_command_and_keep_its_parameters) {
    host_start(&self, NOMINAL);
    SEND(&self, PSXFMV_CD_VIDEO_CD, 2, 1, 0, 0, 0, 0);
    check_answer(host_expect(&self, PSXFMV_CD_INT_ERROR), "\3\x40", 2);
    cr_assert_not(psxfmv_cdrom_status(&self.cd) & PSXFMV_CD_PARAMETERS_EMPTY);
    cr_assert_not(psxfmv_cdrom_shows_video_cd(&self.cd));
}
