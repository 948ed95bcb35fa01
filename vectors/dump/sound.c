#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/dump/dump.h"

enum { SOUND_LIMIT = 1 << 30, PCM = 1, EXTENSIBLE = 0xFFFE, FORMAT_BYTES = 16 };

bool psxfmv_is_wav(const input_file *file) {
    uint8_t start[12];
    return psxfmv_input_read(file, 0, start, sizeof start, &(psxfmv_report){0}) &&
           memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "WAVE", 4) == 0;
}

/* A program that writes down a pipe leaves the length as 0 or as all ones. */
static bool find_samples(const input_file *file, sound_dump *sound, uint64_t *start, uint64_t *size,
                         psxfmv_report *report) {
    uint8_t chunk[8 + FORMAT_BYTES];
    for (uint64_t at = 12; at + 8 <= file->size;) {
        if (!psxfmv_input_read(file, at, chunk, sizeof chunk, report)) {
            return false;
        }
        const uint64_t length = load_le32(chunk + 4);
        at += 8;
        if (memcmp(chunk, "fmt ", 4) == 0) {
            const unsigned tag = load_le16(chunk + 8);
            sound->channels = load_le16(chunk + 10);
            sound->rate = load_le32(chunk + 12);
            if ((tag != PCM && tag != EXTENSIBLE) || load_le16(chunk + 22) != 16 ||
                sound->channels - 1 > 1) {
                return psxfmv_fail(report, "%s: it is not 16-bit PCM in mono or stereo",
                                   file->path);
            }
        } else if (memcmp(chunk, "data", 4) == 0 && sound->channels != 0) {
            *start = at;
            *size = length == 0 || length > file->size - at ? file->size - at : length;
            return true;
        }
        at += length + length % 2;
    }
    return psxfmv_fail(report, "%s: the WAV file has no format and samples", file->path);
}

bool psxfmv_sound_read(const input_file *file, sound_dump *sound, psxfmv_report *report) {
    uint64_t start = 0;
    uint64_t size = file->size;
    if (psxfmv_is_wav(file) && !find_samples(file, sound, &start, &size, report)) {
        return false;
    }
    if (size > SOUND_LIMIT) {
        return psxfmv_fail(report, "%s: over the limit of 1 GiB of sound", file->path);
    }
    sound->count = sound->capacity = (size_t)size / 2;
    sound->samples = psxfmv_allocate((size_t)size + 1, report);
    if (sound->samples == NULL ||
        !psxfmv_input_read(file, start, sound->samples, (size_t)size, report)) {
        return false;
    }
    for (size_t i = 0; i < sound->count; i++) {
        sound->samples[i] = (int16_t)load_le16((const uint8_t *)&sound->samples[i]);
    }
    return true;
}
