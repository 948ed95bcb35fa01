/* The CPU's part in playing a frame. It takes no time here, so the cycles are the chips' own. */
#include <psxfmv/player.h>

#include <psxfmv/dsp.h>
#include <psxfmv/machine.h>

#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/picture/layout.h"

enum {
    CODES_AT = 0x10000,
    PIXELS_AT = 0x40000,
    BLOCK_WORDS = PSXFMV_MDEC_BATCH_WORDS,
    /* A longer command hangs the chip, so a large picture takes several. */
    COMMAND_CODES = 2 * (0x8000 - BLOCK_WORDS),
    /* Between two blocks. More would change nothing but the time. */
    MOST_PADDING = 64,
    /* Games fetch a frame in slices, and hand each to the GPU. */
    SLICE_TILES = 16,
    /* Far longer than any slice takes. */
    PATIENCE = 1000000,
};

typedef struct {
    psxfmv_machine machine;
    psxfmv_picture picture; /* has no pixels if nobody wants them */
    psxfmv_playback *playback;
    uint8_t ram[PSXFMV_RAM_SIZE];
} player;

/* The next stretch of a frame's codes. */
typedef struct {
    size_t next_code;
    size_t first_tile;
    size_t tiles;
    uint16_t words;
} command;

/* `words` is a command and one batch. */
static bool upload(psxfmv_machine *machine, const uint32_t *words) {
    for (uint32_t i = 0; i < BLOCK_WORDS; i++) {
        psxfmv_machine_write(machine, CODES_AT + 4 * i, words[1 + i]);
    }
    psxfmv_machine_write(machine, PSXFMV_MDEC_DATA, words[0]);
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_IN, CODES_AT, BLOCK_WORDS, 1);
    return psxfmv_machine_finish_dma(machine, PSXFMV_DMA_MDEC_IN, PATIENCE);
}

static bool power_on(player *self, const psxfmv_dsp *dsp) {
    psxfmv_machine *machine = &self->machine;
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
    psxfmv_machine_init(machine, self->ram);
    psxfmv_mdec_set_kernels(&machine->mdec, &dsp->kernels);
    psxfmv_machine_write(machine, PSXFMV_MDEC_STATUS,
                         PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    return upload(machine, words) && upload(machine, words + 1 + BLOCK_WORDS);
}

/* Copies to RAM as many of the next tiles as one command can take, padded to whole batches. */
static void stage_codes(player *self, const psxfmv_codes *codes, tiling tiles, command *next) {
    uint8_t *buffer = self->ram + CODES_AT;
    const size_t tile_codes = tiles.blocks * (MOST_PADDING + 64);
    size_t count = 0;
    next->first_tile += next->tiles;
    next->tiles = 0;
    while (next->first_tile + next->tiles < tiles.count && count + tile_codes < COMMAND_CODES) {
        for (unsigned block = 0; block < tiles.blocks; block++) {
            const block_span span = next_block(codes, next->next_code);
            const bool is_long = span.start - next->next_code > MOST_PADDING;
            for (size_t i = is_long ? span.start - MOST_PADDING : next->next_code; i < span.end;
                 i++) {
                store_le16(buffer + 2 * count++, codes->codes[i]);
            }
            next->next_code = span.end;
        }
        next->tiles++;
    }
    do {
        store_le16(buffer + 2 * count++, PSXFMV_MDEC_END_CODE);
    } while (count % (2 * BLOCK_WORDS) != 0);
    next->words = (uint16_t)(count / 2);
}

static uint32_t run_to_first_output(psxfmv_machine *machine) {
    const uint64_t start = machine->cycle;
    while (!psxfmv_mdec_out_request(&machine->mdec) && machine->cycle - start < PATIENCE) {
        psxfmv_machine_run(machine, min_u32(psxfmv_machine_next_event(machine), PATIENCE));
    }
    return (uint32_t)(machine->cycle - start);
}

static bool fetch_slice(player *self, tiling tiles, size_t first, size_t count) {
    psxfmv_machine *machine = &self->machine;
    const size_t tile_bytes =
        tiles.side * tiles.side * psxfmv_depth_bits(self->picture.format.depth) / 8;
    const size_t words = count * tile_bytes / 4;
    const uint16_t block_words = words % BLOCK_WORDS == 0 ? BLOCK_WORDS : 8;
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_OUT, PIXELS_AT, block_words,
                             (uint16_t)(words / block_words));
    if (self->playback->words_out == 0) {
        self->playback->first_output_cycles = run_to_first_output(machine);
    }
    if (!psxfmv_machine_finish_dma(machine, PSXFMV_DMA_MDEC_OUT, PATIENCE)) {
        return false;
    }
    self->playback->words_out += words;
    for (size_t i = 0; i < count && self->picture.pixels != NULL; i++) {
        psxfmv_picture_place(&self->picture, tile_x(tiles, first + i), tile_y(tiles, first + i),
                             tiles.side, self->ram + PIXELS_AT + i * tile_bytes);
    }
    return true;
}

static bool play_command(player *self, tiling tiles, const command *next) {
    psxfmv_machine *machine = &self->machine;
    const uint64_t start = machine->cycle;
    psxfmv_machine_write(machine, PSXFMV_MDEC_DATA,
                         psxfmv_mdec_decode_command(self->picture.format, next->words));
    psxfmv_machine_start_dma(machine, PSXFMV_DMA_MDEC_IN, CODES_AT, BLOCK_WORDS,
                             next->words / BLOCK_WORDS);
    for (size_t done = 0; done < next->tiles; done += SLICE_TILES) {
        const size_t count = next->tiles - done < SLICE_TILES ? next->tiles - done : SLICE_TILES;
        if (!fetch_slice(self, tiles, next->first_tile + done, count)) {
            return false;
        }
    }
    self->playback->mdec_cycles += machine->cycle - start;
    self->playback->commands++;
    self->playback->words_in += next->words;
    return !(psxfmv_machine_read(machine, PSXFMV_MDEC_STATUS) & PSXFMV_MDEC_BUSY);
}

static bool play_frame(player *self, const psxfmv_codes *codes) {
    tiling tiles = picture_tiling(&self->picture);
    tiles.count = codes->blocks / tiles.blocks;
    for (command next = {0}; next.first_tile + next.tiles < tiles.count;) {
        stage_codes(self, codes, tiles, &next);
        if (!play_command(self, tiles, &next)) {
            return false;
        }
    }
    self->playback->frames++;
    self->playback->blocks += codes->blocks;
    return true;
}

static bool fail_on_hang(const player *self, const psxfmv_media *media, psxfmv_report *report) {
    return psxfmv_fail(report, "%s: the MDEC hung after %u frames, with status %08X",
                       psxfmv_media_path(media), self->playback->frames,
                       psxfmv_mdec_read_status(&self->machine.mdec));
}

bool psxfmv_play_video(const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_playback *playback,
                       psxfmv_report *report) {
    *playback = (psxfmv_playback){0};
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(report);
    player *self = dsp == NULL ? NULL : psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->playback = playback;
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    bool ok = psxfmv_job_picture(media, item, job, &self->picture, report) &&
              (job->sink == NULL || psxfmv_picture_allocate(&self->picture, report)) &&
              (power_on(self, dsp) || fail_on_hang(self, media, report));
    for (uint32_t i = 0; ok && i < item->frames; i++) {
        ok = psxfmv_job_read_frame(&reader, &self->picture, &frame, report) &&
             psxfmv_frame_unpack(&frame, job->format.depth, &codes, report) &&
             (play_frame(self, &codes) || fail_on_hang(self, media, report)) &&
             (job->sink == NULL || job->sink(job->context, &self->picture, report));
    }
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    psxfmv_picture_release(&self->picture);
    free(self);
    return ok;
}
