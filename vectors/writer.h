/* The text of a vector, made in memory a statement at a time. */
#ifndef PSXFMV_VECTORS_WRITER_H
#define PSXFMV_VECTORS_WRITER_H

#include "vectors/vector.h"

/* It must not move while it is open. Running out of memory shows at the end. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} vector_writer;

void psxfmv_writer_open(vector_writer *self, const char *origin, const char *name,
                        const char *source);
void psxfmv_writer_put(vector_writer *self, const char *format, ...) PSXFMV_PRINTF;

/* Values of so many hex digits, or decimal ones for 0, on lines that each start with `opening`. */
void psxfmv_writer_list(vector_writer *self, const char *opening, int digits, const int32_t *values,
                        size_t count);

/* `bytes` are in the order of blocks.h. What lies beyond the picture's edges is left open. */
void psxfmv_writer_picture(vector_writer *self, const vector_picture *picture, const uint8_t *bytes,
                           uint16_t mask);

/* Hex bytes, in words of `word` bytes. */
void psxfmv_writer_bytes(vector_writer *self, const char *opening, const uint8_t *bytes,
                         size_t count, size_t word);

/* The text so far, which is good until more is put; NULL if memory ran out. */
const char *psxfmv_writer_text(vector_writer *self, psxfmv_report *report);
void psxfmv_writer_close(vector_writer *self);

#endif
