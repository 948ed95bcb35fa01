/* Many cycles at once. Between two events the unpacker and the pipeline cannot affect each other,
 * so each skips ahead alone. A block is unpacked, transformed and coloured whole when each stage
 * first meets it, and from then on the passing of time only moves counters. */
#include "model/mdec/units.h"

/* Cuts `slots` short where the pixels on their way raise the request or fill the memory. */
static inline uint32_t stop_at_output_event(const psxfmv_mdec *mdec, uint32_t slots) {
    const unsigned held = output_held_bits(&mdec->output);
    const unsigned bits = pixel_bits(mdec);
    const unsigned room = held < REQUEST_BITS ? REQUEST_BITS - held + bits - 1 : OUTPUT_BITS - held;
    return slots * bits <= room ? slots : room / bits;
}

ALWAYS_INLINE uint32_t pipeline_next_event(const psxfmv_mdec *mdec) {
    const psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline_is_stalled(mdec)) {
        return PSXFMV_NEVER;
    }
    if (pipeline_has_block_waiting(mdec)) {
        return SLOT_CYCLES - (uint32_t)pipeline->phase;
    }
    if (pipeline_is_empty(pipeline)) {
        return PSXFMV_NEVER;
    }
    uint32_t slots = FIRST_PASS_END - (uint32_t)pipeline->head_age;
    if (pipeline->tail_age != NO_BLOCK) {
        slots = BLOCK_END - (uint32_t)pipeline->tail_age;
    } else if (pipeline->head_age < COLOUR_DELAY) {
        return (COLOUR_DELAY - (uint32_t)pipeline->head_age) * SLOT_CYCLES - pipeline->phase;
    }
    if (!is_chroma(mdec, mdec->colour.block)) {
        slots = stop_at_output_event(mdec, slots);
    }
    return slots * SLOT_CYCLES - pipeline->phase;
}

static void colour_block(psxfmv_mdec *mdec, stage_work work) {
    psxfmv_mdec_colour *colour = &mdec->colour;
    const int8_t *samples = mdec->buffers[work.buffer].samples;
    if (is_chroma(mdec, colour->block)) {
        copy_bytes((uint8_t *)chroma_plane(colour), (const uint8_t *)samples, 64);
    } else {
        const unsigned start = output_write_offset(&mdec->output) - work.index * pixel_bits(mdec);
        mdec->lookahead.kernels.pack(command_format(mdec), samples, &colour->chroma,
                                     colour->block - (unsigned)BLOCK_Y1,
                                     mdec->output.bytes + start / 8, pixel_bits(mdec));
    }
    mdec->lookahead.coloured = true;
}

ALWAYS_INLINE void pipeline_skip(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline->head_age != NO_BLOCK && !mdec->lookahead.transformed[pipeline->head_buffer]) {
        psxfmv_mdec_buffer *head = &mdec->buffers[pipeline->head_buffer];
        mdec->lookahead.kernels.idct(mdec->tables.scale, head->coefficients, head->columns,
                                     head->samples);
        mdec->lookahead.transformed[pipeline->head_buffer] = true;
    }
    const unsigned slots = (pipeline->phase + cycles) / SLOT_CYCLES;
    pipeline->phase = (pipeline->phase + cycles) % SLOT_CYCLES;
    const stage_work work = work_behind_first_pass(pipeline, COLOUR_DELAY);
    if (work.index < 64) {
        if (!mdec->lookahead.coloured) {
            colour_block(mdec, work);
        }
        if (!is_chroma(mdec, mdec->colour.block)) {
            output_commit(&mdec->output, slots * pixel_bits(mdec));
        }
    }
    pipeline_age(mdec, slots);
}

/* Runs for up to `cycles`, but no further than a change that another unit can see. Returns the
 * cycles run. */
ALWAYS_INLINE uint32_t unpacker_skip(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_lookahead *ahead = &mdec->lookahead;
    for (uint32_t left = cycles; left != 0;) {
        if (ahead->stretch_left == 0) {
            if (!unpacker_is_working(mdec)) {
                break;
            }
            psxfmv_mdec_unpacker_start_stretch(mdec);
        }
        if (ahead->stretch_left > left) {
            ahead->stretch_left -= left;
            break;
        }
        left -= ahead->stretch_left;
        ahead->stretch_left = 0;
        mdec->unpacker = ahead->unpacker;
        mdec->input.codes_left -= ahead->codes_taken;
        if (mdec->unpacker.countdown == 0 && mdec->unpacker.position == LAST_POSITION) {
            unpacker_finish_block(mdec);
        }
        if (mdec->input.codes_left == 0 || mdec->pipeline.head_age == NO_BLOCK) {
            return cycles - left;
        }
    }
    return cycles;
}

void psxfmv_mdec_catch_up(psxfmv_mdec *mdec) {
    psxfmv_mdec_lookahead *ahead = &mdec->lookahead;
    if (ahead->stretch_left != 0) {
        for (; ahead->stretch_cycles != ahead->stretch_left; ahead->stretch_cycles--) {
            psxfmv_mdec_unpacker_tick(mdec);
        }
        ahead->stretch_left = 0;
    }
    /* A tick writes half a byte whole, at four bits. */
    ahead->coloured = false;
    if (ahead->sums_are_stale) {
        mdec->pipeline.column_sum = 0;
        mdec->pipeline.row_sum = 0;
        for (unsigned term = 0; term < mdec->pipeline.phase; term++) {
            psxfmv_mdec_pipeline_multiply(mdec, term);
        }
        ahead->sums_are_stale = false;
    }
}

/* A block that was ticked through its first pass has lost its coefficients to the next block. */
static bool must_tick(const psxfmv_mdec *mdec) {
    return mdec->pipeline.tail_age != NO_BLOCK &&
           !mdec->lookahead.transformed[mdec->pipeline.head_buffer ^ 1] &&
           !pipeline_is_stalled(mdec);
}

static inline bool is_requesting(const psxfmv_mdec *mdec, uint32_t requests) {
    return ((requests & PSXFMV_MDEC_IN_REQUEST) && requests_input(mdec)) ||
           ((requests & PSXFMV_MDEC_OUT_REQUEST) && requests_output(mdec));
}

uint32_t psxfmv_mdec_run_to_request(psxfmv_mdec *mdec, uint32_t cycles, uint32_t requests) {
    uint32_t left = cycles;
    for (; must_tick(mdec) && left != 0 && !is_requesting(mdec, requests); left--) {
        psxfmv_mdec_tick(mdec);
    }
    while (left != 0 && !is_requesting(mdec, requests)) {
        pipeline_admit(mdec);
        const uint32_t event = pipeline_next_event(mdec);
        const uint32_t span = unpacker_skip(mdec, min_u32(left, event));
        if (event != PSXFMV_NEVER) {
            pipeline_skip(mdec, span);
        }
        left -= span;
    }
    mdec->lookahead.sums_are_stale = true;
    return cycles - left;
}

void psxfmv_mdec_run(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_run_to_request(mdec, cycles, 0);
}

uint32_t psxfmv_mdec_next_event(const psxfmv_mdec *mdec) {
    return min_u32(pipeline_next_event(mdec), psxfmv_mdec_unpacker_next_event(mdec));
}
