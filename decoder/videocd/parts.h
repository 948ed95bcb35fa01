/* The readers of a Video CD's tables. */
#ifndef PSXFMV_DECODER_VIDEOCD_PARTS_H
#define PSXFMV_DECODER_VIDEOCD_PARTS_H

#include <psxfmv/videocd.h>

#include "decoder/base/bytes.h"

typedef struct {
    uint8_t *bytes;
    size_t size;
} videocd_table;

/* Big-endian, with zeros past the end. */
static inline uint32_t table_field(videocd_table table, size_t at, size_t size) {
    return at + size <= table.size ? (uint32_t)load_be(table.bytes + at, size) : 0;
}

/* A time in BCD, as 75ths of a second; -1 if it is not one. */
static inline int32_t table_time(videocd_table table, size_t at) {
    uint32_t time = 0;
    return at + 3 <= table.size && psxfmv_cd_read_time(table.bytes + at, &time) ? (int32_t)time
                                                                                : -1;
}

static inline int32_t table_sector(videocd_table table, size_t at) {
    const int32_t time = table_time(table, at);
    return time >= PSXFMV_CD_FIRST_POSITION ? time - PSXFMV_CD_FIRST_POSITION : -1;
}

static inline unsigned decimal_of(uint32_t bcd) {
    return bcd / 16 * 10 + bcd % 16;
}

/* tables.c. `found` stays NULL for another kind of disc. Free it whether or not this fails. */
bool psxfmv_videocd_read(psxfmv_disc *disc, const psxfmv_volume *volume, psxfmv_videocd **found,
                         psxfmv_report *report);
void psxfmv_videocd_free(psxfmv_videocd *videocd);

/* scan_points.c */
bool psxfmv_videocd_read_search(videocd_table table, psxfmv_scan_points *points,
                                psxfmv_report *report);
bool psxfmv_videocd_read_scan_data(videocd_table table, psxfmv_scan_points *points,
                                   psxfmv_report *report);

/* lists.c */
bool psxfmv_videocd_read_lists(const psxfmv_videocd *videocd, videocd_table lot, videocd_table psd,
                               psxfmv_playback_control *control, psxfmv_report *report);
void psxfmv_videocd_release_lists(psxfmv_playback_control *control);

/* faults.c */
bool psxfmv_videocd_find_faults(const psxfmv_videocd *videocd, unsigned last_track,
                                psxfmv_playback_control *control, psxfmv_report *report);

#endif
