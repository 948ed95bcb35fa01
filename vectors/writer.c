#include "vectors/writer.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_COLUMNS = 100, LONGEST_WORD = 24, WORD_TEXT_SIZE = 2 * LONGEST_WORD + 1 };

void psxfmv_writer_put(vector_writer *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (self->stream != NULL) {
        vfprintf(self->stream, format, arguments);
    }
    va_end(arguments);
}

/* A file's name must not end the line, or start a comment. */
static void put_text(vector_writer *self, const char *keyword, const char *text) {
    psxfmv_writer_put(self, "%s ", keyword);
    for (; *text != 0; text++) {
        psxfmv_writer_put(self, "%c", (unsigned char)*text < ' ' || *text == '#' ? '?' : *text);
    }
    psxfmv_writer_put(self, "\n");
}

void psxfmv_writer_open(vector_writer *self, const char *origin, const char *name,
                        const char *source) {
    *self = (vector_writer){0};
    self->stream = open_memstream(&self->text, &self->size);
    psxfmv_writer_put(self, "psxfmv-vector 1\norigin %s\n", origin);
    put_text(self, "name", name);
    put_text(self, "source", source);
}

/* Words that fill lines, with a count in place of repeats. */
typedef struct {
    vector_writer *writer;
    const char *opening;
    size_t column;
    size_t repeats;
    char last[WORD_TEXT_SIZE];
} word_list;

/* An empty word ends the list. */
static void add_word(word_list *list, const char *word) {
    if (list->repeats != 0 && strcmp(word, list->last) != 0) {
        char text[WORD_TEXT_SIZE + 24];
        const int length = snprintf(text, sizeof text, list->repeats == 1 ? " %s" : " %s*%zu",
                                    list->last, list->repeats);
        if (list->column == 0 || list->column + (size_t)length > LINE_COLUMNS) {
            psxfmv_writer_put(list->writer, "%s%s", list->column == 0 ? "" : "\n", list->opening);
            list->column = strlen(list->opening);
        }
        psxfmv_writer_put(list->writer, "%s%s", text, *word == 0 ? "\n" : "");
        list->column += (size_t)length;
        list->repeats = 0;
    }
    snprintf(list->last, sizeof list->last, "%s", word);
    list->repeats++;
}

static void add_number(word_list *list, int digits, int32_t value) {
    char word[16];
    if (digits == 0) {
        snprintf(word, sizeof word, "%d", value);
    } else {
        snprintf(word, sizeof word, "%0*x", digits, (uint32_t)value);
    }
    add_word(list, word);
}

void psxfmv_writer_list(vector_writer *self, const char *opening, int digits, const int32_t *values,
                        size_t count) {
    word_list list = {.writer = self, .opening = opening};
    for (size_t i = 0; i < count; i++) {
        add_number(&list, digits, values[i]);
    }
    add_word(&list, "");
}

static void put_halfwords(vector_writer *self, const char *opening, const uint16_t *values,
                          size_t count) {
    word_list list = {.writer = self, .opening = opening};
    for (size_t i = 0; i < count; i++) {
        add_number(&list, 4, values[i]);
    }
    add_word(&list, "");
}

void psxfmv_writer_bytes(vector_writer *self, const char *opening, const uint8_t *bytes,
                         size_t count, size_t word) {
    word_list list = {.writer = self, .opening = opening};
    for (size_t at = 0; at < count; at += word) {
        char text[WORD_TEXT_SIZE];
        psxfmv_hex_write(bytes + at, count - at < word ? count - at : word, text);
        add_word(&list, text);
    }
    add_word(&list, "");
}

static void put_quant(vector_writer *self, const char *name, const uint8_t quant[64],
                      const uint8_t standard[64]) {
    if (memcmp(quant, standard, 64) != 0) {
        char text[2 * 64 + 1];
        psxfmv_hex_write(quant, 64, text);
        psxfmv_writer_put(self, "quant %s %s\n", name, text);
    }
}

static void put_tables(vector_writer *self, const psxfmv_mdec_tables *tables) {
    const psxfmv_mdec_tables *standard = &psxfmv_mdec_standard_tables;
    put_quant(self, "luma", tables->luma_quant, standard->luma_quant);
    put_quant(self, "chroma", tables->chroma_quant, standard->chroma_quant);
    for (size_t row = 0; row < 8; row++) {
        if (memcmp(tables->scale + 8 * row, standard->scale + 8 * row, 8 * sizeof(int16_t)) != 0) {
            char opening[16];
            snprintf(opening, sizeof opening, "scale %zu", row);
            put_halfwords(self, opening, (const uint16_t *)tables->scale + 8 * row, 8);
        }
    }
}

/* A word is one row of a block. */
static void put_pixels(vector_writer *self, picture_shape shape, const uint8_t *bytes) {
    const size_t bits = psxfmv_depth_bits(shape.format.depth);
    word_list list = {.writer = self, .opening = "pixels"};
    for (size_t row = 0; row < 8 * shape_blocks(shape); row++) {
        const place at = psxfmv_blocks_place(shape, 8 * row);
        const size_t seen = at.x < shape.width && at.y < shape.height
                                ? min_u32(8, shape.width - at.x) * bits / 8
                                : 0;
        char text[WORD_TEXT_SIZE];
        psxfmv_hex_write(bytes + row * bits, bits, text);
        memset(text + 2 * seen, '-', 2 * (bits - seen));
        add_word(&list, text);
    }
    add_word(&list, "");
}

void psxfmv_writer_picture(vector_writer *self, const vector_picture *picture, const uint8_t *bytes,
                           uint16_t mask) {
    const picture_shape shape = picture->shape;
    psxfmv_writer_put(self, "\npicture %u %ux%u%s%s%s", depth_number(shape.format.depth),
                      shape.width, shape.height, shape.format.is_signed ? " signed" : "",
                      shape.format.bit15 ? " bit15" : "", picture->uses_dma ? " dma" : "");
    psxfmv_writer_put(self, mask == UINT16_MAX ? "\n" : " mask %04x\n", mask);
    put_tables(self, &picture->input.tables);
    put_halfwords(self, "codes", picture->input.codes, picture->input.count);
    put_pixels(self, shape, bytes);
}

const char *psxfmv_writer_text(vector_writer *self, psxfmv_report *report) {
    if (self->stream == NULL || fflush(self->stream) != 0 || ferror(self->stream)) {
        psxfmv_fail(report, "out of memory");
        return NULL;
    }
    return self->text;
}

void psxfmv_writer_close(vector_writer *self) {
    if (self->stream != NULL) {
        fclose(self->stream);
    }
    free(self->text);
    *self = (vector_writer){0};
}
