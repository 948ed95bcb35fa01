/* The sector buffer, and where each sector goes. */
#include "model/cdrom/units.h"

enum { AUDIO_IN_REAL_TIME = 0x44 };

static unsigned incoming_slot(const psxfmv_cd_buffer *buffer) {
    return (buffer->newest + 1U) % PSXFMV_CD_SLOTS;
}

static bool is_cdda(const psxfmv_cdrom *cd, int32_t position) {
    return psxfmv_cd_track_at(cd->disc, on_disc(position))->kind == PSXFMV_TRACK_AUDIO;
}

static void note_header(psxfmv_cdrom *cd, int32_t position) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    firmware->has_header = cd->buffer.incoming_is_readable && !is_cdda(cd, position);
    if (firmware->has_header) {
        copy_bytes(firmware->header, cd->buffer.incoming + HEADER_AT, sizeof firmware->header);
    }
}

static void fetch(psxfmv_cdrom *cd, int32_t position) {
    cd->buffer.incoming_is_readable =
        psxfmv_cd_read_sector(cd->disc, on_disc(position), cd->buffer.incoming) &&
        (!is_cdda(cd, position) || (cd->firmware.mode & PSXFMV_CD_MODE_CDDA));
}

/* ReadN goes round for it again. ReadS must keep time, and goes on. */
static void miss_sector(psxfmv_cdrom *cd, int32_t position) {
    psxfmv_cd_firmware *firmware = &cd->firmware;
    if (firmware->job == JOB_READ_N && firmware->retries != 0) {
        firmware->retries--;
        psxfmv_cd_move_head(cd, (int32_t)on_disc(position), 0);
        return;
    }
    if (firmware->job == JOB_READ_N) {
        firmware->job = JOB_HOLD;
    } else {
        firmware->next_sector = position + 1;
    }
    const uint8_t stat = psxfmv_cd_stat(cd) | STAT_SEEK_ERROR;
    cd->loop.second = (psxfmv_cd_response){PSXFMV_CD_INT_ERROR, 2, {stat, ERROR_SEEK_FAILED}};
    cd->drive.goal = (int32_t)on_disc(position);
}

static void take_in(psxfmv_cdrom *cd, uint32_t arrived) {
    psxfmv_cd_buffer *buffer = &cd->buffer;
    if (arrived <= buffer->arrived) {
        return;
    }
    copy_bytes(buffer->slots[incoming_slot(buffer)] + buffer->arrived,
               buffer->incoming + buffer->arrived, arrived - buffer->arrived);
    for (uint32_t at = buffer->arrived; at < arrived && cd->tap != NULL; at++) {
        give_order(cd, PSXFMV_CD_ORDER_BYTE, buffer->incoming[at], false);
    }
    buffer->arrived = (uint16_t)arrived;
}

/* So a late host finds its slot overwritten, perhaps only in part. */
void psxfmv_cd_take_in_bytes(psxfmv_cdrom *cd) {
    if (cd->buffer.is_receiving && cd->buffer.incoming_is_readable) {
        const uint32_t period = sector_period(cd);
        take_in(cd, (period - min_u32(period, cd->timers[PSXFMV_CD_TIMER_HEAD])) /
                        (period / PSXFMV_CD_SECTOR_BYTES));
    }
}

void psxfmv_cd_receive_sector(psxfmv_cdrom *cd) {
    psxfmv_cd_buffer *buffer = &cd->buffer;
    psxfmv_cd_firmware *firmware = &cd->firmware;
    const int32_t finished = cd->drive.head - DECODER_LAG;
    if (buffer->is_receiving) {
        buffer->is_receiving = false;
        note_header(cd, finished);
        if (buffer->incoming_is_readable) {
            take_in(cd, PSXFMV_CD_SECTOR_BYTES);
            buffer->newest = (uint8_t)incoming_slot(buffer);
            give_order(cd, PSXFMV_CD_ORDER_FINISH, 0, false);
            cd->loop.has_sector = true;
            firmware->next_sector = finished + 1;
            firmware->has_read = true;
            firmware->retries = READ_RETRIES;
        } else {
            miss_sector(cd, finished);
        }
    } else if (firmware->decodes_headers) {
        fetch(cd, finished);
        note_header(cd, finished);
    }
    if (is_reading(cd) && cd->drive.has_arrived && finished + 1 >= firmware->next_sector) {
        buffer->is_receiving = true;
        buffer->arrived = 0;
        give_order(cd, PSXFMV_CD_ORDER_BEGIN, 0, false);
        fetch(cd, finished + 1);
    }
}

bool psxfmv_cd_passes_filter(const psxfmv_cdrom *cd, const uint8_t *sector) {
    const psxfmv_cd_firmware *firmware = &cd->firmware;
    return !(firmware->mode & PSXFMV_CD_MODE_FILTER) ||
           (sector[FILE_AT] == firmware->file && sector[CHANNEL_AT] == firmware->channel);
}

void psxfmv_cd_route_sector(psxfmv_cdrom *cd) {
    psxfmv_cd_loop *loop = &cd->loop;
    if (!loop->has_sector) {
        return;
    }
    loop->has_sector = false;
    const uint8_t *sector = cd->buffer.slots[cd->buffer.newest];
    const unsigned mode = cd->firmware.mode;
    const bool is_sound = cd->firmware.has_header && sector[MODE_AT] == 2 &&
                          (sector[SUBMODE_AT] & AUDIO_IN_REAL_TIME) == AUDIO_IN_REAL_TIME;
    bool is_for_host = false;
    if (is_sound && (mode & PSXFMV_CD_MODE_XA) && psxfmv_cd_passes_filter(cd, sector)) {
        psxfmv_cd_offer_xa(cd, sector);
    } else {
        is_for_host = !is_sound || !(mode & PSXFMV_CD_MODE_FILTER);
    }
    if (give_order(cd, PSXFMV_CD_ORDER_ROUTE, time_to_next_sector(cd), is_for_host)) {
        loop->notice = psxfmv_cd_stat_response(cd, PSXFMV_CD_INT_DATA);
        loop->notice.bytes[0] |= mode & PSXFMV_CD_MODE_KEEP_SIZE ? STAT_ID_ERROR : 0;
        loop->notice_slot = cd->buffer.newest;
        loop->notice_was_held = false;
    }
}

void psxfmv_cd_load_data(psxfmv_cdrom *cd) {
    psxfmv_cd_ports *ports = &cd->ports;
    const uint8_t *slot = cd->buffer.slots[cd->buffer.announced];
    const size_t start = slot[MODE_AT] == 1 ? FILE_AT : PAYLOAD_AT;
    ports->data_next = 0;
    ports->data_size = cd->firmware.whole_sectors ? PSXFMV_CD_SECTOR_BYTES - HEADER_AT : 2048;
    copy_bytes(ports->data, slot + (cd->firmware.whole_sectors ? HEADER_AT : start),
               ports->data_size);
}
