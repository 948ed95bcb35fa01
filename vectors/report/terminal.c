#include "decoder/base/input.h"
#include "vectors/report/results.h"

void psxfmv_result_print(const result *one, FILE *out) {
    static const char *const words[OUTCOMES] = {"pass", "FAIL", "skip", "BAD "};
    fprintf(out, "%s  %-10s  %s/%s%s%s", words[one->outcome], one->origin, one->area,
            psxfmv_path_name(one->path), *one->name == 0 ? "" : ": ", one->name);
    if (one->outcome == SKIPPED) {
        fprintf(out, " (%s)", one->message);
    } else if (one->outcome != PASSED) {
        fprintf(out, "\n%s", one->message);
    }
    fputc('\n', out);
    if (one->comparison != NULL) {
        const picture_shape shape = one->comparison->shape;
        psxfmv_comparison_print(one->comparison, "  ", shape.width * shape.height > 64, out);
    }
}

static void print_table(const char *heading, const tally_row *rows, size_t count, FILE *out) {
    fprintf(out, "\n%-20s %7s %7s %7s\n", heading, "passed", "failed", "skipped");
    for (const tally_row *row = rows; row < rows + count; row++) {
        if (row->counts[PASSED] + row->counts[FAILED] + row->counts[SKIPPED] != 0) {
            fprintf(out, "%-20s %7u %7u %7u\n", row->name, row->counts[PASSED], row->counts[FAILED],
                    row->counts[SKIPPED]);
        }
    }
}

static void print_causes(const tally *counts, FILE *out) {
    fprintf(out, "\nvectors  cause\n");
    for (unsigned fault = 0; fault < FAULTS; fault++) {
        if (counts->causes[fault] != 0) {
            fprintf(out, "%7u  %s: %s\n", counts->causes[fault], psxfmv_faults[fault].stage,
                    psxfmv_faults[fault].cause);
        }
    }
    if (counts->unexplained != 0) {
        fprintf(out, "%7u  none that is known\n", counts->unexplained);
    }
    if (counts->first_stage != NULL) {
        fprintf(out, "\nStart with the %s stage, and the vectors in %s.\n", counts->first_stage,
                counts->first_area);
    }
}

void psxfmv_summary_print(const result_list *list, const tally *counts, FILE *out) {
    if (list->count > 1 && counts->area_count != 0) {
        print_table("area", counts->areas, counts->area_count, out);
        print_table("evidence", counts->origins, ORIGINS, out);
        if (list->totals[FAILED] != 0) {
            print_causes(counts, out);
        }
        fputc('\n', out);
    }
    fprintf(out, "%s, at the %s level: ", list->device_name, psxfmv_level_names[list->level]);
    for (unsigned outcome = 0; outcome < OUTCOMES; outcome++) {
        if (outcome <= FAILED || list->totals[outcome] != 0) {
            fprintf(out, "%s%u %s", outcome == 0 ? "" : ", ", list->totals[outcome],
                    psxfmv_outcome_names[outcome]);
        }
    }
    fputc('\n', out);
}
