/* A value change dump, in nanoseconds. Accesses within one cycle are a nanosecond apart. */
#include <inttypes.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/player/console.h"

typedef struct {
    const char *scope;
    const char *name;
    unsigned width;
    uint32_t value;
} signal;

typedef struct {
    signal at[TRACE_SIGNALS];
} signal_list;

static signal_list list_signals(const tracer *self, const psxfmv_machine *machine) {
    static const psxfmv_cdrom no_drive;
    const psxfmv_cdrom *cd = machine->cdrom != NULL ? machine->cdrom : &no_drive;
    const psxfmv_mdec *mdec = &machine->mdec;
    const psxfmv_dma *dma = &machine->dma;
    const uint32_t status = psxfmv_mdec_read_status(mdec);
    const uint32_t cd_status = psxfmv_cdrom_status(cd);
    const unsigned owner = dma->bus_cycles != 0 ? dma->bus_owner : PSXFMV_DMA_CHANNELS;
    return (signal_list){{
        {"cpu", "address", 32, self->address},
        {"cpu", "data", 32, self->data},
        {"cpu", "read", 1, self->reads},
        {"cpu", "write", 1, self->writes},
        {"cpu", "in_interrupt", 1, self->is_in_interrupt},
        {"cpu", "unpacking", 1, self->is_unpacking},
        {"cpu", "ring_sectors", 16, self->ring_sectors},
        {"dma", "mdec_in", 1, owner == PSXFMV_DMA_MDEC_IN},
        {"dma", "mdec_out", 1, owner == PSXFMV_DMA_MDEC_OUT},
        {"dma", "cdrom", 1, owner == PSXFMV_DMA_CDROM},
        {"cd", "status", 8, cd_status},
        {"cd", "irq", 1, psxfmv_cdrom_irq(cd)},
        {"cd", "interrupt", 3, psxfmv_cdrom_interrupt(cd)},
        {"cd", "command", 8, cd->ports.command},
        {"cd", "command_busy", 1, (cd_status & PSXFMV_CD_COMMAND_BUSY) != 0},
        {"cd", "parameter_bytes", 5, cd->ports.parameter_count},
        {"cd", "result_bytes", 5, cd->ports.result_left},
        {"cd", "data_bytes", 12, (uint32_t)(cd->ports.data_size - cd->ports.data_next)},
        {"cd", "data_request", 1, (cd_status & PSXFMV_CD_DATA_REQUEST) != 0},
        {"cd", "loop_stage", 3, cd->loop.stage},
        {"cd", "head", 32, (uint32_t)cd->drive.head},
        {"cd", "head_moving", 1, cd->drive.is_moving},
        {"cd", "newest_slot", 3, cd->buffer.newest},
        {"cd", "announced_slot", 3, cd->buffer.announced},
        {"cd", "adpcm_busy", 1, (cd_status & PSXFMV_CD_ADPCM_BUSY) != 0},
        {"cd", "left", 16, (uint16_t)self->sound[0]},
        {"cd", "right", 16, (uint16_t)self->sound[1]},
        {"mdec", "status", 32, status},
        {"mdec", "busy", 1, (status & PSXFMV_MDEC_BUSY) != 0},
        {"mdec", "in_request", 1, psxfmv_mdec_in_request(mdec)},
        {"mdec", "input_codes", 7, mdec->input.codes_left + 2U * mdec->input.words_written},
        {"mdec", "unpacker_block", 3, mdec->unpacker.block},
        {"mdec", "unpacker_position", 6, mdec->unpacker.position % 64U},
        {"mdec", "loaded_buffers", 2, mdec->buffers[0].loaded + 2U * mdec->buffers[1].loaded},
        {"mdec", "idct_head_age", 8, mdec->pipeline.head_age},
        {"mdec", "idct_tail_age", 8, mdec->pipeline.tail_age},
        {"mdec", "colour_block", 3, mdec->colour.block},
        {"mdec", "output_words", 6, mdec->output.unread_bits / 32U},
        {"mdec", "out_request", 1, psxfmv_mdec_out_request(mdec)},
        {"mdec", "port", 32, mdec->output.port},
    }};
}

static char identifier(size_t index) {
    return (char)('A' + index);
}

void psxfmv_trace_write_header(FILE *stream) {
    static const tracer idle;
    static const psxfmv_machine machine;
    const signal_list signals = list_signals(&idle, &machine);
    fprintf(stream, "$comment psxfmv's model, at %u cycles a second $end\n", PSXFMV_CLOCK_HZ);
    fputs("$timescale 1ns $end\n", stream);
    for (size_t i = 0; i < TRACE_SIGNALS; i++) {
        const signal *each = &signals.at[i];
        if (i == 0 || strcmp(each->scope, each[-1].scope) != 0) {
            fprintf(stream, "%s$scope module %s $end\n", i == 0 ? "" : "$upscope $end\n",
                    each->scope);
        }
        fprintf(stream, "$var wire %u %c %s", each->width, identifier(i), each->name);
        if (each->width > 1) {
            fprintf(stream, " [%u:0]", each->width - 1);
        }
        fputs(" $end\n", stream);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", stream);
}

static void write_time(tracer *self, uint64_t cycle) {
    const uint64_t billion = 1000000000;
    const uint64_t time =
        cycle / PSXFMV_CLOCK_HZ * billion + cycle % PSXFMV_CLOCK_HZ * billion / PSXFMV_CLOCK_HZ;
    self->last_time = self->has_begun && time <= self->last_time ? self->last_time + 1 : time;
    fprintf(self->stream, "#%" PRIu64 "\n", self->last_time);
}

static void write_value(FILE *stream, const signal *each, char name) {
    char digits[33] = "";
    for (unsigned i = 0; i < each->width; i++) {
        digits[i] = (char)('0' + (each->value >> (each->width - 1 - i) & 1));
    }
    const char *shortest = digits + min_u32((uint32_t)strspn(digits, "0"), each->width - 1);
    fprintf(stream, "%s%s%s%c\n", each->width > 1 ? "b" : "", shortest, each->width > 1 ? " " : "",
            name);
}

void psxfmv_trace_sample(tracer *self, psxfmv_machine *machine) {
    psxfmv_mdec_catch_up(&machine->mdec);
    const signal_list signals = list_signals(self, machine);
    bool has_time = false;
    for (size_t i = 0; i < TRACE_SIGNALS; i++) {
        if (self->has_begun && signals.at[i].value == self->values[i]) {
            continue;
        }
        if (!has_time) {
            write_time(self, machine->cycle);
            has_time = true;
        }
        write_value(self->stream, &signals.at[i], identifier(i));
        self->values[i] = signals.at[i].value;
    }
    self->has_begun = true;
}

void psxfmv_trace_end(tracer *self, const psxfmv_machine *machine) {
    if (self->stream != NULL && self->has_begun) {
        write_time(self, machine->cycle);
    }
    self->stream = NULL;
}
