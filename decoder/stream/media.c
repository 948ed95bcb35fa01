#include <stdlib.h>
#include <strings.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/stream/catalog.h"

enum { LONE_PICTURE_LIMIT = 16 << 20, MPEG_PACK = 0x1BA };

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

static bool add_lone_picture(psxfmv_media *media, const char *codec, psxfmv_report *report) {
    if (media->file.size > LONE_PICTURE_LIMIT) {
        return psxfmv_fail(report, "%s: over the limit of %d MiB for one picture", media->file.path,
                           LONE_PICTURE_LIMIT >> 20);
    }
    return add_item(media, (psxfmv_item){PSXFMV_ITEM_IMAGE, codec, .frames = 1}, report);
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

static bool find_on_disc(psxfmv_media *media, unsigned index, psxfmv_report *report) {
    media->disc = psxfmv_disc_open_one_of(media->file.path, index, report);
    if (media->disc == NULL || !psxfmv_volume_read(media->disc, &media->volume, report) ||
        !psxfmv_survey(media, report)) {
        return false;
    }
    psxfmv_catalog_settle(&media->catalog);
    media->stream_count = media->catalog.count;
    for (size_t i = 0; i < media->stream_count; i++) {
        psxfmv_item *item = &media->catalog.entries[i].item;
        item->holder = psxfmv_volume_file_at(&media->volume, item->place);
    }
    return add_files(media, report);
}

static bool find_items(psxfmv_media *media, const char *path, unsigned index,
                       psxfmv_report *report) {
    uint8_t start[VAG_HEADER_BYTES];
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
        return add_lone_picture(media, "mdec", report);
    }
    const bitstream_dialect *dialect = psxfmv_bitstream_find(start, (size_t)media->file.size);
    if (dialect != NULL) {
        return add_lone_picture(media, dialect->name, report);
    }
    if (load_be32(start) == MPEG_PACK) {
        return add_item(media, (psxfmv_item){PSXFMV_ITEM_FILE, .codec = "mpeg"}, report);
    }
    if (psxfmv_vag_probe(start)) {
        psxfmv_item item;
        return psxfmv_vag_open(media, start, &item, report) && add_item(media, item, report);
    }
    return find_on_disc(media, 0, report);
}

psxfmv_media *psxfmv_media_open_one_of(const char *path, unsigned index, psxfmv_report *report) {
    psxfmv_media *media = psxfmv_allocate(sizeof *media, report);
    if (media != NULL && !find_items(media, path, index, report)) {
        psxfmv_media_close(media);
        return NULL;
    }
    return media;
}

psxfmv_media *psxfmv_media_open(const char *path, psxfmv_report *report) {
    return psxfmv_media_open_one_of(path, 0, report);
}

void psxfmv_media_close(psxfmv_media *media) {
    if (media != NULL) {
        while (media->nested_count != 0) {
            psxfmv_disc_close(media->nested[--media->nested_count]);
        }
        psxfmv_volume_release(&media->volume);
        psxfmv_disc_close(media->disc);
        psxfmv_input_close(&media->file);
        free(media->catalog.entries);
        free(media);
    }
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
    return psxfmv_input_is(&media->file, path) ||
           (media->disc != NULL && psxfmv_disc_reads_file(media->disc, path));
}
