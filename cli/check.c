/* `info --check`: a verdict on each sector, gathered into runs. */
#include "cli/cli.h"

enum { MOST_RUNS = 1000, PROGRESS_SECTORS = 1024 };

typedef struct {
    psxfmv_sector_verdict verdict;
    uint32_t first_sector;
    const psxfmv_file *file;
} run;

static bool add_run(json_t *runs, run found, uint32_t end) {
    static const char *const faults[PSXFMV_SECTOR_VERDICTS] = {
        [PSXFMV_SECTOR_LOST] = "lost from the image",
        [PSXFMV_SECTOR_BAD_HEADER] = "bad sync pattern or mode",
        [PSXFMV_SECTOR_BAD_EDC] = "bad EDC",
        [PSXFMV_SECTOR_BAD_ECC] = "bad ECC"};
    return faults[found.verdict] == NULL || json_array_size(runs) == MOST_RUNS ||
           json_array_append_new(
               runs, json_pack("{si si ss ss*}", "first_sector", (int)found.first_sector,
                               "last_sector", (int)end - 1, "fault", faults[found.verdict], "name",
                               found.file != NULL ? found.file->path : NULL)) == 0;
}

json_t *check_sectors(const psxfmv_media *media, psxfmv_report *report) {
    psxfmv_disc *disc = psxfmv_media_disc(media);
    const uint32_t total = disc != NULL ? psxfmv_disc_sector_count(disc) : 0;
    int counts[PSXFMV_SECTOR_VERDICTS] = {0};
    json_t *runs = json_array();
    run present = {0};
    bool ok = true;
    for (uint32_t number = 0; ok && number < total; number++) {
        run next = {.first_sector = number};
        ok = psxfmv_disc_check(disc, number, &next.verdict, report) &&
             (number % PROGRESS_SECTORS != 0 ||
              psxfmv_advance(report, (psxfmv_progress){"checking", "sectors", number, total}));
        counts[next.verdict]++;
        if (next.verdict > PSXFMV_SECTOR_UNCHECKED) {
            next.file = psxfmv_volume_file_at(psxfmv_media_volume(media), number);
        }
        if (next.verdict != present.verdict || next.file != present.file) {
            ok = ok && add_run(runs, present, number);
            present = next;
        }
    }
    const int good = counts[PSXFMV_SECTOR_GOOD];
    const int unchecked = counts[PSXFMV_SECTOR_UNCHECKED];
    json_t *check =
        ok && add_run(runs, present, total)
            ? json_pack("{si si si sO}", "good", good, "bad", (int)total - good - unchecked,
                        "unchecked", unchecked, "runs", runs)
            : NULL;
    json_decref(runs);
    return check;
}
