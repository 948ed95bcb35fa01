/* A host for the CD controller that polls, as the consoles' test programs do. */
#ifndef PSXFMV_TESTS_SUPPORT_HOST_H
#define PSXFMV_TESTS_SUPPORT_HOST_H

#include <psxfmv/cdrom.h>

#include "tests/support/support.h"

enum { SECTOR = PSXFMV_CD_SECTOR_CYCLES, SECOND = PSXFMV_CLOCK_HZ, NOMINAL = -1 };

typedef struct {
    psxfmv_cdrom cd;
    psxfmv_cd_disc disc;
    uint64_t now;
    /* May be NULL. Changes a blank Mode 2 sector, and returns whether it can be read. */
    bool (*fill)(uint32_t position, uint8_t *sector);
} host;

typedef struct {
    unsigned interrupt; /* 0 if none came in ten seconds */
    uint8_t bytes[PSXFMV_CD_FIFO_BYTES];
    unsigned size;
    uint32_t cycles; /* of the wait */
    uint8_t data[4]; /* the start of an INT1's sector */
} answer;

/* One data track of 58 minutes, already turning. The seed may be NOMINAL. */
void host_start(host *self, int seed);
void host_wait(host *self, uint32_t cycles);

/* The command, and then its parameters. */
void host_send(host *self, const uint8_t *bytes, size_t count);
#define SEND(self, ...)                                                                            \
    host_send(self, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* Waits for the next interrupt, and acknowledges it 1,900 cycles later. */
answer host_take(host *self);

/* The same, passing over sectors until that interrupt, which must come. Times the whole wait. */
answer host_expect(host *self, unsigned interrupt);
#define COMMAND(self, ...) (SEND(self, __VA_ARGS__), host_expect(self, PSXFMV_CD_INT_ACKNOWLEDGE))

void host_setloc(host *self, uint32_t position);

enum { HOST_LAG = 1900 };

#endif
