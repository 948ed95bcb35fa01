/* The sectors of a disc image, or of a file copied from a disc. See docs/formats.md. */
#ifndef PSXFMV_DISC_H
#define PSXFMV_DISC_H

#include <psxfmv/report.h>

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The bits of a subheader's submode. */
enum {
    PSXFMV_SUBMODE_END_OF_RECORD = 0x01,
    PSXFMV_SUBMODE_VIDEO = 0x02,
    PSXFMV_SUBMODE_AUDIO = 0x04,
    PSXFMV_SUBMODE_DATA = 0x08,
    PSXFMV_SUBMODE_FORM_2 = 0x20,
    PSXFMV_SUBMODE_REAL_TIME = 0x40,
    PSXFMV_SUBMODE_END_OF_FILE = 0x80
};

typedef struct {
    uint8_t file;
    uint8_t channel;
    uint8_t submode;
    uint8_t coding;
} psxfmv_subheader;

typedef struct {
    uint32_t number;            /* from 0, at the start of the file */
    psxfmv_subheader subheader; /* zeros if it has none */
    const uint8_t *data;        /* 2048 bytes, or 2324 in Form 2; good until the next read */
} psxfmv_sector;

/* For one thread at a time. */
typedef struct psxfmv_disc psxfmv_disc;

psxfmv_disc *psxfmv_disc_open(const char *path, psxfmv_report *report);
void psxfmv_disc_close(psxfmv_disc *disc);

/* "raw", "riff" or "cue". */
const char *psxfmv_disc_format(const psxfmv_disc *disc);

/* As stored: 2352, 2336 or 2048. */
unsigned psxfmv_disc_sector_size(const psxfmv_disc *disc);

uint32_t psxfmv_disc_sector_count(const psxfmv_disc *disc);

bool psxfmv_disc_read(psxfmv_disc *disc, uint32_t number, psxfmv_sector *sector,
                      psxfmv_report *report);

/* Whether the sectors come from the file at `path`, by any name. */
bool psxfmv_disc_reads_file(const psxfmv_disc *disc, const char *path);

#ifdef __cplusplus
}
#endif

#endif
