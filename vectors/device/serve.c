/* The device's end of the line protocol. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/base/text.h"
#include "model/cdrom/adpcm.h"
#include "vectors/device/protocol.h"

enum { LINE_BYTES = 8 << 10 };

typedef struct {
    const psxfmv_device *device;
    FILE *in;
    FILE *out;
    char *rest; /* of the line */
    bool is_malformed;
    psxfmv_cdrom_config next_config; /* these two gather until `power` */
    psxfmv_cd_disc next_disc;
    psxfmv_cd_disc disc;
    int16_t samples[2 * PSXFMV_MOST_HEARD_FRAMES];
} server;

static uint32_t number(server *self, int base, uint32_t most) {
    const char *word = psxfmv_text_word(&self->rest);
    char *end = NULL;
    const unsigned long long value = word == NULL ? 0 : strtoull(word, &end, base);
    self->is_malformed |= word == NULL || *end != 0 || value > most;
    return value > most ? 0 : (uint32_t)value;
}

static unsigned choice(server *self, const char *const *names) {
    unsigned index = 0;
    self->is_malformed |= !psxfmv_name_find(names, psxfmv_text_word(&self->rest), &index);
    return index;
}

static bool ask_for_sector(void *context, uint32_t position,
                           uint8_t sector[PSXFMV_CD_SECTOR_BYTES]) {
    const server *self = context;
    char line[LINE_BYTES];
    fprintf(self->out, "sector %u\n", position);
    fflush(self->out);
    return fgets(line, sizeof line, self->in) != NULL &&
           psxfmv_hex_read(line, sector, PSXFMV_CD_SECTOR_BYTES);
}

/* Returns whether it was such a request. */
static bool set_up(server *self, const char *request) {
    psxfmv_cd_disc *disc = &self->next_disc;
    if (strcmp(request, "track") == 0 && disc->track_count < PSXFMV_CD_MOST_TRACKS) {
        psxfmv_cd_track *track = &disc->tracks[disc->track_count++];
        track->kind = (psxfmv_track_kind)choice(self, psxfmv_track_names);
        track->start = number(self, 10, PSXFMV_CD_POSITIONS);
        track->pregap = number(self, 10, PSXFMV_CD_POSITIONS);
    } else if (strcmp(request, "disc") == 0) {
        unsigned region = 0;
        disc->lead_out = number(self, 10, PSXFMV_CD_POSITIONS);
        disc->edge = number(self, 10, PSXFMV_CD_POSITIONS);
        disc->is_unlicensed =
            !psxfmv_name_find(psxfmv_region_names, psxfmv_text_word(&self->rest), &region);
        disc->region = (psxfmv_region)region;
    } else if (strcmp(request, "console") == 0) {
        self->next_config.region = (psxfmv_region)choice(self, psxfmv_region_names);
    } else if (strcmp(request, "rounding") == 0) {
        self->next_config.rounding = (psxfmv_xa_rounding)choice(self, psxfmv_rounding_names);
    } else if (strcmp(request, "jitter") == 0) {
        self->next_config.has_jitter = true;
        self->next_config.seed = number(self, 10, UINT32_MAX);
    } else if (strcmp(request, "power") == 0) {
        self->disc = *disc;
        self->disc.read = ask_for_sector;
        self->disc.context = self;
        self->device->power_on(self->device->context, &self->next_config,
                               disc->track_count != 0 ? &self->disc : NULL);
        self->next_config = (psxfmv_cdrom_config){0};
        *disc = (psxfmv_cd_disc){0};
    } else {
        return false;
    }
    return true;
}

static void give_samples(const server *self, size_t count) {
    fputs("samples", self->out);
    for (size_t i = 0; i < count; i++) {
        fprintf(self->out, " %d", self->samples[i]);
    }
    fputc('\n', self->out);
}

static void decode_adpcm(server *self) {
    uint8_t sector[PSXFMV_XA_SECTOR_BYTES];
    const uint8_t coding = (uint8_t)number(self, 16, UINT8_MAX);
    self->is_malformed |= !psxfmv_hex_read(psxfmv_text_trim(self->rest), sector, sizeof sector);
    if (!self->is_malformed) {
        self->device->decode_adpcm(self->device->context, coding, sector, self->samples);
        give_samples(self, psxfmv_xa_sector_samples(xa_format_of(coding)));
    }
}

static void obey(server *self, const char *request) {
    const psxfmv_device *device = self->device;
    if (strcmp(request, "read") == 0) {
        fprintf(self->out, "%08x\n", device->read(device->context, number(self, 16, UINT32_MAX)));
    } else if (strcmp(request, "write") == 0) {
        const uint32_t address = number(self, 16, UINT32_MAX);
        device->write(device->context, address, number(self, 16, UINT32_MAX));
    } else if (strcmp(request, "run") == 0) {
        device->run(device->context, number(self, 10, UINT32_MAX));
        fputs("ok\n", self->out);
    } else if (strcmp(request, "next") == 0 && device->next_change != NULL) {
        fprintf(self->out, "%u\n",
                device->next_change(device->context, number(self, 16, UINT32_MAX)));
    } else if (strcmp(request, "hello") == 0) {
        char features[FEATURE_TEXT_SIZE];
        psxfmv_features_describe(
            device->features | (device->next_change != NULL ? PSXFMV_HAS_NEXT : 0), features);
        fprintf(self->out, "device %.*s %s\n", (int)strcspn(device->name, " \n"), device->name,
                features);
    } else if (strcmp(request, "lid") == 0 && device->move_lid != NULL) {
        device->move_lid(device->context, (psxfmv_lid_move)choice(self, psxfmv_lid_names));
    } else if (strcmp(request, "listen") == 0 && device->listen != NULL) {
        device->listen(device->context);
    } else if (strcmp(request, "heard") == 0 && device->heard != NULL) {
        give_samples(self, 2 * device->heard(device->context, self->samples));
    } else if (strcmp(request, "adpcm") == 0 && device->decode_adpcm != NULL) {
        decode_adpcm(self);
    } else if (!set_up(self, request)) {
        self->is_malformed = true;
    }
}

bool psxfmv_device_serve(const psxfmv_device *device, FILE *in, FILE *out, psxfmv_report *report) {
    server *self = psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->device = device;
    self->in = in;
    self->out = out;
    bool ok = true;
    for (char line[LINE_BYTES]; ok && fflush(out) == 0 && fgets(line, sizeof line, in) != NULL;) {
        if (strcspn(line, "\n") == sizeof line - 1) {
            ok = psxfmv_fail(report, "a request is over the limit of %d KiB for a line",
                             LINE_BYTES >> 10);
            break;
        }
        line[strcspn(line, "\r\n")] = 0;
        self->rest = line;
        const char *request = psxfmv_text_word(&self->rest);
        if (request != NULL) {
            obey(self, request);
            ok = !self->is_malformed ||
                 psxfmv_fail(report, "the request \"%.40s\" is unknown or malformed", request);
        }
    }
    free(self);
    return ok;
}
