#include "vectors/device/protocol.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const psxfmv_feature_names[] = {
    "mdec",          "cdrom",           "dma",  "lid", "sound", "adpcm", "regions",
    "model-options", "macroblock-port", "next", NULL};
const char *const psxfmv_level_names[] = {"data", "status", "timing", NULL};
const char *const psxfmv_lid_names[] = {"open", "close", "close-empty", NULL};
const char *const psxfmv_region_names[] = {"america", "europe", "japan", NULL};
const char *const psxfmv_rounding_names[] = {"sum", "terms", "fine", NULL};
const char *const psxfmv_track_names[] = {"mode2", "mode1", "audio", NULL};

bool psxfmv_name_find(const char *const *names, const char *word, unsigned *index) {
    for (*index = 0; word != NULL && names[*index] != NULL; ++*index) {
        if (strcasecmp(word, names[*index]) == 0) {
            return true;
        }
    }
    *index = 0;
    return false;
}

void psxfmv_features_describe(unsigned features, char text[FEATURE_TEXT_SIZE]) {
    *text = 0;
    for (unsigned bit = 0; psxfmv_feature_names[bit] != NULL; bit++) {
        const size_t used = strlen(text);
        if (features >> bit & 1) {
            snprintf(text + used, FEATURE_TEXT_SIZE - used, "%s%s", used == 0 ? "" : " ",
                     psxfmv_feature_names[bit]);
        }
    }
}

void psxfmv_hex_write(const uint8_t *bytes, size_t count, char *text) {
    for (size_t i = 0; i < count; i++) {
        *text++ = "0123456789abcdef"[bytes[i] >> 4];
        *text++ = "0123456789abcdef"[bytes[i] & 15];
    }
    *text = 0;
}

static unsigned digit_value(char digit) {
    return (unsigned)(digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10);
}

bool psxfmv_hex_read(const char *text, uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++, text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) {
            return false;
        }
        bytes[i] = (uint8_t)(digit_value(text[0]) << 4 | digit_value(text[1]));
    }
    return true;
}

void psxfmv_device_close(psxfmv_device *device) {
    if (device != NULL && device->close != NULL) {
        device->close(device->context);
    }
}
