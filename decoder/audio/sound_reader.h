/* Decodes a sound a stretch of the disc at a time, so that many can share one pass over it. */
#ifndef PSXFMV_DECODER_AUDIO_SOUND_READER_H
#define PSXFMV_DECODER_AUDIO_SOUND_READER_H

#include <psxfmv/decode.h>

enum { SPU_BLOCK_BYTES = 16, SPU_BLOCK_SAMPLES = 28, SPU_STEP_BLOCKS = 128 };

/* Set the first three, and `sector` to the item's first. */
typedef struct {
    const psxfmv_media *media;
    const psxfmv_item *item;
    psxfmv_audio_job job;
    uint32_t sector; /* the next, or during the sink's call the one that it hears */
    psxfmv_xa_decoder decoder;
    psxfmv_xa_resampler resampler;
    uint64_t words[PSXFMV_READER_WORDS];
    size_t waiting_blocks; /* of a left side, for its right */
    int16_t samples[2 * SPU_STEP_BLOCKS * SPU_BLOCK_SAMPLES];
} sound_reader;

/* Gives the sink what lies before sector `end`. */
bool psxfmv_sound_give(sound_reader *self, uint32_t end, psxfmv_report *report);

/* What the sink gets, and how many samples of each channel. */
psxfmv_xa_format psxfmv_sound_format(const psxfmv_item *item, bool at_console_rate);
uint64_t psxfmv_sound_length(const psxfmv_item *item, bool at_console_rate);

/* Gives a sector whose coding is invalid that of its stream, with a warning. */
bool psxfmv_xa_repair_coding(const psxfmv_media *media, const psxfmv_item *item,
                             psxfmv_sector *sector, psxfmv_report *report);

/* spu.c. Writes every `step`th sample. */
void psxfmv_spu_decode(psxfmv_xa_history *history, const uint8_t block[SPU_BLOCK_BYTES],
                       int16_t *samples, size_t step);

/* spu_streams.c. Each gives what is in the reader's sector, or leaves it at the last that it gave.
 */
bool psxfmv_spu_give_sample(sound_reader *self, psxfmv_report *report);
bool psxfmv_spu_give_packets(sound_reader *self, psxfmv_report *report);
bool psxfmv_spu_give_sector(sound_reader *self, psxfmv_report *report);

#endif
