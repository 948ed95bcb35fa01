/* The chip's units, as they see each other. */
#ifndef PSXFMV_MODEL_MDEC_UNITS_H
#define PSXFMV_MODEL_MDEC_UNITS_H

#include <psxfmv/mdec.h>

#include "model/mdec/arithmetic.h"

enum { OPCODE_DECODE = 1, OPCODE_SET_QUANT = 2, OPCODE_SET_SCALE = 3 };
enum { BLOCK_CR, BLOCK_CB, BLOCK_Y1, BLOCKS_PER_MACROBLOCK = 6 };

enum {
    BATCH_CODES = 2 * PSXFMV_MDEC_BATCH_WORDS,
    /* Inferred: the delay before the first block, which is the same whatever the block holds. */
    UNPACK_STEP_CYCLES = 4,

    /* Captured: 512 cycles a block. Inferred: as eight products for each sample. */
    SLOT_CYCLES = 8,
    /* The second pass starts on a row when the first has finished it. */
    ROW_PASS_DELAY = 8,
    /* The logs allow 11 to 15 slots between the first pass and the output memory. */
    COLOUR_DELAY = 11,
    FIRST_PASS_END = 64,
    BLOCK_END = FIRST_PASS_END + COLOUR_DELAY,
    NO_BLOCK = 255,

    /* Inferred from the logs: the memory changes hands eight words at a time. */
    BANK_WORDS = 8,
    BANK_BITS = 32 * BANK_WORDS,
    OUTPUT_BITS = 32 * PSXFMV_MDEC_OUTPUT_WORDS,
    RING_WORDS = 2 * PSXFMV_MDEC_OUTPUT_WORDS,
    RING_BITS = 32 * RING_WORDS,
    REQUEST_BITS = 32 * 32,
};

static inline psxfmv_pixel_format command_format(const psxfmv_mdec *mdec) {
    const unsigned bits = mdec->command.format;
    return (psxfmv_pixel_format){(psxfmv_depth)(bits >> 2), (bits & 2) != 0, (bits & 1) != 0};
}

static inline bool is_colour(const psxfmv_mdec *mdec) {
    return psxfmv_depth_is_colour(command_format(mdec).depth);
}

static inline unsigned pixel_bits(const psxfmv_mdec *mdec) {
    return psxfmv_depth_bits(command_format(mdec).depth);
}

static inline bool is_chroma(const psxfmv_mdec *mdec, unsigned block) {
    return block < BLOCK_Y1 && is_colour(mdec);
}

/* The block counters stand still at depths 4 and 8. */
static inline uint8_t block_after(const psxfmv_mdec *mdec, unsigned block) {
    return (uint8_t)(is_colour(mdec) && block + 1 < BLOCKS_PER_MACROBLOCK ? block + 1 : 0);
}

/* unpacker.c: codes to coefficients. */

static inline uint16_t next_code(const psxfmv_mdec_input *input) {
    return input->codes[BATCH_CODES - input->codes_left];
}

static inline void input_load_batch(psxfmv_mdec_input *restrict input,
                                    const uint8_t *restrict bytes) {
    for (size_t i = 0; i < BATCH_CODES; i++) {
        input->codes[i] = load_le16(bytes + 2 * i);
    }
    input->codes_left = BATCH_CODES;
}

/* Captured: with both buffers loaded, padding is still skipped after an end code, but not after a
 * block that filled its last position. */
static inline bool unpacker_can_take(const psxfmv_mdec *mdec) {
    return mdec->input.codes_left != 0 &&
           (!mdec->buffers[mdec->unpacker.buffer].loaded ||
            (mdec->unpacker.overran && next_code(&mdec->input) == PSXFMV_MDEC_END_CODE));
}

static inline bool unpacker_is_working(const psxfmv_mdec *mdec) {
    return mdec->unpacker.countdown != 0 || unpacker_can_take(mdec);
}

static inline void unpacker_finish_block(psxfmv_mdec *mdec) {
    psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    mdec->buffers[unpacker->buffer].loaded = true;
    unpacker->buffer ^= 1;
    unpacker->block = block_after(mdec, unpacker->block);
    unpacker->in_block = false;
    unpacker->position = 0;
}

void psxfmv_mdec_unpacker_tick(psxfmv_mdec *mdec);

/* Starts a stretch of psxfmv_mdec_lookahead, if the unpacker is working. It lasts until a block is
 * loaded, the batch is used up, or the unpacker must wait. */
void psxfmv_mdec_unpacker_start_stretch(psxfmv_mdec *mdec);

/* No stretch ends sooner than this. */
uint32_t psxfmv_mdec_unpacker_next_event(const psxfmv_mdec *mdec);

/* output.c: the memory between the colour stage and the data port. */

/* What the writer cannot use: the unread bits, and the words already read of their first bank. */
static inline unsigned output_held_bits(const psxfmv_mdec_output *output) {
    return output->unread_bits + 32U * (output->next_word % BANK_WORDS);
}

static inline unsigned output_write_offset(const psxfmv_mdec_output *output) {
    const unsigned offset = 32U * output->next_word + output->unread_bits;
    return offset < RING_BITS ? offset : offset - RING_BITS;
}

/* The port holds the oldest word, outside the memory. It takes only from a complete bank. */
static inline void output_fill_port(psxfmv_mdec_output *output) {
    if (!output->port_full && output_held_bits(output) >= BANK_BITS) {
        output->port = load_le32(&output->bytes[4 * output->next_word]);
        output->port_full = true;
        output->unread_bits -= 32;
        output->next_word = (uint8_t)((output->next_word + 1) % RING_WORDS);
    }
}

/* The port's word is still in the ring, behind the next. */
static inline uint8_t *output_port_origin(psxfmv_mdec_output *output) {
    return output->bytes + 4 * ((output->next_word == 0 ? RING_WORDS : output->next_word) - 1);
}

/* Takes in bits that have been written at the write offset. */
static inline void output_commit(psxfmv_mdec_output *output, unsigned bits) {
    output->unread_bits = (uint16_t)(output->unread_bits + bits);
    output_fill_port(output);
}

/* pipeline.c: both IDCT passes and the colour stage, which move in step. */

static inline bool pipeline_is_empty(const psxfmv_mdec_pipeline *pipeline) {
    return pipeline->head_age == NO_BLOCK && pipeline->tail_age == NO_BLOCK;
}

/* A full memory stops every stage, even on a chroma block, which would write nothing there. */
static inline bool pipeline_is_stalled(const psxfmv_mdec *mdec) {
    return output_held_bits(&mdec->output) + pixel_bits(mdec) > OUTPUT_BITS;
}

static inline bool pipeline_has_block_waiting(const psxfmv_mdec *mdec) {
    return mdec->pipeline.head_age == NO_BLOCK && mdec->buffers[mdec->pipeline.head_buffer].loaded;
}

/* A block enters on a slot's first cycle. */
static inline void pipeline_admit(psxfmv_mdec *mdec) {
    if (pipeline_has_block_waiting(mdec) && mdec->pipeline.phase == 0) {
        mdec->pipeline.head_age = 0;
        mdec->lookahead.transformed[mdec->pipeline.head_buffer] = false;
    }
}

/* The sample that a stage is working on. `index` is 64 or more if there is none. */
typedef struct {
    unsigned buffer;
    unsigned index;
} stage_work;

static inline stage_work work_behind_first_pass(const psxfmv_mdec_pipeline *pipeline,
                                                unsigned delay) {
    if (pipeline->tail_age - delay < 64) {
        return (stage_work){pipeline->head_buffer ^ 1U, pipeline->tail_age - delay};
    }
    return (stage_work){pipeline->head_buffer, pipeline->head_age - delay};
}

static inline int8_t *chroma_plane(psxfmv_mdec_colour *colour) {
    return colour->block == BLOCK_CR ? colour->chroma.cr : colour->chroma.cb;
}

/* Ages both blocks, by no more slots than take one of them to its next end. */
static inline void pipeline_age(psxfmv_mdec *mdec, unsigned slots) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline->tail_age != NO_BLOCK) {
        pipeline->tail_age = (uint8_t)(pipeline->tail_age + slots);
        if (pipeline->tail_age == BLOCK_END) {
            pipeline->tail_age = NO_BLOCK;
            mdec->colour.block = block_after(mdec, mdec->colour.block);
            mdec->lookahead.coloured = false;
        }
    }
    if (pipeline->head_age != NO_BLOCK) {
        pipeline->head_age = (uint8_t)(pipeline->head_age + slots);
        if (pipeline->head_age == FIRST_PASS_END) {
            mdec->buffers[pipeline->head_buffer].loaded = false;
            pipeline->head_buffer ^= 1;
            pipeline->head_age = NO_BLOCK;
            pipeline->tail_age = FIRST_PASS_END;
        }
    }
}

/* Adds product `term` to both accumulators. */
void psxfmv_mdec_pipeline_multiply(psxfmv_mdec *mdec, unsigned term);

void psxfmv_mdec_pipeline_tick(psxfmv_mdec *mdec);

/* The request lines. */

/* No more pixels will come of this command. */
static inline bool is_decoded(const psxfmv_mdec *mdec) {
    return pipeline_is_empty(&mdec->pipeline) && !mdec->command.receiving &&
           mdec->input.codes_left == 0 && mdec->unpacker.position != LAST_POSITION &&
           !mdec->buffers[0].loaded && !mdec->buffers[1].loaded;
}

static inline bool requests_input(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_command *command = &mdec->command;
    /* Captured: the request sees only 15 bits of the count, so it stops with 8000h words to go. */
    return mdec->input.codes_left == 0 && command->in_enabled && command->receiving &&
           command->words_left != 0x7FFF;
}

static inline bool requests_output(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_output *output = &mdec->output;
    return (output_held_bits(output) >= REQUEST_BITS ||
            (is_decoded(mdec) && output->unread_bits != 0)) &&
           mdec->command.out_enabled;
}

/* run.c */

/* As psxfmv_mdec_run, but stops once a line in `requests`, a mask of the status, is up. Returns the
 * cycles run. */
uint32_t psxfmv_mdec_run_to_request(psxfmv_mdec *mdec, uint32_t cycles, uint32_t requests);

#endif
