#include "encoder/disc/destination.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/input.h"
#include "decoder/base/memory.h"

static bool create(output_file *file, const char *path, bool force, const encoder_input *input,
                   const psxfmv_media *image, psxfmv_report *report) {
    if (psxfmv_encoder_input_reads(input, path) ||
        (image != NULL && psxfmv_media_reads_file(image, path))) {
        return psxfmv_fail(report, "%s: the output would replace an input", path);
    }
    return psxfmv_file_create(file, path, force, report);
}

bool psxfmv_destination_open(destination *self, const psxfmv_encode_job *job,
                             const encoder_input *input, const psxfmv_media *image,
                             psxfmv_report *report) {
    const char *path = job->output;
    if (job->target != PSXFMV_TARGET_CUE) {
        return create(&self->data, path, job->force, input, image, report);
    }
    const char *extension = psxfmv_path_extension(path);
    if (strcasecmp(extension, "cue") != 0 || strpbrk(psxfmv_path_name(path), "\"\r\n") != NULL) {
        return psxfmv_fail(report, "%s: a cue sheet's name must end in .cue, and have no quotes",
                           path);
    }
    char *bin = psxfmv_format(report, "%.*s.%s", psxfmv_path_stem_length(path), path,
                              *extension == 'C' ? "BIN" : "bin");
    const bool ok = bin != NULL && create(&self->sheet, path, job->force, input, image, report) &&
                    create(&self->data, bin, job->force, input, image, report) &&
                    psxfmv_check_seekable(&self->data, "a disc", report);
    if (ok) {
        fprintf(self->sheet.stream, "FILE \"%s\" BINARY\r\n", psxfmv_path_name(bin));
    }
    free(bin);
    return ok;
}

static void list_index(FILE *sheet, unsigned index, uint32_t sector) {
    fprintf(sheet, "    INDEX %02u %02u:%02u:%02u\r\n", index, sector / 75 / 60, sector / 75 % 60,
            sector % 75);
}

static void list_track(FILE *sheet, unsigned number, const psxfmv_track *track) {
    const char *data = track->kind == PSXFMV_TRACK_MODE_1 ? "MODE1/2352" : "MODE2/2352";
    fprintf(sheet, "  TRACK %02u %s\r\n", number,
            track->kind == PSXFMV_TRACK_AUDIO ? "AUDIO" : data);
    if (number != 1 && track->pregap != 0) {
        list_index(sheet, 0, track->first_sector - track->pregap);
    }
    list_index(sheet, 1, track->first_sector);
}

/* The sheet takes its name last, so that it never names a BIN that is not there. */
bool psxfmv_destination_commit(destination *self, const psxfmv_disc *layout,
                               psxfmv_report *report) {
    FILE *sheet = self->sheet.stream;
    if (sheet == NULL) {
        return psxfmv_file_commit(&self->data, report);
    }
    if (layout == NULL) {
        list_track(sheet, 1, &(psxfmv_track){.kind = PSXFMV_TRACK_MODE_2});
    }
    for (unsigned i = 0; layout != NULL && psxfmv_disc_track(layout, i) != NULL; i++) {
        list_track(sheet, i + 1, psxfmv_disc_track(layout, i));
    }
    return (fflush(sheet) == 0 || psxfmv_file_fail(&self->sheet, report)) &&
           psxfmv_file_commit(&self->data, report) && psxfmv_file_commit(&self->sheet, report);
}

void psxfmv_destination_close(destination *self) {
    psxfmv_file_close(&self->data);
    psxfmv_file_close(&self->sheet);
}
