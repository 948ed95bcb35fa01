/* Outputs other than decoded items. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/cli.h"

static bool is_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return a != NULL && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool open_report(const arguments *args, const char *path, output_file *file,
                 psxfmv_report *report) {
    if (path == NULL) {
        return true;
    }
    bool is_input = is_same_file(args->input, path);
    for (int i = 0; i < args->input_count; i++) {
        is_input |= is_same_file(args->inputs[i], path);
    }
    return is_input ? psxfmv_fail(report, "%s: the output would replace an input", path)
                    : psxfmv_file_create(file, path, (args->given & WITH(FORCE)) != 0, report);
}

bool make_folders_for(char *path, psxfmv_report *report) {
    bool ok = true;
    for (char *slash = strchr(path + 1, '/'); ok && slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        ok = mkdir(path, 0777) == 0 || errno == EEXIST ||
             psxfmv_fail(report, "%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    return ok;
}
