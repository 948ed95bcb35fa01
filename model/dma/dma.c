/* DMA0, DMA1 and DMA3. The CPU is off the bus while a block moves and cannot see it half done, so a
 * block holds the bus for its cost and then moves at once. */
#include "model/dma/dma.h"

#include "model/basics.h"

enum {
    DMA_STATE_VERSION = 1,
    /* Fitted: with a block's cost, the captured 75 cycles for 32 words. */
    START_DELAY = 40,
    /* Documented, for the bus delays that the BIOS sets. */
    CDROM_WORD_CYCLES = 24,
    GPU_CHANNEL = 2,
    ADDRESS_MASK = 0xFFFFFF,

    CHCR_WRITABLE = 0x71770703,
    CHCR_MODE = 3 << 9,

    DICR_WRITABLE = 0x00FF807F,
    DICR_BUS_ERROR = 1 << 15,
    DICR_MASTER_ENABLE = 1 << 23,
    DICR_FLAGS = 0x7F000000,
};

void psxfmv_dma_init(psxfmv_dma *dma) {
    *dma = (psxfmv_dma){.dpcr = 0x07654321};
}

static uint32_t channel_at(uint32_t address) {
    return (address - PSXFMV_DMA_MADR(0)) / 0x10;
}

bool psxfmv_dma_is_register(uint32_t address) {
    const uint32_t n = channel_at(address);
    return address == PSXFMV_DMA_DPCR || address == PSXFMV_DMA_DICR ||
           (n < PSXFMV_DMA_CHANNELS && n != GPU_CHANNEL && address <= PSXFMV_DMA_CHCR(n));
}

uint32_t psxfmv_dma_read(const psxfmv_dma *dma, uint32_t address) {
    if (address == PSXFMV_DMA_DPCR) {
        return dma->dpcr;
    }
    if (address == PSXFMV_DMA_DICR) {
        const bool flagged = (dma->dicr & DICR_MASTER_ENABLE) && (dma->dicr & DICR_FLAGS);
        return dma->dicr | (flagged || (dma->dicr & DICR_BUS_ERROR) ? 1U << 31 : 0);
    }
    const uint32_t n = channel_at(address);
    if (address == PSXFMV_DMA_MADR(n)) {
        return dma->channels[n].madr;
    }
    return address == PSXFMV_DMA_BCR(n) ? dma->channels[n].bcr : dma->channels[n].chcr;
}

static void write_chcr(psxfmv_dma *dma, uint32_t n, uint32_t value) {
    psxfmv_dma_channel *channel = &dma->channels[n];
    if (!(value & PSXFMV_DMA_BUSY)) {
        channel->start_delay = 0;
        if (dma->bus_owner == n) {
            dma->bus_cycles = 0;
            dma->bus_owner = 0;
        }
    } else if (!(channel->chcr & PSXFMV_DMA_BUSY)) {
        channel->start_delay = START_DELAY;
    }
    channel->chcr = value & CHCR_WRITABLE;
}

void psxfmv_dma_write(psxfmv_dma *dma, uint32_t address, uint32_t value) {
    const uint32_t n = channel_at(address);
    if (address == PSXFMV_DMA_DPCR) {
        dma->dpcr = value;
    } else if (address == PSXFMV_DMA_DICR) {
        dma->dicr = (value & DICR_WRITABLE) | (dma->dicr & DICR_FLAGS & ~value);
    } else if (address == PSXFMV_DMA_MADR(n)) {
        dma->channels[n].madr = value & ADDRESS_MASK;
    } else if (address == PSXFMV_DMA_BCR(n)) {
        dma->channels[n].bcr = value;
    } else {
        write_chcr(dma, n, value);
    }
}

/* The linked-list mode is the GPU's. Here it never starts. */
static bool is_armed(const psxfmv_dma *dma, unsigned n) {
    const psxfmv_dma_channel *channel = &dma->channels[n];
    return (channel->chcr & PSXFMV_DMA_BUSY) && (channel->chcr & CHCR_MODE) <= CHCR_BLOCK_MODE &&
           channel->start_delay == 0 && (dma->dpcr >> 4 * n & 8);
}

/* Documented: 17 cycles for 16 of the MDEC's words. Inferred: one more to take the bus. */
uint32_t psxfmv_dma_block_cycles(unsigned channel, uint32_t words) {
    return 1 +
           (channel == PSXFMV_DMA_CDROM ? CDROM_WORD_CYCLES * words : words + (words + 15) / 16);
}

void psxfmv_dma_grant(psxfmv_dma *dma, unsigned lines) {
    if (dma->bus_cycles != 0) {
        return;
    }
    /* The lower number wins, and at equal numbers the higher channel. */
    uint32_t best = 7;
    for (unsigned n = 0; n < PSXFMV_DMA_CHANNELS; n++) {
        const uint32_t priority = dma->dpcr >> 4 * n & 7;
        if (is_armed(dma, n) && priority <= best &&
            ((dma->channels[n].chcr & CHCR_FORCE) || (lines >> n & 1))) {
            dma->bus_cycles = psxfmv_dma_block_cycles(n, block_words(&dma->channels[n]));
            dma->bus_owner = (uint8_t)n;
            best = priority;
        }
    }
}

void psxfmv_dma_arbitrate(psxfmv_dma *dma, const psxfmv_machine *machine) {
    if (dma->bus_cycles != 0) {
        return;
    }
    const bool has_data = is_armed(dma, PSXFMV_DMA_CDROM) && machine->cdrom != NULL &&
                          (psxfmv_cdrom_status(machine->cdrom) & PSXFMV_CD_DATA_REQUEST);
    psxfmv_dma_grant(dma, (unsigned)psxfmv_mdec_in_request(&machine->mdec) << PSXFMV_DMA_MDEC_IN |
                              (unsigned)psxfmv_mdec_out_request(&machine->mdec)
                                  << PSXFMV_DMA_MDEC_OUT |
                              (unsigned)has_data << PSXFMV_DMA_CDROM);
}

uint32_t psxfmv_dma_awaited_requests(const psxfmv_dma *dma) {
    if (dma->bus_cycles != 0) {
        return 0;
    }
    return (is_armed(dma, PSXFMV_DMA_MDEC_IN) ? PSXFMV_MDEC_IN_REQUEST : 0) |
           (is_armed(dma, PSXFMV_DMA_MDEC_OUT) ? PSXFMV_MDEC_OUT_REQUEST : 0);
}

uint32_t psxfmv_dma_next_event(const psxfmv_dma *dma) {
    uint32_t cycles = dma->bus_cycles != 0 ? dma->bus_cycles : PSXFMV_NEVER;
    for (unsigned n = 0; n < PSXFMV_DMA_CHANNELS; n++) {
        if (dma->channels[n].start_delay != 0) {
            cycles = min_u32(cycles, dma->channels[n].start_delay);
        }
    }
    return cycles;
}

static void read_cdrom(psxfmv_machine *machine, uint32_t address, uint32_t words) {
    while (words != 0 && machine->cdrom != NULL) {
        uint8_t *to = ram_word(machine->ram, address);
        const uint32_t count = min_u32(words, (uint32_t)(machine->ram + PSXFMV_RAM_SIZE - to) / 4);
        psxfmv_cdrom_read_data(machine->cdrom, to, 4 * (size_t)count);
        address += 4 * count;
        words -= count;
    }
}

static void move_words(psxfmv_machine *machine, unsigned n) {
    const psxfmv_dma_channel *channel = &machine->dma.channels[n];
    const uint32_t step = address_step(channel);
    const uint32_t at_once = channel->chcr & CHCR_BACKWARDS ? 1 : block_words(channel);
    uint32_t address = channel->madr;
    for (uint32_t left = block_words(channel); left != 0;
         left -= at_once, address += step * at_once) {
        if (n == PSXFMV_DMA_MDEC_IN) {
            psxfmv_mdec_dma_in(&machine->mdec, machine->ram, PSXFMV_RAM_SIZE, address, at_once);
        } else if (n == PSXFMV_DMA_CDROM) {
            read_cdrom(machine, address, at_once);
        } else {
            psxfmv_mdec_dma_out(&machine->mdec, machine->ram, PSXFMV_RAM_SIZE, address, at_once);
        }
    }
}

void psxfmv_dma_finish_block(psxfmv_dma *dma) {
    const unsigned n = dma->bus_owner;
    psxfmv_dma_channel *channel = &dma->channels[n];
    const uint32_t end = channel->madr + address_step(channel) * block_words(channel);
    dma->bus_owner = 0;
    bool is_last = true;
    if ((channel->chcr & CHCR_MODE) == CHCR_BLOCK_MODE) {
        channel->madr = end & (ADDRESS_MASK - 3);
        channel->bcr -= 0x10000;
        is_last = channel->bcr >> 16 == 0;
    }
    channel->chcr &= ~(CHCR_FORCE | (is_last ? PSXFMV_DMA_BUSY : 0));
    const bool interrupts = (dma->dicr & DICR_MASTER_ENABLE) && (dma->dicr >> (16 + n) & 1);
    if (interrupts && (is_last || (dma->dicr >> n & 1))) {
        dma->dicr |= 1U << (24 + n);
    }
}

bool psxfmv_dma_count_down(psxfmv_dma *dma, uint32_t cycles) {
    for (unsigned n = 0; n < PSXFMV_DMA_CHANNELS; n++) {
        uint8_t *delay = &dma->channels[n].start_delay;
        *delay = (uint8_t)(*delay - min_u32(*delay, cycles));
    }
    if (dma->bus_cycles == 0) {
        return false;
    }
    dma->bus_cycles -= cycles;
    return dma->bus_cycles == 0;
}

void psxfmv_dma_advance(psxfmv_machine *machine, uint32_t cycles) {
    if (psxfmv_dma_count_down(&machine->dma, cycles)) {
        move_words(machine, machine->dma.bus_owner);
        psxfmv_dma_finish_block(&machine->dma);
    }
}

ram_range psxfmv_dma_steady_range(const psxfmv_dma *dma, unsigned n) {
    const psxfmv_dma_channel *channel = &dma->channels[n];
    const uint32_t start = channel->madr % PSXFMV_RAM_SIZE;
    const bool is_steady =
        dma->bus_cycles == 0 && !(dma->channels[PSXFMV_DMA_CDROM].chcr & PSXFMV_DMA_BUSY) &&
        is_armed(dma, n) && !(dma->dicr >> n & 1) && start % 4 == 0 &&
        (channel->chcr & (CHCR_MODE | CHCR_BACKWARDS | CHCR_FORCE)) == CHCR_BLOCK_MODE &&
        block_words(channel) == PSXFMV_MDEC_BATCH_WORDS;
    const uint32_t batches =
        min_u32((channel->bcr - 0x10000) >> 16, (PSXFMV_RAM_SIZE - start) / BATCH_BYTES);
    return (ram_range){start, is_steady ? BATCH_BYTES * batches : 0};
}

void psxfmv_dma_skip_batches(psxfmv_dma *dma, unsigned n, uint32_t batches) {
    psxfmv_dma_channel *channel = &dma->channels[n];
    channel->madr = (channel->madr + BATCH_BYTES * batches) & ADDRESS_MASK;
    channel->bcr -= batches << 16;
}

void psxfmv_dma_archive(archive *ar, psxfmv_dma *dma) {
    psxfmv_archive_header(ar, "DMAC", DMA_STATE_VERSION);
    for (unsigned n = 0; n < PSXFMV_DMA_CHANNELS; n++) {
        if (n == GPU_CHANNEL) {
            continue;
        }
        psxfmv_archive_u32(ar, &dma->channels[n].madr);
        psxfmv_archive_u32(ar, &dma->channels[n].bcr);
        psxfmv_archive_u32(ar, &dma->channels[n].chcr);
        psxfmv_archive_u8(ar, &dma->channels[n].start_delay, START_DELAY);
    }
    psxfmv_archive_u32(ar, &dma->dpcr);
    psxfmv_archive_u32(ar, &dma->dicr);
    psxfmv_archive_u32(ar, &dma->bus_cycles);
    psxfmv_archive_u8(ar, &dma->bus_owner, PSXFMV_DMA_CHANNELS - 1);
    psxfmv_archive_require(ar, dma->bus_owner != GPU_CHANNEL);
}
