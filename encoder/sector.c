#include <psxfmv/encoder.h>

#include <string.h>

#include "decoder/disc/codes.h"

void psxfmv_encode_sector(const psxfmv_sector *sector, uint8_t raw[PSXFMV_RAW_SECTOR_BYTES]) {
    const psxfmv_subheader fields = sector->subheader;
    const uint8_t subheader[] = {fields.file, fields.channel, fields.submode, fields.coding};
    const bool is_form_2 = (fields.submode & PSXFMV_SUBMODE_FORM_2) != 0;
    psxfmv_sector_add_header(raw, sector->number, 2);
    memcpy(raw + RAW_BODY_AT, subheader, sizeof subheader);
    memcpy(raw + RAW_BODY_AT + sizeof subheader, subheader, sizeof subheader);
    memcpy(raw + RAW_DATA_AT, sector->data, is_form_2 ? SECTOR_FORM_2 : SECTOR_DATA);
    psxfmv_sector_add_codes(raw, is_form_2 ? FORM_2 : FORM_1);
}
