/* Compares whole files. */
#ifndef PSXFMV_VECTORS_DUMP_COMPARE_H
#define PSXFMV_VECTORS_DUMP_COMPARE_H

#include <psxfmv/decode.h>

#include "vectors/dump/dump.h"

typedef struct {
    const char *paths[2]; /* expected and actual; the first is NULL if the input is to be decoded */
    const psxfmv_media *media; /* the input, or NULL */
    const psxfmv_item *item;

    dump_options dumps[2];
    uint16_t mask;
    uint32_t frame; /* from 1; 0 for all */

    psxfmv_xa_rounding rounding;
    bool at_console_rate; /* for bare samples, which do not say */
} file_pair;

/* Start from zeros, and release the comparison. It covers what both files have. */
typedef struct {
    psxfmv_comparison found;
    uint64_t lengths[2]; /* in frames or samples */
    dump_options actual; /* how that picture was read */
} file_verdict;

bool psxfmv_compare_picture_files(const file_pair *pair, file_verdict *verdict,
                                  psxfmv_report *report);
bool psxfmv_compare_sound_files(const file_pair *pair, file_verdict *verdict,
                                psxfmv_report *report);

#endif
