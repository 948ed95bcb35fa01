#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "bench/idct/algorithms.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"

static const char user_function[] = "psxfmv_user_idct";

/* A psxfmv_idct has no context, so each instruction set needs a function of its own. */
static void console_idct(size_t level, const int16_t coefficients[64], int16_t samples[64]) {
    int8_t narrow[64];
    psxfmv_dsp_at(level)->idct_blocks(psxfmv_mdec_standard_tables.scale, coefficients, narrow, 1);
    for (unsigned i = 0; i < 64; i++) {
        samples[i] = narrow[i];
    }
}

static void console_0(const int16_t coefficients[64], int16_t samples[64]) {
    console_idct(0, coefficients, samples);
}

static void console_1(const int16_t coefficients[64], int16_t samples[64]) {
    console_idct(1, coefficients, samples);
}

static void console_2(const int16_t coefficients[64], int16_t samples[64]) {
    console_idct(2, coefficients, samples);
}

bool psxfmv_variants_list(variant_list *list, psxfmv_report *report) {
    static const psxfmv_idct consoles[] = {console_0, console_1, console_2};
    static const idct_variant others[] = {
        {"double", FAMILY_OURS, .idct = psxfmv_idct_double},
        {"psx-spx", FAMILY_OURS, .idct = psxfmv_idct_psx_spx},
        {"matrix-4bit", FAMILY_OURS, .idct = psxfmv_idct_four_bits},
        {"aan-float", FAMILY_OURS, .idct = psxfmv_idct_aan_float},
        {"aan-fixed", FAMILY_OURS, .idct = psxfmv_idct_aan_fixed},
        {"llm-fixed", FAMILY_OURS, .idct = psxfmv_idct_llm_fixed},
    };
    const psxfmv_dsp *best = psxfmv_dsp_choose(report);
    if (best == NULL) {
        return false;
    }
    psxfmv_idct_prepare();
    list->count = 0;
    for (const psxfmv_dsp *dsp = NULL; dsp != best && list->count < COUNT_OF(consoles);) {
        dsp = psxfmv_dsp_at(list->count);
        idct_variant *variant = &list->variants[list->count];
        *variant = (idct_variant){.family = FAMILY_CONSOLE, consoles[list->count++], dsp};
        snprintf(variant->name, sizeof variant->name, "console-%s", dsp->name);
    }
    memcpy(list->variants + list->count, others, sizeof others);
    list->count += COUNT_OF(others);
    psxfmv_variants_add_ffmpeg(list);
    return true;
}

bool psxfmv_variant_is_path(const char *name) {
    return strchr(name, '/') != NULL || strcmp(psxfmv_path_extension(name), "so") == 0;
}

/* It stays loaded for as long as the program runs. */
static const idct_variant *load_variant(variant_list *list, const char *path,
                                        psxfmv_report *report) {
    if (list->count == LAB_MOST_VARIANTS) {
        psxfmv_fail(report, "%s: over the limit of %d variants", path, LAB_MOST_VARIANTS);
        return NULL;
    }
    /* Given a bare name, dlopen would search the system's folders and not this one. */
    char *located = psxfmv_format(report, "%s%s", strchr(path, '/') == NULL ? "./" : "", path);
    if (located == NULL) {
        return NULL;
    }
    void *library = dlopen(located, RTLD_NOW);
    free(located);
    if (library == NULL) {
        psxfmv_fail(report, "cannot load the IDCT: %s; it must be built with -shared -fPIC",
                    dlerror());
        return NULL;
    }
    idct_variant *variant = &list->variants[list->count];
    *variant = (idct_variant){.family = FAMILY_USER};
    snprintf(variant->name, sizeof variant->name, "%s", psxfmv_path_name(path));
    *(void **)&variant->idct = dlsym(library, user_function);
    if (variant->idct == NULL) {
        psxfmv_fail(report, "%s: it exports no function %s (from C++, declare it extern \"C\")",
                    path, user_function);
        dlclose(library);
        return NULL;
    }
    list->count++;
    return variant;
}

const idct_variant *psxfmv_variants_find(variant_list *list, const char *name,
                                         psxfmv_report *report) {
    if (psxfmv_variant_is_path(name)) {
        return load_variant(list, name, report);
    }
    char names[LAB_MOST_VARIANTS * (LAB_NAME_SIZE + 2)] = "";
    const idct_variant *fastest_console = NULL;
    for (size_t i = 0, at = 0; i < list->count; i++) {
        const idct_variant *variant = &list->variants[i];
        if (strcmp(name, variant->name) == 0) {
            return variant;
        }
        fastest_console = variant->family == FAMILY_CONSOLE ? variant : fastest_console;
        at += (size_t)snprintf(names + at, sizeof names - at, "%s, ", variant->name);
    }
    if (strcmp(name, "console") == 0) {
        return fastest_console;
    }
    if (strcmp(name, "ffmpeg") == 0) {
        psxfmv_fail(report,
                    "FFmpeg's IDCT is not built in; install libavcodec-dev, and build again");
    } else {
        psxfmv_fail(report, "there is no IDCT \"%s\" here; choose from %sor a .so file", name,
                    names);
    }
    return NULL;
}
