/* Some discs were mastered with a stream's raw sectors as the bytes of an ordinary file. A console
 * cannot play those, but all of it is there. */
#ifndef PSXFMV_DECODER_DISC_NESTED_H
#define PSXFMV_DECODER_DISC_NESTED_H

#include <psxfmv/disc.h>

typedef struct {
    psxfmv_disc *disc; /* NULL if there is none. Close it before the outer one */
    uint64_t offset;   /* in the outer disc's data, at 2048 bytes a sector */
    uint32_t end;      /* the outer sector after it */
} nested_stream;

/* A quick test of a sector's data. */
bool psxfmv_nested_may_start(const uint8_t *data);

/* Follows it both ways from that sector, within those from `first` to before `end`. */
bool psxfmv_nested_open(psxfmv_disc *outer, uint32_t sector, uint32_t first, uint32_t end,
                        nested_stream *stream, psxfmv_report *report);

#endif
