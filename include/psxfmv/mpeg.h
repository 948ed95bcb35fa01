/* The MPEG streams of a Video CD, or of a lone .DAT or .mpg. Each is an item of psxfmv/media.h, and
 * is decoded and exported as any other. See docs/videocd.md. */
#ifndef PSXFMV_MPEG_H
#define PSXFMV_MPEG_H

#include <psxfmv/media.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_MPEG_CLOCK_HZ 90000

/* On a disc. A lone file is counted in sectors of this size. */
#define PSXFMV_MPEG_PACK_BYTES 2324

/* What the streams of one track or file share. Rates are in bits a second. */
typedef struct {
    unsigned version; /* 1 or 2 */
    unsigned track;   /* of the disc, from 1; 0 if that is not known */
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t packs;
    uint32_t damaged_packs;
    uint32_t mux_rate;
    bool has_system_header; /* which gives the next three */
    uint32_t rate_bound;
    unsigned video_bound;
    unsigned audio_bound;
} psxfmv_mpeg_program;

typedef struct {
    uint32_t sector;
    uint32_t frames_before;
    int64_t time; /* in ticks of the clock, from the first frame */
} psxfmv_chapter;

typedef struct psxfmv_mpeg_stream {
    psxfmv_mpeg_program program;
    uint8_t id;         /* C0h to DFh for sound, and E0h to EFh for pictures */
    unsigned version;   /* 1 or 2 */
    uint32_t bit_rate;  /* by its first header; 0 if that says it varies */
    int64_t start_time; /* the time stamp of its first frame or sample; negative if it has none */
    int64_t duration;   /* in the same ticks */

    /* Pictures. */
    uint32_t rate_numerator; /* as stated, which is before any field is repeated */
    uint32_t rate_denominator;
    unsigned pixel_width; /* in proportion to the next */
    unsigned pixel_height;
    bool is_interlaced;
    uint32_t groups;
    uint32_t closed_groups;
    uint32_t pictures[3]; /* I, P and B */
    psxfmv_chapter *chapters;
    size_t chapter_count;

    /* Sound. */
    unsigned layer;
    const char *mode; /* "stereo", "joint stereo", "dual channel" or "mono" */
    bool has_crc;
} psxfmv_mpeg_stream;

/* One chapter of a movie or of its sound, counted from 1, which serves as any item. */
bool psxfmv_media_chapter(const psxfmv_media *media, const psxfmv_item *item, unsigned chapter,
                          psxfmv_item *cut, psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
