/* Cuts an MPEG video stream into pictures, and gives each its place in the order of showing. */
#ifndef PSXFMV_DECODER_MPEG_VIDEO_H
#define PSXFMV_DECODER_MPEG_VIDEO_H

#include "decoder/mpeg/packs.h"

enum {
    PICTURE_CODE = 0,
    LAST_SLICE_CODE = 0xAF,
    SEQUENCE_CODE = 0xB3,
    MOST_PICTURE_BYTES = 4 << 20
};

typedef enum { PICTURE_NONE, PICTURE_I, PICTURE_P, PICTURE_B } picture_type;

typedef struct {
    unsigned version; /* 0 until there has been one */
    unsigned width;
    unsigned height;
    unsigned aspect_code;
    uint32_t rate_numerator;
    uint32_t rate_denominator;
    uint32_t bit_rate;
    bool is_interlaced;
    uint8_t intra_matrix[64]; /* in zigzag order */
} mpeg_sequence;

typedef struct {
    picture_type type;
    unsigned reference; /* its place in its group, as its header has it */
    unsigned fields;    /* for which it is shown */
    int64_t time;       /* or NO_TIME */
    uint32_t sector;
    bool opens_group;
    bool is_closed; /* these two are its group's */
    int64_t time_code;

    uint32_t number;       /* from 0; those of lost pictures are left out */
    uint32_t group_number; /* of the first picture that its group shows */
    const mpeg_sequence *sequence;
    const uint8_t *bytes; /* with the headers before it */
    size_t size;
} mpeg_picture;

typedef bool (*mpeg_picture_sink)(void *context, const mpeg_picture *picture,
                                  psxfmv_report *report);

/* order.c. Start from zeros. */
typedef struct {
    uint32_t end;       /* one past the greatest number */
    uint32_t next_b;    /* the least that a B picture may have */
    unsigned reference; /* of the last I or P picture */
    uint32_t group_number;
    int64_t group_start; /* the number of its reference 0 */
    int64_t time_code;
    uint32_t sector;
    bool is_disturbed; /* since that group began */
    bool repeats_fields;
} picture_order;

/* Sets its numbers, or returns false if what it is predicted from is missing. */
bool psxfmv_order_place(picture_order *self, mpeg_picture *picture);

/* Set the first two, leave the rest as zeros, and free `bytes` at the end. */
typedef struct {
    mpeg_picture_sink sink;
    void *context;
    mpeg_sequence sequence;
    picture_order order;
    mpeg_picture picture;
    uint32_t skipped; /* I and P pictures, for want of a start */

    uint8_t *bytes;
    size_t size;
    size_t capacity;
    size_t searched;
    size_t unit;   /* where the last start code is, plus one */
    size_t gap_at; /* these two are 0 for none */
    size_t cut_at;
    unsigned last_slice;
    unsigned coded_fields;
    uint32_t gaps;
    uint32_t sector;
    int64_t time;
    size_t time_at;
} video_splitter;

/* A packet whose id is 0 ends the stream. */
bool psxfmv_video_split(video_splitter *self, const mpeg_packet *pes, psxfmv_report *report);

/* Big-endian bits, up to 32, with zeros past the end. */
static inline uint32_t mpeg_bits(const uint8_t *bytes, size_t size, size_t at, unsigned count) {
    uint64_t window = 0;
    for (size_t i = at / 8; i < at / 8 + 5; i++) {
        window = window << 8 | (i < size ? bytes[i] : 0U);
    }
    return (uint32_t)(window >> (40 - at % 8 - count) & (((uint64_t)1 << count) - 1));
}

/* Where the next whole start code is, or `size`. */
size_t psxfmv_find_start_code(const uint8_t *bytes, size_t size, size_t from);

static inline int64_t ticks_of_fields(const psxfmv_mpeg_stream *stream, uint64_t fields) {
    return (int64_t)(fields * (PSXFMV_MPEG_CLOCK_HZ / 2) * stream->rate_denominator /
                     stream->rate_numerator);
}

#endif
