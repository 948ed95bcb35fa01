/* Vectors: text files of bus operations, with the answers that a console gives. The format is in
 * docs/vectors.md. */
#ifndef PSXFMV_VECTOR_H
#define PSXFMV_VECTOR_H

#include <psxfmv/device.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct psxfmv_vector psxfmv_vector;

psxfmv_vector *psxfmv_vector_load(const char *path, psxfmv_report *report);
/* From UTF-8 text in memory. `path` is for messages. */
psxfmv_vector *psxfmv_vector_parse(const char *path, const char *text, psxfmv_report *report);
void psxfmv_vector_free(psxfmv_vector *vector);

/* "captured", "documented", "inferred" or "model". */
const char *psxfmv_vector_origin(const psxfmv_vector *vector);

/* "" if it has none. */
const char *psxfmv_vector_name(const psxfmv_vector *vector);
const char *psxfmv_vector_source(const psxfmv_vector *vector);

typedef struct psxfmv_comparison psxfmv_comparison;

/* Release it after use. */
typedef struct {
    bool passed;
    bool skipped;    /* the device lacks a feature, or the level is too low */
    uint64_t checks; /* the values compared */
    uint64_t cycles;
    unsigned line;
    char
        failure[PSXFMV_MESSAGE_SIZE]; /* file, line, cycle, expected and actual; or what it needs */
    psxfmv_comparison *comparison;    /* for a picture or a sound that differs; otherwise NULL */
} psxfmv_verdict;

/* Runs it from power-on to its first mismatch. Returns false only if it runs out of memory. */
bool psxfmv_vector_run_on(const psxfmv_vector *vector, const psxfmv_device *device,
                          psxfmv_level level, psxfmv_verdict *verdict, psxfmv_report *report);

/* The same on the model, at the timing level. */
bool psxfmv_vector_run(const psxfmv_vector *vector, psxfmv_verdict *verdict, psxfmv_report *report);

void psxfmv_verdict_release(psxfmv_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
