/* A device under test, in this process: an emulator's chips behind a few functions.
 *
 *     psxfmv_device mine = {.name = "mine", .features = PSXFMV_HAS_MDEC,
 *                           .power_on = power_on, .read = read, .write = write, .run = run};
 *     return psxfmv_verify(&mine, PSXFMV_LEVEL_DATA, "vectors/suites", stdout) ? 0 : 1;
 *
 * docs/devices.md has the same as a line protocol, for a program in any language. */
#ifndef PSXFMV_DEVICE_H
#define PSXFMV_DEVICE_H

#include <psxfmv/cdrom.h>
#include <psxfmv/report.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A vector that needs a feature that the device lacks is skipped. */
enum {
    PSXFMV_HAS_MDEC = 1 << 0,
    PSXFMV_HAS_CDROM = 1 << 1,
    PSXFMV_HAS_DMA = 1 << 2, /* and RAM */
    PSXFMV_HAS_LID = 1 << 3,
    PSXFMV_HAS_SOUND = 1 << 4,
    PSXFMV_HAS_ADPCM = 1 << 5,
    PSXFMV_HAS_REGIONS = 1 << 6,
    PSXFMV_HAS_MODEL_OPTIONS = 1 << 7, /* our seeds and roundings */
    /* Its MDEC's port gives rows of 16 pixels, where a console's gives blocks of 8x8. */
    PSXFMV_HAS_MACROBLOCK_PORT = 1 << 8,
    PSXFMV_HAS_NEXT = 1 << 9 /* for the protocol; in process, `next_change` itself tells */
};

/* Each compares what the one before does, and more. */
typedef enum { PSXFMV_LEVEL_DATA, PSXFMV_LEVEL_STATUS, PSXFMV_LEVEL_TIMING } psxfmv_level;

typedef enum { PSXFMV_LID_OPEN, PSXFMV_LID_CLOSE, PSXFMV_LID_CLOSE_EMPTY } psxfmv_lid_move;

#define PSXFMV_MOST_HEARD_FRAMES 441000

typedef struct {
    const char *name;
    unsigned features;
    void *context;

    /* Before each vector. `disc` may be NULL; otherwise it is known and turning, and lasts until
     * the vector ends. */
    void (*power_on)(void *context, const psxfmv_cdrom_config *config, const psxfmv_cd_disc *disc);
    /* At physical addresses, and in no time. */
    uint32_t (*read)(void *context, uint32_t address);
    void (*write)(void *context, uint32_t address, uint32_t value);
    void (*run)(void *context, uint32_t cycles);

    /* For the features of those names. `heard` gives the stereo frames since `listen`, up to the
     * most above, and returns how many. The ADPCM decoder runs on from sector to sector. */
    void (*move_lid)(void *context, psxfmv_lid_move move);
    void (*listen)(void *context);
    size_t (*heard)(void *context, int16_t *frames);
    void (*decode_adpcm)(void *context, uint8_t coding, const uint8_t *sector, int16_t *samples);

    /* The rest may be NULL. */

    /* What is at that address stays as it is for so many cycles. Without this, or at 0, it is
     * polled. */
    uint32_t (*next_change)(void *context, uint32_t address);
    /* Called before the features are read, which it may set. */
    void (*prepare)(void *context);
    /* Why the device has stopped working since then, or NULL. It fails the vector. */
    const char *(*trouble)(void *context);
    void (*close)(void *context);
} psxfmv_device;

/* Our own model, with every feature. */
psxfmv_device *psxfmv_device_model(psxfmv_report *report);

/* A shell command that speaks the protocol. It is started when needed, and again after trouble. The
 * caller must ignore SIGPIPE. */
psxfmv_device *psxfmv_device_program(const char *command, unsigned timeout_seconds,
                                     psxfmv_report *report);

/* For either of those. */
void psxfmv_device_close(psxfmv_device *device);

/* Speaks the protocol for a device, until the input ends. */
bool psxfmv_device_serve(const psxfmv_device *device, FILE *in, FILE *out, psxfmv_report *report);

/* Runs a vector, or a folder of vectors or captures, and prints what `psxfmv verify` does. Returns
 * whether something passed and nothing failed. */
bool psxfmv_verify(const psxfmv_device *device, psxfmv_level level, const char *path, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
