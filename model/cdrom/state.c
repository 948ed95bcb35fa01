/* The saved form, and what a loaded one must satisfy. */
#include "model/archive.h"
#include "model/cdrom/adpcm.h"
#include "model/cdrom/units.h"

enum { STATE_VERSION = 1, FIFO = PSXFMV_CD_FIFO_BYTES, LONGEST_TIMER = 30 * PSXFMV_CLOCK_HZ };

static void archive_range(archive *ar, int32_t *field, int32_t least, int32_t most) {
    psxfmv_archive_i32(ar, field);
    psxfmv_archive_require(ar, *field >= least && *field <= most);
}

/* The head can come down a couple of turns before position 0. */
static void archive_position(archive *ar, int32_t *position) {
    archive_range(ar, position, -100, PSXFMV_CD_POSITIONS + 1);
}

static void archive_ports(archive *ar, psxfmv_cd_ports *ports) {
    psxfmv_archive_u8(ar, &ports->bank, 3);
    psxfmv_archive_u8(ar, &ports->flags, FLAGS_ALL);
    psxfmv_archive_u8(ar, &ports->mask, FLAGS_ALL);
    psxfmv_archive_bytes(ar, &ports->control, 1);
    psxfmv_archive_bytes(ar, &ports->command, 1);
    psxfmv_archive_bool(ar, &ports->has_command);
    psxfmv_archive_bool(ar, &ports->is_busy);
    psxfmv_archive_bytes(ar, ports->parameters, FIFO);
    psxfmv_archive_u8(ar, &ports->parameter_count, FIFO);
    psxfmv_archive_bytes(ar, ports->result, FIFO);
    psxfmv_archive_u8(ar, &ports->result_next, FIFO - 1);
    psxfmv_archive_u8(ar, &ports->result_left, FIFO);
    psxfmv_archive_u16(ar, &ports->data_size, PSXFMV_CD_SECTOR_BYTES - HEADER_AT);
    psxfmv_archive_u16(ar, &ports->data_next, ports->data_size);
    psxfmv_archive_require(ar, ports->data_size == 0 || ports->data_size >= 2048);
}

static void archive_response(archive *ar, psxfmv_cd_response *response) {
    psxfmv_archive_u8(ar, &response->interrupt, PSXFMV_CD_INT_ERROR);
    psxfmv_archive_u8(ar, &response->size, FIFO);
    psxfmv_archive_bytes(ar, response->bytes, FIFO);
}

static void archive_loop(archive *ar, psxfmv_cd_loop *loop) {
    psxfmv_archive_u8(ar, &loop->stage, STAGE_ANNOUNCE);
    psxfmv_archive_bool(ar, &loop->saw_command);
    psxfmv_archive_bool(ar, &loop->has_sector);
    psxfmv_archive_bool(ar, &loop->has_subcode);
    psxfmv_archive_bool(ar, &loop->has_jumped);
    archive_response(ar, &loop->outgoing);
    archive_response(ar, &loop->second);
    archive_response(ar, &loop->notice);
    psxfmv_archive_u8(ar, &loop->notice_slot, PSXFMV_CD_SLOTS - 1);
    psxfmv_archive_bool(ar, &loop->notice_was_held);
}

static void archive_firmware(archive *ar, psxfmv_cd_firmware *firmware) {
    psxfmv_archive_bytes(ar, &firmware->mode, 1);
    psxfmv_archive_bool(ar, &firmware->whole_sectors);
    psxfmv_archive_bytes(ar, &firmware->file, 1);
    psxfmv_archive_bytes(ar, &firmware->channel, 1);
    psxfmv_archive_bool(ar, &firmware->has_setloc);
    archive_position(ar, &firmware->setloc);
    psxfmv_archive_u8(ar, &firmware->job, JOB_PLAY);
    psxfmv_archive_u8(ar, &firmware->awaited, PSXFMV_CD_READ_TOC);
    psxfmv_archive_u8(ar, &firmware->failure, FAILURE_NO_POINT_AGAIN);
    psxfmv_archive_bytes(ar, &firmware->point, 1);
    psxfmv_archive_u8(ar, &firmware->retries, READ_RETRIES);
    psxfmv_archive_bytes(ar, &firmware->play_track, 1);
    psxfmv_archive_bytes(ar, &firmware->scan, 1);
    psxfmv_archive_require(ar, firmware->scan >= -MOST_SCAN && firmware->scan <= MOST_SCAN);
    archive_position(ar, &firmware->next_sector);
    psxfmv_archive_bool(ar, &firmware->has_read);
    psxfmv_archive_u8(ar, &firmware->errors, STAT_ERROR);
    psxfmv_archive_u8(ar, &firmware->unlock_step, UNLOCKED);
    psxfmv_archive_bool(ar, &firmware->was_open);
    psxfmv_archive_bool(ar, &firmware->has_toc);
    psxfmv_archive_bool(ar, &firmware->decodes_headers);
    psxfmv_archive_bool(ar, &firmware->has_header);
    psxfmv_archive_bytes(ar, firmware->header, sizeof firmware->header);
    psxfmv_archive_bytes(ar, firmware->q, sizeof firmware->q);
    psxfmv_archive_halfwords(ar, &firmware->peak, 1);
}

static void archive_drive(archive *ar, psxfmv_cd_drive *drive) {
    psxfmv_archive_u8(ar, &drive->motor, MOTOR_BRAKING);
    psxfmv_archive_bool(ar, &drive->lid_is_open);
    psxfmv_archive_bool(ar, &drive->is_moving);
    psxfmv_archive_bool(ar, &drive->has_arrived);
    archive_position(ar, &drive->head);
    archive_range(ar, &drive->goal, -1, PSXFMV_CD_POSITIONS + 1);
    psxfmv_archive_u16(ar, &drive->landing, 40 * 256);
    psxfmv_archive_require(ar, !drive->is_moving || drive->landing != 0);
}

static void archive_buffer(archive *ar, psxfmv_cd_buffer *buffer) {
    psxfmv_archive_u16(ar, &buffer->arrived, PSXFMV_CD_SECTOR_BYTES);
    psxfmv_archive_bool(ar, &buffer->is_receiving);
    psxfmv_archive_bool(ar, &buffer->incoming_is_readable);
    psxfmv_archive_u8(ar, &buffer->newest, PSXFMV_CD_SLOTS - 1);
    psxfmv_archive_u8(ar, &buffer->announced, PSXFMV_CD_SLOTS - 1);
}

static void archive_filters(archive *ar, psxfmv_cd_sound *sound) {
    uint8_t rounding = (uint8_t)sound->decoder.rounding;
    psxfmv_archive_u8(ar, &rounding, PSXFMV_XA_ROUND_FINE);
    sound->decoder.rounding = (psxfmv_xa_rounding)rounding;
    const int32_t limit = rounding == PSXFMV_XA_ROUND_FINE ? XA_FINE_LIMIT : -INT16_MIN;
    for (size_t side = 0; side < 2; side++) {
        archive_range(ar, &sound->decoder.history[side].newer, -limit, limit - 1);
        archive_range(ar, &sound->decoder.history[side].older, -limit, limit - 1);
        psxfmv_archive_halfwords(ar, sound->resampler.inputs[side], PSXFMV_XA_RESAMPLER_INPUTS);
        psxfmv_archive_halfwords(ar, sound->resampler.steps[side], PSXFMV_XA_RESAMPLER_STEPS);
    }
    psxfmv_archive_bytes(ar, &sound->resampler.ahead, 1);
    psxfmv_archive_u8(ar, &sound->resampler.phase, 2);
}

/* The samples that are left must last exactly as long as the frames. */
static bool is_in_step(const psxfmv_cd_sound *sound) {
    const int ahead = sound->resampler.ahead;
    if (sound->source == SOURCE_NONE || sound->source == SOURCE_CDDA) {
        return ahead == 0 && (sound->source == SOURCE_NONE) == (sound->frames_left == 0) &&
               (sound->source == SOURCE_NONE ||
                sound->next_sample + 2U * sound->frames_left <= PSXFMV_XA_MAX_SAMPLES);
    }
    const psxfmv_xa_format format = xa_format_of(sound->coding);
    const int samples_left = (int)psxfmv_xa_sector_samples(format) - sound->next_sample;
    const int sevenths_left = sound->frames_left * (format.rate == 18900 ? 3 : 6);
    return ahead >= -1 && ahead < 7 && sound->frames_left != 0 &&
           7 * samples_left == (sevenths_left - ahead) * (int)format.channels;
}

static void archive_sound(archive *ar, psxfmv_cd_sound *sound) {
    psxfmv_archive_bytes(ar, sound->volumes, sizeof sound->volumes);
    psxfmv_archive_bytes(ar, sound->next_volumes, sizeof sound->next_volumes);
    psxfmv_archive_bool(ar, &sound->is_muted);
    psxfmv_archive_bool(ar, &sound->adpcm_is_muted);
    psxfmv_archive_u16(ar, &sound->clock, PSXFMV_CD_FRAME_CYCLES - 1);
    psxfmv_archive_u8(ar, &sound->source, SOURCE_CDDA);
    psxfmv_archive_bytes(ar, &sound->coding, 1);
    psxfmv_archive_u16(ar, &sound->next_sample, PSXFMV_XA_MAX_SAMPLES);
    psxfmv_archive_halfwords(ar, &sound->frames_left, 1);
    psxfmv_archive_u8(ar, &sound->waiting_source, SOURCE_CDDA);
    psxfmv_archive_bytes(ar, &sound->waiting_coding, 1);
    psxfmv_archive_halfwords(ar, &sound->waiting_frames, 1);
    psxfmv_archive_bytes(ar, &sound->map_coding, 1);
    psxfmv_archive_u16(ar, &sound->map_bytes, PSXFMV_XA_SECTOR_BYTES - 1);
    archive_filters(ar, sound);
    psxfmv_archive_require(ar, is_in_step(sound));
}

static void archive_cdrom(archive *ar, psxfmv_cdrom *cd) {
    psxfmv_archive_header(ar, "CDRM", STATE_VERSION);
    psxfmv_archive_u8(ar, &cd->region, PSXFMV_REGION_JAPAN);
    psxfmv_archive_bool(ar, &cd->is_scph_5903);
    psxfmv_archive_bool(ar, &cd->shows_video_cd);
    psxfmv_archive_bool(ar, &cd->has_jitter);
    psxfmv_archive_u32(ar, &cd->random);
    for (unsigned i = 0; i < PSXFMV_CD_TIMERS; i++) {
        psxfmv_archive_u32(ar, &cd->timers[i]);
        psxfmv_archive_require(ar, cd->timers[i] <= LONGEST_TIMER);
    }
    archive_ports(ar, &cd->ports);
    archive_loop(ar, &cd->loop);
    archive_firmware(ar, &cd->firmware);
    archive_drive(ar, &cd->drive);
    archive_buffer(ar, &cd->buffer);
    archive_sound(ar, &cd->sound);

    psxfmv_archive_bytes(ar, cd->ports.data, sizeof cd->ports.data);
    psxfmv_archive_bytes(ar, cd->buffer.slots, sizeof cd->buffer.slots);
    psxfmv_archive_bytes(ar, cd->buffer.incoming, sizeof cd->buffer.incoming);
    psxfmv_archive_bytes(ar, cd->sound.waiting, sizeof cd->sound.waiting);
    psxfmv_archive_halfwords(ar, cd->sound.samples, PSXFMV_XA_MAX_SAMPLES);
}

size_t psxfmv_cdrom_save(const psxfmv_cdrom *cd, uint8_t *bytes, size_t capacity) {
    psxfmv_cdrom copy = *cd;
    archive ar = {.capacity = capacity};
    ar.to = bytes;
    archive_cdrom(&ar, &copy);
    return ar.size;
}

psxfmv_load_result psxfmv_cdrom_load(psxfmv_cdrom *cd, const uint8_t *bytes, size_t size) {
    psxfmv_cdrom loaded = *cd;
    archive ar = {.from = bytes, .capacity = size};
    archive_cdrom(&ar, &loaded);
    const psxfmv_load_result result = psxfmv_archive_finish(&ar);
    if (result == PSXFMV_LOAD_OK) {
        *cd = loaded;
    }
    return result;
}
