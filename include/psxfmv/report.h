/* How the libraries tell of trouble. They never print or exit: a function that fails returns false
 * or NULL, and leaves in `error` a message that names the file, the place and the cause. */
#ifndef PSXFMV_REPORT_H
#define PSXFMV_REPORT_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_MESSAGE_SIZE 1024

/* Start from zeros. */
typedef struct {
    /* Told of damage that was worked around. May be NULL. */
    void (*on_warning)(void *context, const char *message);
    void *context;
    bool strict; /* such damage is an error instead */
    char error[PSXFMV_MESSAGE_SIZE];
} psxfmv_report;

#ifdef __GNUC__
#define PSXFMV_PRINTF __attribute__((format(printf, 2, 3)))
#else
#define PSXFMV_PRINTF
#endif

/* Control characters, which a name from a file may hold, become '?' in both. */

/* Sets the error and returns false. */
bool psxfmv_fail(psxfmv_report *report, const char *format, ...) PSXFMV_PRINTF;

/* Returns whether to go on. */
bool psxfmv_warn(psxfmv_report *report, const char *format, ...) PSXFMV_PRINTF;

#ifdef __cplusplus
}
#endif

#endif
