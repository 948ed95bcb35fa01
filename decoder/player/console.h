/* The console that the player runs on, and its parts. */
#ifndef PSXFMV_DECODER_PLAYER_CONSOLE_H
#define PSXFMV_DECODER_PLAYER_CONSOLE_H

#include <psxfmv/machine.h>
#include <psxfmv/player.h>

#include "decoder/picture/layout.h"

enum { SECTOR_AT = 0x1000, CODES_AT = 0x10000, PIXELS_AT = 0x40000, TRACE_SIGNALS = 40 };

/* The host takes the header and the subheader, and 2048 bytes. */
enum { SECTOR_HEADER_BYTES = 12, SECTOR_WORDS = (SECTOR_HEADER_BYTES + 2048) / 4 };

/* Far longer than any transfer takes. */
enum { PATIENCE = 1000000 };

typedef struct {
    FILE *stream;   /* NULL if there is no trace, or no more of it */
    uint64_t start; /* UINT64_MAX until it is known */
    uint64_t cycles;
    bool has_begun;
    uint64_t last_time;
    uint32_t values[TRACE_SIGNALS];

    /* What is not in the machine. */
    uint32_t address;
    uint32_t data;
    bool reads;
    bool writes;
    bool is_unpacking;
    bool is_in_interrupt;
    uint32_t ring_sectors;
    int16_t sound[2];
} tracer;

typedef struct {
    psxfmv_machine machine;
    tracer trace;
    psxfmv_playback *playback;
    psxfmv_picture picture; /* has no pixels if nobody wants them */
    bool has_own_quant;
    uint8_t ram[PSXFMV_RAM_SIZE];
} console;

/* console.c: the CPU's accesses and the passing of time, all seen by the trace. */
uint32_t psxfmv_console_read(console *self, uint32_t address);
void psxfmv_console_write(console *self, uint32_t address, uint32_t value);
void psxfmv_console_start_dma(console *self, unsigned channel, uint32_t address,
                              uint16_t block_words, uint16_t blocks);
void psxfmv_console_run(console *self, uint32_t cycles);
bool psxfmv_console_finish_dma(console *self, unsigned channel, uint32_t limit);

/* Starts a trace that was waiting for the first picture or sound. */
void psxfmv_console_cue_trace(console *self);

/* trace.c */
void psxfmv_trace_write_header(FILE *stream);
void psxfmv_trace_sample(tracer *self, psxfmv_machine *machine);
void psxfmv_trace_end(tracer *self, const psxfmv_machine *machine);

/* mdec_feed.c: takes one frame's codes through the MDEC, a slice at a time. */
typedef struct {
    const psxfmv_codes *codes;
    tiling tiles;
    size_t next_code;
    size_t command_end; /* these three are tiles */
    size_t slice_start;
    size_t slice_end;
    uint64_t command_time;
    uint64_t slice_time;
} mdec_feed;

typedef enum { FEED_BUSY, FEED_DONE, FEED_HUNG } feed_state;

bool psxfmv_feed_power_on(console *self);
void psxfmv_feed_start(mdec_feed *feed, console *self, const psxfmv_codes *codes);

/* Does what is due. While it is busy, call it again when DMA1 has finished. */
feed_state psxfmv_feed_poll(mdec_feed *feed, console *self);
bool psxfmv_feed_fail(const console *self, const psxfmv_media *media, psxfmv_report *report);

/* All of that, for codes that are in RAM. The CPU takes no time, so the cycles are the MDEC's. */
bool psxfmv_feed_whole(console *self, const psxfmv_media *media, const psxfmv_codes *codes,
                       psxfmv_report *report);

/* intra.c: the I pictures of an MPEG-1 item. */
bool psxfmv_play_intra(console *self, const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_report *report);

/* stream.c: a movie or a sound, from the drive. */
bool psxfmv_play_stream(console *self, const psxfmv_media *media, const psxfmv_item *item,
                        const psxfmv_play_job *job, psxfmv_report *report);

#endif
