/* Scanning a full disc, and extracting from a CHD beside unpacking it first. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "bench/throughput/throughput.h"
#include "decoder/base/memory.h"
#include "decoder/output/file.h"

enum { SCAN_ROUNDS = 9, EXTRACT_ROUNDS = 5, FULL_SECTORS = 300000, PACKED_SECTORS = 30000 };
enum { FOLDER, BIN, CUE, CHD, UNPACKED, OUT, PATHS };

static bool time_scan(const char *psxfmv, const char *path, psxfmv_report *report) {
    struct stat status;
    double rates[SCAN_ROUNDS];
    process_cost cost = {0};
    for (unsigned round = 0; round < SCAN_ROUNDS; round++) {
        if (!measure_process(COMMAND(psxfmv, "info", path), false, &cost, report) ||
            stat(path, &status) != 0) {
            return false;
        }
        rates[round] = (double)status.st_size / 1e9 / cost.seconds;
    }
    const spread rate = psxfmv_spread_of(rates, SCAN_ROUNDS);
    printf("%-19s%6.2f GB/s (%.2f to %.2f) on %.0f MB, in %.1f MB\n", "Scan by info", rate.median,
           rate.least, rate.most, (double)status.st_size / 1e6, cost.peak_megabytes);
    return true;
}

static bool time_extraction(const char *psxfmv, char *const *paths, psxfmv_report *report) {
    const char *const *const steps[] = {
        COMMAND(psxfmv, "extract", paths[CHD], "-d", paths[OUT], "--force"),
        COMMAND("chdman", "extractcd", "-f", "-i", paths[CHD], "-o", paths[UNPACKED]),
        COMMAND(psxfmv, "extract", paths[CUE], "-d", paths[OUT], "--force")};
    double seconds[COUNT_OF(steps)][EXTRACT_ROUNDS];
    double ratios[EXTRACT_ROUNDS];
    for (unsigned round = 0; round < EXTRACT_ROUNDS; round++) {
        for (size_t step = 0; step < COUNT_OF(steps); step++) {
            process_cost cost;
            if (!measure_process(steps[step], false, &cost, report)) {
                return false;
            }
            seconds[step][round] = cost.seconds;
        }
        ratios[round] = (seconds[1][round] + seconds[2][round]) / seconds[0][round];
    }
    const spread ratio = psxfmv_spread_of(ratios, EXTRACT_ROUNDS);
    printf("%-19s%6.2f times chdman and then the BIN (%.2f to %.2f): %.2f s against %.2f s and "
           "%.2f s\n",
           "Extract from CHD", ratio.median, ratio.least, ratio.most,
           psxfmv_spread_of(seconds[0], EXTRACT_ROUNDS).median,
           psxfmv_spread_of(seconds[1], EXTRACT_ROUNDS).median,
           psxfmv_spread_of(seconds[2], EXTRACT_ROUNDS).median);
    return true;
}

bool measure_discs(const char *psxfmv, const char *clip, const char *folder,
                   psxfmv_report *report) {
    static const char *const names[PATHS] = {"",         "disc.bin", "disc.cue",
                                             "disc.chd", "back.cue", "out"};
    char *paths[PATHS];
    bool ok = true;
    for (size_t i = 0; i < PATHS; i++) {
        paths[i] = psxfmv_format(report, "%s/bench-discs/%s", folder, names[i]);
        ok &= paths[i] != NULL;
    }
    if (ok) {
        ok = psxfmv_file_make_folders(paths[FOLDER], report) &&
             write_long_disc(clip, FULL_SECTORS, paths[BIN], report) &&
             time_scan(psxfmv, paths[BIN], report) &&
             write_long_disc(clip, PACKED_SECTORS, paths[BIN], report) &&
             pack_chd(paths[BIN], paths[CUE], paths[CHD], report) &&
             time_extraction(psxfmv, paths, report);
        measure_process(COMMAND("rm", "-r", "--", paths[FOLDER]), false, &(process_cost){0},
                        &(psxfmv_report){0});
    }
    for (size_t i = 0; i < PATHS; i++) {
        free(paths[i]);
    }
    return ok;
}
