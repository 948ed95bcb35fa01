/* The image formats, and the file system. */
#include <psxfmv/cdrom.h>

#include "decoder/base/input.h"
#include "tests/fuzz/fuzz.h"

/* A few bytes can describe hours of blank sectors, which take their time to scan. */
enum { MOST_SECTORS_TO_SCAN = 400, TRACKS_TO_READ = 8 };

static void read_sector(psxfmv_disc *disc, const psxfmv_cd_disc *in_drive, uint32_t number) {
    psxfmv_report report = {0};
    psxfmv_sector sector;
    psxfmv_sector_verdict verdict;
    uint8_t bytes[PSXFMV_CD_SECTOR_BYTES];
    if (explained(psxfmv_disc_read(disc, number, &sector, &report), &report)) {
        touch(sector.data, sector.size);
        explained(psxfmv_disc_read_raw(disc, number, bytes, &report), &report);
        explained(psxfmv_disc_check(disc, number, &verdict, &report), &report);
    }
    if (in_drive != NULL) {
        in_drive->read_q(in_drive->context, PSXFMV_CD_FIRST_POSITION + number, bytes);
    }
}

static void read_tracks(psxfmv_disc *disc) {
    psxfmv_report report = {0};
    const psxfmv_cd_disc *in_drive = psxfmv_disc_for_drive(disc, &report);
    explained(in_drive != NULL, &report);
    REQUIRE(psxfmv_disc_sector_size(disc) >= 2048);
    uint64_t end = 0;
    const psxfmv_track *track = NULL;
    for (unsigned i = 0; (track = psxfmv_disc_track(disc, i)) != NULL; i++) {
        REQUIRE(track->first_sector == end + track->pregap);
        end = (uint64_t)track->first_sector + track->sectors;
        if (i < TRACKS_TO_READ) {
            read_sector(disc, in_drive, track->first_sector - 1);
            read_sector(disc, in_drive, track->first_sector);
            read_sector(disc, in_drive, (uint32_t)end - 1);
        }
    }
    REQUIRE(end == psxfmv_disc_sector_count(disc));
}

/* Returns how many discs the image holds. */
static unsigned use_disc(unsigned index) {
    const char *path = chosen_target->files[0];
    psxfmv_report report = {0};
    psxfmv_disc *disc = psxfmv_disc_open_one_of(path, index, &report);
    if (!explained(disc != NULL, &report)) {
        return 0;
    }
    read_tracks(disc);
    const unsigned count = psxfmv_disc_set_size(disc);
    const bool is_short = psxfmv_disc_sector_count(disc) <= MOST_SECTORS_TO_SCAN;
    psxfmv_disc_close(disc);
    if (is_short) {
        use_items((item_use){.options.disc = index});
    }
    return count;
}

void fuzz_image(fuzz_input input) {
    (void)input;
    use_disc(0);
}

void fuzz_pbp(fuzz_input input) {
    (void)input;
    const unsigned count = use_disc(0);
    if (count > 1) {
        use_disc(count - 1);
    }
}

void fuzz_chd(fuzz_input input) {
    enum { MAP_AT = 0x28, CRC_AT = 10 };
    (void)input;
    psxfmv_report report = {0};
    input_file file;
    uint8_t bytes[8];
    if (psxfmv_input_open(&file, chosen_target->files[0], &report) &&
        psxfmv_input_read(&file, MAP_AT, bytes, 8, &report) &&
        psxfmv_input_read(&file, load_be(bytes, 8) + CRC_AT, bytes, 2, &report)) {
        stated_map_crc = (int)load_be(bytes, 2);
    }
    psxfmv_input_close(&file);
    use_disc(0);
}

static bool is_safe_to_write(const char *path) {
    for (const char *part = path;; part += strcspn(part, "/") + 1) {
        const size_t length = strcspn(part, "/");
        if (length == strspn(part, ". ") || length > 255 || strpbrk(part, "\\:\n\x1B") != NULL) {
            return false;
        }
        if (part[length] == 0) {
            return true;
        }
    }
}

void fuzz_volume(fuzz_input input) {
    (void)input;
    psxfmv_report report = {0};
    psxfmv_volume volume = {0};
    psxfmv_disc *disc = psxfmv_disc_open(chosen_target->files[0], &report);
    if (explained(disc != NULL && psxfmv_volume_read(disc, &volume, &report), &report)) {
        for (size_t i = 0; i < volume.file_count; i++) {
            REQUIRE(is_safe_to_write(volume.files[i].path));
        }
        use_items((item_use){0});
    }
    psxfmv_volume_release(&volume);
    psxfmv_disc_close(disc);
}
