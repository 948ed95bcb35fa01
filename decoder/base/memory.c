#include "decoder/base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void *checked(void *memory, psxfmv_report *report) {
    if (memory == NULL) {
        psxfmv_fail(report, "out of memory");
    }
    return memory;
}

void *psxfmv_allocate(size_t size, psxfmv_report *report) {
    return checked(calloc(size == 0 ? 1 : size, 1), report);
}

void *psxfmv_reserve(void *array, size_t *capacity, size_t count, size_t element_size,
                     psxfmv_report *report) {
    if (array != NULL && count <= *capacity) {
        return array;
    }
    const size_t larger = count + count / 2 + 8;
    void *moved =
        count < SIZE_MAX / 4 / element_size ? realloc(array, larger * element_size) : NULL;
    if (moved != NULL) {
        *capacity = larger;
    }
    return checked(moved, report);
}

char *psxfmv_format(psxfmv_report *report, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = psxfmv_allocate(size, report);
    if (text != NULL) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}
