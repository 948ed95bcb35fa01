/* Part of the tool in `make coverage`. Under a limit on the size of files, gcov would cut short the
 * counts of every other run, and complain, so such a run is not counted. */
#include <stdlib.h>
#include <sys/resource.h>

__attribute__((constructor)) static void spare_counts(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        setenv("GCOV_PREFIX", "/dev/null", 1);
        setenv("GCOV_ERROR_FILE", "/dev/null", 1);
    }
}
