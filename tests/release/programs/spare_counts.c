/* Part of the tool in `make coverage`. Under a limit on the size of files, gcov would cut short the
 * counts of every other run, and complain, so such a run is not counted. */
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* gcov writes after this. */
static void silence_errors(void) {
    close(STDERR_FILENO);
}

__attribute__((constructor)) static void spare_counts(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        setenv("GCOV_PREFIX", "/dev/null", 1);
        atexit(silence_errors);
    }
}
