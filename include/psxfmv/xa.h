/* The XA-ADPCM decoder of the CD controller, at the stream's own rate. See docs/formats.md. */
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

/* The last two samples of a channel. */
typedef struct {
    int32_t newer;
    int32_t older;
} psxfmv_xa_history;

/* Starts as zeros, and runs on from sector to sector. */
typedef struct {
    psxfmv_xa_history history[2];
} psxfmv_xa_decoder;

/* Reads a subheader's coding byte. Returns false if it uses a reserved value. */
bool psxfmv_xa_parse_coding(uint8_t coding, psxfmv_xa_format *format);
uint8_t psxfmv_xa_coding(psxfmv_xa_format format);

/* In one sector, over both channels. */
size_t psxfmv_xa_sector_samples(psxfmv_xa_format format);

/* Stereo comes out interleaved, left first. */
void psxfmv_xa_decode(psxfmv_xa_decoder *decoder, psxfmv_xa_format format,
                      const uint8_t sector[PSXFMV_XA_SECTOR_BYTES], int16_t *samples);

#ifdef __cplusplus
}
#endif

#endif
