/* Plays an item through the cycle models, as a game does. A movie or a sound is read from the
 * drive; a lone picture starts in RAM, as do the I pictures of MPEG-1. docs/player.md says what the
 * CPU is taken to cost. */
#ifndef PSXFMV_PLAYER_H
#define PSXFMV_PLAYER_H

#include <psxfmv/cdrom.h>
#include <psxfmv/decode.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_DEFAULT_CODE_CYCLES 40

/* The first four are cycles from power-on. A frame that lost sectors is not decoded. */
typedef struct {
    uint64_t arrived; /* its last sector is in RAM */
    uint64_t unpacked;
    uint64_t decoded;
    uint64_t due;
    uint32_t number;
    uint32_t first_sector;
    uint32_t lost_sectors;
    uint64_t cpu_cycles;
    uint64_t mdec_cycles;
    uint64_t bus_cycles;
    bool is_late;
} psxfmv_frame_timing;

/* Members that are not set must be 0. */
typedef struct {
    psxfmv_video_job video; /* with no sink, it needs no size; a lost frame repeats the last */

    /* Stereo at 44,100 Hz, from the start of the first sector to the end of the last. */
    psxfmv_sample_sink sound_sink;
    void *sound_context;

    bool (*on_frame)(void *context, const psxfmv_frame_timing *timing, psxfmv_report *report);
    void *frame_context;

    psxfmv_cdrom_config drive;
    unsigned speed;        /* 0 for the item's own */
    unsigned code_cycles;  /* to unpack one code; 0 for the default */
    unsigned ring_sectors; /* 0 for 32, or for three frames if that is more */

    /* A VCD waveform of so many cycles. The caller checks the stream for errors. */
    FILE *trace;
    uint64_t trace_cycles;
    bool has_trace_start; /* otherwise it starts with the first picture or sound */
    uint64_t trace_start;
} psxfmv_play_job;

typedef struct {
    uint64_t mdec_cycles;         /* from each decode command to its last output word, summed */
    uint32_t first_output_cycles; /* from the first decode command to the data-out request */
    uint32_t frames;
    uint32_t commands;
    uint64_t blocks;
    uint64_t words_in;
    uint64_t words_out;
    uint64_t cycles;
    uint64_t bus_cycles;
    uint64_t traced_cycles;

    /* For MPEG, in dB from libavcodec's pictures: of all, and of the worst. 0 if not measured. */
    double psnr;
    double least_psnr;

    /* These are 0 for a lone picture. */
    unsigned speed;
    unsigned ring_sectors;
    unsigned most_ring_sectors; /* in use at once */
    unsigned sound_spacing;     /* if the file had no gaps, and its sectors were spread out */
    uint64_t stream_cycles;     /* from the first sector to the end */
    uint64_t cpu_cycles;
    uint32_t sectors; /* that the host took */
    uint32_t lost_sectors;
    uint32_t lost_frames;
    uint32_t late_frames;
    uint32_t sound_sectors;
    uint32_t dropped_sound_sectors;
    uint64_t sound_gap_frames;
} psxfmv_playback;

bool psxfmv_play(const psxfmv_media *media, const psxfmv_item *item, const psxfmv_play_job *job,
                 psxfmv_playback *playback, psxfmv_report *report);

/* The same with the defaults. Unless sectors are lost, it gives psxfmv_decode_video's pictures. */
bool psxfmv_play_video(const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_playback *playback,
                       psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
