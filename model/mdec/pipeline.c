/* The two IDCT passes and the colour stage, cycle by cycle. Each pass has one multiplier, and each
 * stage finishes one sample a slot:
 *
 *     block's age   0         8     11                         64       72    75
 *     first pass    |--- columns ------------------------------|
 *     second pass             |--- samples ------------------------------|
 *     colour                        |--- pixels -------------------------------|
 */
#include "model/mdec/units.h"

void psxfmv_mdec_pipeline_multiply(psxfmv_mdec *mdec, unsigned term) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    const int16_t *scale = mdec->tables.scale;
    if (pipeline->head_age != NO_BLOCK) {
        const int16_t *coefficients = mdec->buffers[pipeline->head_buffer].coefficients;
        const int32_t product = column_term(scale, coefficients, pipeline->head_age, term);
        pipeline->column_sum = wrap_signed(pipeline->column_sum + product, SUM_BITS);
    }
    const stage_work row = work_behind_first_pass(pipeline, ROW_PASS_DELAY);
    if (row.index < 64) {
        const int32_t product = row_term(scale, mdec->buffers[row.buffer].columns, row.index, term);
        pipeline->row_sum = wrap_signed(pipeline->row_sum + product, SUM_BITS);
    }
}

static void colour_sample(psxfmv_mdec *mdec, stage_work work) {
    psxfmv_mdec_colour *colour = &mdec->colour;
    const int8_t sample = mdec->buffers[work.buffer].samples[work.index];
    if (is_chroma(mdec, colour->block)) {
        chroma_plane(colour)[work.index] = sample;
        return;
    }
    const uint32_t pixel = output_pixel(command_format(mdec), sample, &colour->chroma,
                                        colour->block - (unsigned)BLOCK_Y1, work.index);
    store_pixel(mdec->output.bytes, output_write_offset(&mdec->output), pixel_bits(mdec), pixel);
    output_commit(&mdec->output, pixel_bits(mdec));
}

static void finish_slot(psxfmv_mdec *mdec) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline->head_age != NO_BLOCK) {
        mdec->buffers[pipeline->head_buffer].columns[pipeline->head_age] =
            column_result(pipeline->column_sum);
    }
    const stage_work row = work_behind_first_pass(pipeline, ROW_PASS_DELAY);
    if (row.index < 64) {
        mdec->buffers[row.buffer].samples[row.index] = row_result(pipeline->row_sum);
    }
    const stage_work colour = work_behind_first_pass(pipeline, COLOUR_DELAY);
    if (colour.index < 64) {
        colour_sample(mdec, colour);
    }
    pipeline->phase = 0;
    pipeline->column_sum = 0;
    pipeline->row_sum = 0;
    pipeline_age(mdec, 1);
}

void psxfmv_mdec_pipeline_tick(psxfmv_mdec *mdec) {
    psxfmv_mdec_pipeline *pipeline = &mdec->pipeline;
    if (pipeline_is_empty(pipeline) || pipeline_is_stalled(mdec)) {
        return;
    }
    psxfmv_mdec_pipeline_multiply(mdec, pipeline->phase);
    if (++pipeline->phase == SLOT_CYCLES) {
        finish_slot(mdec);
    }
}
