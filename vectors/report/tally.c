/* Counts by area, evidence and cause, and where to start. */
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/report/results.h"

static bool fits_exactly(const result *one) {
    return one->comparison != NULL && one->comparison->fit == FIT_EXACT;
}

static bool is_explained_by(const result *one, const char *stage) {
    for (unsigned fault = 0; fits_exactly(one) && fault < FAULTS; fault++) {
        if ((one->comparison->faults >> fault & 1) &&
            strcmp(psxfmv_faults[fault].stage, stage) == 0) {
            return true;
        }
    }
    return false;
}

/* Each of these suites leans only on the stages before it. So the first to fail is at fault, unless
 * most of its failures have a known cause elsewhere. */
static void find_first_stage(const result_list *list, tally *self) {
    static const char *const suites[][2] = {
        {"mdec-idct", "IDCT"},     {"mdec-dequantiser", "dequantiser"}, {"mdec-codes", "codes"},
        {"mdec-colour", "colour"}, {"mdec-output", "output"},           {"mdec-order", "order"},
        {"xa-adpcm", "ADPCM"}};
    for (size_t suite = 0; suite < COUNT_OF(suites) && self->first_stage == NULL; suite++) {
        unsigned failures = 0;
        unsigned votes[COUNT_OF(suites)] = {0};
        for (const result *one = list->results; one < list->results + list->count; one++) {
            if (one->comparison != NULL && strcmp(one->area, suites[suite][0]) == 0) {
                failures++;
                for (size_t i = 0; i < COUNT_OF(suites); i++) {
                    votes[i] += is_explained_by(one, suites[i][1]);
                }
            }
        }
        size_t best = suite;
        for (size_t i = 0; i < COUNT_OF(suites); i++) {
            best = votes[i] > votes[best] && 2 * votes[i] > failures ? i : best;
        }
        self->first_stage = failures != 0 ? suites[best][1] : NULL;
        self->first_area = failures != 0 ? suites[suite][0] : NULL;
    }
}

static void count_in(tally_row *rows, size_t *count, const char *name, outcome_kind outcome) {
    size_t row = *count;
    while (row > 0 && strcmp(rows[row - 1].name, name) != 0) {
        row--;
    }
    if (row == 0) {
        row = ++*count;
        rows[row - 1].name = name;
    }
    rows[row - 1].counts[outcome]++;
}

bool psxfmv_tally(const result_list *list, tally *self, psxfmv_report *report) {
    *self = (tally){.areas = psxfmv_allocate((list->count + 1) * sizeof *self->areas, report)};
    size_t origin_count = ORIGINS;
    for (size_t i = 0; i < ORIGINS; i++) {
        self->origins[i].name = psxfmv_origin_names[i];
    }
    for (size_t i = 0; self->areas != NULL && i < list->count; i++) {
        const result *one = &list->results[i];
        if (one->outcome != UNREADABLE) {
            count_in(self->areas, &self->area_count, one->area, one->outcome);
            count_in(self->origins, &origin_count, one->origin, one->outcome);
        }
        for (unsigned fault = 0; fits_exactly(one) && fault < FAULTS; fault++) {
            self->causes[fault] += (unsigned)(one->comparison->faults >> fault & 1);
        }
        self->unexplained += one->outcome == FAILED && !fits_exactly(one);
    }
    if (list->count != 0) {
        find_first_stage(list, self);
    }
    return self->areas != NULL;
}
