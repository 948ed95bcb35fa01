/* The PlayStation's CD controller and drive, one CPU cycle (1 / 33,868,800 s) at a time.
 *
 *                +----------+  commands   +-------+
 *      +-------->| firmware |<------------| ports |<--> host, DMA3
 *      |         |   loop   |------------>|       |---> interrupt
 *      |         +----------+  responses  +-------+
 *      v              | routes                ^
 *  +-------+     +---------+     data         |
 *  | drive |---->| 8 slots |------------------+
 *  +-------+     +---------+--> ADPCM --> resampler, volume --> 44,100 Hz
 *
 *     psxfmv_cdrom cd;
 *     psxfmv_cdrom_init(&cd, NULL);
 *     psxfmv_cdrom_start_with(&cd, &disc);
 *     psxfmv_cdrom_write(&cd, 1, PSXFMV_CD_GETSTAT);
 *     while (psxfmv_cdrom_interrupt(&cd) == 0)
 *         psxfmv_cdrom_run(&cd, psxfmv_cdrom_next_event(&cd));
 *     uint8_t stat = psxfmv_cdrom_read(&cd, 1);
 *
 * Port accesses take no time. The caller owns the struct and may copy it. Its members are for
 * debuggers and test benches, and may change between releases; the functions and the saved form do
 * not. docs/cdrom.md describes the chip. */
#ifndef PSXFMV_CDROM_H
#define PSXFMV_CDROM_H

#include <psxfmv/cd_disc.h>
#include <psxfmv/model.h>
#include <psxfmv/xa.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_CD_SECTOR_CYCLES 451584U /* at single speed */
#define PSXFMV_CD_FRAME_CYCLES 768U     /* of the sound */
#define PSXFMV_CD_SLOTS 8
#define PSXFMV_CD_FIFO_BYTES 16
#define PSXFMV_CD_BOARD_BYTES 5

enum {
    PSXFMV_CD_GETSTAT = 0x01,
    PSXFMV_CD_SETLOC,
    PSXFMV_CD_PLAY,
    PSXFMV_CD_FORWARD,
    PSXFMV_CD_BACKWARD,
    PSXFMV_CD_READ_N,
    PSXFMV_CD_MOTOR_ON,
    PSXFMV_CD_STOP,
    PSXFMV_CD_PAUSE,
    PSXFMV_CD_INIT,
    PSXFMV_CD_MUTE,
    PSXFMV_CD_DEMUTE,
    PSXFMV_CD_SETFILTER,
    PSXFMV_CD_SETMODE,
    PSXFMV_CD_GETPARAM,
    PSXFMV_CD_GETLOC_L,
    PSXFMV_CD_GETLOC_P,
    PSXFMV_CD_SET_SESSION,
    PSXFMV_CD_GET_TN,
    PSXFMV_CD_GET_TD,
    PSXFMV_CD_SEEK_L,
    PSXFMV_CD_SEEK_P,
    PSXFMV_CD_TEST = 0x19,
    PSXFMV_CD_GET_ID,
    PSXFMV_CD_READ_S,
    PSXFMV_CD_RESET,
    PSXFMV_CD_GET_Q,
    PSXFMV_CD_READ_TOC,
    PSXFMV_CD_VIDEO_CD /* only on an SCPH-5903 */
};

/* The interrupts, INT1 to INT5. */
enum {
    PSXFMV_CD_INT_DATA = 1,
    PSXFMV_CD_INT_COMPLETE,
    PSXFMV_CD_INT_ACKNOWLEDGE,
    PSXFMV_CD_INT_END,
    PSXFMV_CD_INT_ERROR
};

/* The bits of Setmode. */
enum {
    PSXFMV_CD_MODE_CDDA = 0x01,
    PSXFMV_CD_MODE_AUTOPAUSE = 0x02,
    PSXFMV_CD_MODE_REPORT = 0x04,
    PSXFMV_CD_MODE_FILTER = 0x08,
    PSXFMV_CD_MODE_KEEP_SIZE = 0x10,
    PSXFMV_CD_MODE_WHOLE_SECTOR = 0x20,
    PSXFMV_CD_MODE_XA = 0x40,
    PSXFMV_CD_MODE_DOUBLE_SPEED = 0x80
};

/* The flags of port 0. */
enum {
    PSXFMV_CD_ADPCM_BUSY = 0x04,
    PSXFMV_CD_PARAMETERS_EMPTY = 0x08,
    PSXFMV_CD_PARAMETERS_HAVE_ROOM = 0x10,
    PSXFMV_CD_RESULT_READY = 0x20,
    PSXFMV_CD_DATA_REQUEST = 0x40,
    PSXFMV_CD_COMMAND_BUSY = 0x80
};

/* Zeros are an American console with nominal timing. */
typedef struct {
    psxfmv_region region;
    psxfmv_xa_rounding rounding;
    bool has_jitter; /* times vary as a console's do, and the same seed repeats them */
    uint32_t seed;
    bool is_scph_5903; /* the Video CD console, whose region is always Japan's */
} psxfmv_cdrom_config;

/* An SCPH-5903's MPEG board. It gets the bytes that the host sent, and leaves its reply there. */
typedef void (*psxfmv_cd_board)(void *context, uint8_t bytes[PSXFMV_CD_BOARD_BYTES]);

/* Gets the sound at 44,100 Hz, left and then right, with no gaps: silence is zeros. */
typedef void (*psxfmv_cd_listener)(void *context, const int16_t *frames, size_t count);

/* What the drive and the firmware tell the data path. docs/rtl.md describes each. */
typedef enum {
    PSXFMV_CD_ORDER_BYTE,
    PSXFMV_CD_ORDER_BEGIN,
    PSXFMV_CD_ORDER_FINISH,
    PSXFMV_CD_ORDER_ROUTE,
    PSXFMV_CD_ORDER_CHECK,
    PSXFMV_CD_ORDER_ANNOUNCE,
    PSXFMV_CD_ORDER_CDDA,
    PSXFMV_CD_ORDER_FORGET,
    PSXFMV_CD_ORDER_SILENCE
} psxfmv_cd_order;

/* Hears each order, with the model's own answer to it, and returns the one that the firmware gets.
 * `value` is the byte, or for a route the cycles until the next sector. */
typedef bool (*psxfmv_cd_tap)(void *context, psxfmv_cd_order order, uint32_t value, bool answer);

typedef struct {
    uint8_t bank;
    uint8_t flags; /* the interrupt's number, and the sound map's two */
    uint8_t mask;
    uint8_t control; /* SMEN, BFWR and BFRD */
    uint8_t command;
    bool has_command;
    bool is_busy;
    uint8_t parameters[PSXFMV_CD_FIFO_BYTES];
    uint8_t parameter_count;
    uint8_t result[PSXFMV_CD_FIFO_BYTES];
    uint8_t result_next;
    uint8_t result_left;
    uint8_t data[PSXFMV_CD_SECTOR_BYTES];
    uint16_t data_next;
    uint16_t data_size;
} psxfmv_cd_ports;

typedef struct {
    uint8_t interrupt; /* 0 for none */
    uint8_t size;
    uint8_t bytes[PSXFMV_CD_FIFO_BYTES];
} psxfmv_cd_response;

/* The microcontroller's place in its main loop, and what is waiting for it. */
typedef struct {
    uint8_t stage;
    bool saw_command;
    bool has_sector;
    bool has_subcode;
    bool has_jumped;
    psxfmv_cd_response outgoing;
    psxfmv_cd_response second; /* the two that can wait: there is no queue */
    psxfmv_cd_response notice; /* of a sector, or a report */
    uint8_t notice_slot;
    bool notice_was_held;
} psxfmv_cd_loop;

/* What the commands have asked for. */
typedef struct {
    uint8_t mode;
    bool whole_sectors;
    uint8_t file;
    uint8_t channel;
    bool has_setloc;
    int32_t setloc;

    uint8_t job;
    uint8_t awaited;     /* the command whose second response is still to come, or 0 */
    uint8_t failure;     /* how the search under way will end */
    uint8_t point;       /* of GetQ */
    uint8_t retries;     /* left to ReadN */
    uint8_t play_track;  /* for autopause */
    int8_t scan;         /* the speed of Forward, or below 0 of Backward */
    int32_t next_sector; /* to be read */
    bool has_read;       /* the sector before that one was */
    uint8_t errors;      /* bits of the status that stay until the next command */
    uint8_t unlock_step;
    bool was_open;
    bool has_toc;
    bool decodes_headers;
    bool has_header;
    uint8_t header[8];
    uint8_t q[PSXFMV_CD_Q_BYTES];
    uint16_t peak;
} psxfmv_cd_firmware;

typedef struct {
    uint8_t motor;
    bool lid_is_open;
    bool is_moving; /* across the tracks; otherwise it follows the spiral */
    bool has_arrived;
    int32_t head; /* the last position passed; the decoder is two behind */
    int32_t goal;
    uint16_t landing; /* how far before the goal a move ends, in 256ths of a sector */
} psxfmv_cd_drive;

typedef struct {
    uint8_t slots[PSXFMV_CD_SLOTS][PSXFMV_CD_SECTOR_BYTES];
    uint8_t incoming[PSXFMV_CD_SECTOR_BYTES]; /* on its way into the slot after the newest */
    uint16_t arrived;                         /* the bytes of it that are there */
    bool is_receiving;
    bool incoming_is_readable;
    uint8_t newest;
    uint8_t announced;
} psxfmv_cd_buffer;

typedef struct {
    psxfmv_xa_decoder decoder;
    psxfmv_xa_resampler resampler;
    uint8_t volumes[4];
    uint8_t next_volumes[4];
    bool is_muted;
    bool adpcm_is_muted;
    uint16_t clock; /* cycles into the frame */

    uint8_t source; /* of what is playing */
    uint8_t coding;
    int16_t samples[PSXFMV_XA_MAX_SAMPLES];
    uint16_t next_sample;
    uint16_t frames_left;

    uint8_t waiting_source;
    uint8_t waiting_coding;
    uint8_t waiting[PSXFMV_CD_SECTOR_BYTES];
    uint16_t waiting_frames; /* until it may start */
    uint8_t map_coding;
    uint16_t map_bytes;
} psxfmv_cd_sound;

enum {
    PSXFMV_CD_TIMER_HEAD,
    PSXFMV_CD_TIMER_SUBCODE,
    PSXFMV_CD_TIMER_MOTOR,
    PSXFMV_CD_TIMER_TOC,
    PSXFMV_CD_TIMER_SEARCH,
    PSXFMV_CD_TIMER_LOOP,
    PSXFMV_CD_TIMERS
};

typedef struct {
    psxfmv_cd_ports ports;
    psxfmv_cd_loop loop;
    psxfmv_cd_firmware firmware;
    psxfmv_cd_drive drive;
    psxfmv_cd_buffer buffer;
    psxfmv_cd_sound sound;
    uint32_t timers[PSXFMV_CD_TIMERS]; /* cycles to go, or 0 if stopped */
    uint8_t region;
    bool is_scph_5903;
    bool shows_video_cd;
    bool has_jitter;
    uint32_t random;

    /* None of these is saved. */
    const psxfmv_cd_disc *disc;
    psxfmv_cd_listener listener;
    void *listener_context;
    psxfmv_cd_tap tap;
    void *tap_context;
    psxfmv_cd_board board;
    void *board_context;
    uint32_t sound_cycles_owed;
    uint32_t sound_sectors_played; /* both of XA, for reports */
    uint32_t sound_sectors_dropped;
} psxfmv_cdrom;

/* Power-on, with the lid shut on no disc. `config` may be NULL. */
void psxfmv_cdrom_init(psxfmv_cdrom *cd, const psxfmv_cdrom_config *config);

/* Skips the boot: the disc is known and turning, with the head at 00:02:00. It stays the caller's,
 * and must last until the lid is opened. */
void psxfmv_cdrom_start_with(psxfmv_cdrom *cd, const psxfmv_cd_disc *disc);

void psxfmv_cdrom_open_lid(psxfmv_cdrom *cd);
void psxfmv_cdrom_close_lid(psxfmv_cdrom *cd, const psxfmv_cd_disc *disc); /* NULL for none */

/* It is called from within `run`, and may ask the chip for nothing but its status, which is
 * that during those frames. */
void psxfmv_cdrom_set_listener(psxfmv_cdrom *cd, psxfmv_cd_listener listener, void *context);

/* For a test bench that runs another data path from this firmware. */
void psxfmv_cdrom_set_tap(psxfmv_cdrom *cd, psxfmv_cd_tap tap, void *context);

/* It is called from within `run`. The board is not modelled, and without one the reply is zeros. */
void psxfmv_cdrom_set_board(psxfmv_cdrom *cd, psxfmv_cd_board board, void *context);

/* Whether an SCPH-5903's picture and sound come from that board, and not from the GPU and SPU. */
bool psxfmv_cdrom_shows_video_cd(const psxfmv_cdrom *cd);

/* Ports 0 to 3, at 1F801800h. */
uint8_t psxfmv_cdrom_read(psxfmv_cdrom *cd, unsigned port);
void psxfmv_cdrom_write(psxfmv_cdrom *cd, unsigned port, uint8_t value);

/* So many reads of port 2, as DMA3 makes them. */
void psxfmv_cdrom_read_data(psxfmv_cdrom *cd, uint8_t *bytes, size_t count);

/* Port 0, and the low three bits of the interrupt flags, whatever the bank. */
uint8_t psxfmv_cdrom_status(const psxfmv_cdrom *cd);
unsigned psxfmv_cdrom_interrupt(const psxfmv_cdrom *cd);

/* The line to the interrupt controller. */
bool psxfmv_cdrom_irq(const psxfmv_cdrom *cd);

void psxfmv_cdrom_tick(psxfmv_cdrom *cd);
void psxfmv_cdrom_run(psxfmv_cdrom *cd, uint32_t cycles);

/* Left alone, neither port 0 nor the interrupt flags change in fewer cycles than this, which is at
 * least 1. PSXFMV_NEVER means that they will not change at all. */
uint32_t psxfmv_cdrom_next_event(const psxfmv_cdrom *cd);

/* As for the MDEC. The disc is no part of a state: before a load, put the same one in. */
size_t psxfmv_cdrom_save(const psxfmv_cdrom *cd, uint8_t *bytes, size_t capacity);
psxfmv_load_result psxfmv_cdrom_load(psxfmv_cdrom *cd, const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
