/* Console logs and dumps to vectors. Each kind of log is a row in import.c, found by its banner. */
#ifndef PSXFMV_VECTORS_IMPORT_IMPORT_H
#define PSXFMV_VECTORS_IMPORT_IMPORT_H

#include "decoder/base/text.h"
#include "vectors/dump/dump.h"
#include "vectors/sources.h"
#include "vectors/writer.h"

typedef struct {
    const vector_sink *sink;
    size_t count;    /* handed over */
    bool is_stopped; /* by the sink */

    /* The file in hand. */
    bool is_recognised;
    const char *path;
    const char *test; /* its folder upstream */
    bool is_from_ps1_tests;
    text_reader log;        /* after the banner */
    unsigned results;       /* that have been counted */
    uint64_t search_cycles; /* spent on finding seeds */
} importer;

/* import.c. A file of no known kind is no error. */
bool psxfmv_import_file(importer *self, const char *path, psxfmv_report *report);
bool psxfmv_import_hand_over(importer *self, const char *path, const psxfmv_vector *vector,
                             const char *text, psxfmv_report *report);

/* Opens a vector that credits the file in hand. */
void psxfmv_import_begin(const importer *self, vector_writer *writer, const char *name);

/* A console's outcome may rest on chance. The vector then gets the first of the model's seeds that
 * gives it, if there is one. */
typedef enum { CHANCE_NONE, CHANCE_IF_NEEDED, CHANCE_ALWAYS } chance;

/* Closes the writer, and hands the vector over as the file's `part`. */
bool psxfmv_import_end(importer *self, vector_writer *writer, const char *part, chance luck,
                       psxfmv_report *report);

/* Counts one result of the file in hand, and fails past the limit. Each vector is one. */
bool psxfmv_import_count(importer *self, psxfmv_report *report);

/* Fails, naming the log's line. */
bool psxfmv_import_expected(const importer *self, const char *what, psxfmv_report *report);

/* The path of a file beside the one in hand, for the caller to free. */
char *psxfmv_import_sibling(const importer *self, const char *name, psxfmv_report *report);

/* scan.c. Each skips blanks, and moves `*at` only if it finds what it wants. */
bool psxfmv_take_words(char **at, const char *words);
bool psxfmv_take_number(char **at, int base, long least, long most, long *value);
bool psxfmv_take_bytes(char **at, uint8_t *bytes, size_t count);
/* MM:SS:FF, as a position. */
bool psxfmv_take_time(char **at, long *position);
/* Moves past the first place that has those words. */
bool psxfmv_skip_past(char **at, const char *words);

/* picture.c: a frame of a movie or a lone picture, and a dump of what came of it. */
typedef struct {
    const psxfmv_media *media;
    const psxfmv_item *item;
    uint32_t frame; /* from 0 */
    const char *dump_path;
    dump_options dump;
    uint16_t mask;
} picture_capture;

bool psxfmv_import_picture(vector_writer *writer, const picture_capture *capture,
                           psxfmv_report *report);

/* ps1_mdec.c and ps1_cdrom.c: JaCzekanski/ps1-tests. */
bool psxfmv_import_frame(importer *self, psxfmv_report *report);
bool psxfmv_import_grey_block(importer *self, psxfmv_report *report);
bool psxfmv_import_steps(importer *self, psxfmv_report *report);
bool psxfmv_import_getloc(importer *self, psxfmv_report *report);
bool psxfmv_import_disc_swap(importer *self, psxfmv_report *report);
bool psxfmv_import_command_times(importer *self, psxfmv_report *report);

/* console_mdec.c, console_queue.c and console_xa.c: AngryEmpathPS1/ps1-console-tests. */
bool psxfmv_import_idct(importer *self, psxfmv_report *report);
bool psxfmv_import_mdec_times(importer *self, psxfmv_report *report);
bool psxfmv_import_queue(importer *self, psxfmv_report *report);
bool psxfmv_import_xa(importer *self, psxfmv_report *report);

#endif
