/* An image as the disc in the CD model's drive. */
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

enum { LICENCE_SECTOR = 4, LICENCE_BYTES = 80 };

static bool read_sector(void *context, uint32_t position, uint8_t raw[PSXFMV_CD_SECTOR_BYTES]) {
    psxfmv_report unheard = {0};
    psxfmv_sector sector;
    const uint32_t number = position - PSXFMV_CD_FIRST_POSITION;
    return psxfmv_disc_read(context, number, &sector, &unheard) && !sector.is_lost &&
           psxfmv_disc_read_raw(context, number, raw, &unheard);
}

/* The drive takes the region from the groove, which no image has. The text nearly always agrees. */
static bool find_region(psxfmv_disc *disc, psxfmv_report *report) {
    static const char *const texts[] = {[PSXFMV_REGION_AMERICA] = "Entertainment Amer",
                                        [PSXFMV_REGION_EUROPE] = "Entertainment Euro",
                                        [PSXFMV_REGION_JAPAN] = "Entertainment Inc"};
    char text[LICENCE_BYTES + 1] = {0};
    if (disc->sector_count > LICENCE_SECTOR) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(disc, LICENCE_SECTOR, &sector, report)) {
            return false;
        }
        memcpy(text, sector.data, LICENCE_BYTES);
    }
    disc->for_drive.is_unlicensed = true;
    for (size_t region = 0; region < COUNT_OF(texts); region++) {
        if (strstr(text, texts[region]) != NULL) {
            disc->for_drive.region = (psxfmv_region)region;
            disc->for_drive.is_unlicensed = false;
        }
    }
    return true;
}

const psxfmv_cd_disc *psxfmv_disc_for_drive(psxfmv_disc *disc, psxfmv_report *report) {
    if (disc->sector_count >= PSXFMV_CD_POSITIONS - PSXFMV_CD_FIRST_POSITION) {
        psxfmv_fail(report, "%s: it is longer than the 100 minutes of a disc", disc->path);
        return NULL;
    }
    disc->has_stored_q = psxfmv_subchannel_is_stored(disc);
    disc->for_drive = (psxfmv_cd_disc){.track_count = disc->track_count,
                                       .lead_out = PSXFMV_CD_FIRST_POSITION + disc->sector_count,
                                       .read = read_sector,
                                       .read_q = psxfmv_subchannel_read_q,
                                       .context = disc};
    for (unsigned i = 0; i < disc->track_count; i++) {
        const psxfmv_track *track = &disc->tracks[i];
        disc->for_drive.tracks[i] = (psxfmv_cd_track){
            track->kind, PSXFMV_CD_FIRST_POSITION + track->first_sector, track->pregap};
    }
    return find_region(disc, report) ? &disc->for_drive : NULL;
}
