#include "rtl_ref/bench/bench.h"

void mdec_twin_wake(mdec_twin *self) {
    if (self->rtl == NULL) {
        self->rtl = mdec_rtl_new(self->referee->seed);
        psxfmv_mdec_init(&self->model);
        mdec_twin_clock(self, (mdec_inputs){.reset = true});
    }
}

static void drive_model(psxfmv_mdec *model, const mdec_inputs *in) {
    if (in->reset || in->write_control) {
        psxfmv_mdec_write_control(model, in->reset ? PSXFMV_MDEC_RESET : in->word);
    } else if (in->write_data) {
        psxfmv_mdec_write_data(model, in->word);
    } else if (in->read_data) {
        psxfmv_mdec_read_data(model);
    }
    if (in->tick) {
        psxfmv_mdec_tick(model);
    }
}

void mdec_twin_clock(mdec_twin *self, mdec_inputs in) {
    const block_id block = BLOCK_MDEC;
    const bool is_traced = referee_counts(self->referee, block, self->rtl);
    self->referee->ticks[block] += in.tick;
    mdec_rtl_clock(self->rtl, &in, &self->out);
    if (!self->referee->compares) {
        return;
    }
    drive_model(&self->model, &in);
    const mdec_outputs model = {.status = psxfmv_mdec_read_status(&self->model),
                                .data = self->model.output.port,
                                .in_request = psxfmv_mdec_in_request(&self->model),
                                .out_request = psxfmv_mdec_out_request(&self->model),
                                .dma_offset =
                                    (uint32_t)psxfmv_mdec_dma_offset(&self->model) & 0x7F};
    bool differs = false;
    MDEC_OUTPUTS(COMPARE_PIN)
    if (is_traced) {
        mdec_rtl_trace(self->rtl, &model, self->referee->cycle, differs);
    }
}
