/* Subchannel Q, from the image and from an SBI or M3S beside it. The drive ignores a Q whose
 * checksum is bad, and LibCrypt hides its key in which ones are. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"

enum {
    Q_WITH_CHECKSUM = 12,
    Q_RELATIVE_AT = 3,
    Q_ABSOLUTE_AT = 7,
    SECTORS_TO_TRY = 16,
    M3S_START = 3 * 60 * 75,
    M3S_ENTRY = 16,
    M3S_BYTES = 60 * 75 * M3S_ENTRY,
};

static bool has_good_checksum(const uint8_t *q) {
    return (psxfmv_crc16(0, q, PSXFMV_CD_Q_BYTES) ^ load_be(q + PSXFMV_CD_Q_BYTES, 2)) == 0xFFFF;
}

typedef enum { Q_ABSENT, Q_GOOD, Q_BAD } q_state;

/* Tools differ on whether the eight channels are interleaved, so the checksum decides. */
static q_state find_q(const uint8_t *stored, unsigned size, uint8_t q[Q_WITH_CHECKSUM]) {
    if (is_all_zeros(stored, size)) {
        return Q_ABSENT;
    }
    if (size != SUBCHANNEL_BYTES) {
        memcpy(q, stored, Q_WITH_CHECKSUM);
        return load_le16(q + PSXFMV_CD_Q_BYTES) == 0 || has_good_checksum(q) ? Q_GOOD : Q_BAD;
    }
    memcpy(q, stored + Q_WITH_CHECKSUM, Q_WITH_CHECKSUM);
    if (has_good_checksum(q)) {
        return Q_GOOD;
    }
    for (size_t bit = 0; bit < SUBCHANNEL_BYTES; bit++) {
        q[bit / 8] = (uint8_t)(q[bit / 8] << 1 | (stored[bit] >> 6 & 1));
    }
    return has_good_checksum(q) ? Q_GOOD : Q_BAD;
}

static q_state read_stored_q(psxfmv_disc *disc, uint32_t number, uint8_t q[Q_WITH_CHECKSUM]) {
    psxfmv_report unheard = {0};
    if (disc->subchannel_file != NULL) {
        uint8_t bytes[SUBCHANNEL_BYTES];
        return psxfmv_source_read(disc->subchannel_file, (uint64_t)number * sizeof bytes, bytes,
                                  sizeof bytes, &unheard)
                   ? find_q(bytes, sizeof bytes, q)
                   : Q_ABSENT;
    }
    bool is_lost = false;
    const uint8_t *stored = psxfmv_image_stored(disc, number, &is_lost, &unheard);
    return stored == NULL
               ? Q_ABSENT
               : find_q(stored + disc->cached->run.size, disc->cached->run.subchannel, q);
}

/* Some images have only the channels R to W. */
bool psxfmv_subchannel_is_stored(psxfmv_disc *disc) {
    uint8_t q[Q_WITH_CHECKSUM];
    for (uint32_t number = 0; number < SECTORS_TO_TRY; number++) {
        if (read_stored_q(disc, number, q) == Q_GOOD) {
            return true;
        }
    }
    return false;
}

bool psxfmv_subchannel_read_q(void *disc, uint32_t position, uint8_t q[PSXFMV_CD_Q_BYTES]) {
    psxfmv_disc *self = disc;
    if (self->bad_q != NULL && position < PSXFMV_CD_POSITIONS &&
        (self->bad_q[position / 8] >> position % 8 & 1)) {
        return false;
    }
    uint8_t stored[Q_WITH_CHECKSUM];
    const uint32_t number = position - PSXFMV_CD_FIRST_POSITION;
    const q_state state = self->has_stored_q && number < self->sector_count
                              ? read_stored_q(self, number, stored)
                              : Q_ABSENT;
    if (state == Q_GOOD) {
        memcpy(q, stored, PSXFMV_CD_Q_BYTES);
    }
    return state != Q_BAD;
}

static void mark_bad(psxfmv_disc *disc, uint32_t position) {
    disc->bad_q[position / 8] |= (uint8_t)(1U << position % 8);
}

/* Each gives the byte at which the file stops making sense, or SIZE_MAX. An SBI has no checksums,
 * and lists only sectors where they were bad. */
static size_t parse_sbi(psxfmv_disc *disc, const uint8_t *bytes, size_t size) {
    if (size < 4 || memcmp(bytes, "SBI", 4) != 0) {
        return 0;
    }
    for (size_t at = 4; at < size; at += bytes[at + 3] == 1 ? 14 : 7) {
        uint32_t position = 0;
        if (size - at < 7 || !psxfmv_cd_read_time(bytes + at, &position) ||
            bytes[at + 3] - 1U > 2) {
            return at;
        }
        mark_bad(disc, position);
    }
    return SIZE_MAX;
}

/* Some have no checksums, and then a Q is bad if its times are not the sector's. */
static size_t parse_m3s(psxfmv_disc *disc, const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at + M3S_ENTRY <= size && at < M3S_BYTES; at += M3S_ENTRY) {
        const uint8_t *q = bytes + at;
        const uint32_t position = M3S_START + (uint32_t)at / M3S_ENTRY;
        uint8_t absolute[3];
        uint8_t relative[3];
        psxfmv_cd_write_time(position, absolute);
        psxfmv_cd_write_time(position - PSXFMV_CD_FIRST_POSITION, relative);
        const bool has_wrong_time = memcmp(q + Q_ABSOLUTE_AT, absolute, 3) != 0 ||
                                    (q[1] == 1 && memcmp(q + Q_RELATIVE_AT, relative, 3) != 0);
        const bool has_checksum = load_le16(q + PSXFMV_CD_Q_BYTES) != 0;
        if (!is_all_zeros(q + 1, M3S_ENTRY - 1) &&
            (has_checksum ? !has_good_checksum(q) : has_wrong_time)) {
            mark_bad(disc, position);
        }
    }
    return size == M3S_BYTES ? SIZE_MAX : (size_t)min_u64(size, M3S_BYTES);
}

/* An empty one says nothing, and is common. */
static bool open_sibling(psxfmv_disc *disc, const char *extension, source **file,
                         psxfmv_report *report) {
    char ending[32];
    snprintf(ending, sizeof ending, ".%s", extension);
    if (disc->set_size > 1) {
        snprintf(ending, sizeof ending, "_%u.%s", disc->set_index + 1, extension);
    }
    char *path = psxfmv_find_sibling(disc->path, ending);
    struct stat status;
    psxfmv_report trouble = {0};
    *file = path != NULL && stat(path, &status) == 0 && status.st_size != 0
                ? psxfmv_image_open_plain(disc, path, &trouble)
                : NULL;
    free(path);
    return trouble.error[0] == 0 || psxfmv_warn(report, "%s; it is ignored", trouble.error);
}

static bool apply_sibling(psxfmv_disc *disc, const char *extension,
                          size_t (*parse)(psxfmv_disc *, const uint8_t *, size_t),
                          psxfmv_report *report) {
    source *file = NULL;
    const bool ok = open_sibling(disc, extension, &file, report);
    if (file == NULL) {
        return ok;
    }
    if (disc->bad_q == NULL) {
        disc->bad_q = psxfmv_allocate(PSXFMV_CD_POSITIONS / 8, report);
    }
    file->size = min_u64(file->size, SHEET_LIMIT);
    uint8_t *bytes = disc->bad_q == NULL ? NULL : psxfmv_source_load(file, SHEET_LIMIT, report);
    if (bytes == NULL) {
        return false;
    }
    const size_t stop = parse(disc, bytes, (size_t)file->size);
    free(bytes);
    return stop == SIZE_MAX ||
           psxfmv_warn(report, "%s: the subchannel data is damaged from byte %zu", file->file.path,
                       stop);
}

bool psxfmv_subchannel_open(psxfmv_disc *disc, psxfmv_report *report) {
    return (strcmp(disc->format, psxfmv_image_ccd.name) != 0 ||
            open_sibling(disc, "sub", &disc->subchannel_file, report)) &&
           apply_sibling(disc, "sbi", parse_sbi, report) &&
           apply_sibling(disc, "m3s", parse_m3s, report);
}
