/* Mode 2 sectors, with the error detection and correction codes of ECMA-130. */
#include <psxfmv/encoder.h>

#include <psxfmv/cd_disc.h>

#include <string.h>

#include "decoder/disc/image.h"
#include "model/basics.h"

enum {
    HEADER_AT = 12,
    SUBHEADER_AT = 16,
    DATA_AT = 24,
    FORM_2_BYTES = 2324,
    /* The ECC sees the sector from its header on, as rows of 86 bytes. */
    ROW_BYTES = 86,
    P_ROWS = 24,
    Q_ROWS = P_ROWS + 2,
};

static uint32_t error_detection_code(const uint8_t *bytes, size_t size) {
    uint32_t crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (unsigned bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xD8018001U : 0);
        }
    }
    return crc;
}

/* Multiplies by the generator of GF(256), modulo x^8 + x^4 + x^3 + x^2 + 1. */
static unsigned times_alpha(unsigned value) {
    return value << 1 ^ (value & 0x80 ? 0x11D : 0);
}

static unsigned divide_by_alpha_plus_one(unsigned value) {
    const unsigned inverse = 0xF4;
    unsigned product = 0;
    for (unsigned bit = 0x80; bit != 0; bit >>= 1) {
        product = times_alpha(product) ^ ((inverse & bit) ? value : 0);
    }
    return product;
}

/* Appends two bytes to one line through the matrix, so that its sum and its sum weighted by falling
 * powers of alpha are both zero. */
static void add_parity(const uint8_t *matrix, unsigned start, unsigned step, unsigned length,
                       uint8_t *first, uint8_t *second) {
    unsigned sum = 0;
    unsigned weighted = 0;
    for (unsigned i = 0; i < length; i++) {
        const unsigned byte = matrix[(start + i * step) % (Q_ROWS * ROW_BYTES)];
        sum ^= byte;
        weighted = times_alpha(weighted ^ byte);
    }
    *first = (uint8_t)divide_by_alpha_plus_one(sum ^ times_alpha(weighted));
    *second = (uint8_t)(*first ^ sum);
}

/* P protects the columns, and Q the diagonals, P included. */
static void add_error_correction(uint8_t *matrix) {
    uint8_t *p = matrix + P_ROWS * ROW_BYTES;
    for (unsigned column = 0; column < ROW_BYTES; column++) {
        add_parity(matrix, column, ROW_BYTES, P_ROWS, p + column, p + ROW_BYTES + column);
    }
    uint8_t *q = matrix + Q_ROWS * ROW_BYTES;
    for (unsigned diagonal = 0; diagonal < 2 * Q_ROWS; diagonal++) {
        add_parity(matrix, diagonal / 2 * ROW_BYTES + diagonal % 2, ROW_BYTES + 2, ROW_BYTES / 2,
                   q + diagonal, q + 2 * Q_ROWS + diagonal);
    }
}

void psxfmv_encode_sector(const psxfmv_sector *sector, uint8_t raw[PSXFMV_RAW_SECTOR_BYTES]) {
    const psxfmv_subheader fields = sector->subheader;
    const uint8_t subheader[] = {fields.file, fields.channel, fields.submode, fields.coding};
    const bool is_form_2 = (fields.submode & PSXFMV_SUBMODE_FORM_2) != 0;
    const size_t size = is_form_2 ? FORM_2_BYTES : SECTOR_DATA;
    memset(raw, 0, PSXFMV_RAW_SECTOR_BYTES);
    memcpy(raw, psxfmv_sector_sync, sizeof psxfmv_sector_sync);
    memcpy(raw + SUBHEADER_AT, subheader, sizeof subheader);
    memcpy(raw + SUBHEADER_AT + sizeof subheader, subheader, sizeof subheader);
    memcpy(raw + DATA_AT, sector->data, size);
    store_le32(raw + DATA_AT + size,
               error_detection_code(raw + SUBHEADER_AT, DATA_AT - SUBHEADER_AT + size));
    /* In Mode 2 the ECC takes the header as zeros, so the header goes in last. */
    if (!is_form_2) {
        add_error_correction(raw + HEADER_AT);
    }
    psxfmv_cd_write_time(sector->number + PSXFMV_CD_FIRST_POSITION, raw + HEADER_AT);
    raw[HEADER_AT + 3] = 2;
}
