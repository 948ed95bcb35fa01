#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/text.h"
#include "decoder/volume/parts.h"

static void cut_version(char *name) {
    char *version = strrchr(name, ';');
    if (version != NULL && version[1 + strspn(version + 1, "0123456789")] == 0) {
        *version = 0;
    }
}

/* Japanese discs put Shift-JIS where the standard has only ASCII. */
void psxfmv_name_decode(const uint8_t *bytes, size_t size, bool is_wide,
                        char name[MOST_NAME_BYTES + 1]) {
    const char *text = (const char *)bytes;
    char *converted = is_wide ? psxfmv_text_convert(text, size & ~(size_t)1, "UTF-16BE")
                              : psxfmv_text_convert(text, size, "UTF-8");
    if (converted == NULL && !is_wide) {
        converted = psxfmv_text_convert(text, size, "CP932");
    }
    snprintf(name, MOST_NAME_BYTES + 1, "%.*s", converted != NULL ? MOST_NAME_BYTES : (int)size,
             converted != NULL ? converted : text);
    free(converted);
    cut_version(name);
    psxfmv_text_make_fit_to_show(name);
    for (char *at = name; (at = strpbrk(at, "/\\:*?\"<>|")) != NULL;) {
        *at = '_';
    }
    size_t length = strlen(name);
    while (length != 0 && (name[length - 1] == '.' || name[length - 1] == ' ')) {
        name[--length] = 0;
    }
    if (length == 0) {
        memcpy(name, "_", 2);
    }
}
