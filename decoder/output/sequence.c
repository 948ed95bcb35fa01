#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "decoder/base/input.h"
#include "decoder/base/memory.h"
#include "decoder/output/formats.h"

/* The path is never a printf format: only the first %d or %0Nd of the file's name is a number. */
char *psxfmv_sequence_name(file_sequence *self, psxfmv_report *report) {
    const char *path = self->path;
    const uint32_t number = ++self->done;
    const char *name = psxfmv_path_name(path);
    const int usual_digits = self->total < 10000 ? 4 : snprintf(NULL, 0, "%u", self->total);
    struct stat status;
    if (*name == 0 || (stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        return psxfmv_format(report, "%s%s%0*u.%s", path, *name == 0 ? "" : "/", usual_digits,
                             number, self->extension);
    }
    for (const char *at = name; (at = strchr(at, '%')) != NULL; at++) {
        const size_t digits = strspn(at + 1, "0123456789");
        if (digits <= 2 && at[1 + digits] == 'd') {
            return psxfmv_format(report, "%.*s%0*u%s", (int)(at - path), path,
                                 (int)strtol(at + 1, NULL, 10), number, at + digits + 2);
        }
    }
    if (self->total == 1) {
        return psxfmv_format(report, "%s", path);
    }
    const char *dot = strrchr(name, '.');
    const char *ending = dot != NULL ? dot : name + strlen(name);
    return psxfmv_format(report, "%.*s-%0*u%s", (int)(ending - path), path, usual_digits, number,
                         ending);
}

bool psxfmv_sequence_check_free(file_sequence self, psxfmv_report *report) {
    bool ok = true;
    while (ok && self.done < self.last) {
        char *name = psxfmv_sequence_name(&self, report);
        ok = name != NULL && psxfmv_file_check_free(name, report);
        free(name);
    }
    return ok;
}

bool psxfmv_sequence_create(file_sequence *self, output_file *file, bool force,
                            psxfmv_report *report) {
    char *name = psxfmv_sequence_name(self, report);
    const bool ok = name != NULL && psxfmv_file_create(file, name, force, report);
    free(name);
    return ok;
}
