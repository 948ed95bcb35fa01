/* A copy of an image, in which sectors are then changed. */
#ifndef PSXFMV_ENCODER_DISC_COPY_H
#define PSXFMV_ENCODER_DISC_COPY_H

#include "encoder/disc/writer.h"

typedef struct {
    psxfmv_disc *disc;
    output_file *file;
    bool is_bin; /* all its sectors, raw; else its file, byte for byte */
} image_copy;

/* Whether such a copy can be made, and would lose nothing. */
bool psxfmv_copy_check(const image_copy *self, psxfmv_report *report);

bool psxfmv_copy_make(const image_copy *self, psxfmv_report *report);

/* Replaces the start of a sector's data, and rebuilds its EDC and ECC. */
bool psxfmv_copy_change(const image_copy *self, uint32_t number, const uint8_t *data, size_t size,
                        psxfmv_report *report);

#endif
