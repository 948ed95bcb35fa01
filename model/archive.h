/* Saved states. A chip lists its fields once, and the same list measures, saves and loads them.
 * The format is in docs/library.md. */
#ifndef PSXFMV_MODEL_ARCHIVE_H
#define PSXFMV_MODEL_ARCHIVE_H

#include <psxfmv/model.h>

#include <stdbool.h>
#include <stddef.h>

/* With neither `from` nor `to`, it only counts. */
typedef struct {
    const uint8_t *from;
    uint8_t *to;
    size_t capacity;
    size_t size;
    psxfmv_load_result result; /* the first fault */
} archive;

/* A four-letter tag and a version, which open each chip's state. */
void psxfmv_archive_header(archive *ar, const char tag[4], uint16_t version);

/* A loaded value above `max` is a fault. */
void psxfmv_archive_u8(archive *ar, uint8_t *field, uint8_t max);
void psxfmv_archive_u16(archive *ar, uint16_t *field, uint16_t max);
void psxfmv_archive_u32(archive *ar, uint32_t *field);
void psxfmv_archive_i32(archive *ar, int32_t *field);
void psxfmv_archive_bool(archive *ar, bool *field);
void psxfmv_archive_bytes(archive *ar, void *bytes, size_t count);
void psxfmv_archive_halfwords(archive *ar, void *halfwords, size_t count);

void psxfmv_archive_require(archive *ar, bool is_possible);

/* The verdict on a load, which must have used every byte. */
psxfmv_load_result psxfmv_archive_finish(const archive *ar);

#endif
