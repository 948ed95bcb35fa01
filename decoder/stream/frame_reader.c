/* Puts the chunks of each frame back together. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/stream/catalog.h"
#include "decoder/stream/str.h"

enum { PACKET_CHUNK = 2048 };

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

static bool reserve_chunks(psxfmv_frame *frame, size_t count, psxfmv_report *report) {
    uint32_t *sectors = psxfmv_reserve(frame->chunk_sectors, &frame->chunk_capacity, count,
                                       sizeof *sectors, report);
    frame->chunk_sectors = sectors != NULL ? sectors : frame->chunk_sectors;
    return sectors != NULL;
}

static bool store_chunk(psxfmv_frame *frame, size_t chunk, const sector_part *part, uint32_t sector,
                        psxfmv_report *report) {
    if (!reserve_data(frame, (chunk + 1) * part->payload_bytes, report) ||
        !reserve_chunks(frame, chunk + 1, report)) {
        return false;
    }
    frame->chunk_sectors[chunk] = sector;
    memcpy(frame->data + chunk * part->payload_bytes, part->payload, part->payload_bytes);
    return true;
}

static void describe_size(psxfmv_frame *frame, uint32_t size) {
    snprintf(frame->damage, sizeof frame->damage, "its size reads %ux%u", size & 0xFFFF,
             size >> 16);
}

/* Any wrong version reads as encryption. */
static bool is_out_of_place(const psxfmv_item *movie, const bitstream_dialect *dialect) {
    const bool is_encrypted = dialect == &psxfmv_bitstream_swap || dialect == &psxfmv_bitstream_xor;
    return is_encrypted && movie->codec != NULL && strncmp(movie->codec, "bs-v", 4) == 0;
}

static void describe_damage(const psxfmv_frame_reader *reader, const str_group *group,
                            psxfmv_frame *frame) {
    char *text = frame->damage;
    const size_t room = sizeof frame->damage;
    const unsigned chunks = (unsigned)frame->chunk_count;
    if (chunks == 0) {
        snprintf(text, room, "its first chunk is missing, before sector %u", group->first_sector);
    } else if (chunks < group->chunks.value) {
        snprintf(text, room, "chunk %u of %u is missing, from sector %u", chunks + 1,
                 group->chunks.value, frame->chunk_sectors[chunks - 1] + 1);
    } else if (group->has_dissent) {
        snprintf(text, room, "the header of sector %u disagrees with the others",
                 group->dissent_sector);
    } else if (group->size.value != str_size(frame->width, frame->height) &&
               (group->size.value != reader->item->own.stated_size || group->size.value == 0)) {
        describe_size(frame, group->size.value);
    } else if (is_out_of_place(reader->item, group->dialect)) {
        snprintf(text, room, "its bitstream reads as %s", group->dialect->name);
    } else if (reader->frames_read != 0 && frame->number != reader->last_number + 1) {
        snprintf(text, room, "it follows frame %u", reader->last_number);
    }
}

static bool gather(psxfmv_frame_reader *reader, str_group *group, psxfmv_frame *frame,
                   psxfmv_report *report) {
    const psxfmv_media *media = reader->media;
    const psxfmv_item *item = reader->item;
    for (; reader->next_sector <= item->last_sector; reader->next_sector++) {
        psxfmv_sector sector;
        sector_part part;
        if (!psxfmv_disc_read(item->disc, reader->next_sector, &sector, report)) {
            return false;
        }
        if (sector_is_audio(&sector) && !psxfmv_str_is_video(&sector)) {
            continue;
        }
        psxfmv_part_of(&sector, media->container, &part);
        if (part.kind != PART_VIDEO || part.key.file != item->file ||
            part.key.channel != item->channel || part.stream_channel != item->stream_channel) {
            continue;
        }
        const str_fit fit = psxfmv_str_group_fit(group, &part, media->dialect);
        if (fit == STR_STARTS_NEXT) {
            break;
        }
        if (fit == STR_JOINS &&
            !store_chunk(frame, psxfmv_str_group_add(group, &part, sector.number, media->dialect),
                         &part, sector.number, report)) {
            return false;
        }
    }
    return true;
}

static bool read_sectors(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report) {
    str_group group = {0};
    if (!gather(reader, &group, frame, report)) {
        return false;
    }
    if (group.container == NULL || frame->data == NULL) {
        return psxfmv_fail(report, "%s: the movie ends after %u frames", frame->path,
                           reader->frames_read);
    }
    while (str_group_has_chunk(&group, (unsigned)frame->chunk_count)) {
        frame->chunk_count++;
    }
    frame->size = frame->chunk_count * group.chunk_bytes;
    if (frame->size != 0 && group.skipped != 0) {
        memmove(frame->data, frame->data + group.skipped, frame->size -= group.skipped);
    }
    frame->chunk_bytes = group.container == &psxfmv_container_str ? 0 : group.chunk_bytes;
    frame->dialect =
        reader->media->dialect != NULL ? reader->media->dialect : group.container->dialect;
    frame->detail = group.detail;
    frame->tables = psxfmv_media_tables(reader->media, group.set);
    frame->number = group.container->has_no_numbers ? frame->number : group.number.value;
    frame->stated_size = group.bytes.value != 0 ? group.bytes.value : frame->size;
    frame->first_sector = group.first_sector;
    frame->last_sector = group.last_sector;
    frame->time = group.first_sector - reader->item->first_sector;
    describe_damage(reader, &group, frame);
    return true;
}

static bool read_packet(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report) {
    const psxfmv_item *item = reader->item;
    const stream_container *container = item->own.container;
    packet_cursor cursor;
    packet found = {0};
    if (!psxfmv_packets_next_frame(reader, &cursor, &found, report) ||
        !reserve_data(frame, found.size, report) ||
        !reserve_chunks(frame, found.size / PACKET_CHUNK + 1, report) ||
        !psxfmv_space_read(&cursor.space, found.at, frame->data, found.size, report)) {
        return false;
    }
    if (container->arrange != NULL) {
        container->arrange(frame->data);
    }
    frame->tables = item->own.tables;
    frame->stated_size = frame->size = found.size;
    frame->chunk_bytes = PACKET_CHUNK;
    for (; frame->chunk_count * PACKET_CHUNK <= found.size; frame->chunk_count++) {
        frame->chunk_sectors[frame->chunk_count] =
            psxfmv_space_sector(&cursor.space, found.at + frame->chunk_count * PACKET_CHUNK);
    }
    reader->next_sector = frame->first_sector = frame->chunk_sectors[0];
    frame->last_sector = psxfmv_space_sector(&cursor.space, found.at + found.size);
    frame->time = (uint32_t)(((uint64_t)reader->frames_read * 300 * item->fps_denominator /
                                  item->fps_numerator +
                              1) /
                             2);
    if (found.picture_size != str_size(frame->width, frame->height)) {
        describe_size(frame, found.picture_size);
    }
    return true;
}

static bool read_still(const psxfmv_frame_reader *reader, psxfmv_frame *frame,
                       psxfmv_report *report) {
    const psxfmv_item *item = reader->item;
    const data_space space = {reader->media, .disc = item->disc};
    frame->stated_size = frame->size = item->own.bytes;
    return reserve_data(frame, frame->size, report) &&
           psxfmv_space_read(&space, item->own.offset, frame->data, frame->size, report);
}

bool psxfmv_frame_read(psxfmv_frame_reader *reader, psxfmv_frame *frame, psxfmv_report *report) {
    const psxfmv_item *item = reader->item;
    if (item->mpeg != NULL) {
        return psxfmv_fail(report, "%s: the item is MPEG, and has no bitstream for the MDEC",
                           reader->media->file.path);
    }
    *frame = (psxfmv_frame){.path = reader->media->file.path,
                            .number = item->frames_before + reader->frames_read + 1,
                            .width = item->width,
                            .height = item->height,
                            .is_codes = reader->media->is_codes,
                            .is_tim = item_is_tim(item),
                            .data = frame->data,
                            .is_streamed = item->type == PSXFMV_ITEM_VIDEO,
                            .chunk_sectors = frame->chunk_sectors,
                            .dialect = item->own.dialect,
                            .data_capacity = frame->data_capacity,
                            .chunk_capacity = frame->chunk_capacity};
    if (!frame->is_streamed
            ? !read_still(reader, frame, report)
            : !(item_is_packets(item) ? read_packet : read_sectors)(reader, frame, report)) {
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
    if (movie->mpeg != NULL) {
        return psxfmv_mpeg_cut(media, movie, first, last, cut, report);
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
    part.last_sector = item_is_packets(movie) ? reader.next_sector : reader.next_sector - 1;
    part.frames = last - first + 1;
    part.sectors = (uint32_t)((uint64_t)movie->sectors * part.frames / movie->frames);
    part.frames_before += first - 1;
    part.frames_after += movie->frames - last;
    *cut = part;
    return ok;
}
