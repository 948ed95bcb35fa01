/* What bytes look like, for sectors that come with nothing to say what they are. */
#ifndef PSXFMV_DECODER_DISC_CONTENT_H
#define PSXFMV_DECODER_DISC_CONTENT_H

#include <psxfmv/disc.h>

#include <string.h>

#include "decoder/disc/codes.h"
#include "model/basics.h"

enum { SOUND_GROUP_BYTES = 128, SOUND_GROUPS_TO_TRY = 16 };

static inline bool has_sync(const uint8_t *start) {
    return memcmp(start, psxfmv_sector_sync, sizeof psxfmv_sector_sync) == 0;
}

/* A subheader and its copy, naming one kind of sector. */
static inline bool has_subheader(const uint8_t *start) {
    const unsigned kind =
        start[2] & (PSXFMV_SUBMODE_VIDEO | PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_DATA);
    const bool is_fill = start[0] == start[2] && start[1] == start[3];
    return memcmp(start, start + 4, 4) == 0 && kind != 0 && (kind & (kind - 1)) == 0 && !is_fill;
}

/* The header of an STR sector, of any type. */
static inline bool has_stream_header(const uint8_t *data) {
    return load_le16(data) == 0x0160;
}

/* XA sound groups, each of which repeats its parameters. Tables and fills repeat too, so the
 * parameters must be legal, and the samples must not repeat likewise. */
static inline bool has_sound_groups(const uint8_t *data, size_t groups) {
    size_t lively = 0;
    for (const uint8_t *at = data; at < data + groups * SOUND_GROUP_BYTES;
         at += SOUND_GROUP_BYTES) {
        if (memcmp(at, at + 4, 4) != 0 || memcmp(at + 8, at + 12, 4) != 0 ||
            ((load_le32(at) | load_le32(at + 8)) & 0xC0C0C0C0U) != 0) {
            return false;
        }
        lively += load_le32(at) != 0 && memcmp(at + 64, at + 68, 4) != 0;
    }
    return 2 * lively > groups;
}

#endif
