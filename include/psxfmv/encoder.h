/* Pictures and sound to BS, XA, VAG, STR and discs. See docs/encode.md. */
#ifndef PSXFMV_ENCODER_H
#define PSXFMV_ENCODER_H

#include <psxfmv/frame.h>
#include <psxfmv/picture.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_RAW_SECTOR_BYTES 2352

typedef enum {
    PSXFMV_BS_V1,
    PSXFMV_BS_V2,
    PSXFMV_BS_V3,
    PSXFMV_BS_V3_WRAPPING /* shorter DC differences, which only later games can read */
} psxfmv_bs_version;

/* From unsigned 24-bit pixels, at a scale of 1 (finest) to 63. The DC is one that `version` can
 * store. */
bool psxfmv_encode_codes(const psxfmv_picture *picture, unsigned quant_scale,
                         psxfmv_bs_version version, psxfmv_codes *codes, psxfmv_report *report);

/* Packs whole macroblocks that have one scale. Returns the size, and writes as much as fits. */
size_t psxfmv_encode_bitstream(const psxfmv_codes *codes, psxfmv_bs_version version, uint8_t *bytes,
                               size_t capacity);

/* Both steps, at the finest scale that fits. Returns the size, or 0 on failure. */
size_t psxfmv_encode_frame(const psxfmv_picture *picture, psxfmv_bs_version version, uint8_t *bytes,
                           size_t capacity, psxfmv_report *report);

/* The MDEC's command counts words in 16 bits, and DMA moves 32 words at a time. */
#define PSXFMV_MOST_FRAME_CODES 131008
#define PSXFMV_COARSEST_SCALE 63

typedef struct {
    size_t bytes;
    uint32_t codes; /* 0 for the most that there can be */
    unsigned scale; /* likewise */
} psxfmv_frame_limits;

/* The frame within those limits whose pixels on a console are nearest to the picture's, which takes
 * far longer to find. Returns the size, or 0 on failure. */
size_t psxfmv_encode_best_frame(const psxfmv_picture *picture, psxfmv_bs_version version,
                                psxfmv_frame_limits limits, uint8_t *bytes, psxfmv_report *report);

/* One sector's worth of samples. `state` follows what a decoder will have. */
void psxfmv_encode_xa(psxfmv_xa_decoder *state, psxfmv_xa_format format, const int16_t *samples,
                      uint8_t sector[PSXFMV_XA_SECTOR_BYTES]);

/* A Mode 2 sector with its EDC, and in Form 1 its ECC. Number 0 is at 00:02:00. */
void psxfmv_encode_sector(const psxfmv_sector *sector, uint8_t raw[PSXFMV_RAW_SECTOR_BYTES]);

typedef struct {
    unsigned width;
    unsigned height;
    uint32_t frames;
    unsigned fps;
    unsigned speed; /* 1 or 2 */
    psxfmv_bs_version version;
    psxfmv_xa_format audio; /* a rate of 0 for a silent movie */
    unsigned sector_size;   /* 2352, 2336, or without sound 2048 */

    /* Fills in frame `index`, from 0, as unsigned 24-bit pixels. */
    void (*draw)(void *context, uint32_t index, psxfmv_picture *picture);
    /* Gives `count` samples of each channel, interleaved, from sample `first`. */
    void (*sound)(void *context, uint64_t first, size_t count, int16_t *samples);
    void *context;
} psxfmv_movie_plan;

bool psxfmv_encode_movie(const psxfmv_movie_plan *plan, const char *path, bool force,
                         psxfmv_report *report);

typedef enum {
    PSXFMV_TARGET_STR,
    PSXFMV_TARGET_XA,
    PSXFMV_TARGET_VAG,
    PSXFMV_TARGET_BS,
    PSXFMV_TARGET_CUE
} psxfmv_target;

/* What becomes of a picture of another shape. */
typedef enum { PSXFMV_FIT_PAD, PSXFMV_FIT_CROP, PSXFMV_FIT_STRETCH } psxfmv_fit;

/* Zeros give the defaults of docs/encode.md, but for `version` and `file`. */
typedef struct {
    const char *input;       /* a local file, or numbered PNGs */
    const char *sound_input; /* in place of the input's own sound */
    const char *output;
    psxfmv_target target;
    bool force;
    bool skips_video;
    bool skips_sound;
    uint32_t first_frame; /* both from 1 */
    uint32_t last_frame;
    unsigned threads;
    psxfmv_fit fit;
    psxfmv_frame_limits limits; /* its bytes are for BS alone */

    /* A replacement takes these from what it replaces. */
    unsigned width;
    unsigned height;
    uint32_t fps_numerator;
    uint32_t fps_denominator;
    unsigned speed;
    psxfmv_bs_version version;
    unsigned sector_size;
    psxfmv_xa_format audio;
    uint8_t file;
    uint8_t channel;
    bool loops; /* a VAG */
} psxfmv_encode_job;

typedef struct {
    uint32_t frames;
    uint32_t unchanged_frames; /* of those, that a replacement left as they were */
    unsigned width;
    unsigned height;
    unsigned finest_scale;
    unsigned coarsest_scale;
    uint32_t most_codes;
    uint64_t bytes; /* of the bitstreams */
    uint64_t room;  /* that they had, or 0 for no limit */
    psxfmv_xa_format audio;
    uint64_t samples; /* in each channel */
} psxfmv_encode_summary;

/* Whether the settings go together. It opens no file. */
bool psxfmv_encode_check(const psxfmv_encode_job *job, psxfmv_report *report);

bool psxfmv_encode(const psxfmv_encode_job *job, psxfmv_encode_summary *summary,
                   psxfmv_report *report);

/* Writes a copy of the image with the input in place of a movie or an XA sound. The copy is a
 * CUE/BIN if that is the job's target, and otherwise of the image's own kind. `channel` picks a
 * movie's sound, and is -1 for its own. */
bool psxfmv_encode_replace(const psxfmv_encode_job *job, const psxfmv_media *media,
                           const psxfmv_item *item, int channel, psxfmv_encode_summary *summary,
                           psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
