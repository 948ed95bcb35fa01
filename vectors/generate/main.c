#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "vectors/generate/generate.h"

enum { SEED = 1994 };

static const char *folder;

void give_up(const char *file, const char *trouble) {
    fprintf(stderr, "generate-suites: %s: %s\n", file, trouble);
    exit(EXIT_FAILURE);
}

void draft_open(draft *self, const char *file, const char *name, const char *evidence) {
    *self = (draft){.file = file, .random = {SEED}};
    for (const char *at = file; *at != 0; at++) {
        self->random.state = 31 * self->random.state + (uint8_t)*at;
    }
    psxfmv_writer_open(&self->writer, "model", name, evidence);
}

void draft_save(draft *self) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%.*s", folder, (int)strcspn(self->file, "/"), self->file);
    const bool has_folder = mkdir(path, 0777) == 0 || errno == EEXIST;
    insist(has_folder, path, strerror(errno));
    snprintf(path, sizeof path, "%s/%s.vec", folder, self->file);
    const char *text = psxfmv_writer_text(&self->writer, &(psxfmv_report){0});
    FILE *out = text == NULL ? NULL : fopen(path, "w");
    const bool is_written = out != NULL && fputs(text, out) >= 0;
    const bool is_closed = out != NULL && fclose(out) == 0;
    insist(is_written && is_closed, path, strerror(errno));
    psxfmv_writer_close(&self->writer);
    psxfmv_device_close(self->model);
    psxfmv_vector_free(self->preamble);
}

int main(int argc, char **argv) {
    insist(argc == 2, "usage", "generate-suites FOLDER");
    folder = argv[1];
    generate_pictures();
    generate_adpcm();
    generate_mdec_traffic();
    generate_cd_traffic();
    return 0;
}
