/* What the direct path and the player both do with a sound sector. */
#ifndef PSXFMV_DECODER_AUDIO_XA_STREAM_H
#define PSXFMV_DECODER_AUDIO_XA_STREAM_H

#include <psxfmv/media.h>

/* Gives a sector whose coding is invalid that of its stream, with a warning. */
bool psxfmv_xa_repair_coding(const psxfmv_media *media, const psxfmv_item *item,
                             psxfmv_sector *sector, psxfmv_report *report);

#endif
