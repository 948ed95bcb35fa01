/* Plays pictures through the cycle model as a game does: tables and codes by DMA0, pixels by DMA1.
 */
#ifndef PSXFMV_PLAYER_H
#define PSXFMV_PLAYER_H

#include <psxfmv/decode.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint64_t mdec_cycles;         /* from each decode command to its last output word, summed */
    uint32_t first_output_cycles; /* from the first decode command to the data-out request */
    uint32_t frames;
    uint32_t commands;
    uint64_t blocks;
    uint64_t words_in;
    uint64_t words_out;
} psxfmv_playback;

/* Gives the same pictures as psxfmv_decode_video. A job with no sink needs no size. */
bool psxfmv_play_video(const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_playback *playback,
                       psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
