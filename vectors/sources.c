#include "vectors/sources.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "decoder/base/memory.h"
#include "vectors/import/import.h"

typedef struct {
    importer import;
    /* Paths still to visit, last first. */
    char **pending;
    size_t pending_count;
    size_t pending_capacity;
} search;

bool psxfmv_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *psxfmv_area_of(const char *path) {
    char *folder = strndup(path, (size_t)(psxfmv_path_name(path) - path));
    if (folder == NULL) {
        return NULL;
    }
    for (size_t length = strlen(folder); length > 0 && folder[length - 1] == '/';) {
        folder[--length] = 0;
    }
    const char *name = psxfmv_path_name(folder);
    char *whole =
        strspn(name, ".") == strlen(name) ? realpath(*folder != 0 ? folder : ".", NULL) : NULL;
    name = whole != NULL ? psxfmv_path_name(whole) : name;
    char *area = strdup(strspn(name, ".") == strlen(name) ? "vectors" : name);
    free(whole);
    free(folder);
    return area;
}

static bool is_vector_name(const char *path) {
    return strcasecmp(psxfmv_path_extension(path), "vec") == 0;
}

/* Takes the path, which is NULL if it could not be made. */
static bool push(search *self, char *path, psxfmv_report *report) {
    char **pending = path == NULL
                         ? NULL
                         : psxfmv_reserve(self->pending, &self->pending_capacity,
                                          self->pending_count + 1, sizeof *pending, report);
    if (pending == NULL) {
        free(path);
        return false;
    }
    pending[self->pending_count++] = path;
    self->pending = pending;
    return true;
}

/* Hidden files are passed over, and so are links to folders, which could form a loop. */
static bool push_folder(search *self, const char *folder, psxfmv_report *report) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    bool ok = count >= 0 || psxfmv_fail(report, "%s: %s", folder, strerror(errno));
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    while (count-- > 0) {
        const char *name = entries[count]->d_name;
        char *path = psxfmv_format(report, "%s%s%s", folder, slash, name);
        struct stat status;
        if (path != NULL && (*name == '.' || (psxfmv_is_folder(path) && lstat(path, &status) == 0 &&
                                              S_ISLNK(status.st_mode)))) {
            free(path);
        } else {
            ok &= push(self, path, report);
        }
        free(entries[count]);
    }
    free(entries);
    return ok;
}

/* A file that was named is a vector, whatever it is called, unless it is a capture. */
static bool visit_file(search *self, const char *path, bool was_named, psxfmv_report *report) {
    importer *import = &self->import;
    import->is_recognised = false;
    if (!is_vector_name(path) && !psxfmv_import_file(import, path, report)) {
        return false;
    }
    if (import->is_recognised || import->sink->captures_only ||
        !(was_named || is_vector_name(path))) {
        return true;
    }
    psxfmv_vector *vector = psxfmv_vector_load(path, report);
    const bool ok = vector != NULL && psxfmv_import_hand_over(import, path, vector, NULL, report);
    psxfmv_vector_free(vector);
    return ok;
}

bool psxfmv_find_vectors(const char *top, const vector_sink *sink, psxfmv_report *report) {
    search self = {.import.sink = sink};
    bool has_refused = false;
    self.import.is_stopped = !push(&self, psxfmv_format(report, "%s", top), report);
    for (bool is_top = true; self.pending_count != 0; is_top = false) {
        char *path = self.pending[--self.pending_count];
        if (!self.import.is_stopped &&
            !(psxfmv_is_folder(path) ? push_folder(&self, path, report)
                                     : visit_file(&self, path, is_top, report)) &&
            !self.import.is_stopped) {
            sink->refuse(sink->context, path, report->error);
            has_refused = true;
        }
        free(path);
    }
    free(self.pending);
    if (self.import.count == 0 && !has_refused && !self.import.is_stopped) {
        struct stat status;
        const char *lack = sink->captures_only ? "no capture of a known kind is there"
                                               : "no .vec files are there, and no known captures";
        psxfmv_fail(report, "%s: %s", top, stat(top, &status) == 0 ? lack : strerror(errno));
        sink->refuse(sink->context, top, report->error);
    }
    if (!self.import.is_stopped) {
        *report->error = 0;
    }
    return !self.import.is_stopped;
}
