/* Allocation that reports its failure. */
#ifndef PSXFMV_DECODER_BASE_MEMORY_H
#define PSXFMV_DECODER_BASE_MEMORY_H

#include <psxfmv/report.h>

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed. */
void *psxfmv_allocate(size_t size, psxfmv_report *report);

/* Returns the array with room for `count` elements, or NULL, which leaves it as it was. */
void *psxfmv_reserve(void *array, size_t *capacity, size_t count, size_t element_size,
                     psxfmv_report *report);

/* A new string, as printf would write it. */
char *psxfmv_format(psxfmv_report *report, const char *format, ...) PSXFMV_PRINTF;

#endif
