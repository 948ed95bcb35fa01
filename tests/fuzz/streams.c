/* Movies, pictures and sounds. */
#include <psxfmv/frame.h>

#include <unistd.h>

#include "decoder/base/input.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/fast_reader.h"
#include "tests/fuzz/fuzz.h"

enum { EA_TABLE_BYTES = 448 };

static item_use use_of(uint32_t settings) {
    return (item_use){.options.tables = access("tables", F_OK) == 0 ? "tables" : NULL,
                      .choice = settings % 16,
                      .plays = settings / 16 % 16 == 15};
}

/* The second byte, less one, is a variant to force. */
void fuzz_containers(fuzz_input input) {
    item_use use = use_of(take(&input, 1));
    bool is_container = false;
    use.options.variant = psxfmv_variant_name(take(&input, 1) - 1, &is_container);
    use_items(use);
}

void fuzz_audio(fuzz_input input) {
    use_items(use_of(take(&input, 1)));
}

void fuzz_mpeg(fuzz_input input) {
    const uint32_t settings = take(&input, 1);
    item_use use = use_of(settings);
    use.plays = settings / 16 % 2;
    use.copies = settings / 32 % 2;
    use_items(use);
}

/* With no byte to spare, so that a read past the end is seen. NULL if there is no such file. */
static uint8_t *load_exactly(const char *path, size_t *size) {
    psxfmv_report report = {0};
    input_file file;
    uint8_t *bytes = psxfmv_input_open(&file, path, &report) ? malloc((size_t)file.size) : NULL;
    *size = (size_t)file.size;
    REQUIRE(bytes == NULL || psxfmv_input_read(&file, 0, bytes, *size, &report));
    psxfmv_input_close(&file);
    return bytes;
}

static const uint8_t *tables_for(const bitstream_dialect *dialect, const uint8_t *bytes,
                                 size_t size) {
    if (dialect == &psxfmv_bitstream_wacwac) {
        const size_t at = psxfmv_wacwac_find_tables(bytes, size, 2);
        return at == SIZE_MAX ? NULL : bytes + at;
    }
    return size >= EA_TABLE_BYTES ? bytes : NULL;
}

/* The fast reader must not take a frame that the plain one finds fault with. */
static void read_fast(const psxfmv_frame *frame, size_t macroblocks, bool is_sound) {
    static fast_reader reader;
    int16_t *coefficients = calloc(6 * macroblocks + 1, 64 * sizeof *coefficients);
    const bool is_read = psxfmv_fast_reader_start(&reader, frame->data, frame->size) &&
                         psxfmv_fast_reader_read(&reader, coefficients, macroblocks);
    REQUIRE(is_sound || !is_read);
    free(coefficients);
    psxfmv_fast_reader_release(&reader);
    reader = (fast_reader){0};
}

static void unpack_streamed(psxfmv_frame *frame, psxfmv_depth depth) {
    frame->chunk_sectors = calloc(frame->size / PSXFMV_CHUNK_BYTES + 1, sizeof(uint32_t));
    psxfmv_report report = {.strict = true};
    psxfmv_codes codes = {0};
    const bool is_sound = explained(psxfmv_frame_unpack(frame, depth, &codes, &report), &report);
    const bitstream_dialect *dialect =
        frame->dialect != NULL ? frame->dialect : psxfmv_bitstream_find(frame->data, frame->size);
    if (dialect != NULL && dialect->is_standard && frame->size >= BS_HEADER_BYTES) {
        read_fast(frame, (size_t)((frame->width + 15) / 16) * ((frame->height + 15) / 16),
                  is_sound);
    }
    psxfmv_codes_release(&codes);
}

/* The data is a movie's frame, and then a file of pictures. The settings after the first are a
 * dialect to force, less one, and the width and height. */
void fuzz_bitstreams(fuzz_input input) {
    item_use use = use_of(take(&input, 1));
    psxfmv_frame frame = {.path = "", .is_streamed = true, .detail = 2};
    frame.dialect = psxfmv_bitstream_at(take(&input, 1) - 1);
    frame.width = take(&input, 1) + 1;
    frame.height = take(&input, 1) + 1;
    size_t tables_size = 0;
    uint8_t *tables = load_exactly("tables", &tables_size);
    frame.tables = tables_for(frame.dialect, tables, tables_size);
    frame.data = load_exactly(chosen_target->files[0], &frame.size);
    if (frame.data != NULL) {
        unpack_streamed(&frame, (psxfmv_depth)(use.choice % 4));
    }
    use.options = (psxfmv_media_options){.variant = frame.dialect ? frame.dialect->name : NULL};
    psxfmv_frame_release(&frame);
    free(tables);
    use_items(use);
}
