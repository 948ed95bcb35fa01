#include "decoder/disc/source.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

static bool read_plain(source *self, uint64_t offset, uint8_t *bytes, size_t size,
                       psxfmv_report *report) {
    return psxfmv_input_read(&self->file, offset, bytes, size, report);
}

source *psxfmv_source_open(const char *path, psxfmv_report *report) {
    source *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL || !psxfmv_input_open(&self->file, path, report)) {
        free(self);
        return NULL;
    }
    self->size = self->file.size;
    self->read = read_plain;
    return self;
}

void psxfmv_source_close(source *self) {
    psxfmv_read_ahead_stop(self->ahead);
    psxfmv_input_close(&self->file);
    free(self->blocks);
    free(self);
}

bool psxfmv_source_read(source *self, uint64_t offset, void *bytes, size_t size,
                        psxfmv_report *report) {
    const size_t present = offset < self->size ? (size_t)min_u64(size, self->size - offset) : 0;
    memset((uint8_t *)bytes + present, 0, size - present);
    return present == 0 || self->read(self, offset, bytes, present, report);
}

uint8_t *psxfmv_source_load(source *self, size_t limit, psxfmv_report *report) {
    if (self->size > limit) {
        psxfmv_fail(report, "%s: over the limit of %zu MiB for a file of this kind",
                    self->file.path, limit >> 20);
        return NULL;
    }
    uint8_t *bytes = psxfmv_allocate((size_t)self->size + 1, report);
    if (bytes != NULL && !psxfmv_source_read(self, 0, bytes, (size_t)self->size, report)) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

static const uint8_t *get_block(source *self, uint32_t index, psxfmv_report *report) {
    const char *problem = NULL;
    const uint8_t *bytes = psxfmv_read_ahead_get(self, index, &problem, report);
    if (problem != NULL && self->blocks[index].problem == NULL) {
        self->blocks[index].problem = problem;
        self->damaged_count++;
    }
    if (bytes == NULL || index != self->followed || self->packing->follow == NULL) {
        return bytes;
    }
    self->followed++;
    const uint64_t left = self->size - (uint64_t)index * self->block_bytes;
    return self->packing->follow(self, bytes, (size_t)min_u64(left, self->block_bytes), report)
               ? bytes
               : NULL;
}

static bool read_packed(source *self, uint64_t offset, uint8_t *bytes, size_t size,
                        psxfmv_report *report) {
    while (size != 0) {
        const size_t within = (size_t)(offset % self->block_bytes);
        const size_t part = (size_t)min_u64(size, self->block_bytes - within);
        const uint8_t *block = get_block(self, (uint32_t)(offset / self->block_bytes), report);
        if (block == NULL) {
            return false;
        }
        memcpy(bytes, block + within, part);
        bytes += part;
        offset += part;
        size -= part;
    }
    return true;
}

bool psxfmv_source_pack(source *self, const packing *how, uint32_t block_bytes,
                        psxfmv_report *report) {
    if (self->packing != NULL) {
        return psxfmv_fail(report, "%s: the ECM holds a compressed image; unpack the ECM first",
                           self->file.path);
    }
    self->packing = how;
    self->block_bytes = block_bytes;
    self->read = read_packed;
    self->size = 0;
    return true;
}

bool psxfmv_source_add_block(source *self, packed_block block, psxfmv_report *report) {
    if ((uint64_t)self->block_count * self->block_bytes >= MOST_UNPACKED_BYTES) {
        return psxfmv_fail(report, "%s: it unpacks to more than the limit of 2 GiB",
                           self->file.path);
    }
    packed_block *blocks = psxfmv_reserve(self->blocks, &self->block_capacity,
                                          self->block_count + 1, sizeof *blocks, report);
    if (blocks != NULL) {
        self->blocks = blocks;
        blocks[self->block_count++] = block;
    }
    return blocks != NULL;
}

packed_block *psxfmv_source_damage(const source *self, uint64_t offset, size_t size) {
    if (self->damaged_count == 0) {
        return NULL;
    }
    for (uint64_t index = offset / self->block_bytes;
         index * self->block_bytes < offset + size && index < self->block_count; index++) {
        if (self->blocks[index].problem != NULL) {
            return &self->blocks[index];
        }
    }
    return NULL;
}

uint8_t *psxfmv_source_stored(const source *self, const packed_block *block, const char **problem) {
    psxfmv_report unheard = {0};
    if (block->offset > self->file.size || block->size > self->file.size - block->offset) {
        *problem = "it lies past the end of the file";
        return NULL;
    }
    uint8_t *bytes = psxfmv_allocate(block->size, &unheard);
    if (bytes == NULL ||
        !psxfmv_input_read(&self->file, block->offset, bytes, block->size, &unheard)) {
        *problem = "it cannot be read";
        free(bytes);
        return NULL;
    }
    return bytes;
}
