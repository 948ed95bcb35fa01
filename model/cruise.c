/* With both channels moving 32-word blocks, the pipeline neither starves nor stalls:
 *
 *   - A channel waits for at most one block of the other, so it is served within 70 cycles.
 *   - The output memory has room for 170 cycles of pixels after it raises its request.
 *   - The unpacker has 504 cycles for a block. It takes 256, twice 70 to wait for codes, and 64 for
 *     the padding on both sides.
 *
 * So every 3,072 cycles, in the last slot of a Cr block, the machine is in the same quiet state: Cb
 * is loaded, the input memory is refilled, and every pixel has gone. That state depends on the
 * codes alone, and not on who waited for whom, so one can be worked out from the last. */
#include "model/cruise.h"

#include "model/dma/dma.h"
#include "model/mdec/units.h"

enum {
    QUIET_AGE = FIRST_PASS_END - 1,
    MACROBLOCK_CYCLES = BLOCKS_PER_MACROBLOCK * FIRST_PASS_END * SLOT_CYCLES,
    MOST_PADDING = 8,
};

/* The codes in RAM, from the start of the batch that the MDEC holds. */
typedef struct {
    const uint8_t *next;
    const uint8_t *end; /* of the last batch that can be taken without ending anything */
    bool overran;
    uint8_t quant_scale;
} code_stream;

uint32_t psxfmv_cruise_next_start(const psxfmv_machine *machine) {
    const psxfmv_mdec *mdec = &machine->mdec;
    const uint32_t now = SLOT_CYCLES * mdec->pipeline.head_age + (uint32_t)mdec->pipeline.phase;
    const bool is_ahead = mdec->colour.block == BLOCK_CR && now <= SLOT_CYCLES * QUIET_AGE;
    return is_ahead && is_colour(mdec) && !pipeline_is_stalled(mdec) ? SLOT_CYCLES * QUIET_AGE - now
                                                                     : PSXFMV_NEVER;
}

static bool is_quiet(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_command *command = &mdec->command;
    return command->opcode == OPCODE_DECODE && command->receiving && command->words_left < 0x7FFF &&
           command->in_enabled && command->out_enabled && mdec->input.codes_left != 0 &&
           mdec->input.words_written == 0 && !unpacker_is_working(mdec) &&
           mdec->unpacker.block == BLOCK_Y1 &&
           mdec->unpacker.buffer == mdec->pipeline.head_buffer && mdec->buffers[0].loaded &&
           mdec->buffers[1].loaded && !mdec->output.port_full && mdec->output.words_read == 0;
}

static bool holds_batch(const psxfmv_mdec_input *input, const uint8_t *batch) {
    bool same = true;
    for (size_t i = 0; i < BATCH_CODES; i++) {
        same &= input->codes[i] == load_le16(batch + 2 * i);
    }
    return same;
}

/* Returns false if there is too much of it. */
static inline bool skip_padding(code_stream *stream) {
    unsigned count = 0;
    for (; count <= MOST_PADDING && load_le16(stream->next) == PSXFMV_MDEC_END_CODE; count++) {
        stream->next += 2;
    }
    return count <= MOST_PADDING;
}

ALWAYS_INLINE void stream_levels(code_stream *stream, const uint8_t quant[64], unsigned quant_scale,
                                 int16_t coefficients[64]) {
    const uint8_t *next = stream->next;
    store_coefficient(coefficients, quant, quant_scale, 0, code_level(load_le16(next)));
    ptrdiff_t position = 0;
    for (;;) {
        next += 2;
        const uint32_t code = load_le16(next);
        const ptrdiff_t reached = position + (ptrdiff_t)code_run(code) + 1;
        if (reached > LAST_POSITION) {
            break;
        }
        position = reached;
        store_coefficient(coefficients, quant, quant_scale, (size_t)position, code_level(code));
    }
    stream->next = next;
    stream->overran = position != LAST_POSITION;
    stream->quant_scale = (uint8_t)quant_scale;
}

/* From Y1 to the next Cb. */
static bool take_six_blocks(code_stream *stream, const psxfmv_mdec_tables *tables,
                            int16_t blocks[BLOCKS_PER_MACROBLOCK][64]) {
    for (unsigned i = 0; i < BLOCKS_PER_MACROBLOCK; i++) {
        const uint8_t *quant = i < 4 ? tables->luma_quant : tables->chroma_quant;
        if (stream->end - stream->next <= 2 * (64 + 2 * MOST_PADDING) || !skip_padding(stream)) {
            return false;
        }
        const unsigned quant_scale = code_run(load_le16(stream->next));
        clear_block(blocks[i]);
        if (quant_scale == 0) {
            stream_levels(stream, quant, 0, blocks[i]);
        } else {
            stream_levels(stream, quant, quant_scale, blocks[i]);
        }
    }
    return !stream->overran || skip_padding(stream);
}

/* Transforms the Cr block again, as the colour stage is part of the way through it. */
static void transform_head(psxfmv_mdec *mdec) {
    psxfmv_mdec_buffer *head = &mdec->buffers[mdec->pipeline.head_buffer];
    mdec->lookahead.kernels.idct(mdec->tables.scale, head->coefficients, head->columns,
                                 head->samples);
    copy_bytes((uint8_t *)mdec->colour.chroma.cr, (const uint8_t *)head->samples, 64);
    mdec->lookahead.transformed[mdec->pipeline.head_buffer] = true;
    mdec->lookahead.coloured = true;
}

static bool decode_macroblock(psxfmv_mdec *mdec, code_stream *stream, uint8_t *pixels) {
    _Alignas(32) int16_t blocks[BLOCKS_PER_MACROBLOCK][64];
    code_stream ahead = *stream;
    if (!take_six_blocks(&ahead, &mdec->tables, blocks)) {
        return false;
    }
    *stream = ahead;
    const psxfmv_mdec_kernels *kernels = &mdec->lookahead.kernels;
    psxfmv_mdec_buffer *cr = &mdec->buffers[mdec->pipeline.head_buffer];
    psxfmv_mdec_buffer *cb = &mdec->buffers[mdec->pipeline.head_buffer ^ 1];
    _Alignas(32) int8_t luma[4][64];
    kernels->idct(mdec->tables.scale, cb->coefficients, cb->columns, mdec->colour.chroma.cb);
    for (unsigned i = 0; i < 4; i++) {
        kernels->idct(mdec->tables.scale, blocks[i], cb->columns, luma[i]);
    }
    copy_bytes((uint8_t *)cr->coefficients, (const uint8_t *)blocks[4], sizeof blocks[4]);
    copy_bytes((uint8_t *)cb->coefficients, (const uint8_t *)blocks[5], sizeof blocks[5]);
    const size_t row_bytes = 2 * (size_t)pixel_bits(mdec);
    for (unsigned i = 0; i < 4; i++) {
        kernels->pack(command_format(mdec), luma[i], &mdec->colour.chroma, i,
                      pixels + i / 2 * 8 * row_bytes + i % 2 * row_bytes / 2, row_bytes);
    }
    transform_head(mdec);
    return true;
}

static void settle_input(psxfmv_machine *machine, const code_stream *stream, const uint8_t *start) {
    psxfmv_mdec *mdec = &machine->mdec;
    const uint32_t batches = (uint32_t)(stream->next - start) / BATCH_BYTES;
    input_load_batch(&mdec->input, start + BATCH_BYTES * batches);
    mdec->input.codes_left -= (uint8_t)((stream->next - start) % BATCH_BYTES / 2);
    mdec->command.words_left -= (uint16_t)(PSXFMV_MDEC_BATCH_WORDS * batches);
    mdec->unpacker.overran = stream->overran;
    mdec->unpacker.quant_scale = stream->quant_scale;
    psxfmv_dma_skip_batches(&machine->dma, PSXFMV_DMA_MDEC_IN, batches);
}

static void settle_output(psxfmv_machine *machine, const uint8_t *pixels, uint32_t bytes) {
    psxfmv_mdec_output *output = &machine->mdec.output;
    output->next_word = (uint8_t)((output->next_word + bytes / 4) % RING_WORDS);
    output->port = load_le32(pixels + bytes - 4);
    psxfmv_dma_skip_batches(&machine->dma, PSXFMV_DMA_MDEC_OUT, bytes / BATCH_BYTES);
}

uint32_t psxfmv_cruise(psxfmv_machine *machine, uint32_t limit) {
    psxfmv_mdec *mdec = &machine->mdec;
    const ram_range in = psxfmv_dma_steady_range(&machine->dma, PSXFMV_DMA_MDEC_IN);
    const ram_range out = psxfmv_dma_steady_range(&machine->dma, PSXFMV_DMA_MDEC_OUT);
    if (limit < MACROBLOCK_CYCLES || in.size == 0 || in.start < BATCH_BYTES ||
        (in.start - BATCH_BYTES < out.start + out.size && out.start < in.start + in.size) ||
        !is_quiet(mdec) || !holds_batch(&mdec->input, machine->ram + in.start - BATCH_BYTES)) {
        return 0;
    }
    const uint8_t *start = machine->ram + in.start - BATCH_BYTES;
    const uint32_t command_bytes = 4U * mdec->command.words_left / BATCH_BYTES * BATCH_BYTES;
    code_stream stream = {.next = start + BATCH_BYTES - 2 * mdec->input.codes_left,
                          .end = start + BATCH_BYTES + min_u32(in.size, command_bytes)};
    const uint32_t macroblock_bytes = 32 * pixel_bits(mdec);
    const uint32_t most = min_u32(limit / MACROBLOCK_CYCLES, out.size / macroblock_bytes);
    uint8_t *pixels = machine->ram + out.start;
    uint32_t done = 0;
    transform_head(mdec);
    while (done < most && decode_macroblock(mdec, &stream, pixels + done * macroblock_bytes)) {
        done++;
    }
    if (done != 0) {
        settle_input(machine, &stream, start);
        settle_output(machine, pixels, done * macroblock_bytes);
    }
    return done * MACROBLOCK_CYCLES;
}
