/* Takes an MPEG-1 or MPEG-2 program stream apart, from a disc's sectors or from a lone file. */
#ifndef PSXFMV_DECODER_MPEG_PACKS_H
#define PSXFMV_DECODER_MPEG_PACKS_H

#include <psxfmv/mpeg.h>

#include "decoder/base/bytes.h"

enum { FIRST_AUDIO_ID = 0xC0, FIRST_VIDEO_ID = 0xE0, END_OF_IDS = 0xF0, NO_TIME = -1 };
enum { PACK_START = 0x1BA, LONGEST_PACKET = 6 + 0xFFFF };

/* The payload of a packet of an elementary stream, or PES. */
typedef struct {
    uint8_t id;           /* 0 after the last */
    const uint8_t *bytes; /* good until the next is read */
    size_t size;
    int64_t time; /* of the first frame that starts in it, or NO_TIME */
    uint32_t sector;
    uint32_t gaps; /* so far; any of them may have been of this stream */
} mpeg_packet;

typedef struct {
    const psxfmv_media *media;
    bool warns;
    uint32_t end_sector;
    psxfmv_mpeg_program program; /* as far as it has been read */
    uint32_t gaps;
    uint32_t suspects; /* sectors that are damage if another pack follows them */
    uint32_t first_suspect;
    uint64_t offset; /* of the window */
    size_t at;
    size_t size;
    uint8_t window[2 * LONGEST_PACKET];
} pack_reader;

static inline bool sector_has_pack(const psxfmv_sector *sector) {
    return sector->size == PSXFMV_MPEG_PACK_BYTES && load_be32(sector->data) == PACK_START;
}

/* The subheader's codings for motion, both sizes of still, sound, and a Super Video CD. */
static inline bool sector_claims_pack(const psxfmv_sector *sector) {
    const unsigned coding = sector->subheader.coding;
    return sector->size == PSXFMV_MPEG_PACK_BYTES &&
           (sector->subheader.submode & (PSXFMV_SUBMODE_VIDEO | PSXFMV_SUBMODE_AUDIO)) &&
           (coding == 0x0F || coding == 0x1F || coding == 0x3F || coding == 0x7F || coding == 0x80);
}

/* It ends sooner at a sector that marks the end of a file. The caller frees it. */
pack_reader *psxfmv_packs_open(const psxfmv_media *media, uint32_t first_sector,
                               uint32_t end_sector, psxfmv_report *report);

/* Gives only packets of pictures and sound. */
bool psxfmv_packs_read(pack_reader *self, mpeg_packet *pes, psxfmv_report *report);

#endif
