/* What the user tells of a format that its content cannot. */
#include "decoder/stream/catalog.h"

enum { TABLES_LIMIT = 16 << 20, FIRST_SET = 2 };

/* A container may have several rows, which follow the first with its name. */
static bool is_first_of_name(size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (strcmp(psxfmv_container_at(i)->name, psxfmv_container_at(index)->name) == 0) {
            return false;
        }
    }
    return true;
}

const char *psxfmv_variant_name(size_t index, bool *is_container) {
    *is_container = true;
    for (size_t i = 0; psxfmv_container_at(i) != NULL; i++) {
        if (is_first_of_name(i) && index-- == 0) {
            return psxfmv_container_at(i)->name;
        }
    }
    *is_container = false;
    return psxfmv_bitstream_at(index) == NULL ? NULL : psxfmv_bitstream_at(index)->name;
}

static bool is_named(const char *name, const char *text, size_t length) {
    return strlen(name) == length && strncmp(name, text, length) == 0;
}

/* A name that is both is the container. */
static bool force_name(psxfmv_media *media, const char *text, size_t length) {
    for (size_t i = 0; media->container == NULL && psxfmv_container_at(i) != NULL; i++) {
        if (is_named(psxfmv_container_at(i)->name, text, length)) {
            media->container = psxfmv_container_at(i);
            return true;
        }
    }
    for (size_t i = 0; media->dialect == NULL && psxfmv_bitstream_at(i) != NULL; i++) {
        if (is_named(psxfmv_bitstream_at(i)->name, text, length)) {
            media->dialect = psxfmv_bitstream_at(i);
            return true;
        }
    }
    return false;
}

static bool load_tables(psxfmv_media *media, const char *path, psxfmv_report *report) {
    if (!psxfmv_input_open(&media->tables_file, path, report) ||
        (media->tables = psxfmv_input_load(&media->tables_file, TABLES_LIMIT, report)) == NULL) {
        return false;
    }
    for (unsigned i = 0; i < 2; i++) {
        media->set_at[i] = psxfmv_wacwac_find_tables(media->tables, (size_t)media->tables_file.size,
                                                     FIRST_SET + i);
    }
    return media->set_at[0] != SIZE_MAX ||
           psxfmv_fail(report,
                       "%s: it has no Wacwac tables; PROGRAM.BIN has them compressed, so "
                       "dump the RAM while the intro plays",
                       path);
}

bool psxfmv_media_force(psxfmv_media *media, const psxfmv_media_options *options,
                        psxfmv_report *report) {
    for (const char *name = options->variant; name != NULL; name = strchr(name, ',')) {
        name += *name == ',';
        if (!force_name(media, name, strcspn(name, ","))) {
            return psxfmv_fail(report,
                               "\"%s\" is not a container, a bitstream or one of each; "
                               "--variant list names them",
                               options->variant);
        }
    }
    return options->tables == NULL || load_tables(media, options->tables, report);
}

const uint8_t *psxfmv_media_tables(const psxfmv_media *media, unsigned set) {
    return media->tables == NULL || set - FIRST_SET > 1
               ? NULL
               : media->tables + media->set_at[set - FIRST_SET];
}
