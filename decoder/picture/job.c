/* What the direct path and the player both do with a job. */
#include "decoder/picture/layout.h"
#include "decoder/stream/catalog.h"

bool psxfmv_job_picture(const psxfmv_media *media, const psxfmv_item *item,
                        const psxfmv_video_job *job, psxfmv_picture *picture,
                        psxfmv_report *report) {
    const char *path = psxfmv_media_path(media);
    const bool has_size = item->width != 0 && !(item->is_size_guessed && job->width != 0);
    *picture = (psxfmv_picture){.width = has_size ? item->width : job->width,
                                .height = has_size ? item->height : job->height,
                                .format = job->format};
    if (item->frames == 0) {
        return psxfmv_fail(report, "%s: the item is %s, and has no pictures", path,
                           psxfmv_item_noun(item->type));
    }
    if (item->codec == NULL) {
        return psxfmv_fail(report, "%s: sector %u: the movie's bitstream is not known", path,
                           item->first_sector);
    }
    if (item_lacks_tables(media, item)) {
        return psxfmv_fail(report,
                           "%s: sector %u: the movie's codes are in the game; give --tables "
                           "a dump of its RAM",
                           path, item->first_sector);
    }
    if (picture->width == 0 || picture->height == 0) {
        picture->width = picture->height = 0;
        return job->sink == NULL || psxfmv_fail(report, "%s: the picture needs a size", path);
    }
    if (picture->width > PSXFMV_MAX_PIXELS || picture->height > PSXFMV_MAX_PIXELS ||
        tiling_of(picture->width, picture->height, true).count > PSXFMV_MAX_PIXELS / 256) {
        return psxfmv_fail(report, "%s: %ux%u is over the limit of %d pixels", path, picture->width,
                           picture->height, PSXFMV_MAX_PIXELS);
    }
    return true;
}

bool psxfmv_job_read_frame(psxfmv_frame_reader *reader, const psxfmv_picture *picture,
                           psxfmv_frame *frame, psxfmv_report *report) {
    const bool ok = psxfmv_frame_read(reader, frame, report);
    frame->width = picture->width;
    frame->height = picture->height;
    return ok;
}
