/* The MDEC inside an emulator's scheduler. It runs only when a port is used or its event is due.
 *
 *     cc examples/scheduler.c $(pkg-config --cflags --libs psxfmv-model) -o scheduler
 */
#include <psxfmv/mdec.h>

#include <inttypes.h>
#include <stdio.h>

enum { MDEC_EVENT, SCANLINE_EVENT, EVENTS };
enum { SCANLINE_CYCLES = 2153, BLOCK_WORDS = 32, PIXELS_AT = 0x100, MACROBLOCK_BYTES = 768 };

typedef struct {
    uint32_t address;
    unsigned blocks;
} dma_channel;

static uint8_t ram[0x1000];
static uint64_t now;
static uint64_t due[EVENTS] = {UINT64_MAX, SCANLINE_CYCLES};
static dma_channel dma_in;
static dma_channel dma_out;
static psxfmv_mdec mdec;
static uint64_t mdec_time;

/* Before every access. */
static void update_mdec(void) {
    psxfmv_mdec_run(&mdec, (uint32_t)(now - mdec_time));
    mdec_time = now;
}

/* After every access. This DMA takes no time. */
static void serve_mdec(void) {
    for (; dma_in.blocks != 0 && psxfmv_mdec_in_request(&mdec); dma_in.blocks--) {
        psxfmv_mdec_dma_in(&mdec, ram, sizeof ram, dma_in.address, BLOCK_WORDS);
        dma_in.address += 4 * BLOCK_WORDS;
    }
    for (; dma_out.blocks != 0 && psxfmv_mdec_out_request(&mdec); dma_out.blocks--) {
        psxfmv_mdec_dma_out(&mdec, ram, sizeof ram, dma_out.address, BLOCK_WORDS);
        dma_out.address += 4 * BLOCK_WORDS;
    }
    const uint32_t wait = psxfmv_mdec_next_event(&mdec);
    due[MDEC_EVENT] = wait == PSXFMV_NEVER ? UINT64_MAX : now + wait;
}

static void write_port(uint32_t address, uint32_t value) {
    update_mdec();
    if (address == 0x1F801820) {
        psxfmv_mdec_write_data(&mdec, value);
    } else {
        psxfmv_mdec_write_control(&mdec, value);
    }
    serve_mdec();
}

/* An emulator's CPU would run until then. */
static void run_next_event(void) {
    if (due[MDEC_EVENT] <= due[SCANLINE_EVENT]) {
        now = due[MDEC_EVENT];
        update_mdec();
        serve_mdec();
    } else {
        now = due[SCANLINE_EVENT];
        due[SCANLINE_EVENT] += SCANLINE_CYCLES;
        printf("cycle %" PRIu64 ": scanline\n", now);
    }
}

/* What a game does to decode one flat macroblock. */
static void start_decoding(void) {
    static const uint16_t levels[6] = {200, 0x3FF & -200, 40, 40, 40, 40}; /* Cr, Cb, Y1 to Y4 */
    for (size_t i = 0; i < 2 * (size_t)BLOCK_WORDS; i++) {
        const unsigned code = i < 12 && i % 2 == 0 ? 0x400U | levels[i / 2] : PSXFMV_MDEC_END_CODE;
        ram[2 * i] = (uint8_t)code;
        ram[2 * i + 1] = (uint8_t)(code >> 8);
    }
    uint32_t tables[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, tables);
    write_port(0x1F801824, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    for (size_t i = 0; i < PSXFMV_MDEC_UPLOAD_WORDS; i++) {
        write_port(0x1F801820, tables[i]);
    }
    const psxfmv_pixel_format format = {PSXFMV_DEPTH_24, false, false};
    write_port(0x1F801820, psxfmv_mdec_decode_command(format, BLOCK_WORDS));
    dma_in = (dma_channel){0, 1};
    dma_out = (dma_channel){PIXELS_AT, MACROBLOCK_BYTES / 4 / BLOCK_WORDS};
    serve_mdec();
}

int main(void) {
    psxfmv_mdec_init(&mdec);
    start_decoding();
    while (dma_out.blocks != 0 && due[MDEC_EVENT] != UINT64_MAX) {
        run_next_event();
    }
    const uint8_t *last = ram + PIXELS_AT + MACROBLOCK_BYTES - 3;
    printf("cycle %" PRIu64 ": the last pixel is %u,%u,%u\n", now, last[0], last[1], last[2]);
    return dma_out.blocks == 0 ? 0 : 1;
}
