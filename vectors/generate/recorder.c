#include "vectors/generate/generate.h"

enum { MOST_VALUES = 2400, PATIENCE = 10 * PSXFMV_CLOCK_HZ, POLLING_BLUR = 100 };

static uint32_t peek(const draft *self, uint32_t address) {
    return self->model->read(self->model->context, address);
}

static void poke(const draft *self, uint32_t address, uint32_t value) {
    self->model->write(self->model->context, address, value);
}

void record_start(draft *self) {
    psxfmv_report report = {0};
    const char *text = psxfmv_writer_text(&self->writer, &report);
    self->preamble = text == NULL ? NULL : psxfmv_vector_parse(self->file, text, &report);
    self->model = self->preamble == NULL ? NULL : psxfmv_device_model(&report);
    insist(self->model != NULL && self->preamble != NULL, self->file, report.error);
    self->disc = self->preamble->disc;
    self->disc.read = psxfmv_vector_read_sector;
    self->disc.context = self->preamble;
    self->model->power_on(self->model->context, &self->preamble->config,
                          self->disc.track_count != 0 ? &self->disc : NULL);
    psxfmv_writer_put(&self->writer, "\n");
}

void record_tables(draft *self) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(&psxfmv_mdec_standard_tables, words);
    for (size_t i = 0; i < PSXFMV_MDEC_UPLOAD_WORDS; i++) {
        poke(self, PSXFMV_MDEC_DATA, words[i]);
    }
    psxfmv_writer_put(&self->writer, "tables\n");
}

static void put_access(draft *self, const char *verb, uint32_t address, const int32_t *values,
                       size_t count) {
    char opening[24];
    snprintf(opening, sizeof opening, "%-5s %08x", verb, address);
    psxfmv_writer_list(&self->writer, opening, is_cdrom_port(address) ? 2 : 8, values, count);
}

void record_writes(draft *self, uint32_t address, const int32_t *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        poke(self, address, (uint32_t)values[i]);
    }
    put_access(self, "write", address, values, count);
}

void record_write(draft *self, uint32_t address, uint32_t value) {
    record_writes(self, address, &(int32_t){(int32_t)value}, 1);
}

uint32_t record_reads(draft *self, uint32_t address, size_t count) {
    int32_t values[MOST_VALUES] = {0};
    insist(count - 1 < MOST_VALUES, self->file, "too many reads at once");
    for (size_t i = 0; i < count; i++) {
        values[i] = (int32_t)peek(self, address);
    }
    put_access(self, "read", address, values, count);
    return (uint32_t)values[0];
}

void record_wait(draft *self, uint32_t cycles) {
    self->model->run(self->model->context, cycles);
    psxfmv_writer_put(&self->writer, "wait %u\n", cycles);
}

void record_mark(draft *self) {
    psxfmv_writer_put(&self->writer, "mark\n");
}

/* Runs until those bits equal `value`, or until they no longer do. */
static uint32_t run_until(const draft *self, uint32_t address, uint32_t value, uint32_t mask,
                          bool equal) {
    uint32_t waited = 0;
    while (((peek(self, address) & mask) == value) != equal) {
        const uint32_t cycles = self->model->next_change(self->model->context, address);
        insist(cycles < PATIENCE - waited, self->file, "the model stands still");
        self->model->run(self->model->context, cycles);
        waited += cycles;
    }
    return waited;
}

/* The range is as wide as the consoles' own figures are. */
uint32_t record_until(draft *self, uint32_t address, uint32_t value, uint32_t mask,
                      uint32_t since) {
    const uint32_t waited = run_until(self, address, value, mask, true);
    const uint32_t at = since + waited;
    psxfmv_writer_put(&self->writer, "until %08x %08x/%08x %u..%u\n", address, value, mask,
                      at - min_u32(at, POLLING_BLUR), at + POLLING_BLUR);
    return waited;
}

void record_command(draft *self, const uint8_t *bytes, size_t count) {
    poke(self, PSXFMV_CDROM_PORT(0), 0);
    for (size_t i = 1; i < count; i++) {
        poke(self, PSXFMV_CDROM_PORT(2), bytes[i]);
    }
    poke(self, PSXFMV_CDROM_PORT(1), bytes[0]);
    psxfmv_writer_put(&self->writer, "command");
    for (size_t i = 0; i < count; i++) {
        psxfmv_writer_put(&self->writer, " %02x%s", bytes[i], i + 1 == count ? "\n" : "");
    }
}

unsigned record_interrupt(draft *self) {
    poke(self, PSXFMV_CDROM_PORT(0), 1);
    run_until(self, PSXFMV_CDROM_PORT(3), 0, 7, false);
    const unsigned interrupt = peek(self, PSXFMV_CDROM_PORT(3)) & 7;
    psxfmv_writer_put(&self->writer, "irq %u", interrupt);
    while (peek(self, PSXFMV_CDROM_PORT(0)) & PSXFMV_CD_RESULT_READY) {
        psxfmv_writer_put(&self->writer, " %02x", peek(self, PSXFMV_CDROM_PORT(1)));
    }
    psxfmv_writer_put(&self->writer, "\n");
    poke(self, PSXFMV_CDROM_PORT(3), 7);
    return interrupt;
}

void record_data(draft *self, size_t count) {
    poke(self, PSXFMV_CDROM_PORT(0), 0);
    poke(self, PSXFMV_CDROM_PORT(3), 0);
    poke(self, PSXFMV_CDROM_PORT(3), 0x80);
    psxfmv_writer_put(&self->writer, "data");
    for (size_t i = 0; i < count; i++) {
        psxfmv_writer_put(&self->writer, " %02x%s", peek(self, PSXFMV_CDROM_PORT(2)),
                          i + 1 == count ? "\n" : "");
    }
}
