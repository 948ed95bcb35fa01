/* Walks the directories. A disc with Joliet has two trees: Joliet's gives the names, and the
 * primary one gives the XA attributes and any file that the other hides. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "decoder/disc/codes.h"
#include "decoder/volume/parts.h"

enum { FIRST_DESCRIPTOR = 16, MOST_DESCRIPTORS = 16, PRIMARY = 1, SUPPLEMENTARY = 2, LAST = 255 };
enum { LABEL_AT = 40, LABEL_BYTES = 32, ESCAPES_AT = 88, ROOT_AT = 156 };
enum {
    SKIPPED_AT = 1,
    SECTOR_AT = 2,
    SIZE_AT = 10,
    FLAGS_AT = 25,
    NAME_SIZE_AT = 32,
    NAME_AT = 33
};
enum { IS_DIRECTORY = 2, CONTINUES = 0x80, XA_BYTES = 14 };
enum { MOST_FILES = 100000, MOST_DEPTH = 32, MOST_PATH_BYTES = 1000, MOST_OVERLAPS = 64 };

typedef struct {
    psxfmv_disc *disc;
    const char *disc_path;
    psxfmv_volume *volume;
    psxfmv_report *report;
    size_t capacity;
    size_t named_count; /* Joliet's files, which are sorted */
    bool is_wide;
    bool continues;
    bool has_warned;
    uint8_t *visited; /* a bit for each sector, so that no directory is read twice */
    char path[MOST_PATH_BYTES + MOST_NAME_BYTES + 2];
} walker;

/* Once, since one bad sector of a directory can lead to many. */
static bool skip(walker *self, uint32_t sector, const char *cause) {
    const bool is_first = !self->has_warned;
    self->has_warned = true;
    return !is_first || psxfmv_warn(self->report, "%s: sector %u: %s; some files are not listed",
                                    self->disc_path, sector, cause);
}

static int compare_places(const void *left, const void *right) {
    const psxfmv_file *a = left;
    const psxfmv_file *b = right;
    const uint64_t first = (uint64_t)a->first_sector << 32 | a->size;
    const uint64_t second = (uint64_t)b->first_sector << 32 | b->size;
    return (first > second) - (first < second);
}

static int compare_files(const void *left, const void *right) {
    const int order = compare_places(left, right);
    return order != 0
               ? order
               : strcmp(((const psxfmv_file *)left)->path, ((const psxfmv_file *)right)->path);
}

static uint32_t sectors_of(uint32_t size) {
    return size / SECTOR_DATA + (size % SECTOR_DATA != 0);
}

static psxfmv_file parse_record(const uint8_t *record) {
    psxfmv_file file = {.first_sector = load_le32(record + SECTOR_AT) + record[SKIPPED_AT],
                        .size = load_le32(record + SIZE_AT)};
    file.sectors = sectors_of(file.size);
    const size_t extra_at = NAME_AT + (record[NAME_SIZE_AT] | 1U);
    if (extra_at + XA_BYTES <= record[0] && memcmp(record + extra_at + 6, "XA", 2) == 0) {
        file.attributes = (uint16_t)load_be(record + extra_at + 4, 2);
        file.file_number = record[extra_at + 8];
    }
    return file;
}

static bool add_file(walker *self, const uint8_t *record, uint32_t sector) {
    psxfmv_volume *volume = self->volume;
    psxfmv_file file = parse_record(record);
    const bool goes_on = self->continues && volume->file_count != 0;
    self->continues = (record[FLAGS_AT] & CONTINUES) != 0;
    if (goes_on) {
        psxfmv_file *last = &volume->files[volume->file_count - 1];
        if (file.first_sector == last->first_sector + last->sectors &&
            file.size <= UINT32_MAX - last->size) {
            last->size += file.size;
            last->sectors = sectors_of(last->size);
            return true;
        }
    }
    if (volume->file_count == MOST_FILES) {
        return psxfmv_fail(self->report, "%s: sector %u: over the limit of 100,000 files",
                           self->disc_path, sector);
    }
    psxfmv_file *files = psxfmv_reserve(volume->files, &self->capacity, volume->file_count + 1,
                                        sizeof *files, self->report);
    if (files == NULL) {
        return false;
    }
    volume->files = files;
    file.path = psxfmv_format(self->report, "%s", self->path);
    files[volume->file_count] = file;
    volume->file_count += file.path != NULL;
    return file.path != NULL;
}

static bool walk(walker *self, const uint8_t *directory, unsigned depth);

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_DEPTH */
static bool walk_sector(walker *self, const uint8_t *bytes, uint32_t number, unsigned depth) {
    const size_t length = strlen(self->path);
    bool ok = true;
    for (size_t at = 0; ok && at < SECTOR_DATA && bytes[at] != 0; at += bytes[at]) {
        const uint8_t *record = bytes + at;
        if (record[0] <= NAME_AT || at + record[0] > SECTOR_DATA ||
            NAME_AT + record[NAME_SIZE_AT] > record[0]) {
            return skip(self, number, "a directory is damaged");
        }
        if (record[NAME_SIZE_AT] == 1 && record[NAME_AT] <= 1) {
            continue;
        }
        self->path[length] = '/';
        psxfmv_name_decode(record + NAME_AT, record[NAME_SIZE_AT], self->is_wide,
                           self->path + length + (length != 0));
        ok = record[FLAGS_AT] & IS_DIRECTORY ? walk(self, record, depth + 1)
                                             : add_file(self, record, number);
        self->path[length] = 0;
    }
    return ok;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool walk(walker *self, const uint8_t *directory, unsigned depth) {
    const psxfmv_file place = parse_record(directory);
    if (depth > MOST_DEPTH) {
        return skip(self, place.first_sector, "a directory is over the limit of 32 deep");
    }
    if (strlen(self->path) > MOST_PATH_BYTES) {
        return skip(self, place.first_sector,
                    "a directory's path is over the limit of 1,000 bytes");
    }
    bool ok = true;
    for (uint32_t number = place.first_sector; ok && number - place.first_sector < place.sectors;
         number++) {
        if (number >= psxfmv_disc_sector_count(self->disc)) {
            return skip(self, number, "a directory lies past the end");
        }
        if (self->visited[number / 8] >> number % 8 & 1) {
            return skip(self, number, "a directory is listed twice, or within itself");
        }
        self->visited[number / 8] |= (uint8_t)(1U << number % 8);
        psxfmv_sector sector;
        uint8_t bytes[SECTOR_DATA];
        ok = psxfmv_disc_read(self->disc, number, &sector, self->report) &&
             walk_sector(self, memcpy(bytes, sector.data, sizeof bytes), number, depth);
    }
    return ok;
}

static void sort_files(psxfmv_volume *volume) {
    if (volume->file_count != 0) {
        qsort(volume->files, volume->file_count, sizeof *volume->files, compare_files);
    }
}

static void merge_trees(walker *self) {
    psxfmv_volume *volume = self->volume;
    size_t kept = self->named_count;
    for (size_t i = kept; self->named_count != 0 && i < volume->file_count; i++) {
        const psxfmv_file *file = &volume->files[i];
        psxfmv_file *twin =
            bsearch(file, volume->files, self->named_count, sizeof *file, compare_places);
        if (twin == NULL && file->size != 0) {
            volume->files[kept++] = *file;
            continue;
        }
        if (twin != NULL) {
            twin->attributes = file->attributes;
            twin->file_number = file->file_number;
        }
        free(file->path);
    }
    volume->file_count = self->named_count != 0 ? kept : volume->file_count;
    sort_files(volume);
}

static void take_label(psxfmv_volume *volume, const uint8_t *descriptor) {
    char name[MOST_NAME_BYTES + 1];
    psxfmv_name_decode(descriptor + LABEL_AT, LABEL_BYTES, false, name);
    snprintf(volume->label, sizeof volume->label, "%.99s", strcmp(name, "_") == 0 ? "" : name);
    psxfmv_text_make_fit_to_show(volume->label);
}

/* The roots are the primary one and Joliet's. */
static bool find_roots(walker *self, uint8_t roots[2][UINT8_MAX]) {
    const uint32_t end =
        min_u32(FIRST_DESCRIPTOR + MOST_DESCRIPTORS, psxfmv_disc_sector_count(self->disc));
    for (uint32_t number = FIRST_DESCRIPTOR; number < end; number++) {
        psxfmv_sector sector;
        if (!psxfmv_disc_read(self->disc, number, &sector, self->report)) {
            return false;
        }
        const uint8_t *data = sector.data;
        if (memcmp(data + 1, "CD001", 5) != 0 || data[0] == LAST) {
            break;
        }
        if (data[0] == PRIMARY && !self->volume->is_present) {
            self->volume->is_present = true;
            take_label(self->volume, data);
            memcpy(roots[0], data + ROOT_AT, UINT8_MAX);
        } else if (data[0] == SUPPLEMENTARY && memcmp(data + ESCAPES_AT, "%/", 2) == 0) {
            self->volume->is_joliet = true;
            memcpy(roots[1], data + ROOT_AT, UINT8_MAX);
        }
    }
    return true;
}

/* A rip of the data track alone still lists the CD-DA. */
static bool check_ends(const walker *self) {
    const psxfmv_file *first = NULL;
    size_t count = 0;
    const uint32_t end = psxfmv_disc_sector_count(self->disc);
    for (size_t i = 0; i < self->volume->file_count; i++) {
        psxfmv_file *file = &self->volume->files[i];
        file->needs_raw = (file->attributes & PSXFMV_XA_FILE_CDDA) != 0;
        if (file->sectors != 0 && (uint64_t)file->first_sector + file->sectors > end &&
            !file->needs_raw) {
            first = count++ == 0 ? file : first;
        }
    }
    return first == NULL ||
           psxfmv_warn(self->report,
                       "%s: sector %u: the image ends before %s does (%zu such files)",
                       self->disc_path, end, first->path, count);
}

bool psxfmv_volume_read(psxfmv_disc *disc, psxfmv_volume *volume, psxfmv_report *report) {
    *volume = (psxfmv_volume){0};
    walker self = {disc, psxfmv_disc_path(disc), volume, .report = report};
    uint8_t roots[2][UINT8_MAX] = {{0}};
    if (!find_roots(&self, roots)) {
        return false;
    }
    if (!volume->is_present) {
        return true;
    }
    self.visited = psxfmv_allocate(psxfmv_disc_sector_count(disc) / 8 + 1, report);
    self.is_wide = true;
    bool ok = self.visited != NULL && walk(&self, roots[1], 0);
    sort_files(volume);
    self.named_count = volume->file_count;
    self.is_wide = false;
    ok = ok && walk(&self, roots[0], 0);
    free(self.visited);
    merge_trees(&self);
    return ok && check_ends(&self) && psxfmv_volume_find_boot(disc, volume, report);
}

void psxfmv_volume_release(psxfmv_volume *volume) {
    for (size_t i = 0; i < volume->file_count; i++) {
        free(volume->files[i].path);
    }
    free(volume->files);
    *volume = (psxfmv_volume){0};
}

const psxfmv_file *psxfmv_volume_file_at(const psxfmv_volume *volume, uint32_t sector) {
    size_t end = 0;
    for (size_t last = volume->file_count; end < last;) {
        const size_t middle = (end + last) / 2;
        if (volume->files[middle].first_sector <= sector) {
            end = middle + 1;
        } else {
            last = middle;
        }
    }
    for (size_t back = 1; back <= end && back <= MOST_OVERLAPS; back++) {
        const psxfmv_file *file = &volume->files[end - back];
        if (sector - file->first_sector < file->sectors) {
            return file;
        }
    }
    return NULL;
}
