/* The MDEC's tests in ps1-tests. Each uses the standard tables. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/base/memory.h"
#include "vectors/import/import.h"

static bool import_vram(importer *self, psxfmv_depth depth, psxfmv_report *report) {
    char part[16];
    char name[32];
    snprintf(part, sizeof part, "%u-bit", depth_number(depth));
    snprintf(name, sizeof name, "vram-%ubit.png", depth_number(depth));
    char *path = psxfmv_import_sibling(self, name, report);
    if (path == NULL || access(path, F_OK) != 0) {
        const bool ok = path != NULL;
        free(path);
        return ok;
    }
    self->is_recognised = true;
    psxfmv_media *media = psxfmv_media_open(self->path, report);
    vector_writer writer;
    psxfmv_import_begin(self, &writer, "a whole frame");
    const bool ok = media != NULL &&
                    psxfmv_import_picture(&writer,
                                          &(picture_capture){media,
                                                             psxfmv_media_item(media, 0),
                                                             0,
                                                             path,
                                                             {.shape = {320, 240, {.depth = depth}},
                                                              .layout = LAYOUT_VRAM},
                                                             UINT16_MAX},
                                          report) &&
                    psxfmv_import_end(self, &writer, part, CHANCE_NONE, report);
    psxfmv_writer_close(&writer);
    psxfmv_media_close(media);
    free(path);
    return ok;
}

bool psxfmv_import_frame(importer *self, psxfmv_report *report) {
    return import_vram(self, PSXFMV_DEPTH_15, report) && import_vram(self, PSXFMV_DEPTH_24, report);
}

static bool give_picture(importer *self, const char *name, const vector_picture *picture,
                         const uint8_t *bytes, psxfmv_report *report) {
    vector_writer writer;
    psxfmv_import_begin(self, &writer, name);
    psxfmv_writer_picture(&writer, picture, bytes, UINT16_MAX);
    return psxfmv_import_end(self, &writer, "pixels", CHANCE_NONE, report);
}

/* The log has only the output, so one that is not beside its input makes no vector. */
bool psxfmv_import_grey_block(importer *self, psxfmv_report *report) {
    vector_picture picture = {
        .shape = {8, 8, {.depth = *self->test == '4' ? PSXFMV_DEPTH_4 : PSXFMV_DEPTH_8}}};
    const size_t row_bytes = psxfmv_depth_bits(picture.shape.format.depth);
    uint8_t bytes[64];
    size_t size = 0;
    for (char *line; size < 8 * row_bytes && (line = psxfmv_text_line(&self->log)) != NULL;) {
        long offset = 0;
        if (psxfmv_take_number(&line, 16, (long)size, (long)size, &offset) &&
            psxfmv_take_words(&line, ":") && psxfmv_take_bytes(&line, bytes + size, row_bytes)) {
            size += row_bytes;
        }
    }
    char *path = psxfmv_import_sibling(self, "heart.mdec", report);
    const bool has_input = path == NULL || access(path, F_OK) == 0;
    psxfmv_media *media = path != NULL && has_input ? psxfmv_media_open(path, report) : NULL;
    free(path);
    if (media == NULL) {
        return !has_input;
    }
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, psxfmv_media_item(media, 0));
    psxfmv_codes codes = {0};
    const bool ok =
        (size == 8 * row_bytes || psxfmv_import_expected(self, "a dump of eight rows", report)) &&
        psxfmv_next_input(&reader, picture.shape, &codes, &picture.input, report) &&
        give_picture(self, "one dense block", &picture, bytes, report);
    psxfmv_codes_release(&codes);
    psxfmv_media_close(media);
    return ok;
}

enum { STEP_WORDS_IN = 256, STEP_WORDS_OUT = 512 };

typedef struct {
    vector_writer writer;
    size_t written;
    size_t read;
    uint16_t codes[2 * STEP_WORDS_IN];
    uint8_t pixels[4 * STEP_WORDS_OUT];
} step_log;

/* The log was printed between accesses, which left the chip time to settle. */
static bool take_step(step_log *steps, char *line) {
    const bool is_status = psxfmv_take_words(&line, "==== MDEC_STATUS:");
    const bool is_write = psxfmv_take_words(&line, "MDEC_DATA <-");
    const bool is_read = psxfmv_take_words(&line, "MDEC_DATA ->");
    uint8_t bytes[4];
    if (!is_status && !is_write && !is_read) {
        return true;
    }
    if (!psxfmv_take_words(&line, "0x") || !psxfmv_take_bytes(&line, bytes, 4) ||
        steps->written + is_write > STEP_WORDS_IN || steps->read + is_read > STEP_WORDS_OUT) {
        return false;
    }
    const uint32_t word =
        (uint32_t)bytes[0] << 24 | (uint32_t)(bytes[1] << 16 | bytes[2] << 8 | bytes[3]);
    if (is_status) {
        psxfmv_writer_put(&steps->writer, "wait 20000\nread 1f801824 %08x\n", word);
    } else if (is_write) {
        psxfmv_writer_put(&steps->writer, "write 1f801820 %08x\n", word);
        steps->codes[2 * steps->written] = (uint16_t)word;
        steps->codes[2 * steps->written++ + 1] = (uint16_t)(word >> 16);
    } else {
        psxfmv_writer_put(&steps->writer, "read 1f801820 %08x\n", word);
        store_le32(steps->pixels + 4 * steps->read++, word);
    }
    return true;
}

/* The pixels are a vector of their own, for devices whose buffers are not a console's. */
bool psxfmv_import_steps(importer *self, psxfmv_report *report) {
    step_log steps = {0};
    psxfmv_import_begin(self, &steps.writer, "the status after every access");
    psxfmv_writer_put(&steps.writer,
                      "level status\n\ntables\nwrite 1f801824 60000000\nwrite 1f801820 38000100\n");
    bool ok = true;
    for (char *line; ok && (line = psxfmv_text_line(&self->log)) != NULL;) {
        ok = take_step(&steps, line);
    }
    if (!ok || steps.written != STEP_WORDS_IN || steps.read != STEP_WORDS_OUT) {
        psxfmv_writer_close(&steps.writer);
        return psxfmv_import_expected(self, "256 words in and 512 out, each of 8 hex digits",
                                      report);
    }
    const vector_picture picture = {
        .shape = {16, 64, {.depth = PSXFMV_DEPTH_15}},
        .input = {psxfmv_mdec_standard_tables, steps.codes, COUNT_OF(steps.codes)}};
    return psxfmv_import_end(self, &steps.writer, "statuses", CHANCE_NONE, report) &&
           give_picture(self, "four macroblocks", &picture, steps.pixels, report);
}
