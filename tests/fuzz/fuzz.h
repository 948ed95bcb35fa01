/* One libFuzzer program for every target, which PSXFMV_FUZZ_TARGET names. See docs/safety.md. */
#ifndef PSXFMV_TESTS_FUZZ_FUZZ_H
#define PSXFMV_TESTS_FUZZ_FUZZ_H

#include <psxfmv/device.h>
#include <psxfmv/machine.h>
#include <psxfmv/media.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} fuzz_input;

enum { MOST_FUZZ_FILES = 6 };

typedef struct {
    const char *name;
    void (*run)(fuzz_input input);
    /* If there are any, the input is unpacked into these, and the first is the one to open. */
    const char *files[MOST_FUZZ_FILES];
    size_t settings_bytes; /* of the input, which come before the files */
} fuzz_target;

/* main.c */
extern const fuzz_target *chosen_target;
_Noreturn void broken(const char *promise);
#define REQUIRE(promise) ((promise) ? (void)0 : broken(#promise))

/* Returns `ok`, and requires a failure to have a message, which it clears. */
bool explained(bool ok, psxfmv_report *report);

/* For output that is not looked at. */
FILE *nowhere(void);

/* Reads every byte, so that AddressSanitizer checks that they are there. */
void touch(const void *bytes, size_t size);

/* A little-endian number off the front, and zeros once the input is used up. */
uint32_t take(fuzz_input *input, size_t bytes);

/* files.c */
void enter_scratch_folder(void);
void unpack_files(fuzz_input input, const char *const names[MOST_FUZZ_FILES]);

/* stand_ins.c. While this is not negative, it is the CRC of any CHD's map. */
extern int stated_map_crc;

/* Whether an importer's search for a seed ends at the first, without running the vector. */
extern bool passes_every_vector;

/* items.c. Opens the target's first file, and decodes the start of its first items. */
typedef struct {
    psxfmv_media_options options;
    unsigned choice; /* of depth, rounding and the like */
    bool plays;      /* through the chip models as well */
    bool copies;     /* MPEG, as it is */
} item_use;

void use_items(item_use use);

/* images.c */
void fuzz_image(fuzz_input input);
void fuzz_chd(fuzz_input input);
void fuzz_pbp(fuzz_input input);
void fuzz_volume(fuzz_input input);

/* streams.c */
void fuzz_containers(fuzz_input input);
void fuzz_bitstreams(fuzz_input input);
void fuzz_audio(fuzz_input input);
void fuzz_mpeg(fuzz_input input);

/* vectors.c */
void fuzz_vectors(fuzz_input input);
void fuzz_importers(fuzz_input input);
void fuzz_devices(fuzz_input input);

/* hurried.c. The model as a device that soon has trouble, however long it is asked to run. */
const psxfmv_device *hurried_model(void);

/* chips.c */
void fuzz_mdec(fuzz_input input);
void fuzz_cdrom(fuzz_input input);
void fuzz_states(fuzz_input input);

/* traffic.c. Each takes accesses and waits from the input, until that or `cycles` is used up. */
void drive_mdec(psxfmv_machine *machine, fuzz_input input, uint32_t cycles, bool ticks);
void drive_cdrom(psxfmv_machine *machine, fuzz_input input, uint32_t cycles);

/* mixed_disc.c. Every kind of track and sector, within a minute of the start. */
extern const psxfmv_cd_disc mixed_disc;

#endif
