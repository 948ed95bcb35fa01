/* Writes the suites whose expected values are the model's. A vector's seed comes from its name, so
 * adding one changes no other. */
#ifndef PSXFMV_VECTORS_GENERATE_GENERATE_H
#define PSXFMV_VECTORS_GENERATE_GENERATE_H

#include "vectors/generate/random.h"
#include "vectors/writer.h"

typedef struct {
    const char *file; /* AREA/NAME */
    vector_writer writer;
    random_source random;
    psxfmv_vector *preamble; /* what `record_start` parsed */
    psxfmv_cd_disc disc;
    psxfmv_device *model;
} draft;

/* main.c. `evidence` is what backs the rule. Trouble ends the program. */
void draft_open(draft *self, const char *file, const char *name, const char *evidence);
void draft_save(draft *self);
_Noreturn void give_up(const char *file, const char *trouble);

static inline void insist(bool ok, const char *file, const char *trouble) {
    if (!ok) {
        give_up(file, trouble);
    }
}

static inline int32_t pick(draft *self, int32_t least, int32_t most) {
    return least + (int32_t)random_below(&self->random, (uint32_t)(most - least + 1));
}

/* recorder.c: each does something to the model, and writes it down with the model's answer. The
 * first powers the model on, with the disc that has been written so far. */
void record_start(draft *self);
void record_tables(draft *self);
void record_writes(draft *self, uint32_t address, const int32_t *values, size_t count);
void record_write(draft *self, uint32_t address, uint32_t value);
uint32_t record_reads(draft *self, uint32_t address, size_t count);
void record_wait(draft *self, uint32_t cycles);
void record_mark(draft *self);
/* Returns the cycles that it took. The range starts from `since` cycles ago. */
uint32_t record_until(draft *self, uint32_t address, uint32_t value, uint32_t mask, uint32_t since);
void record_command(draft *self, const uint8_t *bytes, size_t count);
/* Returns which it was. */
unsigned record_interrupt(draft *self);
void record_data(draft *self, size_t count);

/* blocks.c: each appends the codes of one tile, and returns how many. */
enum { MOST_TILE_CODES = 6 * 72 };
typedef size_t (*tile_maker)(draft *self, uint16_t *codes);

size_t flat_plain(draft *self, uint16_t *codes);
size_t flat_scaled(draft *self, uint16_t *codes);
size_t sparse_plain(draft *self, uint16_t *codes);
size_t dense_plain(draft *self, uint16_t *codes);
size_t loud_plain(draft *self, uint16_t *codes);
size_t piled_plain(draft *self, uint16_t *codes);
size_t one_plain(draft *self, uint16_t *codes);
size_t one_scaled(draft *self, uint16_t *codes);
size_t sparse_scaled(draft *self, uint16_t *codes);
size_t too_high(draft *self, uint16_t *codes);
size_t too_low(draft *self, uint16_t *codes);
size_t padded(draft *self, uint16_t *codes);
size_t full_unterminated(draft *self, uint16_t *codes);
size_t full_terminated(draft *self, uint16_t *codes);
size_t overrunning(draft *self, uint16_t *codes);
size_t grey_macroblock(draft *self, uint16_t *codes);
size_t mild_macroblock(draft *self, uint16_t *codes);
size_t bright_macroblock(draft *self, uint16_t *codes);
size_t wild_macroblock(draft *self, uint16_t *codes);
size_t scaled_macroblock(draft *self, uint16_t *codes);
size_t sloped_macroblock(draft *self, uint16_t *codes);

void generate_pictures(void);
void generate_adpcm(void);
void generate_mdec_traffic(void);
void generate_cd_traffic(void);

#endif
