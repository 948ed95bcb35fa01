/* The MDEC alone can show MPEG-1's I pictures. This plays them, and measures how near it comes. */
#include <math.h>

#include "decoder/mpeg/codec.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/player/console.h"

enum { PSNR_OF_NO_ERROR = 99 };

typedef struct {
    console *console;
    const psxfmv_media *media;
    const psxfmv_item *item;
    const psxfmv_video_job *job;
    psxfmv_codes codes;
    mpeg_codec *codec; /* NULL if there is nothing to measure against */
    psxfmv_picture reference;
    double error; /* the sum of each picture's mean square */
} intra_player;

static double decibels(double mean_square) {
    return mean_square > 0 ? 10 * log10(255 * 255 / mean_square) : PSNR_OF_NO_ERROR;
}

static bool measure(intra_player *self, const mpeg_picture *picture, psxfmv_report *report) {
    if (!psxfmv_codec_paint_intra(self->codec, picture, &self->reference, report)) {
        return false;
    }
    const size_t size = psxfmv_picture_bytes(&self->reference);
    uint64_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        const int difference = self->reference.pixels[i] - self->console->picture.pixels[i];
        sum += (uint64_t)(difference * difference);
    }
    const double error = (double)sum / (double)size;
    psxfmv_playback *playback = self->console->playback;
    self->error += error;
    playback->psnr = decibels(self->error / playback->frames);
    if (playback->frames == 1 || decibels(error) < playback->least_psnr) {
        playback->least_psnr = decibels(error);
    }
    return true;
}

static bool play_if_intra(void *context, const mpeg_picture *picture, psxfmv_report *report) {
    intra_player *self = context;
    const psxfmv_item *item = self->item;
    const char *path = psxfmv_media_path(self->media);
    if (picture->type != PICTURE_I || picture->number - item->frames_before >= item->frames) {
        return true;
    }
    const mpeg_sequence *sequence = picture->sequence;
    if (sequence->version != 1 || sequence->width != item->width ||
        sequence->height != item->height) {
        return psxfmv_warn(report, "%s: sector %u: an I picture of another format is left out",
                           path, picture->sector);
    }
    size_t lost = 0;
    return psxfmv_mpeg_intra_codes(picture, &self->codes, &lost, report) &&
           (lost == 0 ||
            psxfmv_warn(report, "%s: sector %u: %zu macroblocks of an I picture are lost, and grey",
                        path, picture->sector, lost)) &&
           psxfmv_feed_whole(self->console, self->media, &self->codes, report) &&
           (self->codec == NULL || measure(self, picture, report)) &&
           (self->job->sink == NULL ||
            self->job->sink(self->job->context, &self->console->picture, report));
}

bool psxfmv_play_intra(console *self, const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_report *report) {
    const char *path = psxfmv_media_path(media);
    if (item->mpeg->version != 1) {
        return psxfmv_fail(report, "%s: the item is MPEG-2, and sim takes only MPEG-1", path);
    }
    if (psxfmv_depth_bits(job->format.depth) <= 8) {
        return psxfmv_fail(report, "%s: sim takes MPEG only to 24 or 15 bits", path);
    }
    intra_player player = {self, media, item, job, .reference = self->picture};
    player.reference.pixels = NULL;
    if (job->format.depth == PSXFMV_DEPTH_24 && !job->format.is_signed) {
        player.codec = psxfmv_codec_open(item, &(psxfmv_report){0});
    }
    const bool ok =
        (self->picture.pixels != NULL || psxfmv_picture_allocate(&self->picture, report)) &&
        psxfmv_picture_allocate(&player.reference, report) &&
        psxfmv_mpeg_walk(media, item, play_if_intra, &player, report);
    psxfmv_codec_close(player.codec);
    psxfmv_picture_release(&player.reference);
    psxfmv_codes_release(&player.codes);
    return ok && (self->playback->frames != 0 ||
                  psxfmv_fail(report, "%s: none of those frames is an I picture", path));
}
