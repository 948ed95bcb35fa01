/* The files in version-1 are of the first release. They must always load, so never write them
 * again: a new format gets a folder of its own. */
#include <psxfmv/machine.h>
#include <psxfmv/vector.h>

#include "tests/support/host.h"

enum { MACROBLOCKS = 8, MACROBLOCK_BYTES = 768, CODES = 64 * MACROBLOCKS, PIXELS_AT = 0x1000 };

static blob committed(const char *name) {
    const blob state = read_file(text_of("tests/release/version-1/%s", name));
    cr_assert_eq(load_le16(state.bytes + 4), 1);
    return state;
}

/* What the MDEC was given: for each macroblock, six blocks of ten codes, and padding. */
static uint16_t code_at(unsigned index) {
    const unsigned place = index % 64;
    return place >= 60 || place % 10 == 9 ? PSXFMV_MDEC_END_CODE
                                          : (uint16_t)(0x400 | ((index * 37 % 61 - 30) & 0x3FF));
}

static blob expected_pixels(void) {
    uint16_t codes[CODES];
    for (unsigned i = 0; i < CODES; i++) {
        codes[i] = code_at(i);
    }
    const blob pixels = {test_memory(MACROBLOCKS * MACROBLOCK_BYTES),
                         MACROBLOCKS * MACROBLOCK_BYTES};
    psxfmv_picture column = {16, 16 * MACROBLOCKS, {.depth = PSXFMV_DEPTH_24}, pixels.bytes};
    cr_assert(psxfmv_decode_codes(codes, CODES, &psxfmv_mdec_standard_tables, &column,
                                  &(psxfmv_report){0}));
    return pixels;
}

Test(version_1, a_vector_with_every_statement_passes) {
    psxfmv_report report = {0};
    psxfmv_verdict verdict;
    psxfmv_vector *vector =
        psxfmv_vector_load("tests/release/version-1/every-statement.vec", &report);
    cr_assert(vector != NULL && psxfmv_vector_run(vector, &verdict, &report), "%s", report.error);
    cr_assert(verdict.passed, "%s", verdict.failure);
    cr_assert_gt(verdict.checks, 100);
    psxfmv_verdict_release(&verdict);
    psxfmv_vector_free(vector);
}

/* Saved with the first macroblock's Cb in the IDCT. */
Test(version_1, the_mdec_finishes_its_macroblock) {
    const blob state = committed("mdec.state");
    psxfmv_mdec mdec;
    psxfmv_mdec_init(&mdec);
    cr_assert_eq(psxfmv_mdec_load(&mdec, state.bytes, state.size), PSXFMV_LOAD_OK);
    uint8_t ram[1024] = {0};
    for (uint32_t address = 0; address < MACROBLOCK_BYTES; address += 128) {
        psxfmv_mdec_run(&mdec, 5000);
        cr_assert(psxfmv_mdec_out_request(&mdec));
        psxfmv_mdec_dma_out(&mdec, ram, sizeof ram, address, 32);
    }
    expect_same((blob){ram, MACROBLOCK_BYTES}, slice(expected_pixels(), 0, MACROBLOCK_BYTES),
                "the macroblock");
}

/* Saved with both channels under way, and a block of the third macroblock on the bus. */
Test(version_1, the_machine_finishes_both_transfers) {
    const blob state = committed("machine.state");
    const blob ram = {test_memory(PSXFMV_RAM_SIZE), PSXFMV_RAM_SIZE};
    for (unsigned i = 0; i < CODES; i++) {
        store_le16(ram.bytes + 2 * i, code_at(i));
    }
    psxfmv_machine machine;
    psxfmv_machine_init(&machine, ram.bytes);
    cr_assert_eq(psxfmv_machine_load(&machine, state.bytes, state.size), PSXFMV_LOAD_OK);
    cr_assert_eq(machine.cycle, 7957);
    cr_assert(psxfmv_machine_read(&machine, PSXFMV_DMA_CHCR(0)) & PSXFMV_DMA_BUSY);
    cr_assert(psxfmv_machine_finish_dma(&machine, PSXFMV_DMA_MDEC_OUT, 100000));
    const size_t done = 2 * MACROBLOCK_BYTES;
    const size_t left = MACROBLOCKS * MACROBLOCK_BYTES - done;
    expect_same(slice(ram, PIXELS_AT, done), (blob){test_memory(done), done}, "what had moved");
    expect_same(slice(ram, PIXELS_AT + done, left), slice(expected_pixels(), done, left),
                "the rest");
}

/* One sector in eight is stereo XA at one level, and each of the rest holds its position. */
static bool fill_movie(uint32_t position, uint8_t *sector) {
    const bool is_sound = position % 8 == 0;
    sector[18] = sector[22] = is_sound ? 0x64 : 0x48;
    sector[19] = sector[23] = is_sound;
    for (size_t i = 0; is_sound && i < 2304; i++) {
        sector[24 + i] = i % 128 < 16 ? 0 : 0x21;
    }
    if (!is_sound) {
        store_le32(sector + 24, position);
    }
    return true;
}

/* The resampler's gain is a little under 1, and depends on its phase. */
static void count_level(void *context, const int16_t *frames, size_t count) {
    size_t *heard = context;
    for (size_t i = 0; i < count; i++) {
        *heard += abs(frames[2 * i] - 3900) < 250 && abs(frames[2 * i + 1] - 7800) < 500;
    }
}

/* Saved by an SCPH-5903 with jitter, at double speed, with sound playing and sector 172 on its way.
 */
Test(version_1, the_drive_goes_on_reading_and_playing) {
    const blob state = committed("cdrom.state");
    host *self = test_memory(sizeof *self);
    host_start(self, NOMINAL);
    self->fill = fill_movie;
    cr_assert_eq(psxfmv_cdrom_load(&self->cd, state.bytes, state.size), PSXFMV_LOAD_OK);
    cr_assert(psxfmv_cdrom_shows_video_cd(&self->cd));
    size_t heard = 0;
    psxfmv_cdrom_set_listener(&self->cd, count_level, &heard);
    for (uint32_t position = 172; position < 200; position += position % 8 == 7 ? 2 : 1) {
        cr_assert_eq(load_le32(host_expect(self, PSXFMV_CD_INT_DATA).data), position);
    }
    cr_assert_float_eq((double)self->now / SECTOR, 14, 0.5);
    cr_assert_float_eq((double)heard, (double)self->now / PSXFMV_CD_FRAME_CYCLES, 1);
}
