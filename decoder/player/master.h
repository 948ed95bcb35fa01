/* Puts a stream on a disc for the drive, with what mastering would add to it. */
#ifndef PSXFMV_DECODER_PLAYER_MASTER_H
#define PSXFMV_DECODER_PLAYER_MASTER_H

#include <psxfmv/cd_disc.h>
#include <psxfmv/media.h>

/* It must not move once it is made. */
typedef struct {
    psxfmv_cd_disc disc;
    uint32_t start; /* positions */
    uint32_t end;
    uint32_t first_sector; /* of the file, which lies at `start` */
    unsigned spacing;      /* the positions for each sector of the file */
    unsigned speed;

    const psxfmv_media *media;
    psxfmv_disc *from;
    const psxfmv_item *sound; /* may be NULL */
    bool warns_of_sound;
    uint32_t next_unseen;
    psxfmv_report *report;
    bool has_failed; /* the cause is in the report */
} master;

/* `speed` is 0 for the item's own. */
bool psxfmv_master_make(master *self, const psxfmv_media *media, const psxfmv_item *item,
                        unsigned speed, psxfmv_report *report);

#endif
