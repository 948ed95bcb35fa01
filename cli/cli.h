/* What the subcommands share. */
#ifndef PSXFMV_CLI_CLI_H
#define PSXFMV_CLI_CLI_H

#include <psxfmv/encoder.h>
#include <psxfmv/extract.h>
#include <psxfmv/mpeg.h>
#include <psxfmv/player.h>
#include <psxfmv/videocd.h>

#include <jansson.h>

#include "bench/idct/lab.h"
#include "decoder/output/file.h"
#include "vectors/dump/dump.h"

typedef enum { EXIT_DONE, EXIT_MISMATCH, EXIT_USAGE, EXIT_TROUBLE } exit_status;

typedef enum {
    OPTION_OUTPUT,
    OPTION_FOLDER,
    OPTION_FORMAT,
    OPTION_DISC,
    OPTION_ITEM,
    OPTION_ONLY,
    OPTION_RANGE,
    OPTION_CHAPTER,
    OPTION_CHANNEL,
    OPTION_CHROMA,
    OPTION_SECTORS,
    OPTION_SHEET,
    OPTION_GRAPH,
    OPTION_CHECK,
    OPTION_VARIANT,
    OPTION_TABLES,
    OPTION_DEPTH,
    OPTION_SIGNED,
    OPTION_BIT15,
    OPTION_SIZE,
    OPTION_AUDIO,
    OPTION_ROUNDING,
    OPTION_THREADS,
    OPTION_IDCT,
    OPTION_SOUND,
    OPTION_CPU,
    OPTION_RING,
    OPTION_SEED,
    OPTION_TRACE,
    OPTION_CYCLES,
    OPTION_FRAMES,
    OPTION_SPEED,
    OPTION_REPLACE,
    OPTION_FIT,
    OPTION_FPS,
    OPTION_BS,
    OPTION_MAX_SCALE,
    OPTION_MAX_CODES,
    OPTION_MAX_BYTES,
    OPTION_SECTOR_SIZE,
    OPTION_RATE,
    OPTION_CHANNELS,
    OPTION_BITS,
    OPTION_FILE,
    OPTION_LOOP,
    OPTION_INPUT,
    OPTION_FRAME,
    OPTION_LAYOUT,
    OPTION_AT,
    OPTION_OFFSET,
    OPTION_MASK,
    OPTION_ORIGIN,
    OPTION_DUT,
    OPTION_LEVEL,
    OPTION_TIMEOUT,
    OPTION_VERBOSE,
    OPTION_EXPORT_JSON,
    OPTION_JUNIT,
    OPTION_HTML,
    OPTION_JSON,
    OPTION_FORCE,
    OPTION_STRICT,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

_Static_assert(OPTION_COUNT <= 64, "a set of options is one 64-bit word");

#define WITH(name) ((uint64_t)1 << OPTION_##name)

typedef struct {
    uint64_t given; /* a WITH() for each option */
    char **inputs;
    int input_count;
    const char *output;
    psxfmv_output_format format;
    psxfmv_selection selection; /* every --format and --only */
    unsigned disc;
    uint64_t first_frame;
    uint64_t last_frame;
    unsigned chapter;
    unsigned channel;
    bool smooths_chroma;
    psxfmv_sector_form sectors;
    const char *sheet;
    const char *graph;
    const char *variant;
    const char *tables;
    psxfmv_depth depth;
    unsigned item;
    unsigned width;
    unsigned height;
    unsigned threads;
    unsigned speed;
    const char *idcts[16];
    size_t idct_count;
    bool at_console_rate;
    psxfmv_xa_rounding rounding;
    const char *sound;
    const char *trace;
    uint64_t first_cycle;
    uint64_t last_cycle;
    unsigned code_cycles;
    unsigned ring_sectors;
    uint32_t seed;

    const char *folder;
    const char *input;
    unsigned frame;
    dump_layout layouts[2]; /* of the expected file, and of the actual */
    place corner;
    uint32_t offset;
    uint16_t mask;
    unsigned origin;

    const char *dut;
    psxfmv_level level;
    unsigned timeout;
    const char *export_folder;
    const char *junit;
    const char *html;

    const char *replaced;
    psxfmv_encode_job encode; /* as far as its own options go */
} arguments;

typedef struct {
    const char *name;
    const char *value; /* NULL for a flag */
    const char *help;
} option_text;

typedef struct {
    const char *name;
    const char *synopsis;
    const char *summary;
    uint64_t options;
    int least_inputs;
    int most_inputs;
    exit_status (*run)(const arguments *args, psxfmv_report *report);
    /* Both may be NULL. By option, the texts that are its own, which have a name, and what reads
     * their values. */
    const option_text *own_options;
    bool (*parse_own)(option_id id, const char *text, arguments *args);
} subcommand;

extern const subcommand info_command;
extern const subcommand decode_command;
extern const subcommand extract_command;
extern const subcommand encode_command;
extern const subcommand sim_command;
extern const subcommand verify_command;
extern const subcommand device_command;
extern const subcommand import_command;
extern const subcommand compare_command;
extern const subcommand idct_command;

/* options.c. A subcommand that fails leaves its message in `report`, and main prints it. */
bool parse_arguments(const subcommand *command, int argc, char **argv, arguments *args,
                     psxfmv_report *report);
bool takes_option(const subcommand *command, unsigned id);
option_text option_of(const subcommand *command, unsigned id);
bool wants_variant_list(const arguments *args);
bool fills_stdout(const arguments *args);
psxfmv_pixel_format pixel_format_of(const arguments *args);

/* A decimal number from 1 to `most`, followed by one of `ends` or by nothing if that is NULL. */
bool parse_number(const char *text, const char *ends, unsigned most, unsigned *value);

/* Gives the place of the text among the choices of "a|b|c". */
bool parse_choice(const char *text, const char *choices, unsigned *index);

/* For an option that several commands take. */
bool parse_value(unsigned id, const char *text, arguments *args);

/* help.c. The list ends with NULL. The last two fail, with the nearest name if one is near. */
void print_help(const subcommand *const *commands, FILE *stream);
void print_command_help(const subcommand *command);
bool refuse_command(const subcommand *const *commands, const char *word, psxfmv_report *report);
bool refuse_option(const subcommand *command, const char *word, psxfmv_report *report);

/* encode_options.c. The last makes the job, or fails on wrong usage. */
extern const option_text encode_options[OPTION_COUNT];
bool parse_encode_option(option_id id, const char *text, arguments *args);
bool encode_job_of(const arguments *args, psxfmv_encode_job *job, psxfmv_report *report);

/* files.c. It does nothing for a NULL path, and never replaces an input. */
bool open_report(const arguments *args, const char *path, output_file *file, psxfmv_report *report);

/* dumps.c. `item` may be NULL. */
#define DUMP_OPTIONS                                                                               \
    (WITH(OUTPUT) | WITH(ITEM) | WITH(DEPTH) | WITH(SIGNED) | WITH(BIT15) | WITH(SIZE) |           \
     WITH(FRAME) | WITH(LAYOUT) | WITH(AT) | WITH(OFFSET) | WITH(MASK) | WITH(FORCE))
dump_options dump_options_of(const arguments *args, const psxfmv_item *item, bool is_expected);
bool check_frame(const arguments *args, const char *path, uint32_t frames, psxfmv_report *report);

/* export.c */
exit_status export_vectors(const arguments *args, psxfmv_report *report);

/* terminal.c */
void print_message(const char *kind, const char *message);
void clear_progress(void);

/* After the first, a signal makes the second return false, so that unfinished files are removed.
 * The third then ends the program by that signal. */
void catch_interrupts(void);
bool show_progress(void *context, const psxfmv_progress *progress);
void obey_interrupt(void);

/* It takes the text as it comes from a file. */
json_t *json_text(const char *text);

/* Takes the value, which may be NULL after running out of memory. */
exit_status print_json(json_t *value, psxfmv_report *report);

/* media.c: from the arguments to an input and an item. */
psxfmv_media *open_media(const arguments *args, unsigned disc, psxfmv_report *report);
psxfmv_export_options export_options_of(const arguments *args);

/* The one that --item names, or else the first of that type, or else the first. */
exit_status choose_item(const arguments *args, const psxfmv_media *media, psxfmv_item_type wanted,
                        const psxfmv_item **item, psxfmv_report *report);

/* Applies --chapter, and then --range. */
exit_status cut_item(const arguments *args, const psxfmv_media *media, psxfmv_item *item,
                     psxfmv_report *report);

bool check_not_input(const psxfmv_media *media, const char *output, psxfmv_report *report);
bool check_size(const arguments *args, const psxfmv_media *media, const psxfmv_item *item,
                psxfmv_report *report);

/* Of a lone picture, taken as colour. */
bool count_macroblocks(const psxfmv_media *media, const psxfmv_item *item, size_t *count,
                       psxfmv_report *report);

/* Does nothing without --sheet. */
bool write_sheet(const arguments *args, const psxfmv_media *media, psxfmv_report *report);

/* facts.c, check.c and listing.c: the parts of `info`. */
extern const char *const item_type_names[];
json_t *describe_media(const psxfmv_media *media, bool lists_frames, psxfmv_report *report);
json_t *check_sectors(const psxfmv_media *media, psxfmv_report *report);
void print_listing(const json_t *root);

/* videocd/: their parts for Video CDs and MPEG. The last two take what the third gives. */
json_t *describe_mpeg(const psxfmv_mpeg_stream *stream);
json_t *list_mpeg_frames(const psxfmv_media *media, const psxfmv_item *item, psxfmv_report *report);
json_t *describe_videocd(const psxfmv_videocd *videocd);
void print_videocd(const json_t *videocd);
void draw_playback_control(const json_t *videocd, FILE *stream);

/* conversion.c: the part of `decode` and `sim` that is not decoding. */
#define CONVERSION_OPTIONS                                                                         \
    (WITH(OUTPUT) | WITH(FORMAT) | WITH(DISC) | WITH(ITEM) | WITH(RANGE) | WITH(CHAPTER) |         \
     WITH(DEPTH) | WITH(SIGNED) | WITH(BIT15) | WITH(SIZE) | WITH(ROUNDING) | WITH(FORCE) |        \
     WITH(STRICT))

/* Only the job for the item's type has a sink, and without -o neither has. */
typedef struct {
    psxfmv_video_job video;
    psxfmv_audio_job audio;
} sinks;

typedef bool (*converter)(const psxfmv_media *media, const psxfmv_item *item, const sinks *to,
                          void *context, psxfmv_report *report);

typedef struct {
    converter run;
    void *context;
    bool at_console_rate;
    bool exports; /* what no sink takes goes through psxfmv/extract.h */
    psxfmv_idct idct;
} conversion_job;

exit_status convert(const arguments *args, conversion_job job, psxfmv_report *report);

/* playback.c */
json_t *frame_timing_json(const psxfmv_frame_timing *timing);
json_t *playback_json(const psxfmv_playback *playback, json_t *frame_list);
void print_frame_timing(const psxfmv_frame_timing *timing, bool is_first);
void print_playback(const psxfmv_playback *playback);

/* idct.c. An empty list is filled first. */
exit_status find_idct(variant_list *list, const char *name, psxfmv_idct *idct,
                      psxfmv_report *report);

#endif
