/* Writes an item's pictures or samples. A file appears under its name only when it is complete. */
#ifndef PSXFMV_OUTPUT_H
#define PSXFMV_OUTPUT_H

#include <psxfmv/media.h>
#include <psxfmv/picture.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Those after the first three are written by psxfmv/extract.h. */
typedef enum {
    PSXFMV_OUTPUT_RAW,
    PSXFMV_OUTPUT_PNG,
    PSXFMV_OUTPUT_WAV,
    PSXFMV_OUTPUT_MKV,
    PSXFMV_OUTPUT_MP4,
    PSXFMV_OUTPUT_AVI,
    PSXFMV_OUTPUT_FLAC,
    PSXFMV_OUTPUT_SRT,
    PSXFMV_OUTPUT_BS,
    PSXFMV_OUTPUT_MDEC,
    PSXFMV_OUTPUT_MPG, /* these three are MPEG as it is: the program, its pictures, and its sound */
    PSXFMV_OUTPUT_MPV,
    PSXFMV_OUTPUT_MP2
} psxfmv_output_format;

/* Its extension. */
const char *psxfmv_output_format_name(psxfmv_output_format format);

/* From that, or another extension in use for it, in any letter case. */
bool psxfmv_output_format_named(const char *name, psxfmv_output_format *format);

/* From the extension. With none, the format is raw. */
bool psxfmv_output_format_of_path(const char *path, psxfmv_output_format *format);

bool psxfmv_output_format_holds(psxfmv_output_format format, psxfmv_item_type type);

typedef struct psxfmv_output psxfmv_output;

/* A `path` of "-" is standard output. PNG makes a file a frame: see docs/cli.md for their names.
 * Without `force`, this fails if any of the files exists. */
psxfmv_output *psxfmv_output_open(const char *path, psxfmv_output_format format, bool force,
                                  const psxfmv_item *item, psxfmv_report *report);

/* The same for a sound at the console's rate. If the player then gives more or less than the sound
 * holds, a WAV file's header is put right at the end, unless it has gone down a pipe. */
psxfmv_output *psxfmv_output_open_console_sound(const char *path, psxfmv_output_format format,
                                                bool force, const psxfmv_item *item,
                                                psxfmv_report *report);

/* Sinks for psxfmv/decode.h, whose context is the output. PNG needs unsigned pixels. */
bool psxfmv_output_picture(void *output, const psxfmv_picture *picture, psxfmv_report *report);
bool psxfmv_output_samples(void *output, const int16_t *samples, size_t count,
                           psxfmv_report *report);

bool psxfmv_output_finish(psxfmv_output *output, psxfmv_report *report);

/* Removes the file in progress, if it was not finished. */
void psxfmv_output_close(psxfmv_output *output);

#ifdef __cplusplus
}
#endif

#endif
