/* Finds movies and sounds by following each file and channel number through the sectors. Nothing is
 * kept for each frame, so a long movie takes no more memory than a short one. */
#include "decoder/stream/scan.h"

#include "decoder/audio/sound_reader.h"
#include "decoder/base/memory.h"
#include "decoder/stream/str.h"

/* No interleave is wider than 32 sectors. */
enum { LONGEST_SOUND_GAP = 300, MOST_CHANNELS = 4096 };

typedef struct {
    unsigned sectors; /* 0 for no frame */
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t number;
    uint32_t size;
    const bitstream_dialect *dialect;
    const stream_container *container;
    unsigned set;
} found_frame;

/* An item with no sectors is not open. */
typedef struct {
    catalog_entry sound;
    catalog_entry movie;
    uint32_t last_number; /* of the movie's last frame */
    found_frame held;     /* complete, but not judged until its successor is known */
    str_group group;
    catalog_entry spu_sound;
    uint32_t spu_number;
    bool has_left_side;
    uint16_t next; /* with the same subheader and another STR channel: an index, plus one */
} channel_state;

struct scanner {
    const psxfmv_media *media;
    catalog *found;
    psxfmv_disc *disc;
    const char *path;
    psxfmv_report *report;
    size_t channel_count;
    channel_state channels[MOST_CHANNELS];
    uint16_t channel_of[256][256]; /* by file and channel: an index, plus one */
};

static psxfmv_item empty_item(const psxfmv_item *item) {
    return (psxfmv_item){.type = item->type,
                         .disc = item->disc,
                         .file = item->file,
                         .channel = item->channel,
                         .stream_channel = item->stream_channel};
}

static channel_state *find_channel(scanner *scan, psxfmv_subheader subheader, uint8_t stream) {
    if (scan->channel_count == MOST_CHANNELS && !psxfmv_scanner_flush(scan)) {
        return NULL;
    }
    uint16_t *slot = &scan->channel_of[subheader.file][subheader.channel];
    while (*slot != 0 && scan->channels[*slot - 1].movie.item.stream_channel != stream) {
        slot = &scan->channels[*slot - 1].next;
    }
    if (*slot == 0) {
        const psxfmv_item item = {.disc = scan->disc,
                                  .file = subheader.file,
                                  .channel = subheader.channel,
                                  .stream_channel = stream};
        channel_state *channel = &scan->channels[scan->channel_count++];
        *channel = (channel_state){.sound.item = item, .movie.item = item};
        channel->sound.item.type = PSXFMV_ITEM_AUDIO;
        channel->spu_sound = channel->sound;
        *slot = (uint16_t)scan->channel_count;
    }
    return &scan->channels[*slot - 1];
}

bool psxfmv_add_stream(catalog *found, const catalog_entry *entry, const char *path,
                       psxfmv_report *report) {
    return found->count < MOST_STREAMS
               ? psxfmv_catalog_add(found, entry, report)
               : psxfmv_fail(report, "%s: sector %u: over the limit of %d movies and sounds", path,
                             entry->item.first_sector, MOST_STREAMS);
}

static bool close_item(scanner *scan, catalog_entry *entry) {
    psxfmv_item *item = &entry->item;
    item->place = item->first_sector;
    if (item->audio.rate != 0 && item->own.container == NULL) {
        item->samples =
            (uint64_t)item->sectors * psxfmv_xa_sector_samples(item->audio) / item->audio.channels;
    }
    /* Sound whose sectors never had a valid coding is only junk with the audio bit set. */
    if ((item->frames != 0 || item->audio.rate != 0) &&
        !psxfmv_add_stream(scan->found, entry, scan->path, scan->report)) {
        return false;
    }
    *entry = (catalog_entry){.item = empty_item(item)};
    return true;
}

static void extend_item(psxfmv_item *item, uint32_t first, uint32_t last, unsigned sectors) {
    item->first_sector = item->sectors == 0 ? first : item->first_sector;
    item->last_sector = last;
    item->sectors += sectors;
}

static bool add_audio_sector(scanner *scan, catalog_entry *sound, const psxfmv_sector *sector) {
    psxfmv_item *item = &sound->item;
    psxfmv_xa_format format;
    if (sector->number - item->last_sector > LONGEST_SOUND_GAP && !close_item(scan, sound)) {
        return false;
    }
    if (psxfmv_xa_parse_coding(sector->subheader.coding, &format)) {
        const bool changes =
            item->audio.rate != 0 && psxfmv_xa_coding(format) != psxfmv_xa_coding(item->audio);
        if (changes && !close_item(scan, sound)) {
            return false;
        }
        item->audio = format;
        item->codec = "xa-adpcm";
    }
    extend_item(item, sector->number, sector->number, 1);
    return !(sector->subheader.submode & PSXFMV_SUBMODE_END_OF_FILE) || close_item(scan, sound);
}

/* A movie ends where the frame numbers go back or the size changes. One odd frame between two that
 * agree is damage instead. */
static bool judge_held_frame(scanner *scan, channel_state *channel, const found_frame *next) {
    found_frame frame = channel->held;
    psxfmv_item *item = &channel->movie.item;
    if (item->frames != 0) {
        const uint32_t size = str_size(item->width, item->height);
        if (next->sectors != 0 && next->number == channel->last_number + 2 && next->size == size) {
            frame.number = channel->last_number + 1;
            frame.size = size;
        }
        const bool ends = frame.number < channel->last_number ||
                          (frame.size != size && (str_size_is_possible(frame.size) ||
                                                  frame.number != channel->last_number + 1));
        if (ends && !close_item(scan, &channel->movie)) {
            return false;
        }
    }
    if (item->frames == 0) {
        if (!str_size_is_possible(frame.size) && next->number == frame.number + 1) {
            frame.size = next->size;
        }
        if (!str_size_is_possible(frame.size)) {
            return psxfmv_warn(scan->report,
                               "%s: sector %u: a frame of %ux%u is skipped; a side must be 1 to %d",
                               scan->path, frame.first_sector, channel->held.size & 0xFFFF,
                               channel->held.size >> 16, STR_MAX_SIDE);
        }
        item->width = frame.size & 0xFFFF;
        item->height = frame.size >> 16;
    }
    extend_item(item, frame.first_sector, frame.last_sector, frame.sectors);
    /* A movie of fractional scales may open with whole ones. */
    if (frame.dialect != NULL && (item->codec == NULL || frame.dialect->quant_of != NULL)) {
        item->codec = frame.dialect->name;
        item->own.set = frame.set;
    }
    if (item->own.container == NULL || item->own.container == &psxfmv_container_str) {
        item->own.container = frame.container;
        item->container = frame.container->name;
    }
    psxfmv_catalog_add_frame(&channel->movie, frame.first_sector);
    channel->last_number = frame.number;
    return true;
}

static bool close_group(scanner *scan, channel_state *channel) {
    const str_group *group = &channel->group;
    found_frame frame = {group->sectors,      group->first_sector, group->last_sector,
                         group->number.value, group->size.value,   group->dialect,
                         group->container,    group->set};
    const bool has_movie = channel->held.sectors != 0 || channel->movie.item.frames != 0;
    if (group->is_weak && !has_movie && group->sectors < group->chunks.value) {
        frame.sectors = 0;
    }
    const bool is_cut = group->sectors == STR_MAX_CHUNKS && group->chunks.value > STR_MAX_CHUNKS;
    const bool ok =
        (channel->held.sectors == 0 || judge_held_frame(scan, channel, &frame)) &&
        (!is_cut ||
         psxfmv_warn(scan->report, "%s: sector %u: a frame of %u sectors is cut at the limit of %d",
                     scan->path, group->first_sector, group->chunks.value, STR_MAX_CHUNKS));
    channel->held = frame;
    channel->group = (str_group){0};
    return ok;
}

static bool add_video_sector(scanner *scan, channel_state *channel, sector_part *part,
                             uint32_t number) {
    const bitstream_dialect *forced = scan->media->dialect;
    const str_fit fit = psxfmv_str_group_fit(&channel->group, part, forced);
    if (fit == STR_STRAYS) {
        /* Alice's sectors are plain type 0, and so are polygons. */
        part->kind = part->container->magic == STR_TYPE(0) && part->chunk < part->chunks
                         ? PART_POLYGONS
                         : PART_NONE;
        return true;
    }
    if (fit == STR_STARTS_NEXT && !close_group(scan, channel)) {
        return false;
    }
    psxfmv_str_group_add(&channel->group, part, number, forced);
    return true;
}

/* It counts as spu_streams.c gives: a frame's sound is as long as its first side's. */
static bool add_spu_sector(scanner *scan, channel_state *channel, const sector_part *part,
                           uint32_t number) {
    psxfmv_item *item = &channel->spu_sound.item;
    const bool ends = part->number < channel->spu_number || part->rate != item->audio.rate ||
                      part->container != item->own.container ||
                      number - item->last_sector > LONGEST_SOUND_GAP;
    if (ends && !close_item(scan, &channel->spu_sound)) {
        return false;
    }
    item->codec = "spu-adpcm";
    item->container = part->container->name;
    item->own.container = part->container;
    item->audio = (psxfmv_xa_format){part->rate, part->chunks, 4};
    if (ends || part->chunk == 0 || !channel->has_left_side) {
        item->samples += part->payload_bytes / SPU_BLOCK_BYTES * SPU_BLOCK_SAMPLES;
    }
    channel->has_left_side = part->chunk == 0;
    channel->spu_number = part->number;
    extend_item(item, number, number, 1);
    return true;
}

static bool add_subtitles(scanner *scan, const sector_part *part, uint32_t number) {
    const psxfmv_item item = {PSXFMV_ITEM_SUBTITLES,
                              "srt",
                              part->container->name,
                              scan->disc,
                              number,
                              number,
                              1,
                              number,
                              .fps_numerator = 15,
                              .fps_denominator = 1};
    return psxfmv_add_stream(scan->found, &(catalog_entry){.item = item}, scan->path, scan->report);
}

bool psxfmv_scanner_add(scanner *scan, const psxfmv_sector *sector, sector_part *part) {
    if (sector_is_audio(sector) && !psxfmv_str_is_video(sector)) {
        *part = (sector_part){.kind = PART_SOUND};
        channel_state *channel = find_channel(scan, sector->subheader, 0);
        return channel != NULL && add_audio_sector(scan, &channel->sound, sector);
    }
    psxfmv_part_of(sector, scan->media->container, part);
    if (part->kind != PART_VIDEO && part->kind != PART_SOUND) {
        return part->kind != PART_SUBTITLES || add_subtitles(scan, part, sector->number);
    }
    channel_state *channel = find_channel(scan, part->key, part->stream_channel);
    return channel != NULL &&
           (part->kind == PART_VIDEO ? add_video_sector(scan, channel, part, sector->number)
                                     : add_spu_sector(scan, channel, part, sector->number));
}

static bool close_channel(scanner *scan, channel_state *channel) {
    while (channel->group.sectors != 0 || channel->held.sectors != 0) {
        if (!close_group(scan, channel)) {
            return false;
        }
    }
    return close_item(scan, &channel->movie) && close_item(scan, &channel->sound) &&
           close_item(scan, &channel->spu_sound);
}

bool psxfmv_scanner_flush(scanner *scan) {
    bool ok = true;
    for (size_t i = 0; ok && i < scan->channel_count; i++) {
        const psxfmv_item *item = &scan->channels[i].movie.item;
        scan->channel_of[item->file][item->channel] = 0;
        ok = close_channel(scan, &scan->channels[i]);
    }
    scan->channel_count = 0;
    return ok;
}

scanner *psxfmv_scanner_new(psxfmv_media *media, psxfmv_disc *disc, psxfmv_report *report) {
    scanner *scan = psxfmv_allocate(sizeof *scan, report);
    if (scan != NULL) {
        scan->media = media;
        scan->found = &media->catalog;
        scan->disc = disc;
        scan->path = psxfmv_disc_path(disc);
        scan->report = report;
    }
    return scan;
}
