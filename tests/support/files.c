#include <dirent.h>
#include <math.h>
#include <png.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>

#include "tests/support/support.h"

/* Kept in a list, so that the leak checker reports only the product's leaks. */
typedef struct allocation {
    struct allocation *next;
    max_align_t bytes[];
} allocation;

void *test_memory(size_t size) {
    static allocation *volatile all;
    allocation *block = calloc(1, sizeof *block + size + 1);
    if (block == NULL) {
        abort();
    }
    block->next = all;
    all = block;
    return block->bytes;
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = test_memory(size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

blob read_file(const char *path) {
    struct stat status;
    cr_assert_eq(stat(path, &status), 0, "%s is missing", path);
    const blob file = {test_memory((size_t)status.st_size), (size_t)status.st_size};
    FILE *stream = fopen(path, "rb");
    cr_assert_not_null(stream);
    cr_assert_eq(fread(file.bytes, 1, file.size, stream), file.size);
    fclose(stream);
    return file;
}

bool file_exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0;
}

const char *scratch(const char *name) {
    static char *folder;
    if (folder == NULL) {
        mkdir(built("scratch"), 0777);
        folder = text_of("%s/XXXXXX", built("scratch"));
        cr_assert_not_null(mkdtemp(folder));
    }
    return text_of("%s/%s", folder, name);
}

unsigned count_scratch_files(void) {
    DIR *listing = opendir(scratch(""));
    unsigned count = 0;
    while (listing != NULL && readdir(listing) != NULL) {
        count++;
    }
    cr_assert(listing != NULL && closedir(listing) == 0);
    return count - 2;
}

const char *write_scratch(const char *name, const void *bytes, size_t size) {
    const char *path = scratch(name);
    FILE *stream = fopen(path, "wb");
    cr_assert_not_null(stream, "cannot create %s", path);
    cr_assert_eq(fwrite(bytes, 1, size, stream), size);
    cr_assert_eq(fclose(stream), 0);
    return path;
}

const char *write_scratch_text(const char *name, const char *text) {
    return write_scratch(name, text, strlen(text));
}

const char *test_data(const char *name) {
    const char *folder = getenv("PSXFMV_TEST_DATA");
    if (folder == NULL || *folder == 0) {
        cr_skip_test("PSXFMV_TEST_DATA is not set");
    }
    const char *path = text_of("%s/%s", folder, name);
    cr_assert(file_exists(path), "%s is missing", path);
    return path;
}

void expect_same(blob actual, blob expected, const char *what) {
    cr_assert_eq(actual.size, expected.size, "%s: %zu bytes, not %zu", what, actual.size,
                 expected.size);
    cr_assert_gt(actual.size, 0, "%s: nothing to compare", what);
    size_t at = 0;
    while (at < actual.size && actual.bytes[at] == expected.bytes[at]) {
        at++;
    }
    cr_assert_eq(at, actual.size, "%s: byte %zu is %02x, not %02x", what, at, actual.bytes[at],
                 expected.bytes[at]);
}

void expect_text(const char *text, const char *part) {
    cr_assert_not_null(strstr(text, part), "\"%s\" is not in: %s", part, text);
}

double psnr(blob a, blob b) {
    cr_assert(a.size == b.size && a.size != 0, "%zu bytes against %zu", a.size, b.size);
    double error = 0;
    for (size_t i = 0; i < a.size; i++) {
        error += pow(a.bytes[i] - b.bytes[i], 2);
    }
    return 10 * log10(255.0 * 255 * (double)a.size / error);
}

blob slice(blob whole, size_t start, size_t size) {
    cr_assert_leq(start + size, whole.size);
    return (blob){whole.bytes + start, size};
}

blob read_png(const char *path, unsigned channels, unsigned width, unsigned height) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    cr_assert(png_image_begin_read_from_file(&image, path), "%s: %s", path, image.message);
    cr_assert(image.width == width && image.height == height);
    image.format = channels == 3 ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
    const size_t size = (size_t)width * height * channels;
    const blob pixels = {test_memory(size), size};
    cr_assert(png_image_finish_read(&image, NULL, pixels.bytes, 0, NULL));
    return pixels;
}
