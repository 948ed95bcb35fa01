/* One page that needs no other file, and runs no script. */
#include <inttypes.h>
#include <stdlib.h>

#include "decoder/base/input.h"
#include "decoder/output/formats.h"
#include "vectors/report/results.h"

enum { SHOWN_WIDTH = 320, SHOWN_HEIGHT = 256 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n<style>\n"
    ":root { color-scheme: light dark }\n"
    "body { font: 15px/1.45 system-ui, sans-serif; max-width: 1060px; margin: 2em auto; "
    "padding: 0 1em; overflow-wrap: break-word }\n"
    "h1 { font-size: 1.5em } h2 { font-size: 1.2em; margin-top: 2em } h3 { font-size: 1em; margin: "
    "0 }\n"
    ".side { display: flex; flex-wrap: wrap; gap: .5em 2em; align-items: start }\n"
    "table { border-collapse: collapse } th, td { padding: .1em .7em; text-align: right }\n"
    "th:first-child, td:first-child, .words td, .words th { text-align: left; vertical-align: top "
    "}\n"
    "thead, tr + tr { border-top: 1px solid #8883 }\n"
    "section { border: 1px solid #8886; border-radius: 6px; padding: .8em 1em; margin: 1em 0 }\n"
    "pre { white-space: pre-wrap; margin: .5em 0 } figure { margin: 0 } small, figcaption { "
    "opacity: .75 }\n"
    "img { image-rendering: pixelated; max-width: 100%; height: auto; outline: 1px solid #8886 }\n"
    ".bad { color: #d32f2f; font-weight: 600 } .good { color: #2e8b3d }\n"
    "</style>\n";

static void put_element(const char *name, const char *text, FILE *out) {
    fprintf(out, "<%s>", name);
    psxfmv_markup_text(text, out);
    fprintf(out, "</%s>\n", name);
}

static void put_base64(const uint8_t *bytes, size_t size, FILE *out) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = at; i < at + 3; i++) {
            group = group << 8 | (i < size ? bytes[i] : 0);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
        }
    }
}

static bool put_view(const psxfmv_comparison *found, view_kind view, FILE *out,
                     psxfmv_report *report) {
    static const char *const captions[VIEWS] = {"expected", "actual",
                                                "difference: blue 1, yellow 2 to 8, red more"};
    psxfmv_picture picture = {0};
    char *png = NULL;
    size_t size = 0;
    output_file file = {.stream = open_memstream(&png, &size), .path = (char[]){"the page"}};
    const bool ok = (file.stream != NULL || psxfmv_fail(report, "out of memory")) &&
                    psxfmv_comparison_draw(found, view, &picture, report) &&
                    psxfmv_png_write(&file, &picture, report) && fflush(file.stream) == 0;
    if (ok) {
        const unsigned fits = min_u32(SHOWN_WIDTH / picture.width, SHOWN_HEIGHT / picture.height);
        const unsigned zoom = fits == 0 ? 1 : min_u32(fits, 16);
        fprintf(out,
                "<figure><img alt=\"%s\" width=\"%u\" height=\"%u\" src=\"data:image/png;base64,",
                captions[view], zoom * picture.width, zoom * picture.height);
        put_base64((const uint8_t *)png, size, out);
        fprintf(out, "\"><figcaption>%s</figcaption></figure>\n", captions[view]);
    }
    if (file.stream != NULL) {
        fclose(file.stream);
    }
    free(png);
    psxfmv_picture_release(&picture);
    return ok;
}

static bool put_comparison(const psxfmv_comparison *found, FILE *out, psxfmv_report *report) {
    char *text = NULL;
    size_t size = 0;
    FILE *words = open_memstream(&text, &size);
    if (words != NULL) {
        psxfmv_comparison_print(found, "", false, words);
    }
    bool ok = (words != NULL && fclose(words) == 0) || psxfmv_fail(report, "out of memory");
    put_element("pre", ok ? text : "", out);
    free(text);
    fputs("<div class=\"side\">\n", out);
    for (unsigned view = 0; ok && view < VIEWS && found->shape.width != 0; view++) {
        ok = put_view(found, (view_kind)view, out, report);
    }
    fputs("</div>\n", out);
    return ok;
}

bool psxfmv_html_comparison(const char *title, const char *verdict, const psxfmv_comparison *found,
                            FILE *out, psxfmv_report *report) {
    fputs(head, out);
    put_element("title", title, out);
    put_element("h1", title, out);
    put_element("pre", verdict, out);
    const bool ok = found->wrong == 0 || put_comparison(found, out, report);
    fputs("</html>\n", out);
    return ok;
}

static void put_table(const char *heading, const tally_row *rows, size_t count, FILE *out) {
    fprintf(out, "<table>\n<tr><th>%s<th>passed<th>failed<th>skipped\n", heading);
    for (const tally_row *row = rows; row < rows + count; row++) {
        fputs("<tr>", out);
        put_element("td", row->name, out);
        fprintf(out, "<td>%u<td%s>%u<td>%u\n", row->counts[PASSED],
                row->counts[FAILED] != 0 ? " class=\"bad\"" : "", row->counts[FAILED],
                row->counts[SKIPPED]);
    }
    fputs("</table>\n", out);
}

static void put_causes(const tally *counts, FILE *out) {
    fputs("<h2>Causes</h2>\n<table class=\"words\">\n<tr><th>vectors<th>stage<th>cause<th>fix\n",
          out);
    for (unsigned fault = 0; fault < FAULTS; fault++) {
        if (counts->causes[fault] != 0) {
            fprintf(out, "<tr><td>%u", counts->causes[fault]);
            put_element("td", psxfmv_faults[fault].stage, out);
            put_element("td", psxfmv_faults[fault].cause, out);
            put_element("td", psxfmv_faults[fault].fix, out);
        }
    }
    fprintf(out, "<tr><td>%u<td><td>none that is known<td>\n</table>\n", counts->unexplained);
}

static bool put_failure(const result *one, FILE *out, psxfmv_report *report) {
    fputs("<section><h3>", out);
    psxfmv_markup_text(one->area, out);
    fputc('/', out);
    psxfmv_markup_text(psxfmv_path_name(one->path), out);
    fputs(*one->name != 0 ? ": " : "", out);
    psxfmv_markup_text(one->name, out);
    fprintf(out, "</h3>\n<small>%s%s", one->origin, *one->source != 0 ? "; " : "");
    psxfmv_markup_text(one->source, out);
    fputs("</small>\n", out);
    put_element("pre", one->message, out);
    const bool ok = one->comparison == NULL || put_comparison(one->comparison, out, report);
    fputs("</section>\n", out);
    return ok;
}

static void put_list(const result_list *list, outcome_kind outcome, FILE *out) {
    fprintf(out, "<details><summary>%u %s</summary>\n<table class=\"words\">\n",
            list->totals[outcome], psxfmv_outcome_names[outcome]);
    for (size_t i = 0; i < list->count; i++) {
        const result *one = &list->results[i];
        if (one->outcome == outcome) {
            fputs("<tr>", out);
            put_element("td", one->area, out);
            put_element("td", psxfmv_path_name(one->path), out);
            put_element("td", one->origin, out);
            put_element("td", outcome == SKIPPED ? one->message : one->name, out);
        }
    }
    fputs("</table></details>\n", out);
}

bool psxfmv_html_results(const result_list *list, const tally *counts, FILE *out,
                         psxfmv_report *report) {
    const unsigned bad = list->totals[FAILED] + list->totals[UNREADABLE];
    char title[sizeof list->device_name + 64];
    snprintf(title, sizeof title, "psxfmv verify: %s, at the %s level", list->device_name,
             psxfmv_level_names[list->level]);
    fputs(head, out);
    put_element("title", title, out);
    put_element("h1", title, out);
    fprintf(out, "<p><span class=\"%s\">%u passed, %u failed</span>, %u skipped, %u unreadable.\n",
            bad != 0 || list->totals[PASSED] == 0 ? "bad" : "good", list->totals[PASSED],
            list->totals[FAILED], list->totals[SKIPPED], list->totals[UNREADABLE]);
    if (counts->first_stage != NULL) {
        fprintf(out, "Start with the <b>%s</b> stage, and the vectors in %s.\n",
                counts->first_stage, counts->first_area);
    }
    fputs("<div class=\"side\">\n", out);
    put_table("area", counts->areas, counts->area_count, out);
    put_table("evidence", counts->origins, ORIGINS, out);
    fputs("</div>\n", out);
    if (bad != 0) {
        put_causes(counts, out);
        fputs("<h2>Failures</h2>\n", out);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++) {
        const result *one = &list->results[i];
        ok = one->outcome == PASSED || one->outcome == SKIPPED || put_failure(one, out, report);
    }
    fputs("<h2>The rest</h2>\n", out);
    put_list(list, PASSED, out);
    put_list(list, SKIPPED, out);
    fputs("</html>\n", out);
    return ok;
}
