/* A frame to exactly the codes that fill its picture, whatever has happened to it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/picture/layout.h"

enum { GREY_DC = 1 << 10 };

void psxfmv_codes_release(psxfmv_codes *codes) {
    free(codes->codes);
    *codes = (psxfmv_codes){0};
}

psxfmv_mdec_tables psxfmv_codes_tables(const psxfmv_codes *codes) {
    psxfmv_mdec_tables tables = psxfmv_mdec_standard_tables;
    if (codes->has_quant) {
        memcpy(tables.luma_quant, codes->quant, sizeof codes->quant);
        memcpy(tables.chroma_quant, codes->has_chroma_quant ? codes->chroma_quant : codes->quant,
               sizeof codes->quant);
    }
    return tables;
}

static bitstream_result read_codes(const psxfmv_frame *frame, size_t blocks, psxfmv_codes *to) {
    uint16_t *codes = to->codes;
    to->has_quant = to->has_chroma_quant = false;
    if (frame->is_codes) {
        for (size_t i = 0; i < frame->size / 2; i++) {
            codes[i] = load_le16(frame->data + 2 * i);
        }
        return (bitstream_result){BITSTREAM_END_CODE, frame->size, frame->size / 2};
    }
    const bitstream_dialect *dialect =
        frame->dialect != NULL ? frame->dialect : psxfmv_bitstream_find(frame->data, frame->size);
    if (dialect == NULL || frame->size < BS_HEADER_BYTES) {
        return (bitstream_result){.stop = BITSTREAM_BAD_HEADER};
    }
    if (dialect->quant_of != NULL) {
        to->has_quant = true;
        dialect->quant_of(frame->data, to->quant);
    }
    return dialect->unpack((bitstream){frame->data, frame->size, frame->detail, frame->tables},
                           blocks, codes);
}

static size_t count_whole_blocks(const psxfmv_codes *codes) {
    size_t blocks = 0;
    for (block_span span = next_block(codes, 0); span.is_whole;
         span = next_block(codes, span.end)) {
        blocks++;
    }
    return blocks;
}

/* Drops the blocks after these, closes the last, and makes up the number with grey ones. */
static void fit_blocks(psxfmv_codes *codes, size_t blocks) {
    size_t end = 0;
    size_t kept = 0;
    for (; kept < blocks; kept++) {
        const block_span span = next_block(codes, end);
        if (span.start == span.end) {
            break;
        }
        end = span.end;
    }
    codes->codes[end++] = PSXFMV_MDEC_END_CODE;
    for (; kept < blocks; kept++) {
        codes->codes[end++] = GREY_DC;
        codes->codes[end++] = PSXFMV_MDEC_END_CODE;
    }
    codes->count = end;
    codes->blocks = blocks;
}

/* Turns macroblocks into the 8x8 tiles of their luma. */
static bool keep_luma(const psxfmv_frame *frame, psxfmv_codes *codes, psxfmv_report *report) {
    const bool is_sized = frame->width != 0;
    const unsigned width = is_sized ? frame->width : (unsigned)(codes->blocks / 6 * 16);
    const unsigned height = is_sized ? frame->height : 16;
    const tiling from = tiling_of(width, height, true);
    const tiling to = tiling_of(width, height, false);
    psxfmv_codes luma = *codes;
    luma.count = 0;
    luma.blocks = to.count;
    luma.capacity = codes->count + to.count;
    luma.codes = psxfmv_allocate(luma.capacity * sizeof *luma.codes, report);
    block_span *spans = psxfmv_allocate(codes->blocks * sizeof *spans, report);
    const bool ok = luma.codes != NULL && spans != NULL;
    for (size_t i = 0; ok && i < codes->blocks; i++) {
        spans[i] = next_block(codes, i == 0 ? 0 : spans[i - 1].end);
    }
    for (size_t tile = 0; ok && tile < to.count; tile++) {
        const size_t column = tile / to.rows;
        const size_t row = tile % to.rows;
        const block_span span =
            spans[(column / 2 * from.rows + row / 2) * 6 + 2 + row % 2 * 2 + column % 2];
        memcpy(luma.codes + luma.count, codes->codes + span.start,
               (span.end - span.start) * sizeof *luma.codes);
        luma.count += span.end - span.start;
        luma.codes[luma.count++] = PSXFMV_MDEC_END_CODE;
    }
    free(spans);
    psxfmv_codes_release(codes);
    *codes = luma;
    return ok;
}

static const char *stop_text(bitstream_stop stop) {
    switch (stop) {
    case BITSTREAM_BAD_CODE:
        return "an invalid code";
    case BITSTREAM_LONG_BLOCK:
        return "a block of more than 64 coefficients";
    case BITSTREAM_BAD_HEADER:
        return "an unknown bitstream header";
    case BITSTREAM_CUT_SHORT:
        return "the data ends early";
    default:
        return "the picture ends early";
    }
}

static bool warn_of_streamed(const psxfmv_frame *frame, bitstream_result result, size_t found,
                             size_t wanted, psxfmv_report *report) {
    if (found == wanted && frame->damage[0] == 0) {
        return true;
    }
    char cause[sizeof frame->damage];
    const bool ran_out = result.stop == BITSTREAM_CUT_SHORT || frame->size == 0;
    if (frame->size == 0 || (frame->damage[0] != 0 && (found == wanted || ran_out))) {
        snprintf(cause, sizeof cause, "%s", frame->damage[0] != 0 ? frame->damage : "it is empty");
    } else {
        const size_t offset = result.offset < frame->size ? result.offset : frame->size - 1;
        snprintf(cause, sizeof cause, "%s in sector %u", stop_text(result.stop),
                 frame->chunk_sectors[offset / (frame->chunk_bytes != 0 ? frame->chunk_bytes
                                                                        : PSXFMV_CHUNK_BYTES)]);
    }
    return psxfmv_warn(report, "%s: frame %u (sector %u to %u): %s; %zu of %zu macroblocks decoded",
                       frame->path, frame->number, frame->first_sector, frame->last_sector, cause,
                       found, wanted);
}

static bool warn_of_lone(const psxfmv_frame *frame, bitstream_result result, size_t found,
                         tiling tiles, psxfmv_report *report) {
    const char *unit = tiles.blocks == 1 ? "blocks" : "macroblocks";
    if (found == 0) {
        return psxfmv_fail(report, "%s: it holds no whole %s: %s at byte %zu", frame->path,
                           tiles.blocks == 1 ? "block" : "macroblock", stop_text(result.stop),
                           result.offset);
    }
    if (frame->width == 0 && result.stop != BITSTREAM_END_CODE) {
        return psxfmv_warn(report, "%s: %s at byte %zu, after %zu %s", frame->path,
                           stop_text(result.stop), result.offset, found, unit);
    }
    if (found == tiles.count) {
        return true;
    }
    if (found > tiles.count || result.stop == BITSTREAM_END_CODE) {
        return psxfmv_warn(report, "%s: it holds %zu %s, but %ux%u takes %zu", frame->path, found,
                           unit, frame->width, frame->height, tiles.count);
    }
    return psxfmv_warn(report, "%s: %s at byte %zu; %zu of %zu %s decoded", frame->path,
                       stop_text(result.stop), result.offset, found, tiles.count, unit);
}

static bool has_many_scales(const psxfmv_frame *frame) {
    const bitstream_dialect *dialect =
        frame->dialect != NULL ? frame->dialect : psxfmv_bitstream_find(frame->data, frame->size);
    return dialect == NULL || !dialect->is_standard;
}

bool psxfmv_frame_unpack(const psxfmv_frame *frame, psxfmv_depth depth, psxfmv_codes *codes,
                         psxfmv_report *report) {
    if (frame->is_tim) {
        return psxfmv_fail(report, "%s: a TIM is pixels, and has no MDEC codes", frame->path);
    }
    const bool has_chroma = !frame->is_codes || psxfmv_depth_is_colour(depth);
    tiling tiles = tiling_of(frame->width, frame->height, has_chroma);
    const size_t most = BS_CODES_PER_BYTE * frame->size + 2 * tiles.count * tiles.blocks + 1;
    uint16_t *room = psxfmv_reserve(codes->codes, &codes->capacity, most, sizeof *room, report);
    if (room == NULL) {
        return false;
    }
    /* A lone picture is read to its end, to show a size that is too small. A movie's frame may have
     * no end code. */
    codes->codes = room;
    const bitstream_result result =
        read_codes(frame, frame->is_streamed ? tiles.count * tiles.blocks : SIZE_MAX, codes);
    codes->count = result.count;
    size_t found = tiles.count;
    /* At scale 63 a DC can pass for padding, so only the codes themselves tell where blocks end. */
    if (frame->is_streamed && result.stop == BITSTREAM_COMPLETE && result.count != 0 &&
        code_run(room[0]) != 63 && !has_many_scales(frame)) {
        codes->blocks = tiles.count * tiles.blocks;
    } else {
        found = count_whole_blocks(codes) / tiles.blocks;
        tiles.count = frame->width == 0 ? found : tiles.count;
        fit_blocks(codes, tiles.count * tiles.blocks);
    }

    return (frame->is_streamed ? warn_of_streamed(frame, result, found, tiles.count, report)
                               : warn_of_lone(frame, result, found, tiles, report)) &&
           (!has_chroma || psxfmv_depth_is_colour(depth) || keep_luma(frame, codes, report));
}
