#include "bench/timing.h"

#include <stdlib.h>
#include <time.h>

double psxfmv_seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

spread psxfmv_spread_of(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare);
    return (spread){values[0], (values[(count - 1) / 2] + values[count / 2]) / 2,
                    values[count - 1]};
}
