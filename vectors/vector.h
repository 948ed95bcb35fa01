/* A vector after parsing. Every statement comes down to a few kinds of step. */
#ifndef PSXFMV_VECTORS_VECTOR_H
#define PSXFMV_VECTORS_VECTOR_H

#include <psxfmv/vector.h>

typedef enum {
    STEP_WRITE,
    STEP_READ,
    STEP_HASH,
    STEP_WAIT,
    STEP_MARK,
    STEP_UNTIL,
    STEP_DMA
} step_kind;

typedef struct {
    step_kind kind;
    unsigned line;
    uint32_t address;
    uint32_t stride; /* between repeats: 0 at a port, and 4 in RAM */
    uint32_t value;
    uint32_t mask;
    uint32_t count; /* repeats, words to hash, cycles to wait, or the latest cycle of `until` */
    uint32_t earliest;
    uint8_t channel;
    uint16_t block_words;
    uint16_t blocks;
} vector_step;

struct psxfmv_vector {
    char *path;
    char *text; /* holds the name and the source */
    const char *origin;
    const char *name;
    const char *source;
    vector_step *steps;
    size_t count;
    size_t capacity;
};

/* status_text.c. Both list the fields of the MDEC's status that `mask` touches. */
enum { STATUS_TEXT_SIZE = 160 };
void psxfmv_status_describe(uint32_t status, uint32_t mask, char text[STATUS_TEXT_SIZE]);
void psxfmv_status_name_fields(uint32_t mask, char text[STATUS_TEXT_SIZE]);

#endif
