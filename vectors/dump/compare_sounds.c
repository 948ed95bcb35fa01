#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "vectors/dump/compare.h"

static bool read_sound(const char *path, sound_dump *sound, psxfmv_report *report) {
    input_file file = {0};
    const bool ok =
        psxfmv_input_open(&file, path, report) && psxfmv_sound_read(&file, sound, report);
    psxfmv_input_close(&file);
    return ok;
}

static bool append(void *context, const int16_t *samples, size_t count, psxfmv_report *report) {
    sound_dump *sound = context;
    int16_t *all =
        psxfmv_reserve(sound->samples, &sound->capacity, sound->count + count, sizeof *all, report);
    if (all != NULL) {
        memcpy(all + sound->count, samples, count * sizeof *samples);
        sound->samples = all;
        sound->count += count;
    }
    return all != NULL;
}

static bool diagnose(const file_pair *pair, bool at_console_rate, const int16_t *actual,
                     psxfmv_comparison *found, psxfmv_report *report) {
    uint8_t *sectors = psxfmv_sound_sectors(pair->media, pair->item, report);
    const sound_input input = {sectors, pair->item->sectors, pair->item->audio, at_console_rate};
    const bool ok =
        sectors != NULL && psxfmv_diagnose_sound(found, &input, actual, found->values, report);
    free(sectors);
    return ok;
}

static bool compare_sounds(const file_pair *pair, sound_dump *expected, const sound_dump *actual,
                           file_verdict *verdict, psxfmv_report *report) {
    const unsigned rate = actual->rate != 0 ? actual->rate : expected->rate;
    const bool at_console_rate = rate != 0 ? rate == PSXFMV_XA_CONSOLE_RATE : pair->at_console_rate;
    if (pair->media != NULL && expected->rate == 0) {
        expected->rate = at_console_rate ? PSXFMV_XA_CONSOLE_RATE : pair->item->audio.rate;
        expected->channels = at_console_rate ? 2 : pair->item->audio.channels;
    }
    const psxfmv_audio_job job = {append, expected, pair->rounding, at_console_rate};
    if (pair->paths[0] == NULL && !psxfmv_decode_audio(pair->media, pair->item, &job, report)) {
        return false;
    }
    if (expected->rate != 0 && actual->rate != 0 &&
        (expected->rate != actual->rate || expected->channels != actual->channels)) {
        return psxfmv_fail(
            report, "%s: it has %u channels at %u Hz, and the expected sound %u at %u Hz",
            pair->paths[1], actual->channels, actual->rate, expected->channels, expected->rate);
    }
    const unsigned channels = actual->channels != 0 ? actual->channels : expected->channels;
    verdict->lengths[0] = expected->count;
    verdict->lengths[1] = actual->count;
    psxfmv_compare_sound(&verdict->found, expected->samples, actual->samples,
                         expected->count < actual->count ? expected->count : actual->count,
                         channels != 0 ? channels : 1);
    return verdict->found.wrong == 0 || pair->media == NULL ||
           diagnose(pair, at_console_rate, actual->samples, &verdict->found, report);
}

bool psxfmv_compare_sound_files(const file_pair *pair, file_verdict *verdict,
                                psxfmv_report *report) {
    sound_dump expected = {0};
    sound_dump actual = {0};
    const bool ok = (pair->paths[0] == NULL || read_sound(pair->paths[0], &expected, report)) &&
                    read_sound(pair->paths[1], &actual, report) &&
                    compare_sounds(pair, &expected, &actual, verdict, report);
    free(expected.samples);
    free(actual.samples);
    return ok;
}
