/* BS v0, of Serial Experiments Lain: big-endian bits, a scale for luma and one for chroma, a count
 * in place of the end code, MPEG-1's escape, and other values for the codes. */
#include "decoder/bitstream/walk.h"

enum { COUNT_AT = 4, ESCAPE_LENGTH = 20, BLOCKS_TO_TRY = 24 };

/* In the order of their slots, each of which is a pair that differ in the sign. */
static const uint16_t values[AC_SYMBOLS] = {
    0x0001, 0x0002, 0x0401, 0x0003, 0x0801, 0x0005, 0x0004, 0x000A, 0x000B, 0x0403, 0x1801, 0x000C,
    0x000D, 0x1C01, 0x000E, 0x0006, 0x0C01, 0x0402, 0x0007, 0x0008, 0x1001, 0x0009, 0x1401, 0x000F,
    0x0802, 0x2001, 0x0404, 0x0010, 0x0011, 0x2401, 0x0012, 0x0013, 0x0405, 0x0014, 0x2801, 0x0015,
    0x0C02, 0x3001, 0x0017, 0x0016, 0x2C01, 0x0018, 0x001C, 0x0019, 0x0406, 0x0803, 0x001B, 0x001A,
    0x3401, 0x001D, 0x0407, 0x1002, 0x001F, 0x001E, 0x3801, 0x0020, 0x0021, 0x0408, 0x0023, 0x0022,
    0x1402, 0x0024, 0x0025, 0x0804, 0x0409, 0x0418, 0x0026, 0x3C01, 0x0027, 0x0C03, 0x1C03, 0x0028,
    0x0029, 0x002A, 0x002B, 0x040A, 0x002C, 0x1802, 0x002D, 0x002F, 0x002E, 0x4001, 0x0805, 0x0030,
    0x040B, 0x0031, 0x0033, 0x0032, 0x1C02, 0x0034, 0x1003, 0x0035, 0x4401, 0x040C, 0x0037, 0x0036,
    0x0038, 0x0039, 0x5401, 0x003A, 0x0C04, 0x040D, 0x5C01, 0x2002, 0x003B, 0x0806, 0x4C01, 0x003C,
    0x2402, 0x6001, 0x4801};

static walk_step first_code(const walker *self, size_t block) {
    if (block % 6 == 0 && self->count >= load_le16(self->from.data + COUNT_AT)) {
        return (walk_step){.stop = BITSTREAM_END_CODE};
    }
    const unsigned scale = self->from.data[block % 6 < 2];
    return (walk_step){(uint16_t)(scale << 10 | walk_bits(self, 0, DC_LENGTH)),
                       .length = DC_LENGTH};
}

static walk_step escape(const walker *self) {
    const uint32_t run = walk_bits(self, AC_ESCAPE_LENGTH, 6) << 10;
    const uint32_t level = walk_bits(self, ESCAPE_LENGTH - 8, 8);
    if (level % 128 != 0) {
        return (walk_step){(uint16_t)(run | (level >> 7) * 0x300 | level), .length = ESCAPE_LENGTH};
    }
    return (walk_step){(uint16_t)(run | (level >> 7) * 0x300 | walk_bits(self, ESCAPE_LENGTH, 8)),
                       .length = ESCAPE_LENGTH + 8};
}

static walk_step next_code(const walker *self) {
    walk_step step = psxfmv_walk_slot(self);
    if (step.code == SLOT_ESCAPE) {
        return escape(self);
    }
    if (step.code == SLOT_END) {
        step.code = PSXFMV_MDEC_END_CODE;
        return step;
    }
    const unsigned index = step.code - 1U - (step.code > SLOT_ESCAPE);
    const unsigned value = values[index / 2];
    step.code = (uint16_t)(index % 2 == 0 ? value : (value & 0xFC00) | (1024 - value % 1024));
    return step;
}

static bitstream_result unpack(bitstream from, size_t blocks, uint16_t *codes) {
    const walker start = {from, first_code, next_code, 8 * BS_HEADER_BYTES, .is_big_endian = true};
    return psxfmv_walk(start, blocks, codes);
}

/* The last movie has its frame number where the others have 3800h, so the codes must tell. */
static bool probe(const uint8_t *data, size_t size) {
    if (data[0] > 63 || data[1] > 63 || load_le16(data + COUNT_AT) == 0 ||
        load_le16(data + BS_VERSION_AT) != 0) {
        return false;
    }
    return load_le16(data + BS_MAGIC_AT) == BS_MAGIC ||
           psxfmv_bitstream_try(&psxfmv_bitstream_v0, (bitstream){data, .size = size},
                                BLOCKS_TO_TRY)
                   .stop == BITSTREAM_COMPLETE;
}

const bitstream_dialect psxfmv_bitstream_v0 = {"bs-v0", probe, .unpack = unpack};
