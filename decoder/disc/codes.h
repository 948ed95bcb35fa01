/* A raw sector's layout, and the codes that protect it (ECMA-130). */
#ifndef PSXFMV_DECODER_DISC_CODES_H
#define PSXFMV_DECODER_DISC_CODES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The sizes in which images store a sector. */
enum {
    SECTOR_WITH_SUBCHANNEL = 2448,
    SECTOR_RAW = 2352,
    SECTOR_MODE_2 = 2336,
    SECTOR_FORM_2 = 2324,
    SECTOR_DATA = 2048,
    SUBCHANNEL_BYTES = 96,
    SHORT_SUBCHANNEL_BYTES = 16, /* P and Q alone */
};

enum {
    RAW_TIME_AT = 12,
    RAW_MODE_AT = 15,
    RAW_BODY_AT = 16, /* Mode 1's data, or Mode 2's subheader and its copy */
    RAW_SUBMODE_AT = 18,
    RAW_DATA_AT = 24,
    RAW_ECC_AT = 2076,
    SUBHEADER_AND_COPY = 8,
};

typedef enum { FORM_MODE_1, FORM_1, FORM_2 } sector_form;

extern const uint8_t psxfmv_sector_sync[RAW_TIME_AT];

static inline sector_form form_of(const uint8_t *raw) {
    if (raw[RAW_MODE_AT] == 1) {
        return FORM_MODE_1;
    }
    return raw[RAW_SUBMODE_AT] & 0x20 ? FORM_2 : FORM_1;
}

static inline size_t edc_offset(sector_form form) {
    static const uint16_t offsets[] = {RAW_BODY_AT + SECTOR_DATA, RAW_DATA_AT + SECTOR_DATA,
                                       RAW_DATA_AT + SECTOR_FORM_2};
    return offsets[form];
}

/* Both go on from `crc`. The second is the subchannel's polynomial, with nothing inverted. */
uint32_t psxfmv_edc(uint32_t crc, const uint8_t *bytes, size_t size);
uint16_t psxfmv_crc16(uint16_t crc, const uint8_t *bytes, size_t size);

uint32_t psxfmv_sector_edc(const uint8_t *raw, sector_form form);

/* In Mode 2 the ECC takes the header as zeros. */
void psxfmv_sector_add_ecc(uint8_t *raw, bool covers_header);

/* The EDC and, but for Form 2, the ECC. */
void psxfmv_sector_add_codes(uint8_t *raw, sector_form form);

/* The sync pattern, the time and the mode. Number 0 is at 00:02:00. */
void psxfmv_sector_add_header(uint8_t *raw, uint32_t number, unsigned mode);

#endif
