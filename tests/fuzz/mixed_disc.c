#include "tests/fuzz/fuzz.h"

enum { SUBHEADER_AT = 16, UNREADABLE_EVERY = 61, BAD_Q_EVERY = 13 };

/* In Mode 2, each second has its own coding, and its frames go through the submodes. */
static bool read_sector(void *context, uint32_t position, uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    static const uint8_t submodes[] = {0x08, 0x64, 0x48, 0x64, 0x20, 0xE4, 0x62, 0x64};
    (void)context;
    REQUIRE(position >= mixed_disc.tracks[0].start && position < mixed_disc.lead_out);
    const psxfmv_track_kind kind = psxfmv_cd_track_at(&mixed_disc, position)->kind;
    psxfmv_cd_blank_sector(kind, position, sector);
    memset(sector + SUBHEADER_AT, (int)(position * 37), PSXFMV_CD_SECTOR_BYTES - SUBHEADER_AT);
    if (kind == PSXFMV_TRACK_MODE_2) {
        const uint8_t subheader[] = {1, position / 2 % 2, submodes[position % COUNT_OF(submodes)],
                                     (uint8_t)(position / 75 - 2)};
        memcpy(sector + SUBHEADER_AT, subheader, 4);
        memcpy(sector + SUBHEADER_AT + 4, subheader, 4);
    }
    return position % UNREADABLE_EVERY != 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is the model's */
static bool read_q(void *context, uint32_t position, uint8_t q[PSXFMV_CD_Q_BYTES]) {
    (void)context;
    touch(q, PSXFMV_CD_Q_BYTES);
    return position % BAD_Q_EVERY != 0;
}

const psxfmv_cd_disc mixed_disc = {.tracks = {{PSXFMV_TRACK_MODE_2, 150, 0},
                                              {PSXFMV_TRACK_MODE_1, 30 * 75, 0},
                                              {PSXFMV_TRACK_AUDIO, 40 * 75, 150},
                                              {PSXFMV_TRACK_AUDIO, 40 * 75 + 20, 3}},
                                   .track_count = 4,
                                   .lead_out = 41 * 75,
                                   .read = read_sector,
                                   .read_q = read_q};
