#include "vectors/diagnosis/blocks.h"

#include <string.h>

place psxfmv_blocks_place(picture_shape shape, size_t pixel) {
    const tiling tiles = shape_tiling(shape);
    const size_t tile = pixel / (tiles.side * tiles.side);
    const unsigned quadrant = (unsigned)(pixel % (tiles.side * tiles.side) / 64);
    return (place){tile_x(tiles, tile) + quadrant % 2 * 8 + (unsigned)(pixel % 8),
                   tile_y(tiles, tile) + quadrant / 2 * 8 + (unsigned)(pixel % 64 / 8)};
}

unsigned psxfmv_blocks_channels(picture_shape shape) {
    static const uint8_t channels[] = {1, 1, 3, 4};
    return channels[shape.format.depth];
}

unsigned psxfmv_blocks_field(picture_shape shape, const uint8_t *bytes, size_t pixel,
                             unsigned channel) {
    switch (shape.format.depth) {
    case PSXFMV_DEPTH_4:
        return (unsigned)bytes[pixel / 2] >> pixel % 2 * 4 & 15U;
    case PSXFMV_DEPTH_8:
        return bytes[pixel];
    case PSXFMV_DEPTH_24:
        return bytes[3 * pixel + channel];
    default:
        return (unsigned)load_le16(bytes + 2 * pixel) >> 5 * channel & 31U;
    }
}

void psxfmv_blocks_from_rows(picture_shape shape, const uint8_t *rows, size_t row_bytes,
                             uint8_t *bytes) {
    const size_t bits = psxfmv_depth_bits(shape.format.depth);
    memset(bytes, 0, shape_bytes(shape));
    for (size_t line = 0; line < 8 * shape_blocks(shape); line++) {
        const place at = psxfmv_blocks_place(shape, 8 * line);
        if (at.x < shape.width && at.y < shape.height) {
            const size_t visible_bits = min_u32(8, shape.width - at.x) * bits;
            memcpy(bytes + line * bits, rows + at.y * row_bytes + at.x * bits / 8,
                   (visible_bits + 7) / 8);
            if (visible_bits % 8 != 0) {
                bytes[line * bits + visible_bits / 8] &= 0x0F;
            }
        }
    }
}

void psxfmv_blocks_mask(picture_shape shape, uint16_t halfword_mask, uint8_t *mask) {
    const unsigned bits = psxfmv_depth_bits(shape.format.depth);
    for (size_t pixel = 0; pixel < 64 * shape_blocks(shape); pixel++) {
        const place at = psxfmv_blocks_place(shape, pixel);
        store_pixel(mask + pixel / 8 * bits, pixel % 8 * bits, bits,
                    at.x < shape.width && at.y < shape.height ? (1U << bits) - 1 : 0);
    }
    for (size_t at = 0; at < shape_bytes(shape); at += 2) {
        store_le16(mask + at, load_le16(mask + at) & halfword_mask);
    }
}

void psxfmv_blocks_reorder(picture_shape shape, uint8_t *bytes, bool to_macroblocks) {
    const size_t line_bytes = psxfmv_depth_bits(shape.format.depth);
    for (size_t at = 0; at < shape_bytes(shape) && psxfmv_depth_is_colour(shape.format.depth);
         at += 32 * line_bytes) {
        uint8_t old[16 * 16 * 3];
        memcpy(old, bytes + at, 32 * line_bytes);
        for (size_t line = 0; line < 32; line++) {
            const size_t in_rows = line / 16 * 16 + line % 8 * 2 + line / 8 % 2;
            memcpy(bytes + at + (to_macroblocks ? in_rows : line) * line_bytes,
                   old + (to_macroblocks ? line : in_rows) * line_bytes, line_bytes);
        }
    }
}
