#include "decoder/player/master.h"

#include <psxfmv/cdrom.h>

#include <string.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/stream/catalog.h"
#include "model/basics.h"

enum {
    SUBHEADER_AT = 16,
    PAYLOAD_AT = 24,
    /* Blank, so that the host sees the stream end before the disc does. */
    RUN_OUT = 150,
    LAST_END = PSXFMV_CD_POSITIONS - 2 * RUN_OUT,
    /* How far a movie's sound may start before it, or end after it. */
    MOST_OVERHANG = 64,
};

/* The drive reads some sectors more than once, and a warning is for the first time. */
static bool repair_coding(master *self, psxfmv_sector *sector) {
    const psxfmv_item *sound = self->sound;
    if (sound == NULL || !sector_is_audio(sector) || !sector_is_on_channel(sector, sound)) {
        return true;
    }
    psxfmv_report unheard = {0};
    const bool warns = self->warns_of_sound && sector->number >= self->next_unseen;
    self->next_unseen = warns ? sector->number + 1 : self->next_unseen;
    return psxfmv_xa_repair_coding(self->media, sound, sector, warns ? self->report : &unheard);
}

static bool read_sector(void *context, uint32_t position, uint8_t raw[PSXFMV_CD_SECTOR_BYTES]) {
    master *self = context;
    psxfmv_cd_blank_sector(PSXFMV_TRACK_MODE_2, position, raw);
    if (position < self->start || position >= self->end ||
        (position - self->start) % self->spacing != 0) {
        return true;
    }
    psxfmv_sector sector;
    const uint32_t number = self->first_sector + (position - self->start) / self->spacing;
    if (self->has_failed || !psxfmv_disc_read(self->from, number, &sector, self->report) ||
        !repair_coding(self, &sector)) {
        self->has_failed = true;
        return false;
    }
    const psxfmv_subheader fields = sector.subheader;
    const uint8_t submode =
        fields.submode != 0 ? fields.submode : PSXFMV_SUBMODE_DATA | PSXFMV_SUBMODE_REAL_TIME;
    const uint8_t subheader[] = {fields.file, fields.channel, submode, fields.coding};
    memcpy(raw + SUBHEADER_AT, subheader, sizeof subheader);
    memcpy(raw + SUBHEADER_AT + sizeof subheader, subheader, sizeof subheader);
    memcpy(raw + PAYLOAD_AT, sector.data, min_u32(sector.size, 2324));
    return true;
}

/* A sound with no gaps has been taken out of its interleave, and is spread out again. */
static void pace_sound(master *self, unsigned speed) {
    const psxfmv_item *sound = self->sound;
    const uint32_t span = sound->last_sector - sound->first_sector;
    const bool has_gaps = span + 1 != sound->sectors;
    const uint32_t lasts = (uint32_t)psxfmv_xa_sector_frames(sound->audio) *
                           PSXFMV_CD_FRAME_CYCLES / PSXFMV_CD_SECTOR_CYCLES;
    const bool is_sparse = has_gaps && 2.0 * span >= 3.0 * lasts * (sound->sectors - 1);
    self->speed = speed != 0 ? speed : 1U + is_sparse;
    self->spacing = has_gaps ? 1 : lasts * self->speed;
}

bool psxfmv_master_make(master *self, const psxfmv_media *media, const psxfmv_item *item,
                        unsigned speed, psxfmv_report *report) {
    *self = (master){.first_sector = item->first_sector,
                     .spacing = 1,
                     .speed = speed != 0 ? speed : item->speed,
                     .media = media,
                     .from = item->disc,
                     .sound = psxfmv_media_sound_of(media, item),
                     .report = report};
    self->sound = self->sound != NULL && item_is_xa(self->sound) ? self->sound : NULL;
    uint32_t last_sector = item->last_sector;
    if (self->sound == item) {
        pace_sound(self, speed);
    } else if (self->sound != NULL) {
        const psxfmv_item *sound = self->sound;
        self->first_sector = item->first_sector - sound->first_sector <= MOST_OVERHANG
                                 ? sound->first_sector
                                 : item->first_sector;
        last_sector = sound->last_sector - item->last_sector <= MOST_OVERHANG ? sound->last_sector
                                                                              : item->last_sector;
    }
    const uint64_t length = (uint64_t)(last_sector - self->first_sector) * self->spacing + 1;
    if (length > LAST_END - PSXFMV_CD_FIRST_POSITION) {
        return psxfmv_fail(report, "%s: the item is longer than the 100 minutes of a disc",
                           media->file.path);
    }
    const uint32_t latest = LAST_END - (uint32_t)length;
    self->start = min_u32(PSXFMV_CD_FIRST_POSITION + self->first_sector, latest);
    self->end = self->start + (uint32_t)length;
    self->disc = (psxfmv_cd_disc){.tracks = {{.start = PSXFMV_CD_FIRST_POSITION}},
                                  .track_count = 1,
                                  .lead_out = self->end + RUN_OUT,
                                  .read = read_sector,
                                  .context = self};
    return true;
}
