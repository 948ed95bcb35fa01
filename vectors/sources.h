/* Finds the vectors in a file or a folder: .vec files, and the captures that can be imported. */
#ifndef PSXFMV_VECTORS_SOURCES_H
#define PSXFMV_VECTORS_SOURCES_H

#include <psxfmv/vector.h>

typedef struct {
    void *context;
    bool captures_only;

    /* `path` starts with the folder that was given. For an import it is where the vector would be
     * saved, and `text` is what would be saved there; otherwise that is NULL. False stops all. */
    bool (*take)(void *context, const char *path, const psxfmv_vector *vector, const char *text,
                 psxfmv_report *report);
    /* One file could not be used, and the search goes on. */
    void (*refuse)(void *context, const char *path, const char *message);
} vector_sink;

/* In the order of their names. Fails only when the sink does. */
bool psxfmv_find_vectors(const char *top, const vector_sink *sink, psxfmv_report *report);

bool psxfmv_is_folder(const char *path);

/* A vector's area is the name of its folder. For the caller to free; NULL if memory ran out. */
char *psxfmv_area_of(const char *path);

#endif
