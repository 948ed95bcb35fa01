/* One PNG, or numbered ones, which need no FFmpeg. */
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "decoder/base/bytes.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"
#include "encoder/input/numbered.h"
#include "encoder/input/source.h"

enum { FILE_LIMIT = 256 << 20, SIGNATURE_BYTES = 8, CHUNK_OVERHEAD = 12, MOST_PIXELS = 1 << 26 };

typedef struct {
    picture_source base;
    char *path;
    bool is_numbered;
    uint32_t first_number;
    uint32_t wanted;
    uint32_t loaded;
    psxfmv_picture picture;
} png_source;

static char *name_of(const png_source *self, uint32_t index, psxfmv_report *report) {
    return self->is_numbered ? psxfmv_numbered_name(self->path, self->first_number + index, report)
                             : psxfmv_format(report, "%s", self->path);
}

/* What is transparent becomes black. */
static bool decode(const input_file *file, const uint8_t *bytes, psxfmv_picture *picture,
                   psxfmv_report *report) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    bool ok = png_image_begin_read_from_memory(&image, bytes, (size_t)file->size) ||
              psxfmv_fail(report, "%s: cannot read it as a PNG: %s", file->path, image.message);
    if (ok && (uint64_t)image.width * image.height > MOST_PIXELS) {
        ok = psxfmv_fail(report, "%s: over the limit of %d pixels", file->path, MOST_PIXELS);
    }
    *picture = (psxfmv_picture){image.width, image.height, {.depth = PSXFMV_DEPTH_24}, NULL};
    image.format = PNG_FORMAT_RGB;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    const png_color black = {0};
    ok = ok && psxfmv_picture_allocate(picture, report) &&
         (png_image_finish_read(&image, &black, picture->pixels, 0, NULL) ||
          psxfmv_fail(report, "%s: cannot read it as a PNG: %s", file->path, image.message));
    png_image_free(&image);
    return ok;
}

static bool load(png_source *self, psxfmv_report *report) {
    psxfmv_picture_release(&self->picture);
    self->loaded = self->wanted;
    char *name = name_of(self, self->wanted, report);
    input_file file = {0};
    uint8_t *bytes = name != NULL && psxfmv_input_open(&file, name, report)
                         ? psxfmv_input_load(&file, FILE_LIMIT, report)
                         : NULL;
    const bool ok = bytes != NULL && decode(&file, bytes, &self->picture, report);
    free(bytes);
    psxfmv_input_close(&file);
    free(name);
    return ok;
}

static bool go_to(picture_source *base, moment when, bool *has_ended, psxfmv_report *report) {
    (void)report;
    *has_ended = when.index >= base->frames;
    ((png_source *)base)->wanted = min_u32(when.index, base->frames - 1);
    return true;
}

static bool draw(picture_source *base, psxfmv_picture *to, psxfmv_report *report) {
    png_source *self = (png_source *)base;
    return (self->loaded == self->wanted || load(self, report)) &&
           psxfmv_scale(&self->picture, to, report);
}

static bool reads(const picture_source *base, const char *path) {
    struct stat theirs;
    if (stat(path, &theirs) != 0) {
        return false;
    }
    bool is_same = false;
    for (uint32_t index = 0; !is_same && index < base->frames; index++) {
        char *name = name_of((const png_source *)base, index, &(psxfmv_report){0});
        struct stat ours;
        is_same = name == NULL || (stat(name, &ours) == 0 && ours.st_dev == theirs.st_dev &&
                                   ours.st_ino == theirs.st_ino);
        free(name);
    }
    return is_same;
}

static void close_png(picture_source *base) {
    png_source *self = (png_source *)base;
    psxfmv_picture_release(&self->picture);
    free(self->path);
    free(self);
}

/* An animated one is left to FFmpeg. */
static bool is_still_png(const char *path) {
    psxfmv_report unheard = {0};
    input_file file = {0};
    uint8_t start[SIGNATURE_BYTES];
    bool is_still = psxfmv_input_open(&file, path, &unheard) &&
                    psxfmv_input_read(&file, 0, start, sizeof start, &unheard) &&
                    png_sig_cmp(start, 0, sizeof start) == 0;
    for (uint64_t at = SIGNATURE_BYTES;
         is_still && at < file.size &&
         psxfmv_input_read(&file, at, start, sizeof start, &unheard) &&
         memcmp(start + 4, "IDAT", 4) != 0 && start[4] != 0;
         at += CHUNK_OVERHEAD + (uint64_t)load_be32(start)) {
        is_still = memcmp(start + 4, "acTL", 4) != 0;
    }
    psxfmv_input_close(&file);
    return is_still;
}

bool psxfmv_open_png(const char *path, picture_source **source, psxfmv_report *report) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const bool is_folder = exists && S_ISDIR(status.st_mode);
    const bool is_numbered = is_folder || (!exists && psxfmv_is_numbered(path));
    if (!is_numbered && !is_still_png(path)) {
        return true;
    }
    png_source *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->base = (picture_source){
        .frames = 1, .go_to = go_to, .draw = draw, .reads = reads, .close = close_png};
    *source = &self->base;
    self->is_numbered = is_numbered;
    self->path = psxfmv_format(report, "%s%s", path, is_folder ? "/%04d.png" : "");
    if (self->path == NULL ||
        (is_numbered &&
         !psxfmv_numbered_find(self->path, &self->first_number, &self->base.frames, report)) ||
        !load(self, report)) {
        return false;
    }
    self->base.width = self->picture.width;
    self->base.height = self->picture.height;
    self->base.aspect = (double)self->picture.width / self->picture.height;
    return true;
}
