#ifndef PSXFMV_DECODER_STREAM_SCAN_H
#define PSXFMV_DECODER_STREAM_SCAN_H

#include "decoder/stream/catalog.h"

/* Takes a disc's sectors in order, and adds its movies and sounds to the catalog. Free it after. */
typedef struct scanner scanner;

scanner *psxfmv_scanner_new(psxfmv_media *media, psxfmv_disc *disc, psxfmv_report *report);

/* `part` says what it took the sector for. */
bool psxfmv_scanner_add(scanner *scan, const psxfmv_sector *sector, sector_part *part);

/* Ends every item that is under way. */
bool psxfmv_scanner_flush(scanner *scan);

/* Fails past the limit of streams. */
bool psxfmv_add_stream(catalog *found, const catalog_entry *entry, const char *path,
                       psxfmv_report *report);

#endif
