/* As much of a console as a movie needs: the MDEC, the CD controller, their DMA channels and RAM,
 * at the console's addresses. The caller plays the CPU.
 *
 *     CD --- DMA3 ---> RAM --- DMA0 ---> MDEC --- DMA1 ---> RAM
 *
 *     static uint8_t ram[PSXFMV_RAM_SIZE];
 *     psxfmv_machine machine;
 *     psxfmv_machine_init(&machine, ram);
 *     psxfmv_machine_write(&machine, PSXFMV_MDEC_DATA, command);
 *     psxfmv_machine_start_dma(&machine, PSXFMV_DMA_MDEC_IN, address, 32, blocks);
 *     psxfmv_machine_run(&machine, 1000);
 *
 * An emulator that has its own DMA controller needs only psxfmv/mdec.h and psxfmv/cdrom.h. */
#ifndef PSXFMV_MACHINE_H
#define PSXFMV_MACHINE_H

#include <psxfmv/cdrom.h>
#include <psxfmv/mdec.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_RAM_SIZE 0x200000U
#define PSXFMV_RAM_MIRRORS_END 0x800000U
#define PSXFMV_PHYSICAL_MASK 0x1FFFFFFFU /* drops the CPU's segment from an address */

#define PSXFMV_DMA_MADR(channel) (0x1F801080U + 0x10U * (channel))
#define PSXFMV_DMA_BCR(channel) (0x1F801084U + 0x10U * (channel))
#define PSXFMV_DMA_CHCR(channel) (0x1F801088U + 0x10U * (channel))
#define PSXFMV_DMA_DPCR 0x1F8010F0U
#define PSXFMV_DMA_DICR 0x1F8010F4U
#define PSXFMV_CDROM_PORT(port) (0x1F801800U + (port)) /* each is one byte wide */
#define PSXFMV_MDEC_DATA 0x1F801820U
#define PSXFMV_MDEC_STATUS 0x1F801824U /* the control register, when written */

#define PSXFMV_DMA_BUSY 0x01000000U /* in CHCR */

/* Channel 2 is the GPU's, and is not there. */
enum { PSXFMV_DMA_MDEC_IN, PSXFMV_DMA_MDEC_OUT, PSXFMV_DMA_CDROM = 3, PSXFMV_DMA_CHANNELS };

typedef struct {
    uint32_t madr;
    uint32_t bcr;
    uint32_t chcr;
    uint8_t start_delay;
} psxfmv_dma_channel;

typedef struct {
    psxfmv_dma_channel channels[PSXFMV_DMA_CHANNELS];
    uint32_t dpcr;
    uint32_t dicr;
    uint32_t bus_cycles; /* until the block in progress has moved; 0 if the bus is free */
    uint8_t bus_owner;   /* likewise */
} psxfmv_dma;

typedef struct {
    psxfmv_mdec mdec;
    psxfmv_dma dma;
    uint64_t cycle; /* since power-on */
    uint8_t *ram;
    psxfmv_cdrom *cdrom; /* NULL for none */
} psxfmv_machine;

/* `ram` is PSXFMV_RAM_SIZE bytes that stay the caller's. They are neither cleared nor saved. */
void psxfmv_machine_init(psxfmv_machine *machine, uint8_t *ram);

/* The machine then runs it. Like RAM, it stays the caller's, and is saved apart. */
void psxfmv_machine_attach_cdrom(psxfmv_machine *machine, psxfmv_cdrom *cdrom);

/* Whether a word of RAM or a register is there, in any of the CPU's segments. */
bool psxfmv_machine_is_mapped(uint32_t address);

/* One access, in no time. Where nothing is mapped, a read gives 0 and a write does nothing. */
uint32_t psxfmv_machine_read(psxfmv_machine *machine, uint32_t address);
void psxfmv_machine_write(psxfmv_machine *machine, uint32_t address, uint32_t value);

/* Enables a channel in DPCR, and starts it: four register writes. The MDEC's move in block mode,
 * and the CD's all at once. */
void psxfmv_machine_start_dma(psxfmv_machine *machine, unsigned channel, uint32_t address,
                              uint16_t block_words, uint16_t blocks);

/* How long a block holds the bus. */
uint32_t psxfmv_dma_block_cycles(unsigned channel, uint32_t words);

/* As for the chips alone, with the DMA registers among the things that may change. */
void psxfmv_machine_tick(psxfmv_machine *machine);
void psxfmv_machine_run(psxfmv_machine *machine, uint32_t cycles);
uint32_t psxfmv_machine_next_event(const psxfmv_machine *machine);

/* Runs to the cycle on which the channel finishes. Returns false if it has not within `limit`. */
bool psxfmv_machine_finish_dma(psxfmv_machine *machine, unsigned channel, uint32_t limit);

size_t psxfmv_machine_save(const psxfmv_machine *machine, uint8_t *bytes, size_t capacity);
psxfmv_load_result psxfmv_machine_load(psxfmv_machine *machine, const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
