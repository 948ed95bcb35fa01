/* The address map, and the clock that the chips share. */
#include "model/cruise.h"
#include "model/dma/dma.h"
#include "model/mdec/state.h"
#include "model/mdec/units.h"

enum { MACHINE_STATE_VERSION = 1 };

void psxfmv_machine_init(psxfmv_machine *machine, uint8_t *ram) {
    psxfmv_mdec_init(&machine->mdec);
    psxfmv_dma_init(&machine->dma);
    machine->cycle = 0;
    machine->ram = ram;
    machine->cdrom = NULL;
}

void psxfmv_machine_attach_cdrom(psxfmv_machine *machine, psxfmv_cdrom *cdrom) {
    machine->cdrom = cdrom;
}

static bool is_cdrom_port(uint32_t physical) {
    return physical - PSXFMV_CDROM_PORT(0) < 4;
}

bool psxfmv_machine_is_mapped(uint32_t address) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    return is_cdrom_port(at) ||
           (at % 4 == 0 && (at < PSXFMV_RAM_MIRRORS_END || at == PSXFMV_MDEC_DATA ||
                            at == PSXFMV_MDEC_STATUS || psxfmv_dma_is_register(at)));
}

uint32_t psxfmv_machine_read(psxfmv_machine *machine, uint32_t address) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    if (!psxfmv_machine_is_mapped(at)) {
        return 0;
    }
    if (is_cdrom_port(at)) {
        return machine->cdrom == NULL ? 0 : psxfmv_cdrom_read(machine->cdrom, at % 4);
    }
    if (at == PSXFMV_MDEC_DATA) {
        return psxfmv_mdec_read_data(&machine->mdec);
    }
    if (at == PSXFMV_MDEC_STATUS) {
        return psxfmv_mdec_read_status(&machine->mdec);
    }
    return at < PSXFMV_RAM_MIRRORS_END ? load_le32(ram_word(machine->ram, at))
                                       : psxfmv_dma_read(&machine->dma, at);
}

void psxfmv_machine_write(psxfmv_machine *machine, uint32_t address, uint32_t value) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    if (!psxfmv_machine_is_mapped(at)) {
        return;
    }
    if (is_cdrom_port(at)) {
        if (machine->cdrom != NULL) {
            psxfmv_cdrom_write(machine->cdrom, at % 4, (uint8_t)value);
        }
    } else if (at == PSXFMV_MDEC_DATA) {
        psxfmv_mdec_write_data(&machine->mdec, value);
    } else if (at == PSXFMV_MDEC_STATUS) {
        psxfmv_mdec_write_control(&machine->mdec, value);
    } else if (at < PSXFMV_RAM_MIRRORS_END) {
        store_le32(ram_word(machine->ram, at), value);
    } else {
        psxfmv_dma_write(&machine->dma, at, value);
    }
}

void psxfmv_machine_start_dma(psxfmv_machine *machine, unsigned channel, uint32_t address,
                              uint16_t block_words, uint16_t blocks) {
    const bool is_burst = channel == PSXFMV_DMA_CDROM;
    const uint32_t size = is_burst ? 0x10000 | ((uint32_t)blocks * block_words & 0xFFFF)
                                   : (uint32_t)blocks << 16 | block_words;
    const uint32_t mode = is_burst ? CHCR_FORCE : CHCR_BLOCK_MODE | (channel == PSXFMV_DMA_MDEC_IN);
    psxfmv_machine_write(machine, PSXFMV_DMA_DPCR, machine->dma.dpcr | 8U << 4 * channel);
    psxfmv_machine_write(machine, PSXFMV_DMA_MADR(channel), address);
    psxfmv_machine_write(machine, PSXFMV_DMA_BCR(channel), size);
    psxfmv_machine_write(machine, PSXFMV_DMA_CHCR(channel), PSXFMV_DMA_BUSY | mode);
}

static void run_cdrom(psxfmv_machine *machine, uint32_t cycles) {
    if (machine->cdrom != NULL) {
        psxfmv_cdrom_run(machine->cdrom, cycles);
    }
}

static uint32_t next_cdrom_event(const psxfmv_machine *machine) {
    return machine->cdrom == NULL ? PSXFMV_NEVER : psxfmv_cdrom_next_event(machine->cdrom);
}

void psxfmv_machine_tick(psxfmv_machine *machine) {
    psxfmv_dma_arbitrate(&machine->dma, machine);
    psxfmv_mdec_tick(&machine->mdec);
    psxfmv_dma_advance(machine, 1);
    run_cdrom(machine, 1);
    machine->cycle++;
}

/* Runs until the DMA controller has something to do, or for `limit`. Returns the cycles run. */
static uint32_t run_to_dma_event(psxfmv_machine *machine, uint32_t limit) {
    psxfmv_dma *dma = &machine->dma;
    const uint32_t to_cruise = psxfmv_cruise_next_start(machine);
    if (to_cruise != 0) {
        limit = min_u32(limit, to_cruise);
    } else {
        const uint32_t cruised = psxfmv_cruise(machine, limit);
        if (cruised != 0) {
            machine->cycle += cruised;
            return cruised;
        }
    }
    psxfmv_dma_arbitrate(dma, machine);
    const uint32_t cycles =
        psxfmv_mdec_run_to_request(&machine->mdec, min_u32(limit, psxfmv_dma_next_event(dma)),
                                   psxfmv_dma_awaited_requests(dma));
    psxfmv_dma_advance(machine, cycles);
    machine->cycle += cycles;
    return cycles;
}

static bool dma_is_busy(const psxfmv_machine *machine, unsigned channel) {
    return (machine->dma.channels[channel].chcr & PSXFMV_DMA_BUSY) != 0;
}

/* Only DMA3 ties the CD controller to the rest, so without it the controller can catch up last. */
static void run_while_busy(psxfmv_machine *machine, unsigned channel, uint32_t limit) {
    uint32_t owed = 0;
    while (limit != 0 && (channel == PSXFMV_DMA_CHANNELS || dma_is_busy(machine, channel))) {
        const bool is_tied = dma_is_busy(machine, PSXFMV_DMA_CDROM);
        const uint32_t cycles =
            run_to_dma_event(machine, is_tied ? min_u32(limit, next_cdrom_event(machine)) : limit);
        limit -= cycles;
        if (is_tied) {
            run_cdrom(machine, cycles);
        } else {
            owed += cycles;
        }
    }
    run_cdrom(machine, owed);
}

void psxfmv_machine_run(psxfmv_machine *machine, uint32_t cycles) {
    run_while_busy(machine, PSXFMV_DMA_CHANNELS, cycles);
}

bool psxfmv_machine_finish_dma(psxfmv_machine *machine, unsigned channel, uint32_t limit) {
    run_while_busy(machine, channel, limit);
    return !dma_is_busy(machine, channel);
}

uint32_t psxfmv_machine_next_event(const psxfmv_machine *machine) {
    psxfmv_dma dma = machine->dma;
    psxfmv_dma_arbitrate(&dma, machine);
    return min_u32(min_u32(psxfmv_dma_next_event(&dma), psxfmv_mdec_next_event(&machine->mdec)),
                   next_cdrom_event(machine));
}

static void archive_machine(archive *ar, psxfmv_machine *machine) {
    uint32_t low = (uint32_t)machine->cycle;
    uint32_t high = (uint32_t)(machine->cycle >> 32);
    psxfmv_archive_header(ar, "PSXM", MACHINE_STATE_VERSION);
    psxfmv_archive_u32(ar, &low);
    psxfmv_archive_u32(ar, &high);
    machine->cycle = (uint64_t)high << 32 | low;
    psxfmv_mdec_archive(ar, &machine->mdec);
    psxfmv_dma_archive(ar, &machine->dma);
}

size_t psxfmv_machine_save(const psxfmv_machine *machine, uint8_t *bytes, size_t capacity) {
    psxfmv_machine copy = *machine;
    archive ar = {.capacity = capacity};
    ar.to = bytes;
    archive_machine(&ar, &copy);
    return ar.size;
}

psxfmv_load_result psxfmv_machine_load(psxfmv_machine *machine, const uint8_t *bytes, size_t size) {
    psxfmv_machine loaded = *machine;
    archive ar = {.from = bytes, .capacity = size};
    archive_machine(&ar, &loaded);
    const psxfmv_load_result result = psxfmv_archive_finish(&ar);
    if (result == PSXFMV_LOAD_OK) {
        *machine = loaded;
    }
    return result;
}
