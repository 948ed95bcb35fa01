/* Files whose names differ by a number, such as "shot-%04d.png". */
#ifndef PSXFMV_ENCODER_INPUT_NUMBERED_H
#define PSXFMV_ENCODER_INPUT_NUMBERED_H

#include <psxfmv/report.h>

/* Whether the file's name has a %d or a %0Nd. */
bool psxfmv_is_numbered(const char *path);

/* For the caller to free. A path that is not numbered gives itself. */
char *psxfmv_numbered_name(const char *path, uint32_t number, psxfmv_report *report);

/* Fails if there is no such file, or one is missing between the first and the last. */
bool psxfmv_numbered_find(const char *path, uint32_t *first, uint32_t *count,
                          psxfmv_report *report);

#endif
