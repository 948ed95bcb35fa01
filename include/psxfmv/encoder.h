/* Pictures and sound to BS, XA and STR. */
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

#ifdef __cplusplus
}
#endif

#endif
