/* Input that is built to cost much, and what it may cost. */
#ifndef PSXFMV_TESTS_HARDENING_HOSTILE_H
#define PSXFMV_TESTS_HARDENING_HOSTILE_H

#include "tests/support/support.h"

/* A suite's `init`. AddressSanitizer's hoard of freed memory is not the product's. */
void measure_memory_truly(void);

/* Insists that no program that this test has run took 256 MB. */
void expect_little_memory(void);

/* A file of `head`, and then `piece` so many times. It is never all in memory. */
const char *write_repeats(const char *name, blob head, blob piece, size_t count);
const char *write_lines(const char *name, const char *head, const char *line, size_t count);

/* The file goes on with zeros, which take no room. */
const char *lengthened(const char *path, uint64_t size);

blob zeros(size_t size);
const char *write_blob(const char *name, blob bytes);

/* Of a CHD whose map comes straight after it, with no list of tracks. */
blob chd_header(const char codec[4], uint32_t hunk_bytes, uint64_t unpacked_bytes);

/* A pack of MPEG-1 with a sequence header and three I pictures, of one macroblock each. */
blob mpeg_pack(unsigned width, unsigned height);

#define VECTOR_START "psxfmv-vector 1\norigin model\n"

#endif
