#include "decoder/output/libav.h"

#include <stddef.h>

#ifdef HAVE_AVCODEC
#include <dlfcn.h>
#include <pthread.h>

#include "decoder/base/memory.h"

static libav functions;
static const char *missing;

/* libavformat brings libavcodec and libavutil. */
static const char *const names[] = {"libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR),
                                    "libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR),
                                    "libswresample.so." AV_STRINGIFY(LIBSWRESAMPLE_VERSION_MAJOR)};

static void *find(void *const *libraries, const char *name) {
    void *found = NULL;
    for (size_t i = 0; found == NULL && i < COUNT_OF(names); i++) {
        found = dlsym(libraries[i], name);
    }
    missing = found == NULL ? name : missing;
    return found;
}

#define FIND(name) *(void **)&functions.name = find(libraries, #name);

static void load(void) {
    void *libraries[COUNT_OF(names)];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        libraries[i] = dlopen(names[i], RTLD_LAZY);
        if (libraries[i] == NULL) {
            missing = names[i];
            return;
        }
    }
    LIBAV_FUNCTIONS(FIND)
    if (missing == NULL) {
        functions.av_log_set_level(AV_LOG_QUIET);
    }
}

const libav *psxfmv_libav_load(const char *purpose, psxfmv_report *report) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (missing != NULL) {
        psxfmv_fail(report, "%s needs FFmpeg's %s; the package ffmpeg brings it", purpose, missing);
    }
    return missing == NULL ? &functions : NULL;
}
#else
const libav *psxfmv_libav_load(const char *purpose, psxfmv_report *report) {
    psxfmv_fail(report,
                "%s needs a build with the packages libavformat-dev, libswscale-dev and "
                "libswresample-dev; writing png, wav or raw and reading png do not",
                purpose);
    return NULL;
}
#endif
