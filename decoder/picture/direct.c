/* Codes to pixels, a block at a time. */
#include "decoder/picture/layout.h"

bool psxfmv_decode_codes(const uint16_t *codes, size_t count, const psxfmv_mdec_tables *tables,
                         psxfmv_picture *picture) {
    const tiling tiles = picture_tiling(picture);
    const unsigned chroma_blocks = tiles.blocks == 1 ? 0 : 2;
    psxfmv_chroma chroma;
    for (size_t i = 0; i < tiles.count * tiles.blocks; i++) {
        const size_t tile = i / tiles.blocks;
        const unsigned block = (unsigned)(i % tiles.blocks);
        const bool is_chroma = block < chroma_blocks;
        int16_t coefficients[64];
        int16_t columns[64];
        const size_t used = psxfmv_mdec_dequantise(
            codes, count, is_chroma ? tables->chroma_quant : tables->luma_quant, coefficients);
        if (used == 0) {
            return false;
        }
        codes += used;
        count -= used;
        if (is_chroma) {
            psxfmv_mdec_idct(tables->scale, coefficients, columns,
                             block == 0 ? chroma.cr : chroma.cb);
            continue;
        }
        const unsigned quadrant = block - chroma_blocks;
        int8_t luma[64];
        uint8_t square[64 * 3];
        psxfmv_mdec_idct(tables->scale, coefficients, columns, luma);
        psxfmv_mdec_pack(picture->format, luma, &chroma, quadrant, square);
        psxfmv_picture_place(picture, tile_x(tiles, tile) + quadrant % 2 * 8,
                             tile_y(tiles, tile) + quadrant / 2 * 8, 8, square);
    }
    return true;
}

bool psxfmv_decode_video(const psxfmv_media *media, const psxfmv_item *item,
                         const psxfmv_video_job *job, psxfmv_report *report) {
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    psxfmv_picture picture;
    bool ok = psxfmv_job_picture(media, item, job, &picture, report) &&
              psxfmv_picture_allocate(&picture, report);
    for (uint32_t i = 0; ok && i < item->frames; i++) {
        ok =
            psxfmv_job_read_frame(&reader, &picture, &frame, report) &&
            psxfmv_frame_unpack(&frame, picture.format.depth, &codes, report) &&
            psxfmv_decode_codes(codes.codes, codes.count, &psxfmv_mdec_standard_tables, &picture) &&
            (job->sink == NULL || job->sink(job->context, &picture, report));
    }
    psxfmv_picture_release(&picture);
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    return ok;
}
