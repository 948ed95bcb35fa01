/* Our own model, as a device. */
#include <psxfmv/device.h>
#include <psxfmv/machine.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "model/cdrom/adpcm.h"

typedef struct {
    psxfmv_device device;
    psxfmv_machine machine;
    psxfmv_cdrom cdrom;
    const psxfmv_cd_disc *disc;
    psxfmv_xa_decoder decoder;
    size_t heard_frames;
    int16_t heard[2 * PSXFMV_MOST_HEARD_FRAMES];
    uint8_t ram[PSXFMV_RAM_SIZE];
} model;

static void power_on(void *context, const psxfmv_cdrom_config *config, const psxfmv_cd_disc *disc) {
    model *self = context;
    memset(self->ram, 0, sizeof self->ram);
    self->disc = disc;
    self->heard_frames = 0;
    self->decoder = (psxfmv_xa_decoder){.rounding = config->rounding};
    psxfmv_cdrom_init(&self->cdrom, config);
    psxfmv_cdrom_start_with(&self->cdrom, disc);
    psxfmv_machine_init(&self->machine, self->ram);
    psxfmv_machine_attach_cdrom(&self->machine, &self->cdrom);
}

static uint32_t read_bus(void *context, uint32_t address) {
    return psxfmv_machine_read(&((model *)context)->machine, address);
}

static void write_bus(void *context, uint32_t address, uint32_t value) {
    psxfmv_machine_write(&((model *)context)->machine, address, value);
}

static void run(void *context, uint32_t cycles) {
    psxfmv_machine_run(&((model *)context)->machine, cycles);
}

/* The MDEC's status can change between its events, and nothing else can. */
static uint32_t next_change(void *context, uint32_t address) {
    const model *self = context;
    if (address - PSXFMV_CDROM_PORT(0) < 4) {
        return psxfmv_cdrom_next_event(&self->cdrom);
    }
    const bool is_working = psxfmv_mdec_next_event(&self->machine.mdec) != PSXFMV_NEVER;
    return address == PSXFMV_MDEC_STATUS && is_working ? 1
                                                       : psxfmv_machine_next_event(&self->machine);
}

static void move_lid(void *context, psxfmv_lid_move move) {
    model *self = context;
    if (move == PSXFMV_LID_OPEN) {
        psxfmv_cdrom_open_lid(&self->cdrom);
    } else {
        psxfmv_cdrom_close_lid(&self->cdrom, move == PSXFMV_LID_CLOSE ? self->disc : NULL);
    }
}

static void record(void *context, const int16_t *frames, size_t count) {
    model *self = context;
    const size_t room = PSXFMV_MOST_HEARD_FRAMES - self->heard_frames;
    const size_t kept = count < room ? count : room;
    memcpy(self->heard + 2 * self->heard_frames, frames, 2 * kept * sizeof *frames);
    self->heard_frames += kept;
}

static void listen(void *context) {
    model *self = context;
    self->heard_frames = 0;
    psxfmv_cdrom_set_listener(&self->cdrom, record, self);
}

static size_t heard(void *context, int16_t *frames) {
    const model *self = context;
    memcpy(frames, self->heard, 2 * self->heard_frames * sizeof *frames);
    return self->heard_frames;
}

static void decode_adpcm(void *context, uint8_t coding, const uint8_t *sector, int16_t *samples) {
    psxfmv_xa_decode(&((model *)context)->decoder, xa_format_of(coding), sector, samples);
}

psxfmv_device *psxfmv_device_model(psxfmv_report *report) {
    model *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return NULL;
    }
    self->device = (psxfmv_device){.name = "psxfmv",
                                   .features = PSXFMV_HAS_MACROBLOCK_PORT - 1,
                                   .context = self,
                                   .power_on = power_on,
                                   .read = read_bus,
                                   .write = write_bus,
                                   .run = run,
                                   .move_lid = move_lid,
                                   .listen = listen,
                                   .heard = heard,
                                   .decode_adpcm = decode_adpcm,
                                   .next_change = next_change,
                                   .close = free};
    power_on(self, &(psxfmv_cdrom_config){0}, NULL);
    return &self->device;
}
