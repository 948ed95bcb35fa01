#include "decoder/export/writer.h"

#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"

enum { SECTORS_PER_SECOND = 75, DMA_BLOCK_CODES = 64 };

/* Time starts with the picture or the sound, whichever comes first. */
static uint32_t time_of(const task_writer *self, uint32_t sector) {
    const uint32_t start = self->task->item.first_sector;
    const bool has_clock = self->track.sound.sectors != 0 && !item_is_packets(&self->track.sound);
    return sector - (has_clock ? min_u32(start, self->track.start) : start);
}

static uint64_t samples_in(const task_writer *self, uint64_t frames) {
    const psxfmv_item *movie = &self->task->item;
    return frames * movie->fps_denominator * self->track.sound.audio.rate / movie->fps_numerator *
           self->track.sound.audio.channels;
}

/* Packets' places say nothing of their times: both streams start together. */
static bool take_unclocked(task_writer *self, const int16_t *samples, size_t count,
                           psxfmv_report *report) {
    const psxfmv_item *movie = &self->task->item;
    const uint64_t done = self->sound_length;
    const uint64_t start = samples_in(self, movie->frames_before);
    const uint64_t end = movie->frames_after == 0
                             ? UINT64_MAX
                             : samples_in(self, movie->frames_before + movie->frames);
    const size_t skipped = (size_t)min_u64(count, start - min_u64(start, done));
    const size_t kept = (size_t)min_u64(count, end - min_u64(end, done));
    self->sound_length += count;
    return kept <= skipped ||
           psxfmv_container_samples(self->container, samples + skipped, kept - skipped, report);
}

/* The sound runs on its own clock, and is only held back where whole sectors of it are missing. */
static bool take_soundtrack(void *context, const int16_t *samples, size_t count,
                            psxfmv_report *report) {
    task_writer *self = context;
    if (item_is_packets(&self->track.sound)) {
        return take_unclocked(self, samples, count, report);
    }
    if (self->sound.sector < self->track.start) {
        return true;
    }
    const psxfmv_xa_format format =
        psxfmv_sound_format(&self->track.sound, self->sound.job.at_console_rate);
    const uint64_t length = count / format.channels;
    const uint64_t due = (uint64_t)time_of(self, self->sound.sector) * format.rate /
                         (SECTORS_PER_SECOND * self->task->item.speed);
    const uint64_t lateness = due - min_u64(due, self->sound_length);
    const uint64_t pause =
        self->sound_length == 0 ? due : (lateness + length / 4) / length * length;
    self->sound_length += pause + length;
    return psxfmv_container_pause(self->container, pause, report) &&
           psxfmv_container_samples(self->container, samples, count, report);
}

static void start_sound(task_writer *self, const psxfmv_item *item, psxfmv_sample_sink sink,
                        void *context) {
    self->sound =
        (sound_reader){self->media, item, self->options->audio, .sector = item->first_sector};
    self->sound.job.sink = sink;
    self->sound.job.context = context;
    /* AAC has neither of XA's rates. */
    self->sound.job.at_console_rate |= self->task->format == PSXFMV_OUTPUT_MP4;
}

static bool open_container(task_writer *self, psxfmv_report *report) {
    const psxfmv_item *item = &self->task->item;
    container_plan plan = {self->task->format, .threads = self->options->video.threads};
    if (item->type == PSXFMV_ITEM_AUDIO) {
        start_sound(self, item, psxfmv_container_samples, NULL);
    } else {
        plan.movie = item;
        if (self->options->video.smooths_chroma) {
            plan.comment = "Smoothed chroma: not the console's output";
        }
    }
    if (self->track.sound.sectors != 0) {
        start_sound(self, &self->track.sound, take_soundtrack, self);
    }
    if (self->sound.item != NULL) {
        plan.sound = psxfmv_sound_format(self->sound.item, self->sound.job.at_console_rate);
    }
    if (psxfmv_file_create(&self->file, self->task->path, self->options->force, report)) {
        self->container = psxfmv_container_open(&self->file, &plan, report);
    }
    if (item->type == PSXFMV_ITEM_AUDIO) {
        self->sound.job.context = self->container;
    }
    return self->container != NULL;
}

static bool start_pictures(task_writer *self, psxfmv_report *report) {
    const psxfmv_item *item = &self->task->item;
    psxfmv_video_job job = self->options->video;
    const bool has_pixels = self->task->format < PSXFMV_OUTPUT_BS;
    job.sink = has_pixels ? psxfmv_output_picture : NULL;
    self->frames = psxfmv_frame_reader_start(self->media, item);
    self->decoder = (frame_decoder){psxfmv_dsp_choose(report), .job = &self->options->video};
    self->sequence = sequence_of(self->task->path, self->task->format, item);
    if (self->task->format == PSXFMV_OUTPUT_BS) {
        return (!self->media->is_codes && !item_is_tim(item)) ||
               psxfmv_fail(report, "%s: the picture has no bitstream", self->media->file.path);
    }
    return self->decoder.dsp != NULL &&
           psxfmv_job_picture(self->media, item, &job, &self->picture, report) &&
           (!has_pixels || psxfmv_picture_allocate(&self->picture, report));
}

bool psxfmv_task_open(task_writer *self, psxfmv_report *report) {
    const psxfmv_task *task = self->task;
    const psxfmv_item *item = &task->item;
    const bool force = self->options->force;
    self->next_sector = item->first_sector;
    if (item->mpeg != NULL) {
        return psxfmv_mpeg_task_open(self, report);
    }
    if (item->frames != 0 && !start_pictures(self, report)) {
        return false;
    }
    if (is_container(task->format)) {
        return open_container(self, report);
    }
    if (item->type >= PSXFMV_ITEM_FILE || task->format >= PSXFMV_OUTPUT_BS) {
        return is_sequence(task) || psxfmv_file_create(&self->file, task->path, force, report);
    }
    const bool is_sound = item->type == PSXFMV_ITEM_AUDIO;
    self->output = (is_sound && self->options->audio.at_console_rate
                        ? psxfmv_output_open_console_sound
                        : psxfmv_output_open)(task->path, task->format, force, item, report);
    if (is_sound) {
        start_sound(self, item, psxfmv_output_samples, self->output);
    }
    return self->output != NULL;
}

/* Some games state too small a size, so only zeros are taken for padding. */
static bool write_bitstream(task_writer *self, psxfmv_report *report) {
    const psxfmv_frame *frame = &self->frame;
    size_t size = frame->size;
    while (size >= frame->stated_size + 4 && is_all_zeros(frame->data + size - 4, 4)) {
        size -= 4;
    }
    return (size == 0 || psxfmv_file_write(&self->file, frame->data, size, report)) &&
           (frame->damage[0] == 0 ||
            psxfmv_warn(report, "%s: frame %u (sector %u): %s", frame->path, frame->number,
                        frame->first_sector, frame->damage));
}

/* Padded to whole DMA blocks, as a game sends them. */
static bool write_codes(task_writer *self, psxfmv_report *report) {
    psxfmv_codes *codes = &self->decoder.codes;
    bool ok =
        psxfmv_frame_unpack(&self->frame, self->options->video.format.depth, codes, report) &&
        (!codes->has_quant || self->frames.frames_read != 1 ||
         psxfmv_warn(report,
                     "%s: the codes need the quant tables of their frames, which .mdec cannot hold",
                     self->frame.path));
    for (size_t at = 0; ok && at < codes->count; at += DMA_BLOCK_CODES) {
        uint8_t bytes[2 * DMA_BLOCK_CODES];
        for (size_t i = 0; i < DMA_BLOCK_CODES; i++) {
            store_le16(bytes + 2 * i,
                       at + i < codes->count ? codes->codes[at + i] : PSXFMV_MDEC_END_CODE);
        }
        ok = psxfmv_file_write(&self->file, bytes, sizeof bytes, report);
    }
    return ok;
}

static bool write_undecoded(task_writer *self, psxfmv_report *report) {
    bool (*write)(task_writer *, psxfmv_report *) =
        self->task->format == PSXFMV_OUTPUT_BS ? write_bitstream : write_codes;
    if (!is_sequence(self->task)) {
        return write(self, report);
    }
    const bool ok =
        psxfmv_sequence_create(&self->sequence, &self->file, self->options->force, report) &&
        write(self, report) && psxfmv_file_commit(&self->file, report);
    psxfmv_file_close(&self->file);
    return ok;
}

static bool write_frame(task_writer *self, psxfmv_report *report) {
    if (!psxfmv_job_read_frame(&self->frames, &self->picture, &self->frame, report)) {
        return false;
    }
    if (self->task->format >= PSXFMV_OUTPUT_BS) {
        return write_undecoded(self, report);
    }
    return psxfmv_frame_decoder_run(&self->decoder, &self->frame, &self->picture, report) &&
           (self->container != NULL
                ? psxfmv_container_picture(
                      self->container, &self->picture,
                      time_of(self, self->task->item.first_sector + self->frame.time), report)
                : psxfmv_output_picture(self->output, &self->picture, report));
}

static bool copy_sector(task_writer *self, uint32_t number, psxfmv_report *report) {
    const psxfmv_item *item = &self->task->item;
    const psxfmv_file *file = item->holder;
    const psxfmv_sector_form form = self->options->sectors;
    if (form == PSXFMV_SECTORS_RAW || (form == PSXFMV_SECTORS_AUTO && file->needs_raw)) {
        uint8_t raw[PSXFMV_CD_SECTOR_BYTES];
        return psxfmv_disc_read_raw(item->disc, number, raw, report) &&
               psxfmv_file_write(&self->file, raw, sizeof raw, report);
    }
    psxfmv_sector sector;
    const uint32_t left = file->size - (number - item->first_sector) * 2048;
    return psxfmv_disc_read(item->disc, number, &sector, report) &&
           psxfmv_file_write(&self->file, sector.data, left < 2048 ? left : sector.size, report);
}

bool psxfmv_task_advance(task_writer *self, uint32_t end, psxfmv_report *report) {
    const psxfmv_item *item = &self->task->item;
    if (item->mpeg != NULL) {
        return psxfmv_mpeg_task_advance(self, end, report);
    }
    bool ok = self->sound.item == NULL || psxfmv_sound_give(&self->sound, end, report);
    while (ok && self->frames.frames_read < item->frames && self->frames.next_sector < end) {
        ok = write_frame(self, report);
    }
    if (item->type == PSXFMV_ITEM_SUBTITLES) {
        return psxfmv_subtitles_write(item, self->file.stream, report);
    }
    if (item->type != PSXFMV_ITEM_FILE) {
        return ok;
    }
    for (; ok && self->next_sector < min_u32(end, item->first_sector + item->sectors);
         self->next_sector++) {
        ok = copy_sector(self, self->next_sector, report);
    }
    return ok;
}

bool psxfmv_task_finish(task_writer *self, psxfmv_report *report) {
    return (self->container == NULL || psxfmv_container_finish(self->container, report)) &&
           (self->output == NULL || psxfmv_output_finish(self->output, report)) &&
           (self->file.stream == NULL || psxfmv_file_commit(&self->file, report));
}

void psxfmv_task_close(task_writer *self) {
    psxfmv_mpeg_close(self->mpeg);
    free(self->packs);
    psxfmv_container_close(self->container);
    psxfmv_output_close(self->output);
    psxfmv_file_close(&self->file);
    psxfmv_frame_release(&self->frame);
    psxfmv_frame_decoder_release(&self->decoder);
    psxfmv_picture_release(&self->picture);
}
