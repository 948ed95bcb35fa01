/* The run-length decoder and dequantiser. It steps through all 64 positions of a block, taking a
 * code whenever it has passed the zeros of the last. */
#include "model/mdec/units.h"

static inline const uint8_t *quant_table(const psxfmv_mdec *mdec) {
    return is_chroma(mdec, mdec->unpacker.block) ? mdec->tables.chroma_quant
                                                 : mdec->tables.luma_quant;
}

static inline void store_level(psxfmv_mdec *mdec, const psxfmv_mdec_unpacker *unpacker,
                               uint16_t code) {
    store_coefficient(mdec->buffers[unpacker->buffer].coefficients, quant_table(mdec),
                      unpacker->quant_scale, unpacker->position, code_level(code));
}

static inline void open_block(psxfmv_mdec *mdec, psxfmv_mdec_unpacker *unpacker, uint16_t code) {
    clear_block(mdec->buffers[unpacker->buffer].coefficients);
    unpacker->in_block = true;
    unpacker->overran = false;
    unpacker->quant_scale = (uint8_t)code_run(code);
    store_level(mdec, unpacker, code);
}

/* Acts on the next code, and returns the positions to step for it. */
static inline unsigned take_code(psxfmv_mdec *mdec) {
    psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    const uint16_t code = next_code(&mdec->input);
    unsigned steps = 1;
    if (unpacker->in_block) {
        const unsigned room = LAST_POSITION - (unsigned)unpacker->position;
        steps += code_run(code);
        if (steps > room) {
            /* Captured: the code stays, to be read again as the first of the next block. */
            unpacker->position = LAST_POSITION;
            unpacker->overran = true;
            return room;
        }
        unpacker->position = (uint8_t)(unpacker->position + steps);
        store_level(mdec, unpacker, code);
    } else if (code != PSXFMV_MDEC_END_CODE) {
        open_block(mdec, unpacker, code);
    }
    mdec->input.codes_left--;
    return steps;
}

void psxfmv_mdec_unpacker_tick(psxfmv_mdec *mdec) {
    psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    if (unpacker->countdown == 0) {
        if (!unpacker_can_take(mdec)) {
            return;
        }
        unpacker->countdown = (uint8_t)(UNPACK_STEP_CYCLES * take_code(mdec));
    }
    if (--unpacker->countdown == 0 && unpacker->position == LAST_POSITION) {
        unpacker_finish_block(mdec);
    }
}

/* Takes codes to the end of the block or of the batch. Returns the first that is not taken. */
ALWAYS_INLINE const uint16_t *take_levels(psxfmv_mdec *mdec, psxfmv_mdec_unpacker *unpacker,
                                          unsigned quant_scale, const uint16_t *code) {
    const uint16_t *const end = mdec->input.codes + BATCH_CODES;
    const uint8_t *quant = quant_table(mdec);
    int16_t *coefficients = mdec->buffers[unpacker->buffer].coefficients;
    unsigned position = unpacker->position;
    for (; code != end; code++) {
        const unsigned next = position + code_run(*code) + 1;
        if (next > LAST_POSITION) {
            unpacker->overran |= position != LAST_POSITION;
            position = LAST_POSITION;
            break;
        }
        position = next;
        store_coefficient(coefficients, quant, quant_scale, position, code_level(*code));
    }
    unpacker->position = (uint8_t)position;
    return code;
}

void psxfmv_mdec_unpacker_start_stretch(psxfmv_mdec *mdec) {
    psxfmv_mdec_lookahead *ahead = &mdec->lookahead;
    psxfmv_mdec_unpacker *unpacker = &ahead->unpacker;
    const uint16_t *const end = mdec->input.codes + BATCH_CODES;
    const uint16_t *const first = end - mdec->input.codes_left;
    const uint16_t *code = first;
    *unpacker = mdec->unpacker;
    const bool has_buffer = !mdec->buffers[unpacker->buffer].loaded;
    if (!unpacker->in_block && (has_buffer || unpacker->overran)) {
        while (code != end && *code == PSXFMV_MDEC_END_CODE) {
            code++;
        }
        if (code != end && has_buffer) {
            open_block(mdec, unpacker, *code++);
        }
    }
    uint32_t steps = (uint32_t)(code - first);
    const uint16_t *const first_level = code;
    if (unpacker->in_block) {
        code = unpacker->quant_scale == 0
                   ? take_levels(mdec, unpacker, 0, code)
                   : take_levels(mdec, unpacker, unpacker->quant_scale, code);
        steps += (uint32_t)(unpacker->position - mdec->unpacker.position);
    }
    ahead->stretch_cycles = unpacker->countdown + UNPACK_STEP_CYCLES * steps;
    unpacker->countdown = 0;
    if (code == end && code != first) {
        /* The batch is gone on the first cycle of its last code. */
        const unsigned last_steps = code == first_level ? 1 : code_run(end[-1]) + 1;
        unpacker->countdown = (uint8_t)(UNPACK_STEP_CYCLES * last_steps - 1);
        ahead->stretch_cycles -= unpacker->countdown;
    }
    ahead->stretch_left = ahead->stretch_cycles;
    ahead->codes_taken = (uint8_t)(code - first);
}

uint32_t psxfmv_mdec_unpacker_next_event(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    if (mdec->lookahead.stretch_left != 0) {
        return mdec->lookahead.stretch_left;
    }
    if (!unpacker_is_working(mdec)) {
        return PSXFMV_NEVER;
    }
    if (mdec->input.codes_left == 0) {
        return unpacker->countdown;
    }
    const uint32_t to_block_end =
        UNPACK_STEP_CYCLES * (LAST_POSITION - (uint32_t)unpacker->position);
    const uint32_t to_batch_end = UNPACK_STEP_CYCLES * (mdec->input.codes_left - 1U) + 1;
    return unpacker->countdown + min_u32(to_block_end, to_batch_end);
}
