#ifndef PSXFMV_DECODER_VOLUME_PARTS_H
#define PSXFMV_DECODER_VOLUME_PARTS_H

#include <psxfmv/volume.h>

enum { MOST_NAME_BYTES = 200 };

/* names.c: one part of a path, as psxfmv_file promises it, from ISO 9660's bytes or Joliet's. */
void psxfmv_name_decode(const uint8_t *bytes, size_t size, bool is_wide,
                        char name[MOST_NAME_BYTES + 1]);

/* boot.c */
bool psxfmv_volume_find_boot(psxfmv_disc *disc, psxfmv_volume *volume, psxfmv_report *report);

#endif
