/* Play, Forward and Backward. All documented, but for the size of a skip. */
#include "model/cdrom/units.h"

enum { RIGHT_PEAK = 0x8000, RELATIVE_TIME = 0x80, SECTORS_BETWEEN_SKIPS = 10, SKIP = 75 };

/* Each reading is of the other channel. */
static void measure_peak(psxfmv_cd_firmware *firmware, const uint8_t *sector) {
    const unsigned side = (firmware->peak & RIGHT_PEAK) ^ RIGHT_PEAK;
    int32_t peak = 0;
    for (size_t at = side != 0 ? 2 : 0; at < PSXFMV_CD_SECTOR_BYTES; at += 4) {
        const int32_t sample = (int16_t)load_le16(sector + at);
        peak = clamp(sample < 0 ? -sample : sample, peak, INT16_MAX);
    }
    firmware->peak = (uint16_t)(side | (unsigned)peak);
}

static void report(psxfmv_cdrom *cd) {
    const uint8_t *q = cd->firmware.q;
    const unsigned frame = q[Q_ABSOLUTE + 2];
    if (!(cd->firmware.mode & PSXFMV_CD_MODE_REPORT) || frame % 0x10 != 0) {
        return;
    }
    const bool is_relative = frame % 0x20 != 0;
    const uint8_t *time = q + (is_relative ? Q_RELATIVE : Q_ABSOLUTE);
    cd->loop.notice =
        (psxfmv_cd_response){PSXFMV_CD_INT_DATA,
                             8,
                             {psxfmv_cd_stat(cd), q[Q_TRACK], q[Q_INDEX], time[0],
                              (uint8_t)(time[1] | (is_relative ? RELATIVE_TIME : 0)), time[2]}};
    store_le16(cd->loop.notice.bytes + 6, cd->firmware.peak);
}

static void skip(psxfmv_cdrom *cd) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const int32_t start = (int32_t)cd->disc->tracks[0].start;
    const int32_t goal = cd->drive.head + SKIP * firmware->scan;
    firmware->next_sector = clamp(goal, start, (int32_t)cd->disc->lead_out);
    psxfmv_cd_move_head(cd, firmware->next_sector, 0);
    if (goal <= start) {
        firmware->scan = 0;
    }
}

/* Returns whether the disc, or with autopause the track, has ended. */
static bool find_end(psxfmv_cdrom *cd) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const uint8_t track = firmware->q[Q_TRACK];
    if (firmware->play_track != 0 && track != firmware->play_track &&
        (firmware->mode & PSXFMV_CD_MODE_AUTOPAUSE)) {
        firmware->next_sector = (int32_t)on_disc(cd->drive.head - 1);
        psxfmv_cd_start_job(cd, JOB_HOLD, firmware->next_sector, 0);
    } else if (track == LEAD_OUT_TRACK) {
        psxfmv_cd_stop(cd);
    } else {
        firmware->play_track = track;
        return false;
    }
    cd->loop.second = psxfmv_cd_stat_response(cd, PSXFMV_CD_INT_END);
    return true;
}

/* A data track, and a sector that cannot be read, are silent. */
void psxfmv_cd_play_sector(psxfmv_cdrom *cd) {
    if (find_end(cd)) {
        return;
    }
    const uint32_t position = on_disc(cd->drive.head);
    uint8_t *sector = cd->buffer.incoming;
    if (psxfmv_cd_track_at(cd->disc, position)->kind != PSXFMV_TRACK_AUDIO ||
        !psxfmv_cd_read_sector(cd->disc, position, sector)) {
        psxfmv_cd_blank_sector(PSXFMV_TRACK_AUDIO, position, sector);
    }
    psxfmv_cd_offer_cdda(cd, sector);
    measure_peak(&cd->firmware, sector);
    report(cd);
    cd->firmware.next_sector = cd->drive.head + 1;
    if (cd->firmware.scan != 0 && cd->drive.head >= cd->drive.goal + SECTORS_BETWEEN_SKIPS) {
        skip(cd);
    }
}
