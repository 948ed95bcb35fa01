/* Compressed images leave these out of every sector, so all three work on many bytes at a time. */
#include "decoder/disc/codes.h"

#include <psxfmv/cd_disc.h>

#include <pthread.h>
#include <string.h>

#include "decoder/base/bytes.h"

enum {
    SLICES = 8,
    /* The ECC sees the sector from its header on, as rows of 43 pairs of bytes. */
    ROW_BYTES = 86,
    P_ROWS = 24,
    Q_ROWS = P_ROWS + 2,
    MOST_LANES = 96,
};

const uint8_t psxfmv_sector_sync[] = {0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0};

/* Row n is the effect of a byte that n more follow. */
static uint32_t edc_table[SLICES][256];
static uint16_t crc16_table[SLICES][256];
static uint8_t over_alpha_plus_one[256];
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

/* Multiplies by the generator of GF(256), modulo x^8 + x^4 + x^3 + x^2 + 1. */
static uint8_t times_alpha(uint8_t value) {
    return (uint8_t)(value << 1 ^ (value & 0x80 ? 0x1D : 0));
}

static void make_tables(void) {
    for (unsigned byte = 0; byte < 256; byte++) {
        uint32_t edc = byte;
        uint32_t crc = byte << 8;
        for (unsigned bit = 0; bit < 8 * SLICES; bit++) {
            edc = edc >> 1 ^ (edc & 1 ? 0xD8018001U : 0);
            crc = crc << 1 ^ (crc & 0x8000 ? 0x11021U : 0);
            edc_table[bit / 8][byte] = edc;
            crc16_table[bit / 8][byte] = (uint16_t)crc;
        }
        over_alpha_plus_one[times_alpha((uint8_t)byte) ^ byte] = (uint8_t)byte;
    }
}

uint32_t psxfmv_edc(uint32_t crc, const uint8_t *bytes, size_t size) {
    pthread_once(&tables_once, make_tables);
    for (; size >= SLICES; size -= SLICES, bytes += SLICES) {
        const uint64_t word = load_le64(bytes) ^ crc;
        crc = 0;
#pragma GCC unroll 8
        for (unsigned i = 0; i < SLICES; i++) {
            crc ^= edc_table[SLICES - 1 - i][word >> 8 * i & 0xFF];
        }
    }
    for (; size != 0; size--) {
        crc = crc >> 8 ^ edc_table[0][(crc ^ *bytes++) & 0xFF];
    }
    return crc;
}

uint16_t psxfmv_crc16(uint16_t crc, const uint8_t *bytes, size_t size) {
    pthread_once(&tables_once, make_tables);
    for (; size >= SLICES; size -= SLICES, bytes += SLICES) {
        const uint64_t word = load_le64(bytes) ^ (uint16_t)(crc >> 8 | crc << 8);
        crc = 0;
#pragma GCC unroll 8
        for (unsigned i = 0; i < SLICES; i++) {
            crc ^= crc16_table[SLICES - 1 - i][word >> 8 * i & 0xFF];
        }
    }
    for (; size != 0; size--) {
        crc = (uint16_t)(crc << 8 ^ crc16_table[0][crc >> 8 ^ *bytes++]);
    }
    return crc;
}

uint32_t psxfmv_sector_edc(const uint8_t *raw, sector_form form) {
    const size_t start = form == FORM_MODE_1 ? 0 : RAW_BODY_AT;
    return psxfmv_edc(0, raw + start, edc_offset(form) - start);
}

/* Gives each lane two more bytes, so that its sum and its sum weighted by falling powers of alpha
 * are both zero. The loop is wider than the lanes, for the compiler to vectorise. */
ALWAYS_INLINE void add_parity(const uint8_t *rows, size_t pitch, size_t row_count, size_t lanes,
                              size_t width, uint8_t *parity) {
    uint8_t sum[MOST_LANES] = {0};
    uint8_t weighted[MOST_LANES] = {0};
    for (size_t row = 0; row < row_count; row++, rows += pitch) {
        for (size_t lane = 0; lane < width; lane++) {
            sum[lane] ^= rows[lane];
            weighted[lane] = times_alpha(weighted[lane] ^ rows[lane]);
        }
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        parity[lane] = over_alpha_plus_one[sum[lane] ^ times_alpha(weighted[lane])];
        parity[lanes + lane] = parity[lane] ^ sum[lane];
    }
}

/* P protects the columns, and Q the diagonals, P included. */
void psxfmv_sector_add_ecc(uint8_t *raw, bool covers_header) {
    pthread_once(&tables_once, make_tables);
    uint8_t *matrix = raw + RAW_TIME_AT;
    const uint32_t header = load_le32(matrix);
    store_le32(matrix, covers_header ? header : 0);
    add_parity(matrix, ROW_BYTES, P_ROWS, ROW_BYTES, MOST_LANES, matrix + P_ROWS * ROW_BYTES);
    uint8_t diagonals[ROW_BYTES / 2][64] = {{0}};
    for (size_t column = 0; column < ROW_BYTES / 2; column++) {
        size_t row = column % Q_ROWS;
        for (size_t diagonal = 0; diagonal < Q_ROWS; diagonal++) {
            memcpy(&diagonals[column][2 * diagonal], matrix + row * ROW_BYTES + 2 * column, 2);
            row = row + 1 == Q_ROWS ? 0 : row + 1;
        }
    }
    add_parity((const uint8_t *)diagonals, 64, ROW_BYTES / 2, 2 * Q_ROWS, 64,
               matrix + Q_ROWS * ROW_BYTES);
    store_le32(matrix, header);
}

void psxfmv_sector_add_codes(uint8_t *raw, sector_form form) {
    store_le32(raw + edc_offset(form), psxfmv_sector_edc(raw, form));
    if (form != FORM_2) {
        memset(raw + edc_offset(form) + 4, 0, RAW_ECC_AT - 4 - edc_offset(form));
        psxfmv_sector_add_ecc(raw, form == FORM_MODE_1);
    }
}

void psxfmv_sector_add_header(uint8_t *raw, uint32_t number, unsigned mode) {
    memcpy(raw, psxfmv_sector_sync, sizeof psxfmv_sector_sync);
    psxfmv_cd_write_time(number + PSXFMV_CD_FIRST_POSITION, raw + RAW_TIME_AT);
    raw[RAW_MODE_AT] = (uint8_t)mode;
}
