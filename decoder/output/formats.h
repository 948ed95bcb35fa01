/* The file formats that need more than the bytes as they are. */
#ifndef PSXFMV_DECODER_OUTPUT_FORMATS_H
#define PSXFMV_DECODER_OUTPUT_FORMATS_H

#include <psxfmv/output.h>

#include "decoder/output/file.h"

bool psxfmv_png_write(output_file *file, const psxfmv_picture *picture, psxfmv_report *report);

/* sequence.c: a file for each frame. docs/cli.md has their names. */
typedef struct {
    const char *path;
    const char *extension;
    uint32_t done; /* numbers count from 1 at the start of the whole movie */
    uint32_t last;
    uint32_t total;
} file_sequence;

static inline file_sequence sequence_of(const char *path, psxfmv_output_format format,
                                        const psxfmv_item *item) {
    const uint32_t last = item->frames_before + item->frames;
    return (file_sequence){path, psxfmv_output_format_name(format), item->frames_before, last,
                           last + item->frames_after};
}

/* The next file's, for the caller to free. */
char *psxfmv_sequence_name(file_sequence *self, psxfmv_report *report);
bool psxfmv_sequence_check_free(file_sequence self, psxfmv_report *report);
bool psxfmv_sequence_create(file_sequence *self, output_file *file, bool force,
                            psxfmv_report *report);

/* `samples` counts both channels. */
bool psxfmv_wav_write_header(output_file *file, psxfmv_xa_format format, uint64_t samples,
                             psxfmv_report *report);

#endif
