#include "decoder/output/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "decoder/base/input.h"
#include "decoder/base/memory.h"

enum { NAMES_TO_TRY = 100 };

bool psxfmv_file_fail(const output_file *file, psxfmv_report *report) {
    return psxfmv_fail(report, "%s: cannot write: %s", file->path, strerror(errno));
}

static bool is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

bool psxfmv_file_check_free(const char *path, psxfmv_report *report) {
    struct stat status;
    return lstat(path, &status) != 0 || is_special(path) ||
           psxfmv_fail(report, "%s: the file exists; --force replaces it", path);
}

static bool open_temporary(output_file *file, psxfmv_report *report) {
    const int folder_length = (int)(psxfmv_path_name(file->path) - file->path);
    for (unsigned attempt = 0; attempt < NAMES_TO_TRY; attempt++) {
        char *name = psxfmv_format(report, "%.*s.psxfmv-%ld-%u.part", folder_length, file->path,
                                   (long)getpid(), attempt);
        if (name == NULL) {
            return false;
        }
        file->stream = fopen(name, "wbx");
        if (file->stream != NULL) {
            file->temporary = name;
            return true;
        }
        const bool is_taken = errno == EEXIST;
        psxfmv_file_fail(file, report);
        free(name);
        if (!is_taken) {
            break;
        }
    }
    return false;
}

bool psxfmv_file_create(output_file *file, const char *path, bool force, psxfmv_report *report) {
    *file = (output_file){.force = force};
    if (strcmp(path, "-") == 0) {
        file->stream = stdout;
        file->path = psxfmv_format(report, "standard output");
        return file->path != NULL;
    }
    if (!force && !psxfmv_file_check_free(path, report)) {
        return false;
    }
    /* Replace what a symbolic link points to, not the link. */
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && !is_special(path)) {
        file->path = realpath(path, NULL);
    }
    if (file->path == NULL && (file->path = psxfmv_format(report, "%s", path)) == NULL) {
        return false;
    }
    if (!is_special(path)) {
        return open_temporary(file, report);
    }
    file->stream = fopen(path, "wb");
    return file->stream != NULL || psxfmv_file_fail(file, report);
}

bool psxfmv_file_write(output_file *file, const void *bytes, size_t size, psxfmv_report *report) {
    return fwrite(bytes, 1, size, file->stream) == size || psxfmv_file_fail(file, report);
}

bool psxfmv_stream_has_failed(FILE *stream) {
    if (!ferror(stream)) {
        return false;
    }
    /* Anything since may have changed errno. The output is spoilt already, so try it once more. */
    if (fputc('\n', stream) != EOF && fflush(stream) == 0) {
        errno = EIO;
    }
    return true;
}

bool psxfmv_file_commit(output_file *file, psxfmv_report *report) {
    FILE *stream = file->stream;
    if (psxfmv_stream_has_failed(stream)) {
        return psxfmv_file_fail(file, report);
    }
    file->stream = NULL;
    if ((stream == stdout ? fflush(stream) : fclose(stream)) != 0) {
        return psxfmv_file_fail(file, report);
    }
    if (file->temporary == NULL) {
        return true;
    }
    /* The name may have been taken while the file was being written. */
    if (!file->force && !psxfmv_file_check_free(file->path, report)) {
        return false;
    }
    if (rename(file->temporary, file->path) != 0) {
        return psxfmv_file_fail(file, report);
    }
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

void psxfmv_file_close(output_file *file) {
    if (file->stream != NULL && file->stream != stdout) {
        fclose(file->stream);
    }
    if (file->temporary != NULL) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->path);
    *file = (output_file){0};
}

bool psxfmv_file_make_folders(char *path, psxfmv_report *report) {
    bool ok = true;
    for (char *slash = strchr(path + 1, '/'); ok && slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        ok = mkdir(path, 0777) == 0 || errno == EEXIST ||
             psxfmv_fail(report, "%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    return ok;
}
