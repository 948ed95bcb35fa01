/* Writes a stream's sectors. The last few are held back, since a stream's end is marked in them and
 * is not known until it comes. */
#ifndef PSXFMV_ENCODER_DISC_WRITER_H
#define PSXFMV_ENCODER_DISC_WRITER_H

#include <psxfmv/encoder.h>

#include "decoder/disc/codes.h"
#include "decoder/output/file.h"

/* More than the widest spacing of sound. */
enum { HELD_SECTORS = 40 };

/* Set the first three, and leave the rest as zeros. */
typedef struct {
    output_file *file;
    unsigned sector_size;
    uint32_t first_number;
    uint32_t count;
    struct {
        psxfmv_subheader subheader;
        uint8_t data[SECTOR_FORM_2];
    } held[HELD_SECTORS];
} sector_writer;

/* Zeros follow the `size` bytes. */
bool psxfmv_writer_add(sector_writer *self, psxfmv_subheader subheader, const uint8_t *data,
                       size_t size, psxfmv_report *report);

/* Marks the last sound sector as the end of the file, and if asked the very last sector too. */
bool psxfmv_writer_finish(sector_writer *self, bool marks_last, psxfmv_report *report);

/* One sector, at once. */
bool psxfmv_write_sector(output_file *file, const psxfmv_sector *sector, unsigned size,
                         psxfmv_report *report);

/* Both fail for a pipe or a device. `what` is for the error, such as "a VAG". */
bool psxfmv_check_seekable(const output_file *file, const char *what, psxfmv_report *report);
bool psxfmv_seek(output_file *file, uint64_t offset, psxfmv_report *report);

#endif
