/* The file formats that need more than the bytes as they are. */
#ifndef PSXFMV_DECODER_OUTPUT_FORMATS_H
#define PSXFMV_DECODER_OUTPUT_FORMATS_H

#include <psxfmv/output.h>

#include "decoder/output/file.h"

bool psxfmv_png_write(output_file *file, const psxfmv_picture *picture, psxfmv_report *report);

/* The name of frame `number`, from 1, of so many. */
char *psxfmv_png_name(const char *path, uint32_t number, uint32_t frames, psxfmv_report *report);

/* `samples` counts both channels. */
bool psxfmv_wav_write_header(output_file *file, psxfmv_xa_format format, uint64_t samples,
                             psxfmv_report *report);

#endif
