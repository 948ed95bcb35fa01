/* Helpers for every suite. Each test is a process of its own, so what these allocate is never
 * freed. */
#ifndef PSXFMV_TESTS_SUPPORT_SUPPORT_H
#define PSXFMV_TESTS_SUPPORT_SUPPORT_H

#include <psxfmv/decode.h>
#include <psxfmv/encoder.h>
#include <psxfmv/mdec.h>

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "model/basics.h"
#include "vectors/generate/random.h"

/* A zero byte follows the bytes. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} blob;

/* files.c */
void *test_memory(size_t size);
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
blob read_file(const char *path);
bool file_exists(const char *path);

/* A path in a folder that is this test's alone. */
const char *scratch(const char *name);
unsigned count_scratch_files(void);
const char *write_scratch(const char *name, const void *bytes, size_t size);
const char *write_scratch_text(const char *name, const char *text);

/* A file under PSXFMV_TEST_DATA. Skips the test if that is not set, and fails if it is missing. */
const char *test_data(const char *name);

void expect_same(blob actual, blob expected, const char *what);
void expect_text(const char *text, const char *part);
double psnr(blob a, blob b);
blob slice(blob whole, size_t start, size_t size);
blob read_png(const char *path, unsigned channels, unsigned width, unsigned height);

/* process.c */
typedef struct {
    int status;
    blob out;
    const char *errors;
} outcome;

/* The list ends with NULL. */
outcome run_program(const char *const *arguments);
const char *built(const char *program);
#define RUN(...) run_program((const char *const[]){__VA_ARGS__, NULL})
#define PSXFMV(...) RUN(built("psxfmv"), __VA_ARGS__)

/* Insists on exit status 0 and no warning. */
blob quietly(outcome result);

/* Insists on that status, and on one line of standard error that has `cause` in it. */
void expect_refusal(outcome result, int status, const char *cause);

/* Loads a page in the browser, which `action` tells what to do. */
outcome browse(const char *path, const char *action);

/* inputs.c */
/* Whole blocks of any kind that the MDEC takes, with padding between some. Returns the count. */
enum { RANDOM_BLOCK_CODES = 72 };
size_t random_blocks(random_source *random, size_t blocks, uint16_t *codes);

void upload_tables(psxfmv_mdec *mdec, const psxfmv_mdec_tables *tables);

/* Six frames of 48x32 at 15 fps and double speed, with 4-bit stereo at 37,800 Hz, in 2352 bytes. */
psxfmv_movie_plan small_movie(void);
const char *make_movie(const char *name, psxfmv_movie_plan plan);
psxfmv_picture make_picture(unsigned width, unsigned height, uint32_t index);

/* discs.c. A file with no name is not listed, and one in "MOVIE/" is in that folder. */
typedef struct {
    const char *name;
    blob bytes;
    bool is_raw; /* its bytes are whole sectors */
} disc_file;

enum { RAW = 2352, FIRST_FILE_SECTOR = 20 };

blob make_disc(const disc_file *files, size_t count);
blob join_blobs(blob first, blob second);

/* Their sectors in turn, on channels from 0. */
blob interleave(const blob *streams, size_t count);
blob sound_sectors_of(blob movie);

/* Writes game.bin and game.cue: a program, a movie, a hidden movie, two XA channels, and two
 * tracks of CD-DA. */
typedef struct {
    uint32_t data_sectors;
    blob tracks[2];
    const char *cue;
} game_disc;

enum { SECOND_PREGAP = 150, THIRD_PREGAP = 10 };
game_disc make_game(void);

/* Its output, which must be quiet. The words are its $0, $1 and so on. */
#define SHELL(script, ...) run_script(script, (const char *const[]){__VA_ARGS__, NULL})
const char *run_script(const char *script, const char *const *words);

static inline const char *text_of_blob(blob text) {
    return (const char *)text.bytes;
}

#endif
