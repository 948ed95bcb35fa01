/* How the libraries tell of trouble. They never print or exit: a function that fails returns false
 * or NULL, and leaves in `error` a message that names the file, the place and the cause. */
#ifndef PSXFMV_REPORT_H
#define PSXFMV_REPORT_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_MESSAGE_SIZE 1024

typedef struct {
    const char *activity; /* such as "scanning" */
    const char *unit;     /* in the plural, such as "sectors" */
    uint64_t done;
    uint64_t total;
} psxfmv_progress;

/* Start from zeros. */
typedef struct {
    /* Told of damage that was worked around. May be NULL. */
    void (*on_warning)(void *context, const char *message);
    void *context;
    bool strict; /* such damage is an error instead */
    char error[PSXFMV_MESSAGE_SIZE];
    /* Called many times a second during long work, and returns false to stop it. May be NULL. */
    bool (*on_progress)(void *context, const psxfmv_progress *progress);
} psxfmv_report;

#ifdef __GNUC__
#define PSXFMV_PRINTF __attribute__((format(printf, 2, 3)))
#else
#define PSXFMV_PRINTF
#endif

/* Control characters, which a name from a file may hold, become '?' in both. */

/* Sets the error and returns false. */
bool psxfmv_fail(psxfmv_report *report, const char *format, ...) PSXFMV_PRINTF;

/* Both return whether to go on. */
bool psxfmv_warn(psxfmv_report *report, const char *format, ...) PSXFMV_PRINTF;
bool psxfmv_advance(psxfmv_report *report, psxfmv_progress progress);

#ifdef __cplusplus
}
#endif

#endif
