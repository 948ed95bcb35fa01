/* A disc, as the drive of psxfmv/cdrom.h sees it. A position counts sectors from 00:00:00, so the
 * first track starts at 150. */
#ifndef PSXFMV_CD_DISC_H
#define PSXFMV_CD_DISC_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_CD_SECTOR_BYTES 2352
#define PSXFMV_CD_Q_BYTES 10
#define PSXFMV_CD_MOST_TRACKS 99
#define PSXFMV_CD_FIRST_POSITION 150
#define PSXFMV_CD_POSITIONS 450000 /* 100 minutes */

typedef enum { PSXFMV_REGION_AMERICA, PSXFMV_REGION_EUROPE, PSXFMV_REGION_JAPAN } psxfmv_region;

typedef enum { PSXFMV_TRACK_MODE_2, PSXFMV_TRACK_MODE_1, PSXFMV_TRACK_AUDIO } psxfmv_track_kind;

typedef struct {
    psxfmv_track_kind kind;
    uint32_t start;  /* of index 1 */
    uint32_t pregap; /* the sectors of index 0 before that */
} psxfmv_cd_track;

/* One session. Members that are not set must be 0. */
typedef struct {
    psxfmv_cd_track tracks[PSXFMV_CD_MOST_TRACKS];
    unsigned track_count; /* at least 1 */
    uint32_t lead_out;
    uint32_t edge; /* where the spiral ends; 0 for 90 seconds after the lead-out starts */
    psxfmv_region region;
    bool is_unlicensed;

    /* Gives a whole sector, from the first track's start to before the lead-out. False is a read
     * error, which the host gets from the drive. */
    bool (*read)(void *context, uint32_t position, uint8_t sector[PSXFMV_CD_SECTOR_BYTES]);
    /* May be NULL. `q` comes as the tracks imply it, and may be changed. False is a bad checksum.
     */
    bool (*read_q)(void *context, uint32_t position, uint8_t q[PSXFMV_CD_Q_BYTES]);
    void *context;
} psxfmv_cd_disc;

/* Minute, second and frame, in BCD. The second fails on a time that there is not. */
void psxfmv_cd_write_time(uint32_t position, uint8_t time[3]);
bool psxfmv_cd_read_time(const uint8_t time[3], uint32_t *position);

/* The track that holds a position; before the first it is the first, and after the last the last.
 */
const psxfmv_cd_track *psxfmv_cd_track_at(const psxfmv_cd_disc *disc, uint32_t position);

/* Zeros, under the sync pattern and the header if the kind has them. */
void psxfmv_cd_blank_sector(psxfmv_track_kind kind, uint32_t position,
                            uint8_t sector[PSXFMV_CD_SECTOR_BYTES]);

#ifdef __cplusplus
}
#endif

#endif
