/* What follows from a disc's list of tracks: times, subchannel Q and the table of contents. */
#include "model/cdrom/units.h"

enum { POINT_FIRST = 0xA0, POINT_LAST, POINT_LEAD_OUT, FORM_2 = 0x20, DISC_TYPE_XA = 0x20 };

void psxfmv_cd_write_time(uint32_t position, uint8_t time[3]) {
    time[0] = to_bcd(position / 75 / 60);
    time[1] = to_bcd(position / 75 % 60);
    time[2] = to_bcd(position % 75);
}

bool psxfmv_cd_read_time(const uint8_t time[3], uint32_t *position) {
    *position = (from_bcd(time[0]) * 60 + from_bcd(time[1])) * 75 + from_bcd(time[2]);
    return from_bcd(time[0]) < 100 && from_bcd(time[1]) < 60 && from_bcd(time[2]) < 75;
}

const psxfmv_cd_track *psxfmv_cd_track_at(const psxfmv_cd_disc *disc, uint32_t position) {
    const psxfmv_cd_track *track = &disc->tracks[disc->track_count - 1];
    while (track != disc->tracks && position + track->pregap < track->start) {
        track--;
    }
    return track;
}

void psxfmv_cd_blank_sector(psxfmv_track_kind kind, uint32_t position,
                            uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    for (size_t i = 0; i < PSXFMV_CD_SECTOR_BYTES; i++) {
        sector[i] = 0;
    }
    if (kind == PSXFMV_TRACK_AUDIO) {
        return;
    }
    for (size_t i = 1; i < HEADER_AT - 1; i++) {
        sector[i] = 0xFF;
    }
    psxfmv_cd_write_time(position, sector + HEADER_AT);
    sector[MODE_AT] = kind == PSXFMV_TRACK_MODE_1 ? 1 : 2;
    if (kind == PSXFMV_TRACK_MODE_2) {
        sector[SUBMODE_AT] = sector[SUBMODE_AT + 4] = FORM_2;
    }
}

bool psxfmv_cd_read_sector(const psxfmv_cd_disc *disc, uint32_t position, uint8_t *sector) {
    if (position >= disc->tracks[0].start && position < disc->lead_out) {
        return disc->read(disc->context, position, sector);
    }
    psxfmv_cd_blank_sector(psxfmv_cd_track_at(disc, position)->kind, position, sector);
    return true;
}

/* The control nibble, and an ADR of 1. */
static uint8_t control_of(const psxfmv_cd_track *track) {
    return track->kind == PSXFMV_TRACK_AUDIO ? 0x01 : 0x41;
}

/* Leaves `q` alone if the checksum is bad, or it is not a position. */
bool psxfmv_cd_read_q(const psxfmv_cd_disc *disc, uint32_t position, uint8_t *q) {
    const psxfmv_cd_track *track = psxfmv_cd_track_at(disc, position);
    const bool is_lead_out = position >= disc->lead_out;
    const uint32_t start = is_lead_out ? disc->lead_out : track->start;
    uint8_t found[PSXFMV_CD_Q_BYTES] = {control_of(track),
                                        is_lead_out ? LEAD_OUT_TRACK
                                                    : to_bcd((uint32_t)(track - disc->tracks) + 1),
                                        position >= start};
    psxfmv_cd_write_time(position >= start ? position - start : start - 1 - position,
                         found + Q_RELATIVE);
    psxfmv_cd_write_time(position, found + Q_ABSOLUTE);
    const bool ok = (disc->read_q == NULL || disc->read_q(disc->context, position, found)) &&
                    found[0] % 16 == 1;
    if (ok) {
        copy_bytes(q, found, sizeof found);
    }
    return ok;
}

/* The time within the lead-in is left as zeros. */
bool psxfmv_cd_read_point(const psxfmv_cd_disc *disc, uint8_t point, uint8_t *q) {
    const psxfmv_cd_track *track = &disc->tracks[disc->track_count - 1];
    if (point == POINT_FIRST) {
        track = disc->tracks;
        q[Q_ABSOLUTE] = 1;
        q[Q_ABSOLUTE + 1] = track->kind == PSXFMV_TRACK_MODE_2 ? DISC_TYPE_XA : 0;
    } else if (point == POINT_LAST) {
        q[Q_ABSOLUTE] = to_bcd(disc->track_count);
    } else if (point == POINT_LEAD_OUT) {
        psxfmv_cd_write_time(disc->lead_out, q + Q_ABSOLUTE);
    } else if (from_bcd(point) - 1 < disc->track_count) {
        track = &disc->tracks[from_bcd(point) - 1];
        psxfmv_cd_write_time(track->start, q + Q_ABSOLUTE);
    } else {
        return false;
    }
    q[0] = control_of(track);
    q[Q_INDEX] = point;
    return true;
}
