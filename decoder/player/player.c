#include <psxfmv/dsp.h>

#include <stdlib.h>

#include "decoder/base/memory.h"
#include "decoder/player/console.h"
#include "decoder/stream/catalog.h"

static bool play_picture(console *self, psxfmv_frame_reader *reader, const psxfmv_video_job *job,
                         psxfmv_report *report) {
    psxfmv_frame frame = {0};
    psxfmv_codes codes = {0};
    const bool ok = psxfmv_job_read_frame(reader, &self->picture, &frame, report) &&
                    psxfmv_frame_unpack(&frame, job->format.depth, &codes, report) &&
                    psxfmv_feed_whole(self, reader->media, &codes, report);
    psxfmv_codes_release(&codes);
    psxfmv_frame_release(&frame);
    return ok && (job->sink == NULL || job->sink(job->context, &self->picture, report));
}

static bool play_from_ram(console *self, const psxfmv_media *media, const psxfmv_item *item,
                          const psxfmv_video_job *job, psxfmv_report *report) {
    if (item->mpeg != NULL) {
        return psxfmv_play_intra(self, media, item, job, report);
    }
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(media, item);
    bool ok = true;
    while (ok && reader.frames_read < item->frames) {
        ok = play_picture(self, &reader, job, report) &&
             psxfmv_advance(
                 report, (psxfmv_progress){"playing", "frames", reader.frames_read, item->frames});
    }
    return ok;
}

static bool prepare_pictures(console *self, const psxfmv_media *media, const psxfmv_item *item,
                             const psxfmv_video_job *job, psxfmv_report *report) {
    return psxfmv_job_picture(media, item, job, &self->picture, report) &&
           (job->sink == NULL || psxfmv_picture_allocate(&self->picture, report)) &&
           (psxfmv_feed_power_on(self) || psxfmv_feed_fail(self, media, report));
}

bool psxfmv_play(const psxfmv_media *media, const psxfmv_item *item, const psxfmv_play_job *job,
                 psxfmv_playback *playback, psxfmv_report *report) {
    *playback = (psxfmv_playback){0};
    if (item->type == PSXFMV_ITEM_AUDIO && !item_is_xa(item)) {
        return psxfmv_fail(report, "%s: the player takes XA sound, and the item is %s",
                           media->file.path, item->codec);
    }
    const psxfmv_dsp *dsp = psxfmv_dsp_choose(report);
    console *self = dsp == NULL ? NULL : psxfmv_allocate(sizeof *self, report);
    if (self == NULL) {
        return false;
    }
    self->playback = playback;
    self->trace = (tracer){.stream = job->trace,
                           .start = job->has_trace_start ? job->trace_start : UINT64_MAX,
                           .cycles = job->trace_cycles};
    if (job->trace != NULL) {
        psxfmv_trace_write_header(job->trace);
    }
    psxfmv_machine_init(&self->machine, self->ram);
    psxfmv_mdec_set_kernels(&self->machine.mdec, &dsp->kernels);
    const bool is_sound = item->type == PSXFMV_ITEM_AUDIO && job->video.sink == NULL;
    const bool ok = (is_sound || prepare_pictures(self, media, item, &job->video, report)) &&
                    (item->type == PSXFMV_ITEM_IMAGE || item_is_packets(item) || item->mpeg != NULL
                         ? play_from_ram(self, media, item, &job->video, report)
                         : psxfmv_play_stream(self, media, item, job, report));
    playback->cycles = self->machine.cycle;
    psxfmv_trace_end(&self->trace, &self->machine);
    psxfmv_picture_release(&self->picture);
    free(self);
    return ok;
}

bool psxfmv_play_video(const psxfmv_media *media, const psxfmv_item *item,
                       const psxfmv_video_job *job, psxfmv_playback *playback,
                       psxfmv_report *report) {
    return psxfmv_play(media, item, &(psxfmv_play_job){.video = *job}, playback, report);
}
