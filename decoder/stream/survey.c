/* One pass over a disc. Many games hide their movies from the file system, so every sector is
 * looked at, and the files only say where one stream must end and the next begin. */
#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/disc/content.h"
#include "decoder/disc/nested.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/still/still.h"
#include "decoder/stream/scan.h"
#include "decoder/stream/str.h"

enum { PROGRESS_SECTORS = 1024, CDDA_FRAMES = 588 };

typedef struct {
    psxfmv_media *media;
    psxfmv_report *report;
    scanner *scan;
    size_t next_file;     /* that has not begun */
    uint64_t files_end;   /* of those that have */
    size_t next_unjudged; /* that no Form 2 sector has come after the start of */
    uint32_t unclaimed;   /* from which a nested stream may start */
    uint32_t packets_end;
    still_search stills;
    psxfmv_sector_tally cut_packs;
} survey;

static void count(psxfmv_sector_tally *tally, uint32_t sector) {
    tally->first_sector = tally->count++ == 0 ? sector : tally->first_sector;
}

static void count_if_stray(psxfmv_strays *strays, const psxfmv_sector *sector, uint32_t place) {
    const uint8_t *data = sector->data;
    const bool has_video_bit = (sector->subheader.submode & PSXFMV_SUBMODE_VIDEO) != 0;
    if ((has_video_bit && !is_all_zeros(data, SECTOR_DATA)) ||
        (has_stream_header(data) && load_le16(data + 4) < load_le16(data + 6) &&
         load_le16(data + 6) <= 64)) {
        count(&strays->unknown_video, place);
    } else if (sector->size == SECTOR_DATA && has_sound_groups(data, SOUND_GROUPS_TO_TRY)) {
        count(&strays->cut_sound, place);
    }
}

static bool scan_nested(survey *self, const nested_stream *stream) {
    catalog *found = &self->media->catalog;
    const uint64_t stride = psxfmv_disc_sector_size(stream->disc);
    const size_t first = found->count;
    scanner *scan = psxfmv_scanner_new(self->media, stream->disc, self->report);
    bool ok = scan != NULL;
    for (uint32_t number = 0; ok && number < psxfmv_disc_sector_count(stream->disc); number++) {
        psxfmv_sector sector;
        sector_part part;
        ok = psxfmv_disc_read(stream->disc, number, &sector, self->report) &&
             psxfmv_scanner_add(scan, &sector, &part);
        if (ok && part.kind == PART_NONE) {
            count_if_stray(&self->media->strays, &sector,
                           (uint32_t)((stream->offset + number * stride) / SECTOR_DATA));
        }
    }
    ok = ok && psxfmv_scanner_flush(scan);
    free(scan);
    for (size_t i = first; i < found->count; i++) {
        psxfmv_item *item = &found->entries[i].item;
        item->place = (uint32_t)((stream->offset + item->first_sector * stride) / SECTOR_DATA);
    }
    return ok;
}

/* Moves `next` past the stream, if there is one. */
static bool try_nested(survey *self, uint32_t number, uint32_t end, uint32_t *next) {
    psxfmv_media *media = self->media;
    if (self->next_file < media->volume.file_count && self->files_end > number) {
        end = (uint32_t)min_u64(end, self->files_end);
    }
    nested_stream stream;
    if (!psxfmv_nested_open(media->disc, number, self->unclaimed, end, &stream, self->report)) {
        return false;
    }
    if (stream.disc == NULL) {
        return true;
    }
    *next = self->unclaimed = stream.end;
    media->nested[media->nested_count++] = stream.disc;
    return scan_nested(self, &stream) &&
           (media->nested_count < MOST_NESTED ||
            psxfmv_warn(self->report,
                        "%s: sector %u: no more than %d streams inside files are read",
                        media->file.path, stream.end, MOST_NESTED));
}

/* A file that lies within another, as in an interleave, ends nothing. */
static bool pass_files(survey *self, uint32_t number) {
    const psxfmv_volume *volume = &self->media->volume;
    bool ok = true;
    for (; ok && self->next_file < volume->file_count &&
           volume->files[self->next_file].first_sector <= number;
         self->next_file++) {
        const psxfmv_file *file = &volume->files[self->next_file];
        const uint64_t end = (uint64_t)file->first_sector + file->sectors;
        if (file->sectors != 0 && file->first_sector >= self->files_end) {
            self->unclaimed = max_u32(self->unclaimed, file->first_sector);
            ok = psxfmv_scanner_flush(self->scan);
        }
        self->files_end = end > self->files_end ? end : self->files_end;
    }
    return ok;
}

/* The attributes are often wrong, so the sectors decide. */
static void mark_form_2(survey *self, uint32_t number) {
    for (; self->next_unjudged < self->next_file; self->next_unjudged++) {
        psxfmv_file *file = &self->media->volume.files[self->next_unjudged];
        file->needs_raw |= number - file->first_sector < file->sectors;
    }
}

static bool find_mpeg(survey *self, uint32_t number, uint32_t end, uint32_t *next) {
    const psxfmv_volume *volume = &self->media->volume;
    if (self->next_file < volume->file_count) {
        end = min_u32(end, volume->files[self->next_file].first_sector);
    }
    return psxfmv_mpeg_find(self->media, number, end, next, self->report);
}

static bool examine(survey *self, const psxfmv_sector *sector, uint32_t end, uint32_t *next) {
    psxfmv_media *media = self->media;
    const uint32_t number = sector->number;
    sector_part part;
    if (number < self->packets_end && !sector_is_audio(sector)) {
        return true;
    }
    if (sector_has_pack(sector) || (media->videocd != NULL && sector_claims_pack(sector))) {
        return find_mpeg(self, number, end, next);
    }
    if (media->videocd != NULL && load_be32(sector->data) == PACK_START &&
        psxfmv_disc_sector_size(media->disc) == SECTOR_DATA) {
        count(&self->cut_packs, number);
    }
    if (!psxfmv_scanner_add(self->scan, sector, &part)) {
        return false;
    }
    if (part.kind == PART_POLYGONS) {
        count(&media->strays.polygons, number);
    }
    if (part.kind != PART_NONE) {
        return true;
    }
    if (part.container != NULL && part.container->next != NULL) {
        return media->catalog.count >= MOST_STREAMS ||
               psxfmv_packets_find(media, part.container, number, &self->packets_end, self->report);
    }
    const bool is_data = sector->size == SECTOR_DATA && !psxfmv_str_is_video(sector);
    const bool may_nest = is_data && media->nested_count < MOST_NESTED &&
                          psxfmv_nested_may_start(sector->data) &&
                          !has_sound_groups(sector->data, SOUND_GROUPS_TO_TRY);
    const uint32_t unknown_before = media->strays.unknown_video.count;
    count_if_stray(&media->strays, sector, number);
    /* A short frame of an unknown movie would pass for a picture in an archive. */
    const bool is_archive = is_data && media->strays.unknown_video.count == unknown_before;
    return (!is_archive || psxfmv_still_search_sector(&self->stills, sector->data, number)) &&
           (!may_nest || try_nested(self, number, end, next));
}

static bool scan_track(survey *self, const psxfmv_track *track) {
    psxfmv_disc *disc = self->media->disc;
    const uint32_t end = track->first_sector + track->sectors;
    psxfmv_progress progress = {"scanning", "sectors", 0, psxfmv_disc_sector_count(disc)};
    self->unclaimed = track->first_sector;
    for (uint32_t number = track->first_sector, next; number < end; number = next) {
        psxfmv_sector sector;
        next = number + 1;
        progress.done = number;
        if ((number % PROGRESS_SECTORS == 0 && !psxfmv_advance(self->report, progress)) ||
            !pass_files(self, number) || !psxfmv_disc_read(disc, number, &sector, self->report) ||
            !examine(self, &sector, end, &next)) {
            return false;
        }
        if (sector.size != SECTOR_DATA) {
            mark_form_2(self, number);
        }
    }
    return psxfmv_scanner_flush(self->scan);
}

/* The next track's pregap is left out if it is silent. Otherwise it is the end of this one. */
static bool add_cdda(const survey *self, unsigned index) {
    psxfmv_disc *disc = self->media->disc;
    const psxfmv_track *track = psxfmv_disc_track(disc, index);
    const psxfmv_track *next = psxfmv_disc_track(disc, index + 1);
    uint32_t end = track->first_sector + track->sectors;
    for (uint32_t number = end;
         next != NULL && next->kind == PSXFMV_TRACK_AUDIO && number < next->first_sector;
         number++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(disc, number, &sector, self->report)) {
            return false;
        }
        end = is_all_zeros(sector.data, sector.size) ? end : next->first_sector;
    }
    const uint32_t sectors = end - track->first_sector;
    const psxfmv_item item = {.type = PSXFMV_ITEM_AUDIO,
                              .codec = "cdda",
                              .disc = disc,
                              .first_sector = track->first_sector,
                              .last_sector = end - 1,
                              .sectors = sectors,
                              .place = track->first_sector,
                              .track = index + 1,
                              .audio = {PSXFMV_XA_CONSOLE_RATE, 2, 16},
                              .samples = (uint64_t)sectors * CDDA_FRAMES};
    return sectors == 0 ||
           psxfmv_catalog_add(&self->media->catalog, &(catalog_entry){.item = item}, self->report);
}

static bool warn_of_cut(const psxfmv_media *media, psxfmv_sector_tally cut, const char *kind,
                        const char *parts, psxfmv_report *report) {
    const psxfmv_file *holder = psxfmv_volume_file_at(&media->volume, cut.first_sector);
    return cut.count == 0 ||
           psxfmv_warn(report,
                       "%s: sector %u%s%s: %u sectors of %s were copied as 2048 bytes each, "
                       "which lost a ninth of their %s, so they are left out. Copy the disc "
                       "again with raw 2352-byte sectors, as BIN/CUE (cdrdao read-cd --read-raw)",
                       media->file.path, cut.first_sector, holder != NULL ? ", in " : "",
                       holder != NULL ? holder->path : "", cut.count, kind, parts);
}

bool psxfmv_survey(psxfmv_media *media, psxfmv_report *report) {
    survey self = {media, report, .scan = psxfmv_scanner_new(media, media->disc, report),
                   .stills = {media, report, .space = {media, .disc = media->disc}}};
    bool ok = self.scan != NULL;
    const psxfmv_track *track = NULL;
    for (unsigned i = 0; ok && (track = psxfmv_disc_track(media->disc, i)) != NULL; i++) {
        ok = track->kind == PSXFMV_TRACK_AUDIO ? add_cdda(&self, i) : scan_track(&self, track);
    }
    free(self.scan);
    return ok && warn_of_cut(media, media->strays.cut_sound, "XA sound", "samples", report) &&
           warn_of_cut(media, self.cut_packs, "MPEG", "bytes", report);
}
