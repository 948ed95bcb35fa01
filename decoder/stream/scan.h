#ifndef PSXFMV_DECODER_STREAM_SCAN_H
#define PSXFMV_DECODER_STREAM_SCAN_H

#include "decoder/stream/catalog.h"

/* Takes a disc's sectors in order, and adds its movies and sounds to `found`. Free it after. */
typedef struct scanner scanner;

scanner *psxfmv_scanner_new(catalog *found, psxfmv_disc *disc, psxfmv_report *report);
bool psxfmv_scanner_add(scanner *scan, const psxfmv_sector *sector, bool *is_taken);

/* Ends every item that is under way. */
bool psxfmv_scanner_flush(scanner *scan);

#endif
