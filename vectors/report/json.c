#include "vectors/report/results.h"

static json_t *faults_json(fault_set faults) {
    json_t *list = json_array();
    for (unsigned fault = 0; fault < FAULTS; fault++) {
        const fault_text *text = &psxfmv_faults[fault];
        if (faults >> fault & 1) {
            json_array_append_new(list, json_pack("{ss ss ss}", "stage", text->stage, "cause",
                                                  text->cause, "fix", text->fix));
        }
    }
    return list;
}

static json_t *first_json(const psxfmv_comparison *found) {
    json_t *first = json_pack("{si si si}", "channel", found->channel, "expected",
                              found->expected_value, "actual", found->actual_value);
    if (found->shape.width == 0) {
        json_object_set_new(first, "sample", json_integer((json_int_t)found->index));
        return first;
    }
    const place at = psxfmv_blocks_place(found->shape, found->index);
    const bool is_colour = psxfmv_depth_is_colour(found->shape.format.depth);
    const json_int_t block = (json_int_t)found->index / 64;
    json_object_update_new(first,
                           json_pack("{si so* sI si si}", "frame", found->frame, "macroblock",
                                     is_colour ? json_integer(block / 4) : NULL, "block",
                                     is_colour ? block % 4 : block, "x", at.x, "y", at.y));
    return first;
}

json_t *psxfmv_comparison_json(const psxfmv_comparison *found) {
    static const char *const fits[] = {"not-tried", "none", "near", "exact", "console"};
    json_t *histogram = json_object();
    for (size_t i = 0; i < HISTOGRAM_BINS; i++) {
        json_object_set_new(histogram, psxfmv_histogram_names[i],
                            json_integer((json_int_t)found->histogram[i]));
    }
    return json_pack("{sI sI si si si so* so ss so so}", "values", (json_int_t)found->values,
                     "wrong", (json_int_t)found->wrong, "frames", found->frames, "wrong_frames",
                     found->wrong_frames, "largest", found->largest, "first",
                     found->wrong != 0 ? first_json(found) : NULL, "histogram", histogram, "fit",
                     fits[found->fit], "causes", faults_json(found->faults), "alternatives",
                     faults_json(found->alternatives));
}

static json_t *rows_json(const tally_row *rows, size_t count) {
    json_t *all = json_object();
    for (const tally_row *row = rows; row < rows + count; row++) {
        json_object_set_new(all, row->name,
                            json_pack("{si si si}", "passed", row->counts[PASSED], "failed",
                                      row->counts[FAILED], "skipped", row->counts[SKIPPED]));
    }
    return all;
}

static json_t *result_json(const result *one) {
    return json_pack("{ss ss ss ss ss ss sI ss so*}", "path", one->path, "area", one->area, "name",
                     one->name, "origin", one->origin, "source", one->source, "outcome",
                     psxfmv_outcome_names[one->outcome], "checks", (json_int_t)one->checks,
                     "message", one->message, "comparison",
                     one->comparison != NULL ? psxfmv_comparison_json(one->comparison) : NULL);
}

json_t *psxfmv_results_json(const result_list *list, const tally *counts) {
    json_t *vectors = json_array();
    for (size_t i = 0; vectors != NULL && i < list->count; i++) {
        if (json_array_append_new(vectors, result_json(&list->results[i])) != 0) {
            json_decref(vectors);
            vectors = NULL;
        }
    }
    const unsigned *totals = list->totals;
    return json_pack("{ss ss si si si si ss? so so so}", "device", list->device_name, "level",
                     psxfmv_level_names[list->level], "passed", totals[PASSED], "failed",
                     totals[FAILED], "skipped", totals[SKIPPED], "unreadable", totals[UNREADABLE],
                     "first_stage", counts->first_stage, "areas",
                     rows_json(counts->areas, counts->area_count), "evidence",
                     rows_json(counts->origins, ORIGINS), "vectors", vectors);
}
