/* Frames from a disc: writes each movie's as FOLDER/ITEM-FRAME.ppm, numbered as `psxfmv info` does.
 *
 *     cc examples/frames.c $(pkg-config --cflags --libs psxfmv) -o frames
 *     ./frames GAME.CUE FOLDER
 */
#include <psxfmv/decode.h>

#include <stdio.h>

typedef struct {
    const char *folder;
    size_t item;
    unsigned frames;
} movie;

static bool save(void *context, const psxfmv_picture *picture, psxfmv_report *report) {
    movie *self = context;
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%zu-%04u.ppm", self->folder, self->item, ++self->frames);
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        return psxfmv_fail(report, "cannot create %s", path);
    }
    fprintf(file, "P6\n%u %u\n255\n", picture->width, picture->height);
    const bool ok = fwrite(picture->pixels, psxfmv_picture_bytes(picture), 1, file) == 1;
    return (fclose(file) == 0 && ok) || psxfmv_fail(report, "cannot write %s", path);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: frames DISC FOLDER\n", stderr);
        return 2;
    }
    psxfmv_report report = {0};
    psxfmv_media *media = psxfmv_media_open(argv[1], &report);
    bool ok = media != NULL;
    for (size_t i = 0; ok && i < psxfmv_media_item_count(media); i++) {
        const psxfmv_item *item = psxfmv_media_item(media, i);
        if (item->type != PSXFMV_ITEM_VIDEO) {
            continue;
        }
        movie self = {argv[2], i + 1, 0};
        const psxfmv_video_job job = {
            .format.depth = PSXFMV_DEPTH_24, .sink = save, .context = &self};
        ok = psxfmv_decode_video(media, item, &job, &report);
        printf("item %zu: %u frames of %ux%u\n", self.item, self.frames, item->width, item->height);
    }
    if (!ok) {
        fprintf(stderr, "%s\n", report.error);
    }
    psxfmv_media_close(media);
    return ok ? 0 : 1;
}
