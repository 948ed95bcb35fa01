/* A movie's frames on their way through a game: from the ring of sectors, through the CPU's
 * unpacker, to the MDEC. The last two work on different frames at once. */
#ifndef PSXFMV_DECODER_PLAYER_FRAMES_H
#define PSXFMV_DECODER_PLAYER_FRAMES_H

#include "decoder/player/console.h"

typedef struct {
    psxfmv_frame frame;
    psxfmv_frame_timing timing;
    uint32_t held_sectors;
} queued_frame;

typedef struct {
    bool is_taken;
    psxfmv_frame_timing timing;
    psxfmv_codes codes;
} work_place;

/* Set the first three, leave the rest as zeros, and release it at the end. */
typedef struct {
    console *console;
    const psxfmv_play_job *job;
    psxfmv_frame_reader reader;

    queued_frame incoming;
    bool has_incoming;
    queued_frame *queue;
    size_t queue_start;
    size_t queue_end;
    size_t queue_capacity;
    uint32_t ring_used;

    work_place cpu;
    uint32_t cpu_sectors;
    uint64_t cpu_cycles_left;
    uint64_t bus_seen;
    work_place mdec;
    mdec_feed feed;
    uint64_t mdec_cycles_before;

    bool has_clock;
    uint64_t clock_start; /* when a frame that began at the movie's first sector would be due */
} frame_line;

/* Each sector that the host has taken, in order. `payload` is NULL once the stream has ended. */
bool psxfmv_frames_take_sector(frame_line *self, uint32_t number, const uint8_t *payload,
                               psxfmv_report *report);

/* Does all that is due now. */
bool psxfmv_frames_poll(frame_line *self, psxfmv_report *report);

/* Lets time pass until a poll is due, or for `limit`. */
void psxfmv_frames_wait(frame_line *self, uint32_t limit);

void psxfmv_frames_release(frame_line *self);

#endif
