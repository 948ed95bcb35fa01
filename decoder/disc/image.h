/* An open image, and how its format lays it out. Each format is one file, and one row of the table
 * in disc.c. */
#ifndef PSXFMV_DECODER_DISC_IMAGE_H
#define PSXFMV_DECODER_DISC_IMAGE_H

#include "decoder/disc/codes.h"
#include "decoder/disc/source.h"

enum { IMAGE_PROBE_BYTES = 512, IMAGE_END_BYTES = 12, SHEET_LIMIT = 1 << 20, CACHED_SECTORS = 64 };

/* Sectors that lie one after another. A gap has no source. */
typedef struct {
    source *from;
    uint64_t offset;
    uint32_t sectors;
    unsigned stride;
    unsigned size; /* of the sector itself; 0 for all but the subchannel that a stride shows */
    unsigned subchannel; /* the bytes of it that follow each sector */
    bool is_big_endian;
} stored_run;

typedef struct {
    stored_run run;
    uint32_t first_sector;
    psxfmv_track_kind kind;
} extent;

struct psxfmv_disc {
    char *path;
    const char *format;
    unsigned set_index;
    unsigned set_size;
    source *sources;
    /* A format sets this early. If it then fails, this is read as bare sectors. */
    source *fallback;
    source *enclosed; /* the data of a sheet that came in a container with it */

    psxfmv_track tracks[PSXFMV_CD_MOST_TRACKS];
    unsigned track_count;
    extent *extents;
    size_t extent_count;
    size_t extent_capacity;
    uint32_t sector_count;

    /* sectors.c */
    const extent *cached;
    uint32_t first_cached;
    uint32_t cached_count;
    uint8_t cache[CACHED_SECTORS * SECTOR_WITH_SUBCHANNEL];
    uint8_t blank[SECTOR_RAW];

    /* subchannel.c and drive.c */
    source *subchannel_file;
    bool has_stored_q;
    uint8_t *bad_q; /* a bit for each position; may be NULL */
    psxfmv_cd_disc for_drive;
};

typedef struct {
    const char *path;
    uint8_t start[IMAGE_PROBE_BYTES];
    uint8_t end[IMAGE_END_BYTES];
} image_sample;

typedef struct {
    const char *name;
    bool (*probe)(const image_sample *sample);
    bool (*open)(psxfmv_disc *disc, source *file, psxfmv_report *report);
} image_format;

extern const image_format psxfmv_image_ccd;
extern const image_format psxfmv_image_cdi;
extern const image_format psxfmv_image_cdz;
extern const image_format psxfmv_image_chd;
extern const image_format psxfmv_image_cue;
extern const image_format psxfmv_image_mds;
extern const image_format psxfmv_image_nrg;
extern const image_format psxfmv_image_pbp;
extern const image_format psxfmv_image_raw;
extern const image_format psxfmv_image_riff;

/* disc.c. The disc owns the source. The second also unpacks an ECM. */
source *psxfmv_image_open_plain(psxfmv_disc *disc, const char *path, psxfmv_report *report);
source *psxfmv_image_open_file(psxfmv_disc *disc, const char *path, psxfmv_report *report);

/* Frees what the disc's other sources have unpacked, so that a sheet of many compressed files takes
 * the memory and the threads of one. */
void psxfmv_image_turn_to(psxfmv_disc *disc, const source *file);

/* siblings.c. Both give a path to free, or NULL with no error. The first is for a name in a sheet,
 * and the second for the image's own name with another ending. */
char *psxfmv_find_named(const char *sheet, const char *name);
char *psxfmv_find_sibling(const char *sheet, const char *ending);

/* The sheet's data: what came enclosed with it, or the sibling with that ending. */
source *psxfmv_image_open_data(psxfmv_disc *disc, const char *ending, psxfmv_report *report);

/* layout.c. A track is `begin`, its pregap, `start`, and its sectors. What comes before the first
 * track's start is dropped. A run is cut to what its source holds, with a warning. */
bool psxfmv_image_begin_track(psxfmv_disc *disc, psxfmv_track_kind kind, psxfmv_report *report);
void psxfmv_image_start_track(psxfmv_disc *disc);
bool psxfmv_image_append(psxfmv_disc *disc, stored_run run, psxfmv_report *report);
bool psxfmv_image_append_gap(psxfmv_disc *disc, uint32_t sectors, psxfmv_report *report);

/* All of those, for a format that describes a track at a time. */
typedef struct {
    psxfmv_track_kind kind;
    stored_run run;
    uint32_t stored_pregap; /* of the run's sectors */
    uint32_t blank_pregap;
    uint32_t first_sector; /* if it is later than those make it, a gap comes first */
} track_plan;

bool psxfmv_image_add_track(psxfmv_disc *disc, track_plan plan, psxfmv_report *report);

/* Makes the run reach the end of its source. A part of a sector there is left out, with a warning.
 */
bool psxfmv_image_append_rest(psxfmv_disc *disc, stored_run run, psxfmv_report *report);

bool psxfmv_image_finish(psxfmv_disc *disc, psxfmv_report *report);

/* formats/raw.c. Sets the stride from the content, or leaves it alone if that shows none. */
bool psxfmv_image_find_stride(stored_run *run, psxfmv_report *report);

/* formats/wave.c. If the source is a WAVE file, moves the run to its samples.
 */
bool psxfmv_image_find_samples(stored_run *run, bool *is_wave, psxfmv_report *report);

/* formats/riff.c. Moves `offset` from the RIFF header to the body of that chunk. */
bool psxfmv_riff_find(source *file, const char *name, uint64_t *offset, uint32_t *size,
                      psxfmv_report *report);

/* sectors.c. The sector as it is stored, which `disc->cached` describes; NULL on failure. */
const uint8_t *psxfmv_image_stored(psxfmv_disc *disc, uint32_t number, bool *is_lost,
                                   psxfmv_report *report);

/* subchannel.c */
bool psxfmv_subchannel_open(psxfmv_disc *disc, psxfmv_report *report);
bool psxfmv_subchannel_is_stored(psxfmv_disc *disc);
bool psxfmv_subchannel_read_q(void *disc, uint32_t position, uint8_t q[PSXFMV_CD_Q_BYTES]);

/* packed/ecm.c. Does nothing to another kind of file. */
bool psxfmv_ecm_unpack(source *file, psxfmv_report *report);

#endif
