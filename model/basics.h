/* The few helpers that the model needs in place of a library. */
#ifndef PSXFMV_MODEL_BASICS_H
#define PSXFMV_MODEL_BASICS_H

#include <stddef.h>
#include <stdint.h>

/* cppcheck-suppress shiftNegativeLHS */
_Static_assert((-1 >> 1) == -1, "the arithmetic needs a right shift that floors");
_Static_assert((int32_t)UINT32_MAX == -1, "the arithmetic needs a conversion that wraps");

/* ALWAYS_INLINE is for a function that is to be compiled anew for each constant argument. */
#ifdef __GNUC__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#else
#define ALWAYS_INLINE static inline
#define NEVER_INLINE static
#define UNLIKELY(condition) (condition)
#endif

/* Wraps to a signed field of so many bits. */
static inline int32_t wrap_signed(int32_t value, unsigned bits) {
    return (int32_t)((uint32_t)value << (32 - bits)) >> (32 - bits);
}

static inline int32_t clamp(int32_t value, int32_t low, int32_t high) {
    const int32_t raised = value < low ? low : value;
    return raised > high ? high : raised;
}

static inline uint32_t min_u32(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint16_t load_le16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t load_le32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
           (uint32_t)bytes[3] << 24;
}

static inline void store_le16(uint8_t *bytes, uint32_t value) {
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void store_le32(uint8_t *bytes, uint32_t value) {
    store_le16(bytes, value);
    store_le16(bytes + 2, value >> 16);
}

static inline void copy_bytes(uint8_t *restrict to, const uint8_t *restrict from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

#endif
