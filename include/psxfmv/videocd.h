/* The tables of a Video CD or a Super Video CD. See docs/videocd.md. */
#ifndef PSXFMV_VIDEOCD_H
#define PSXFMV_VIDEOCD_H

#include <psxfmv/media.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PSXFMV_VIDEOCD_TRACKS 98
#define PSXFMV_VIDEOCD_ENTRIES 500
#define PSXFMV_VIDEOCD_SEGMENTS 1980
#define PSXFMV_VIDEOCD_SEGMENT_SECTORS 150

/* A link is a list's offset, in eights of bytes, or one of these. */
enum { PSXFMV_LINK_BY_ENTRY_ONLY = 0xFFFD, PSXFMV_LINK_BY_ENTRY, PSXFMV_LINK_NONE };

/* What a list plays is nothing below 2, and otherwise counts on from one of these. */
enum { PSXFMV_PLAY_TRACK_2 = 2, PSXFMV_PLAY_ENTRY_1 = 100, PSXFMV_PLAY_SEGMENT_1 = 1000 };

typedef enum {
    PSXFMV_LIST_PLAY,
    PSXFMV_LIST_SELECTION,
    PSXFMV_LIST_END,
    PSXFMV_LIST_COMMAND
} psxfmv_list_type;

/* A list's links. A selection's numbered choices follow these. */
enum {
    PSXFMV_KEY_PREVIOUS,
    PSXFMV_KEY_NEXT,
    PSXFMV_KEY_RETURN,
    PSXFMV_KEY_DEFAULT,
    PSXFMV_KEY_TIMEOUT,
    PSXFMV_KEYS
};

typedef struct {
    uint16_t offset;
    uint8_t area[4]; /* left, top, right and bottom, in 255ths of the screen; or zeros */
} psxfmv_list_link;

/* Waits are in seconds, and -1 is for ever. */
typedef struct {
    psxfmv_list_type type;
    uint16_t offset;
    uint16_t id;      /* 0 if it has none */
    bool is_rejected; /* a player may not jump to it by that number */
    psxfmv_list_link *links;
    size_t link_count;
    uint16_t *items;
    size_t item_count;
    int wait;

    unsigned play_time;    /* of a play list, in 15ths of a second; 0 for all */
    int pause;             /* at each marked sector */
    unsigned first_choice; /* of a selection */
    unsigned plays;        /* 0 for ever */
    bool finishes_item;    /* before it jumps */
    unsigned next_disc;    /* of an end list; 0 for none */
    unsigned commands;     /* of a command list */
} psxfmv_list;

typedef enum {
    PSXFMV_FAULT_DANGLING,     /* `value` is an offset at which no whole list is */
    PSXFMV_FAULT_DANGLING_ID,  /* the same in the LOT; `place` is the id */
    PSXFMV_FAULT_MISSING_ITEM, /* `value` is the item */
    PSXFMV_FAULT_LOOP,         /* left alone, `value` lists follow each other for ever */
    PSXFMV_FAULT_EMPTY_LOOP    /* and they neither play nor wait */
} psxfmv_list_fault_type;

typedef struct {
    psxfmv_list_fault_type type;
    uint16_t place; /* a list's offset */
    uint32_t value;
} psxfmv_list_fault;

/* A LOT and its PSD. */
typedef struct {
    uint32_t size;     /* of the PSD; 0 if there is none */
    uint16_t *offsets; /* for each id, from 1 */
    size_t id_count;
    psxfmv_list *lists; /* that an id or a link reaches, in the order of their offsets */
    size_t list_count;
    psxfmv_list_fault *faults;
    size_t fault_count;
} psxfmv_playback_control;

/* As docs/videocd.md numbers each. */
typedef struct {
    uint8_t audio;
    uint8_t video;
    uint8_t overlays;
    bool continues; /* the segment before it */
} psxfmv_videocd_content;

/* The sector of an I picture for each `interval` half seconds. A bad address is -1. */
typedef struct {
    bool is_present;
    unsigned interval;
    int32_t *sectors;
    size_t count;
    /* Only in a Super Video CD's SCANDATA. */
    unsigned track_count;
    unsigned segment_count;
    struct {
        unsigned number;
        uint32_t first_point;
        int32_t end_time; /* in 75ths of a second, with the tracks before it */
    } tracks[PSXFMV_VIDEOCD_TRACKS];
} psxfmv_scan_points;

typedef struct {
    const char *kind; /* "VCD 1.0", "VCD 1.1", "VCD 2.0", "SVCD" or "HQ-VCD" */
    bool is_super;
    unsigned version;
    unsigned profile;
    char album[17]; /* printable ASCII */
    unsigned volume_count;
    unsigned volume_number;
    bool is_pal[PSXFMV_VIDEOCD_TRACKS]; /* from track 2, as are all lists of tracks */
    unsigned restriction;
    bool has_special_information;
    bool has_captions;
    bool next_disc_skips_list;
    bool next_disc_skips_track;
    unsigned volume_start_times[5]; /* in seconds */

    size_t entry_count;
    struct {
        unsigned track;
        int32_t sector; /* -1 for a bad address */
    } entries[PSXFMV_VIDEOCD_ENTRIES];

    int32_t first_segment_sector;
    size_t segment_count;
    psxfmv_videocd_content segments[PSXFMV_VIDEOCD_SEGMENTS];
    bool has_segment_contents; /* SPICONTX, which gives no video */
    psxfmv_videocd_content segment_contents[PSXFMV_VIDEOCD_SEGMENTS];

    size_t track_count; /* in TRACKS; 0 without it */
    struct {
        int32_t time; /* in 75ths of a second */
        psxfmv_videocd_content content;
    } tracks[PSXFMV_VIDEOCD_TRACKS];

    psxfmv_playback_control control;
    psxfmv_playback_control extended_control;
    psxfmv_scan_points search;
    psxfmv_scan_points scan_data;
} psxfmv_videocd;

/* NULL if the input is not one. */
const psxfmv_videocd *psxfmv_media_videocd(const psxfmv_media *media);

/* NULL if no list is there. */
const psxfmv_list *psxfmv_list_at(const psxfmv_playback_control *control, uint16_t offset);

#ifdef __cplusplus
}
#endif

#endif
