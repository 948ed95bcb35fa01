/* A bank of samples: a header that ends with their sizes, and then their blocks. As VH and VB,
 * those are two files. A sample has no rate of its own, and the SPU plays its centre note at 44,100
 * Hz. */
#include <stdlib.h>
#include <strings.h>

#include "decoder/audio/sound_reader.h"
#include "decoder/disc/image.h"
#include "decoder/still/still.h"

enum {
    PROGRAMS_AT = 0x12,
    SAMPLES_AT = 0x16,
    TONES_AT = 0x820,
    PROGRAM_BYTES = 0x200,
    SIZES_BYTES = 0x200
};
enum { MOST_PROGRAMS = 128, MOST_SAMPLES = 255, BLOCKS_TO_TRY = 8 };

static const psxfmv_file *find_body_on_disc(const still_search *self) {
    const psxfmv_volume *volume = &self->media->volume;
    const psxfmv_file *head =
        psxfmv_volume_file_at(volume, psxfmv_space_sector(&self->space, self->at));
    if (head == NULL || strcasecmp(psxfmv_path_extension(head->path), "VH") != 0) {
        return NULL;
    }
    const size_t stem = strlen(head->path) - 1;
    for (size_t i = 0; i < volume->file_count; i++) {
        const char *path = volume->files[i].path;
        if (strncasecmp(path, head->path, stem) == 0 && strcasecmp(path + stem, "B") == 0) {
            return &volume->files[i];
        }
    }
    return NULL;
}

static bool open_body_beside(still_search *self) {
    psxfmv_media *media = self->media;
    char *path = psxfmv_find_sibling(media->file.path, ".vb");
    const bool ok = path != NULL ? psxfmv_input_open(&media->companion, path, self->report)
                                 : psxfmv_fail(self->report,
                                               "%s: its samples are in a .VB file of the "
                                               "same name, which is missing",
                                               media->file.path);
    free(path);
    self->space.is_companion = true;
    return ok;
}

/* In an archive, the blocks may be anywhere. They are taken to follow if what follows could be. */
static bool has_blocks(const still_search *self, uint64_t at, bool *found) {
    uint8_t blocks[BLOCKS_TO_TRY][SPU_BLOCK_BYTES];
    if (!psxfmv_space_read(&self->space, at, blocks, sizeof blocks, self->report)) {
        return false;
    }
    *found = !is_all_zeros((const uint8_t *)blocks, sizeof blocks);
    for (size_t i = 0; i < BLOCKS_TO_TRY; i++) {
        *found &= blocks[i][0] >> 4 <= 4 && blocks[i][1] < 8;
    }
    return true;
}

static bool add_samples(still_search *self, const uint8_t *sizes, uint64_t at) {
    bool ok = true;
    for (size_t i = 0; ok && i <= load_le16(self->head + SAMPLES_AT); i++) {
        const uint32_t bytes = 8U * load_le16(sizes + 2 * i);
        if (!psxfmv_space_has(&self->space, at + bytes)) {
            return psxfmv_warn(self->report, "%s: the bank ends within sample %zu",
                               self->media->file.path, i);
        }
        const psxfmv_item item = {PSXFMV_ITEM_AUDIO,
                                  "spu-adpcm",
                                  .container = "vab",
                                  .audio = {44100, 1, 4},
                                  .samples = (uint64_t)bytes / SPU_BLOCK_BYTES * SPU_BLOCK_SAMPLES,
                                  .own.interleave = bytes};
        ok = bytes < SPU_BLOCK_BYTES || psxfmv_still_add(self, item, at, bytes);
        at += bytes;
    }
    return ok;
}

bool psxfmv_still_try_vab(still_search *self) {
    const uint32_t programs = load_le16(self->head + PROGRAMS_AT);
    if (programs > MOST_PROGRAMS || load_le16(self->head + SAMPLES_AT) > MOST_SAMPLES ||
        load_le32(self->head + 4) > 0x20) {
        return !search_is_sure(self) ||
               psxfmv_fail(self->report, "%s: the bank's header is damaged",
                           self->media->file.path);
    }
    uint8_t sizes[SIZES_BYTES];
    const uint64_t end = self->at + TONES_AT + (uint64_t)programs * PROGRAM_BYTES + sizeof sizes;
    bool follows = false;
    if (!psxfmv_space_read(&self->space, end - sizeof sizes, sizes, sizeof sizes, self->report) ||
        !has_blocks(self, end, &follows)) {
        return false;
    }
    const psxfmv_file *body = find_body_on_disc(self);
    if (body != NULL) {
        const bool ok = add_samples(self, sizes, (uint64_t)body->first_sector * SECTOR_DATA);
        self->end = end;
        return ok;
    }
    if (search_is_sure(self) && !psxfmv_space_has(&self->space, end + SPU_BLOCK_BYTES)) {
        const bool ok = open_body_beside(self) && add_samples(self, sizes, 0);
        self->end = UINT64_MAX;
        return ok;
    }
    return !(follows || search_is_sure(self)) || add_samples(self, sizes, end);
}
