/* A vector after parsing. Every statement comes down to a few kinds of step. */
#ifndef PSXFMV_VECTORS_VECTOR_H
#define PSXFMV_VECTORS_VECTOR_H

#include <psxfmv/machine.h>
#include <psxfmv/vector.h>

typedef enum {
    STEP_WRITE,
    STEP_READ,
    STEP_HASH,
    STEP_WAIT,
    STEP_MARK,
    STEP_UNTIL,
    STEP_DMA,
    STEP_INTERRUPT, /* waits for any, which must be `value`; for 0, none may come */
    STEP_LID,       /* `value` is a lid_move */
    STEP_LISTEN,
    STEP_SOUND /* `frames` from sample `value`, starting from frame `earliest` to `count` */
} step_kind;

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
} vector_step;

typedef enum { LID_OPEN, LID_CLOSE, LID_CLOSE_EMPTY } lid_move;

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

enum { MOST_HEARD_FRAMES = 10 * PSXFMV_XA_CONSOLE_RATE };

static inline bool is_cdrom_port(uint32_t address) {
    return (address & PSXFMV_PHYSICAL_MASK) - PSXFMV_CDROM_PORT(0) < 4;
}

/* described_disc.c. The context is the vector. */
bool psxfmv_vector_read_sector(void *context, uint32_t position,
                               uint8_t sector[PSXFMV_CD_SECTOR_BYTES]);

/* status_text.c. Both list the fields of the MDEC's status that `mask` touches. */
enum { STATUS_TEXT_SIZE = 160 };
void psxfmv_status_describe(uint32_t status, uint32_t mask, char text[STATUS_TEXT_SIZE]);
void psxfmv_status_name_fields(uint32_t mask, char text[STATUS_TEXT_SIZE]);

#endif
