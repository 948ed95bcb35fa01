/* Escaping, and JUnit's XML. */
#include <string.h>

#include "decoder/base/input.h"
#include "vectors/report/results.h"

void psxfmv_markup_text(const char *text, FILE *out) {
    for (; *text != 0; text++) {
        if (strchr("&<>\"'\n", *text) != NULL) {
            fprintf(out, "&#%d;", *text);
        } else if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0) {
            /* XML has no way to hold these two. */
            fputc('?', out);
            text += 2;
        } else {
            fputc(*text, out);
        }
    }
}

static void put_attribute(const char *name, const char *value, FILE *out) {
    fprintf(out, " %s=\"", name);
    psxfmv_markup_text(value, out);
    fputc('"', out);
}

static void put_case(const result *one, FILE *out) {
    static const char *const elements[OUTCOMES] = {NULL, "failure", "skipped", "error"};
    fputs("    <testcase", out);
    put_attribute("classname", one->area, out);
    put_attribute("name", psxfmv_path_name(one->path), out);
    put_attribute("file", one->path, out);
    if (one->outcome == PASSED) {
        fputs("/>\n", out);
        return;
    }
    fprintf(out, ">\n      <%s", elements[one->outcome]);
    put_attribute("message", one->message, out);
    fputc('>', out);
    psxfmv_markup_text(one->name, out);
    if (one->comparison != NULL) {
        /* These words are all ours, and never hold the mark that ends the section. */
        fputs("<![CDATA[\n", out);
        psxfmv_comparison_print(one->comparison, "", true, out);
        fputs("]]>", out);
    }
    fprintf(out, "</%s>\n    </testcase>\n", elements[one->outcome]);
}

static void put_counts(const unsigned counts[OUTCOMES], FILE *out) {
    fprintf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n",
            counts[PASSED] + counts[FAILED] + counts[SKIPPED] + counts[UNREADABLE], counts[FAILED],
            counts[UNREADABLE], counts[SKIPPED]);
}

static void put_suite(const result_list *list, const tally_row *row, FILE *out) {
    fputs("  <testsuite", out);
    put_attribute("name", row->name, out);
    put_counts(row->counts, out);
    for (size_t i = 0; i < list->count; i++) {
        const result *one = &list->results[i];
        if (row->counts[one->outcome] != 0 &&
            (one->outcome == UNREADABLE || strcmp(one->area, row->name) == 0)) {
            put_case(one, out);
        }
    }
    fputs("  </testsuite>\n", out);
}

void psxfmv_junit_write(const result_list *list, const tally *counts, FILE *out) {
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", out);
    put_attribute("name", list->device_name, out);
    put_counts(list->totals, out);
    for (size_t i = 0; i < counts->area_count; i++) {
        put_suite(list, &counts->areas[i], out);
    }
    if (list->totals[UNREADABLE] != 0) {
        put_suite(list, &(tally_row){"unreadable", {[UNREADABLE] = list->totals[UNREADABLE]}}, out);
    }
    fputs("</testsuites>\n", out);
}
