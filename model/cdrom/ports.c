/* The host's side: four ports in four banks. */
#include "model/cdrom/units.h"

enum { CLEAR_SOUND_MAP = 0x20, CLEAR_PARAMETERS = 0x40, RESET_DECODER = 0x80 };
enum { MUTE_ADPCM = 0x01, APPLY_VOLUMES = 0x20 };

/* The bank, and below it the port. */
enum {
    WRITE_COMMAND = 0x01,
    WRITE_PARAMETER,
    WRITE_CONTROL,
    WRITE_SOUND_MAP = 0x11,
    WRITE_MASK,
    WRITE_CLEAR,
    WRITE_CODING = 0x21,
    WRITE_LEFT_TO_LEFT,
    WRITE_LEFT_TO_RIGHT,
    WRITE_RIGHT_TO_RIGHT = 0x31,
    WRITE_RIGHT_TO_LEFT,
    WRITE_SOUND_CONTROL,
};

uint8_t psxfmv_cdrom_status(const psxfmv_cdrom *cd) {
    const psxfmv_cd_ports *ports = &cd->ports;
    const bool takes_sound =
        (ports->control & CONTROL_WRITE) && cd->sound.waiting_source == SOURCE_NONE;
    const bool plays_adpcm = cd->sound.source == SOURCE_XA || cd->sound.source == SOURCE_MAP;
    return (
        uint8_t)(ports->bank | (plays_adpcm ? PSXFMV_CD_ADPCM_BUSY : 0) |
                 (ports->parameter_count == 0 ? PSXFMV_CD_PARAMETERS_EMPTY : 0) |
                 (ports->parameter_count < PSXFMV_CD_FIFO_BYTES ? PSXFMV_CD_PARAMETERS_HAVE_ROOM
                                                                : 0) |
                 (ports->result_left != 0 ? PSXFMV_CD_RESULT_READY : 0) |
                 (ports->data_next < ports->data_size || takes_sound ? PSXFMV_CD_DATA_REQUEST : 0) |
                 (ports->is_busy ? PSXFMV_CD_COMMAND_BUSY : 0));
}

unsigned psxfmv_cdrom_interrupt(const psxfmv_cdrom *cd) {
    return cd->ports.flags & FLAGS_INTERRUPT;
}

bool psxfmv_cdrom_irq(const psxfmv_cdrom *cd) {
    return (cd->ports.flags & cd->ports.mask) != 0;
}

void psxfmv_cdrom_read_data(psxfmv_cdrom *cd, uint8_t *bytes, size_t count) {
    psxfmv_cd_ports *ports = &cd->ports;
    const size_t left = (size_t)(ports->data_size - ports->data_next);
    const size_t taken = count < left ? count : left;
    copy_bytes(bytes, ports->data + ports->data_next, taken);
    ports->data_next = (uint16_t)(ports->data_next + taken);
    const unsigned repeated = ports->data_size - (ports->data_size == 2048 ? 8U : 4U);
    for (size_t i = taken; i < count; i++) {
        bytes[i] = ports->data_size == 0 ? 0 : ports->data[repeated];
    }
}

uint8_t psxfmv_cdrom_read(psxfmv_cdrom *cd, unsigned port) {
    psxfmv_cd_ports *ports = &cd->ports;
    uint8_t byte = 0;
    switch (port % 4) {
    case 0:
        return psxfmv_cdrom_status(cd);
    case 1:
        byte = ports->result[ports->result_next];
        ports->result_next = (uint8_t)((ports->result_next + 1) % PSXFMV_CD_FIFO_BYTES);
        ports->result_left -= (uint8_t)min_u32(ports->result_left, 1);
        return byte;
    case 2:
        psxfmv_cdrom_read_data(cd, &byte, 1);
        return byte;
    default:
        return (uint8_t)(~FLAGS_ALL | (ports->bank % 2 ? ports->flags : ports->mask));
    }
}

static void write_control(psxfmv_cdrom *cd, uint8_t value) {
    psxfmv_cd_ports *ports = &cd->ports;
    const unsigned raised = value & ~(unsigned)ports->control;
    ports->control = value & (CONTROL_SOUND_MAP | CONTROL_WRITE | CONTROL_READ);
    if (raised & CONTROL_READ) {
        psxfmv_cd_load_data(cd);
    } else if (!(value & CONTROL_READ)) {
        ports->data_next = ports->data_size = 0;
    }
    if ((raised & CONTROL_SOUND_MAP) && cd->sound.waiting_source == SOURCE_NONE) {
        ports->flags |= FLAG_MAP_READY;
    }
}

static void write_clear(psxfmv_cdrom *cd, uint8_t value) {
    cd->ports.flags &= (uint8_t)~value;
    if (value & (CLEAR_SOUND_MAP | RESET_DECODER)) {
        psxfmv_cd_silence(cd);
    }
    if (value & CLEAR_PARAMETERS) {
        cd->ports.parameter_count = 0;
    }
    if (value & RESET_DECODER) {
        cd->ports = (psxfmv_cd_ports){.bank = cd->ports.bank};
    }
}

void psxfmv_cdrom_write(psxfmv_cdrom *cd, unsigned port, uint8_t value) {
    psxfmv_cd_ports *ports = &cd->ports;
    psxfmv_cd_sound *sound = &cd->sound;
    const unsigned target = 0x10U * ports->bank + port % 4;
    switch (target) {
    case WRITE_COMMAND:
        ports->command = value;
        ports->has_command = ports->is_busy = true;
        psxfmv_cd_wake_loop(cd);
        break;
    case WRITE_PARAMETER:
        if (ports->parameter_count < PSXFMV_CD_FIFO_BYTES) {
            ports->parameters[ports->parameter_count++] = value;
        }
        break;
    case WRITE_CONTROL:
        write_control(cd, value);
        break;
    case WRITE_SOUND_MAP:
        psxfmv_cd_write_sound_map(cd, value);
        break;
    case WRITE_MASK:
        ports->mask = value & FLAGS_ALL;
        break;
    case WRITE_CLEAR:
        write_clear(cd, value);
        break;
    case WRITE_CODING:
        sound->map_coding = value;
        break;
    case WRITE_LEFT_TO_LEFT:
    case WRITE_LEFT_TO_RIGHT:
        sound->next_volumes[target - WRITE_LEFT_TO_LEFT] = value;
        break;
    case WRITE_RIGHT_TO_RIGHT:
    case WRITE_RIGHT_TO_LEFT:
        sound->next_volumes[2 + target - WRITE_RIGHT_TO_RIGHT] = value;
        break;
    case WRITE_SOUND_CONTROL:
        sound->adpcm_is_muted = (value & MUTE_ADPCM) != 0;
        if (value & APPLY_VOLUMES) {
            copy_bytes(sound->volumes, sound->next_volumes, sizeof sound->volumes);
        }
        break;
    default:
        ports->bank = value % 4;
    }
}
