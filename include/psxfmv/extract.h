/* Writes many items in one pass over a disc, so that a compressed image is unpacked once however
 * its streams are interleaved. See docs/extract.md. */
#ifndef PSXFMV_EXTRACT_H
#define PSXFMV_EXTRACT_H

#include <psxfmv/decode.h>
#include <psxfmv/output.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PSXFMV_SECTORS_AUTO, /* raw for a file that needs it, and otherwise data */
    PSXFMV_SECTORS_DATA,
    PSXFMV_SECTORS_RAW
} psxfmv_sector_form;

/* Members that are not set must be 0. The jobs' sinks are not used. */
typedef struct {
    psxfmv_video_job video;
    psxfmv_audio_job audio;
    bool has_channel; /* only that channel's XA sound is used */
    uint8_t channel;
    psxfmv_sector_form sectors;
    bool force;
} psxfmv_export_options;

/* A movie takes its sound with it into MKV, MP4 or AVI. */
typedef struct {
    psxfmv_item item;
    char *path;
    psxfmv_output_format format;
} psxfmv_task;

/* Without `force`, this fails before it writes anything if a file exists. */
bool psxfmv_export(const psxfmv_media *media, const psxfmv_task *tasks, size_t count,
                   const psxfmv_export_options *options, psxfmv_report *report);

typedef struct {
    psxfmv_output_format video_format;
    psxfmv_output_format sound_format;
    unsigned types;          /* a bit for each psxfmv_item_type that is wanted */
    const psxfmv_item *only; /* may be NULL */
} psxfmv_selection;

typedef struct {
    psxfmv_task *tasks;
    size_t count;
    size_t capacity;
} psxfmv_plan;

/* Gives each item a name of its own under `folder`. Release the plan whether or not this fails. */
bool psxfmv_plan_make(const psxfmv_media *media, const char *folder, const psxfmv_selection *wanted,
                      const psxfmv_export_options *options, psxfmv_plan *plan,
                      psxfmv_report *report);
void psxfmv_plan_release(psxfmv_plan *plan);

/* Makes the folders and exports the plan. It follows no symbolic link inside `folder`. */
bool psxfmv_plan_run(const psxfmv_media *media, const char *folder, const psxfmv_plan *plan,
                     const psxfmv_export_options *options, psxfmv_report *report);

/* A PNG with a few small frames of each movie, under its number and name. */
bool psxfmv_write_contact_sheet(const psxfmv_media *media, const char *path, bool force,
                                psxfmv_report *report);

#ifdef __cplusplus
}
#endif

#endif
