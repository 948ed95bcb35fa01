#include <stdlib.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/stream/catalog.h"

enum { LONE_PICTURE_LIMIT = 16 << 20 };

static bool add_lone_picture(psxfmv_media *media, const char *codec, psxfmv_report *report) {
    if (media->file.size > LONE_PICTURE_LIMIT) {
        return psxfmv_fail(report, "%s: over the limit of %d MiB for one picture", media->file.path,
                           LONE_PICTURE_LIMIT >> 20);
    }
    catalog_entry *entry = psxfmv_allocate(sizeof *entry, report);
    if (entry != NULL) {
        entry->item = (psxfmv_item){.type = PSXFMV_ITEM_IMAGE, .codec = codec, .frames = 1};
        media->catalog = (catalog){entry, 1, 1};
    }
    return entry != NULL;
}

static bool find_items(psxfmv_media *media, const char *path, psxfmv_report *report) {
    uint8_t start[BS_HEADER_BYTES];
    if (!psxfmv_input_open(&media->file, path, report) ||
        !psxfmv_input_read(&media->file, 0, start, sizeof start, report)) {
        return false;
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
    media->disc = psxfmv_disc_open(path, report);
    if (media->disc == NULL || !psxfmv_catalog_scan(&media->catalog, media->disc, path, report)) {
        return false;
    }
    psxfmv_catalog_settle(&media->catalog);
    return true;
}

psxfmv_media *psxfmv_media_open(const char *path, psxfmv_report *report) {
    psxfmv_media *media = psxfmv_allocate(sizeof *media, report);
    if (media != NULL && !find_items(media, path, report)) {
        psxfmv_media_close(media);
        return NULL;
    }
    return media;
}

void psxfmv_media_close(psxfmv_media *media) {
    if (media != NULL) {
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

/* Of those that overlap it: one on its own channel, and then the one that overlaps it most. */
const psxfmv_item *psxfmv_media_sound_of(const psxfmv_media *media, const psxfmv_item *item) {
    const psxfmv_item *best = item->type == PSXFMV_ITEM_AUDIO ? item : NULL;
    uint64_t best_score = 0;
    for (size_t i = 0; item->type == PSXFMV_ITEM_VIDEO && i < media->catalog.count; i++) {
        const psxfmv_item *sound = &media->catalog.entries[i].item;
        const uint32_t first =
            sound->first_sector > item->first_sector ? sound->first_sector : item->first_sector;
        const uint32_t last =
            sound->last_sector < item->last_sector ? sound->last_sector : item->last_sector;
        const bool is_its_own = sound->file == item->file && sound->channel == item->channel;
        const uint64_t score = ((uint64_t)is_its_own << 32) + last - first + 1;
        if (sound->type == PSXFMV_ITEM_AUDIO && first <= last && score > best_score) {
            best = sound;
            best_score = score;
        }
    }
    return best;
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
