#include <stdio.h>

#include "tests/fuzz/fuzz.h"

static const fuzz_target targets[] = {
    {"raw", fuzz_image, .files = {"disc.bin", "disc.sbi", "disc.m3s"}},
    {"cue", fuzz_image, .files = {"disc.cue", "1.bin", "2.bin", "3.bin.ecm"}},
    {"chd", fuzz_chd, .files = {"disc.chd"}},
    {"ecm", fuzz_image, .files = {"disc.bin.ecm"}},
    {"pbp", fuzz_pbp, .files = {"disc.pbp"}},
    {"ccd", fuzz_image, .files = {"disc.ccd", "disc.img", "disc.sub"}},
    {"mds", fuzz_image, .files = {"disc.mds", "disc.mdf"}},
    {"nrg", fuzz_image, .files = {"disc.nrg"}},
    {"cdi", fuzz_image, .files = {"disc.cdi"}},
    {"cdz", fuzz_image, .files = {"disc.cdz"}},
    {"iso9660", fuzz_volume, .files = {"disc.iso"}},
    {"containers", fuzz_containers, {"movie.str", "tables"}, 2},
    {"bitstreams", fuzz_bitstreams, {"picture", "tables"}, 4},
    {"audio", fuzz_audio, {"sound.vh", "sound.vb"}, 1},
    {"videocd", fuzz_mpeg, {"disc.bin"}, 1},
    {"mpeg", fuzz_mpeg, {"movie.mpg"}, 1},
    {"vectors", fuzz_vectors, {"test.vec"}, 1},
    {"importers", fuzz_importers, {"psx.log", "heart.mdec", "sunset.mdec", "vram-15bit.png"}, 6},
    {"devices", fuzz_devices, {"lines"}, 1},
    {"states", .run = fuzz_states},
    {"mdec", .run = fuzz_mdec},
    {"cdrom", .run = fuzz_cdrom},
};

const fuzz_target *chosen_target;

void broken(const char *promise) {
    fprintf(stderr, "This does not hold: %s\n", promise);
    abort();
}

bool explained(bool ok, psxfmv_report *report) {
    REQUIRE(ok || report->error[0] != 0);
    report->error[0] = 0;
    return ok;
}

FILE *nowhere(void) {
    static FILE *out;
    out = out != NULL ? out : fopen("/dev/null", "w");
    REQUIRE(out != NULL);
    return out;
}

void touch(const void *bytes, size_t size) {
    static uint8_t copy[4096];
    for (size_t at = 0; at < size; at += sizeof copy) {
        memcpy(copy, (const uint8_t *)bytes + at, (size_t)min_u64(sizeof copy, size - at));
        __asm__ volatile("" : : "r"(copy) : "memory");
    }
}

uint32_t take(fuzz_input *input, size_t bytes) {
    uint32_t value = 0;
    for (size_t i = 0; i < bytes && input->size != 0; i++, input->size--) {
        value |= (uint32_t)*input->bytes++ << 8 * i;
    }
    return value;
}

static void choose_target(void) {
    const char *name = getenv("PSXFMV_FUZZ_TARGET");
    for (size_t i = 0; name != NULL && i < COUNT_OF(targets); i++) {
        if (strcmp(name, targets[i].name) == 0) {
            chosen_target = &targets[i];
            return;
        }
    }
    fprintf(stderr, "Set PSXFMV_FUZZ_TARGET to one of these:\n");
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        printf("%s\n", targets[i].name);
    }
    exit(2);
}

int LLVMFuzzerInitialize(const int *count, char ***arguments);
int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    choose_target();
    enter_scratch_folder();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const fuzz_input input = {bytes, size};
    if (chosen_target->files[0] != NULL) {
        const size_t skipped = (size_t)min_u64(size, chosen_target->settings_bytes);
        unpack_files((fuzz_input){bytes + skipped, size - skipped}, chosen_target->files);
    }
    chosen_target->run(input);
    return 0;
}
