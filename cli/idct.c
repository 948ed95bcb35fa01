#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "bench/idct/lab.h"
#include "cli/cli.h"
#include "decoder/base/input.h"
#include "decoder/base/text.h"
#include "decoder/output/file.h"

typedef struct {
    variant_list list;
    lab_results lab;
    char workload[256];
    psxfmv_media *media;
    const psxfmv_item *item;
    output_file chart;
} experiment;

exit_status find_idct(variant_list *list, const char *name, psxfmv_idct *idct,
                      psxfmv_report *report) {
    if (list->count == 0 && !psxfmv_variants_list(list, report)) {
        return EXIT_TROUBLE;
    }
    const idct_variant *variant = psxfmv_variants_find(list, name, report);
    if (variant == NULL) {
        return psxfmv_variant_is_path(name) ? EXIT_TROUBLE : EXIT_USAGE;
    }
    *idct = variant->idct;
    return EXIT_DONE;
}

static void print_table(const experiment *self) {
    int width = (int)strlen("console-avx512");
    for (size_t v = 0; v < self->list.count; v++) {
        const int length = (int)strlen(self->list.variants[v].name);
        width = length > width ? length : width;
    }
    printf("Against the console, on %" PRIu64 " blocks of %s\n\n", self->lab.blocks,
           self->workload);
    printf("%-*s   differ  largest     bias   PSNR  ns a block (range)\n", width, "");
    for (size_t v = 0; v < self->list.count; v++) {
        const idct_result *result = &self->lab.results[v];
        printf("%-*s %7.2f%% %8d %+8.4f %6.1f %7.1f  (%.1f to %.1f)\n", width,
               self->list.variants[v].name, 100 * result->differing, result->largest_error,
               result->bias, result->psnr, result->nanoseconds.median, result->nanoseconds.least,
               result->nanoseconds.most);
    }
    printf("\nAgainst the ideal, by IEEE 1180\n\n");
    printf("%-*s  peak  pixel MSE  overall MSE  pixel mean  overall mean\n", width, "");
    printf("%-*s     1     0.0600       0.0200      0.0150        0.0015\n", width, "(limit)");
    for (size_t v = 0; v < self->list.count; v++) {
        const ieee_result *ieee = &self->lab.ieee[v];
        printf("%-*s %5d %10.4f %12.4f %11.4f %13.4f  %s%s%s\n", width, self->list.variants[v].name,
               ieee->peak, ieee->pixel_mse, ieee->overall_mse, ieee->pixel_mean, ieee->overall_mean,
               ieee->passes ? "pass" : "fail", ieee->is_8_bit ? ", within 8 bits" : "",
               ieee->keeps_zero ? "" : ", and zeros do not stay zeros");
    }
}

static json_t *variant_json(const char *name, const idct_result *result, const ieee_result *ieee) {
    const spread time = result->nanoseconds;
    return json_pack(
        "{ss sf si sf so s{sf sf sf} s{si sf sf sf sf sb sb sb}}", "name", name, "differing",
        result->differing, "largest_error", result->largest_error, "bias", result->bias, "psnr",
        isinf(result->psnr) ? json_null() : json_real(result->psnr), "nanoseconds", "median",
        time.median, "least", time.least, "most", time.most, "ieee1180", "peak", ieee->peak,
        "pixel_mse", ieee->pixel_mse, "overall_mse", ieee->overall_mse, "pixel_mean",
        ieee->pixel_mean, "overall_mean", ieee->overall_mean, "keeps_zero", ieee->keeps_zero,
        "within_8_bits", ieee->is_8_bit, "pass", ieee->passes);
}

static json_t *lab_json(const experiment *self) {
    json_t *variants = json_array();
    for (size_t v = 0; v < self->list.count; v++) {
        json_array_append_new(variants, variant_json(self->list.variants[v].name,
                                                     &self->lab.results[v], &self->lab.ieee[v]));
    }
    return json_pack("{ss sI so}", "workload", self->workload, "blocks",
                     (json_int_t)self->lab.blocks, "variants", variants);
}

static exit_status open_workload(experiment *self, const arguments *args, psxfmv_report *report) {
    if (args->input_count == 0) {
        snprintf(self->workload, sizeof self->workload, "IEEE 1180 noise");
        return EXIT_DONE;
    }
    const char *path = args->inputs[0];
    snprintf(self->workload, sizeof self->workload, "%s", psxfmv_path_name(path));
    self->media = psxfmv_media_open(path, report);
    if (self->media == NULL) {
        return EXIT_TROUBLE;
    }
    const exit_status status =
        choose_item(args, self->media, PSXFMV_ITEM_VIDEO, &self->item, report);
    if (status != EXIT_DONE) {
        return status;
    }
    if (self->item->frames == 0) {
        psxfmv_fail(report, "%s: the item is %s, and has no blocks", path,
                    psxfmv_item_noun(self->item->type));
        return EXIT_USAGE;
    }
    if (self->item->codec == NULL) {
        psxfmv_fail(report, "%s: the item has a bitstream that is not known", path);
        return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}

static exit_status measure(experiment *self, const arguments *args, psxfmv_report *report) {
    psxfmv_text_make_fit_to_show(self->workload);
    for (size_t v = 0; v < self->list.count; v++) {
        psxfmv_text_make_fit_to_show(self->list.variants[v].name);
    }
    if (args->output != NULL &&
        ((self->media != NULL && !check_not_input(self->media, args->output, report)) ||
         !psxfmv_file_create(&self->chart, args->output, (args->given & WITH(FORCE)) != 0,
                             report))) {
        return EXIT_TROUBLE;
    }
    if (!psxfmv_lab_measure(&self->list, self->media, self->item, &self->lab, report)) {
        return EXIT_TROUBLE;
    }
    if (args->output != NULL) {
        psxfmv_lab_chart(self->chart.stream, &self->list, &self->lab, self->workload);
        if (!psxfmv_file_commit(&self->chart, report)) {
            return EXIT_TROUBLE;
        }
    }
    if (args->given & WITH(JSON)) {
        return print_json(lab_json(self), report);
    }
    if (!fills_stdout(args)) {
        print_table(self);
    }
    return EXIT_DONE;
}

static bool check_usage(const arguments *args, psxfmv_report *report) {
    const char *extension = args->output == NULL ? "" : psxfmv_path_extension(args->output);
    return *extension == 0 || strcasecmp(extension, "svg") == 0 ||
           psxfmv_fail(report, "%s: the chart is SVG; --json prints the figures", args->output);
}

static exit_status run(const arguments *args, psxfmv_report *report) {
    if (!check_usage(args, report)) {
        return EXIT_USAGE;
    }
    experiment self = {0};
    exit_status status = psxfmv_variants_list(&self.list, report) ? EXIT_DONE : EXIT_TROUBLE;
    for (size_t i = 0; i < args->idct_count && status == EXIT_DONE; i++) {
        psxfmv_idct found = NULL;
        status = find_idct(&self.list, args->idcts[i], &found, report);
    }
    status = status == EXIT_DONE ? open_workload(&self, args, report) : status;
    status = status == EXIT_DONE ? measure(&self, args, report) : status;
    psxfmv_file_close(&self.chart);
    psxfmv_media_close(self.media);
    return status;
}

const subcommand idct_command = {
    .name = "idct",
    .synopsis = "[INPUT] [-o CHART.svg]",
    .summary = "the accuracy and speed of IDCT variants",
    .options = WITH(OUTPUT) | WITH(ITEM) | WITH(IDCT) | WITH(JSON) | WITH(FORCE) | WITH(STRICT),
    .most_inputs = 1,
    .run = run,
};
