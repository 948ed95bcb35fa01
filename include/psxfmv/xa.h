/* The CD controller's XA-ADPCM decoder and resampler, free of time. See docs/formats.md for the
 * first, and docs/cd-sound.md for the second. */
#ifndef PSXFMV_XA_H
#define PSXFMV_XA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_XA_SECTOR_BYTES 2304 /* 18 groups of 128 */
#define PSXFMV_XA_MAX_SAMPLES 4032  /* in a sector, over both channels */

typedef struct {
    unsigned rate;     /* 37800 or 18900 */
    unsigned channels; /* 1 or 2 */
    unsigned bits;     /* 4 or 8 */
} psxfmv_xa_format;

/* How the predictor rounds. No capture decides. */
typedef enum {
    PSXFMV_XA_ROUND_SUM,   /* adds 32 to the sum of its terms, and shifts once */
    PSXFMV_XA_ROUND_TERMS, /* floors each term */
    PSXFMV_XA_ROUND_FINE   /* keeps four fraction bits, in a history that does not clip */
} psxfmv_xa_rounding;

/* The last two samples of a channel. */
typedef struct {
    int32_t newer;
    int32_t older;
} psxfmv_xa_history;

/* The history starts as zeros, and runs on from sector to sector. */
typedef struct {
    psxfmv_xa_history history[2];
    psxfmv_xa_rounding rounding;
} psxfmv_xa_decoder;

/* Reads a subheader's coding byte. Returns false if it uses a reserved value. */
bool psxfmv_xa_parse_coding(uint8_t coding, psxfmv_xa_format *format);
uint8_t psxfmv_xa_coding(psxfmv_xa_format format);

/* In one sector, over both channels. */
size_t psxfmv_xa_sector_samples(psxfmv_xa_format format);

/* Stereo comes out interleaved, left first. */
void psxfmv_xa_decode(psxfmv_xa_decoder *decoder, psxfmv_xa_format format,
                      const uint8_t sector[PSXFMV_XA_SECTOR_BYTES], int16_t *samples);

#define PSXFMV_XA_CONSOLE_RATE 44100
#define PSXFMV_XA_MAX_FRAMES 9408 /* that a sector gives at that rate */
#define PSXFMV_XA_RESAMPLER_INPUTS 16
#define PSXFMV_XA_RESAMPLER_STEPS 48

/* Starts as zeros. */
typedef struct {
    int16_t inputs[2][PSXFMV_XA_RESAMPLER_INPUTS];
    int16_t steps[2][PSXFMV_XA_RESAMPLER_STEPS]; /* at 132,300 Hz */
    int8_t ahead;  /* the sevenths of an input until the next is due */
    uint8_t phase; /* 0 to 2: which step in three is kept. A console's is set by chance */
} psxfmv_xa_resampler;

/* In one sector, at 44,100 Hz. */
size_t psxfmv_xa_sector_frames(psxfmv_xa_format format);

/* Makes `count` stereo frames, and returns the samples that it took; a sector's frames take just
 * its samples. The volumes are left to left, left to right, right to right and right to left, and
 * 128 is whole. */
size_t psxfmv_xa_resample(psxfmv_xa_resampler *resampler, psxfmv_xa_format format,
                          const uint8_t volumes[4], const int16_t *samples, int16_t *frames,
                          size_t count);

/* When no sector follows, the first filter is cut off, and the second rings out. */
void psxfmv_xa_resampler_stop(psxfmv_xa_resampler *resampler);
void psxfmv_xa_resampler_drain(psxfmv_xa_resampler *resampler, int16_t *frames, size_t count);

#ifdef __cplusplus
}
#endif

#endif
