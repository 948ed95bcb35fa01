/* Many cycles at once. Between two events the unpacker and the pipeline cannot affect each other,
 * so each skips ahead alone. A block is transformed and packed whole when it is first needed, and
 * from then on the passing of time only moves counters and copies finished pixels. */
#include "model/mdec/units.h"

/* Slots until the pixels on their way raise the request or fill the memory. */
static uint32_t slots_to_output_event(const psxfmv_mdec *mdec) {
    const unsigned held = output_held_bits(&mdec->output);
    const unsigned bits = pixel_bits(mdec);
    return (held < REQUEST_BITS ? REQUEST_BITS - held + bits - 1 : OUTPUT_BITS - held) / bits;
}

static uint32_t pipeline_next_event(const psxfmv_mdec *mdec) {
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
        slots = min_u32(slots, slots_to_output_event(mdec));
    }
    return slots * SLOT_CYCLES - pipeline->phase;
}

static void colour_samples(psxfmv_mdec *mdec, stage_work work, unsigned count) {
    psxfmv_mdec_colour *colour = &mdec->colour;
    psxfmv_mdec_lookahead *lookahead = &mdec->lookahead;
    const int8_t *samples = mdec->buffers[work.buffer].samples;
    if (is_chroma(mdec, colour->block)) {
        copy_bytes((uint8_t *)chroma_plane(colour) + work.index,
                   (const uint8_t *)samples + work.index, count);
        return;
    }
    if (!lookahead->packed) {
        lookahead->kernels.pack(command_format(mdec), samples, &colour->chroma,
                                colour->block - (unsigned)BLOCK_Y1, lookahead->pixels,
                                pixel_bits(mdec));
        lookahead->packed = true;
    }
    const unsigned bits = pixel_bits(mdec);
    const unsigned first = work.index * bits / 8;
    const unsigned size = ((work.index + count) * bits + 7) / 8 - first;
    const unsigned offset = output_write_offset(&mdec->output) / 8;
    const unsigned before_wrap = min_u32(size, OUTPUT_BITS / 8 - offset);
    copy_bytes(mdec->output.bytes + offset, lookahead->pixels + first, before_wrap);
    copy_bytes(mdec->output.bytes, lookahead->pixels + first + before_wrap, size - before_wrap);
    output_commit(&mdec->output, count * bits);
}

/* Leaves the accumulators behind: see catch_up_accumulators. */
static void pipeline_skip(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline_is_empty(pipeline) || pipeline_is_stalled(mdec)) {
        return;
    }
    if (pipeline->head_age != NO_BLOCK && !mdec->lookahead.transformed[pipeline->head_buffer]) {
        psxfmv_mdec_buffer *head = &mdec->buffers[pipeline->head_buffer];
        mdec->lookahead.kernels.idct(mdec->tables.scale, head->coefficients, head->columns,
                                     head->samples);
        mdec->lookahead.transformed[pipeline->head_buffer] = true;
    }
    const unsigned slots = (pipeline->phase + cycles) / SLOT_CYCLES;
    pipeline->phase = (pipeline->phase + cycles) % SLOT_CYCLES;
    const stage_work work = work_behind_first_pass(pipeline, COLOUR_DELAY);
    if (slots != 0 && work.index < 64) {
        colour_samples(mdec, work, slots);
    }
    pipeline_age(mdec, slots);
}

static void catch_up_accumulators(psxfmv_mdec *mdec) {
    mdec->pipeline.column_sum = 0;
    mdec->pipeline.row_sum = 0;
    for (unsigned term = 0; term < mdec->pipeline.phase; term++) {
        psxfmv_mdec_pipeline_multiply(mdec, term);
    }
}

/* A block that was ticked through its first pass has lost its coefficients to the next block. */
static bool must_tick(const psxfmv_mdec *mdec) {
    return mdec->pipeline.tail_age != NO_BLOCK &&
           !mdec->lookahead.transformed[mdec->pipeline.head_buffer ^ 1] &&
           !pipeline_is_stalled(mdec);
}

static bool is_requesting(const psxfmv_mdec *mdec, uint32_t requests) {
    return ((requests & PSXFMV_MDEC_IN_REQUEST) && psxfmv_mdec_in_request(mdec)) ||
           ((requests & PSXFMV_MDEC_OUT_REQUEST) && psxfmv_mdec_out_request(mdec));
}

uint32_t psxfmv_mdec_run_to_request(psxfmv_mdec *mdec, uint32_t cycles, uint32_t requests) {
    uint32_t left = cycles;
    for (; left != 0 && must_tick(mdec) && !is_requesting(mdec, requests); left--) {
        psxfmv_mdec_tick(mdec);
    }
    while (left != 0 && !is_requesting(mdec, requests)) {
        pipeline_admit(mdec);
        const uint32_t span =
            psxfmv_mdec_unpacker_run(mdec, min_u32(left, pipeline_next_event(mdec)));
        pipeline_skip(mdec, span);
        left -= span;
    }
    catch_up_accumulators(mdec);
    return cycles - left;
}

void psxfmv_mdec_run(psxfmv_mdec *mdec, uint32_t cycles) {
    psxfmv_mdec_run_to_request(mdec, cycles, 0);
}

uint32_t psxfmv_mdec_next_event(const psxfmv_mdec *mdec) {
    return min_u32(pipeline_next_event(mdec), psxfmv_mdec_unpacker_next_event(mdec));
}
