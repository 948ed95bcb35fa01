#include "decoder/stream/str.h"

bool psxfmv_str_is_video(const psxfmv_sector *sector) {
    return (load_le32(sector->data) & ~STR_CHANNEL_BITS) == STR_MAGIC;
}

static const bitstream_dialect *dialect_of(const sector_part *part,
                                           const bitstream_dialect *forced) {
    if (forced != NULL || part->container->dialect != NULL) {
        return forced != NULL ? forced : part->container->dialect;
    }
    return psxfmv_bitstream_find(part->payload + part->skipped,
                                 part->payload_bytes - part->skipped);
}

static str_fit fit_weakly(const str_group *group, const sector_part *part,
                          const bitstream_dialect *forced) {
    if (part->chunk == 0) {
        const str_fit start = group->sectors == 0 ? STR_JOINS : STR_STARTS_NEXT;
        return dialect_of(part, forced) != NULL ? start : STR_STRAYS;
    }
    return group->container == part->container && part->chunk >= group->next_chunk &&
                   part->chunk < group->chunks.value && part->number == group->number.value &&
                   (part->chunk == group->next_chunk || !part->container->has_no_numbers)
               ? STR_JOINS
               : STR_STRAYS;
}

str_fit psxfmv_str_group_fit(const str_group *group, const sector_part *part,
                             const bitstream_dialect *forced) {
    if (part->is_weak) {
        return fit_weakly(group, part, forced);
    }
    if (group->sectors == 0) {
        return STR_JOINS;
    }
    const bool starts_again =
        part->chunk == 0 && str_group_has_chunk(group, 0) && group->sectors >= group->chunks.value;
    if (starts_again || group->sectors == STR_MAX_CHUNKS ||
        part->payload_bytes != group->chunk_bytes) {
        return STR_STARTS_NEXT;
    }
    /* Any two of three signs will do, so that one damaged field costs nothing. */
    const bool same_number = part->number == group->number.value;
    const bool same_length =
        part->chunks == group->chunks.value && part->bytes == group->bytes.value;
    return same_number + same_length + (part->chunk == group->next_chunk) >= 2 ? STR_JOINS
                                                                               : STR_STARTS_NEXT;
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

static bool take_votes(str_group *group, const sector_part *part) {
    if (part->is_weak && group->sectors != 0) {
        return true;
    }
    const bool is_first_size = group->size.value == 0;
    bool agrees = vote(&group->number, part->number);
    agrees &= vote(&group->chunks, part->chunks);
    agrees &= part->size == 0 || vote(&group->size, part->size) || is_first_size;
    vote(&group->bytes, part->bytes);
    return agrees || group->sectors == 0;
}

/* Its heights read 0 in the second sector, and true in the fourth. */
static void notice_microman(str_group *group, const sector_part *part) {
    extern const stream_container psxfmv_container_microman;
    group->has_no_second_height |= part->chunk == 1 && part->size >> 16 == 0;
    if (group->has_no_second_height && part->chunk >= 3 && part->size >> 16 == MICROMAN_HEIGHT &&
        part->chunks <= 5 && part->container == &psxfmv_container_str) {
        group->container = &psxfmv_container_microman;
        group->size = (majority){str_size(MICROMAN_WIDTH, MICROMAN_HEIGHT), STR_MAX_CHUNKS};
        group->has_dissent = false;
    }
}

unsigned psxfmv_str_group_add(str_group *group, const sector_part *part, uint32_t sector,
                              const bitstream_dialect *forced) {
    bool agrees = take_votes(group, part);
    const bool is_first = group->sectors++ == 0;
    unsigned chunk = part->chunk;
    if (chunk >= min_u32(part->chunks, STR_MAX_CHUNKS) || str_group_has_chunk(group, chunk)) {
        chunk = group->next_chunk % STR_MAX_CHUNKS;
        agrees = false;
    }
    if (!agrees && !group->has_dissent) {
        group->has_dissent = true;
        group->dissent_sector = sector;
    } else if (!agrees && group->sectors == 3 && chunk == 2) {
        /* Two against one: the odd one was the first. */
        group->dissent_sector = group->first_sector;
    }
    if (is_first || chunk == 0) {
        group->container = part->container;
        group->is_weak = part->is_weak;
        group->chunk_bytes = part->payload_bytes;
        group->skipped = part->skipped;
        group->detail = part->detail;
        group->set = part->set;
        group->dialect = chunk == 0 ? dialect_of(part, forced) : NULL;
    }
    notice_microman(group, part);
    group->has_chunk[chunk / 8] |= (uint8_t)(1U << chunk % 8);
    group->next_chunk = chunk + 1;
    group->first_sector = is_first ? sector : group->first_sector;
    group->last_sector = sector;
    return chunk;
}
