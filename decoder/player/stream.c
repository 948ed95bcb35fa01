/* A game's use of the drive: it starts a ReadS, takes each sector by interrupt and DMA3, and pauses
 * at the end. The sound needs nothing of it. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/player/frames.h"
#include "decoder/player/master.h"

enum {
    /* Assumed: to enter and leave the handler. */
    INTERRUPT_CYCLES = 2000,
    LEAST_RING = 32,
    /* The resampler rings for less than this. */
    TAIL_FRAMES = 32,
};

typedef struct {
    console *console;
    const psxfmv_play_job *job;
    psxfmv_report *report;
    psxfmv_cdrom cdrom;
    master master;
    frame_line frames;
    bool is_reading;
    uint64_t first_sector_time;

    bool has_sounded;
    bool sink_has_failed;
    uint64_t gap_frames; /* held back, since they count only if more sound follows */
    int16_t tail[2 * TAIL_FRAMES];
} stream;

static void give_sound(stream *self, const int16_t *frames, size_t count) {
    const psxfmv_play_job *job = self->job;
    if (job->sound_sink != NULL && !self->sink_has_failed) {
        self->sink_has_failed =
            !job->sound_sink(job->sound_context, frames, 2 * count, self->report);
    }
}

static void listen(void *context, const int16_t *frames, size_t count) {
    stream *self = context;
    memcpy(self->console->trace.sound, frames + 2 * (count - 1), 2 * sizeof *frames);
    if (!(psxfmv_cdrom_status(&self->cdrom) & PSXFMV_CD_ADPCM_BUSY)) {
        for (size_t i = 0; i < count && self->gap_frames + i < TAIL_FRAMES; i++) {
            memcpy(self->tail + 2 * (self->gap_frames + i), frames + 2 * i, 2 * sizeof *frames);
        }
        self->gap_frames += self->has_sounded ? count : 0;
        return;
    }
    self->console->playback->sound_gap_frames += self->gap_frames;
    while (self->gap_frames != 0) {
        const size_t part = self->gap_frames < TAIL_FRAMES ? (size_t)self->gap_frames : TAIL_FRAMES;
        give_sound(self, self->tail, part);
        memset(self->tail, 0, sizeof self->tail);
        self->gap_frames -= part;
    }
    self->has_sounded = true;
    give_sound(self, frames, count);
}

static void write_port(const stream *self, unsigned bank, unsigned port, uint8_t value) {
    if (self->cdrom.ports.bank != bank) {
        psxfmv_console_write(self->console, PSXFMV_CDROM_PORT(0), bank);
    }
    psxfmv_console_write(self->console, PSXFMV_CDROM_PORT(port), value);
}

static void send(const stream *self, uint8_t command, const uint8_t *parameters, size_t count) {
    for (size_t i = 0; i < count; i++) {
        write_port(self, 0, 2, parameters[i]);
    }
    write_port(self, 0, 1, command);
}

static bool take_sector(stream *self) {
    console *host = self->console;
    const master *disc = &self->master;
    write_port(self, 0, 3, 0);
    write_port(self, 0, 3, 0x80);
    psxfmv_console_start_dma(host, PSXFMV_DMA_CDROM, SECTOR_AT, SECTOR_WORDS, 1);
    psxfmv_console_finish_dma(host, PSXFMV_DMA_CDROM, PATIENCE);
    uint32_t position = 0;
    psxfmv_cd_read_time(host->ram + SECTOR_AT, &position);
    if (position >= disc->end) {
        send(self, PSXFMV_CD_PAUSE, NULL, 0);
        self->is_reading = false;
    } else {
        host->playback->sectors++;
    }
    const psxfmv_progress progress = {"playing", "sectors", host->playback->sectors,
                                      disc->end - disc->start};
    return psxfmv_advance(self->report, progress) &&
           psxfmv_frames_take_sector(
               &self->frames, disc->first_sector + position - disc->start,
               self->is_reading ? host->ram + SECTOR_AT + SECTOR_HEADER_BYTES : NULL, self->report);
}

static bool serve_interrupt(stream *self) {
    console *host = self->console;
    host->trace.is_in_interrupt = true;
    psxfmv_console_run(host, INTERRUPT_CYCLES);
    host->playback->cpu_cycles += INTERRUPT_CYCLES;
    psxfmv_console_write(host, PSXFMV_CDROM_PORT(0), 1);
    const uint32_t interrupt = psxfmv_console_read(host, PSXFMV_CDROM_PORT(3)) & 7;
    const uint32_t stat = psxfmv_console_read(host, PSXFMV_CDROM_PORT(1));
    if (interrupt == PSXFMV_CD_INT_ERROR) {
        return !self->master.has_failed &&
               psxfmv_fail(self->report, "%s: the drive gave error %02Xh, with status %02Xh",
                           psxfmv_media_path(self->master.media),
                           psxfmv_console_read(host, PSXFMV_CDROM_PORT(1)), stat);
    }
    write_port(self, 1, 3, 0x1F);
    const bool ok = interrupt != PSXFMV_CD_INT_DATA || !self->is_reading || take_sector(self);
    /* The handler's DMA3 has already held the unpacker up. */
    self->frames.bus_seen = host->playback->bus_cycles;
    host->trace.is_in_interrupt = false;
    return ok;
}

static bool command(stream *self, uint8_t code, const uint8_t *parameters, size_t count) {
    send(self, code, parameters, count);
    while (!psxfmv_cdrom_irq(&self->cdrom)) {
        psxfmv_console_run(self->console, psxfmv_cdrom_next_event(&self->cdrom));
    }
    return serve_interrupt(self);
}

static bool start_reading(stream *self, const psxfmv_item *item) {
    const psxfmv_item *filtered = self->master.sound != NULL ? self->master.sound : item;
    const uint8_t mode = PSXFMV_CD_MODE_XA | PSXFMV_CD_MODE_FILTER | PSXFMV_CD_MODE_WHOLE_SECTOR |
                         (self->master.speed == 2 ? PSXFMV_CD_MODE_DOUBLE_SPEED : 0);
    uint8_t time[3];
    psxfmv_cd_write_time(self->master.start, time);
    write_port(self, 1, 2, 0x1F);
    self->is_reading = true;
    return command(self, PSXFMV_CD_SETMODE, &mode, 1) &&
           command(self, PSXFMV_CD_SETFILTER, (const uint8_t[]){filtered->file, filtered->channel},
                   2) &&
           command(self, PSXFMV_CD_SETLOC, time, sizeof time) &&
           command(self, PSXFMV_CD_READ_S, NULL, 0);
}

/* It ends whatever the file holds, since the sectors after the stream are ones for the host. */
static bool play_to_end(stream *self, const psxfmv_item *item) {
    console *host = self->console;
    const psxfmv_cdrom *cd = &self->cdrom;
    for (bool ok = true; ok && !self->sink_has_failed;) {
        if (self->first_sector_time == 0 && cd->buffer.is_receiving) {
            self->first_sector_time = host->machine.cycle;
        }
        const bool is_sounding = (psxfmv_cdrom_status(cd) & PSXFMV_CD_ADPCM_BUSY) != 0;
        if (is_sounding && item->type == PSXFMV_ITEM_AUDIO) {
            psxfmv_console_cue_trace(host);
        }
        if (psxfmv_cdrom_irq(cd)) {
            ok = serve_interrupt(self);
        } else if (!psxfmv_frames_poll(&self->frames, self->report)) {
            return false;
        } else if (self->is_reading || is_sounding || host->playback->frames < item->frames) {
            psxfmv_frames_wait(&self->frames,
                               psxfmv_cdrom_irq(cd) ? 1 : psxfmv_cdrom_next_event(cd));
        } else {
            return true;
        }
    }
    return false;
}

static unsigned ring_size(const psxfmv_item *item, const psxfmv_play_job *job) {
    const uint32_t three_frames = item->frames == 0 ? 0 : 3 * (item->sectors / item->frames + 1);
    const uint32_t usual = three_frames > LEAST_RING ? three_frames : LEAST_RING;
    return job->ring_sectors != 0 ? job->ring_sectors : usual;
}

bool psxfmv_play_stream(console *self, const psxfmv_media *media, const psxfmv_item *item,
                        const psxfmv_play_job *job, psxfmv_report *report) {
    stream *play = psxfmv_allocate(sizeof *play, report);
    if (play == NULL || !psxfmv_master_make(&play->master, media, item, job->speed, report)) {
        free(play);
        return false;
    }
    play->console = self;
    play->job = job;
    play->report = report;
    play->master.warns_of_sound = job->sound_sink != NULL;
    play->master.disc.region = job->drive.region;
    play->frames =
        (frame_line){.console = self, .job = job, .reader = psxfmv_frame_reader_start(media, item)};
    psxfmv_playback *playback = self->playback;
    playback->speed = play->master.speed;
    playback->sound_spacing = play->master.spacing > 1 ? play->master.spacing : 0;
    playback->ring_sectors = ring_size(item, job);

    psxfmv_cdrom_init(&play->cdrom, &job->drive);
    psxfmv_cdrom_start_with(&play->cdrom, &play->master.disc);
    psxfmv_cdrom_set_listener(&play->cdrom, listen, play);
    psxfmv_machine_attach_cdrom(&self->machine, &play->cdrom);
    const bool ok = start_reading(play, item) && play_to_end(play, item);
    psxfmv_machine_attach_cdrom(&self->machine, NULL);

    playback->stream_cycles = self->machine.cycle - play->first_sector_time;
    playback->sound_sectors = play->cdrom.sound_sectors_played;
    playback->dropped_sound_sectors = play->cdrom.sound_sectors_dropped;
    psxfmv_frames_release(&play->frames);
    free(play);
    return ok;
}
