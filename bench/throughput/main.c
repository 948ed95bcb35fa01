#include <psxfmv/dsp.h>
#include <psxfmv/media.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench/throughput/throughput.h"
#include "decoder/base/input.h"
#include "decoder/base/memory.h"

enum { ROUNDS = 9, PIPELINE_ROUNDS = 5, FRAMES = 6000, SOUND_SECTORS = 40000 };

#define FFMPEG(...) COMMAND("ffmpeg", "-v", "fatal", __VA_ARGS__, "-")
#define RAW_VIDEO "-an", "-pix_fmt", "rgb24", "-f", "rawvideo"

typedef struct {
    const char *psxfmv;
    const char *folder;
    const char *clip;
    const char *picture;
    char *movie;
    char *sound;
} setting;

static void print_machine(const psxfmv_dsp *dsp) {
    char line[256];
    const char *name = ": an unknown CPU";
    FILE *info = fopen("/proc/cpuinfo", "r");
    while (info != NULL && fgets(line, sizeof line, info) != NULL) {
        if (strncmp(line, "model name", 10) == 0 && strchr(line, ':') != NULL) {
            line[strcspn(line, "\n")] = 0;
            name = strchr(line, ':');
            break;
        }
    }
    if (info != NULL) {
        fclose(info);
    }
    printf("Machine%s, %ld cores, %s kernels\n", name, sysconf(_SC_NPROCESSORS_ONLN), dsp->name);
}

static void print_ratio(const char *name, spread ratio, const char *against) {
    printf("%-19s%6.2f times %s (%.2f to %.2f)", name, ratio.median, against, ratio.least,
           ratio.most);
}

/* The two take turns, so that a busy machine slows both sides of each ratio. */
static bool race(const char *name, const char *const *ours, const char *const *peer,
                 psxfmv_report *report) {
    process_cost costs[2];
    if (!measure_process(ours, true, &costs[0], report) ||
        !measure_process(peer, true, &costs[1], report)) {
        return false;
    }
    if (costs[0].bytes != costs[1].bytes) {
        return psxfmv_fail(report, "%s: psxfmv wrote %" PRIu64 " bytes, and FFmpeg %" PRIu64, name,
                           costs[0].bytes, costs[1].bytes);
    }
    double seconds[2][ROUNDS];
    double ratios[ROUNDS];
    for (unsigned round = 0; round < ROUNDS; round++) {
        if (!measure_process(ours, false, &costs[0], report) ||
            !measure_process(peer, false, &costs[1], report)) {
            return false;
        }
        seconds[0][round] = costs[0].seconds;
        seconds[1][round] = costs[1].seconds;
        ratios[round] = costs[1].seconds / costs[0].seconds;
    }
    print_ratio(name, psxfmv_spread_of(ratios, ROUNDS), "FFmpeg");
    printf(": %.2f s against %.2f s\n", psxfmv_spread_of(seconds[0], ROUNDS).median,
           psxfmv_spread_of(seconds[1], ROUNDS).median);
    return true;
}

static bool time_models(const setting *at, psxfmv_report *report) {
    mdec_speeds speeds;
    if (!measure_mdec(at->picture, &speeds, report)) {
        return false;
    }
    print_ratio("MDEC model", speeds.by_pictures, "real time");
    printf(" on %s\n", psxfmv_path_name(at->picture));
    print_ratio("  event by event", speeds.by_events, "real time");
    putchar('\n');
    return true;
}

static bool time_pipeline(const setting *at, psxfmv_report *report) {
    psxfmv_media *media = psxfmv_media_open(at->movie, report);
    if (media == NULL) {
        return false;
    }
    const psxfmv_item *movie = psxfmv_media_item(media, 0);
    const double seconds = psxfmv_item_time(movie, movie->last_sector);
    psxfmv_media_close(media);
    double ratios[PIPELINE_ROUNDS];
    for (unsigned round = 0; round < PIPELINE_ROUNDS; round++) {
        process_cost cost;
        if (!measure_process(COMMAND(at->psxfmv, "sim", at->movie, "--strict", "-o", "-", "--sound",
                                     "/dev/null"),
                             false, &cost, report)) {
            return false;
        }
        ratios[round] = seconds / cost.seconds;
    }
    print_ratio("Both chips, by sim", psxfmv_spread_of(ratios, PIPELINE_ROUNDS), "real time");
    putchar('\n');
    return true;
}

/* The models come last: a child's peak memory counts its parent's, which they raise. */
static bool run(const setting *at, psxfmv_report *report) {
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(report);
    if (dsp == NULL) {
        return false;
    }
    print_machine(dsp);
    printf("Input: %s, repeated to %d frames or more\n", psxfmv_path_name(at->clip), FRAMES);
    printf("Each ratio is a median, with the least and the most.\n\n");
    return write_long_movie(at->clip, FRAMES, at->movie, report) &&
           write_long_sound(at->clip, SOUND_SECTORS, at->sound, report) &&
           race("Video, one thread",
                COMMAND(at->psxfmv, "decode", at->movie, "--threads", "1", "-o", "-"),
                FFMPEG("-threads", "1", "-filter_threads", "1", "-i", at->movie, RAW_VIDEO),
                report) &&
           race("Video, all cores", COMMAND(at->psxfmv, "decode", at->movie, "-o", "-"),
                FFMPEG("-i", at->movie, RAW_VIDEO), report) &&
           race("XA to PCM", COMMAND(at->psxfmv, "decode", at->sound, "-o", "-"),
                FFMPEG("-f", "psxstr", "-i", at->sound, "-f", "s16le"), report) &&
           time_pipeline(at, report) && measure_discs(at->psxfmv, at->clip, at->folder, report) &&
           measure_growth(at->psxfmv, at->clip, at->folder, report) && time_models(at, report);
}

int main(int argc, char **argv) {
    if (argc != 4 && argc != 5) {
        fputs("usage: throughput PSXFMV FOLDER CLIP [PICTURE]\n", stderr);
        return EXIT_FAILURE;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    psxfmv_report report = {0};
    const setting at = {
        .psxfmv = argv[1],
        .folder = argv[2],
        .clip = argv[3],
        .picture = argv[argc - 1],
        .movie = psxfmv_format(&report, "%s/long.str", argv[2]),
        .sound = psxfmv_format(&report, "%s/long.xa", argv[2]),
    };
    bool ok = at.movie != NULL && at.sound != NULL;
    if (ok) {
        ok = run(&at, &report);
        unlink(at.movie);
        unlink(at.sound);
    }
    if (!ok) {
        fprintf(stderr, "throughput: %s\n", report.error);
    }
    free(at.movie);
    free(at.sound);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
