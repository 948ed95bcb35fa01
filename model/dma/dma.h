/* The DMA controller, as the machine drives it. docs/mdec.md has its timings. */
#ifndef PSXFMV_MODEL_DMA_DMA_H
#define PSXFMV_MODEL_DMA_DMA_H

#include <psxfmv/machine.h>

#include "model/archive.h"

enum { BATCH_BYTES = 4 * PSXFMV_MDEC_BATCH_WORDS };

enum { CHCR_BACKWARDS = 1 << 1, CHCR_BLOCK_MODE = 1 << 9, CHCR_FORCE = 1 << 28 };

static inline uint32_t block_words(const psxfmv_dma_channel *channel) {
    return ((channel->bcr - 1) & 0xFFFF) + 1;
}

static inline uint32_t address_step(const psxfmv_dma_channel *channel) {
    return (channel->chcr & CHCR_BACKWARDS) ? 0U - 4 : 4;
}

/* RAM repeats through its part of the address space. */
static inline uint8_t *ram_word(uint8_t *ram, uint32_t address) {
    return ram + (address & (PSXFMV_RAM_SIZE - 4));
}

void psxfmv_dma_init(psxfmv_dma *dma);

bool psxfmv_dma_is_register(uint32_t address);
uint32_t psxfmv_dma_read(const psxfmv_dma *dma, uint32_t address);
void psxfmv_dma_write(psxfmv_dma *dma, uint32_t address, uint32_t value);

/* Gives a free bus to the best channel that wants it. Takes no time. The first has a bit in `lines`
 * for each channel's request, and the second asks the machine's chips. */
void psxfmv_dma_grant(psxfmv_dma *dma, unsigned lines);
void psxfmv_dma_arbitrate(psxfmv_dma *dma, const psxfmv_machine *machine);

/* The request lines that would win the bus if they rose, as a mask of the MDEC's status. */
uint32_t psxfmv_dma_awaited_requests(const psxfmv_dma *dma);

/* Cycles until a block has moved, or a channel has started. */
uint32_t psxfmv_dma_next_event(const psxfmv_dma *dma);

/* Lets time pass, no further than that event. */
void psxfmv_dma_advance(psxfmv_machine *machine, uint32_t cycles);

/* The same, for other chips than the machine's. When the first returns true, move the words of the
 * bus's owner, and call the second. */
bool psxfmv_dma_count_down(psxfmv_dma *dma, uint32_t cycles);
void psxfmv_dma_finish_block(psxfmv_dma *dma);

typedef struct {
    uint32_t start;
    uint32_t size;
} ram_range;

/* What channel n will move in batches of 32 words with no other effect, so without its last block.
 * It is empty if the channel is set up in any other way, or the bus or DMA3 is busy. */
ram_range psxfmv_dma_steady_range(const psxfmv_dma *dma, unsigned n);
void psxfmv_dma_skip_batches(psxfmv_dma *dma, unsigned n, uint32_t batches);

void psxfmv_dma_archive(archive *ar, psxfmv_dma *dma);

#endif
