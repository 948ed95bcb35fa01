/* The cd-xa log of ps1-console-tests, on a disc like its own. */
#include <string.h>

#include "model/cdrom/adpcm.h"
#include "vectors/import/import.h"

enum { RESPONSE_SAMPLES = 49, IMPULSE_GROUP = 9, LEAST_PEAK = 1000, FRAME_SLACK = 8 };

static void put_read(vector_writer *writer, long mode, const char *time) {
    psxfmv_writer_put(writer,
                      "\ncommand 0d 01 00\nirq 3\ncommand 0e %02lx\nirq 3\n"
                      "command 02 %s\nirq 3\ncommand 06\nirq 3\n",
                      mode, time);
}

/* A "?" is a marker that the program read too soon. */
static bool import_filter_row(importer *self, char *line, psxfmv_report *report) {
    long mode = 0;
    if (!psxfmv_take_number(&line, 16, 0, 255, &mode) || !psxfmv_skip_past(&line, "LBA") ||
        !psxfmv_skip_past(&line, ": ") || strspn(line, "AD?") != strlen(psxfmv_text_trim(line))) {
        return true;
    }
    vector_writer writer;
    psxfmv_import_begin(self, &writer, "which sectors reach the host");
    psxfmv_writer_put(&writer, "\ndisc 01:00:00\nsectors 00:15:25*200 01 00 08 00\nbytes 24 44\n"
                               "sectors 00:15:25*20+2 01 00 64 00\nbytes 24 41\n");
    put_read(&writer, mode, "00 15 25");
    for (; *line != 0; line++) {
        psxfmv_writer_put(&writer, *line == '?' ? "irq 1\n" : "irq 1\ndata %02x\n", *line);
    }
    char part[16];
    snprintf(part, sizeof part, "filter-%02lx", mode);
    return psxfmv_import_end(self, &writer, part, CHANCE_NONE, report);
}

/* The sector is a steady 16, but for one unit that is 28,672 and then zeros. */
static void put_impulse(vector_writer *writer, bool is_slow) {
    psxfmv_writer_put(writer, "\ndisc 01:00:00\nsectors 00:02:00 01 00 64 %02x\n",
                      is_slow ? CODING_HALF_RATE : 0);
    for (unsigned group = 0; group < XA_GROUPS; group++) {
        psxfmv_writer_put(writer, "bytes %u %s\n", 24 + XA_GROUP_BYTES * group,
                          group == IMPULSE_GROUP ? "00*16 07" : "08*16 11*112");
    }
    put_read(writer, 0x48, "00 02 00");
}

/* `at` is after the rate. A row whose recording missed the impulse has no peak. */
static bool import_impulse(importer *self, char *at, long rate, unsigned row,
                           psxfmv_report *report) {
    long times[2] = {0};
    long peak = 0;
    int32_t samples[RESPONSE_SAMPLES];
    bool ok = psxfmv_skip_past(&at, "first sample") &&
              psxfmv_take_number(&at, 10, INT32_MIN, INT32_MAX, &times[0]) &&
              psxfmv_skip_past(&at, "peak") &&
              psxfmv_take_number(&at, 10, INT16_MIN, INT16_MAX, &peak) &&
              psxfmv_take_words(&at, "at") &&
              psxfmv_take_number(&at, 10, INT32_MIN, INT32_MAX, &times[1]) &&
              psxfmv_skip_past(&at, "+24):");
    for (size_t i = 0; ok && i < RESPONSE_SAMPLES; i++) {
        long sample = 0;
        ok = psxfmv_take_number(&at, 10, INT16_MIN, INT16_MAX, &sample);
        samples[i] = (int32_t)sample;
    }
    const long frame = (times[1] - times[0]) / PSXFMV_CD_FRAME_CYCLES - RESPONSE_SAMPLES / 2;
    if (!ok) {
        return psxfmv_import_expected(self, "an impulse with its peak and 49 samples", report);
    }
    if (peak < LEAST_PEAK || frame < 0) {
        return psxfmv_import_count(self, report);
    }
    vector_writer writer;
    psxfmv_import_begin(self, &writer,
                        rate == 18 ? "an impulse at 18,900 Hz" : "an impulse at 37,800 Hz");
    put_impulse(&writer, rate == 18);
    psxfmv_writer_put(&writer,
                      "until 1f801800 04/04 0..40000000\nlisten\nwait 7300000\nsound %ld..%ld",
                      frame, frame + 2 * FRAME_SLACK);
    for (size_t i = 0; i < RESPONSE_SAMPLES; i++) {
        psxfmv_writer_put(&writer, " %d%s", samples[i], i + 1 == RESPONSE_SAMPLES ? "\n" : "");
    }
    char part[24];
    snprintf(part, sizeof part, "impulse-%u", row);
    return psxfmv_import_end(self, &writer, part, CHANCE_IF_NEEDED, report);
}

bool psxfmv_import_xa(importer *self, psxfmv_report *report) {
    bool ok = true;
    unsigned impulses = 0;
    for (char *line; ok && (line = psxfmv_text_line(&self->log)) != NULL;) {
        long rate = 0;
        if (psxfmv_take_words(&line, "Setmode")) {
            ok = import_filter_row(self, line, report);
        } else if (psxfmv_take_words(&line, "IMPULSE at") &&
                   psxfmv_take_number(&line, 10, 18, 37, &rate)) {
            ok = import_impulse(self, self->log.next, rate, ++impulses, report);
        }
    }
    return ok;
}
