/* SEARCH and SCANDATA: where the I pictures are, for a player that winds. */
#include "decoder/base/memory.h"
#include "decoder/videocd/parts.h"

enum { VERSION_AT = 8, COUNT_AT = 10, ADDRESS = 3, VCD_2 = 2 };

/* As many as the table states, and has. */
static bool read_points(videocd_table table, size_t at, psxfmv_scan_points *points,
                        psxfmv_report *report) {
    points->is_present = table.size != 0;
    const size_t count = (size_t)min_u64(table_field(table, COUNT_AT, 2),
                                         (table.size - min_u64(table.size, at)) / ADDRESS);
    points->sectors = psxfmv_allocate(count * sizeof *points->sectors, report);
    for (; points->sectors != NULL && points->count < count; points->count++) {
        points->sectors[points->count] = table_sector(table, at + ADDRESS * points->count);
    }
    return points->sectors != NULL;
}

bool psxfmv_videocd_read_search(videocd_table table, psxfmv_scan_points *points,
                                psxfmv_report *report) {
    points->interval = table_field(table, 12, 1);
    return read_points(table, 13, points, report);
}

bool psxfmv_videocd_read_scan_data(videocd_table table, psxfmv_scan_points *points,
                                   psxfmv_report *report) {
    points->interval = 1;
    if (table_field(table, VERSION_AT, 1) == VCD_2) {
        return read_points(table, 12, points, report);
    }
    const size_t tracks = table_field(table, 12, 2);
    points->track_count = min_u32((uint32_t)tracks, PSXFMV_VIDEOCD_TRACKS);
    points->segment_count = table_field(table, 14, 2);
    /* The tracks' offsets are in bytes, from the start of their own list. */
    const size_t list = 16 + ADDRESS * tracks + 2 * (size_t)points->segment_count + 2;
    for (size_t i = 0; i < points->track_count; i++) {
        const size_t index = table_field(table, list + ADDRESS * i + 1, 2) / ADDRESS;
        points->tracks[i].number = table_field(table, list + ADDRESS * i, 1);
        points->tracks[i].first_point = (uint32_t)(index - min_u64(index, tracks));
        points->tracks[i].end_time = table_time(table, 16 + ADDRESS * i);
    }
    return read_points(table, list + ADDRESS * tracks, points, report);
}
