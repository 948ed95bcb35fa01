/* Finds movies and sounds by following each file and channel number through the sectors. Nothing is
 * kept for each frame, so a long movie takes no more memory than a short one. */
#include "decoder/stream/scan.h"

#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/stream/str.h"

/* No interleave is wider than 32 sectors. */
enum { LONGEST_SOUND_GAP = 300, MOST_CHANNELS = 4096 };

typedef struct {
    unsigned sectors; /* 0 for no frame */
    uint32_t first_sector;
    uint32_t last_sector;
    uint32_t number;
    uint32_t size;
    const char *codec;
} found_frame;

/* An item with no sectors is not open. */
typedef struct {
    catalog_entry sound;
    catalog_entry movie;
    uint32_t last_number; /* of the movie's last frame */
    found_frame held;     /* complete, but not judged until its successor is known */
    str_group group;
    const char *group_codec;
    uint16_t next; /* with the same subheader and another STR channel: an index, plus one */
} channel_state;

struct scanner {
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
        *slot = (uint16_t)scan->channel_count;
    }
    return &scan->channels[*slot - 1];
}

static bool close_item(scanner *scan, catalog_entry *entry) {
    psxfmv_item *item = &entry->item;
    item->place = item->first_sector;
    if (item->audio.rate != 0) {
        item->samples =
            (uint64_t)item->sectors * psxfmv_xa_sector_samples(item->audio) / item->audio.channels;
    }
    /* Sound whose sectors never had a valid coding is only junk with the audio bit set. */
    if (item->frames != 0 || item->audio.rate != 0) {
        if (scan->found->count == MOST_STREAMS) {
            return psxfmv_fail(scan->report,
                               "%s: sector %u: over the limit of %d movies and sounds", scan->path,
                               item->first_sector, MOST_STREAMS);
        }
        if (!psxfmv_catalog_add(scan->found, entry, scan->report)) {
            return false;
        }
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
    item->codec = item->codec != NULL ? item->codec : frame.codec;
    psxfmv_catalog_add_frame(&channel->movie, frame.first_sector);
    channel->last_number = frame.number;
    return true;
}

static bool close_group(scanner *scan, channel_state *channel) {
    const str_group *group = &channel->group;
    const found_frame frame = {group->sectors,      group->first_sector, group->last_sector,
                               group->number.value, group->size.value,   channel->group_codec};
    const bool ok = channel->held.sectors == 0 || judge_held_frame(scan, channel, &frame);
    channel->held = frame;
    channel->group = (str_group){0};
    channel->group_codec = NULL;
    return ok;
}

static bool add_video_sector(scanner *scan, channel_state *channel, const psxfmv_sector *sector) {
    if (!psxfmv_str_group_accepts(&channel->group, sector) && !close_group(scan, channel)) {
        return false;
    }
    if (psxfmv_str_group_add(&channel->group, sector) == 0) {
        const bitstream_dialect *dialect =
            psxfmv_bitstream_find(sector->data + STR_HEADER_BYTES, PSXFMV_CHUNK_BYTES);
        channel->group_codec = dialect == NULL ? NULL : dialect->name;
    }
    return true;
}

bool psxfmv_scanner_add(scanner *scan, const psxfmv_sector *sector, bool *is_taken) {
    const bool is_sound = sector_is_audio(sector);
    const bool is_video = psxfmv_str_is_video(sector);
    *is_taken = is_sound || is_video;
    if (!*is_taken) {
        return true;
    }
    channel_state *channel =
        find_channel(scan, sector->subheader, is_video ? str_channel(sector) : 0);
    return channel != NULL && (is_video ? add_video_sector(scan, channel, sector)
                                        : add_audio_sector(scan, &channel->sound, sector));
}

static bool close_channel(scanner *scan, channel_state *channel) {
    while (channel->group.sectors != 0 || channel->held.sectors != 0) {
        if (!close_group(scan, channel)) {
            return false;
        }
    }
    return close_item(scan, &channel->movie) && close_item(scan, &channel->sound);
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

scanner *psxfmv_scanner_new(catalog *found, psxfmv_disc *disc, psxfmv_report *report) {
    scanner *scan = psxfmv_allocate(sizeof *scan, report);
    if (scan != NULL) {
        scan->found = found;
        scan->disc = disc;
        scan->path = psxfmv_disc_path(disc);
        scan->report = report;
    }
    return scan;
}
