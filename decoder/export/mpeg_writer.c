/* A task whose item is MPEG, which is either copied or decoded. */
#include "decoder/export/writer.h"

static bool take_planes(void *context, const yuv_planes *planes, int64_t time,
                        psxfmv_report *report) {
    const task_writer *self = context;
    return psxfmv_container_planes(self->container, planes, time + self->picture_delay, report);
}

static bool open_container(task_writer *self, mpeg_job *job, psxfmv_report *report) {
    int64_t sound_delay = 0;
    if (self->track.sound.mpeg != NULL) {
        self->track.sound = psxfmv_mpeg_soundtrack(job->movie, &self->track.sound, &sound_delay);
        job->sound = &self->track.sound;
    }
    self->picture_delay = sound_delay < 0 ? -sound_delay : 0;
    const container_plan plan = {self->task->format, job->movie,
                                 job->sound != NULL ? job->sound->audio : (psxfmv_xa_format){0},
                                 self->options->video.threads, .delay = self->picture_delay};
    if (psxfmv_file_create(&self->file, self->task->path, self->options->force, report)) {
        self->container = psxfmv_container_open(&self->file, &plan, report);
    }
    job->planes = take_planes;
    job->video.context = self;
    job->audio = (psxfmv_audio_job){psxfmv_container_samples, .context = self->container};
    return self->container != NULL &&
           (sound_delay <= 0 ||
            psxfmv_container_pause(self->container,
                                   (uint64_t)sound_delay * plan.sound.rate / PSXFMV_MPEG_CLOCK_HZ,
                                   report));
}

static bool open_output(task_writer *self, mpeg_job *job, psxfmv_report *report) {
    const psxfmv_task *task = self->task;
    self->output =
        psxfmv_output_open(task->path, task->format, self->options->force, &task->item, report);
    job->video.sink = psxfmv_output_picture;
    job->audio.sink = psxfmv_output_samples;
    job->video.context = job->audio.context = self->output;
    return self->output != NULL;
}

static bool open_copy(task_writer *self, psxfmv_report *report) {
    const psxfmv_task *task = self->task;
    const psxfmv_item *item = &task->item;
    if (item->chapter == 0 && item->frames_before + item->frames_after != 0) {
        return psxfmv_fail(report, "%s: MPEG that is not decoded can be cut only to a chapter",
                           task->path);
    }
    self->packs = psxfmv_packs_open(self->media, item->first_sector, item->last_sector + 1, report);
    return self->packs != NULL &&
           psxfmv_file_create(&self->file, task->path, self->options->force, report);
}

bool psxfmv_mpeg_task_open(task_writer *self, psxfmv_report *report) {
    const psxfmv_item *item = &self->task->item;
    if (is_copy_of_mpeg(self->task->format)) {
        return open_copy(self, report);
    }
    mpeg_job job = {.video = self->options->video};
    *(item->type == PSXFMV_ITEM_AUDIO ? &job.sound : &job.movie) = item;
    if ((is_container(self->task->format) ? open_container : open_output)(self, &job, report)) {
        self->mpeg = psxfmv_mpeg_open(self->media, &job, report);
    }
    return self->mpeg != NULL;
}

/* A disc's blank sectors are only padding. */
static bool copy_pack(task_writer *self, uint32_t number, psxfmv_report *report) {
    if (self->task->item.disc != NULL) {
        psxfmv_sector sector;
        return psxfmv_disc_read(self->task->item.disc, number, &sector, report) &&
               (sector.size != PSXFMV_MPEG_PACK_BYTES || is_all_zeros(sector.data, sector.size) ||
                psxfmv_file_write(&self->file, sector.data, sector.size, report));
    }
    const input_file *input = &self->media->file;
    uint8_t bytes[PSXFMV_MPEG_PACK_BYTES];
    const uint64_t at = (uint64_t)number * sizeof bytes;
    const size_t size = (size_t)min_u64(sizeof bytes, input->size - at);
    return psxfmv_input_read(input, at, bytes, size, report) &&
           psxfmv_file_write(&self->file, bytes, size, report);
}

static bool copy_packet(task_writer *self, psxfmv_report *report) {
    mpeg_packet pes;
    const bool ok = psxfmv_packs_read(self->packs, &pes, report);
    self->next_sector = pes.id != 0 ? pes.sector : UINT32_MAX;
    return ok && (pes.id != self->task->item.mpeg->id ||
                  psxfmv_file_write(&self->file, pes.bytes, pes.size, report));
}

bool psxfmv_mpeg_task_advance(task_writer *self, uint32_t end, psxfmv_report *report) {
    if (self->mpeg != NULL) {
        return psxfmv_mpeg_advance(self->mpeg, end, report);
    }
    bool ok = true;
    while (ok && self->next_sector < min_u32(end, self->task->item.last_sector + 1)) {
        ok = self->task->format == PSXFMV_OUTPUT_MPG ? copy_pack(self, self->next_sector++, report)
                                                     : copy_packet(self, report);
    }
    return ok;
}
