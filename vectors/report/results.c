#include "vectors/report/results.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "vectors/sources.h"

const char *const psxfmv_outcome_names[OUTCOMES] = {"passed", "failed", "skipped", "unreadable"};

/* Takes the text. */
static char *fit_to_show(result_list *list, char *text, bool has_lines) {
    list->is_incomplete |= text == NULL;
    for (char *line = text; line != NULL;) {
        char *end = has_lines ? strchr(line, '\n') : NULL;
        if (end != NULL) {
            *end = 0;
        }
        psxfmv_text_make_fit_to_show(line);
        if (end != NULL) {
            *end++ = '\n';
        }
        line = end;
    }
    return text;
}

static void release(result *one) {
    free(one->path);
    free(one->area);
    free(one->name);
    free(one->source);
    free(one->message);
    psxfmv_verdict_release(&(psxfmv_verdict){.comparison = one->comparison});
}

static void add(result_list *list, result one, const char *path, const psxfmv_vector *vector,
                const char *message) {
    one.path = fit_to_show(list, strdup(path), false);
    one.area = fit_to_show(list, psxfmv_area_of(path), false);
    one.name = fit_to_show(list, strdup(vector == NULL ? "" : vector->name), false);
    one.source = fit_to_show(list, strdup(vector == NULL ? "" : vector->source), false);
    one.message = fit_to_show(list, strdup(message), true);
    result *all = psxfmv_reserve(list->results, &list->capacity, list->count + 1, sizeof *all,
                                 &(psxfmv_report){0});
    list->results = all != NULL ? all : list->results;
    list->is_incomplete |= all == NULL;
    if (list->is_incomplete) {
        release(&one);
        return;
    }
    list->results[list->count++] = one;
    list->totals[one.outcome]++;
    if (list->on_result != NULL) {
        list->on_result(list->context, &one);
    }
}

static bool take(void *context, const char *path, const psxfmv_vector *vector, const char *text,
                 psxfmv_report *report) {
    (void)text;
    result_list *list = context;
    psxfmv_verdict verdict;
    list->is_incomplete |=
        !psxfmv_vector_run_on(vector, list->device, list->level, &verdict, report);
    const outcome_kind otherwise = verdict.skipped ? SKIPPED : FAILED;
    add(list,
        (result){.outcome = verdict.passed ? PASSED : otherwise,
                 .origin = vector->origin,
                 .checks = verdict.checks,
                 .comparison = verdict.comparison},
        path, vector, verdict.failure);
    return !list->is_incomplete;
}

static void refuse(void *context, const char *path, const char *message) {
    add(context, (result){.outcome = UNREADABLE, .origin = ""}, path, NULL, message);
}

bool psxfmv_results_run(result_list *list, const char *path, psxfmv_report *report) {
    const vector_sink sink = {.context = list, .take = take, .refuse = refuse};
    const bool ok = psxfmv_find_vectors(path, &sink, report) && !list->is_incomplete;
    snprintf(list->device_name, sizeof list->device_name, "%s",
             list->device->name != NULL ? list->device->name : "the device");
    psxfmv_text_make_fit_to_show(list->device_name);
    return ok || psxfmv_fail(report, "out of memory");
}

void psxfmv_results_release(result_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        release(&list->results[i]);
    }
    free(list->results);
}

static void print_unless_fine(void *out, const result *latest) {
    if (latest->outcome == FAILED || latest->outcome == UNREADABLE) {
        psxfmv_result_print(latest, out);
    }
}

bool psxfmv_verify(const psxfmv_device *device, psxfmv_level level, const char *path, FILE *out) {
    psxfmv_report report = {0};
    result_list list = {
        .device = device, .level = level, .on_result = print_unless_fine, .context = out};
    tally counts = {0};
    const bool ok =
        psxfmv_results_run(&list, path, &report) && psxfmv_tally(&list, &counts, &report);
    if (ok) {
        psxfmv_summary_print(&list, &counts, out);
    } else {
        fprintf(out, "%s\n", report.error);
    }
    free(counts.areas);
    psxfmv_results_release(&list);
    return ok && list.totals[PASSED] != 0 && list.totals[FAILED] + list.totals[UNREADABLE] == 0;
}
