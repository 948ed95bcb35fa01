/* The sectors of a disc image, or of a file copied from a disc. See docs/discs.md. */
#ifndef PSXFMV_DISC_H
#define PSXFMV_DISC_H

#include <psxfmv/cd_disc.h>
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
    uint32_t number;            /* from 0, at the start of the first track: 00:02:00 */
    psxfmv_subheader subheader; /* zeros if it has none */
    const uint8_t *data;        /* good until the next read */
    unsigned size;              /* 2048, 2324 in Form 2, or 2352 of little-endian CD-DA */
    bool is_lost;               /* the image is damaged there, and the data is zeros */
} psxfmv_sector;

typedef struct {
    psxfmv_track_kind kind;
    uint32_t first_sector; /* of index 1 */
    uint32_t sectors;      /* from there to the next track's index 0 */
    uint32_t pregap;       /* the sectors of its own index 0 */
} psxfmv_track;

/* For one thread at a time. A compressed image is unpacked ahead on threads of its own. */
typedef struct psxfmv_disc psxfmv_disc;

/* A PBP can hold several discs. `index` is from 0, and the first function opens that one. */
psxfmv_disc *psxfmv_disc_open(const char *path, psxfmv_report *report);
psxfmv_disc *psxfmv_disc_open_one_of(const char *path, unsigned index, psxfmv_report *report);
void psxfmv_disc_close(psxfmv_disc *disc);

const char *psxfmv_disc_path(const psxfmv_disc *disc);
unsigned psxfmv_disc_set_size(const psxfmv_disc *disc);

/* "raw", "riff", "cue", "chd", "ecm", "pbp", "ccd", "mds", "nrg", "cdi" or "cdz". */
const char *psxfmv_disc_format(const psxfmv_disc *disc);

/* Of the first track, as stored and without a subchannel: 2352, 2336, 2324 or 2048. */
unsigned psxfmv_disc_sector_size(const psxfmv_disc *disc);

/* With the gaps that the image leaves out, which read as blank sectors. */
uint32_t psxfmv_disc_sector_count(const psxfmv_disc *disc);

/* From 0; NULL after the last. */
const psxfmv_track *psxfmv_disc_track(const psxfmv_disc *disc, unsigned index);

bool psxfmv_disc_read(psxfmv_disc *disc, uint32_t number, psxfmv_sector *sector,
                      psxfmv_report *report);

/* The whole sector. What the image leaves out of it is computed. */
bool psxfmv_disc_read_raw(psxfmv_disc *disc, uint32_t number, uint8_t raw[PSXFMV_CD_SECTOR_BYTES],
                          psxfmv_report *report);

typedef enum {
    PSXFMV_SECTOR_GOOD,
    PSXFMV_SECTOR_UNCHECKED, /* CD-DA, a gap, a blank Form 2 EDC, or an image without the codes */
    PSXFMV_SECTOR_LOST,
    PSXFMV_SECTOR_BAD_HEADER, /* no sync pattern, or a mode that there is not */
    PSXFMV_SECTOR_BAD_EDC,
    PSXFMV_SECTOR_BAD_ECC, /* though the EDC holds, so the data is right */
    PSXFMV_SECTOR_VERDICTS
} psxfmv_sector_verdict;

bool psxfmv_disc_check(psxfmv_disc *disc, uint32_t number, psxfmv_sector_verdict *verdict,
                       psxfmv_report *report);

/* The disc for the drive of psxfmv/cdrom.h, with its subchannel Q and the region of its licence
 * text. It is good until the disc is closed. A lost sector is a read error. */
const psxfmv_cd_disc *psxfmv_disc_for_drive(psxfmv_disc *disc, psxfmv_report *report);

/* Whether the image needs the file at `path`, by any name. */
bool psxfmv_disc_reads_file(const psxfmv_disc *disc, const char *path);

#ifdef __cplusplus
}
#endif

#endif
