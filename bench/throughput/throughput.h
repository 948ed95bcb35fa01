/* `make bench`: psxfmv beside FFmpeg, and the cycle model beside the console's clock. The method
 * is in docs/performance.md. */
#ifndef PSXFMV_BENCH_THROUGHPUT_THROUGHPUT_H
#define PSXFMV_BENCH_THROUGHPUT_THROUGHPUT_H

#include <psxfmv/report.h>

#include <stdint.h>

#include "bench/timing.h"

/* inputs.c. All three repeat a movie of 2352-byte sectors as one long stream. */
bool write_long_movie(const char *clip, uint32_t least_frames, const char *path,
                      psxfmv_report *report);
bool write_long_disc(const char *clip, uint32_t least_sectors, const char *path,
                     psxfmv_report *report);
bool write_long_sound(const char *clip, uint32_t least_sectors, const char *path,
                      psxfmv_report *report);

bool write_text(const char *path, const char *text, psxfmv_report *report);

/* Writes `sheet`, which must be beside the BIN, on the way. */
bool pack_chd(const char *bin, const char *sheet, const char *chd, psxfmv_report *report);

/* sized_inputs.c. The folder ends with a slash. Returns a path to free, or NULL. */
typedef enum {
    SIZED_MOVIE,
    SIZED_CHD,
    SIZED_MPEG,
    SIZED_SOUNDS,
    SIZED_FILES,
    SIZED_VECTOR
} sized_input;

char *write_sized_input(sized_input kind, unsigned scale, const char *clip, const char *folder,
                        psxfmv_report *report);

/* discs.c and growth.c. Each works in a folder of its own, which it removes. */
bool measure_discs(const char *psxfmv, const char *clip, const char *folder, psxfmv_report *report);
bool measure_growth(const char *psxfmv, const char *clip, const char *folder,
                    psxfmv_report *report);

/* process.c */
#define COMMAND(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    double seconds;
    double peak_megabytes;
    uint64_t bytes; /* of standard output, if they were counted */
} process_cost;

/* The list ends with NULL. Standard output is counted through a pipe, or else thrown away. */
bool measure_process(const char *const *arguments, bool counts_bytes, process_cost *cost,
                     psxfmv_report *report);

/* model.c. Decodes the first picture in a file again and again, and gives the console's seconds for
 * each of ours. */
typedef struct {
    spread by_pictures; /* one `run` for each */
    spread by_events;   /* one for each `next_event`, as in a scheduler */
} mdec_speeds;

bool measure_mdec(const char *path, mdec_speeds *speeds, psxfmv_report *report);

#endif
