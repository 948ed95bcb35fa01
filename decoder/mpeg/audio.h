/* Cuts an MPEG audio stream into frames. Silence takes the place of those that were lost. */
#ifndef PSXFMV_DECODER_MPEG_AUDIO_H
#define PSXFMV_DECODER_MPEG_AUDIO_H

#include "decoder/mpeg/packs.h"

enum { MOST_FRAME_SAMPLES = 1152, LONGEST_FRAME = 1729 };

typedef struct {
    unsigned version;
    unsigned layer; /* 0 if it is not a header */
    uint32_t rate;
    uint32_t bit_rate;
    unsigned mode;
    unsigned channels;
    bool has_crc;
    unsigned samples; /* in each channel */
    size_t size;
} audio_header;

/* `bytes` is NULL for a frame of silence. */
typedef bool (*audio_frame_sink)(void *context, const uint8_t *bytes, size_t size,
                                 psxfmv_report *report);

/* Set the first two, and leave the rest as zeros. */
typedef struct {
    audio_frame_sink sink; /* may be NULL */
    void *context;
    audio_header first;
    uint64_t frames;
    uint64_t silent_frames;
    uint32_t first_silent_sector;

    bool has_clock;
    int64_t start_time;
    int64_t clock_time; /* the last time stamp, and whose it was */
    uint64_t clock_frame;
    uint32_t clock_sector;
    bool is_disturbed;
    uint32_t gaps;
    struct {
        bool is_set;
        int64_t time;
        uint64_t offset;
        uint32_t sector;
    } stamps[2];     /* the older first */
    uint64_t offset; /* of `bytes` */
    size_t size;
    uint8_t bytes[2 * LONGEST_FRAME + LONGEST_PACKET];
} audio_splitter;

/* A packet whose id is 0 ends the stream. */
bool psxfmv_audio_split(audio_splitter *self, const mpeg_packet *pes, psxfmv_report *report);

#endif
