#include <psxfmv/dsp.h>
#include <psxfmv/frame.h>
#include <psxfmv/machine.h>

#include "bench/throughput/throughput.h"
#include "model/basics.h"

enum {
    ROUNDS = 21,
    PICTURES_PER_ROUND = 300,
    BATCH_WORDS = PSXFMV_MDEC_BATCH_WORDS,
    MOST_CODES = 2 * (0x8000 - BATCH_WORDS),
    PIXELS_AT = 0x40000,
    MOST_BLOCKS = (PSXFMV_RAM_SIZE - PIXELS_AT) / (4 * BATCH_WORDS),
};

static bool read_codes(const char *path, psxfmv_codes *codes, psxfmv_report *report) {
    psxfmv_media *media = psxfmv_media_open(path, report);
    if (media == NULL) {
        return false;
    }
    const psxfmv_item *item = psxfmv_media_item(media, 0);
    bool ok = item != NULL && item->frames != 0;
    if (ok) {
        psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
        psxfmv_frame frame = {0};
        ok = psxfmv_frame_read(&reader, &frame, report) &&
             psxfmv_frame_unpack(&frame, PSXFMV_DEPTH_24, codes, report) &&
             ((codes->count < MOST_CODES && codes->blocks <= MOST_BLOCKS) ||
              psxfmv_fail(report, "%s: the picture is too large for one command", path));
        psxfmv_frame_release(&frame);
    } else {
        psxfmv_fail(report, "%s: it holds no picture", path);
    }
    psxfmv_media_close(media);
    return ok;
}

/* At 24 bits, six blocks come out as six batches. */
static void start_picture(psxfmv_machine *machine, uint16_t batches, size_t blocks) {
    const psxfmv_pixel_format format = {.depth = PSXFMV_DEPTH_24};
    psxfmv_machine_write(machine, PSXFMV_MDEC_DATA,
                         psxfmv_mdec_decode_command(format, (uint16_t)(BATCH_WORDS * batches)));
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_IN, 0, BATCH_WORDS, batches);
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_OUT, PIXELS_AT, BATCH_WORDS,
                             (uint16_t)blocks);
}

static void run_by_events(psxfmv_machine *machine, uint32_t cycles) {
    while (cycles != 0) {
        const uint32_t step = min_u32(cycles, psxfmv_machine_next_event(machine));
        psxfmv_machine_run(machine, step);
        cycles -= step;
    }
}

static bool time_pictures(psxfmv_machine *machine, const psxfmv_codes *codes,
                          void (*run)(psxfmv_machine *, uint32_t), spread *speed) {
    const uint16_t batches = (uint16_t)(codes->count / (2 * BATCH_WORDS) + 1);
    for (size_t i = 0; i < 2U * BATCH_WORDS * batches; i++) {
        store_le16(machine->ram + 2 * i, i < codes->count ? codes->codes[i] : PSXFMV_MDEC_END_CODE);
    }
    /* Each picture is given just the cycles that the first took, so none of them is idle. */
    const uint64_t first_cycle = machine->cycle;
    start_picture(machine, batches, codes->blocks);
    bool ok = psxfmv_machine_finish_dma(machine, PSXFMV_DMA_MDEC_OUT, PSXFMV_CLOCK_HZ);
    const uint32_t cycles = (uint32_t)(machine->cycle - first_cycle);
    double speeds[ROUNDS];
    for (unsigned round = 0; round < ROUNDS; round++) {
        const double start = psxfmv_seconds_now();
        for (unsigned i = 0; i < PICTURES_PER_ROUND; i++) {
            start_picture(machine, batches, codes->blocks);
            run(machine, cycles);
            ok = ok && psxfmv_machine_finish_dma(machine, PSXFMV_DMA_MDEC_OUT, 0);
        }
        speeds[round] =
            (double)cycles * PICTURES_PER_ROUND / PSXFMV_CLOCK_HZ / (psxfmv_seconds_now() - start);
    }
    *speed = psxfmv_spread_of(speeds, ROUNDS);
    return ok;
}

bool measure_mdec(const char *path, mdec_speeds *speeds, psxfmv_report *report) {
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(report);
    psxfmv_codes codes = {0};
    bool ok = dsp != NULL && read_codes(path, &codes, report);
    if (ok) {
        static uint8_t ram[PSXFMV_RAM_SIZE];
        psxfmv_machine machine;
        psxfmv_machine_init(&machine, ram);
        psxfmv_mdec_set_kernels(&machine.mdec, &dsp->kernels);
        psxfmv_mdec_write_control(&machine.mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
        uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
        psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
        for (unsigned i = 0; i < PSXFMV_MDEC_UPLOAD_WORDS; i++) {
            psxfmv_mdec_write_data(&machine.mdec, words[i]);
        }
        ok = (time_pictures(&machine, &codes, psxfmv_machine_run, &speeds->by_pictures) &&
              time_pictures(&machine, &codes, run_by_events, &speeds->by_events)) ||
             psxfmv_fail(report, "%s: the MDEC did not finish the picture", path);
    }
    psxfmv_codes_release(&codes);
    return ok;
}
