/* FFmpeg's IDCT, through its public AVDCT interface. The library is loaded only when the lab asks:
 * linking it would add its start-up time and memory to every other command. */
#include "bench/idct/algorithms.h"

#ifdef HAVE_AVCODEC
#include <libavcodec/avdct.h>
#include <libavcodec/version.h>

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

/* With its default choice of algorithm, which its MDEC decoder also makes. NULL if it failed. */
static AVDCT *transform;

static void load_library(void) {
    void *library = dlopen("libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR), RTLD_LAZY);
    if (library == NULL) {
        return;
    }
    AVDCT *(*allocate)(void) = NULL;
    int (*start)(AVDCT *) = NULL;
    *(void **)&allocate = dlsym(library, "avcodec_dct_alloc");
    *(void **)&start = dlsym(library, "avcodec_dct_init");
    transform = allocate != NULL && start != NULL ? allocate() : NULL;
    if (transform != NULL && start(transform) < 0) {
        transform->idct = NULL;
    }
}

static void prepare(const int16_t coefficients[64], int16_t prepared[64]) {
    for (unsigned i = 0; i < 64; i++) {
        prepared[transform->idct_permutation[i]] = whole_coefficient(coefficients[i]);
    }
}

static void native(const int16_t prepared[64], int16_t samples[64]) {
    memcpy(samples, prepared, 64 * sizeof *samples);
    transform->idct(samples);
}

static void idct(const int16_t coefficients[64], int16_t samples[64]) {
    prepare(coefficients, samples);
    transform->idct(samples);
}

void psxfmv_variants_add_ffmpeg(variant_list *list) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_library);
    if (transform != NULL && transform->idct != NULL) {
        list->variants[list->count++] =
            (idct_variant){"ffmpeg", FAMILY_FFMPEG, idct, .prepare = prepare, .native = native};
    }
}
#else
void psxfmv_variants_add_ffmpeg(variant_list *list) {
    (void)list;
}
#endif
