#include "decoder/stream/str.h"

#include "model/basics.h"

bool psxfmv_str_is_video(const psxfmv_sector *sector) {
    return (load_le32(sector->data) & ~STR_CHANNEL_BITS) == STR_MAGIC;
}

bool psxfmv_str_group_accepts(const str_group *group, const psxfmv_sector *sector) {
    if (group->sectors == 0) {
        return true;
    }
    const uint8_t *header = sector->data;
    const unsigned chunk = load_le16(header + STR_CHUNK_AT);
    const bool starts_again =
        chunk == 0 && str_group_has_chunk(group, 0) && group->sectors >= group->chunks.value;
    if (starts_again || group->sectors == STR_MAX_CHUNKS) {
        return false;
    }
    /* Any two of three signs will do, so that one damaged field costs nothing. */
    const bool same_number = load_le32(header + STR_NUMBER_AT) == group->number.value;
    const bool same_length = load_le16(header + STR_CHUNKS_AT) == group->chunks.value &&
                             load_le32(header + STR_BYTES_AT) == group->bytes.value;
    return same_number + same_length + (chunk == group->next_chunk) >= 2;
}

/* Returns whether the value agrees with the leader. */
static bool vote(majority *poll, uint32_t value) {
    const bool agrees = value == poll->value;
    if (agrees) {
        poll->lead++;
    } else if (poll->lead == 0) {
        *poll = (majority){value, 1};
    } else {
        poll->lead--;
    }
    return agrees;
}

unsigned psxfmv_str_group_add(str_group *group, const psxfmv_sector *sector) {
    const uint8_t *header = sector->data;
    const bool is_first = group->sectors++ == 0;
    bool agrees = vote(&group->number, load_le32(header + STR_NUMBER_AT));
    agrees &= vote(&group->chunks, load_le16(header + STR_CHUNKS_AT));
    agrees &= vote(&group->size, load_le32(header + STR_WIDTH_AT));
    agrees |= is_first;
    vote(&group->bytes, load_le32(header + STR_BYTES_AT));

    unsigned chunk = load_le16(header + STR_CHUNK_AT);
    if (chunk >= min_u32(load_le16(header + STR_CHUNKS_AT), STR_MAX_CHUNKS) ||
        str_group_has_chunk(group, chunk)) {
        chunk = group->next_chunk % STR_MAX_CHUNKS;
        agrees = false;
    }
    if (!agrees && !group->has_dissent) {
        group->has_dissent = true;
        group->dissent_sector = sector->number;
    } else if (!agrees && group->sectors == 3 && chunk == 2) {
        /* Two against one: the odd one was the first. */
        group->dissent_sector = group->first_sector;
    }
    group->has_chunk[chunk / 8] |= (uint8_t)(1U << chunk % 8);
    group->next_chunk = chunk + 1;
    group->first_sector = is_first ? sector->number : group->first_sector;
    group->last_sector = sector->number;
    return chunk;
}
