/* The model's firmware and drive run both data paths. Each of their orders is a clock of its own,
 * after the tick in which they give it. */
#include <string.h>

#include "model/cdrom/units.h"
#include "rtl_ref/bench/bench.h"

enum { MAP_FLAGS_AT = 3, MAP_FLAGS = FLAG_MAP_EMPTY | FLAG_MAP_READY };

/* The pins that the microcontroller and the drive hold steady. */
static cd_inputs levels_of(const psxfmv_cdrom *cd) {
    const psxfmv_cd_firmware *firmware = &cd->firmware;
    const psxfmv_cd_sound *sound = &cd->sound;
    const bool plays_cdda = sound->source == SOURCE_CDDA;
    return (cd_inputs){.cdda_left = plays_cdda ? (uint16_t)sound->samples[sound->next_sample] : 0,
                       .cdda_right =
                           plays_cdda ? (uint16_t)sound->samples[sound->next_sample + 1] : 0,
                       .double_speed = (firmware->mode & PSXFMV_CD_MODE_DOUBLE_SPEED) != 0,
                       .xa_enabled = (firmware->mode & PSXFMV_CD_MODE_XA) != 0,
                       .filter_enabled = (firmware->mode & PSXFMV_CD_MODE_FILTER) != 0,
                       .whole_sectors = firmware->whole_sectors,
                       .has_header = firmware->has_header,
                       .muted = sound->is_muted,
                       .filter_file = firmware->file,
                       .filter_channel = firmware->channel,
                       .phase = sound->resampler.phase};
}

static uint8_t next_data(const psxfmv_cd_ports *ports) {
    const unsigned repeated = ports->data_size - (ports->data_size == 2048 ? 8U : 4U);
    if (ports->data_size == 0) {
        return 0;
    }
    return ports->data[ports->data_next < ports->data_size ? ports->data_next : repeated];
}

/* The decoder's samples must be the frame's, in order, and all within it; their cycles are the
 * RTL's own. */
static cd_outputs expect(cd_twin *self, bool has_ticked) {
    const psxfmv_cdrom *cd = &self->model;
    const unsigned status = psxfmv_cdrom_status(cd);
    cd_outputs model = {.data = next_data(&cd->ports),
                        .data_request = (status & PSXFMV_CD_DATA_REQUEST) != 0,
                        .adpcm_busy = (status & PSXFMV_CD_ADPCM_BUSY) != 0,
                        .map_flags = (cd->ports.flags & MAP_FLAGS) >> MAP_FLAGS_AT,
                        .answer = self->answer,
                        .frame_ends = cd->sound.clock == PSXFMV_CD_FRAME_CYCLES - 1,
                        .left = (uint16_t)self->frames[1][0],
                        .right = (uint16_t)self->frames[1][1],
                        .has_decoded = self->out.has_decoded,
                        .decoded = self->out.decoded};
    if (has_ticked && (self->out.has_decoded || model.frame_ends)) {
        model.has_decoded = self->due_count != 0;
    }
    if (has_ticked && model.has_decoded) {
        model.decoded = (uint16_t)self->due[0];
        memmove(self->due, self->due + 1, --self->due_count * sizeof *self->due);
    }
    return model;
}

static void compare(cd_twin *self, bool has_ticked) {
    const block_id block = BLOCK_CD;
    if (!self->referee->compares) {
        return;
    }
    const cd_outputs model = expect(self, has_ticked);
    bool differs = false;
    CD_OUTPUTS(COMPARE_PIN)
    if (self->is_traced) {
        cd_rtl_trace(self->rtl, &model, self->referee->cycle, differs);
    }
}

static void clock_rtl(cd_twin *self, const cd_inputs *in) {
    self->is_traced = referee_counts(self->referee, BLOCK_CD, self->rtl);
    cd_rtl_clock(self->rtl, in, &self->out);
}

/* The model is in the middle of its cycle, so the pins are compared when that ends. */
static bool take_order(void *context, psxfmv_cd_order order, uint32_t value, bool answer) {
    cd_twin *self = context;
    if (self->is_traced) {
        cd_rtl_trace(self->rtl, &self->out, self->referee->cycle, false);
    }
    cd_inputs in = levels_of(&self->model);
    if (order == PSXFMV_CD_ORDER_BYTE) {
        in.byte_strobe = true;
        in.drive_byte = value;
    } else {
        in.order_strobe = true;
        in.order = order - PSXFMV_CD_ORDER_BEGIN;
        in.time_left = value;
    }
    clock_rtl(self, &in);
    if (order == PSXFMV_CD_ORDER_ROUTE || order == PSXFMV_CD_ORDER_CHECK) {
        self->answer = answer;
    }
    return self->referee->compares ? answer : self->out.answer;
}

/* The model calls this once a frame, when it has taken that frame's samples. */
static void take_frame(void *context, const int16_t *frames, size_t count) {
    (void)count;
    cd_twin *self = context;
    const psxfmv_cd_sound *sound = &self->model.sound;
    memcpy(self->frames[1], self->frames[0], sizeof self->frames[0]);
    memcpy(self->frames[0], frames, sizeof self->frames[0]);
    const bool is_adpcm = sound->source == SOURCE_XA || sound->source == SOURCE_MAP;
    self->due_count = is_adpcm ? sound->next_sample - self->first_sample : 0;
    memcpy(self->due, sound->samples + self->first_sample, self->due_count * sizeof *self->due);
}

void cd_twin_wake(cd_twin *self) {
    if (self->rtl != NULL) {
        return;
    }
    self->rtl = cd_rtl_new(self->referee->seed);
    psxfmv_cdrom_set_tap(&self->model, take_order, self);
    psxfmv_cdrom_set_listener(&self->model, take_frame, self);
    clock_rtl(self, &(cd_inputs){.reset = true});
    compare(self, false);
    for (; self->idle_cycles != 0; self->idle_cycles--) {
        cd_twin_clock(self, (cd_access){.tick = true});
    }
}

static void clock_both(cd_twin *self, cd_access access) {
    const bool frame_ends = self->out.frame_ends;
    cd_inputs in = levels_of(&self->model);
    in.tick = access.tick;
    in.host_write = access.write;
    in.host_read = access.read;
    in.host_port = access.port;
    in.host_byte = access.value;
    clock_rtl(self, &in);
    if (access.write) {
        psxfmv_cdrom_write(&self->model, access.port, access.value);
    } else if (access.read) {
        psxfmv_cdrom_read(&self->model, 2);
    }
    if (access.tick) {
        self->referee->ticks[BLOCK_CD]++;
        self->first_sample = self->model.sound.next_sample;
        psxfmv_cdrom_tick(&self->model);
    }
    if (access.tick && frame_ends && self->is_listening &&
        self->heard_count < PSXFMV_MOST_HEARD_FRAMES) {
        self->heard[2 * self->heard_count] = (int16_t)self->out.left;
        self->heard[2 * self->heard_count++ + 1] = (int16_t)self->out.right;
    }
    compare(self, access.tick);
}

void cd_twin_clock(cd_twin *self, cd_access access) {
    if (access.tick && (access.write || access.read) && self->out.frame_ends) {
        access.tick = false;
        clock_both(self, access);
        access = (cd_access){.tick = true};
    }
    clock_both(self, access);
}

uint8_t cd_twin_read(cd_twin *self, unsigned port) {
    const cd_outputs out = self->out;
    if (port == 2) {
        cd_twin_clock(self, (cd_access){.read = true});
        return (uint8_t)out.data;
    }
    const unsigned byte = psxfmv_cdrom_read(&self->model, port);
    if (port == 0) {
        return (uint8_t)((byte & ~(unsigned)(PSXFMV_CD_ADPCM_BUSY | PSXFMV_CD_DATA_REQUEST)) |
                         out.adpcm_busy * PSXFMV_CD_ADPCM_BUSY |
                         out.data_request * PSXFMV_CD_DATA_REQUEST);
    }
    const bool is_flags = port == 3 && self->model.ports.bank % 2 == 1;
    return (uint8_t)(is_flags ? (byte & ~(unsigned)MAP_FLAGS) | out.map_flags << MAP_FLAGS_AT
                              : byte);
}
