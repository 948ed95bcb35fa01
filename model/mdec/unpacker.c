/* The run-length decoder and dequantiser. It steps through all 64 positions of a block, taking a
 * code whenever it has passed the zeros of the last. */
#include "model/mdec/units.h"

static inline void store_level(psxfmv_mdec *mdec, uint16_t code) {
    const psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    const uint8_t *quant =
        is_chroma(mdec, unpacker->block) ? mdec->tables.chroma_quant : mdec->tables.luma_quant;
    store_coefficient(mdec->buffers[unpacker->buffer].coefficients, quant, unpacker->quant_scale,
                      unpacker->position, code_level(code));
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
        store_level(mdec, code);
    } else if (code != PSXFMV_MDEC_END_CODE) {
        for (unsigned i = 0; i < 64; i++) {
            mdec->buffers[unpacker->buffer].coefficients[i] = 0;
        }
        unpacker->in_block = true;
        unpacker->overran = false;
        unpacker->quant_scale = (uint8_t)code_run(code);
        store_level(mdec, code);
    }
    mdec->input.codes_left--;
    return steps;
}

static void finish_block(psxfmv_mdec *mdec) {
    psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    mdec->buffers[unpacker->buffer].loaded = true;
    unpacker->buffer ^= 1;
    unpacker->block = block_after(mdec, unpacker->block);
    unpacker->in_block = false;
    unpacker->position = 0;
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
        finish_block(mdec);
    }
}

uint32_t psxfmv_mdec_unpacker_run(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
    uint32_t elapsed = 0;
    while (elapsed < cycles && unpacker_is_working(mdec)) {
        if (unpacker->countdown == 0) {
            unpacker->countdown = (uint8_t)(UNPACK_STEP_CYCLES * take_code(mdec));
            if (mdec->input.codes_left == 0) {
                cycles = elapsed + 1;
            }
        }
        const uint32_t span = min_u32(unpacker->countdown, cycles - elapsed);
        unpacker->countdown = (uint8_t)(unpacker->countdown - span);
        elapsed += span;
        if (unpacker->countdown == 0 && unpacker->position == LAST_POSITION) {
            finish_block(mdec);
            if (mdec->pipeline.head_age == NO_BLOCK) {
                return elapsed;
            }
        }
    }
    return cycles;
}

uint32_t psxfmv_mdec_unpacker_next_event(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_unpacker *unpacker = &mdec->unpacker;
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
