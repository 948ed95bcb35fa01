#include <stdlib.h>

#include "decoder/base/memory.h"
#include "vectors/import/import.h"

static bool check_fits(const vector_picture *picture, const char *path, psxfmv_report *report) {
    return (picture->input.count <= MOST_PICTURE_CODES &&
            shape_bytes(picture->shape) <= MOST_PICTURE_BYTES) ||
           psxfmv_fail(report, "%s: a vector's picture has at most %d codes and %d bytes of pixels",
                       path, MOST_PICTURE_CODES, MOST_PICTURE_BYTES);
}

bool psxfmv_import_picture(vector_writer *writer, const picture_capture *capture,
                           psxfmv_report *report) {
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(capture->media, capture->item);
    psxfmv_codes codes = {0};
    picture_dump dump;
    bool ok = psxfmv_dump_open(&dump, capture->dump_path, capture->dump, report);
    vector_picture picture = {.shape = dump.options.shape};
    for (uint32_t frame = 0; ok && frame <= capture->frame; frame++) {
        ok = psxfmv_next_input(&reader, picture.shape, &codes, &picture.input, report);
    }
    const uint32_t frame = dump.frames == 1 ? 0 : capture->frame;
    ok = ok && check_fits(&picture, psxfmv_media_path(capture->media), report) &&
         (frame < dump.frames ||
          psxfmv_fail(report, "%s: it has only %u frames", capture->dump_path, dump.frames));
    uint8_t *bytes = ok ? psxfmv_allocate(shape_bytes(picture.shape), report) : NULL;
    ok = bytes != NULL && psxfmv_dump_read(&dump, frame, bytes, report);
    if (ok) {
        psxfmv_writer_picture(writer, &picture, bytes, capture->mask & dump.mask);
    }
    free(bytes);
    psxfmv_codes_release(&codes);
    psxfmv_dump_close(&dump);
    return ok;
}
