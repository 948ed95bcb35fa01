/* A device in another program: our end of the line protocol. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "model/cdrom/adpcm.h"
#include "vectors/device/child.h"
#include "vectors/device/protocol.h"

/* After so many in a row it is not started again, and each vector fails with the last cause. */
enum { MOST_FAILED_STARTS = 3 };

typedef struct {
    psxfmv_device device;
    char *command;
    char name[64];
    unsigned failed_starts;
    const psxfmv_cd_disc *disc;
    child child;
} program;

static void reject(program *self, const char *line, const char *wanted) {
    psxfmv_child_fail(&self->child, "answered \"%s\" with \"%.60s\", which is not %s",
                      self->child.request, line, wanted);
}

static void give_sector(program *self, const char *line) {
    const psxfmv_cd_disc *disc = self->disc;
    char *end = NULL;
    const unsigned long position = strtoul(line + strlen("sector "), &end, 10);
    if (disc == NULL || *end != 0 || position >= PSXFMV_CD_POSITIONS) {
        reject(self, line, "a sector of a disc");
        return;
    }
    uint8_t sector[PSXFMV_CD_SECTOR_BYTES];
    char text[2 * sizeof sector + 1] = "unreadable";
    char request[sizeof self->child.request];
    if (disc->read(disc->context, (uint32_t)position, sector)) {
        psxfmv_hex_write(sector, sizeof sector, text);
    }
    memcpy(request, self->child.request, sizeof request);
    psxfmv_child_send(&self->child, "%s", text);
    memcpy(self->child.request, request, sizeof request);
}

/* NULL after trouble. */
static char *answer(program *self) {
    psxfmv_child_await(&self->child);
    char *line = NULL;
    while ((line = psxfmv_child_line(&self->child)) != NULL && strncmp(line, "sector ", 7) == 0) {
        give_sector(self, line);
    }
    if (line != NULL && strncmp(line, "error", 5) == 0) {
        psxfmv_child_fail(&self->child, "answered \"%s\" with \"%.200s\"", self->child.request,
                          line);
        return NULL;
    }
    return line;
}

static uint32_t ask_for_number(program *self, const char *request, uint32_t address, int base) {
    psxfmv_child_send(&self->child, "%s %08x", request, address);
    const char *line = answer(self);
    char *end = NULL;
    const unsigned long long value = line == NULL ? 0 : strtoull(line, &end, base);
    if (line != NULL && (!isxdigit((unsigned char)*line) || *end != 0 || value > UINT32_MAX)) {
        reject(self, line, base == 16 ? "a 32-bit hex value" : "a decimal number of cycles");
    }
    return (uint32_t)value;
}

static uint32_t next_change(void *context, uint32_t address) {
    return ask_for_number(context, "next", address, 10);
}

static void greet(program *self) {
    psxfmv_child_send(&self->child, "hello %d", PROTOCOL_VERSION);
    char *line = answer(self);
    if (line == NULL) {
        return;
    }
    if (strncmp(line, "device ", 7) != 0) {
        reject(self, line, "\"device NAME FEATURE...\"");
        return;
    }
    line += strlen("device ");
    snprintf(self->name, sizeof self->name, "%s", psxfmv_text_word(&line));
    psxfmv_text_make_printable(self->name);
    self->device.features = 0;
    for (const char *word; (word = psxfmv_text_word(&line)) != NULL;) {
        unsigned bit = 0;
        if (!psxfmv_name_find(psxfmv_feature_names, word, &bit)) {
            reject(self, word, "a feature");
        }
        self->device.features |= 1U << bit;
    }
    self->device.next_change = self->device.features & PSXFMV_HAS_NEXT ? next_change : NULL;
}

static void prepare(void *context) {
    program *self = context;
    self->disc = NULL;
    if (self->child.pid == 0 && self->failed_starts < MOST_FAILED_STARTS) {
        psxfmv_child_start(&self->child, self->command);
        greet(self);
        self->failed_starts = self->child.pid == 0 ? self->failed_starts + 1 : 0;
    }
}

static void power_on(void *context, const psxfmv_cdrom_config *config, const psxfmv_cd_disc *disc) {
    program *self = context;
    child *to = &self->child;
    self->disc = disc;
    for (unsigned i = 0; disc != NULL && i < disc->track_count; i++) {
        const psxfmv_cd_track *track = &disc->tracks[i];
        psxfmv_child_send(to, "track %s %u %u", psxfmv_track_names[track->kind], track->start,
                          track->pregap);
    }
    if (disc != NULL) {
        psxfmv_child_send(to, "disc %u %u %s", disc->lead_out, disc->edge,
                          disc->is_unlicensed ? "unlicensed" : psxfmv_region_names[disc->region]);
    }
    if (config->region != PSXFMV_REGION_AMERICA) {
        psxfmv_child_send(to, "console %s", psxfmv_region_names[config->region]);
    }
    if (config->rounding != PSXFMV_XA_ROUND_SUM) {
        psxfmv_child_send(to, "rounding %s", psxfmv_rounding_names[config->rounding]);
    }
    if (config->has_jitter) {
        psxfmv_child_send(to, "jitter %u", config->seed);
    }
    psxfmv_child_send(to, "power");
}

static uint32_t read_bus(void *context, uint32_t address) {
    return ask_for_number(context, "read", address, 16);
}

static void write_bus(void *context, uint32_t address, uint32_t value) {
    psxfmv_child_send(&((program *)context)->child, "write %08x %08x", address, value);
}

static void run(void *context, uint32_t cycles) {
    program *self = context;
    psxfmv_child_send(&self->child, "run %u", cycles);
    const char *line = answer(self);
    if (line != NULL && strcmp(line, "ok") != 0) {
        reject(self, line, "\"ok\"");
    }
}

static void move_lid(void *context, psxfmv_lid_move move) {
    psxfmv_child_send(&((program *)context)->child, "lid %s", psxfmv_lid_names[move]);
}

static void listen(void *context) {
    psxfmv_child_send(&((program *)context)->child, "listen");
}

/* Returns how many there were, up to `room`. */
static size_t take_samples(program *self, int16_t *samples, size_t room) {
    char *line = answer(self);
    if (line != NULL && strncmp(line, "samples", 7) != 0) {
        reject(self, line, "\"samples\" and some numbers");
        return 0;
    }
    size_t count = 0;
    line = line == NULL ? NULL : line + strlen("samples");
    for (const char *word;
         line != NULL && count < room && (word = psxfmv_text_word(&line)) != NULL;) {
        char *end = NULL;
        const long sample = strtol(word, &end, 10);
        if (*end != 0 || sample < INT16_MIN || sample > INT16_MAX) {
            reject(self, word, "a 16-bit decimal sample");
        }
        samples[count++] = (int16_t)sample;
    }
    return count;
}

static size_t heard(void *context, int16_t *frames) {
    program *self = context;
    psxfmv_child_send(&self->child, "heard");
    return take_samples(self, frames, 2 * PSXFMV_MOST_HEARD_FRAMES) / 2;
}

static void decode_adpcm(void *context, uint8_t coding, const uint8_t *sector, int16_t *samples) {
    program *self = context;
    char text[2 * PSXFMV_XA_SECTOR_BYTES + 1];
    psxfmv_hex_write(sector, PSXFMV_XA_SECTOR_BYTES, text);
    psxfmv_child_send(&self->child, "adpcm %02x %s", coding, text);
    const size_t wanted = psxfmv_xa_sector_samples(xa_format_of(coding));
    const size_t count = take_samples(self, samples, wanted);
    if (count != wanted) {
        psxfmv_child_fail(&self->child, "gave %zu samples of a sector's %zu", count, wanted);
    }
}

static const char *trouble(void *context) {
    const program *self = context;
    return *self->child.trouble != 0 ? self->child.trouble : NULL;
}

static void close_program(void *context) {
    program *self = context;
    psxfmv_child_stop(&self->child);
    free(self->command);
    free(self);
}

psxfmv_device *psxfmv_device_program(const char *command, unsigned timeout_seconds,
                                     psxfmv_report *report) {
    program *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL || (self->command = psxfmv_format(report, "%s", command)) == NULL) {
        free(self);
        return NULL;
    }
    snprintf(self->name, sizeof self->name, "the device");
    self->child.timeout_seconds = timeout_seconds;
    self->device = (psxfmv_device){.name = self->name,
                                   .context = self,
                                   .power_on = power_on,
                                   .read = read_bus,
                                   .write = write_bus,
                                   .run = run,
                                   .move_lid = move_lid,
                                   .listen = listen,
                                   .heard = heard,
                                   .decode_adpcm = decode_adpcm,
                                   .prepare = prepare,
                                   .trouble = trouble,
                                   .close = close_program};
    return &self->device;
}
