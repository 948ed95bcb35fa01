/* The layout is ECMA-119's. No dates are stored, so the same input gives the same disc. */
#include "encoder/disc/volume.h"

#include <string.h>

#include "decoder/base/input.h"
#include "model/basics.h"

enum {
    DESCRIPTOR_SECTOR = 16,
    TERMINATOR_SECTOR = 17,
    PATH_TABLE_SECTOR = 18, /* two in little-endian, and two in big */
    ROOT_SECTOR = 22,
    /* A drive reads on a little before it stops. */
    POSTGAP_SECTORS = 150,

    PATH_TABLE_BYTES = 10,
    RECORD_NAME_AT = 33,
    XA_RECORD_BYTES = 14,
    STEM_LETTERS = 8,
    READABLE_BY_ALL = 0x0555,
    XA_FOLDER = 0x8000,
};

typedef struct {
    const char *name;
    size_t name_length;
    uint32_t first_sector;
    uint32_t sectors;
    uint32_t attributes;
    uint8_t file_number;
} record;

static const record root = {
    "\0", 1, ROOT_SECTOR, 1, XA_FOLDER | PSXFMV_XA_FILE_FORM_1 | READABLE_BY_ALL, 0};

static void store_ordered(uint8_t *bytes, uint32_t value, size_t size, bool is_big_endian) {
    for (size_t i = 0; i < size; i++) {
        bytes[is_big_endian ? size - 1 - i : i] = (uint8_t)(value >> 8 * i);
    }
}

static void store_both(uint8_t *bytes, uint32_t value, size_t size) {
    store_ordered(bytes, value, size, false);
    store_ordered(bytes + size, value, size, true);
}

static void store_text(uint8_t *bytes, const char *text) {
    copy_bytes(bytes, (const uint8_t *)text, strlen(text));
}

/* Returns its size. */
static size_t store_record(uint8_t *bytes, const record *entry, bool has_xa) {
    const size_t size = (RECORD_NAME_AT + entry->name_length + 1) / 2 * 2;
    bytes[0] = (uint8_t)(size + (has_xa ? XA_RECORD_BYTES : 0));
    store_both(bytes + 2, entry->first_sector, 4);
    store_both(bytes + 10, entry->sectors * SECTOR_DATA, 4);
    bytes[25] = entry->attributes & XA_FOLDER ? 2 : 0;
    store_both(bytes + 28, 1, 2);
    bytes[32] = (uint8_t)entry->name_length;
    memcpy(bytes + RECORD_NAME_AT, entry->name, entry->name_length);
    if (has_xa) {
        store_ordered(bytes + size + 4, entry->attributes, 2, true);
        store_text(bytes + size + 6, "XA");
        bytes[size + 8] = entry->file_number;
    }
    return bytes[0];
}

static void make_stem(const char *path, char stem[STEM_LETTERS + 1]) {
    const char *name = psxfmv_path_name(path);
    const size_t length = min_u32((uint32_t)psxfmv_path_stem_length(name), STEM_LETTERS);
    memset(stem, 0, STEM_LETTERS + 1);
    stem[0] = '_';
    for (size_t i = 0; i < length; i++) {
        const int letter = name[i] >= 'a' && name[i] <= 'z' ? name[i] - 'a' + 'A' : name[i];
        const bool is_allowed =
            (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9');
        stem[i] = (char)(is_allowed ? letter : '_');
    }
}

static void store_descriptor(uint8_t *data, const char *label, uint32_t sectors) {
    store_text(data, "\1CD001\1");
    memset(data + 8, ' ', 64);
    store_text(data + 8, "PLAYSTATION");
    store_text(data + 40, label);
    store_both(data + 80, sectors, 4);
    store_both(data + 120, 1, 2);
    store_both(data + 124, 1, 2);
    store_both(data + 128, SECTOR_DATA, 2);
    store_both(data + 132, PATH_TABLE_BYTES, 4);
    for (uint32_t i = 0; i < 4; i++) {
        store_ordered(data + 140 + 4 * i, PATH_TABLE_SECTOR + i, 4, i >= 2);
    }
    store_record(data + 156, &root, false);
    memset(data + 190, ' ', 623);
    store_text(data + 574, "PLAYSTATION");
    for (size_t date = 0; date < 4; date++) {
        memset(data + 813 + 17 * date, '0', 16);
    }
    data[881] = 1;
    store_text(data + 1024, "CD-XA001");
}

static void store_root(uint8_t *data, const char *stem, const volume_plan *plan) {
    char name[STEM_LETTERS + sizeof ".STR;1"];
    snprintf(name, sizeof name, "%s.%s;1", stem, plan->extension);
    record parent = root;
    parent.name = "\1";
    const uint32_t form = plan->has_sound ? PSXFMV_XA_FILE_INTERLEAVED : PSXFMV_XA_FILE_FORM_1;
    const record file = {name,          strlen(name),           VOLUME_FILE_SECTOR,
                         plan->sectors, form | READABLE_BY_ALL, plan->file_number};
    data += store_record(data, &root, true);
    data += store_record(data, &parent, true);
    store_record(data, &file, true);
}

static bool write_own_sector(output_file *bin, const volume_plan *plan, uint32_t number,
                             psxfmv_report *report) {
    char stem[STEM_LETTERS + 1];
    make_stem(plan->named_after, stem);
    uint8_t data[SECTOR_DATA] = {0};
    uint8_t submode = PSXFMV_SUBMODE_DATA;
    if (number == DESCRIPTOR_SECTOR) {
        submode |= PSXFMV_SUBMODE_END_OF_RECORD;
        store_descriptor(data, stem, VOLUME_FILE_SECTOR + plan->sectors + POSTGAP_SECTORS);
    } else if (number > DESCRIPTOR_SECTOR && number <= ROOT_SECTOR) {
        submode |= PSXFMV_SUBMODE_END_OF_RECORD | PSXFMV_SUBMODE_END_OF_FILE;
        if (number == TERMINATOR_SECTOR) {
            store_text(data, "\377CD001\1");
        } else if (number == ROOT_SECTOR) {
            store_root(data, stem, plan);
        } else {
            const bool is_big_endian = number >= PATH_TABLE_SECTOR + 2;
            data[0] = 1;
            store_ordered(data + 2, ROOT_SECTOR, 4, is_big_endian);
            store_ordered(data + 6, 1, 2, is_big_endian);
        }
    }
    const psxfmv_sector sector = {number, {.submode = submode}, .data = data};
    return psxfmv_write_sector(bin, &sector, SECTOR_RAW, report);
}

bool psxfmv_write_volume(output_file *bin, const volume_plan *plan, psxfmv_report *report) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < POSTGAP_SECTORS; i++) {
        ok = write_own_sector(bin, plan, VOLUME_FILE_SECTOR + plan->sectors + i, report);
    }
    ok = ok && psxfmv_seek(bin, 0, report);
    for (uint32_t number = 0; ok && number < VOLUME_FILE_SECTOR; number++) {
        ok = write_own_sector(bin, plan, number, report);
    }
    return ok;
}
