/* The image formats. Each is one file, and one row of the table in disc.c. */
#ifndef PSXFMV_DECODER_DISC_IMAGE_H
#define PSXFMV_DECODER_DISC_IMAGE_H

#include "decoder/base/input.h"

enum { SECTOR_RAW = 2352, SECTOR_MODE_2 = 2336, SECTOR_DATA = 2048, IMAGE_PROBE_BYTES = 512 };

extern const uint8_t psxfmv_sector_sync[12];

/* Where the sectors are. */
typedef struct {
    input_file file;
    uint64_t offset;
    uint64_t size;
    unsigned sector_size;
} image_track;

typedef struct {
    const char *name;
    bool (*probe)(const char *path, const uint8_t start[IMAGE_PROBE_BYTES]);
    /* `track` comes as the whole of the file that was named, with no sector size. */
    bool (*open)(image_track *track, psxfmv_report *report);
} image_format;

extern const image_format psxfmv_image_cue;
extern const image_format psxfmv_image_riff;
extern const image_format psxfmv_image_raw;

/* Sets the sector size from the content, or leaves it alone if that shows none. */
bool psxfmv_track_find_sector_size(image_track *track, psxfmv_report *report);

#endif
