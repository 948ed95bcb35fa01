/* The MDEC's saved state. The order of the fields here is the format: see docs/library.md. */
#include "model/mdec/state.h"

#include "model/mdec/units.h"

enum { MDEC_STATE_VERSION = 1 };

/* Clears what will be written before it is next read, which `run` may have worked out early. Equal
 * chips then save equal bytes, however they got there. */
static void forget_buffer(psxfmv_mdec *mdec, unsigned b) {
    const psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    const psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    psxfmv_mdec_buffer *buffer = &mdec->buffers[b];
    const unsigned age = b == pipeline->head_buffer ? pipeline->head_age : pipeline->tail_age;
    const unsigned slots_done = age == NO_BLOCK ? 0 : age;
    const bool is_filling = unpacker->in_block && unpacker->buffer == b;
    for (unsigned i = 0; i < 64; i++) {
        if (!buffer->loaded && (!is_filling || i > unpacker->position)) {
            buffer->coefficients[unpacker->quant_scale == 0 ? i : psxfmv_mdec_zigzag[i]] = 0;
        }
        if (i >= slots_done) {
            buffer->columns[i] = 0;
        }
        if (i + ROW_PASS_DELAY >= slots_done) {
            buffer->samples[i] = 0;
        }
    }
}

static void forget_chroma(psxfmv_mdec *mdec) {
    const stage_work work = work_behind_first_pass(&mdec->pipeline, COLOUR_DELAY);
    const unsigned written =
        64U * mdec->colour.block + (work.index < 64 && is_colour(mdec) ? work.index : 0);
    for (unsigned i = written; i < 128; i++) {
        (i < 64 ? mdec->colour.chroma.cr : mdec->colour.chroma.cb)[i % 64] = 0;
    }
}

static void forget_lookahead(psxfmv_mdec *mdec) {
    psxfmv_mdec_catch_up(mdec);
    forget_buffer(mdec, 0);
    forget_buffer(mdec, 1);
    forget_chroma(mdec);
    const unsigned offset = output_write_offset(&mdec->output);
    for (unsigned bit = 0; bit + mdec->output.unread_bits < RING_BITS; bit += 4) {
        const unsigned at = (offset + bit) % RING_BITS;
        mdec->output.bytes[at / 8] &= at % 8 == 0 ? 0xF0 : 0x0F;
    }
    mdec->lookahead = (psxfmv_mdec_lookahead){.kernels = mdec->lookahead.kernels};
}

static void archive_front(archive *ar, psxfmv_mdec *mdec) {
    psxfmv_archive_bytes(ar, mdec->tables.luma_quant, 64);
    psxfmv_archive_bytes(ar, mdec->tables.chroma_quant, 64);
    psxfmv_archive_halfwords(ar, mdec->tables.scale, 64);

    psxfmv_archive_u8(ar, &mdec->command.opcode, 7);
    psxfmv_archive_u8(ar, &mdec->command.format, 15);
    psxfmv_archive_u16(ar, &mdec->command.words_left, UINT16_MAX);
    psxfmv_archive_bool(ar, &mdec->command.receiving);
    psxfmv_archive_bool(ar, &mdec->command.in_enabled);
    psxfmv_archive_bool(ar, &mdec->command.out_enabled);

    psxfmv_archive_halfwords(ar, mdec->input.codes, BATCH_CODES);
    psxfmv_archive_u8(ar, &mdec->input.words_written, PSXFMV_MDEC_BATCH_WORDS - 1);
    psxfmv_archive_u8(ar, &mdec->input.codes_left, BATCH_CODES);

    psxfmv_archive_bool(ar, &mdec->unpacker.in_block);
    psxfmv_archive_bool(ar, &mdec->unpacker.overran);
    psxfmv_archive_u8(ar, &mdec->unpacker.position, LAST_POSITION);
    psxfmv_archive_u8(ar, &mdec->unpacker.quant_scale, 63);
    psxfmv_archive_u8(ar, &mdec->unpacker.countdown, UNPACK_STEP_CYCLES * LAST_POSITION);
    psxfmv_archive_u8(ar, &mdec->unpacker.buffer, 1);
    psxfmv_archive_u8(ar, &mdec->unpacker.block, BLOCKS_PER_MACROBLOCK - 1);
}

static void archive_back(archive *ar, psxfmv_mdec *mdec) {
    for (unsigned b = 0; b < 2; b++) {
        psxfmv_archive_halfwords(ar, mdec->buffers[b].coefficients, 64);
        psxfmv_archive_halfwords(ar, mdec->buffers[b].columns, 64);
        psxfmv_archive_bytes(ar, mdec->buffers[b].samples, 64);
        psxfmv_archive_bool(ar, &mdec->buffers[b].loaded);
    }
    psxfmv_archive_u8(ar, &mdec->pipeline.phase, SLOT_CYCLES - 1);
    psxfmv_archive_u8(ar, &mdec->pipeline.head_age, NO_BLOCK);
    psxfmv_archive_u8(ar, &mdec->pipeline.tail_age, NO_BLOCK);
    psxfmv_archive_u8(ar, &mdec->pipeline.head_buffer, 1);
    psxfmv_archive_i32(ar, &mdec->pipeline.column_sum);
    psxfmv_archive_i32(ar, &mdec->pipeline.row_sum);

    psxfmv_archive_bytes(ar, mdec->colour.chroma.cr, 64);
    psxfmv_archive_bytes(ar, mdec->colour.chroma.cb, 64);
    psxfmv_archive_u8(ar, &mdec->colour.block, BLOCKS_PER_MACROBLOCK - 1);

    psxfmv_archive_bytes(ar, mdec->output.bytes, sizeof mdec->output.bytes);
    psxfmv_archive_u8(ar, &mdec->output.next_word, RING_WORDS - 1);
    psxfmv_archive_u16(ar, &mdec->output.unread_bits, OUTPUT_BITS);
    psxfmv_archive_u32(ar, &mdec->output.port);
    psxfmv_archive_bool(ar, &mdec->output.port_full);
    psxfmv_archive_u8(ar, &mdec->output.words_read, 4 * PSXFMV_MDEC_OUTPUT_WORDS - 1);
}

static bool pipeline_is_possible(const psxfmv_mdec_pipeline *pipeline) {
    const unsigned head = pipeline->head_age;
    const unsigned tail = pipeline->tail_age;
    if (pipeline->column_sum != wrap_signed(pipeline->column_sum, SUM_BITS) ||
        pipeline->row_sum != wrap_signed(pipeline->row_sum, SUM_BITS)) {
        return false;
    }
    if (tail == NO_BLOCK) {
        return head == NO_BLOCK ? pipeline->phase == 0 : head < FIRST_PASS_END;
    }
    return tail >= FIRST_PASS_END && tail < BLOCK_END &&
           (head == NO_BLOCK || head + FIRST_PASS_END <= tail);
}

/* Blocks fill the ring evenly, so none lies across its end, and neither does a row. */
static bool output_is_possible(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_output *output = &mdec->output;
    const stage_work work = work_behind_first_pass(&mdec->pipeline, COLOUR_DELAY);
    const unsigned pixels =
        work.index < 64 && !is_chroma(mdec, mdec->colour.block) ? work.index : 0;
    const unsigned block_bits = 64 * pixel_bits(mdec);
    const unsigned words_taken = output->words_read + (unsigned)output->port_full;
    return output_held_bits(output) <= OUTPUT_BITS &&
           (output->port_full ||
            (output->unread_bits < BANK_BITS && output->next_word % BANK_WORDS == 0)) &&
           output_write_offset(output) % block_bits == pixels * pixel_bits(mdec) &&
           (!is_colour(mdec) ||
            32U * output->next_word % block_bits == 32 * words_taken % block_bits);
}

static bool blocks_are_possible(const psxfmv_mdec *mdec) {
    for (unsigned i = 0; i < 2 * 64; i++) {
        const int16_t coefficient = mdec->buffers[i / 64].coefficients[i % 64];
        if (coefficient != wrap_signed(coefficient, 12)) {
            return false;
        }
    }
    const psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    return (unpacker->position != LAST_POSITION || unpacker->countdown != 0) &&
           (unpacker->in_block ? !mdec->buffers[unpacker->buffer].loaded
                               : unpacker->position == 0) &&
           (mdec->pipeline.head_age == NO_BLOCK ||
            mdec->buffers[mdec->pipeline.head_buffer].loaded);
}

void psxfmv_mdec_archive(archive *ar, psxfmv_mdec *mdec) {
    forget_lookahead(mdec);
    psxfmv_archive_header(ar, "MDEC", MDEC_STATE_VERSION);
    archive_front(ar, mdec);
    archive_back(ar, mdec);
    if (ar->result == PSXFMV_LOAD_OK) {
        psxfmv_archive_require(ar, pipeline_is_possible(&mdec->pipeline) &&
                                       output_is_possible(mdec) && blocks_are_possible(mdec));
    }
    if (ar->result == PSXFMV_LOAD_OK && mdec->output.port_full) {
        store_le32(output_port_origin(&mdec->output), mdec->output.port);
    }
}

size_t psxfmv_mdec_save(const psxfmv_mdec *mdec, uint8_t *bytes, size_t capacity) {
    psxfmv_mdec copy = *mdec;
    archive ar = {.capacity = capacity};
    ar.to = bytes;
    psxfmv_mdec_archive(&ar, &copy);
    return ar.size;
}

psxfmv_load_result psxfmv_mdec_load(psxfmv_mdec *mdec, const uint8_t *bytes, size_t size) {
    psxfmv_mdec loaded = *mdec;
    archive ar = {.from = bytes, .capacity = size};
    psxfmv_mdec_archive(&ar, &loaded);
    const psxfmv_load_result result = psxfmv_archive_finish(&ar);
    if (result == PSXFMV_LOAD_OK) {
        *mdec = loaded;
    }
    return result;
}
