#include "decoder/base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "decoder/base/memory.h"

static const char *find_size(int descriptor, uint64_t *size) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return strerror(errno);
    }
    if (S_ISDIR(status.st_mode)) {
        return "is a folder, not a file";
    }
    const off_t end = lseek(descriptor, 0, SEEK_END);
    if (end < 0) {
        return "cannot seek in it; save a pipe's data to a file first";
    }
    *size = (uint64_t)end;
    return end == 0 ? "the file is empty" : NULL;
}

bool psxfmv_input_open(input_file *file, const char *path, psxfmv_report *report) {
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    *file = (input_file){.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    if (file->descriptor < 0) {
        return psxfmv_fail(report, "%s: %s", path, strerror(errno));
    }
    const char *problem = find_size(file->descriptor, &file->size);
    if (problem != NULL) {
        psxfmv_fail(report, "%s: %s", path, problem);
    } else {
        file->path = psxfmv_format(report, "%s", path);
    }
    if (file->path == NULL) {
        close(file->descriptor);
    }
    return file->path != NULL;
}

void psxfmv_input_close(input_file *file) {
    if (file->path != NULL) {
        close(file->descriptor);
        free(file->path);
    }
    *file = (input_file){0};
}

bool psxfmv_input_read(const input_file *file, uint64_t offset, void *bytes, size_t size,
                       psxfmv_report *report) {
    size_t done = 0;
    while (done < size && offset + done < file->size) {
        const ssize_t count =
            pread(file->descriptor, (uint8_t *)bytes + done, size - done, (off_t)(offset + done));
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return psxfmv_fail(report, "%s: cannot read at byte %llu: %s", file->path,
                               (unsigned long long)offset + done,
                               count == 0 ? "the file has shrunk" : strerror(errno));
        }
    }
    memset((uint8_t *)bytes + done, 0, size - done);
    return true;
}

uint8_t *psxfmv_input_load(const input_file *file, size_t limit, psxfmv_report *report) {
    if (file->size > limit) {
        psxfmv_fail(report, "%s: over the limit of %zu MiB for a file of this kind", file->path,
                    limit >> 20);
        return NULL;
    }
    uint8_t *bytes = psxfmv_allocate((size_t)file->size + 1, report);
    if (bytes != NULL && !psxfmv_input_read(file, 0, bytes, (size_t)file->size, report)) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

bool psxfmv_input_is(const input_file *file, const char *path) {
    struct stat ours;
    struct stat theirs;
    return file->path != NULL && fstat(file->descriptor, &ours) == 0 && stat(path, &theirs) == 0 &&
           ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

const char *psxfmv_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

const char *psxfmv_path_extension(const char *path) {
    const char *dot = strrchr(psxfmv_path_name(path), '.');
    return dot == NULL ? "" : dot + 1;
}

int psxfmv_path_stem_length(const char *path) {
    const char *dot = strrchr(psxfmv_path_name(path), '.');
    return (int)(dot == NULL ? strlen(path) : (size_t)(dot - path));
}
