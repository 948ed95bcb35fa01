/* The mdec-idct and mdec-time logs of ps1-console-tests. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/import/import.h"

enum { MOST_BLOCKS = 1024, ROW_VALUES = 32, ZERO_ENTRY = 5, POLLING_BLUR = 100 };

/* The console decoded each block alone. Those of a section make one grey picture here. */
typedef struct {
    char name[8];
    vector_picture picture;
    size_t blocks;
    uint16_t codes[3 * MOST_BLOCKS];
    uint8_t pixels[64 * MOST_BLOCKS];
} section;

/* A DC and one more coefficient, or with position 0 the DC alone. Returns where its pixels go. */
static uint8_t *add_block(section *self, long scale, long dc, long position, long level) {
    size_t *count = &self->picture.input.count;
    self->codes[(*count)++] = (uint16_t)(scale << 10 | (dc & 0x3FF));
    if (position != 0) {
        self->codes[(*count)++] = (uint16_t)((position - 1) << 10 | (level & 0x3FF));
    }
    self->codes[(*count)++] = PSXFMV_MDEC_END_CODE;
    return self->pixels + 64 * self->blocks++;
}

static bool take_level(char **at, long *level) {
    return psxfmv_take_number(at, 10, -512, 511, level);
}

static bool take_row(section *self, char *line) {
    long first = 0;
    long level = 0;
    long position = 0;
    if (self->blocks + (*self->name == 'D' ? ROW_VALUES : 1) > MOST_BLOCKS) {
        return false;
    }
    if (*self->name == 'D') {
        uint8_t greys[ROW_VALUES];
        const bool ok = take_level(&line, &first) && psxfmv_take_words(&line, ":") &&
                        psxfmv_take_bytes(&line, greys, ROW_VALUES);
        for (long i = 0; ok && i < ROW_VALUES; i++) {
            memset(add_block(self, self->name[2] - '0', first + i, 0, 0), greys[i], 64);
        }
        return ok;
    }
    if (*self->name == 'A') {
        return psxfmv_take_number(&line, 10, 1, 63, &position) && take_level(&line, &first) &&
               take_level(&line, &level) &&
               psxfmv_take_bytes(&line, add_block(self, 0, first, position, level), 64);
    }
    if (psxfmv_take_words(&line, "qt[5]=0,")) {
        self->picture.input.tables.luma_quant[ZERO_ENTRY] = 0;
    }
    position = psxfmv_skip_past(&line, "k5 100") ? ZERO_ENTRY : 0;
    return (position != 0 || psxfmv_skip_past(&line, "alone")) &&
           psxfmv_take_bytes(&line, add_block(self, 1, -60, position, 100), 64);
}

static void put_picture(section *self, vector_writer *writer) {
    const unsigned rows = self->blocks % ROW_VALUES == 0 ? ROW_VALUES : 1;
    if (self->blocks != 0) {
        self->picture.shape =
            (picture_shape){8 * (unsigned)self->blocks / rows, 8 * rows, {.depth = PSXFMV_DEPTH_8}};
        psxfmv_writer_picture(writer, &self->picture, self->pixels, UINT16_MAX);
    }
    self->blocks = 0;
    self->picture = (vector_picture){.input = {psxfmv_mdec_standard_tables, self->codes, 0}};
}

/* `*line` is its heading, and becomes the line after its rows. */
static bool import_section(importer *self, section *rows, char **line, psxfmv_report *report) {
    vector_writer writer;
    psxfmv_import_begin(self, &writer, *line);
    snprintf(rows->name, sizeof rows->name, "%s", psxfmv_text_word(line));
    put_picture(rows, &writer);
    while ((*line = psxfmv_text_line(&self->log)) != NULL && **line == ' ') {
        if (!take_row(rows, *line)) {
            psxfmv_writer_close(&writer);
            return psxfmv_import_expected(self, "a row of flat or whole blocks", report);
        }
        /* These rows differ in their tables. */
        if (*rows->name == 'Q') {
            put_picture(rows, &writer);
        }
    }
    put_picture(rows, &writer);
    return psxfmv_import_end(self, &writer, rows->name, CHANCE_NONE, report);
}

bool psxfmv_import_idct(importer *self, psxfmv_report *report) {
    static const char *const headings[] = {"DC0 (", "DC1 (", "AC (", "QZERO ("};
    section *rows = psxfmv_allocate(sizeof *rows, report);
    bool ok = rows != NULL;
    for (char *line = psxfmv_text_line(&self->log); ok && line != NULL;) {
        bool is_heading = false;
        for (size_t i = 0; i < COUNT_OF(headings); i++) {
            is_heading |= strncmp(line, headings[i], strlen(headings[i])) == 0;
        }
        if (is_heading && *self->log.next == ' ') {
            ok = import_section(self, rows, &line, report);
        } else {
            line = psxfmv_text_line(&self->log);
        }
    }
    free(rows);
    return ok;
}

static bool import_time(importer *self, psxfmv_depth depth, long cycles, psxfmv_report *report) {
    const unsigned words_in = psxfmv_depth_is_colour(depth) ? 6 * 320 : 320;
    const unsigned pixels = psxfmv_depth_is_colour(depth) ? 256 * 320 : 64 * 320;
    char part[16];
    snprintf(part, sizeof part, "%u-bit", depth_number(depth));
    vector_writer writer;
    psxfmv_import_begin(self, &writer, "320 flat macroblocks or blocks, by DMA");
    psxfmv_writer_put(
        &writer,
        "level timing\n\ntables\nstore 01000 fe000400*%u\nwrite 1f801824 60000000\n"
        "dma 1 10000 32 %u\nmark\nwrite 1f801820 %08x\ndma 0 01000 32 %u\n"
        "until 1f801098 0/01000000 %ld..%ld\n",
        words_in, pixels * psxfmv_depth_bits(depth) / 1024,
        psxfmv_mdec_decode_command((psxfmv_pixel_format){.depth = depth}, (uint16_t)words_in),
        words_in / 32, cycles - POLLING_BLUR, cycles + POLLING_BLUR);
    return psxfmv_import_end(self, &writer, part, CHANCE_NONE, report);
}

bool psxfmv_import_mdec_times(importer *self, psxfmv_report *report) {
    static const char *const labels[] = {[PSXFMV_DEPTH_8] = "8-bit mono, per block",
                                         [PSXFMV_DEPTH_24] = "24 bpp, per macroblock",
                                         [PSXFMV_DEPTH_15] = "15 bpp, per macroblock"};
    bool ok = true;
    for (char *line; ok && (line = psxfmv_text_line(&self->log)) != NULL &&
                     !psxfmv_take_words(&line, "dense");) {
        for (unsigned depth = PSXFMV_DEPTH_8; ok && depth <= PSXFMV_DEPTH_15; depth++) {
            long cycles = 0;
            if (psxfmv_take_words(&line, labels[depth]) &&
                psxfmv_take_number(&line, 10, POLLING_BLUR, INT32_MAX - POLLING_BLUR, &cycles)) {
                ok = import_time(self, (psxfmv_depth)depth, cycles, report);
            }
        }
    }
    return ok;
}
