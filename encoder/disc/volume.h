/* The ISO 9660 file system, with XA's attributes, of a disc that has one file. */
#ifndef PSXFMV_ENCODER_DISC_VOLUME_H
#define PSXFMV_ENCODER_DISC_VOLUME_H

#include "encoder/disc/writer.h"

enum { VOLUME_FILE_SECTOR = 23 };

typedef struct {
    const char *named_after; /* a path, whose name gives the label and the file's */
    const char *extension;
    uint32_t sectors;
    uint8_t file_number;
    bool has_sound;
} volume_plan;

/* The file's sectors have just been written. Writes what comes after them and before them. */
bool psxfmv_write_volume(output_file *bin, const volume_plan *plan, psxfmv_report *report);

#endif
