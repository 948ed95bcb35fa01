/* The twins at the console's addresses, as a device. The DMA controller is the model's, and sees
 * only the RTL's pins. */
#include <string.h>

#include "model/cdrom/adpcm.h"
#include "model/dma/dma.h"
#include "rtl_ref/bench/bench.h"

void board_power_off(board *self) {
    rtl_free(self->mdec.rtl);
    rtl_free(self->cd.rtl);
    self->mdec = (mdec_twin){.referee = self->referee};
    self->cd = (cd_twin){.referee = self->referee, .heard = self->heard};
}

static void power_on(void *context, const psxfmv_cdrom_config *config, const psxfmv_cd_disc *disc) {
    board *self = context;
    board_power_off(self);
    memset(self->ram, 0, sizeof self->ram);
    psxfmv_dma_init(&self->dma);
    psxfmv_cdrom_init(&self->cd.model, config);
    psxfmv_cdrom_start_with(&self->cd.model, disc);
    self->disc = disc;
    self->referee->cycle = 0;
    self->trouble =
        config->rounding != PSXFMV_XA_ROUND_SUM ? "has only the rounding \"sum\"" : NULL;
}

static mdec_twin *mdec_of(board *self) {
    mdec_twin_wake(&self->mdec);
    return &self->mdec;
}

static cd_twin *cd_of(board *self) {
    cd_twin_wake(&self->cd);
    return &self->cd;
}

static uint32_t read_bus(void *context, uint32_t address) {
    board *self = context;
    if (address - PSXFMV_CDROM_PORT(0) < 4) {
        return cd_twin_read(cd_of(self), address % 4);
    }
    if (address == PSXFMV_MDEC_DATA) {
        const uint32_t word = mdec_of(self)->out.data;
        mdec_twin_clock(&self->mdec, (mdec_inputs){.read_data = true});
        return word;
    }
    if (address == PSXFMV_MDEC_STATUS) {
        return mdec_of(self)->out.status;
    }
    return psxfmv_dma_is_register(address) ? psxfmv_dma_read(&self->dma, address)
                                           : load_le32(ram_word(self->ram, address));
}

static void write_bus(void *context, uint32_t address, uint32_t value) {
    board *self = context;
    if (address - PSXFMV_CDROM_PORT(0) < 4) {
        cd_twin_clock(cd_of(self),
                      (cd_access){.write = true, .port = address % 4, .value = (uint8_t)value});
    } else if (address == PSXFMV_MDEC_DATA || address == PSXFMV_MDEC_STATUS) {
        mdec_twin_clock(mdec_of(self), (mdec_inputs){.write_data = address == PSXFMV_MDEC_DATA,
                                                     .write_control = address == PSXFMV_MDEC_STATUS,
                                                     .word = value});
    } else if (psxfmv_dma_is_register(address)) {
        psxfmv_dma_write(&self->dma, address, value);
    } else {
        store_le32(ram_word(self->ram, address), value);
    }
}

static void move_block(board *self) {
    const psxfmv_dma_channel *channel = &self->dma.channels[self->dma.bus_owner];
    uint32_t address = channel->madr;
    for (uint32_t left = block_words(channel); left != 0;
         left--, address += address_step(channel)) {
        if (self->dma.bus_owner == PSXFMV_DMA_MDEC_IN) {
            write_bus(self, PSXFMV_MDEC_DATA, load_le32(ram_word(self->ram, address)));
        } else if (self->dma.bus_owner == PSXFMV_DMA_MDEC_OUT) {
            const uint32_t offset =
                (uint32_t)wrap_signed((int32_t)mdec_of(self)->out.dma_offset, 7);
            store_le32(ram_word(self->ram, address + 4 * offset), read_bus(self, PSXFMV_MDEC_DATA));
        } else {
            for (size_t i = 0; i < 4; i++) {
                ram_word(self->ram, address)[i] = cd_twin_read(cd_of(self), 2);
            }
        }
    }
    psxfmv_dma_finish_block(&self->dma);
}

static bool uses_dma(const psxfmv_dma *dma) {
    return ((dma->channels[PSXFMV_DMA_MDEC_IN].chcr | dma->channels[PSXFMV_DMA_MDEC_OUT].chcr |
             dma->channels[PSXFMV_DMA_CDROM].chcr) &
            PSXFMV_DMA_BUSY) != 0;
}

/* In the order of psxfmv_machine_tick. A block that is not in use is not clocked. */
static void run(void *context, uint32_t cycles) {
    board *self = context;
    for (; cycles != 0 && !referee_has_seen_enough(self->referee); cycles--) {
        const bool has_dma = uses_dma(&self->dma);
        self->referee->cycle++;
        if (has_dma) {
            psxfmv_dma_grant(&self->dma, self->mdec.out.in_request << PSXFMV_DMA_MDEC_IN |
                                             self->mdec.out.out_request << PSXFMV_DMA_MDEC_OUT |
                                             self->cd.out.data_request << PSXFMV_DMA_CDROM);
        }
        if (self->mdec.rtl != NULL) {
            mdec_twin_clock(&self->mdec, (mdec_inputs){.tick = true});
        }
        if (has_dma && psxfmv_dma_count_down(&self->dma, 1)) {
            move_block(self);
        }
        if (self->cd.rtl != NULL) {
            cd_twin_clock(&self->cd, (cd_access){.tick = true});
        } else {
            self->cd.idle_cycles++;
        }
    }
}

/* The firmware knows its next event. The MDEC's RTL does not: in lockstep it is looked at on every
 * cycle, which would be too slow through a pipe. */
static uint32_t next_change(void *context, uint32_t address) {
    board *self = context;
    const bool is_firmware = address - PSXFMV_CDROM_PORT(0) < 4;
    return is_firmware ? psxfmv_cdrom_next_event(&cd_of(self)->model) : self->referee->compares;
}

static void move_lid(void *context, psxfmv_lid_move move) {
    board *self = context;
    if (move == PSXFMV_LID_OPEN) {
        psxfmv_cdrom_open_lid(&cd_of(self)->model);
    } else {
        psxfmv_cdrom_close_lid(&cd_of(self)->model, move == PSXFMV_LID_CLOSE ? self->disc : NULL);
    }
}

static void listen(void *context) {
    cd_twin *cd = cd_of(context);
    cd->is_listening = true;
    cd->heard_count = 0;
}

/* The first that came out was made before the recording began. */
static size_t heard(void *context, int16_t *frames) {
    const board *self = context;
    const size_t count = self->cd.heard_count - (self->cd.heard_count != 0);
    memcpy(frames, self->heard + 2, 2 * count * sizeof *frames);
    return count;
}

/* By way of the sound map. */
static void decode_adpcm(void *context, uint8_t coding, const uint8_t *sector, int16_t *samples) {
    const uint8_t preamble[][2] = {{0, 0}, {3, 0x60}, {0, 2}, {1, coding}, {0, 1}};
    board *self = context;
    for (size_t i = 0; i < sizeof preamble / sizeof *preamble; i++) {
        write_bus(self, PSXFMV_CDROM_PORT(preamble[i][0]), preamble[i][1]);
    }
    for (size_t i = 0; i < PSXFMV_XA_SECTOR_BYTES; i++) {
        write_bus(self, PSXFMV_CDROM_PORT(1), sector[i]);
    }
    const psxfmv_xa_format format = xa_format_of(coding);
    const size_t wanted = psxfmv_xa_sector_samples(format);
    size_t cycles = (psxfmv_xa_sector_frames(format) + 3) * PSXFMV_CD_FRAME_CYCLES;
    for (size_t count = 0; count < wanted && cycles != 0; cycles--) {
        run(self, 1);
        if (self->cd.out.has_decoded) {
            samples[count++] = (int16_t)self->cd.out.decoded;
        }
    }
}

static const char *trouble(void *context) {
    const board *self = context;
    return referee_has_seen_enough(self->referee) ? "differs from the model" : self->trouble;
}

static void prepare(void *context) {
    ((board *)context)->trouble = NULL;
}

void board_init(board *self, referee *judge) {
    self->referee = judge;
    self->device = (psxfmv_device){.name = "rtl",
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
                                   .prepare = prepare,
                                   .trouble = trouble};
    power_on(self, &(psxfmv_cdrom_config){0}, NULL);
}
