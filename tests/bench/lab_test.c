#include <jansson.h>

#include "bench/idct/lab.h"
#include "tests/support/support.h"

static json_t *run_lab(outcome result) {
    json_t *lab = json_loads((const char *)quietly(result).bytes, 0, NULL);
    cr_assert_not_null(lab);
    return lab;
}

static const json_t *variant(const json_t *lab, const char *name) {
    const json_t *variants = json_object_get(lab, "variants");
    for (size_t i = 0; i < json_array_size(variants); i++) {
        const json_t *found = json_array_get(variants, i);
        if (strcmp(json_string_value(json_object_get(found, "name")), name) == 0) {
            return found;
        }
    }
    cr_assert_fail("no variant %s", name);
    return NULL;
}

static double figure(const json_t *lab, const char *name, const char *key) {
    const json_t *value = json_object_get(variant(lab, name), key);
    cr_assert(json_is_number(value), "%s has no %s", name, key);
    return json_number_value(value);
}

static bool passes(const json_t *lab, const char *name) {
    return json_is_true(json_object_get(json_object_get(variant(lab, name), "ieee1180"), "pass"));
}

/* The example is written from the definition, and shares nothing with the reference. */
Test(lab, every_variant_is_an_idct_and_the_accurate_ones_pass) {
    json_t *lab = run_lab(PSXFMV("idct", "--idct", built("user_idct.so"), "--json"));
    static const char *const accurate[] = {"double", "aan-float", "llm-fixed", "user_idct.so"};
    for (size_t i = 0; i < COUNT_OF(accurate); i++) {
        cr_assert(passes(lab, accurate[i]), "%s", accurate[i]);
        cr_assert_eq(figure(lab, accurate[i], "largest_error"), 1);
    }
    static const char *const rough[] = {"psx-spx", "matrix-4bit", "aan-fixed"};
    for (size_t i = 0; i < COUNT_OF(rough); i++) {
        cr_assert_not(passes(lab, rough[i]), "%s", rough[i]);
        cr_assert_leq(figure(lab, rough[i], "largest_error"), 3);
    }
    for (size_t i = 0; psxfmv_dsp_at(i) != NULL; i++) {
        const char *name = text_of("console-%s", psxfmv_dsp_at(i)->name);
        cr_assert_eq(figure(lab, name, "differing"), 0);
        cr_assert_not(passes(lab, name));
    }
    json_decref(lab);
}

/* At 8 bits a picture's bytes are its samples, so the figures can be worked out a second way. */
Test(lab, the_figures_describe_what_decode_gives) {
    const psxfmv_picture source = make_picture(64, 64, 0);
    psxfmv_codes codes = {0};
    psxfmv_report report = {0};
    cr_assert(psxfmv_encode_codes(&source, 2, PSXFMV_BS_V2, &codes, &report));
    const char *path = write_scratch("a<b>&.mdec", codes.codes, 2 * codes.count);
    psxfmv_codes_release(&codes);
    const blob console =
        quietly(PSXFMV("decode", path, "--size", "96x64", "--depth", "8", "-o", "-"));
    const blob other = quietly(
        PSXFMV("decode", path, "--size", "96x64", "--depth", "8", "--idct", "psx-spx", "-o", "-"));
    double differing = 0;
    double bias = 0;
    for (size_t i = 0; i < console.size; i++) {
        differing += (other.bytes[i] != console.bytes[i]) / (double)console.size;
        bias += (other.bytes[i] - console.bytes[i]) / (double)console.size;
    }
    json_t *lab = run_lab(PSXFMV("idct", path, "--json", "-o", scratch("chart.svg")));
    cr_assert_eq(json_integer_value(json_object_get(lab, "blocks")), 96);
    cr_assert_gt(differing, 0.05);
    cr_assert_float_eq(figure(lab, "psx-spx", "differing"), differing, 1e-5);
    cr_assert_float_eq(figure(lab, "psx-spx", "bias"), bias, 1e-5);
    cr_assert_float_eq(figure(lab, "psx-spx", "psnr"), psnr(other, console), 1e-3);
    json_decref(lab);
    const char *chart = (const char *)read_file(scratch("chart.svg")).bytes;
    expect_text(chart, "a&#60;b&#62;&#38;.mdec");
    expect_text(chart, ">llm-fixed<");
}

Test(lab, decode_takes_any_variant) {
    const char *movie = make_movie("movie.str", small_movie());
    const blob exact = quietly(PSXFMV("decode", movie, "-o", "-"));
    expect_same(quietly(PSXFMV("decode", movie, "--idct", "console", "-o", "-")), exact, "console");
    const char *const names[] = {"aan-fixed", built("user_idct.so")};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const double decibels =
            psnr(quietly(PSXFMV("decode", movie, "--idct", names[i], "-o", "-")), exact);
        cr_assert(decibels > 45 && decibels < 70, "%s: %.1f dB", names[i], decibels);
    }
}

Test(lab, refusals) {
    const char *movie = make_movie("movie.str", small_movie());
    expect_refusal(PSXFMV("decode", movie, "--idct", "best", "-o", "-"), 2, "aan-float");
    expect_refusal(PSXFMV("idct", "--idct", write_scratch_text("text.so", "no")), 3, "cannot load");
    expect_refusal(PSXFMV("idct", movie, "--item", "2"), 2, "is sound");
    expect_refusal(PSXFMV("idct", "-o", scratch("chart.png")), 2, "the chart is SVG");
    expect_refusal(PSXFMV("idct", "-o", write_scratch_text("old.svg", "old")), 3, "--force");
}
