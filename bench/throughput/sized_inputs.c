/* Inputs of each kind, at any multiple of a usual size. */
#include <psxfmv/encoder.h>

#include <stdlib.h>

#include "bench/throughput/throughput.h"
#include "decoder/base/memory.h"
#include "decoder/output/file.h"

enum { SECONDS = 30, DOUBLE_SPEED = 150, ITEMS = 1000, STEPS = 10000, SOUND_SECTORS = 4 };

typedef struct {
    unsigned scale;
    const char *clip;
    const char *path;
    const char *spare; /* for what it is made from */
} order;

static bool run(const char *const *arguments, psxfmv_report *report) {
    return measure_process(arguments, false, &(process_cost){0}, report);
}

/* In whole repeats of the clip, so that the scale is exact. */
static bool write_movie(order in, psxfmv_report *report) {
    psxfmv_disc *clip = psxfmv_disc_open(in.clip, report);
    const uint32_t sectors = clip != NULL ? psxfmv_disc_sector_count(clip) : 0;
    psxfmv_disc_close(clip);
    return sectors != 0 &&
           write_long_disc(in.clip,
                           in.scale * ((SECONDS * DOUBLE_SPEED - 1) / sectors + 1) * sectors,
                           in.path, report);
}

static bool write_chd(order in, psxfmv_report *report) {
    char *sheet = psxfmv_format(report, "%s.cue", in.spare);
    const bool ok = sheet != NULL &&
                    write_movie((order){in.scale, in.clip, in.spare, NULL}, report) &&
                    pack_chd(in.spare, sheet, in.path, report);
    free(sheet);
    return ok;
}

static bool write_mpeg(order in, psxfmv_report *report) {
    char *source = psxfmv_format(report, "testsrc2=d=%u", in.scale * SECONDS);
    const bool ok = source != NULL && run(COMMAND("ffmpeg", "-v", "fatal", "-y", "-f", "lavfi",
                                                  "-i", source, "-target", "pal-vcd", in.path),
                                          report);
    free(source);
    return ok;
}

static bool write_sounds(order in, psxfmv_report *report) {
    static const uint8_t silence[PSXFMV_RAW_SECTOR_BYTES] = {0};
    output_file file = {0};
    bool ok = psxfmv_file_create(&file, in.path, true, report);
    for (uint32_t i = 0; ok && i < in.scale * ITEMS * SOUND_SECTORS; i++) {
        psxfmv_sector sector = {.number = i, .data = silence, .size = 2324};
        sector.subheader.submode = PSXFMV_SUBMODE_AUDIO | PSXFMV_SUBMODE_FORM_2 |
                                   ((i + 1) % SOUND_SECTORS == 0 ? PSXFMV_SUBMODE_END_OF_FILE : 0);
        uint8_t raw[PSXFMV_RAW_SECTOR_BYTES];
        psxfmv_encode_sector(&sector, raw);
        ok = psxfmv_file_write(&file, raw, sizeof raw, report);
    }
    ok = ok && psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    return ok;
}

/* One small file, under many names. */
static bool write_files(order in, psxfmv_report *report) {
    output_file list = {0};
    char *content = psxfmv_format(report, "%s.txt", in.spare);
    bool ok = content != NULL && write_text(content, "A small file.\n", report) &&
              psxfmv_file_create(&list, in.spare, true, report);
    for (unsigned i = 0; ok && i < in.scale * ITEMS; i++) {
        fprintf(list.stream, "D%u/F%u.TXT=%s\n", i / 100, i, content);
    }
    ok = ok && psxfmv_file_commit(&list, report) &&
         run(COMMAND("genisoimage", "-quiet", "-no-cache-inodes", "-graft-points", "-path-list",
                     in.spare, "-o", in.path),
             report);
    psxfmv_file_close(&list);
    free(content);
    return ok;
}

static bool write_vector(order in, psxfmv_report *report) {
    output_file file = {0};
    bool ok = psxfmv_file_create(&file, in.path, true, report);
    for (unsigned i = 0; ok && i < in.scale * STEPS / 2; i++) {
        fprintf(file.stream, "%swait 1000\nread 1f801824 80000000/80000000\n",
                i == 0 ? "psxfmv-vector 1\norigin model\n" : "");
    }
    ok = ok && psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    return ok;
}

char *write_sized_input(sized_input kind, unsigned scale, const char *clip, const char *folder,
                        psxfmv_report *report) {
    static const struct {
        bool (*write)(order in, psxfmv_report *report);
        const char *extension;
    } kinds[] = {[SIZED_MOVIE] = {write_movie, "str"}, [SIZED_CHD] = {write_chd, "chd"},
                 [SIZED_MPEG] = {write_mpeg, "mpg"},   [SIZED_SOUNDS] = {write_sounds, "xa"},
                 [SIZED_FILES] = {write_files, "iso"}, [SIZED_VECTOR] = {write_vector, "vec"}};
    char *path = psxfmv_format(report, "%s%u.%s", folder, scale, kinds[kind].extension);
    char *spare = psxfmv_format(report, "%sspare", folder);
    if (path == NULL || spare == NULL ||
        !kinds[kind].write((order){scale, clip, path, spare}, report)) {
        free(path);
        path = NULL;
    }
    free(spare);
    return path;
}
