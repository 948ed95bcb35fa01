/* Pictures and samples, which are files of their own or lie at any word of an archive. Each kind is
 * one file, and one row of the table in search.c. */
#ifndef PSXFMV_DECODER_STILL_STILL_H
#define PSXFMV_DECODER_STILL_STILL_H

#include <psxfmv/picture.h>

#include "decoder/stream/catalog.h"

enum { STILL_HEAD_BYTES = 48 };

typedef struct {
    psxfmv_media *media;
    psxfmv_report *report;
    data_space space; /* the whole of the disc or the file */
    uint64_t at;
    uint64_t end;   /* of what has been found */
    uint64_t tried; /* the bytes that were unpacked in vain */
    uint8_t head[STILL_HEAD_BYTES];
} still_search;

/* A file that starts as one is taken at its word, and its faults are reported. */
static inline bool search_is_sure(const still_search *self) {
    return self->space.disc == NULL && self->at == 0;
}

/* search.c. The first is for the bytes at the start of a file. */
bool psxfmv_still_probe(const uint8_t head[STILL_HEAD_BYTES]);
bool psxfmv_still_search_file(psxfmv_media *media, psxfmv_report *report);
bool psxfmv_still_search_sector(still_search *self, const uint8_t *data, uint32_t number);
bool psxfmv_still_add(still_search *self, psxfmv_item item, uint64_t at, uint64_t bytes);

/* Each adds what is at `at`, if it is of its kind. */
bool psxfmv_still_try_bs(still_search *self);
bool psxfmv_still_try_tim(still_search *self);
bool psxfmv_still_try_vag(still_search *self);
bool psxfmv_still_try_vab(still_search *self);

/* tim.c. The frame is the file, and its number the palette. */
bool psxfmv_tim_paint(const psxfmv_frame *frame, psxfmv_picture *picture, psxfmv_report *report);

#endif
