#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"
#include "decoder/output/formats.h"
#include "model/basics.h"

struct psxfmv_output {
    psxfmv_output_format format;
    output_file file;
    char *sequence_path; /* NULL if there is one file */
    file_sequence sequence;
    bool force;
    psxfmv_xa_format sound;
    uint64_t samples; /* known from the start, so that a WAV file can go down a pipe */
    uint64_t samples_written;
};

enum {
    VIDEO = 1 << PSXFMV_ITEM_VIDEO,
    AUDIO = 1 << PSXFMV_ITEM_AUDIO,
    PICTURES = VIDEO | 1 << PSXFMV_ITEM_IMAGE
};

static const struct {
    const char *name;
    unsigned types;
} formats[] = {
    [PSXFMV_OUTPUT_RAW] = {"raw", ~0U},
    [PSXFMV_OUTPUT_PNG] = {"png", PICTURES},
    [PSXFMV_OUTPUT_WAV] = {"wav", AUDIO},
    [PSXFMV_OUTPUT_MKV] = {"mkv", VIDEO},
    [PSXFMV_OUTPUT_MP4] = {"mp4", VIDEO},
    [PSXFMV_OUTPUT_AVI] = {"avi", VIDEO},
    [PSXFMV_OUTPUT_FLAC] = {"flac", AUDIO},
    [PSXFMV_OUTPUT_BS] = {"bs", PICTURES},
    [PSXFMV_OUTPUT_SRT] = {"srt", 1 << PSXFMV_ITEM_SUBTITLES},
    [PSXFMV_OUTPUT_MDEC] = {"mdec", PICTURES},
    [PSXFMV_OUTPUT_MPG] = {"mpg", PICTURES | AUDIO},
    [PSXFMV_OUTPUT_MPV] = {"mpv", PICTURES},
    [PSXFMV_OUTPUT_MP2] = {"mp2", AUDIO},
};

const char *psxfmv_output_format_name(psxfmv_output_format format) {
    return formats[format].name;
}

bool psxfmv_output_format_named(const char *name, psxfmv_output_format *format) {
    static const char *const aliases[][2] = {{"rgb", "raw"},  {"pcm", "raw"}, {"bin", "raw"},
                                             {"mpeg", "mpg"}, {"m1v", "mpv"}, {"m2v", "mpv"}};
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        name = strcasecmp(name, aliases[i][0]) == 0 ? aliases[i][1] : name;
    }
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcasecmp(name, formats[i].name) == 0) {
            *format = (psxfmv_output_format)i;
            return true;
        }
    }
    return false;
}

bool psxfmv_output_format_of_path(const char *path, psxfmv_output_format *format) {
    const char *extension = psxfmv_path_extension(path);
    return psxfmv_output_format_named(*extension == 0 ? "raw" : extension, format);
}

bool psxfmv_output_format_holds(psxfmv_output_format format, psxfmv_item_type type) {
    return (formats[format].types >> type & 1) != 0;
}

static bool open_sequence(psxfmv_output *output, const char *path, const psxfmv_item *item,
                          psxfmv_report *report) {
    output->sequence_path = psxfmv_format(report, "%s", path);
    output->sequence = sequence_of(output->sequence_path, output->format, item);
    return output->sequence_path != NULL &&
           (output->force || psxfmv_sequence_check_free(output->sequence, report));
}

static bool open_files(psxfmv_output *output, const char *path, const psxfmv_item *item,
                       psxfmv_report *report) {
    if (output->format > PSXFMV_OUTPUT_WAV ||
        !psxfmv_output_format_holds(output->format, item->type)) {
        return psxfmv_fail(report, "%s: the format cannot hold this kind of item", path);
    }
    if (output->format == PSXFMV_OUTPUT_PNG && strcmp(path, "-") != 0) {
        return open_sequence(output, path, item, report);
    }
    return psxfmv_file_create(&output->file, path, output->force, report) &&
           (output->format != PSXFMV_OUTPUT_WAV ||
            psxfmv_wav_write_header(&output->file, output->sound, output->samples, report));
}

static psxfmv_output *open_output(const char *path, psxfmv_output start, const psxfmv_item *item,
                                  psxfmv_report *report) {
    psxfmv_output *output = psxfmv_allocate(sizeof *output, report);
    if (output == NULL) {
        return NULL;
    }
    *output = start;
    if (!open_files(output, path, item, report)) {
        psxfmv_output_close(output);
        return NULL;
    }
    return output;
}

psxfmv_output *psxfmv_output_open(const char *path, psxfmv_output_format format, bool force,
                                  const psxfmv_item *item, psxfmv_report *report) {
    const psxfmv_output start = {.format = format,
                                 .force = force,
                                 .sound = item->audio,
                                 .samples = item->samples * item->audio.channels};
    return open_output(path, start, item, report);
}

psxfmv_output *psxfmv_output_open_console_sound(const char *path, psxfmv_output_format format,
                                                bool force, const psxfmv_item *item,
                                                psxfmv_report *report) {
    if (item->type != PSXFMV_ITEM_AUDIO) {
        psxfmv_fail(report, "%s: the item is not sound", path);
        return NULL;
    }
    const psxfmv_xa_format sound = psxfmv_sound_format(item, true);
    const psxfmv_output start = {.format = format,
                                 .force = force,
                                 .sound = sound,
                                 .samples = psxfmv_sound_length(item, true) * sound.channels};
    return open_output(path, start, item, report);
}

bool psxfmv_output_picture(void *output, const psxfmv_picture *picture, psxfmv_report *report) {
    psxfmv_output *self = output;
    if (self->format != PSXFMV_OUTPUT_PNG) {
        return psxfmv_file_write(&self->file, picture->pixels, psxfmv_picture_bytes(picture),
                                 report);
    }
    if (self->sequence_path == NULL) {
        return psxfmv_png_write(&self->file, picture, report);
    }
    const bool ok = psxfmv_sequence_create(&self->sequence, &self->file, self->force, report) &&
                    psxfmv_png_write(&self->file, picture, report) &&
                    psxfmv_file_commit(&self->file, report);
    psxfmv_file_close(&self->file);
    return ok;
}

static bool host_is_little_endian(void) {
    const uint16_t one = 1;
    return load_le16((const uint8_t *)&one) == one;
}

bool psxfmv_output_samples(void *output, const int16_t *samples, size_t count,
                           psxfmv_report *report) {
    psxfmv_output *self = output;
    self->samples_written += count;
    if (host_is_little_endian()) {
        return psxfmv_file_write(&self->file, samples, count * sizeof *samples, report);
    }
    uint8_t bytes[2 * PSXFMV_XA_MAX_SAMPLES];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        store_le16(bytes + size, (uint16_t)samples[i]);
        size += 2;
        if (size == sizeof bytes || i + 1 == count) {
            if (!psxfmv_file_write(&self->file, bytes, size, report)) {
                return false;
            }
            size = 0;
        }
    }
    return true;
}

static bool correct_header(psxfmv_output *output, psxfmv_report *report) {
    output_file *file = &output->file;
    if (output->format != PSXFMV_OUTPUT_WAV || output->samples_written == output->samples ||
        file->temporary == NULL) {
        return true;
    }
    return (fseek(file->stream, 0, SEEK_SET) == 0 || psxfmv_file_fail(file, report)) &&
           psxfmv_wav_write_header(file, output->sound, output->samples_written, report);
}

bool psxfmv_output_finish(psxfmv_output *output, psxfmv_report *report) {
    return output->sequence_path != NULL ||
           (correct_header(output, report) && psxfmv_file_commit(&output->file, report));
}

void psxfmv_output_close(psxfmv_output *output) {
    if (output != NULL) {
        psxfmv_file_close(&output->file);
        free(output->sequence_path);
        free(output);
    }
}
