/* A clock, and the summary of repeated measurements. */
#ifndef PSXFMV_BENCH_TIMING_H
#define PSXFMV_BENCH_TIMING_H

#include <stddef.h>

typedef struct {
    double least;
    double median;
    double most;
} spread;

double psxfmv_seconds_now(void);

/* Sorts the values. */
spread psxfmv_spread_of(double *values, size_t count);

#endif
