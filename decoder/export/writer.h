/* One task under way. It moves along the disc as far as it is told, and keeps its place. */
#ifndef PSXFMV_DECODER_EXPORT_WRITER_H
#define PSXFMV_DECODER_EXPORT_WRITER_H

#include <psxfmv/extract.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/output/container.h"
#include "decoder/output/formats.h"
#include "decoder/picture/direct.h"
#include "decoder/stream/catalog.h"

/* Set the first six, and leave the rest as zeros. It must not move once it is open. */
typedef struct {
    const psxfmv_media *media;
    const psxfmv_task *task;
    const psxfmv_export_options *options;
    soundtrack track;
    uint32_t first_sector; /* that it reads */
    uint32_t end_sector;

    output_file file;
    psxfmv_output *output;
    av_writer *container;
    file_sequence sequence;

    psxfmv_frame_reader frames;
    psxfmv_frame frame;
    frame_decoder decoder;
    psxfmv_picture picture;
    sound_reader sound;
    uint64_t sound_length; /* so far, with its silences */
    uint32_t next_sector;  /* of a file, or of MPEG that is copied */

    mpeg_decoder *mpeg;
    pack_reader *packs;
    int64_t picture_delay; /* for the sake of sound that starts sooner */
} task_writer;

static inline bool is_container(psxfmv_output_format format) {
    return format >= PSXFMV_OUTPUT_MKV && format <= PSXFMV_OUTPUT_FLAC;
}

static inline bool is_copy_of_mpeg(psxfmv_output_format format) {
    return format >= PSXFMV_OUTPUT_MPG;
}

static inline bool has_file_a_frame(psxfmv_output_format format) {
    return format == PSXFMV_OUTPUT_PNG || format == PSXFMV_OUTPUT_BS ||
           format == PSXFMV_OUTPUT_MDEC;
}

/* Some formats are only for the console's own pictures, and some only for MPEG. */
static inline bool format_suits(psxfmv_output_format format, const psxfmv_item *item) {
    if (item->mpeg != NULL) {
        return format != PSXFMV_OUTPUT_BS && format != PSXFMV_OUTPUT_MDEC;
    }
    return !is_copy_of_mpeg(format);
}

static inline bool is_sequence(const psxfmv_task *task) {
    return has_file_a_frame(task->format) && strcmp(task->path, "-") != 0;
}

static inline int channel_of(const psxfmv_export_options *options) {
    return options->has_channel ? options->channel : -1;
}

/* Close it whether or not these fail. */
bool psxfmv_task_open(task_writer *self, psxfmv_report *report);
bool psxfmv_task_advance(task_writer *self, uint32_t end, psxfmv_report *report);
bool psxfmv_task_finish(task_writer *self, psxfmv_report *report);
void psxfmv_task_close(task_writer *self);

/* mpeg_writer.c: the first two, for an MPEG item. */
bool psxfmv_mpeg_task_open(task_writer *self, psxfmv_report *report);
bool psxfmv_mpeg_task_advance(task_writer *self, uint32_t end, psxfmv_report *report);

#endif
