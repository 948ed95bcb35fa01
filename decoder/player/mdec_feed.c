/* A game's use of the MDEC: tables and codes by DMA0, and pixels by DMA1. */
#include "decoder/player/console.h"

enum {
    BLOCK_WORDS = PSXFMV_MDEC_BATCH_WORDS,
    /* A longer command hangs the chip, so a large picture takes several. */
    COMMAND_CODES = 2 * (0x8000 - BLOCK_WORDS),
    /* Between two blocks. More would change nothing but the time. */
    MOST_PADDING = 64,
    /* Games fetch a frame in slices, and hand each to the GPU. */
    SLICE_TILES = 16,
};

/* `words` is a command and one batch. */
static bool upload(console *self, const uint32_t *words) {
    for (uint32_t i = 0; i < BLOCK_WORDS; i++) {
        store_le32(self->ram + CODES_AT + 4 * i, words[1 + i]);
    }
    psxfmv_console_write(self, PSXFMV_MDEC_DATA, words[0]);
    psxfmv_console_start_dma(self, PSXFMV_DMA_MDEC_IN, CODES_AT, BLOCK_WORDS, 1);
    return psxfmv_console_finish_dma(self, PSXFMV_DMA_MDEC_IN, PATIENCE);
}

bool psxfmv_feed_power_on(console *self) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
    psxfmv_console_write(self, PSXFMV_MDEC_STATUS, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    return upload(self, words) && upload(self, words + 1 + BLOCK_WORDS);
}

static size_t copy_codes(uint8_t *restrict to, const uint16_t *restrict from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        store_le16(to + 2 * i, from[i]);
    }
    return count;
}

/* Copies to RAM as many of the next tiles as one command can take. Returns the codes. */
static size_t stage_codes(mdec_feed *feed, uint8_t *buffer) {
    const psxfmv_codes *codes = feed->codes;
    if (codes->count < COMMAND_CODES) {
        feed->command_end = feed->tiles.count;
        return copy_codes(buffer, codes->codes, codes->count - 1);
    }
    const size_t tile_codes = feed->tiles.blocks * (MOST_PADDING + 64);
    size_t count = 0;
    for (; feed->command_end < feed->tiles.count && count + tile_codes < COMMAND_CODES;
         feed->command_end++) {
        for (unsigned block = 0; block < feed->tiles.blocks; block++) {
            const block_span span = next_block(codes, feed->next_code);
            const bool is_long = span.start - feed->next_code > MOST_PADDING;
            const size_t start = is_long ? span.start - MOST_PADDING : feed->next_code;
            count += copy_codes(buffer + 2 * count, codes->codes + start, span.end - start);
            feed->next_code = span.end;
        }
    }
    return count;
}

static void start_command(mdec_feed *feed, console *self) {
    size_t count = stage_codes(feed, self->ram + CODES_AT);
    do {
        store_le16(self->ram + CODES_AT + 2 * count++, PSXFMV_MDEC_END_CODE);
    } while (count % (2 * BLOCK_WORDS) != 0);
    const uint16_t words = (uint16_t)(count / 2);
    feed->command_time = self->machine.cycle;
    psxfmv_console_cue_trace(self);
    psxfmv_console_write(self, PSXFMV_MDEC_DATA,
                         psxfmv_mdec_decode_command(self->picture.format, words));
    psxfmv_console_start_dma(self, PSXFMV_DMA_MDEC_IN, CODES_AT, BLOCK_WORDS, words / BLOCK_WORDS);
    self->playback->commands++;
    self->playback->words_in += words;
}

static uint32_t run_to_first_output(console *self) {
    const psxfmv_machine *machine = &self->machine;
    const uint64_t start = machine->cycle;
    while (!psxfmv_mdec_out_request(&machine->mdec) && machine->cycle - start < PATIENCE) {
        psxfmv_console_run(self, min_u32(psxfmv_machine_next_event(machine), PATIENCE));
    }
    return (uint32_t)(machine->cycle - start);
}

static size_t tile_bytes(const mdec_feed *feed, const console *self) {
    return feed->tiles.side * feed->tiles.side * psxfmv_depth_bits(self->picture.format.depth) / 8;
}

static void start_slice(mdec_feed *feed, console *self) {
    if (feed->slice_end == feed->command_end) {
        start_command(feed, self);
    }
    const size_t left = feed->command_end - feed->slice_end;
    const size_t count = left < SLICE_TILES ? left : SLICE_TILES;
    const size_t words = count * tile_bytes(feed, self) / 4;
    const uint16_t block_words = words % BLOCK_WORDS == 0 ? BLOCK_WORDS : 8;
    feed->slice_start = feed->slice_end;
    feed->slice_end += count;
    feed->slice_time = self->machine.cycle;
    psxfmv_console_start_dma(self, PSXFMV_DMA_MDEC_OUT, PIXELS_AT, block_words,
                             (uint16_t)(words / block_words));
    if (self->playback->words_out == 0) {
        self->playback->first_output_cycles = run_to_first_output(self);
    }
    self->playback->words_out += words;
}

void psxfmv_feed_start(mdec_feed *feed, console *self, const psxfmv_codes *codes) {
    /* A chip that does not take the table will not take the codes, and is then found hung. */
    if (codes->has_quant || self->has_own_quant) {
        const psxfmv_mdec_tables tables = psxfmv_codes_tables(codes);
        uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
        psxfmv_mdec_upload_words(&tables, words);
        upload(self, words);
        self->has_own_quant = codes->has_quant;
    }
    *feed = (mdec_feed){.codes = codes, .tiles = picture_tiling(&self->picture)};
    feed->tiles.count = codes->blocks / feed->tiles.blocks;
    self->playback->blocks += codes->blocks;
    start_slice(feed, self);
}

feed_state psxfmv_feed_poll(mdec_feed *feed, console *self) {
    if (self->machine.dma.channels[PSXFMV_DMA_MDEC_OUT].chcr & PSXFMV_DMA_BUSY) {
        return self->machine.cycle - feed->slice_time < PATIENCE ? FEED_BUSY : FEED_HUNG;
    }
    for (size_t tile = feed->slice_start; tile < feed->slice_end && self->picture.pixels != NULL;
         tile++) {
        psxfmv_picture_place(
            &self->picture, tile_x(feed->tiles, tile), tile_y(feed->tiles, tile), feed->tiles.side,
            self->ram + PIXELS_AT + (tile - feed->slice_start) * tile_bytes(feed, self));
    }
    if (feed->slice_end == feed->command_end) {
        self->playback->mdec_cycles += self->machine.cycle - feed->command_time;
        if (psxfmv_console_read(self, PSXFMV_MDEC_STATUS) & PSXFMV_MDEC_BUSY) {
            return FEED_HUNG;
        }
    }
    if (feed->slice_end == feed->tiles.count) {
        return FEED_DONE;
    }
    start_slice(feed, self);
    return FEED_BUSY;
}

bool psxfmv_feed_fail(const console *self, const psxfmv_media *media, psxfmv_report *report) {
    return psxfmv_fail(report, "%s: the MDEC hung after %u frames, with status %08X",
                       psxfmv_media_path(media), self->playback->frames,
                       psxfmv_mdec_read_status(&self->machine.mdec));
}

bool psxfmv_feed_whole(console *self, const psxfmv_media *media, const psxfmv_codes *codes,
                       psxfmv_report *report) {
    mdec_feed feed;
    feed_state state = FEED_BUSY;
    psxfmv_feed_start(&feed, self, codes);
    while ((state = psxfmv_feed_poll(&feed, self)) == FEED_BUSY) {
        psxfmv_console_finish_dma(self, PSXFMV_DMA_MDEC_OUT, PATIENCE);
    }
    self->playback->frames += state == FEED_DONE;
    return state == FEED_DONE || psxfmv_feed_fail(self, media, report);
}
