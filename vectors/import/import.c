#include "vectors/import/import.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/base/memory.h"

enum { LOG_LIMIT = 4 << 20, BANNER_LINES = 40, MOST_RESULTS = 1000 };

/* A try is charged for powering on, as well as for its cycles. */
enum { SEEDS = 200, TRY_CYCLES = PSXFMV_CLOCK_HZ };

static const struct {
    const char *banner;
    const char *test;
    bool is_from_ps1_tests;
    bool (*import)(importer *self, psxfmv_report *report);
} logs[] = {
    {"mdec/4bit", "4bit", true, psxfmv_import_grey_block},
    {"mdec/8bit", "8bit", true, psxfmv_import_grey_block},
    {"mdec/step-by-step-log", "step-by-step-log", true, psxfmv_import_steps},
    {"cdrom/header-valid-bit", "getloc", true, psxfmv_import_getloc},
    {"cdrom/disc-swap", "disc-swap", true, psxfmv_import_disc_swap},
    {"cdrom/timing", "timing", true, psxfmv_import_command_times},
    {"mdec/mdec-idct", "mdec-idct", false, psxfmv_import_idct},
    {"mdec/mdec-time", "mdec-time", false, psxfmv_import_mdec_times},
    {"cdrom/cd-queue", "cd-queue", false, psxfmv_import_queue},
    {"cdrom/cd-xa", "cd-xa", false, psxfmv_import_xa},
};

static bool import_log(importer *self, bool is_too_long, psxfmv_report *report) {
    for (char *line;
         self->log.line < BANNER_LINES && (line = psxfmv_text_line(&self->log)) != NULL;) {
        const char *banner = psxfmv_text_word(&line);
        for (size_t i = 0; banner != NULL && i < COUNT_OF(logs); i++) {
            if (strcmp(banner, logs[i].banner) == 0) {
                const size_t before = self->count;
                self->is_recognised = true;
                self->test = logs[i].test;
                self->is_from_ps1_tests = logs[i].is_from_ps1_tests;
                if (is_too_long) {
                    return psxfmv_fail(report, "%s: over the limit of %d MiB for a log", self->path,
                                       LOG_LIMIT >> 20);
                }
                return logs[i].import(self, report) &&
                       (self->count != before ||
                        psxfmv_warn(report, "%s: the log has no result that makes a vector",
                                    self->path));
            }
        }
    }
    return true;
}

bool psxfmv_import_file(importer *self, const char *path, psxfmv_report *report) {
    const char *extension = psxfmv_path_extension(path);
    self->path = path;
    self->results = 0;
    self->search_cycles = 0;
    if (strcmp(psxfmv_path_name(path), "sunset.mdec") == 0) {
        self->test = "frame";
        self->is_from_ps1_tests = true;
        return psxfmv_import_frame(self, report);
    }
    input_file file = {0};
    psxfmv_report quiet = {0};
    const bool is_open = (strcasecmp(extension, "log") == 0 || strcasecmp(extension, "txt") == 0) &&
                         psxfmv_input_open(&file, path, &quiet);
    /* A long file is an error only if it has a banner. */
    const bool is_too_long = file.size > LOG_LIMIT;
    file.size = is_too_long ? LOG_LIMIT : file.size;
    const bool is_text = is_open && psxfmv_text_open(&self->log, &file, LOG_LIMIT, &quiet);
    psxfmv_input_close(&file);
    const bool ok = !is_text || import_log(self, is_too_long, report);
    free(self->log.text);
    self->log = (text_reader){0};
    return ok;
}

bool psxfmv_import_hand_over(importer *self, const char *path, const psxfmv_vector *vector,
                             const char *text, psxfmv_report *report) {
    self->count++;
    self->is_stopped = !self->sink->take(self->sink->context, path, vector, text, report);
    return !self->is_stopped;
}

void psxfmv_import_begin(const importer *self, vector_writer *writer, const char *name) {
    char source[400];
    snprintf(source, sizeof source, "%s, %s, %.255s",
             self->is_from_ps1_tests ? "JaCzekanski/ps1-tests (MIT)"
                                     : "AngryEmpathPS1/ps1-console-tests (CC BY 4.0)",
             self->test, psxfmv_path_name(self->path));
    psxfmv_writer_open(writer, "captured", name, source);
}

bool psxfmv_import_count(importer *self, psxfmv_report *report) {
    return ++self->results <= MOST_RESULTS ||
           psxfmv_fail(report, "%s:%u: over the limit of 1,000 results in a log", self->path,
                       self->log.line);
}

bool psxfmv_import_expected(const importer *self, const char *what, psxfmv_report *report) {
    return psxfmv_fail(report, "%s:%u: expected %s", self->path, self->log.line, what);
}

char *psxfmv_import_sibling(const importer *self, const char *name, psxfmv_report *report) {
    return psxfmv_format(report, "%.*s%s", (int)(psxfmv_path_name(self->path) - self->path),
                         self->path, name);
}

/* In ps1-tests a test has a folder to itself. Elsewhere many logs share one. */
static char *place_of(const importer *self, const char *part, psxfmv_report *report) {
    const char *name = psxfmv_path_name(self->path);
    const int folder = (int)(name - self->path);
    if (strcmp(name, "psx.log") == 0 || strcmp(self->test, "frame") == 0) {
        return psxfmv_format(report, "%.*s%s.vec", folder, self->path, part);
    }
    return psxfmv_format(report, "%.*s%s/%.*s-%s.vec", folder, self->path, self->test,
                         (int)(psxfmv_path_extension(name) - name - 1), name, part);
}

static bool passes(importer *self, const psxfmv_vector *vector, const psxfmv_device *model,
                   psxfmv_report *report) {
    psxfmv_verdict verdict;
    psxfmv_vector_run_on(vector, model, PSXFMV_LEVEL_TIMING, &verdict, report);
    psxfmv_verdict_release(&verdict);
    self->search_cycles += TRY_CYCLES + verdict.cycles;
    return verdict.passed;
}

static bool may_search(const importer *self) {
    return self->search_cycles < MOST_VECTOR_CYCLES;
}

/* 0 for none. */
static uint32_t find_seed(importer *self, psxfmv_vector *vector, chance luck,
                          psxfmv_report *report) {
    psxfmv_device *model =
        luck != CHANCE_NONE && may_search(self) ? psxfmv_device_model(report) : NULL;
    uint32_t found = 0;
    if (model != NULL && (luck == CHANCE_ALWAYS || !passes(self, vector, model, report))) {
        for (uint32_t seed = 1; seed <= SEEDS && found == 0 && may_search(self); seed++) {
            vector->config = (psxfmv_cdrom_config){.has_jitter = true, .seed = seed};
            found = passes(self, vector, model, report) ? seed : 0;
        }
    }
    psxfmv_device_close(model);
    return found;
}

static char *with_seed(importer *self, const char *path, const char *text, chance luck,
                       psxfmv_report *report) {
    psxfmv_vector *vector = psxfmv_vector_parse(path, text, report);
    if (vector == NULL) {
        return NULL;
    }
    const uint32_t seed = find_seed(self, vector, luck, report);
    psxfmv_vector_free(vector);
    const char *disc = strstr(text, "\ndisc ");
    if (seed == 0 || disc == NULL) {
        return psxfmv_format(report, "%s", text);
    }
    return psxfmv_format(
        report,
        "%.*s\njitter %u    # consoles vary here; this seed of the model gives this outcome%s",
        (int)(disc - text), text, seed, disc);
}

bool psxfmv_import_end(importer *self, vector_writer *writer, const char *part, chance luck,
                       psxfmv_report *report) {
    const char *draft =
        psxfmv_import_count(self, report) ? psxfmv_writer_text(writer, report) : NULL;
    char *path = draft == NULL ? NULL : place_of(self, part, report);
    char *text = path == NULL ? NULL : with_seed(self, path, draft, luck, report);
    psxfmv_vector *vector = text == NULL ? NULL : psxfmv_vector_parse(path, text, report);
    const bool ok = vector != NULL && psxfmv_import_hand_over(self, path, vector, text, report);
    psxfmv_vector_free(vector);
    free(text);
    free(path);
    psxfmv_writer_close(writer);
    return ok;
}
