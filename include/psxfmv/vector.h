/* Vectors: text files of bus operations, with the answers that a console gives. The format is in
 * docs/vectors.md. */
#ifndef PSXFMV_VECTOR_H
#define PSXFMV_VECTOR_H

#include <psxfmv/report.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct psxfmv_vector psxfmv_vector;

psxfmv_vector *psxfmv_vector_load(const char *path, psxfmv_report *report);
void psxfmv_vector_free(psxfmv_vector *vector);

/* "captured", "documented", "inferred" or "model". */
const char *psxfmv_vector_origin(const psxfmv_vector *vector);

/* "" if it has none. */
const char *psxfmv_vector_name(const psxfmv_vector *vector);
const char *psxfmv_vector_source(const psxfmv_vector *vector);

typedef struct {
    bool passed;
    uint64_t checks; /* the values compared */
    uint64_t cycles;
    char failure[PSXFMV_MESSAGE_SIZE]; /* file, line, cycle, expected and actual */
} psxfmv_verdict;

/* Runs it on the model, from power-on to its first mismatch. Returns false only if it cannot. */
bool psxfmv_vector_run(const psxfmv_vector *vector, psxfmv_verdict *verdict, psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
