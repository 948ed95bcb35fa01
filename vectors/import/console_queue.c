/* The cd-queue log of ps1-console-tests: what a late host gets. Each row is a vector. */
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/import/import.h"

/* What the program does between the first sector and the rest of its row: d is the delay, g GetlocL
 * and p Pause. A digit is the same delay, and then a sector that is read in part. */
static const char *const scripts[] = {"",   "d",  "dd",  "g",  "dg",  "gd",  "dgd", "p",
                                      "dp", "pd", "dpd", "gp", "dgp", "gdp", "1",   "2"};

/* In these, a command's answer races a sector. */
static const char races[] = "EGIKMN";

/* The program takes about this long to acknowledge. */
enum { HOST_LAG = 1900 };

static void put_time(vector_writer *writer, long position) {
    psxfmv_writer_put(writer, " %02ld %02ld %02ld", position / 4500, position / 75 % 60,
                      position % 75);
}

static void await(vector_writer *writer) {
    psxfmv_writer_put(writer, "write 1f801800 01\nuntil 1f801800 20/20 0..40000000\n");
}

static void acknowledge(vector_writer *writer, long interrupt) {
    psxfmv_writer_put(writer, "wait %d\nirq %ld", HOST_LAG, interrupt);
}

static bool take_answer(vector_writer *writer, char **at, const char *script) {
    long interrupt = 0;
    long value = 0;
    if (psxfmv_take_words(at, "(none)")) {
        psxfmv_writer_put(writer, "quiet 10000000\n");
        return true;
    }
    if (!psxfmv_take_words(at, "INT") || !psxfmv_take_number(at, 10, 1, 5, &interrupt) ||
        !psxfmv_take_words(at, ":")) {
        return false;
    }
    await(writer);
    bool ok = true;
    if (psxfmv_take_words(at, "stat")) {
        ok = psxfmv_take_number(at, 16, 0, 255, &value);
        acknowledge(writer, interrupt);
        psxfmv_writer_put(writer, " %02lx%s\n", value, interrupt == 5 ? " 0/0" : "");
    } else if (psxfmv_take_words(at, "getloc")) {
        ok = psxfmv_take_time(at, &value);
        acknowledge(writer, interrupt);
        put_time(writer, value);
        psxfmv_writer_put(writer, " 0/0*5\n");
    } else {
        ok = psxfmv_take_time(at, &value);
        const bool is_partial = psxfmv_take_words(at, "(part-read)");
        psxfmv_writer_put(writer, "data");
        put_time(writer, value);
        psxfmv_writer_put(writer, "%s\n%s", is_partial && *script == '2' ? " 0/0*2057" : "",
                          is_partial ? "" : "write 1f801803 00\n");
        acknowledge(writer, interrupt);
        psxfmv_writer_put(writer, " 0/0\n");
    }
    return ok;
}

static bool import_row(importer *self, char *line, char *answers, long delay,
                       psxfmv_report *report) {
    const char *script = scripts[*line - 'A'];
    char text[100];
    snprintf(text, sizeof text, "%.*s, with delays of %ld cycles", (int)strcspn(line + 2, ":"),
             line + 2, delay);
    vector_writer writer;
    psxfmv_import_begin(self, &writer, text);
    psxfmv_writer_put(&writer, "level status\n\ndisc 58:00:00\n\ncommand 0e 20\nirq 3 02\n"
                               "command 02 00 02 00\nirq 3 02\ncommand 06\nirq 3 02\n");
    bool ok = take_answer(&writer, &answers, script);
    for (const char *step = script; *step != 0; step++) {
        if (*step == 'g' || *step == 'p') {
            psxfmv_writer_put(&writer, "command %s\n", *step == 'g' ? "10" : "09");
        } else {
            psxfmv_writer_put(&writer, "wait %ld\n", delay);
        }
    }
    for (answers = psxfmv_text_trim(answers); ok && *answers != 0;) {
        ok = take_answer(&writer, &answers, script);
    }
    if (!ok) {
        psxfmv_writer_close(&writer);
        return psxfmv_import_expected(self, "a list of interrupts", report);
    }
    snprintf(text, sizeof text, "%ld-%c", delay, *line);
    return psxfmv_import_end(self, &writer, text,
                             strchr(races, *line) != NULL ? CHANCE_ALWAYS : CHANCE_NONE, report);
}

bool psxfmv_import_queue(importer *self, psxfmv_report *report) {
    long delay = 0;
    bool ok = true;
    for (char *line; ok && (line = psxfmv_text_line(&self->log)) != NULL;) {
        char *answers = strstr(line, ": INT1");
        if (psxfmv_take_words(&line, "--- DELAY")) {
            ok = psxfmv_take_number(&line, 10, 1, INT32_MAX, &delay) ||
                 psxfmv_import_expected(self, "a delay", report);
        } else if (answers != NULL && delay != 0 && line[1] == ' ' &&
                   (size_t)(*line - 'A') < COUNT_OF(scripts)) {
            ok = import_row(self, line, answers + 1, delay, report);
        }
    }
    return ok;
}
