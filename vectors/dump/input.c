#include <psxfmv/decode.h>

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/stream/catalog.h"
#include "vectors/dump/dump.h"

bool psxfmv_next_input(psxfmv_frame_reader *reader, picture_shape shape, psxfmv_codes *codes,
                       picture_input *input, psxfmv_report *report) {
    psxfmv_frame frame = {0};
    bool ok = psxfmv_frame_read(reader, &frame, report);
    frame.width = shape.width;
    frame.height = shape.height;
    ok = ok && psxfmv_frame_unpack(&frame, shape.format.depth, codes, report);
    psxfmv_frame_release(&frame);
    *input = (picture_input){psxfmv_codes_tables(codes), codes->codes, codes->count};
    return ok;
}

bool psxfmv_decode_input(const picture_input *input, picture_shape shape, uint8_t *bytes,
                         psxfmv_report *report) {
    psxfmv_picture picture = {shape.width, shape.height, shape.format, NULL};
    const bool ok =
        psxfmv_picture_allocate(&picture, report) &&
        psxfmv_decode_codes(input->codes, input->count, &input->tables, &picture, report);
    if (ok) {
        psxfmv_blocks_from_rows(shape, picture.pixels, psxfmv_picture_row_bytes(&picture), bytes);
    }
    psxfmv_picture_release(&picture);
    return ok;
}

uint8_t *psxfmv_sound_sectors(const psxfmv_media *media, const psxfmv_item *item,
                              psxfmv_report *report) {
    if (!item_is_xa(item)) {
        psxfmv_fail(report, "%s: the item is not XA sound", media->file.path);
        return NULL;
    }
    uint8_t *bytes = psxfmv_allocate((size_t)item->sectors * PSXFMV_XA_SECTOR_BYTES, report);
    size_t count = 0;
    for (uint32_t number = item->first_sector;
         bytes != NULL && number <= item->last_sector && count < item->sectors; number++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(item->disc, number, &sector, report)) {
            free(bytes);
            return NULL;
        }
        if (sector_is_audio(&sector) && sector_is_on_channel(&sector, item)) {
            memcpy(bytes + count++ * PSXFMV_XA_SECTOR_BYTES, sector.data, PSXFMV_XA_SECTOR_BYTES);
        }
    }
    return bytes;
}
