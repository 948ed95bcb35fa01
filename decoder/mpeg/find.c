/* One pass over a program, which makes an item of each stream in it. */
#include <stdlib.h>
#include <strings.h>

#include "decoder/base/memory.h"
#include "decoder/disc/content.h"
#include "decoder/mpeg/audio.h"
#include "decoder/mpeg/mpeg.h"
#include "decoder/stream/catalog.h"

enum {
    VIDEO_STREAMS = END_OF_IDS - FIRST_VIDEO_ID,
    AUDIO_STREAMS = FIRST_VIDEO_ID - FIRST_AUDIO_ID
};
enum { PROBE_BYTES = 128 << 10, PROGRESS_PACKETS = 1024 };

typedef struct {
    video_splitter splitter;
    const psxfmv_videocd *videocd;
    uint32_t first_sector;
    size_t next_entry;
    mpeg_sequence sequence; /* its first */
    psxfmv_mpeg_stream stream;
    size_t chapter_capacity;
    uint64_t extra_fields;
    uint32_t packets;
    bool has_time;
} video_survey;

typedef struct {
    psxfmv_media *media;
    psxfmv_report *report;
    pack_reader *packs;
    video_survey *videos[VIDEO_STREAMS];
    audio_splitter *sounds[AUDIO_STREAMS];
} program_survey;

/* A file may open with blank sectors, or, if its name says what it is, with damage. */
bool psxfmv_mpeg_probe_file(const psxfmv_media *media, bool *is_mpeg, psxfmv_report *report) {
    const char *extension = psxfmv_path_extension(media->file.path);
    const bool is_named = strcasecmp(extension, "mpg") == 0 || strcasecmp(extension, "mpeg") == 0;
    uint8_t *bytes = psxfmv_allocate(PROBE_BYTES, report);
    const bool ok = bytes != NULL && psxfmv_input_read(&media->file, 0, bytes, PROBE_BYTES, report);
    size_t at = 0;
    while (ok && at + 4 < PROBE_BYTES && load_be32(bytes + at) != PACK_START &&
           (is_named || bytes[at] == 0)) {
        at++;
    }
    *is_mpeg = ok && load_be32(bytes + at) == PACK_START &&
               (at < SUBHEADER_AND_COPY || !has_subheader(bytes + at - SUBHEADER_AND_COPY));
    free(bytes);
    return ok;
}

/* An entry is the first I picture from its sector on. */
static bool note_entries(video_survey *self, const mpeg_picture *picture, psxfmv_report *report) {
    psxfmv_mpeg_stream *stream = &self->stream;
    for (; self->videocd != NULL && self->next_entry < self->videocd->entry_count;
         self->next_entry++) {
        const int32_t sector = self->videocd->entries[self->next_entry].sector;
        const size_t count = stream->chapter_count;
        if (sector > (int64_t)picture->sector) {
            break;
        }
        const uint32_t number = picture->opens_group ? picture->group_number : picture->number;
        if (count != 0 && (sector <= (int64_t)stream->chapters[count - 1].sector ||
                           number == stream->chapters[count - 1].frames_before)) {
            continue;
        }
        psxfmv_chapter *chapters = psxfmv_reserve(stream->chapters, &self->chapter_capacity,
                                                  count + 1, sizeof *chapters, report);
        if (chapters == NULL) {
            return false;
        }
        stream->chapters = chapters;
        chapters[stream->chapter_count++] =
            count == 0
                ? (psxfmv_chapter){self->first_sector, 0, 0}
                : (psxfmv_chapter){(uint32_t)sector, number,
                                   ticks_of_fields(stream, 2ULL * number + self->extra_fields)};
    }
    return true;
}

static bool note_picture(void *context, const mpeg_picture *picture, psxfmv_report *report) {
    video_survey *self = context;
    psxfmv_mpeg_stream *stream = &self->stream;
    if (self->sequence.version == 0) {
        self->sequence = *picture->sequence;
        stream->rate_numerator = self->sequence.rate_numerator;
        stream->rate_denominator = self->sequence.rate_denominator;
    }
    if (!self->has_time && picture->time != NO_TIME) {
        self->has_time = true;
        stream->start_time = picture->time - ticks_of_fields(stream, 2ULL * picture->number);
    }
    stream->pictures[picture->type - PICTURE_I]++;
    stream->groups += picture->opens_group;
    stream->closed_groups += picture->is_closed;
    const bool ok = picture->type != PICTURE_I || note_entries(self, picture, report);
    self->extra_fields += picture->fields - 2;
    return ok;
}

static bool take_packet(program_survey *self, const mpeg_packet *pes) {
    if (pes->id < FIRST_VIDEO_ID) {
        audio_splitter **sound = &self->sounds[pes->id - FIRST_AUDIO_ID];
        *sound = *sound != NULL ? *sound : psxfmv_allocate(sizeof **sound, self->report);
        return *sound != NULL && psxfmv_audio_split(*sound, pes, self->report);
    }
    video_survey **video = &self->videos[pes->id - FIRST_VIDEO_ID];
    if (*video == NULL) {
        *video = psxfmv_allocate(sizeof **video, self->report);
        if (*video == NULL) {
            return false;
        }
        **video = (video_survey){{note_picture, .context = *video},
                                 self->media->videocd,
                                 self->packs->program.first_sector,
                                 .stream.start_time = NO_TIME};
    }
    (*video)->packets++;
    return psxfmv_video_split(&(*video)->splitter, pes, self->report);
}

void psxfmv_mpeg_stream_free(psxfmv_mpeg_stream *stream) {
    if (stream != NULL) {
        free(stream->chapters);
        free(stream);
    }
}

/* It takes the stream's chapters. */
static bool add_item(const program_survey *self, psxfmv_item item, psxfmv_mpeg_stream *stream) {
    psxfmv_media *media = self->media;
    stream->program = self->packs->program;
    item.container = "mpeg";
    item.disc = media->disc;
    item.place = item.first_sector = stream->program.first_sector;
    item.last_sector = stream->program.last_sector;
    item.channel = (uint8_t)(stream->id % AUDIO_STREAMS);
    item.own.duration = stream->duration;
    if (media->catalog.count >= MOST_STREAMS) {
        return psxfmv_fail(self->report, "%s: sector %u: over the limit of %d movies and sounds",
                           media->file.path, item.place, MOST_STREAMS);
    }
    psxfmv_mpeg_stream *kept = psxfmv_allocate(sizeof *kept, self->report);
    item.mpeg = kept;
    if (kept == NULL ||
        !psxfmv_catalog_add(&media->catalog, &(catalog_entry){.item = item}, self->report)) {
        free(kept);
        return false;
    }
    *kept = *stream;
    stream->chapters = NULL;
    return true;
}

static void reduce(uint32_t *numerator, uint32_t *denominator) {
    uint32_t divisor = *numerator;
    for (uint32_t rest = *denominator; rest != 0;) {
        const uint32_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    *numerator /= max_u32(divisor, 1);
    *denominator /= max_u32(divisor, 1);
}

/* MPEG-1 states the shape of a pixel, and MPEG-2 that of the picture. */
static void set_pixel_shape(psxfmv_mpeg_stream *stream, const mpeg_sequence *sequence) {
    static const uint16_t heights[16] = {10000, 10000, 6735,  7031,  7615,  8055,  8437,  8935,
                                         9157,  9815,  10255, 10695, 10950, 11575, 12015, 10000};
    static const uint8_t shapes[16][2] = {[2] = {4, 3}, [3] = {16, 9}, [4] = {221, 100}};
    const uint8_t *shape = shapes[sequence->aspect_code];
    uint32_t width = 10000;
    uint32_t height = sequence->version == 1 ? heights[sequence->aspect_code] : width;
    if (sequence->version == 2 && shape[0] != 0) {
        width = shape[0] * sequence->height;
        height = shape[1] * sequence->width;
    }
    reduce(&width, &height);
    stream->pixel_width = width;
    stream->pixel_height = height;
}

static bool add_video(const program_survey *self, video_survey *video, unsigned id) {
    if (!psxfmv_video_split(&video->splitter, &(mpeg_packet){0}, self->report)) {
        return false;
    }
    psxfmv_mpeg_stream *stream = &video->stream;
    const mpeg_sequence *sequence = &video->sequence;
    const uint32_t frames = video->splitter.order.end;
    if (video->splitter.skipped != 0 &&
        !psxfmv_warn(self->report,
                     "%s: sector %u: %u pictures of MPEG stream %02Xh are left out; they come "
                     "before any sequence header and I picture",
                     self->media->file.path, video->first_sector, video->splitter.skipped, id)) {
        return false;
    }
    if (frames == 0) {
        return true;
    }
    stream->id = (uint8_t)id;
    stream->version = sequence->version;
    stream->bit_rate = sequence->bit_rate;
    stream->is_interlaced = sequence->is_interlaced;
    stream->duration = ticks_of_fields(stream, 2ULL * frames + video->extra_fields);
    set_pixel_shape(stream, sequence);
    const bool is_still = stream->pictures[0] == frames && (frames == 1 || id != FIRST_VIDEO_ID);
    psxfmv_item item = {is_still ? PSXFMV_ITEM_IMAGE : PSXFMV_ITEM_VIDEO,
                        sequence->version == 1 ? "mpeg-1" : "mpeg-2",
                        .sectors = video->packets,
                        .width = sequence->width,
                        .height = sequence->height,
                        .frames = frames,
                        .speed = sequence->version,
                        .fps_numerator = stream->rate_numerator,
                        .fps_denominator = stream->rate_denominator,
                        .has_variable_rate = video->extra_fields != 0};
    if (item.has_variable_rate) {
        item.fps_denominator = 10000;
        item.fps_numerator = (uint32_t)((uint64_t)frames * PSXFMV_MPEG_CLOCK_HZ *
                                        item.fps_denominator / (uint64_t)stream->duration);
    }
    reduce(&item.fps_numerator, &item.fps_denominator);
    return add_item(self, item, stream);
}

static bool add_sound(const program_survey *self, audio_splitter *sound, unsigned id) {
    static const char *const codecs[] = {"mp1", "mp2", "mp3"};
    static const char *const modes[] = {"stereo", "joint stereo", "dual channel", "mono"};
    if (!psxfmv_audio_split(sound, &(mpeg_packet){0}, self->report)) {
        return false;
    }
    if (sound->frames == 0) {
        return true;
    }
    const audio_header first = sound->first;
    const psxfmv_item item = {
        PSXFMV_ITEM_AUDIO, codecs[first.layer - 1], .sectors = self->packs->program.packs,
        .audio = {first.rate, first.channels, 16}, .samples = sound->frames * first.samples};
    psxfmv_mpeg_stream stream = {.id = (uint8_t)id,
                                 .version = first.version,
                                 .bit_rate = first.bit_rate,
                                 .start_time = sound->has_clock ? sound->start_time : NO_TIME,
                                 .duration =
                                     (int64_t)(item.samples * PSXFMV_MPEG_CLOCK_HZ / first.rate),
                                 .layer = first.layer,
                                 .mode = modes[first.mode],
                                 .has_crc = first.has_crc};
    return add_item(self, item, &stream) &&
           (sound->silent_frames == 0 ||
            psxfmv_warn(self->report,
                        "%s: sector %u: %llu frames of MPEG sound are lost, and silence takes "
                        "their place",
                        self->media->file.path, sound->first_silent_sector,
                        (unsigned long long)sound->silent_frames));
}

static bool read_program(program_survey *self) {
    const psxfmv_disc *disc = self->media->disc;
    psxfmv_progress progress = {"scanning", "sectors", 0,
                                disc != NULL ? psxfmv_disc_sector_count(disc)
                                             : self->packs->end_sector};
    for (uint32_t count = 1;; count++) {
        mpeg_packet pes;
        if (!psxfmv_packs_read(self->packs, &pes, self->report)) {
            return false;
        }
        if (pes.id == 0) {
            return true;
        }
        progress.done = pes.sector;
        if (!take_packet(self, &pes) ||
            (count % PROGRESS_PACKETS == 0 && !psxfmv_advance(self->report, progress))) {
            return false;
        }
    }
}

static unsigned track_at(const psxfmv_disc *disc, uint32_t sector) {
    unsigned number = 1;
    for (const psxfmv_track *next;
         (next = psxfmv_disc_track(disc, number)) != NULL && next->first_sector <= sector;) {
        number++;
    }
    return number;
}

bool psxfmv_mpeg_find(psxfmv_media *media, uint32_t first_sector, uint32_t end_sector,
                      uint32_t *next, psxfmv_report *report) {
    program_survey self = {media, report,
                           .packs = psxfmv_packs_open(media, first_sector, end_sector, report)};
    if (self.packs == NULL) {
        return false;
    }
    self.packs->warns = true;
    self.packs->program.track = media->videocd != NULL ? track_at(media->disc, first_sector) : 0;
    bool ok = read_program(&self);
    for (unsigned i = 0; i < VIDEO_STREAMS; i++) {
        video_survey *video = self.videos[i];
        if (video != NULL) {
            ok = ok && add_video(&self, video, FIRST_VIDEO_ID + i);
            free(video->splitter.bytes);
            free(video->stream.chapters);
            free(video);
        }
    }
    for (unsigned i = 0; i < AUDIO_STREAMS; i++) {
        ok = ok && (self.sounds[i] == NULL || add_sound(&self, self.sounds[i], FIRST_AUDIO_ID + i));
        free(self.sounds[i]);
    }
    *next = self.packs->program.last_sector + 1;
    free(self.packs);
    return ok;
}
