/* A shell command that is talked to in lines, and trusted with nothing: it may stop, stall or
 * babble. */
#ifndef PSXFMV_VECTORS_DEVICE_CHILD_H
#define PSXFMV_VECTORS_DEVICE_CHILD_H

#include <psxfmv/report.h>

#include <stddef.h>
#include <sys/types.h>

/* The longest line is ten seconds of sound, in decimal. */
enum { CHILD_LINE_BYTES = 8 << 20, CHILD_OUTBOX_BYTES = 32 << 10 };

/* Start from zeros, with a timeout. After trouble it has been stopped, and every call does nothing.
 */
typedef struct {
    unsigned timeout_seconds;
    pid_t pid; /* 0 if it is not running */
    int to;
    int from;
    double deadline;
    char trouble[300];
    char request[48]; /* the start of the last, for messages */
    size_t outbox_size;
    size_t inbox_start;
    size_t inbox_end;
    char outbox[CHILD_OUTBOX_BYTES];
    char inbox[CHILD_LINE_BYTES];
} child;

void psxfmv_child_start(child *self, const char *command);

/* Closes its input, and kills whatever has not ended soon after. */
void psxfmv_child_stop(child *self);

/* Stops it, and keeps the first cause. */
void psxfmv_child_fail(child *self, const char *format, ...) PSXFMV_PRINTF;

/* One line, without its ending, of less than 8 KiB. It may be held back until an answer is wanted.
 */
void psxfmv_child_send(child *self, const char *format, ...) PSXFMV_PRINTF;

/* Starts the clock for an answer, which may take several lines. */
void psxfmv_child_await(child *self);

/* The next line that is not blank or a comment, good until the next call; NULL after trouble. */
char *psxfmv_child_line(child *self);

#endif
