#include "decoder/base/text.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"

static const char blanks[] = " \t";

/* Each of our formats opens with ASCII, so UTF-16 with no mark shows itself by a zero byte. */
static const char *wide_encoding(const uint8_t *bytes, size_t size) {
    if (size < 2) {
        return NULL;
    }
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return NULL;
}

/* NULL if it is not in that encoding. `size` becomes that of the result. */
static char *convert_to_utf8(const char *text, const char *encoding, size_t *size) {
    size_t room = 3 * *size;
    char *converted = calloc(room + 1, 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    const bool is_open = (intptr_t)converter != -1;
    char *from = (char *)text;
    char *to = converted;
    const bool ok =
        converted != NULL && is_open && iconv(converter, &from, size, &to, &room) != (size_t)-1;
    if (is_open) {
        iconv_close(converter);
    }
    *size = ok ? (size_t)(to - converted) : 0;
    if (!ok) {
        free(converted);
        return NULL;
    }
    return converted;
}

char *psxfmv_text_convert(const char *text, size_t size, const char *encoding) {
    return convert_to_utf8(text, encoding, &size);
}

bool psxfmv_text_open(text_reader *reader, const input_file *file, size_t limit,
                      psxfmv_report *report) {
    return psxfmv_text_take(reader, psxfmv_input_load(file, limit, report), (size_t)file->size,
                            file->path, report);
}

bool psxfmv_text_take(text_reader *reader, uint8_t *bytes, size_t size, const char *path,
                      psxfmv_report *report) {
    *reader = (text_reader){.text = (char *)bytes};
    if (bytes == NULL) {
        return false;
    }
    const char *encoding = wide_encoding(bytes, size);
    if (encoding != NULL) {
        reader->text = convert_to_utf8(reader->text, encoding, &size);
        free(bytes);
    }
    /* Old tools end a file with Ctrl-Z, or pad it with zeros. */
    while (size > 0 && (reader->text[size - 1] == 0x1A || reader->text[size - 1] == 0)) {
        reader->text[--size] = 0;
    }
    if (reader->text == NULL || strlen(reader->text) != size) {
        free(reader->text);
        reader->text = NULL;
        return psxfmv_fail(report, "%s: not a text file", path);
    }
    /* Text copied from a web page has no-break spaces. */
    for (char *at = reader->text; (at = strstr(at, "\xC2\xA0")) != NULL;) {
        *at++ = ' ';
        *at++ = ' ';
    }
    reader->next = reader->text + (strncmp(reader->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    return true;
}

char *psxfmv_text_line(text_reader *reader) {
    char *line = reader->next;
    if (*line == 0) {
        return NULL;
    }
    char *end = line + strcspn(line, "\r\n");
    reader->next = end + (*end != 0) + (end[0] == '\r' && end[1] == '\n');
    reader->line++;
    *end = 0;
    return line;
}

char *psxfmv_text_word(char **line) {
    char *word = *line + strspn(*line, blanks);
    char *end = word + strcspn(word, blanks);
    *line = end + (*end != 0);
    *end = 0;
    return *word == 0 ? NULL : word;
}

char *psxfmv_text_trim(char *text) {
    text += strspn(text, blanks);
    size_t length = strlen(text);
    while (length > 0 && strchr(blanks, text[length - 1]) != NULL) {
        text[--length] = 0;
    }
    return text;
}

void psxfmv_text_make_printable(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at != 0; at++) {
        if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0) {
            *at++ = '?';
            *at = '?';
        } else if (*at < ' ' || *at == 0x7F) {
            *at = '?';
        }
    }
}

/* 0 if none starts there. */
static size_t character_length(const unsigned char *at) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = 1U + (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
    uint32_t code = *at & 0xFFU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    return (length == 1 && *at >= 0x80) || code < least[length] || code > 0x10FFFF || is_surrogate
               ? 0
               : length;
}

void psxfmv_text_make_fit_to_show(char *text) {
    psxfmv_text_make_printable(text);
    for (size_t length = 0; *text != 0; text += length + (length == 0)) {
        length = character_length((const unsigned char *)text);
        if (length == 0) {
            *text = '?';
        }
    }
}
