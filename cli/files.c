/* Outputs other than decoded items. */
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
