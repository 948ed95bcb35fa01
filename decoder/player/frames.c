#include "decoder/player/frames.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/stream/str.h"

/* Which sectors make up the frame is learnt from the file, so that damage is judged just as the
 * direct path judges it. Its sectors must come through the drive, and a standard frame takes its
 * bytes from them. */
static bool expect_frame(frame_line *self, psxfmv_report *report) {
    queued_frame *next = &self->incoming;
    if (!psxfmv_job_read_frame(&self->reader, &self->console->picture, &next->frame, report)) {
        return false;
    }
    if (next->frame.size != 0 && next->frame.chunk_bytes == 0) {
        memset(next->frame.data, 0, next->frame.size);
    }
    next->timing = (psxfmv_frame_timing){.number = next->frame.number,
                                         .first_sector = next->frame.first_sector,
                                         .lost_sectors = (uint32_t)next->frame.chunk_count};
    self->has_incoming = true;
    return true;
}

static void store_chunk(frame_line *self, uint32_t number, const uint8_t *payload) {
    queued_frame *next = &self->incoming;
    psxfmv_playback *playback = self->console->playback;
    for (size_t chunk = 0; chunk < next->frame.chunk_count; chunk++) {
        if (next->frame.chunk_sectors[chunk] == number &&
            self->ring_used < playback->ring_sectors) {
            if (next->frame.chunk_bytes == 0) {
                memcpy(next->frame.data + chunk * PSXFMV_CHUNK_BYTES, payload + STR_HEADER_BYTES,
                       PSXFMV_CHUNK_BYTES);
            }
            next->timing.lost_sectors--;
            next->timing.bus_cycles += psxfmv_dma_block_cycles(PSXFMV_DMA_CDROM, SECTOR_WORDS);
            next->held_sectors++;
            self->ring_used++;
        }
    }
    if (self->ring_used > playback->most_ring_sectors) {
        playback->most_ring_sectors = self->ring_used;
    }
}

static bool queue_frame(frame_line *self, psxfmv_report *report) {
    queued_frame *next = &self->incoming;
    const size_t waiting = self->queue_end - self->queue_start;
    if (self->queue_start > waiting) {
        memmove(self->queue, self->queue + self->queue_start, waiting * sizeof *self->queue);
        self->queue_start = 0;
        self->queue_end = waiting;
    }
    queued_frame *queue = psxfmv_reserve(self->queue, &self->queue_capacity, self->queue_end + 1,
                                         sizeof *queue, report);
    if (queue == NULL) {
        return false;
    }
    next->timing.arrived = self->console->machine.cycle;
    if (next->timing.lost_sectors != 0) {
        self->ring_used -= next->held_sectors;
        next->held_sectors = 0;
        psxfmv_frame_release(&next->frame);
    }
    self->queue = queue;
    queue[self->queue_end++] = *next;
    *next = (queued_frame){0};
    self->has_incoming = false;
    return true;
}

bool psxfmv_frames_take_sector(frame_line *self, uint32_t number, const uint8_t *payload,
                               psxfmv_report *report) {
    while (self->has_incoming || self->reader.frames_read < self->reader.item->frames) {
        if (!self->has_incoming && !expect_frame(self, report)) {
            return false;
        }
        const uint32_t last_sector = self->incoming.frame.last_sector;
        if (payload != NULL) {
            store_chunk(self, number, payload);
        }
        if (payload != NULL && number < last_sector) {
            break;
        }
        if (!queue_frame(self, report)) {
            return false;
        }
    }
    return true;
}

static bool start_unpacking(frame_line *self, psxfmv_report *report) {
    const psxfmv_play_job *job = self->job;
    queued_frame *next = &self->queue[self->queue_start++];
    work_place *cpu = &self->cpu;
    cpu->is_taken = true;
    cpu->timing = next->timing;
    self->cpu_sectors = next->held_sectors;
    bool ok = true;
    if (next->timing.lost_sectors == 0) {
        ok = psxfmv_frame_unpack(&next->frame, job->video.format.depth, &cpu->codes, report);
        cpu->timing.cpu_cycles =
            (uint64_t)cpu->codes.count *
            (job->code_cycles != 0 ? job->code_cycles : PSXFMV_DEFAULT_CODE_CYCLES);
    }
    self->cpu_cycles_left = cpu->timing.cpu_cycles;
    self->console->playback->cpu_cycles += cpu->timing.cpu_cycles;
    psxfmv_frame_release(&next->frame);
    return ok;
}

static void start_decoding(frame_line *self) {
    const psxfmv_playback *playback = self->console->playback;
    const work_place idle = self->mdec;
    self->mdec = self->cpu;
    self->cpu = idle;
    self->mdec_cycles_before = playback->mdec_cycles;
    if (self->mdec.timing.lost_sectors == 0) {
        const uint64_t before = playback->bus_cycles;
        psxfmv_feed_start(&self->feed, self->console, &self->mdec.codes);
        self->mdec.timing.bus_cycles += playback->bus_cycles - before;
    }
}

/* The first frame that is shown sets the clock, and each may take one frame's time longer. */
static void judge_lateness(frame_line *self, psxfmv_frame_timing *timing) {
    const psxfmv_item *item = self->reader.item;
    const uint64_t period = PSXFMV_CD_SECTOR_CYCLES / self->console->playback->speed;
    const uint64_t offset = (timing->first_sector - item->first_sector) * period;
    if (!self->has_clock) {
        self->clock_start = timing->decoded - offset +
                            (item->last_sector + 1 - item->first_sector) * period / item->frames;
        self->has_clock = timing->lost_sectors == 0;
    }
    timing->due = self->clock_start + offset;
    timing->is_late = timing->lost_sectors == 0 && timing->decoded > timing->due;
}

static bool show_frame(frame_line *self, psxfmv_report *report) {
    const psxfmv_play_job *job = self->job;
    psxfmv_playback *playback = self->console->playback;
    psxfmv_frame_timing *timing = &self->mdec.timing;
    self->mdec.is_taken = false;
    timing->decoded = self->console->machine.cycle;
    timing->mdec_cycles = playback->mdec_cycles - self->mdec_cycles_before;
    judge_lateness(self, timing);
    playback->frames++;
    playback->lost_sectors += timing->lost_sectors;
    playback->lost_frames += timing->lost_sectors != 0;
    playback->late_frames += timing->is_late;
    return (job->on_frame == NULL || job->on_frame(job->frame_context, timing, report)) &&
           (job->video.sink == NULL ||
            job->video.sink(job->video.context, &self->console->picture, report));
}

static feed_state poll_mdec(frame_line *self) {
    if (self->mdec.timing.lost_sectors != 0) {
        return FEED_DONE;
    }
    const uint64_t before = self->console->playback->bus_cycles;
    const feed_state state = psxfmv_feed_poll(&self->feed, self->console);
    self->mdec.timing.bus_cycles += self->console->playback->bus_cycles - before;
    return state;
}

/* The CPU stands still while a DMA channel has the bus. */
static void poll_cpu(frame_line *self) {
    const uint64_t bus_cycles = self->console->playback->bus_cycles;
    if (self->cpu_cycles_left != 0) {
        self->cpu_cycles_left += bus_cycles - self->bus_seen;
    } else if (self->cpu.is_taken && self->cpu.timing.unpacked == 0) {
        self->cpu.timing.unpacked = self->console->machine.cycle;
        self->ring_used -= self->cpu_sectors;
    }
    self->bus_seen = bus_cycles;
    self->console->trace.is_unpacking = self->cpu_cycles_left != 0;
    self->console->trace.ring_sectors = self->ring_used;
}

bool psxfmv_frames_poll(frame_line *self, psxfmv_report *report) {
    for (bool ok = true; ok;) {
        const feed_state state = self->mdec.is_taken ? poll_mdec(self) : FEED_BUSY;
        poll_cpu(self);
        if (state == FEED_HUNG) {
            ok = psxfmv_feed_fail(self->console, self->reader.media, report);
        } else if (state == FEED_DONE) {
            ok = show_frame(self, report);
        } else if (self->cpu.is_taken && self->cpu_cycles_left == 0 && !self->mdec.is_taken) {
            start_decoding(self);
        } else if (!self->cpu.is_taken && self->queue_start != self->queue_end) {
            ok = start_unpacking(self, report);
        } else {
            return true;
        }
    }
    return false;
}

void psxfmv_frames_wait(frame_line *self, uint32_t limit) {
    const uint64_t start = self->console->machine.cycle;
    if (self->cpu_cycles_left != 0 && self->cpu_cycles_left < limit) {
        limit = (uint32_t)self->cpu_cycles_left;
    }
    if (self->mdec.is_taken) {
        psxfmv_console_finish_dma(self->console, PSXFMV_DMA_MDEC_OUT, min_u32(limit, PATIENCE));
    } else {
        psxfmv_console_run(self->console, limit);
    }
    if (self->cpu_cycles_left != 0) {
        self->cpu_cycles_left -= self->console->machine.cycle - start;
    }
}

void psxfmv_frames_release(frame_line *self) {
    for (size_t i = self->queue_start; i < self->queue_end; i++) {
        psxfmv_frame_release(&self->queue[i].frame);
    }
    free(self->queue);
    psxfmv_frame_release(&self->incoming.frame);
    psxfmv_codes_release(&self->cpu.codes);
    psxfmv_codes_release(&self->mdec.codes);
}
