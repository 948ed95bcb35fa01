#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

/* In the order in which they are tried. The last takes anything. */
static const image_format *const formats[] = {
    &psxfmv_image_chd, &psxfmv_image_pbp, &psxfmv_image_cdz, &psxfmv_image_mds, &psxfmv_image_riff,
    &psxfmv_image_nrg, &psxfmv_image_cdi, &psxfmv_image_ccd, &psxfmv_image_cue, &psxfmv_image_raw,
};

source *psxfmv_image_open_plain(psxfmv_disc *disc, const char *path, psxfmv_report *report) {
    source *file = psxfmv_source_open(path, report);
    if (file != NULL) {
        file->next = disc->sources;
        disc->sources = file;
    }
    return file;
}

source *psxfmv_image_open_file(psxfmv_disc *disc, const char *path, psxfmv_report *report) {
    source *file = psxfmv_image_open_plain(disc, path, report);
    return file != NULL && psxfmv_ecm_unpack(file, report) ? file : NULL;
}

void psxfmv_image_turn_to(psxfmv_disc *disc, const source *file) {
    for (source *other = disc->sources; other != NULL; other = other->next) {
        if (other != file) {
            psxfmv_read_ahead_stop(other->ahead);
            other->ahead = NULL;
        }
    }
}

static bool fall_back(psxfmv_disc *disc, psxfmv_report *report) {
    if (disc->fallback == NULL || report->strict) {
        return false;
    }
    const psxfmv_report first = *report;
    disc->track_count = disc->sector_count = 0;
    disc->extent_count = 0;
    if (!psxfmv_image_raw.open(disc, disc->fallback, report) ||
        !psxfmv_image_finish(disc, report)) {
        *report = first;
        return false;
    }
    report->error[0] = 0;
    return psxfmv_warn(report, "%s; it is read as one track of data", first.error);
}

static bool open_image(psxfmv_disc *disc, psxfmv_report *report) {
    image_sample sample = {.path = disc->path};
    source *file = psxfmv_image_open_file(disc, disc->path, report);
    if (file == NULL || !psxfmv_source_read(file, 0, sample.start, sizeof sample.start, report) ||
        !psxfmv_source_read(file, file->size - sizeof sample.end, sample.end, sizeof sample.end,
                            report)) {
        return false;
    }
    size_t row = 0;
    while (!formats[row]->probe(&sample)) {
        row++;
    }
    disc->format = file->packing != NULL ? "ecm" : formats[row]->name;
    if (!(formats[row]->open(disc, file, report) && psxfmv_image_finish(disc, report)) &&
        !fall_back(disc, report)) {
        return false;
    }
    return disc->set_index < disc->set_size
               ? psxfmv_subchannel_open(disc, report)
               : psxfmv_fail(report, "%s: there is no disc %u; it holds one", disc->path,
                             disc->set_index + 1);
}

psxfmv_disc *psxfmv_disc_open_one_of(const char *path, unsigned index, psxfmv_report *report) {
    psxfmv_disc *disc = psxfmv_allocate(sizeof *disc, report);
    if (disc == NULL) {
        return NULL;
    }
    disc->set_index = index;
    disc->set_size = 1;
    disc->path = psxfmv_format(report, "%s", path);
    if (disc->path == NULL || !open_image(disc, report)) {
        psxfmv_disc_close(disc);
        return NULL;
    }
    return disc;
}

psxfmv_disc *psxfmv_disc_open(const char *path, psxfmv_report *report) {
    return psxfmv_disc_open_one_of(path, 0, report);
}

void psxfmv_disc_close(psxfmv_disc *disc) {
    if (disc == NULL) {
        return;
    }
    while (disc->sources != NULL) {
        source *first = disc->sources;
        disc->sources = first->next;
        psxfmv_source_close(first);
    }
    free(disc->extents);
    free(disc->bad_q);
    free(disc->path);
    free(disc);
}

const char *psxfmv_disc_path(const psxfmv_disc *disc) {
    return disc->path;
}

unsigned psxfmv_disc_set_size(const psxfmv_disc *disc) {
    return disc->set_size;
}

const char *psxfmv_disc_format(const psxfmv_disc *disc) {
    return disc->format;
}

unsigned psxfmv_disc_sector_size(const psxfmv_disc *disc) {
    return disc->extents[0].run.size;
}

uint32_t psxfmv_disc_sector_count(const psxfmv_disc *disc) {
    return disc->sector_count;
}

const psxfmv_track *psxfmv_disc_track(const psxfmv_disc *disc, unsigned index) {
    return index < disc->track_count ? &disc->tracks[index] : NULL;
}

bool psxfmv_disc_reads_file(const psxfmv_disc *disc, const char *path) {
    const source *file = disc->sources;
    while (file != NULL && !psxfmv_input_is(&file->file, path)) {
        file = file->next;
    }
    return file != NULL;
}
