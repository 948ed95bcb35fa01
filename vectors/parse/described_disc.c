/* The console and the disc that a vector describes. A sector is blank, with patches on top. */
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "vectors/parse/parser.h"

enum { SUBHEADER_AT = 16, SUBHEADER_BYTES = 4, MOST_PATCHES = 1 << 16 };

static bool check_is_early(const parser *in) {
    return in->vector->count == 0 ||
           psxfmv_fail(in->report,
                       "%s:%u: the console and the disc come before the first operation",
                       in->vector->path, in->reader.line);
}

bool psxfmv_parse_console(parser *in) {
    unsigned region = 0;
    const bool ok =
        psxfmv_parser_choice(in, psxfmv_region_names, "america, europe or japan", &region);
    in->vector->config.region = (psxfmv_region)region;
    return ok && check_is_early(in);
}

bool psxfmv_parse_jitter(parser *in) {
    in->vector->config.has_jitter = true;
    return psxfmv_parser_number(in, 10, 0, UINT32_MAX, "a decimal seed",
                                &in->vector->config.seed) &&
           check_is_early(in);
}

bool psxfmv_parse_rounding(parser *in) {
    unsigned rounding = 0;
    const bool ok =
        psxfmv_parser_choice(in, psxfmv_rounding_names, "sum, terms or fine", &rounding);
    in->vector->config.rounding = (psxfmv_xa_rounding)rounding;
    return ok && check_is_early(in);
}

static bool scan_time(const char **at, uint32_t *position) {
    uint32_t minute = 0;
    uint32_t second = 60;
    uint32_t frame = 75;
    const bool ok = psxfmv_scan_number(at, 10, &minute) &&
                    psxfmv_scan_suffix(at, ":", 10, &second) &&
                    psxfmv_scan_suffix(at, ":", 10, &frame);
    *position = (minute * 60 + second) * 75 + frame;
    return ok && minute < 100 && second < 60 && frame < 75;
}

static bool take_time(parser *in, uint32_t least, uint32_t *position) {
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    if (word == NULL || !scan_time(&at, position) || *at != 0) {
        return psxfmv_parser_expected(in, "a time, such as 00:02:74", word);
    }
    return *position >= least || psxfmv_parser_expected(in, "a later time", word);
}

/* KIND START [pregap SECTORS] */
bool psxfmv_parse_track(parser *in) {
    psxfmv_cd_disc *disc = &in->vector->disc;
    if (disc->lead_out != 0 || disc->track_count == PSXFMV_CD_MOST_TRACKS) {
        return psxfmv_parser_expected(in, "at most 99 tracks, before \"disc\"", "track");
    }
    const uint32_t least =
        disc->track_count == 0 ? 0 : disc->tracks[disc->track_count - 1].start + 1;
    psxfmv_cd_track *track = &disc->tracks[disc->track_count++];
    unsigned kind = 0;
    if (!psxfmv_parser_choice(in, psxfmv_track_names, "mode2, mode1 or audio", &kind) ||
        !take_time(in, least, &track->start) || !check_is_early(in)) {
        return false;
    }
    track->kind = (psxfmv_track_kind)kind;
    const char *word = psxfmv_text_word(&in->rest);
    if (word != NULL && strcasecmp(word, "pregap") != 0) {
        return psxfmv_parser_expected(in, "\"pregap\"", word);
    }
    return word == NULL || psxfmv_parser_number(in, 10, 0, track->start - least,
                                                "a pregap that fits, in sectors", &track->pregap);
}

static bool parse_disc_option(parser *in, const char *word) {
    psxfmv_cd_disc *disc = &in->vector->disc;
    if (strcasecmp(word, "edge") == 0) {
        return take_time(in, disc->lead_out, &disc->edge);
    }
    unsigned region = 0;
    if (psxfmv_name_find(psxfmv_region_names, word, &region)) {
        disc->region = (psxfmv_region)region;
        return true;
    }
    disc->is_unlicensed = strcasecmp(word, "unlicensed") == 0;
    return disc->is_unlicensed ||
           psxfmv_parser_expected(in, "\"edge\", a region or \"unlicensed\"", word);
}

/* LEAD_OUT [edge TIME] [REGION | unlicensed] */
bool psxfmv_parse_disc(parser *in) {
    psxfmv_cd_disc *disc = &in->vector->disc;
    if (disc->lead_out != 0) {
        return psxfmv_parser_expected(in, "only one disc", "disc");
    }
    if (disc->track_count == 0) {
        disc->tracks[disc->track_count++].start = PSXFMV_CD_FIRST_POSITION;
    }
    bool ok = take_time(in, disc->tracks[disc->track_count - 1].start + 1, &disc->lead_out);
    for (const char *word; ok && (word = psxfmv_text_word(&in->rest)) != NULL;) {
        ok = parse_disc_option(in, word);
    }
    return ok && check_is_early(in);
}

/* TIME[*COUNT[+STRIDE]] */
static bool take_sectors(parser *in) {
    const psxfmv_cd_disc *disc = &in->vector->disc;
    const char *word = psxfmv_text_word(&in->rest);
    const char *at = word;
    sector_patch *found = &in->sectors;
    *found = (sector_patch){.count = 1, .stride = 1};
    if (word == NULL || !scan_time(&at, &found->position) ||
        !psxfmv_scan_suffix(&at, "*", 10, &found->count) ||
        !psxfmv_scan_suffix(&at, "+", 10, &found->stride) || *at != 0 || found->count == 0 ||
        found->stride == 0) {
        return psxfmv_parser_expected(in, "TIME[*COUNT[+STRIDE]], such as 00:02:00*20+2", word);
    }
    const uint64_t last = found->position + (uint64_t)(found->count - 1) * found->stride;
    return (found->position >= disc->tracks[0].start && last < disc->lead_out) ||
           psxfmv_parser_expected(in, "sectors that are on the \"disc\" above", word);
}

static bool add_patch(parser *in, uint32_t offset, uint32_t size, uint32_t byte) {
    psxfmv_vector *vector = in->vector;
    if (vector->patch_count == MOST_PATCHES) {
        return psxfmv_fail(in->report, "%s:%u: over the limit of %d values on a disc", vector->path,
                           in->reader.line, MOST_PATCHES);
    }
    sector_patch *patches = psxfmv_reserve(vector->patches, &vector->patch_capacity,
                                           vector->patch_count + 1, sizeof *patches, in->report);
    if (patches == NULL) {
        return false;
    }
    vector->patches = patches;
    sector_patch *patch = &patches[vector->patch_count++];
    *patch = in->sectors;
    patch->offset = (uint16_t)offset;
    patch->size = (uint16_t)size;
    patch->byte = (uint8_t)byte;
    return check_is_early(in);
}

/* SECTORS [FILE CHANNEL SUBMODE CODING] */
bool psxfmv_parse_sectors(parser *in) {
    bool ok = take_sectors(in);
    const bool has_subheader = in->rest[strspn(in->rest, " \t")] != 0;
    for (uint32_t i = 0, byte = 0; ok && has_subheader && i < SUBHEADER_BYTES; i++) {
        ok = psxfmv_parser_number(in, 16, 0, UINT8_MAX, "the four hex bytes of a subheader",
                                  &byte) &&
             add_patch(in, SUBHEADER_AT + i, 1, byte) &&
             add_patch(in, SUBHEADER_AT + SUBHEADER_BYTES + i, 1, byte);
    }
    return ok;
}

/* OFFSET BYTE[*REPEATS]... */
bool psxfmv_parse_bytes(parser *in) {
    uint32_t offset = 0;
    if (in->sectors.count == 0) {
        return psxfmv_parser_expected(in, "\"sectors\" first", "bytes");
    }
    if (!psxfmv_parser_number(in, 10, 0, PSXFMV_CD_SECTOR_BYTES - 1, "an offset below 2352",
                              &offset)) {
        return false;
    }
    const char *word = psxfmv_text_word(&in->rest);
    do {
        const char *at = word;
        uint32_t byte = 0;
        uint32_t size = 1;
        if (word == NULL || !psxfmv_scan_number(&at, 16, &byte) || byte > UINT8_MAX ||
            !psxfmv_scan_suffix(&at, "*", 10, &size) || *at != 0 || size == 0) {
            return psxfmv_parser_expected(in, "a hex BYTE[*REPEATS]", word);
        }
        if (size > PSXFMV_CD_SECTOR_BYTES - offset) {
            return psxfmv_parser_expected(in, "no more than a sector holds", word);
        }
        if (!add_patch(in, offset, size, byte)) {
            return false;
        }
        offset += size;
    } while ((word = psxfmv_text_word(&in->rest)) != NULL);
    return true;
}

bool psxfmv_parse_unreadable(parser *in) {
    return take_sectors(in) && add_patch(in, 0, 0, 0);
}

bool psxfmv_vector_read_sector(void *context, uint32_t position,
                               uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    const psxfmv_vector *vector = context;
    psxfmv_cd_blank_sector(psxfmv_cd_track_at(&vector->disc, position)->kind, position, sector);
    for (size_t i = 0; i < vector->patch_count; i++) {
        const sector_patch *patch = &vector->patches[i];
        const uint32_t distance = position - patch->position;
        if (position < patch->position || distance % patch->stride != 0 ||
            distance / patch->stride >= patch->count) {
            continue;
        }
        if (patch->size == 0) {
            return false;
        }
        memset(sector + patch->offset, patch->byte, patch->size);
    }
    return true;
}
