/* Sound in time. One sector plays while the next waits, and a frame leaves every 768 cycles. */
#include "model/cdrom/adpcm.h"
#include "model/cdrom/units.h"

enum { CHUNK_FRAMES = 256, CDDA_FRAMES = PSXFMV_CD_SECTOR_BYTES / 4, DOUBLE_SPEED_CODING = 1 };

static void load_cdda(psxfmv_cd_sound *sound) {
    const size_t stride = sound->coding == DOUBLE_SPEED_CODING ? 2 : 1;
    sound->frames_left = (uint16_t)(CDDA_FRAMES / stride);
    for (size_t i = 0; i < 2U * sound->frames_left; i++) {
        sound->samples[i] = (int16_t)load_le16(sound->waiting + 4 * stride * (i / 2) + 2 * (i % 2));
    }
}

static void start_waiting_sector(psxfmv_cdrom *cd) {
    psxfmv_cd_sound *sound = &cd->sound;
    sound->source = sound->waiting_source;
    sound->coding = sound->waiting_coding;
    sound->waiting_source = SOURCE_NONE;
    sound->next_sample = 0;
    if (sound->source == SOURCE_CDDA) {
        load_cdda(sound);
        return;
    }
    const psxfmv_xa_format format = xa_format_of(sound->coding);
    psxfmv_xa_decode(&sound->decoder, format, sound->waiting, sound->samples);
    sound->frames_left = (uint16_t)psxfmv_xa_sector_frames(format);
    cd->sound_sectors_played++;
    if (cd->ports.control & CONTROL_SOUND_MAP) {
        cd->ports.flags |= FLAG_MAP_READY;
    }
}

static void end_playing_sector(psxfmv_cd_sound *sound) {
    psxfmv_xa_resampler_stop(&sound->resampler);
    sound->source = SOURCE_NONE;
    sound->frames_left = 0;
}

/* Between two frames. */
static void change_sector(psxfmv_cdrom *cd) {
    psxfmv_cd_sound *sound = &cd->sound;
    if (sound->frames_left != 0) {
        return;
    }
    if (sound->waiting_source != SOURCE_NONE && sound->waiting_frames == 0) {
        if ((sound->source == SOURCE_CDDA) != (sound->waiting_source == SOURCE_CDDA)) {
            end_playing_sector(sound);
        }
        start_waiting_sector(cd);
    } else if (sound->source != SOURCE_NONE) {
        cd->ports.flags |= sound->source == SOURCE_MAP ? FLAG_MAP_EMPTY : 0;
        end_playing_sector(sound);
    }
}

static void make_frames(psxfmv_cd_sound *sound, int16_t *frames, uint32_t count) {
    static const uint8_t muted[4];
    const bool is_muted =
        sound->is_muted || (sound->adpcm_is_muted && sound->source != SOURCE_CDDA);
    const uint8_t *volumes = is_muted ? muted : sound->volumes;
    const int16_t *samples = sound->samples + sound->next_sample;
    size_t used = 2 * (size_t)count;
    if (sound->source == SOURCE_XA || sound->source == SOURCE_MAP) {
        used = psxfmv_xa_resample(&sound->resampler, xa_format_of(sound->coding), volumes, samples,
                                  frames, count);
    } else {
        psxfmv_xa_resampler_drain(&sound->resampler, frames, count);
        for (size_t i = 0; i < used && sound->source == SOURCE_CDDA; i += 2) {
            frames[i] = mix_left(volumes, samples[i], samples[i + 1]);
            frames[i + 1] = mix_right(volumes, samples[i], samples[i + 1]);
        }
    }
    if (sound->source != SOURCE_NONE) {
        sound->next_sample = (uint16_t)(sound->next_sample + used);
        sound->frames_left = (uint16_t)(sound->frames_left - count);
    }
}

/* PSXFMV_NEVER if nothing plays or waits. */
static uint32_t frames_to_change(const psxfmv_cd_sound *sound) {
    if (sound->frames_left != 0) {
        return sound->frames_left;
    }
    return sound->waiting_source == SOURCE_NONE
               ? PSXFMV_NEVER
               : (uint32_t)sound->waiting_frames + (sound->waiting_frames == 0);
}

void psxfmv_cd_catch_up_sound(psxfmv_cdrom *cd) {
    psxfmv_cd_sound *sound = &cd->sound;
    const uint64_t cycles = (uint64_t)sound->clock + cd->sound_cycles_owed;
    cd->sound_cycles_owed = 0;
    sound->clock = (uint16_t)(cycles % PSXFMV_CD_FRAME_CYCLES);
    for (uint32_t left = (uint32_t)(cycles / PSXFMV_CD_FRAME_CYCLES); left != 0;) {
        const uint32_t count = min_u32(min_u32(left, CHUNK_FRAMES), frames_to_change(sound));
        int16_t frames[2 * CHUNK_FRAMES];
        make_frames(sound, frames, count);
        if (cd->listener != NULL) {
            cd->listener(cd->listener_context, frames, count);
        }
        left -= count;
        sound->waiting_frames -= (uint16_t)min_u32(sound->waiting_frames, count);
        change_sector(cd);
    }
}

uint32_t psxfmv_cd_next_sound_event(const psxfmv_cdrom *cd) {
    const uint32_t frames = frames_to_change(&cd->sound);
    return frames == PSXFMV_NEVER ? frames : frames * PSXFMV_CD_FRAME_CYCLES - cd->sound.clock;
}

static void set_waiting(psxfmv_cd_sound *sound, sound_source source, uint8_t coding,
                        uint32_t frames) {
    sound->waiting_source = (uint8_t)source;
    sound->waiting_coding = coding;
    sound->waiting_frames = (uint16_t)frames;
    sound->map_bytes = 0;
}

/* It starts at a fixed point of the next sector's time, so a steady stream has no seams. One that
 * would have to wait beyond that sector is dropped. */
void psxfmv_cd_offer_xa(psxfmv_cdrom *cd, const uint8_t *sector) {
    psxfmv_cd_catch_up_sound(cd);
    psxfmv_cd_sound *sound = &cd->sound;
    const uint32_t period = sector_period(cd);
    const uint32_t to_next = sound->clock + time_to_next_sector(cd);
    if (sound->waiting_source != SOURCE_NONE ||
        sound->frames_left > to_next / PSXFMV_CD_FRAME_CYCLES) {
        cd->sound_sectors_dropped++;
        return;
    }
    copy_bytes(sound->waiting, sector + PAYLOAD_AT, PSXFMV_XA_SECTOR_BYTES);
    set_waiting(sound, SOURCE_XA, sector[CODING_AT],
                (to_next - min_u32(to_next, period / 8)) / PSXFMV_CD_FRAME_CYCLES);
}

void psxfmv_cd_offer_cdda(psxfmv_cdrom *cd, const uint8_t *sector) {
    psxfmv_cd_catch_up_sound(cd);
    give_order(cd, PSXFMV_CD_ORDER_CDDA, 0, false);
    copy_bytes(cd->sound.waiting, sector, PSXFMV_CD_SECTOR_BYTES);
    set_waiting(&cd->sound, SOURCE_CDDA,
                sector_period(cd) == PSXFMV_CD_SECTOR_CYCLES ? 0 : DOUBLE_SPEED_CODING, 1);
}

void psxfmv_cd_write_sound_map(psxfmv_cdrom *cd, uint8_t byte) {
    psxfmv_cd_sound *sound = &cd->sound;
    const unsigned needed = CONTROL_SOUND_MAP | CONTROL_WRITE;
    if ((cd->ports.control & needed) != needed || sound->waiting_source != SOURCE_NONE) {
        return;
    }
    sound->waiting[sound->map_bytes++] = byte;
    if (sound->map_bytes == PSXFMV_XA_SECTOR_BYTES) {
        set_waiting(sound, SOURCE_MAP, sound->map_coding, 0);
    }
}

void psxfmv_cd_start_sound_afresh(psxfmv_cdrom *cd) {
    psxfmv_cd_catch_up_sound(cd);
    cd->sound.decoder = (psxfmv_xa_decoder){.rounding = cd->sound.decoder.rounding};
    set_waiting(&cd->sound, SOURCE_NONE, 0, 0);
}

void psxfmv_cd_silence(psxfmv_cdrom *cd) {
    psxfmv_cd_start_sound_afresh(cd);
    end_playing_sector(&cd->sound);
}
