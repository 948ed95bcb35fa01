/* What the subcommands share. */
#ifndef PSXFMV_CLI_CLI_H
#define PSXFMV_CLI_CLI_H

#include <psxfmv/decode.h>
#include <psxfmv/output.h>
#include <psxfmv/player.h>

#include <jansson.h>

#include "bench/idct/lab.h"

typedef enum { EXIT_DONE, EXIT_MISMATCH, EXIT_USAGE, EXIT_TROUBLE } exit_status;

typedef enum {
    OPTION_OUTPUT,
    OPTION_FORMAT,
    OPTION_ITEM,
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
    OPTION_JSON,
    OPTION_FORCE,
    OPTION_STRICT,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

#define WITH(name) (1U << OPTION_##name)

typedef struct {
    unsigned given; /* a WITH() for each option */
    char **inputs;
    int input_count;
    const char *output;
    psxfmv_output_format format;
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
} arguments;

typedef struct {
    const char *name;
    const char *synopsis;
    const char *summary;
    unsigned options;
    bool takes_one_input; /* otherwise any number */
    exit_status (*run)(const arguments *args, psxfmv_report *report);
} subcommand;

extern const subcommand info_command;
extern const subcommand decode_command;
extern const subcommand sim_command;
extern const subcommand verify_command;
extern const subcommand idct_command;

/* options.c. A subcommand that fails leaves its message in `report`, and main prints it. */
bool parse_arguments(const subcommand *command, int argc, char **argv, arguments *args,
                     psxfmv_report *report);
void print_command_help(const subcommand *command);
bool fills_stdout(const arguments *args);

/* terminal.c */
void print_message(const char *kind, const char *message);
void show_progress(uint32_t done, uint32_t total);
void clear_progress(void);

/* Replaces control characters, and everything beyond ASCII if the text is not UTF-8. */
void make_fit_to_show(char *text);

/* Takes the value, which may be NULL after running out of memory. */
exit_status print_json(json_t *value, psxfmv_report *report);

/* conversion.c: the part of `decode` and `sim` that is not decoding. */
#define CONVERSION_OPTIONS                                                                         \
    (WITH(OUTPUT) | WITH(FORMAT) | WITH(ITEM) | WITH(DEPTH) | WITH(SIGNED) | WITH(BIT15) |         \
     WITH(SIZE) | WITH(ROUNDING) | WITH(FORCE) | WITH(STRICT))

/* Only the job for the item's type has a sink, and without -o neither has. */
typedef struct {
    psxfmv_video_job video;
    psxfmv_audio_job audio;
} sinks;

typedef bool (*converter)(const psxfmv_media *media, const psxfmv_item *item, const sinks *to,
                          void *context, psxfmv_report *report);

exit_status convert(const arguments *args, converter run, bool at_console_rate, void *context,
                    psxfmv_report *report);

/* The one that --item names, or else the first of that type, or else the first. */
exit_status choose_item(const arguments *args, const psxfmv_media *media, psxfmv_item_type wanted,
                        const psxfmv_item **item, psxfmv_report *report);

bool check_not_input(const psxfmv_media *media, const char *output, psxfmv_report *report);

/* Of a lone picture, taken as colour. */
bool count_macroblocks(const psxfmv_media *media, const psxfmv_item *item, size_t *count,
                       psxfmv_report *report);

/* playback.c */
json_t *frame_timing_json(const psxfmv_frame_timing *timing);
json_t *playback_json(const psxfmv_playback *playback, json_t *frame_list);
void print_frame_timing(const psxfmv_frame_timing *timing, bool is_first);
void print_playback(const psxfmv_playback *playback);

/* idct.c. An empty list is filled first. */
exit_status find_idct(variant_list *list, const char *name, psxfmv_idct *idct,
                      psxfmv_report *report);

#endif
