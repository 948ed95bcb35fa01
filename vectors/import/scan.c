#include <stdlib.h>
#include <string.h>

#include "vectors/import/import.h"

static char *after_blanks(char *text) {
    return text + strspn(text, " \t");
}

bool psxfmv_take_words(char **at, const char *words) {
    char *start = after_blanks(*at);
    const bool found = strncmp(start, words, strlen(words)) == 0;
    *at = found ? start + strlen(words) : *at;
    return found;
}

bool psxfmv_skip_past(char **at, const char *words) {
    char *found = strstr(*at, words);
    *at = found != NULL ? found + strlen(words) : *at;
    return found != NULL;
}

bool psxfmv_take_number(char **at, int base, long least, long most, long *value) {
    char *end = NULL;
    const long number = strtol(*at, &end, base);
    const bool found = end != *at && number >= least && number <= most;
    /* Callers compute with it before they look at the result, so it is always in range. */
    *value = found ? number : least;
    *at = found ? end : *at;
    return found;
}

bool psxfmv_take_bytes(char **at, uint8_t *bytes, size_t count) {
    char *next = *at;
    for (size_t i = 0; i < count; i++, next += 2) {
        next = after_blanks(next);
        if (!psxfmv_hex_read(next, bytes + i, 1)) {
            return false;
        }
    }
    *at = next;
    return true;
}

bool psxfmv_take_time(char **at, long *position) {
    char *next = *at;
    long parts[3] = {0};
    const bool found =
        psxfmv_take_number(&next, 10, 0, 99, &parts[0]) && psxfmv_take_words(&next, ":") &&
        psxfmv_take_number(&next, 10, 0, 59, &parts[1]) && psxfmv_take_words(&next, ":") &&
        psxfmv_take_number(&next, 10, 0, 74, &parts[2]);
    *position = (parts[0] * 60 + parts[1]) * 75 + parts[2];
    *at = found ? next : *at;
    return found;
}
