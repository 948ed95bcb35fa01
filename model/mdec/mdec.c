/* Commands, control, status and the clock. */
#include "model/mdec/units.h"

/* Captured: a reset is instant and keeps the tables. The input memory keeps its words too. */
static void reset_mdec(psxfmv_mdec *mdec) {
    mdec->command = (psxfmv_mdec_command){0};
    mdec->input.words_written = 0;
    mdec->input.codes_left = 0;
    mdec->unpacker = (psxfmv_mdec_unpacker){0};
    mdec->buffers[0].loaded = false;
    mdec->buffers[1].loaded = false;
    mdec->pipeline = (psxfmv_mdec_pipeline){.head_age = NO_BLOCK, .tail_age = NO_BLOCK};
    mdec->colour.block = 0;
    mdec->output = (psxfmv_mdec_output){0};
    mdec->lookahead = (psxfmv_mdec_lookahead){.kernels = mdec->lookahead.kernels};
}

void psxfmv_mdec_init(psxfmv_mdec *mdec) {
    *mdec = (psxfmv_mdec){.lookahead.kernels = {psxfmv_mdec_idct, psxfmv_mdec_pack}};
    reset_mdec(mdec);
}

void psxfmv_mdec_set_kernels(psxfmv_mdec *mdec, const psxfmv_mdec_kernels *kernels) {
    mdec->lookahead.kernels = *kernels;
}

/* Captured: a command that ends between two blocks of a macroblock stays busy. */
static bool is_busy(const psxfmv_mdec *mdec) {
    return !is_decoded(mdec) || mdec->output.port_full || mdec->colour.block != 0;
}

static void start_command(psxfmv_mdec_command *command, uint32_t word) {
    uint16_t words = (uint16_t)word;
    command->opcode = (uint8_t)(word >> 29);
    command->format = (word >> 25) & 15;
    switch (command->opcode) {
    case OPCODE_DECODE:
        break;
    case OPCODE_SET_QUANT:
        words = word & 1 ? 32 : 16;
        break;
    case OPCODE_SET_SCALE:
        words = 32;
        break;
    default:
        command->words_left = words;
        return;
    }
    command->receiving = words != 0;
    command->words_left = (uint16_t)(words - 1);
}

static void store_table_word(psxfmv_mdec *mdec, unsigned index, uint32_t word) {
    psxfmv_mdec_tables *tables = &mdec->tables;
    if (mdec->command.opcode == OPCODE_SET_QUANT) {
        store_le32((index < 16 ? tables->luma_quant : tables->chroma_quant) + index % 16 * 4, word);
    } else {
        tables->scale[2 * index] = (int16_t)wrap_signed((int32_t)(word & 0xFFFF), 16);
        tables->scale[2 * index + 1] = (int16_t)wrap_signed((int32_t)(word >> 16), 16);
    }
}

static void take_parameter(psxfmv_mdec *mdec, uint32_t word) {
    psxfmv_mdec_command *command = &mdec->command;
    psxfmv_mdec_input *input = &mdec->input;
    const unsigned index = input->words_written++;
    if (command->opcode == OPCODE_DECODE) {
        input->codes[2 * index] = (uint16_t)word;
        input->codes[2 * index + 1] = (uint16_t)(word >> 16);
    } else {
        store_table_word(mdec, index, word);
    }
    command->receiving = command->words_left-- != 0;
    if (input->words_written == PSXFMV_MDEC_BATCH_WORDS || !command->receiving) {
        input->words_written = 0;
        /* Captured: a short last batch is unpacked whole, with whatever the memory held. */
        input->codes_left = command->opcode == OPCODE_DECODE ? BATCH_CODES : 0;
    }
}

void psxfmv_mdec_write_data(psxfmv_mdec *mdec, uint32_t word) {
    if (mdec->command.receiving) {
        if (mdec->input.codes_left == 0) {
            take_parameter(mdec, word);
        }
    } else if (!is_busy(mdec)) {
        /* Inferred: a block that the last command left unfinished is dropped. */
        mdec->unpacker = (psxfmv_mdec_unpacker){.buffer = mdec->unpacker.buffer};
        mdec->lookahead.stretch_left = 0;
        mdec->output = (psxfmv_mdec_output){.port = mdec->output.port};
        start_command(&mdec->command, word);
    }
}

void psxfmv_mdec_dma_in(psxfmv_mdec *mdec, const uint8_t *ram, uint32_t ram_size, uint32_t address,
                        uint32_t words) {
    psxfmv_mdec_command *command = &mdec->command;
    psxfmv_mdec_input *input = &mdec->input;
    const uint32_t at = address & (ram_size - 4);
    if (words == PSXFMV_MDEC_BATCH_WORDS && at + 4 * words <= ram_size &&
        command->opcode == OPCODE_DECODE && command->receiving && command->words_left >= words &&
        input->words_written == 0 && input->codes_left == 0) {
        input_load_batch(input, ram + at);
        command->words_left -= PSXFMV_MDEC_BATCH_WORDS;
        return;
    }
    for (uint32_t i = 0; i < words; i++) {
        psxfmv_mdec_write_data(mdec, load_le32(ram + ((at + 4 * i) & (ram_size - 4))));
    }
}

void psxfmv_mdec_write_control(psxfmv_mdec *mdec, uint32_t word) {
    if (word & PSXFMV_MDEC_RESET) {
        reset_mdec(mdec);
    }
    mdec->command.in_enabled = (word & PSXFMV_MDEC_ENABLE_IN) != 0;
    mdec->command.out_enabled = (word & PSXFMV_MDEC_ENABLE_OUT) != 0;
}

bool psxfmv_mdec_in_request(const psxfmv_mdec *mdec) {
    return requests_input(mdec);
}

bool psxfmv_mdec_out_request(const psxfmv_mdec *mdec) {
    return requests_output(mdec);
}

uint32_t psxfmv_mdec_read_status(const psxfmv_mdec *mdec) {
    /* The status numbers Y1 to Y4 as 0 to 3, Cr as 4 and Cb as 5. */
    const uint32_t block = (mdec->colour.block + 4U) % BLOCKS_PER_MACROBLOCK;
    return (mdec->output.port_full ? 0 : PSXFMV_MDEC_OUT_EMPTY) |
           (mdec->input.codes_left != 0 ? PSXFMV_MDEC_IN_FULL : 0) |
           (is_busy(mdec) ? PSXFMV_MDEC_BUSY : 0) |
           (psxfmv_mdec_in_request(mdec) ? PSXFMV_MDEC_IN_REQUEST : 0) |
           (psxfmv_mdec_out_request(mdec) ? PSXFMV_MDEC_OUT_REQUEST : 0) |
           (uint32_t)mdec->command.format << 23 | block << 16 | mdec->command.words_left;
}

/* In this order, a buffer that one unit hands over is seen by the other on the next cycle. */
void psxfmv_mdec_tick(psxfmv_mdec *mdec) {
    psxfmv_mdec_catch_up(mdec);
    pipeline_admit(mdec);
    psxfmv_mdec_unpacker_tick(mdec);
    psxfmv_mdec_pipeline_tick(mdec);
}
