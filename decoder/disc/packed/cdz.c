/* pSX's container: perhaps a sheet of another format, and then the data, each as zlib blocks. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/image.h"
#include "decoder/disc/packed/codecs.h"

enum { BLOCK_BYTES = 0x10000, BLOCK_HEADER = 8, NAME_AND_SIZE = 12 };

static bool probe(const image_sample *sample) {
    return memcmp(sample->start, "CDZ", 3) == 0 && sample->start[3] <= 1;
}

/* A block's detail is what it unpacks to. */
static const char *unpack_block(const source *self, uint32_t index, uint8_t *bytes) {
    const packed_block *block = &self->blocks[index];
    const char *problem = NULL;
    uint8_t *stored = psxfmv_source_stored(self, block, &problem);
    codec_job job = codec_job_of(stored, block->size, bytes, BLOCK_BYTES);
    if (stored != NULL && !(psxfmv_unpack_zlib(&job) && job.out_size == block->detail)) {
        problem = "it does not decompress";
    }
    free(stored);
    return problem;
}

static const packing cdz_packing = {"block", unpack_block, NULL};

/* `at` is the chunk's sizes, and moves past its blocks. */
static bool add_blocks(source *chunk, uint64_t *at, psxfmv_report *report) {
    const input_file *file = &chunk->file;
    uint8_t head[16];
    if (!psxfmv_source_pack(chunk, &cdz_packing, BLOCK_BYTES, report) ||
        !psxfmv_input_read(file, *at, head, sizeof head, report)) {
        return false;
    }
    const size_t count_at = memcmp(head, "ZLIB", 4) == 0 ? 12 : 4;
    const uint32_t count = load_le32(head + count_at);
    *at += count_at + 4;
    while (chunk->block_count < count) {
        if (!psxfmv_input_read(file, *at, head, BLOCK_HEADER, report)) {
            return false;
        }
        const packed_block block = {*at + BLOCK_HEADER, load_le32(head),
                                    .detail = load_le32(head + 4)};
        const bool is_cut = block.offset + block.size > file->size;
        if (is_cut || block.size > 2 * BLOCK_BYTES || block.detail > BLOCK_BYTES ||
            (block.detail < BLOCK_BYTES && chunk->block_count + 1 != count)) {
            chunk->is_cut = true;
            return psxfmv_warn(report, "%s: block %u of %u, at byte %" PRIu64 ", %s", file->path,
                               chunk->block_count, count, *at,
                               is_cut ? "passes the end of the file"
                                      : "has a damaged header, and the rest cannot be found");
        }
        if (!psxfmv_source_add_block(chunk, block, report)) {
            return false;
        }
        chunk->size += block.detail;
        *at = block.offset + block.size;
    }
    return true;
}

static bool open_cdz(psxfmv_disc *disc, source *file, psxfmv_report *report) {
    uint8_t head[4 + NAME_AND_SIZE];
    if (!psxfmv_source_read(file, 0, head, sizeof head, report)) {
        return false;
    }
    const bool has_names = head[3] == 1;
    const char *name = has_names ? (const char *)head + 4 : "CUE";
    uint64_t at = has_names ? sizeof head : 4;
    if (!add_blocks(file, &at, report)) {
        return false;
    }
    if (memcmp(name, "BIN", 3) == 0) {
        return psxfmv_image_raw.open(disc, file, report);
    }
    at = has_names ? sizeof head + load_le64(head + 8) + NAME_AND_SIZE : at;
    source *data = psxfmv_image_open_plain(disc, disc->path, report);
    if (data == NULL || !add_blocks(data, &at, report)) {
        return false;
    }
    disc->enclosed = disc->fallback = data;
    const image_format *sheet = memcmp(name, "CCD", 3) == 0 ? &psxfmv_image_ccd : &psxfmv_image_cue;
    return (memcmp(name, "MDS", 3) == 0 ? &psxfmv_image_mds : sheet)->open(disc, file, report);
}

const image_format psxfmv_image_cdz = {"cdz", probe, open_cdz};
