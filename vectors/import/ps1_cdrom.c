/* The drive's tests in ps1-tests. Their logs have results; the commands are those of the programs.
 */
#include <string.h>

#include "vectors/import/import.h"

static const char init[] = "command 0a\nirq 3\nirq 2\n";

/* An idle head goes round a lap, so a position's last byte is not compared. */
static void put_position(vector_writer *writer, long position) {
    psxfmv_writer_put(writer, " %02ld %02ld 0/0", position / 4500, position / 75 % 60);
}

static bool take_bracketed_time(char **at, long *position) {
    return psxfmv_skip_past(at, "[") && psxfmv_take_time(at, position);
}

static bool take_subchannel(char **at, long fields[4]) {
    return psxfmv_take_number(at, 16, 0, 0xAA, &fields[0]) && psxfmv_take_words(at, "index") &&
           psxfmv_take_number(at, 16, 0, 0x99, &fields[1]) && take_bracketed_time(at, &fields[2]) &&
           take_bracketed_time(at, &fields[3]);
}

/* The status that the log gives for a refusal is its library's stale one. */
static bool take_location(vector_writer *writer, char *line) {
    long fields[4] = {0};
    if (psxfmv_take_words(&line, "L succeeded") && take_bracketed_time(&line, &fields[0])) {
        psxfmv_writer_put(writer, "command 10\nirq 3");
        put_position(writer, fields[0]);
        psxfmv_writer_put(writer, " 02 0/0*4\n");
    } else if (psxfmv_take_words(&line, "P succeeded - track") && take_subchannel(&line, fields)) {
        psxfmv_writer_put(writer, "command 11\nirq 3 %02lx %02lx", fields[0], fields[1]);
        put_position(writer, fields[2]);
        put_position(writer, fields[3]);
        psxfmv_writer_put(writer, "\n");
    } else if (strstr(line, " failed, IRQ = 5") != NULL) {
        psxfmv_writer_put(writer, "command %s\nirq 5\n", *line == 'L' ? "10" : "11");
    } else {
        return false;
    }
    return true;
}

static bool take_getloc_line(vector_writer *writer, char *line) {
    long value = 0;
    long status = 0;
    bool ok = true;
    if (psxfmv_take_words(&line, "psxcd: Init Ok")) {
        psxfmv_writer_put(writer, "\ncommand 01\nirq 3\n%s", init);
    } else if (psxfmv_take_words(&line, "> GetStat ->")) {
        ok = psxfmv_take_number(&line, 16, 0, 255, &status);
        psxfmv_writer_put(writer, "command 01\nirq 3 %02lx\n", status);
    } else if (psxfmv_take_words(&line, "> Getloc")) {
        ok = take_location(writer, line);
    } else if (psxfmv_take_words(&line, "> Seeking to")) {
        ok = take_bracketed_time(&line, &value);
        psxfmv_writer_put(writer, "\ncommand 02 %02ld %02ld %02ld\nirq 3\ncommand 15\nirq 3\n",
                          value / 4500, value / 75 % 60, value % 75);
    } else if (psxfmv_take_words(&line, "> Seek result irq=")) {
        ok = psxfmv_take_number(&line, 10, 1, 5, &value) && psxfmv_skip_past(&line, "status=") &&
             psxfmv_take_number(&line, 16, 0, 255, &status);
        psxfmv_writer_put(writer, "irq %ld %02lx%s\n", value, status, value == 5 ? " 0/0" : "");
    } else if (psxfmv_take_words(&line, "> Testing read")) {
        psxfmv_writer_put(writer, "\ncommand 02 40 00 16\nirq 3\ncommand 0e 20\nirq 3\n"
                                  "command 06\nirq 3\nwait 5000000\n");
    } else if (psxfmv_take_words(&line, "> Waiting for read")) {
        psxfmv_writer_put(writer, "irq 1\ncommand 09\nirq 3\nirq 2\n");
    }
    return ok;
}

/* The test fails on a console whose drive was in use before it, or whose disc is longer than 74:30,
 * and a vector cannot start from there. The disc's length follows from a position in its lead-out.
 */
bool psxfmv_import_getloc(importer *self, psxfmv_report *report) {
    char *ahead = self->log.next;
    long fields[4] = {0};
    if (strstr(ahead, "Test passed") == NULL || !psxfmv_skip_past(&ahead, "track aa")) {
        return true;
    }
    ahead -= strlen("aa");
    const long lead_out = take_subchannel(&ahead, fields) ? fields[3] - fields[2] : 0;
    vector_writer writer;
    psxfmv_import_begin(self, &writer,
                        "GetlocL and GetlocP around seeks, reads and the disc's end");
    psxfmv_writer_put(&writer, "\ndisc %02ld:%02ld:%02ld edge 74:15:00\n", lead_out / 4500,
                      lead_out / 75 % 60, lead_out % 75);
    for (char *line; (line = psxfmv_text_line(&self->log)) != NULL;) {
        if (!take_getloc_line(&writer, line)) {
            psxfmv_writer_close(&writer);
            return psxfmv_import_expected(self, "a status or a position", report);
        }
    }
    return psxfmv_import_end(self, &writer, "positions", CHANCE_NONE, report);
}

/* The program prints the status when it changes: as the motor stops, and once the lid is shut. */
bool psxfmv_import_disc_swap(importer *self, psxfmv_report *report) {
    static const char *const labels[] = {"(expected 5), status",
                                         "Getstat:", "Getstat:", "Getstat:"};
    char *at = self->log.next;
    long statuses[4] = {0};
    for (size_t i = 0; i < 4; i++) {
        if (!psxfmv_skip_past(&at, labels[i]) ||
            !psxfmv_take_number(&at, 16, 0, 255, &statuses[i])) {
            return true;
        }
    }
    vector_writer writer;
    psxfmv_import_begin(self, &writer, "the lid opens, and shuts");
    psxfmv_writer_put(&writer,
                      "\ndisc 58:00:00\n\n%slid open\nirq 5 %02lx 0/0\ncommand 01\nirq 3 %02lx\n"
                      "wait 17000000\ncommand 01\nirq 3 %02lx\n"
                      "lid close\ncommand 01\nirq 3\ncommand 01\nirq 3 %02lx\n",
                      init, statuses[0], statuses[1], statuses[2], statuses[3]);
    return psxfmv_import_end(self, &writer, "statuses", CHANCE_NONE, report);
}

/* The times include those of the program's library, so they bound the drive's only from above. */
bool psxfmv_import_command_times(importer *self, psxfmv_report *report) {
    static const char *const commands[][2] = {{"CdlNop:", "01"},
                                              {"CdlMute:", "0b"},
                                              {"CdlDemute:", "0c"},
                                              {"CdlSetloc:", "02 00 02 00"},
                                              {"CdlSetmode:", "0e 00"}};
    char *at = self->log.next;
    long slowest[5] = {0};
    for (size_t i = 0; i < 5; i++) {
        if (!psxfmv_skip_past(&at, commands[i][0]) || !psxfmv_skip_past(&at, "max") ||
            !psxfmv_take_number(&at, 10, 0, INT32_MAX, &slowest[i])) {
            return true;
        }
    }
    vector_writer writer;
    psxfmv_import_begin(self, &writer, "five commands are no slower than the worst of 100 runs");
    psxfmv_writer_put(&writer, "level timing\n\ndisc 58:00:00\n\n");
    for (size_t i = 0; i < 5; i++) {
        psxfmv_writer_put(&writer, "command %s\nirq 3 0..%ld\n", commands[i][1], slowest[i]);
    }
    return psxfmv_import_end(self, &writer, "commands", CHANCE_NONE, report);
}
