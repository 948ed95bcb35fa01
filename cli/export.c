/* verify --export-json: a file for each area, with a vector on each line. */
#include <stdlib.h>

#include "cli/cli.h"
#include "decoder/base/memory.h"
#include "vectors/report/results.h"
#include "vectors/sources.h"

typedef struct {
    json_t *areas;
    bool has_refused;
} collection;

static bool take(void *context, const char *path, const psxfmv_vector *vector, const char *text,
                 psxfmv_report *report) {
    (void)text;
    const collection *self = context;
    char *area = psxfmv_area_of(path);
    if (area != NULL && json_object_get(self->areas, area) == NULL) {
        json_object_set_new_nocheck(self->areas, area, json_array());
    }
    const bool ok = area != NULL && json_array_append_new(json_object_get(self->areas, area),
                                                          psxfmv_vector_json(vector, path)) == 0;
    free(area);
    return ok || psxfmv_fail(report, "out of memory");
}

static void refuse(void *context, const char *path, const char *message) {
    (void)path;
    ((collection *)context)->has_refused = true;
    print_message("", message);
}

static bool write_area(const arguments *args, const char *area, const json_t *vectors,
                       psxfmv_report *report) {
    output_file file = {0};
    char *path = psxfmv_format(report, "%s/%s.json", args->export_folder, area);
    bool ok = path != NULL && psxfmv_file_make_folders(path, report) &&
              open_report(args, path, &file, report);
    for (size_t i = 0; ok && i < json_array_size(vectors); i++) {
        fputs(i == 0 ? "[\n" : ",\n", file.stream);
        json_dumpf(json_array_get(vectors, i), file.stream, JSON_COMPACT);
    }
    ok = ok && psxfmv_advance(report, (psxfmv_progress){"exporting", "vectors", 0, 0}) &&
         psxfmv_file_write(&file, "\n]\n", 3, report) && psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    free(path);
    return ok;
}

exit_status export_vectors(const arguments *args, psxfmv_report *report) {
    catch_interrupts();
    collection self = {json_object(), false};
    const vector_sink sink = {.context = &self, .take = take, .refuse = refuse};
    bool ok = true;
    for (int i = 0; ok && i < args->input_count; i++) {
        ok = psxfmv_find_vectors(args->inputs[i], &sink, report);
    }
    size_t count = 0;
    for (void *at = json_object_iter(self.areas); ok && at != NULL;
         at = json_object_iter_next(self.areas, at)) {
        ok = write_area(args, json_object_iter_key(at), json_object_iter_value(at), report);
        count += json_array_size(json_object_iter_value(at));
    }
    if (ok) {
        printf("%zu vectors in %zu files\n", count, json_object_size(self.areas));
    }
    json_decref(self.areas);
    return ok && !self.has_refused ? EXIT_DONE : EXIT_TROUBLE;
}
