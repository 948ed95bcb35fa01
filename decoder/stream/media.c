#include <stdlib.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/still/still.h"
#include "decoder/videocd/parts.h"

enum { LONE_PICTURE_LIMIT = 16 << 20 };

bool psxfmv_catalog_add(catalog *found, const catalog_entry *entry, psxfmv_report *report) {
    catalog_entry *entries =
        psxfmv_reserve(found->entries, &found->capacity, found->count + 1, sizeof *entries, report);
    if (entries != NULL) {
        entries[found->count++] = *entry;
        found->entries = entries;
    }
    return entries != NULL;
}

static bool add_item(psxfmv_media *media, psxfmv_item item, psxfmv_report *report) {
    return psxfmv_catalog_add(&media->catalog, &(catalog_entry){.item = item}, report);
}

static bool add_codes(psxfmv_media *media, psxfmv_report *report) {
    if (media->file.size > LONE_PICTURE_LIMIT) {
        return psxfmv_fail(report, "%s: over the limit of %d MiB for one picture", media->file.path,
                           LONE_PICTURE_LIMIT >> 20);
    }
    return add_item(media,
                    (psxfmv_item){PSXFMV_ITEM_IMAGE, "mdec", .frames = 1,
                                  .own.bytes = (uint32_t)media->file.size},
                    report);
}

static bool add_files(psxfmv_media *media, psxfmv_report *report) {
    const uint32_t end = psxfmv_disc_sector_count(media->disc);
    bool ok = true;
    for (size_t i = 0; ok && i < media->volume.file_count; i++) {
        const psxfmv_file *file = &media->volume.files[i];
        const uint32_t first = min_u32(file->first_sector, end);
        const uint32_t sectors = min_u32(file->sectors, end - first);
        ok = add_item(media,
                      (psxfmv_item){.type = PSXFMV_ITEM_FILE,
                                    .disc = media->disc,
                                    .first_sector = first,
                                    .last_sector = first + sectors - (sectors != 0),
                                    .sectors = sectors,
                                    .place = file->first_sector,
                                    .holder = file},
                      report);
    }
    return ok;
}

static bool settle(psxfmv_media *media, psxfmv_report *report) {
    psxfmv_catalog_settle(&media->catalog);
    media->stream_count = media->catalog.count;
    bool ok = true;
    for (size_t i = 0; ok && i < media->stills.count; i++) {
        ok = psxfmv_catalog_add(&media->catalog, &media->stills.entries[i], report);
    }
    free(media->stills.entries);
    media->stills = (catalog){0};
    for (size_t i = 0; i < media->catalog.count; i++) {
        psxfmv_item *item = &media->catalog.entries[i].item;
        item->holder = psxfmv_volume_file_at(&media->volume, item->place);
        ok = ok && (item->type != PSXFMV_ITEM_VIDEO || item->mpeg != NULL ||
                    psxfmv_find_true_size(media, item, report));
    }
    return ok;
}

static bool find_on_disc(psxfmv_media *media, unsigned index, psxfmv_report *report) {
    media->disc = psxfmv_disc_open_one_of(media->file.path, index, report);
    return media->disc != NULL && psxfmv_volume_read(media->disc, &media->volume, report) &&
           psxfmv_videocd_read(media->disc, &media->volume, &media->videocd, report) &&
           psxfmv_survey(media, report) && settle(media, report) && add_files(media, report);
}

static bool find_mpeg(psxfmv_media *media, psxfmv_report *report) {
    uint32_t end = (uint32_t)min_u64(media->file.size / PSXFMV_MPEG_PACK_BYTES + 1, INT32_MAX);
    return psxfmv_mpeg_find(media, 0, end, &end, report) && settle(media, report) &&
           (media->catalog.count != 0 ||
            psxfmv_fail(report, "%s: the MPEG stream has no pictures, and no MPEG sound",
                        media->file.path));
}

/* A file of packets has no need of sectors, and may hold several movies, each from a sector's
 * start. */
static bool find_packets(psxfmv_media *media, psxfmv_report *report) {
    uint8_t data[2048];
    bool ok = true;
    for (uint32_t number = 0, end = 0;
         ok && (uint64_t)number * sizeof data < media->file.size && (number == 0 || end != 0) &&
         media->catalog.count < MOST_STREAMS;
         number = max_u32(number + 1, end)) {
        sector_part part;
        ok = psxfmv_input_read(&media->file, (uint64_t)number * sizeof data, data, sizeof data,
                               report);
        psxfmv_part_of(&(psxfmv_sector){.data = data, .size = sizeof data}, media->container,
                       &part);
        if (ok && part.container != NULL && part.container->next != NULL) {
            ok = psxfmv_packets_find(media, part.container, number, &end, report);
        }
    }
    return ok;
}

static bool find_items(psxfmv_media *media, const char *path, unsigned index,
                       psxfmv_report *report) {
    uint8_t start[STILL_HEAD_BYTES];
    if (!psxfmv_input_open(&media->file, path, report) ||
        !psxfmv_input_read(&media->file, 0, start, sizeof start, report)) {
        return false;
    }
    if (index != 0) {
        return find_on_disc(media, index, report);
    }
    /* Any bytes are valid MDEC codes, so only the name can tell. */
    media->is_codes = strcasecmp(psxfmv_path_extension(path), "mdec") == 0;
    if (media->is_codes) {
        return add_codes(media, report);
    }
    bool is_mpeg = false;
    if (!psxfmv_mpeg_probe_file(media, &is_mpeg, report) || is_mpeg) {
        return is_mpeg && find_mpeg(media, report);
    }
    const bool is_forced = media->dialect != NULL && load_le16(start + BS_MAGIC_AT) == BS_MAGIC;
    if (!(is_forced || psxfmv_still_probe(start) ? psxfmv_still_search_file
                                                 : find_packets)(media, report)) {
        return false;
    }
    return media->catalog.count + media->stills.count != 0 ? settle(media, report)
                                                           : find_on_disc(media, 0, report);
}

psxfmv_media *psxfmv_media_open_with(const char *path, const psxfmv_media_options *options,
                                     psxfmv_report *report) {
    psxfmv_media *media = psxfmv_allocate(sizeof *media, report);
    if (media != NULL && !(psxfmv_media_force(media, options, report) &&
                           find_items(media, path, options->disc, report))) {
        psxfmv_media_close(media);
        return NULL;
    }
    return media;
}

psxfmv_media *psxfmv_media_open(const char *path, psxfmv_report *report) {
    return psxfmv_media_open_with(path, &(psxfmv_media_options){0}, report);
}

void psxfmv_media_close(psxfmv_media *media) {
    if (media != NULL) {
        while (media->nested_count != 0) {
            psxfmv_disc_close(media->nested[--media->nested_count]);
        }
        psxfmv_volume_release(&media->volume);
        psxfmv_videocd_free(media->videocd);
        psxfmv_disc_close(media->disc);
        psxfmv_input_close(&media->file);
        psxfmv_input_close(&media->companion);
        psxfmv_input_close(&media->tables_file);
        for (size_t i = 0; i < media->catalog.count; i++) {
            free(media->catalog.entries[i].item.own.tables);
            psxfmv_mpeg_stream_free(media->catalog.entries[i].item.mpeg);
        }
        free(media->tables);
        free(media->stills.entries);
        free(media->catalog.entries);
        free(media);
    }
}

const char *psxfmv_item_noun(psxfmv_item_type type) {
    static const char *const nouns[] = {"a movie", "sound", "a picture", "a file", "subtitles"};
    return nouns[type];
}

const char *psxfmv_media_path(const psxfmv_media *media) {
    return media->file.path;
}

psxfmv_disc *psxfmv_media_disc(const psxfmv_media *media) {
    return media->disc;
}

size_t psxfmv_media_item_count(const psxfmv_media *media) {
    return media->catalog.count;
}

const psxfmv_item *psxfmv_media_item(const psxfmv_media *media, size_t index) {
    return index < media->catalog.count ? &media->catalog.entries[index].item : NULL;
}

const psxfmv_volume *psxfmv_media_volume(const psxfmv_media *media) {
    return &media->volume;
}

const psxfmv_videocd *psxfmv_media_videocd(const psxfmv_media *media) {
    return media->videocd;
}

psxfmv_strays psxfmv_media_strays(const psxfmv_media *media) {
    return media->strays;
}

void psxfmv_media_set_speed(psxfmv_media *media, unsigned speed) {
    for (size_t i = 0; i < media->catalog.count; i++) {
        if (media->catalog.entries[i].item.type == PSXFMV_ITEM_VIDEO) {
            psxfmv_catalog_set_speed(&media->catalog.entries[i], speed);
        }
    }
}

bool psxfmv_media_reads_file(const psxfmv_media *media, const char *path) {
    return psxfmv_input_is(&media->file, path) || psxfmv_input_is(&media->companion, path) ||
           psxfmv_input_is(&media->tables_file, path) ||
           (media->disc != NULL && psxfmv_disc_reads_file(media->disc, path));
}
