/* Keeps the last few megabytes of a compressed image, and while it is read in order, unpacks the
 * blocks ahead on other threads. Block n can only be in slot n modulo their number, and the window
 * ahead is a fraction of that, so no thread touches the block that the reader holds. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/disc/source.h"

enum { CACHE_BYTES = 8 << 20, WINDOWS = 4, MOST_WORKERS = 7 };

typedef struct {
    enum { EMPTY, BUSY, READY } state;
    uint32_t block;
    const char *problem;
} slot;

struct read_ahead {
    const source *from;
    uint8_t *bytes;
    uint32_t slot_count;
    pthread_t workers[MOST_WORKERS];
    unsigned worker_count;
    bool has_started;

    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t has_work;
    pthread_cond_t has_result;
    uint32_t next; /* the window */
    uint32_t end;
    bool is_stopping;
    slot slots[];
};

static slot *slot_of(read_ahead *self, uint32_t block) {
    return &self->slots[block % self->slot_count];
}

static uint8_t *bytes_of(const read_ahead *self, uint32_t block) {
    return self->bytes + (size_t)(block % self->slot_count) * self->from->block_bytes;
}

static bool is_claimed(read_ahead *self, uint32_t block) {
    return slot_of(self, block)->state != EMPTY && slot_of(self, block)->block == block;
}

/* Called with the lock held, which it gives up meanwhile. */
static void unpack(read_ahead *self, uint32_t block) {
    *slot_of(self, block) = (slot){BUSY, block, NULL};
    pthread_mutex_unlock(&self->lock);
    const char *problem = self->from->packing->unpack(self->from, block, bytes_of(self, block));
    if (problem != NULL) {
        memset(bytes_of(self, block), 0, self->from->block_bytes);
    }
    pthread_mutex_lock(&self->lock);
    *slot_of(self, block) = (slot){READY, block, problem};
    pthread_cond_signal(&self->has_result);
}

static bool unpack_one_ahead(read_ahead *self) {
    while (self->next < self->end) {
        const uint32_t block = self->next++;
        if (!is_claimed(self, block) && slot_of(self, block)->state != BUSY) {
            unpack(self, block);
            return true;
        }
    }
    return false;
}

static void *work(void *context) {
    read_ahead *self = context;
    pthread_mutex_lock(&self->lock);
    while (!self->is_stopping) {
        if (!unpack_one_ahead(self)) {
            pthread_cond_wait(&self->has_work, &self->lock);
        }
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void start_workers(read_ahead *self) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    self->has_started = true;
    while (self->worker_count < MOST_WORKERS && self->worker_count + 1 < cores &&
           pthread_create(&self->workers[self->worker_count], NULL, work, self) == 0) {
        self->worker_count++;
    }
}

static read_ahead *create(const source *from, psxfmv_report *report) {
    const uint32_t count = min_u32(CACHE_BYTES / from->block_bytes, from->block_count) + WINDOWS;
    read_ahead *self = psxfmv_allocate(sizeof *self + count * sizeof(slot), report);
    uint8_t *bytes = psxfmv_allocate((size_t)count * from->block_bytes, report);
    if (self == NULL || bytes == NULL) {
        free(self);
        free(bytes);
        return NULL;
    }
    self->from = from;
    self->bytes = bytes;
    self->slot_count = count;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->has_work, NULL);
    pthread_cond_init(&self->has_result, NULL);
    return self;
}

static void move_window(read_ahead *self, uint32_t block) {
    const bool is_in_order = block != 0 && is_claimed(self, block - 1);
    self->next = block + 1;
    self->end = min_u32(self->next + (is_in_order ? self->slot_count / WINDOWS : 0),
                        self->from->block_count);
    if (self->next < self->end && !is_claimed(self, self->end - 1)) {
        if (!self->has_started) {
            start_workers(self);
        }
        pthread_cond_broadcast(&self->has_work);
    }
}

const uint8_t *psxfmv_read_ahead_get(source *self, uint32_t block, const char **problem,
                                     psxfmv_report *report) {
    if (self->ahead == NULL && (self->ahead = create(self, report)) == NULL) {
        return NULL;
    }
    read_ahead *ahead = self->ahead;
    const slot *wanted = slot_of(ahead, block);
    pthread_mutex_lock(&ahead->lock);
    move_window(ahead, block);
    while (wanted->state != READY || wanted->block != block) {
        if (wanted->state != BUSY) {
            unpack(ahead, block);
        } else if (!unpack_one_ahead(ahead)) {
            pthread_cond_wait(&ahead->has_result, &ahead->lock);
        }
    }
    *problem = wanted->problem;
    pthread_mutex_unlock(&ahead->lock);
    return bytes_of(ahead, block);
}

void psxfmv_read_ahead_stop(read_ahead *self) {
    if (self == NULL) {
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->is_stopping = true;
    pthread_cond_broadcast(&self->has_work);
    pthread_mutex_unlock(&self->lock);
    while (self->worker_count != 0) {
        pthread_join(self->workers[--self->worker_count], NULL);
    }
    pthread_mutex_destroy(&self->lock);
    pthread_cond_destroy(&self->has_work);
    pthread_cond_destroy(&self->has_result);
    free(self->bytes);
    free(self);
}
