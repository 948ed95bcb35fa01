#include "model/archive.h"

#include "model/basics.h"

static void fault(archive *ar, psxfmv_load_result result) {
    if (ar->result == PSXFMV_LOAD_OK) {
        ar->result = result;
    }
}

/* Moves one little-endian number, and returns the value that the field is to have. */
static uint32_t transfer(archive *ar, uint32_t value, unsigned width) {
    const size_t at = ar->size;
    ar->size += width;
    if (ar->size > ar->capacity) {
        fault(ar, PSXFMV_LOAD_WRONG_SIZE);
        return value;
    }
    uint32_t loaded = 0;
    for (unsigned i = 0; i < width; i++) {
        if (ar->from != NULL) {
            loaded |= (uint32_t)ar->from[at + i] << 8 * i;
        } else if (ar->to != NULL) {
            ar->to[at + i] = (uint8_t)(value >> 8 * i);
        }
    }
    return ar->from != NULL ? loaded : value;
}

void psxfmv_archive_require(archive *ar, bool is_possible) {
    if (!is_possible) {
        fault(ar, PSXFMV_LOAD_CORRUPT);
    }
}

void psxfmv_archive_header(archive *ar, const char tag[4], uint16_t version) {
    const uint32_t wanted = load_le32((const uint8_t *)tag);
    if (transfer(ar, wanted, 4) != wanted) {
        fault(ar, PSXFMV_LOAD_WRONG_KIND);
    }
    const uint32_t found = transfer(ar, version, 2);
    if (found > version) {
        fault(ar, PSXFMV_LOAD_TOO_NEW);
    }
    psxfmv_archive_require(ar, found != 0);
}

void psxfmv_archive_u8(archive *ar, uint8_t *field, uint8_t max) {
    *field = (uint8_t)transfer(ar, *field, 1);
    psxfmv_archive_require(ar, *field <= max);
}

void psxfmv_archive_u16(archive *ar, uint16_t *field, uint16_t max) {
    *field = (uint16_t)transfer(ar, *field, 2);
    psxfmv_archive_require(ar, *field <= max);
}

void psxfmv_archive_u32(archive *ar, uint32_t *field) {
    *field = transfer(ar, *field, 4);
}

void psxfmv_archive_i32(archive *ar, int32_t *field) {
    psxfmv_archive_u32(ar, (uint32_t *)field);
}

void psxfmv_archive_bool(archive *ar, bool *field) {
    uint8_t byte = *field;
    psxfmv_archive_u8(ar, &byte, 1);
    *field = byte != 0;
}

void psxfmv_archive_bytes(archive *ar, void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        psxfmv_archive_u8(ar, (uint8_t *)bytes + i, UINT8_MAX);
    }
}

void psxfmv_archive_halfwords(archive *ar, void *halfwords, size_t count) {
    for (size_t i = 0; i < count; i++) {
        psxfmv_archive_u16(ar, (uint16_t *)halfwords + i, UINT16_MAX);
    }
}

psxfmv_load_result psxfmv_archive_finish(const archive *ar) {
    const bool has_more = ar->result == PSXFMV_LOAD_OK && ar->size != ar->capacity;
    return has_more ? PSXFMV_LOAD_WRONG_SIZE : ar->result;
}

const char *psxfmv_load_result_text(psxfmv_load_result result) {
    switch (result) {
    case PSXFMV_LOAD_OK:
        return "loaded";
    case PSXFMV_LOAD_WRONG_KIND:
        return "not a saved state of this chip";
    case PSXFMV_LOAD_TOO_NEW:
        return "saved by a later release of psxfmv";
    case PSXFMV_LOAD_WRONG_SIZE:
        return "the saved state is cut short, or has bytes after its end";
    default:
        return "the saved state holds values that the chip cannot have";
    }
}
