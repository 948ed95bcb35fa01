/* The PlayStation's macroblock decoder, one CPU cycle (1 / 33,868,800 s) at a time.
 *
 *   write   +----------+   +----------+   +---------+   +--------+   +--------+   +----------+
 *   ------->| input    |-->| unpacker |-->| 2 block |-->| IDCT,  |-->| colour |-->| output   |-->
 *           | 32 words |   |          |   | buffers |   |2 passes|   |        |   | 48 words | read
 *           +----------+   +----------+   +---------+   +--------+   +--------+   +----------+
 *                                                            ^______ full: stand still ____|
 *
 *     psxfmv_mdec mdec;
 *     psxfmv_mdec_init(&mdec);
 *     psxfmv_mdec_write_control(&mdec, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
 *     psxfmv_mdec_write_data(&mdec, command);          ... and its parameter words
 *     while (!psxfmv_mdec_out_request(&mdec))
 *         psxfmv_mdec_run(&mdec, psxfmv_mdec_next_event(&mdec));
 *     uint32_t pixels = psxfmv_mdec_read_data(&mdec);
 *
 * Port accesses take no time: they fall between two cycles. The caller owns the struct and may copy
 * it. Its members are for debuggers and test benches, and may change between releases; the
 * functions and the saved form do not. docs/mdec.md describes the chip. */
#ifndef PSXFMV_MDEC_H
#define PSXFMV_MDEC_H

#include <psxfmv/mdec_math.h>
#include <psxfmv/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Commands, in bits 29 to 31 of the first word. The other five do nothing. */
#define PSXFMV_MDEC_DECODE 0x20000000U
#define PSXFMV_MDEC_SET_QUANT 0x40000000U /* bit 0: the chroma table follows the luma table */
#define PSXFMV_MDEC_SET_SCALE 0x60000000U

/* The control register. */
#define PSXFMV_MDEC_RESET 0x80000000U
#define PSXFMV_MDEC_ENABLE_IN 0x40000000U
#define PSXFMV_MDEC_ENABLE_OUT 0x20000000U

/* The flags of the status register. */
#define PSXFMV_MDEC_OUT_EMPTY 0x80000000U
#define PSXFMV_MDEC_IN_FULL 0x40000000U
#define PSXFMV_MDEC_BUSY 0x20000000U
#define PSXFMV_MDEC_IN_REQUEST 0x10000000U
#define PSXFMV_MDEC_OUT_REQUEST 0x08000000U

#define PSXFMV_MDEC_BATCH_WORDS 32
#define PSXFMV_MDEC_OUTPUT_WORDS 48

typedef struct {
    uint8_t opcode;
    uint8_t format;      /* bits 25 to 28 of the command */
    uint16_t words_left; /* as the status shows it: less one, while receiving */
    bool receiving;
    bool in_enabled;
    bool out_enabled;
} psxfmv_mdec_command;

typedef struct {
    uint16_t codes[2 * PSXFMV_MDEC_BATCH_WORDS];
    uint8_t words_written;
    uint8_t codes_left; /* not 0 while a batch is being unpacked, which shuts out writes */
} psxfmv_mdec_input;

typedef struct {
    bool in_block;
    bool overran;     /* a code ran past the last block, and no block has started since */
    uint8_t position; /* of the last coefficient, in stream order */
    uint8_t quant_scale;
    uint8_t countdown; /* cycles until it has stepped to `position` */
    uint8_t buffer;
    uint8_t block; /* 0 to 5: Cr, Cb, Y1 to Y4 */
} psxfmv_mdec_unpacker;

/* One block on its way through the IDCT. */
typedef struct {
    int16_t coefficients[64];
    int16_t columns[64]; /* the first pass's results: the transpose memory */
    int8_t samples[64];  /* the second pass's results */
    bool loaded;         /* the coefficients are complete, and the first pass still needs them */
} psxfmv_mdec_buffer;

/* Time passes in slots of eight cycles, and a block's age counts them. */
typedef struct {
    uint8_t phase;    /* the cycle within the slot */
    uint8_t head_age; /* 0 to 63 for the block in the first pass, or 255 for none */
    uint8_t tail_age; /* 64 to 74 for the block that has left it, or 255 for none */
    uint8_t head_buffer;
    int32_t column_sum; /* the two accumulators */
    int32_t row_sum;
} psxfmv_mdec_pipeline;

typedef struct {
    psxfmv_chroma chroma;
    uint8_t block; /* 0 to 5: Cr, Cb, Y1 to Y4 */
} psxfmv_mdec_colour;

typedef struct {
    /* A ring of twice the chip's size. Only half is ever held, and `run` writes ahead in the rest.
     */
    uint8_t bytes[2 * 4 * PSXFMV_MDEC_OUTPUT_WORDS];
    uint8_t next_word;    /* the next to enter the port */
    uint16_t unread_bits; /* written from there on */
    uint32_t port;
    bool port_full;
    uint8_t words_read; /* within the macroblock, for DMA1's reordering */
} psxfmv_mdec_output;

/* Whole-block stages for `run`. They must equal psxfmv_mdec_idct and psxfmv_mdec_pack. */
typedef struct {
    void (*idct)(const int16_t scale[64], const int16_t coefficients[64], int16_t columns[64],
                 int8_t samples[64]);
    void (*pack)(psxfmv_pixel_format format, const int8_t luma[64], const psxfmv_chroma *chroma,
                 unsigned quadrant, uint8_t *bytes, size_t row_bytes);
} psxfmv_mdec_kernels;

/* What `run` has worked out ahead of time. It is no part of the chip, and is not saved. */
typedef struct {
    psxfmv_mdec_kernels kernels;
    bool transformed[2]; /* that buffer's columns and samples are all there */
    bool coloured;       /* all that the colour stage will write of its block is there */
    bool sums_are_stale; /* the accumulators are from before the last `run` */

    /* While the unpacker does nothing that the rest of the chip can see, its registers are left as
     * they were, and its coefficients are written early. These are its registers at the end. */
    uint32_t stretch_cycles;
    uint32_t stretch_left; /* 0 outside a stretch */
    psxfmv_mdec_unpacker unpacker;
    uint8_t codes_taken;
} psxfmv_mdec_lookahead;

typedef struct {
    psxfmv_mdec_tables tables;
    psxfmv_mdec_command command;
    psxfmv_mdec_input input;
    psxfmv_mdec_unpacker unpacker;
    psxfmv_mdec_buffer buffers[2];
    psxfmv_mdec_pipeline pipeline;
    psxfmv_mdec_colour colour;
    psxfmv_mdec_output output;
    psxfmv_mdec_lookahead lookahead;
} psxfmv_mdec;

/* Power-on: as after a reset, with tables of zeros. */
void psxfmv_mdec_init(psxfmv_mdec *mdec);

/* Lets `run` use faster stages, such as those of psxfmv/dsp.h. `tick` never uses them. */
void psxfmv_mdec_set_kernels(psxfmv_mdec *mdec, const psxfmv_mdec_kernels *kernels);

void psxfmv_mdec_write_data(psxfmv_mdec *mdec, uint32_t word);    /* 1F801820h */
uint32_t psxfmv_mdec_read_data(psxfmv_mdec *mdec);                /* 1F801820h */
void psxfmv_mdec_write_control(psxfmv_mdec *mdec, uint32_t word); /* 1F801824h */
uint32_t psxfmv_mdec_read_status(const psxfmv_mdec *mdec);        /* 1F801824h */

/* The lines to DMA0 and DMA1. */
bool psxfmv_mdec_in_request(const psxfmv_mdec *mdec);
bool psxfmv_mdec_out_request(const psxfmv_mdec *mdec);

/* Where DMA1 puts the next word to be read: so many words from where it would go in sequence. This
 * turns four 8x8 blocks into one of 16x16. */
int psxfmv_mdec_dma_offset(const psxfmv_mdec *mdec);

/* A whole DMA block: so many writes, or so many reads with that offset, but faster. `ram` has
 * `ram_size` bytes, which is a power of two, and repeats through the addresses. */
void psxfmv_mdec_dma_in(psxfmv_mdec *mdec, const uint8_t *ram, uint32_t ram_size, uint32_t address,
                        uint32_t words);
void psxfmv_mdec_dma_out(psxfmv_mdec *mdec, uint8_t *ram, uint32_t ram_size, uint32_t address,
                         uint32_t words);

void psxfmv_mdec_tick(psxfmv_mdec *mdec);

/* Equals so many ticks, at the ports and in a saved state. */
void psxfmv_mdec_run(psxfmv_mdec *mdec, uint32_t cycles);

/* `run` leaves some members behind. This brings them up to date, for a debugger. */
void psxfmv_mdec_catch_up(psxfmv_mdec *mdec);

/* Left alone, neither request line changes in fewer cycles than this, which is at least 1.
 * PSXFMV_NEVER means that nothing at all changes until a port is used. */
uint32_t psxfmv_mdec_next_event(const psxfmv_mdec *mdec);

/* The decode command for `words` words of codes. */
uint32_t psxfmv_mdec_decode_command(psxfmv_pixel_format format, uint16_t words);

/* What uploads a set of tables: a command and 32 words, twice. */
#define PSXFMV_MDEC_UPLOAD_WORDS 66
void psxfmv_mdec_upload_words(const psxfmv_mdec_tables *tables,
                              uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS]);

/* Returns the size of the state, and writes it if it fits. Pass NULL and 0 to ask. */
size_t psxfmv_mdec_save(const psxfmv_mdec *mdec, uint8_t *bytes, size_t capacity);

/* `mdec` has been through init. It keeps its kernels, and on failure everything. */
psxfmv_load_result psxfmv_mdec_load(psxfmv_mdec *mdec, const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
