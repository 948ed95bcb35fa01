/* Finds a Video CD's tables, and reads those that are plain records. Players go by fixed sectors
 * where they can, so this does too. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/videocd/parts.h"

enum { INFO_SECTOR = 150, ENTRIES_SECTOR, LOT_SECTOR, PSD_SECTOR = 184, SECTOR = 2048 };
enum { LOT_BYTES = 32 * SECTOR, MOST_TABLE_BYTES = 256 * SECTOR };

typedef struct {
    psxfmv_disc *disc;
    const psxfmv_volume *volume;
    psxfmv_videocd *videocd;
    psxfmv_report *report;
    videocd_table tables[2]; /* the last that were loaded */
} reader;

static bool load(reader *self, size_t slot, uint32_t first_sector, uint32_t size) {
    const uint32_t end = psxfmv_disc_sector_count(self->disc);
    videocd_table *table = &self->tables[slot];
    table->size = (size_t)min_u64(min_u32(size, MOST_TABLE_BYTES),
                                  (uint64_t)(end - min_u32(end, first_sector)) * SECTOR);
    for (size_t at = 0; at < table->size; at += SECTOR) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(self->disc, first_sector++, &sector, self->report)) {
            return false;
        }
        memcpy(table->bytes + at, sector.data, SECTOR);
    }
    return true;
}

/* By its path up to the extension. One that is not there is empty. */
static bool load_file(reader *self, size_t slot, const char *stem) {
    for (size_t i = 0; i < self->volume->file_count; i++) {
        const psxfmv_file *file = &self->volume->files[i];
        if (strncasecmp(file->path, stem, strlen(stem)) == 0) {
            return load(self, slot, file->first_sector, file->size);
        }
    }
    return load(self, slot, 0, 0);
}

static bool has_id(videocd_table table, const char *id) {
    return table.size >= 8 && memcmp(table.bytes, id, strlen(id)) == 0;
}

static bool warn(const reader *self, const char *name, const char *problem) {
    return psxfmv_warn(self->report, "%s: the Video CD's %s %s", psxfmv_disc_path(self->disc), name,
                       problem);
}

/* Empties a table that is not what its name says. */
static bool check_id(reader *self, const char *name, const char *id) {
    if (self->tables[0].size == 0 || has_id(self->tables[0], id)) {
        return true;
    }
    self->tables[0].size = 0;
    return warn(self, name, "has no signature, and is left out");
}

static psxfmv_videocd_content content_of(uint32_t bits) {
    return (psxfmv_videocd_content){bits & 3, bits >> 2 & 7, bits >> 6 & 3, (bits >> 5 & 1) != 0};
}

static const char *kind_of(videocd_table info) {
    if (has_id(info, "VIDEO_CD")) {
        const char *first = table_field(info, 9, 1) == 0 ? "VCD 1.0" : "VCD 1.1";
        return table_field(info, 8, 1) >= 2 ? "VCD 2.0" : first;
    }
    if (has_id(info, "HQ-VCD")) {
        return "HQ-VCD";
    }
    return has_id(info, "SUPERVCD") ? "SVCD" : NULL;
}

static void read_info(psxfmv_videocd *to, videocd_table info) {
    to->kind = kind_of(info);
    to->is_super = !has_id(info, "VIDEO_CD");
    to->version = table_field(info, 8, 1);
    to->profile = table_field(info, 9, 1);
    for (size_t i = 0, length = 0; i < 16; i++) {
        const uint8_t letter = info.bytes[10 + i];
        while (letter != ' ' && letter != 0 && length <= i) {
            const uint8_t next = info.bytes[10 + length];
            to->album[length++] = (char)(next >= ' ' && next <= '~' ? next : '?');
        }
    }
    to->volume_count = table_field(info, 0x1A, 2);
    to->volume_number = table_field(info, 0x1C, 2);
    for (size_t i = 0; i < PSXFMV_VIDEOCD_TRACKS; i++) {
        to->is_pal[i] = info.bytes[0x1E + i / 8] >> i % 8 & 1;
    }
    const uint8_t flags = info.bytes[0x2B];
    to->restriction = flags >> 1 & 3;
    to->has_special_information = flags >> 3 & 1;
    to->has_captions = flags >> 4 & 1;
    to->next_disc_skips_list = flags >> 5 & 1;
    to->next_disc_skips_track = flags >> 6 & 1;
    to->control.size = table_field(info, 0x2C, 4);
    to->first_segment_sector = table_sector(info, 0x30);
    to->segment_count = min_u32(table_field(info, 0x36, 2), PSXFMV_VIDEOCD_SEGMENTS);
    for (size_t i = 0; i < to->segment_count; i++) {
        to->segments[i] = content_of(info.bytes[0x38 + i]);
    }
    for (size_t i = 0; i < COUNT_OF(to->volume_start_times); i++) {
        to->volume_start_times[i] = table_field(info, 0x7F4 + 2 * i, 2);
    }
}

static bool read_entries(reader *self) {
    if (!load(self, 0, ENTRIES_SECTOR, SECTOR) || !check_id(self, "ENTRIES", "ENTRY")) {
        return false;
    }
    const videocd_table table = self->tables[0];
    psxfmv_videocd *to = self->videocd;
    to->entry_count = min_u32(table_field(table, 10, 2), PSXFMV_VIDEOCD_ENTRIES);
    bool has_bad_address = false;
    for (size_t i = 0; i < to->entry_count; i++) {
        to->entries[i].track = decimal_of(table_field(table, 12 + 4 * i, 1));
        to->entries[i].sector = table_sector(table, 13 + 4 * i);
        has_bad_address |= to->entries[i].sector < 0;
    }
    return !has_bad_address || warn(self, "ENTRIES", "has a bad address");
}

/* The prototype of the Super Video CD has five bytes a track, whose times are running totals. */
static bool read_tracks(reader *self, bool is_prototype) {
    if (!load_file(self, 0, "SVCD/TRACKS.") || !check_id(self, "TRACKS", "TRACKSVD")) {
        return false;
    }
    const videocd_table table = self->tables[0];
    psxfmv_videocd *to = self->videocd;
    to->track_count = min_u32(table_field(table, 10, 1), PSXFMV_VIDEOCD_TRACKS);
    for (size_t i = 0; i < to->track_count; i++) {
        const size_t at = 11 + (is_prototype ? 5 : 3) * i;
        to->tracks[i].time = table_time(table, at);
        to->tracks[i].content = content_of(table_field(table, 11 + 3 * to->track_count + i, 1));
        if (is_prototype) {
            to->tracks[i].time -= i == 0 ? 0 : table_time(table, at - 5);
            to->tracks[i].content =
                (psxfmv_videocd_content){.overlays = table_field(table, at + 3, 1) & 3,
                                         .audio = table_field(table, at + 4, 1) & 3};
        }
    }
    return true;
}

static bool read_segment_contents(reader *self) {
    if (!load_file(self, 0, "SVCD/SPICONTX.") || !check_id(self, "SPICONTX", "SPICONSV")) {
        return false;
    }
    psxfmv_videocd *to = self->videocd;
    to->has_segment_contents = self->tables[0].size != 0;
    for (size_t i = 0; i < to->segment_count; i++) {
        const uint32_t bytes = table_field(self->tables[0], 10 + 2 * i, 2);
        to->segment_contents[i] =
            (psxfmv_videocd_content){.overlays = bytes >> 8 & 3, .audio = bytes & 3};
    }
    return true;
}

/* From the LOT and the PSD that were loaded. A loop that plays something may well be meant. */
static bool read_control(const reader *self, const char *name, psxfmv_playback_control *control) {
    unsigned last_track = 0;
    while (psxfmv_disc_track(self->disc, last_track) != NULL) {
        last_track++;
    }
    if (!psxfmv_videocd_read_lists(self->videocd, self->tables[0], self->tables[1], control,
                                   self->report) ||
        !psxfmv_videocd_find_faults(self->videocd, last_track, control, self->report)) {
        return false;
    }
    for (size_t i = 0; i < control->fault_count; i++) {
        if (control->faults[i].type != PSXFMV_FAULT_LOOP) {
            return warn(self, name, "has faults, which info lists; the tracks do not need it");
        }
    }
    return true;
}

static bool read_controls(reader *self) {
    psxfmv_videocd *to = self->videocd;
    return (to->control.size == 0 ||
            (load(self, 0, LOT_SECTOR, LOT_BYTES) && load(self, 1, PSD_SECTOR, to->control.size) &&
             read_control(self, "PSD", &to->control))) &&
           load_file(self, 0, "EXT/LOT_X.") && load_file(self, 1, "EXT/PSD_X.") &&
           (self->tables[1].size == 0 || read_control(self, "PSD_X", &to->extended_control));
}

static bool read_all(reader *self) {
    if (!load(self, 0, INFO_SECTOR, SECTOR)) {
        return false;
    }
    if (kind_of(self->tables[0]) == NULL) {
        return true;
    }
    psxfmv_videocd *to = self->videocd = psxfmv_allocate(sizeof *to, self->report);
    if (to == NULL) {
        return false;
    }
    read_info(to, self->tables[0]);
    return read_entries(self) && read_tracks(self, has_id(self->tables[0], "ENTRYSVD")) &&
           read_segment_contents(self) && read_controls(self) &&
           load_file(self, 0, "SVCD/SEARCH.") && check_id(self, "SEARCH", "SEARCHSV") &&
           psxfmv_videocd_read_search(self->tables[0], &to->search, self->report) &&
           load_file(self, 0, "EXT/SCANDATA.") && check_id(self, "SCANDATA", "SCAN_VCD") &&
           psxfmv_videocd_read_scan_data(self->tables[0], &to->scan_data, self->report);
}

bool psxfmv_videocd_read(psxfmv_disc *disc, const psxfmv_volume *volume, psxfmv_videocd **found,
                         psxfmv_report *report) {
    uint8_t *room = psxfmv_allocate(2 * (size_t)MOST_TABLE_BYTES, report);
    if (room == NULL) {
        return false;
    }
    reader self = {disc, volume, NULL, report, {{room, 0}, {room + MOST_TABLE_BYTES, 0}}};
    const bool ok = read_all(&self);
    free(room);
    *found = self.videocd;
    return ok;
}

void psxfmv_videocd_free(psxfmv_videocd *videocd) {
    if (videocd != NULL) {
        psxfmv_videocd_release_lists(&videocd->control);
        psxfmv_videocd_release_lists(&videocd->extended_control);
        free(videocd->search.sectors);
        free(videocd->scan_data.sectors);
        free(videocd);
    }
}
