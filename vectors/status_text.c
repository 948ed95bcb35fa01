/* The MDEC's status register, in words. */
#include <psxfmv/mdec.h>

#include <stdio.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/vector.h"

static const char *const depths[] = {"4", "8", "24", "15"};
static const char *const blocks[] = {"Y1", "Y2", "Y3", "Y4", "Cr", "Cb", "6", "7"};

static const struct {
    const char *name;
    uint32_t mask;
    const char *const *value_names;
} status_fields[] = {
    {"out-empty", PSXFMV_MDEC_OUT_EMPTY, NULL},
    {"in-full", PSXFMV_MDEC_IN_FULL, NULL},
    {"busy", PSXFMV_MDEC_BUSY, NULL},
    {"in-request", PSXFMV_MDEC_IN_REQUEST, NULL},
    {"out-request", PSXFMV_MDEC_OUT_REQUEST, NULL},
    {"depth", 3U << 25, depths},
    {"signed", 1U << 24, NULL},
    {"bit15", 1U << 23, NULL},
    {"unused", 15U << 19, NULL},
    {"block", 7U << 16, blocks},
    {"words", 0xFFFF, NULL},
};

static void list_fields(const uint32_t *status, uint32_t mask, char text[STATUS_TEXT_SIZE]) {
    text[0] = 0;
    for (size_t i = 0; i < COUNT_OF(status_fields); i++) {
        const uint32_t field = status_fields[i].mask;
        if ((field & mask) == 0) {
            continue;
        }
        char value[16] = "";
        if (status != NULL) {
            const uint32_t number = (*status & field) / (field & (0 - field));
            if (status_fields[i].value_names != NULL) {
                snprintf(value, sizeof value, "=%s", status_fields[i].value_names[number]);
            } else {
                snprintf(value, sizeof value, "=%x", number);
            }
        }
        const size_t used = strlen(text);
        snprintf(text + used, STATUS_TEXT_SIZE - used, "%s%s%s", used == 0 ? "" : " ",
                 status_fields[i].name, value);
    }
}

void psxfmv_status_describe(uint32_t status, uint32_t mask, char text[STATUS_TEXT_SIZE]) {
    list_fields(&status, mask, text);
}

void psxfmv_status_name_fields(uint32_t mask, char text[STATUS_TEXT_SIZE]) {
    list_fields(NULL, mask, text);
}
