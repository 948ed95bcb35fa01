/* Text files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark, and with any
 * line ending. The bytes of other encodings pass through. */
#ifndef PSXFMV_DECODER_BASE_TEXT_H
#define PSXFMV_DECODER_BASE_TEXT_H

#include "decoder/base/input.h"

typedef struct {
    char *text; /* UTF-8; the caller frees it */
    char *next;
    unsigned line; /* the number of the last one read, from 1 */
} text_reader;

bool psxfmv_text_open(text_reader *reader, const input_file *file, size_t limit,
                      psxfmv_report *report);

/* The same from allocated bytes with a zero after them, which it takes. NULL is a failure. */
bool psxfmv_text_take(text_reader *reader, uint8_t *bytes, size_t size, const char *path,
                      psxfmv_report *report);

/* A new string in UTF-8, or NULL if the text is not in that encoding. */
char *psxfmv_text_convert(const char *text, size_t size, const char *encoding);

/* The next line without its ending, which the caller may change; NULL after the last. */
char *psxfmv_text_line(text_reader *reader);

/* Cuts the next word off a line; NULL if there is none. */
char *psxfmv_text_word(char **line);

/* Cuts the blanks off both ends. */
char *psxfmv_text_trim(char *text);

/* Replaces what a terminal would obey. */
void psxfmv_text_make_printable(char *text);

/* The same, and each byte that is not UTF-8. */
void psxfmv_text_make_fit_to_show(char *text);

#endif
