/* The address map, and the clock that the MDEC and the DMA controller share. */
#include "model/cruise.h"
#include "model/dma/dma.h"
#include "model/mdec/state.h"
#include "model/mdec/units.h"

enum { STATE_VERSION = 1 };

void psxfmv_machine_init(psxfmv_machine *machine, uint8_t *ram) {
    psxfmv_mdec_init(&machine->mdec);
    psxfmv_dma_init(&machine->dma);
    machine->cycle = 0;
    machine->ram = ram;
}

bool psxfmv_machine_is_mapped(uint32_t address) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    return at % 4 == 0 && (at < PSXFMV_RAM_MIRRORS_END || at == PSXFMV_MDEC_DATA ||
                           at == PSXFMV_MDEC_STATUS || psxfmv_dma_is_register(at));
}

uint32_t psxfmv_machine_read(psxfmv_machine *machine, uint32_t address) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    if (!psxfmv_machine_is_mapped(at)) {
        return 0;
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
    if (at == PSXFMV_MDEC_DATA) {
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
    const uint32_t from_ram = channel == PSXFMV_DMA_MDEC_IN;
    psxfmv_machine_write(machine, PSXFMV_DMA_DPCR, machine->dma.dpcr | 8U << 4 * channel);
    psxfmv_machine_write(machine, PSXFMV_DMA_MADR(channel), address);
    psxfmv_machine_write(machine, PSXFMV_DMA_BCR(channel), (uint32_t)blocks << 16 | block_words);
    psxfmv_machine_write(machine, PSXFMV_DMA_CHCR(channel), PSXFMV_DMA_BUSY | 0x200 | from_ram);
}

void psxfmv_machine_tick(psxfmv_machine *machine) {
    psxfmv_dma_arbitrate(&machine->dma, &machine->mdec);
    psxfmv_mdec_tick(&machine->mdec);
    psxfmv_dma_advance(machine, 1);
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
    psxfmv_dma_arbitrate(dma, &machine->mdec);
    const uint32_t cycles =
        psxfmv_mdec_run_to_request(&machine->mdec, min_u32(limit, psxfmv_dma_next_event(dma)),
                                   psxfmv_dma_awaited_requests(dma));
    psxfmv_dma_advance(machine, cycles);
    machine->cycle += cycles;
    return cycles;
}

void psxfmv_machine_run(psxfmv_machine *machine, uint32_t cycles) {
    while (cycles != 0) {
        cycles -= run_to_dma_event(machine, cycles);
    }
}

bool psxfmv_machine_finish_dma(psxfmv_machine *machine, unsigned channel, uint32_t limit) {
    while (machine->dma.channels[channel].chcr & PSXFMV_DMA_BUSY) {
        if (limit == 0) {
            return false;
        }
        limit -= run_to_dma_event(machine, limit);
    }
    return true;
}

uint32_t psxfmv_machine_next_event(const psxfmv_machine *machine) {
    psxfmv_dma dma = machine->dma;
    psxfmv_dma_arbitrate(&dma, &machine->mdec);
    return min_u32(psxfmv_dma_next_event(&dma), psxfmv_mdec_next_event(&machine->mdec));
}

static void archive_machine(archive *ar, psxfmv_machine *machine) {
    uint32_t low = (uint32_t)machine->cycle;
    uint32_t high = (uint32_t)(machine->cycle >> 32);
    psxfmv_archive_header(ar, "PSXM", STATE_VERSION);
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
