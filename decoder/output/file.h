/* A file that is written under a hidden name beside its own, and takes its own when complete. */
#ifndef PSXFMV_DECODER_OUTPUT_FILE_H
#define PSXFMV_DECODER_OUTPUT_FILE_H

#include <psxfmv/report.h>

#include <stdio.h>

/* All zeros is a closed file. */
typedef struct {
    FILE *stream;
    char *path;
    char *temporary; /* NULL for standard output, a device or a pipe, which are written in place */
    bool force;
} output_file;

/* Fails if a file has that name. */
bool psxfmv_file_check_free(const char *path, psxfmv_report *report);

/* Makes those that lead to it. The path is changed meanwhile. */
bool psxfmv_file_make_folders(char *path, psxfmv_report *report);

/* A `path` of "-" is standard output. Close the file whether or not this fails. */
bool psxfmv_file_create(output_file *file, const char *path, bool force, psxfmv_report *report);

bool psxfmv_file_write(output_file *file, const void *bytes, size_t size, psxfmv_report *report);

/* Fails with the cause in errno. */
bool psxfmv_file_fail(const output_file *file, psxfmv_report *report);

/* Whether any write to it has. If so, errno is the cause. */
bool psxfmv_stream_has_failed(FILE *stream);

bool psxfmv_file_commit(output_file *file, psxfmv_report *report);

/* Throws away what was not committed. */
void psxfmv_file_close(output_file *file);

#endif
