/* A file that is read at any offset. */
#ifndef PSXFMV_DECODER_BASE_INPUT_H
#define PSXFMV_DECODER_BASE_INPUT_H

#include <psxfmv/report.h>

#include <stddef.h>
#include <stdint.h>

/* All zeros is a closed file. */
typedef struct {
    char *path;
    int descriptor;
    uint64_t size;
} input_file;

/* An empty file is an error. */
bool psxfmv_input_open(input_file *file, const char *path, psxfmv_report *report);
void psxfmv_input_close(input_file *file);

/* What lies past the end of the file reads as zeros. */
bool psxfmv_input_read(const input_file *file, uint64_t offset, void *bytes, size_t size,
                       psxfmv_report *report);

/* The whole file and a zero byte, for the caller to free. */
uint8_t *psxfmv_input_load(const input_file *file, size_t limit, psxfmv_report *report);

/* Whether `path` is another name for this file. */
bool psxfmv_input_is(const input_file *file, const char *path);

/* What follows the last '/'. */
const char *psxfmv_path_name(const char *path);

/* What follows the name's last '.', or "". */
const char *psxfmv_path_extension(const char *path);

/* Of the path without that extension and its '.', as printf's "%.*s" takes it. */
int psxfmv_path_stem_length(const char *path);

#endif
