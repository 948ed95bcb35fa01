/* Which sound goes with a movie. Nothing on a disc says, so it is the one that lies among its
 * sectors. */
#include "decoder/base/bytes.h"
#include "decoder/stream/catalog.h"

/* Ten seconds, in which the predictor forgets where it began. */
enum { LEAD_IN_SECTORS = 1500 };

/* Of those that overlap it: one on its own channel, and then the one that overlaps it most. */
const psxfmv_item *psxfmv_find_sound(const psxfmv_media *media, const psxfmv_item *movie,
                                     int channel) {
    const psxfmv_item *best = NULL;
    uint64_t best_score = 0;
    for (size_t i = 0; i < media->stream_count; i++) {
        const psxfmv_item *sound = &media->catalog.entries[i].item;
        if (!items_overlap(sound, movie) || !item_is_streamed_sound(sound) ||
            (sound->mpeg == NULL) != (movie->mpeg == NULL) ||
            (channel >= 0 && sound->channel != channel)) {
            continue;
        }
        const uint64_t kinship =
            sound->channel != movie->channel ? 0 : 1U + (sound->file == movie->file);
        const uint64_t score = (kinship << 32) + 1 +
                               min_u32(sound->last_sector, movie->last_sector) -
                               max_u32(sound->first_sector, movie->first_sector);
        if (score > best_score) {
            best = sound;
            best_score = score;
        }
    }
    return best;
}

const psxfmv_item *psxfmv_media_sound_of(const psxfmv_media *media, const psxfmv_item *item) {
    if (item->type == PSXFMV_ITEM_VIDEO) {
        return psxfmv_find_sound(media, item, -1);
    }
    return item->type == PSXFMV_ITEM_AUDIO ? item : NULL;
}

/* End-of-file marks can split the sound of one movie. */
static psxfmv_item join_parts(const psxfmv_media *media, const psxfmv_item *movie,
                              psxfmv_item sound) {
    for (size_t i = 0; i < media->stream_count; i++) {
        const psxfmv_item *part = &media->catalog.entries[i].item;
        if (items_overlap(part, movie) && item_is_streamed_sound(part) &&
            items_share_channel(part, &sound) && sounds_are_alike(part, &sound)) {
            sound.first_sector = min_u32(sound.first_sector, part->first_sector);
            sound.last_sector = max_u32(sound.last_sector, part->last_sector);
        }
    }
    return sound;
}

/* Where one sound runs on under several movies, each has it until the next begins. */
soundtrack psxfmv_find_soundtrack(const psxfmv_media *media, const psxfmv_item *movie,
                                  int channel) {
    const psxfmv_item *found = psxfmv_find_sound(media, movie, channel);
    if (found == NULL) {
        return (soundtrack){0};
    }
    if (item_is_packets(found) || found->mpeg != NULL) {
        return (soundtrack){*found, found->first_sector};
    }
    psxfmv_item sound = join_parts(media, movie, *found);
    bool follows_another = movie->frames_before != 0;
    uint32_t last = movie->frames_after != 0 ? movie->last_sector : UINT32_MAX;
    for (size_t i = 0; i < media->stream_count; i++) {
        const psxfmv_item *other = &media->catalog.entries[i].item;
        if (other->type == PSXFMV_ITEM_VIDEO && items_overlap(other, &sound) &&
            items_share_channel(other, movie) && other->stream_channel == movie->stream_channel) {
            follows_another |= other->last_sector < movie->first_sector;
            last = other->first_sector > movie->last_sector ? min_u32(last, other->first_sector - 1)
                                                            : last;
        }
    }
    const uint32_t start = max_u32(sound.first_sector, follows_another ? movie->first_sector : 0);
    sound.first_sector = start - min_u32(start - sound.first_sector, LEAD_IN_SECTORS);
    sound.last_sector = min_u32(sound.last_sector, last);
    return (soundtrack){sound, start};
}
