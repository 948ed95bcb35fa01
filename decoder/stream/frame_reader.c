/* Puts the chunks of each frame back together. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/stream/catalog.h"
#include "decoder/stream/str.h"

void psxfmv_frame_release(psxfmv_frame *frame) {
    free(frame->data);
    free(frame->chunk_sectors);
    *frame = (psxfmv_frame){0};
}

psxfmv_frame_reader psxfmv_frame_reader_start(const psxfmv_media *media, const psxfmv_item *item) {
    return (psxfmv_frame_reader){.media = media, .item = item, .next_sector = item->first_sector};
}

static bool reserve_data(psxfmv_frame *frame, size_t size, psxfmv_report *report) {
    uint8_t *data = psxfmv_reserve(frame->data, &frame->data_capacity, size, 1, report);
    frame->data = data != NULL ? data : frame->data;
    return data != NULL;
}

static bool store_chunk(psxfmv_frame *frame, size_t chunk, const psxfmv_sector *sector,
                        psxfmv_report *report) {
    if (!reserve_data(frame, (chunk + 1) * PSXFMV_CHUNK_BYTES, report)) {
        return false;
    }
    uint32_t *sectors = psxfmv_reserve(frame->chunk_sectors, &frame->chunk_capacity, chunk + 1,
                                       sizeof *sectors, report);
    if (sectors == NULL) {
        return false;
    }
    frame->chunk_sectors = sectors;
    sectors[chunk] = sector->number;
    memcpy(frame->data + chunk * PSXFMV_CHUNK_BYTES, sector->data + STR_HEADER_BYTES,
           PSXFMV_CHUNK_BYTES);
    return true;
}

static void describe_damage(const psxfmv_frame_reader *reader, const str_group *group,
                            psxfmv_frame *frame) {
    char *text = frame->damage;
    const size_t room = sizeof frame->damage;
    const unsigned chunks = (unsigned)(frame->size / PSXFMV_CHUNK_BYTES);
    if (chunks == 0) {
        snprintf(text, room, "its first chunk is missing, before sector %u", group->first_sector);
    } else if (chunks < group->chunks.value) {
        snprintf(text, room, "chunk %u of %u is missing, from sector %u", chunks + 1,
                 group->chunks.value, frame->chunk_sectors[chunks - 1] + 1);
    } else if (group->has_dissent) {
        snprintf(text, room, "the header of sector %u disagrees with the others",
                 group->dissent_sector);
    } else if (group->size.value != str_size(frame->width, frame->height)) {
        snprintf(text, room, "its size reads %ux%u", group->size.value & 0xFFFF,
                 group->size.value >> 16);
    } else if (reader->frames_read != 0 && frame->number != reader->last_number + 1) {
        snprintf(text, room, "it follows frame %u", reader->last_number);
    }
}

static bool read_streamed(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report) {
    str_group group = {0};
    for (; reader->next_sector <= reader->item->last_sector; reader->next_sector++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(reader->item->disc, reader->next_sector, &sector, report)) {
            return false;
        }
        if (!psxfmv_str_is_video(&sector) || !sector_is_on_channel(&sector, reader->item) ||
            str_channel(&sector) != reader->item->stream_channel) {
            continue;
        }
        if (!psxfmv_str_group_accepts(&group, &sector)) {
            break;
        }
        if (!store_chunk(frame, psxfmv_str_group_add(&group, &sector), &sector, report)) {
            return false;
        }
    }
    if (group.sectors == 0) {
        return psxfmv_fail(report, "%s: the movie ends after %u frames", frame->path,
                           reader->frames_read);
    }
    for (unsigned chunk = 0; str_group_has_chunk(&group, chunk); chunk++) {
        frame->size += PSXFMV_CHUNK_BYTES;
    }
    frame->number = group.number.value;
    frame->stated_size = group.bytes.value;
    frame->first_sector = group.first_sector;
    frame->last_sector = group.last_sector;
    describe_damage(reader, &group, frame);
    return true;
}

static bool read_lone(const input_file *file, psxfmv_frame *frame, psxfmv_report *report) {
    frame->number = 1;
    frame->stated_size = frame->size = (size_t)file->size;
    return reserve_data(frame, frame->size, report) &&
           psxfmv_input_read(file, 0, frame->data, frame->size, report);
}

bool psxfmv_frame_read(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report) {
    const psxfmv_media *media = reader->media;
    frame->path = media->file.path;
    frame->width = reader->item->width;
    frame->height = reader->item->height;
    frame->is_codes = media->is_codes;
    frame->is_streamed = reader->item->disc != NULL;
    frame->size = 0;
    frame->damage[0] = 0;
    if (!(frame->is_streamed ? read_streamed(reader, frame, report)
                             : read_lone(&media->file, frame, report))) {
        return false;
    }
    reader->frames_read++;
    reader->last_number = frame->number;
    return true;
}

bool psxfmv_media_cut(const psxfmv_media *media, const psxfmv_item *movie, uint32_t first,
                      uint32_t last, psxfmv_item *cut, psxfmv_report *report) {
    if (movie->type != PSXFMV_ITEM_VIDEO || first == 0 || first > last || last > movie->frames) {
        return psxfmv_fail(report, "%s: the item has %u frames, so not those from %u to %u",
                           media->file.path, movie->frames, first, last);
    }
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, movie);
    psxfmv_frame frame = {0};
    psxfmv_item part = *movie;
    bool ok = true;
    for (uint32_t number = 1; ok && number <= last; number++) {
        ok = psxfmv_frame_read(&reader, &frame, report);
        part.first_sector = number == first ? frame.first_sector : part.first_sector;
    }
    psxfmv_frame_release(&frame);
    part.last_sector = reader.next_sector - 1;
    part.frames = last - first + 1;
    part.sectors = (uint32_t)((uint64_t)movie->sectors * part.frames / movie->frames);
    part.frames_before += first - 1;
    part.frames_after += movie->frames - last;
    *cut = part;
    return ok;
}
