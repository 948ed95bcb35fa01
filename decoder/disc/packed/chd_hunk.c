/* The CD codecs pack a hunk's sectors and its subchannels apart, and leave out each sync pattern
 * and ECC that can be computed. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/packed/chd.h"
#include "decoder/disc/packed/codecs.h"

typedef struct {
    char name[5];
    codec sectors;
    codec subchannels; /* NULL if the first packs the hunk whole */
} chd_codec;

static const chd_codec *find_codec(uint32_t name) {
    static const chd_codec codecs[] = {
        {"cdlz", psxfmv_unpack_lzma, psxfmv_unpack_deflate},
        {"cdzl", psxfmv_unpack_deflate, psxfmv_unpack_deflate},
        {"cdzs", psxfmv_unpack_zstd, psxfmv_unpack_zstd},
        {"cdfl", psxfmv_unpack_flac, psxfmv_unpack_deflate},
        {"lzma", psxfmv_unpack_lzma, NULL},
        {"zlib", psxfmv_unpack_deflate, NULL},
        {"zstd", psxfmv_unpack_zstd, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        if (load_be32((const uint8_t *)codecs[i].name) == name) {
            return &codecs[i];
        }
    }
    return NULL;
}

bool psxfmv_chd_knows_codec(uint32_t name) {
    return find_codec(name) != NULL;
}

static bool fills(codec unpack, codec_job *job) {
    const size_t wanted = job->out_size;
    return unpack(job) && job->out_size == wanted;
}

static bool unpack_parts(const chd_codec *how, size_t sectors, const uint8_t *stored, size_t *size,
                         uint8_t *parts) {
    const bool is_flac = how->sectors == psxfmv_unpack_flac;
    const size_t length_bytes = sectors * SECTOR_WITH_SUBCHANNEL < 0x10000 ? 2 : 3;
    size_t at = is_flac ? 0 : (sectors + 7) / 8 + length_bytes;
    if (at > *size) {
        return false;
    }
    const size_t length = is_flac ? *size : load_be(stored + at - length_bytes, length_bytes);
    codec_job job = codec_job_of(stored + at, length, parts, sectors * SECTOR_RAW);
    if (length > *size - at || !fills(how->sectors, &job)) {
        return false;
    }
    at += is_flac ? job.in_size : length;
    job = (codec_job){stored + at, *size - at, parts + sectors * SECTOR_RAW,
                      sectors * SUBCHANNEL_BYTES};
    const bool ok = fills(how->subchannels, &job);
    *size = at + job.in_size;
    return ok;
}

bool psxfmv_chd_unpack(const source *file, unsigned method, const uint8_t *stored, size_t *size,
                       uint8_t *hunk) {
    const chd_codec *how = find_codec(file->details[method]);
    if (how == NULL || how->subchannels == NULL) {
        codec_job job = {stored, *size, hunk, file->block_bytes};
        const bool ok = how != NULL && fills(how->sectors, &job);
        *size = job.in_size;
        return ok;
    }
    const size_t sectors = file->block_bytes / SECTOR_WITH_SUBCHANNEL;
    uint8_t *parts = malloc(file->block_bytes);
    const bool ok = parts != NULL && unpack_parts(how, sectors, stored, size, parts);
    for (size_t i = 0; ok && i < sectors; i++) {
        uint8_t *raw = hunk + i * SECTOR_WITH_SUBCHANNEL;
        memcpy(raw, parts + i * SECTOR_RAW, SECTOR_RAW);
        memcpy(raw + SECTOR_RAW, parts + sectors * SECTOR_RAW + i * SUBCHANNEL_BYTES,
               SUBCHANNEL_BYTES);
        if (how->sectors != psxfmv_unpack_flac && (stored[i / 8] >> i % 8 & 1)) {
            memcpy(raw, psxfmv_sector_sync, sizeof psxfmv_sector_sync);
            psxfmv_sector_add_ecc(raw, raw[RAW_MODE_AT] != 2);
        }
    }
    free(parts);
    return ok;
}

static const char *unpack_hunk(const source *self, uint32_t index, uint8_t *hunk) {
    const packed_block *block = &self->blocks[index];
    if (block->method == CHD_ZEROS) {
        memset(hunk, 0, self->block_bytes);
        return NULL;
    }
    const char *problem = NULL;
    uint8_t *stored = psxfmv_source_stored(self, block, &problem);
    if (stored == NULL) {
        return problem;
    }
    size_t size = block->size;
    if (block->method >= CHD_CODECS) {
        memcpy(hunk, stored, size);
    } else if (!psxfmv_chd_unpack(self, block->method, stored, &size, hunk)) {
        problem = "it does not decompress";
    }
    free(stored);
    if (problem == NULL && block->method != CHD_UNCHECKED &&
        psxfmv_crc16(0xFFFF, hunk, self->block_bytes) != block->detail) {
        return "its checksum is wrong";
    }
    return problem;
}

const packing psxfmv_chd_packing = {"hunk", unpack_hunk, NULL};
