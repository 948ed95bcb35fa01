/* What came of running vectors on a device, and the ways to show it. */
#ifndef PSXFMV_VECTORS_REPORT_RESULTS_H
#define PSXFMV_VECTORS_REPORT_RESULTS_H

#include <jansson.h>

#include "vectors/vector.h"

typedef enum { PASSED, FAILED, SKIPPED, UNREADABLE, OUTCOMES } outcome_kind;

extern const char *const psxfmv_outcome_names[OUTCOMES];

/* Every text is valid UTF-8, with no control character but a message's line breaks. */
typedef struct {
    outcome_kind outcome;
    char *path;
    char *area; /* the name of its folder */
    char *name;
    char *source;
    char *message;
    const char *origin; /* "" if it is unreadable */
    uint64_t checks;
    psxfmv_comparison *comparison;
} result;

/* Start from zeros, with a device and a level. */
typedef struct result_list {
    const psxfmv_device *device;
    psxfmv_level level;
    void (*on_result)(void *context, const result *latest); /* may be NULL */
    void *context;

    char device_name[64];
    result *results;
    size_t count;
    size_t capacity;
    bool is_incomplete; /* for want of memory */
    unsigned totals[OUTCOMES];
} result_list;

/* results.c. A bad file is a result; only running out of memory is a failure. */
bool psxfmv_results_run(result_list *list, const char *path, psxfmv_report *report);
void psxfmv_results_release(result_list *list);

/* tally.c */
typedef struct {
    const char *name;
    unsigned counts[OUTCOMES];
} tally_row;

typedef struct {
    tally_row *areas; /* to be freed */
    size_t area_count;
    tally_row origins[ORIGINS];
    unsigned causes[FAULTS]; /* how many vectors each fits exactly */
    unsigned unexplained;
    const char *first_stage; /* the one to look at first, or NULL */
    const char *first_area;
} tally;

bool psxfmv_tally(const result_list *list, tally *self, psxfmv_report *report);

/* terminal.c */
void psxfmv_result_print(const result *one, FILE *out);
void psxfmv_summary_print(const result_list *list, const tally *counts, FILE *out);

/* json.c. Each is NULL if memory ran out. */
json_t *psxfmv_comparison_json(const psxfmv_comparison *found);
json_t *psxfmv_results_json(const result_list *list, const tally *counts);

/* export.c: a vector itself, for a runner that is not ours. */
json_t *psxfmv_vector_json(const psxfmv_vector *vector, const char *path);

/* markup.c. The first writes text as it must be in an element or a quoted attribute. */
void psxfmv_markup_text(const char *text, FILE *out);
void psxfmv_junit_write(const result_list *list, const tally *counts, FILE *out);

/* html.c */
bool psxfmv_html_results(const result_list *list, const tally *counts, FILE *out,
                         psxfmv_report *report);
bool psxfmv_html_comparison(const char *title, const char *verdict, const psxfmv_comparison *found,
                            FILE *out, psxfmv_report *report);

#endif
