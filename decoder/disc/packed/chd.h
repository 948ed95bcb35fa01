/* MAME's Compressed Hunks of Data, version 5. A source's details are the header's four codecs. */
#ifndef PSXFMV_DECODER_DISC_PACKED_CHD_H
#define PSXFMV_DECODER_DISC_PACKED_CHD_H

#include "decoder/disc/image.h"

/* A block's method is a codec from 0 to 3, or one of these. Its detail is its CRC. */
enum { CHD_CODECS = 4, CHD_STORED = CHD_CODECS, CHD_UNCHECKED = 16, CHD_ZEROS };

extern const packing psxfmv_chd_packing;

/* chd_hunk.c */
bool psxfmv_chd_knows_codec(uint32_t name);

/* Sets `size` to the bytes that the hunk took. */
bool psxfmv_chd_unpack(const source *file, unsigned method, const uint8_t *stored, size_t *size,
                       uint8_t *hunk);

/* chd_map.c. Both add a block for each hunk. */
bool psxfmv_chd_read_map(source *file, uint64_t offset, uint32_t hunks, psxfmv_report *report);

/* Without the map, finds hunks by unpacking one after another, until one fails. */
bool psxfmv_chd_walk(source *file, uint64_t offset, uint32_t hunks, psxfmv_report *report);

#endif
