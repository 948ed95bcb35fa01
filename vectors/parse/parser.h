/* What the statements' parsers share. Each that fails names the file, the line and what it wanted.
 */
#ifndef PSXFMV_VECTORS_PARSE_PARSER_H
#define PSXFMV_VECTORS_PARSE_PARSER_H

#include "decoder/base/text.h"
#include "vectors/vector.h"

enum { RAM_WORDS = PSXFMV_RAM_SIZE / 4 };

typedef struct {
    psxfmv_vector *vector;
    text_reader reader;
    char *rest; /* of the line */
    psxfmv_report *report;
    sector_patch sectors; /* those of the last `sectors` statement */
    size_t open_step;     /* the picture or ADPCM that is being filled in, from 1 */
    size_t block_bytes;   /* that they all take */
    uint64_t cycles;      /* that are sure to pass */
    uint64_t values;      /* to write, read or compare */
    bool has_level;
} parser;

/* parser.c. The first returns false; `found` is NULL at the end of the line. */
bool psxfmv_parser_expected(const parser *in, const char *what, const char *found);
bool psxfmv_parser_add(parser *in, vector_step step);

/* Reads a number from `*at`, and moves past it. The second does so only after `sign`. */
bool psxfmv_scan_number(const char **at, int base, uint32_t *value);
bool psxfmv_scan_suffix(const char **at, const char *sign, int base, uint32_t *value);

/* These take the next word. `names` ends with NULL. */
bool psxfmv_parser_number(parser *in, int base, uint32_t least, uint32_t most, const char *what,
                          uint32_t *value);
bool psxfmv_parser_choice(parser *in, const char *const *names, const char *what, unsigned *index);

bool psxfmv_parser_range(const parser *in, const char *word, uint32_t *first, uint32_t *last);

/* VALUE[/MASK][*REPEATS], from `word` to the end of the line, each as a copy of `step`. */
bool psxfmv_parser_values(parser *in, const char *word, vector_step step);

/* `words` is 0 for a single access anywhere, or else the length of a stretch of RAM. */
bool psxfmv_parser_check_address(const parser *in, uint32_t address, uint32_t words);

/* described_disc.c: the console and the disc, which are there from power-on. */
bool psxfmv_parse_console(parser *in);
bool psxfmv_parse_jitter(parser *in);
bool psxfmv_parse_rounding(parser *in);
bool psxfmv_parse_track(parser *in);
bool psxfmv_parse_disc(parser *in);
bool psxfmv_parse_sectors(parser *in);
bool psxfmv_parse_bytes(parser *in);
bool psxfmv_parse_unreadable(parser *in);

/* media.c. The first checks that the open picture or ADPCM is whole. */
bool psxfmv_parser_end_block(parser *in);
bool psxfmv_parse_picture(parser *in);
bool psxfmv_parse_quant(parser *in);
bool psxfmv_parse_scale(parser *in);
bool psxfmv_parse_codes(parser *in);
bool psxfmv_parse_pixels(parser *in);
bool psxfmv_parse_adpcm(parser *in);
bool psxfmv_parse_groups(parser *in);
bool psxfmv_parse_samples(parser *in);

/* needs.c: sets the features and the level that the steps call for. */
void psxfmv_vector_find_needs(psxfmv_vector *vector, bool has_level);

/* drive.c: what the host and the user do. */
bool psxfmv_parse_lid(parser *in);
bool psxfmv_parse_command(parser *in);
bool psxfmv_parse_irq(parser *in);
bool psxfmv_parse_quiet(parser *in);
bool psxfmv_parse_data(parser *in);
bool psxfmv_parse_listen(parser *in);
bool psxfmv_parse_sound(parser *in);

#endif
