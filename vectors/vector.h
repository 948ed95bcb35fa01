/* A vector after parsing. Every statement comes down to a few kinds of step. */
#ifndef PSXFMV_VECTORS_VECTOR_H
#define PSXFMV_VECTORS_VECTOR_H

#include <psxfmv/machine.h>
#include <psxfmv/vector.h>

#include "vectors/device/protocol.h"
#include "vectors/diagnosis/comparison.h"

typedef enum {
    STEP_WRITE,
    STEP_READ,
    STEP_HASH,
    STEP_WAIT,
    STEP_MARK,
    STEP_UNTIL,
    STEP_DMA,
    STEP_INTERRUPT, /* waits for any, which must be `value`; for 0, none may come */
    STEP_LID,       /* `value` is a psxfmv_lid_move */
    STEP_TABLES,
    STEP_PICTURE,
    STEP_ADPCM,
    STEP_LISTEN,
    STEP_SOUND /* `frames` from sample `value`, starting from frame `earliest` to `count` */
} step_kind;

/* 100 minutes: a whole disc at single speed. */
#define MOST_VECTOR_CYCLES (6000 * (uint64_t)PSXFMV_CLOCK_HZ)

/* A picture is one command, and fits in RAM beside its codes. */
enum {
    MOST_PICTURE_SIDE = 32768,
    MOST_PICTURE_BYTES = 0x1C0000,
    MOST_PICTURE_CODES = 2 * (0x8000 - PSXFMV_MDEC_BATCH_WORDS)
};

typedef struct {
    picture_shape shape;
    picture_input input;
    bool uses_dma;
} vector_picture;

/* The bulk of a STEP_PICTURE or a STEP_ADPCM. */
typedef struct {
    uint8_t *bytes; /* the pixels in the order of blocks.h, or the sectors */
    size_t size;    /* that were given */
    vector_picture picture;
    uint8_t *mask;
    size_t code_capacity;
    uint8_t coding;
    size_t sectors;
    int16_t *samples;
    size_t sample_count;
} vector_block;

typedef struct {
    step_kind kind;
    unsigned line;
    uint32_t address;
    uint32_t stride; /* between repeats: 0 at a port, and 4 in RAM */
    uint32_t value;
    uint32_t mask;
    uint32_t count; /* repeats, words to hash, cycles to wait, or the latest cycle of `until` */
    uint32_t earliest;
    bool is_from_now; /* the range takes no notice of a mark */
    uint8_t channel;
    uint16_t block_words;
    uint16_t blocks;
    uint32_t frames;
    vector_block *block;
} vector_step;

/* Sets `size` bytes from `offset` in each of some sectors. One of no bytes makes them unreadable.
 */
typedef struct {
    uint32_t position;
    uint32_t count;
    uint32_t stride;
    uint16_t offset;
    uint16_t size;
    uint8_t byte;
} sector_patch;

struct psxfmv_vector {
    char *path;
    char *text; /* holds the name and the source */
    const char *origin;
    const char *name;
    const char *source;
    unsigned needs;     /* features */
    psxfmv_level level; /* the lowest at which it runs */
    vector_step *steps;
    size_t count;
    size_t capacity;

    psxfmv_cdrom_config config;
    psxfmv_cd_disc disc; /* with no reader; there is none if it has no tracks */
    sector_patch *patches;
    size_t patch_count;
    size_t patch_capacity;
    int16_t *samples; /* of every STEP_SOUND */
    size_t sample_count;
    size_t sample_capacity;
};

static inline bool is_cdrom_port(uint32_t address) {
    return (address & PSXFMV_PHYSICAL_MASK) - PSXFMV_CDROM_PORT(0) < 4;
}

static inline bool is_quiet(const vector_step *step) {
    return step->kind == STEP_INTERRUPT && step->value == 0;
}

/* The lowest at which a read, an `until` or a hash is compared. */
static inline psxfmv_level step_level(const vector_step *step) {
    const uint32_t at = step->address & PSXFMV_PHYSICAL_MASK;
    const bool is_data =
        at < PSXFMV_RAM_MIRRORS_END || at == PSXFMV_MDEC_DATA || at == PSXFMV_CDROM_PORT(2);
    return is_data ? PSXFMV_LEVEL_DATA : PSXFMV_LEVEL_STATUS;
}

/* parse.c. It ends with NULL. */
enum { ORIGINS = 4 };
extern const char *const psxfmv_origin_names[ORIGINS + 1];

/* described_disc.c. The context is the vector. */
bool psxfmv_vector_read_sector(void *context, uint32_t position,
                               uint8_t sector[PSXFMV_CD_SECTOR_BYTES]);

/* status_text.c. Both list the fields of the MDEC's status that `mask` touches. */
enum { STATUS_TEXT_SIZE = 160 };
void psxfmv_status_describe(uint32_t status, uint32_t mask, char text[STATUS_TEXT_SIZE]);
void psxfmv_status_name_fields(uint32_t mask, char text[STATUS_TEXT_SIZE]);

#endif
