/* Reads back the JSON that `info` has gathered. */
#ifndef PSXFMV_CLI_FIELDS_H
#define PSXFMV_CLI_FIELDS_H

#include <jansson.h>
#include <stdbool.h>

static inline double number(const json_t *facts, const char *key) {
    return json_number_value(json_object_get(facts, key));
}

static inline const char *text(const json_t *facts, const char *key) {
    return json_string_value(json_object_get(facts, key));
}

static inline bool has(const json_t *facts, const char *key) {
    return json_object_get(facts, key) != NULL;
}

static inline bool is_set(const json_t *facts, const char *key) {
    return json_is_true(json_object_get(facts, key));
}

/* NULL after the last. */
static inline const json_t *element(const json_t *facts, const char *key, size_t index) {
    return json_array_get(json_object_get(facts, key), index);
}

#endif
