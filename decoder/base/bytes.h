/* The numbers that files have and the console does not: big-endian ones, and wide ones. */
#ifndef PSXFMV_DECODER_BASE_BYTES_H
#define PSXFMV_DECODER_BASE_BYTES_H

#include <stdbool.h>

#include "model/basics.h"

static inline uint64_t load_be(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline void store_be(uint8_t *bytes, size_t size, uint64_t value) {
    for (; size != 0; value >>= 8) {
        bytes[--size] = (uint8_t)value;
    }
}

static inline uint32_t load_be32(const uint8_t *bytes) {
    return (uint32_t)load_be(bytes, 4);
}

static inline uint64_t load_le64(const uint8_t *bytes) {
    return load_le32(bytes) | (uint64_t)load_le32(bytes + 4) << 32;
}

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static inline bool is_all_zeros(const uint8_t *bytes, size_t size) {
    size_t at = 0;
    while (at < size && bytes[at] == 0) {
        at++;
    }
    return at == size;
}

#endif
