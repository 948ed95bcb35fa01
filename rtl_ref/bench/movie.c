/* A frame of the demo's clip, fed by DMA as a game does, with the direct decoder's pixels. */
#include <stdlib.h>

#include "decoder/base/memory.h"
#include "demo/clip.h"
#include "rtl_ref/bench/bench.h"
#include "vectors/dump/dump.h"
#include "vectors/writer.h"

enum { WIDTH = 320, HEIGHT = 240, QUANT_SCALE = 2 };

static bool encode_frame(psxfmv_codes *codes, psxfmv_report *report) {
    psxfmv_picture drawn = {WIDTH, HEIGHT, {.depth = PSXFMV_DEPTH_24}, NULL};
    if (!psxfmv_picture_allocate(&drawn, report)) {
        return false;
    }
    clip_draw(NULL, CLIP_FRAMES / 2, &drawn);
    const bool ok = psxfmv_encode_codes(&drawn, QUANT_SCALE, PSXFMV_BS_V2, codes, report);
    psxfmv_picture_release(&drawn);
    return ok;
}

psxfmv_vector *make_frame_vector(psxfmv_depth depth, psxfmv_report *report) {
    const picture_shape shape = {WIDTH, HEIGHT, {.depth = depth}};
    psxfmv_codes codes = {0};
    uint8_t *bytes =
        encode_frame(&codes, report) ? psxfmv_allocate(shape_bytes(shape), report) : NULL;
    const vector_picture picture = {
        shape, {psxfmv_mdec_standard_tables, codes.codes, codes.count}, true};
    psxfmv_vector *vector = NULL;
    if (bytes != NULL && psxfmv_decode_input(&picture.input, shape, bytes, report)) {
        vector_writer writer;
        psxfmv_writer_open(&writer, "model", "a frame", "the demo's clip");
        psxfmv_writer_picture(&writer, &picture, bytes, UINT16_MAX);
        const char *text = psxfmv_writer_text(&writer, report);
        vector = text == NULL ? NULL : psxfmv_vector_parse("the movie frame", text, report);
        psxfmv_writer_close(&writer);
    }
    free(bytes);
    psxfmv_codes_release(&codes);
    return vector;
}
