/* Movies that are packets: finding their extent, and reading their frames. */
#include <stdlib.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/base/memory.h"
#include "decoder/stream/scan.h"
#include "decoder/stream/str.h"

enum { TABLES_AT = 8, PACKETS_TO_TRY = 64 };

packet_cursor psxfmv_packets_resume(const psxfmv_media *media, const psxfmv_item *item,
                                    uint64_t *words, psxfmv_report *report) {
    packet_cursor cursor = {{media, item->disc, .first_sector = (uint32_t)item->own.offset},
                            .report = report};
    cursor.words = words;
    if (item->own.container->lay_out != NULL) {
        item->own.container->lay_out(&cursor.space);
    }
    return cursor;
}

/* The first frame says whether it is a movie at all. */
static bool name_codec(const packet_cursor *cursor, packet first, psxfmv_item *movie) {
    const stream_container *container = movie->own.container;
    uint8_t *bytes = psxfmv_allocate(first.size, cursor->report);
    const bool ok = bytes != NULL &&
                    psxfmv_space_read(&cursor->space, first.at, bytes, first.size, cursor->report);
    if (ok && container->arrange != NULL) {
        container->arrange(bytes);
    }
    const bitstream_dialect *dialect = movie->own.dialect;
    if (ok && dialect == NULL) {
        dialect = psxfmv_bitstream_find(bytes, first.size);
    }
    free(bytes);
    if (dialect != NULL && str_size_is_possible(first.picture_size)) {
        movie->codec = dialect->name;
        movie->width = first.picture_size & 0xFFFF;
        movie->height = first.picture_size >> 16;
    }
    return ok;
}

/* Nothing says the rate, but the pictures last as long as the sound. A sound that starts early or
 * ends late moves that a little, so a short movie keeps its container's usual one. */
static void set_rate(psxfmv_item *movie, const psxfmv_item *sound) {
    const double seconds = sound->samples == 0 ? 0 : (double)sound->samples / sound->audio.rate;
    const double usual = movie->own.container->fps;
    const bool is_other = seconds > 4 && abs((int)(2 * (movie->frames / usual - seconds))) > 1;
    const uint32_t tenths = is_other ? (uint32_t)(10 * movie->frames / seconds + 0.5) : 0;
    movie->speed = 2;
    movie->fps_numerator = tenths - 1 < 600 ? tenths : movie->own.container->fps;
    movie->fps_denominator = tenths - 1 < 600 ? 10 : 1;
}

static bool measure(packet_cursor *cursor, psxfmv_item *movie, psxfmv_item *sound) {
    const stream_container *container = movie->own.container;
    packet found;
    for (uint32_t count = 0; movie->codec != NULL || (movie->frames == 0 && count < PACKETS_TO_TRY);
         count++) {
        if (!container->next(cursor, &found)) {
            return false;
        }
        if (found.kind == PART_NONE) {
            break;
        }
        if (!psxfmv_space_has(&cursor->space, found.at + found.size)) {
            return movie->codec == NULL ||
                   psxfmv_warn(cursor->report,
                               "%s: sector %u: the input ends within the movie, after %u frames",
                               psxfmv_media_path(cursor->space.media), movie->last_sector,
                               movie->frames);
        }
        if (found.kind == PART_VIDEO && movie->frames++ == 0 && !name_codec(cursor, found, movie)) {
            return false;
        }
        sound->samples += packet_blocks(container, found) * SPU_BLOCK_SAMPLES;
        movie->last_sector =
            max_u32(movie->last_sector,
                    psxfmv_space_sector(&cursor->space, found.at + found.size - (found.size != 0)));
    }
    return true;
}

static bool keep_tables(const packet_cursor *cursor, psxfmv_item *movie) {
    const size_t size = movie->own.container->tables_bytes;
    movie->own.tables = size == 0 ? NULL : psxfmv_allocate(size, cursor->report);
    return size == 0 ||
           (movie->own.tables != NULL &&
            psxfmv_space_read(&cursor->space, TABLES_AT, movie->own.tables, size, cursor->report));
}

bool psxfmv_packets_find(psxfmv_media *media, const stream_container *container, uint32_t sector,
                         uint32_t *end, psxfmv_report *report) {
    psxfmv_item movie = {PSXFMV_ITEM_VIDEO,
                         .container = container->name,
                         .disc = media->disc,
                         .first_sector = sector,
                         .last_sector = sector,
                         .place = sector,
                         .own = {container,
                                 media->dialect != NULL ? media->dialect : container->dialect,
                                 .offset = sector}};
    psxfmv_item sound = {.audio = container->sound};
    uint64_t words[PSXFMV_READER_WORDS] = {0};
    packet_cursor cursor = psxfmv_packets_resume(media, &movie, words, report);
    cursor.warns = true;
    const bool ok = measure(&cursor, &movie, &sound);
    if (!ok || movie.codec == NULL) {
        return ok;
    }
    *end = movie.last_sector + 1;
    movie.sectors = *end - sector;
    set_rate(&movie, &sound);
    catalog_entry heard = {.item = {PSXFMV_ITEM_AUDIO, "spu-adpcm", container->name, media->disc,
                                    sector, movie.last_sector, movie.sectors, sector,
                                    .audio = sound.audio, .samples = sound.samples,
                                    .own = movie.own}};
    const char *path = psxfmv_media_path(media);
    return psxfmv_add_stream(&media->catalog, &(catalog_entry){.item = movie}, path, report) &&
           keep_tables(&cursor, &media->catalog.entries[media->catalog.count - 1].item) &&
           (sound.samples == 0 || psxfmv_add_stream(&media->catalog, &heard, path, report));
}

bool psxfmv_packets_next_frame(psxfmv_frame_reader *reader, packet_cursor *cursor, packet *found,
                               psxfmv_report *report) {
    const psxfmv_item *item = reader->item;
    *cursor = psxfmv_packets_resume(reader->media, item, reader->words, report);
    for (uint32_t left = 1 + (reader->frames_read == 0 ? item->frames_before : 0); left != 0;
         left -= found->kind == PART_VIDEO) {
        if (!item->own.container->next(cursor, found)) {
            return false;
        }
        if (found->kind == PART_NONE) {
            return psxfmv_fail(report, "%s: the movie ends after %u frames",
                               psxfmv_media_path(reader->media), reader->frames_read);
        }
    }
    return true;
}
