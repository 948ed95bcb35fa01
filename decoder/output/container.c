#include "decoder/output/container.h"

#include <psxfmv/mpeg.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "decoder/output/libav.h"
#include "decoder/picture/layout.h"

#ifdef HAVE_AVCODEC
enum { BUFFER_BYTES = 1 << 16, PCM_FRAME = 2016, SECTORS_PER_SECOND = 75, LEAST_SLICED_SIDE = 32 };

typedef struct {
    const char *muxer;
    const char *video;
    const char *video_options;
    const char *sound;
    const char *sound_options;
} recipe;

static const recipe recipes[] = {
    [PSXFMV_OUTPUT_MKV] = {"matroska", "ffv1", "g=1", "flac", ""},
    [PSXFMV_OUTPUT_MP4] = {"mp4", "libx264", "crf=16:preset=fast", "aac", "b=192k"},
    [PSXFMV_OUTPUT_AVI] = {"avi", "ffv1", "g=1", "pcm_s16le", ""},
    [PSXFMV_OUTPUT_FLAC] = {"flac", NULL, NULL, "flac", ""},
};

typedef struct {
    AVCodecContext *encoder; /* NULL if there is no such stream */
    AVStream *stream;
    AVFrame *frame;
    int64_t next_time;
} track;

struct av_writer {
    const libav *av;
    container_plan plan;
    output_file *file;
    AVIOContext *io;
    AVFormatContext *muxer;
    AVPacket *packet;
    track video;
    track sound;
    int frame_length; /* of the sound */
    int filled;
    struct SwsContext *to_yuv;
    uint32_t *rgb; /* on its way there */
    int write_error;
};

static bool check(const av_writer *self, int result, psxfmv_report *report) {
    if (result >= 0 && self->write_error == 0) {
        return true;
    }
    char cause[AV_ERROR_MAX_STRING_SIZE];
    self->av->av_strerror(self->write_error != 0 ? AVERROR(self->write_error) : result, cause,
                          sizeof cause);
    return psxfmv_fail(report, "%s: cannot write: %s", self->file->path, cause);
}

static bool check_memory(const void *memory, psxfmv_report *report) {
    return memory != NULL || psxfmv_fail(report, "out of memory");
}

#if LIBAVFORMAT_VERSION_MAJOR >= 61
typedef const uint8_t written_byte;
#else
typedef uint8_t written_byte;
#endif

/* It is flushed, because an MP4 is read back to move its index to the front. */
static int write_bytes(void *context, written_byte *bytes, int size) {
    av_writer *self = context;
    FILE *stream = self->file->stream;
    if (fwrite(bytes, 1, (size_t)size, stream) != (size_t)size || fflush(stream) != 0) {
        self->write_error = errno;
    }
    return self->write_error != 0 ? AVERROR(self->write_error) : size;
}

static int64_t seek(void *context, int64_t offset, int whence) {
    FILE *stream = ((av_writer *)context)->file->stream;
    return whence & AVSEEK_SIZE || fseeko(stream, offset, whence) != 0 ? -1 : ftello(stream);
}

static bool find_encoders(const libav *av, psxfmv_output_format format, psxfmv_report *report) {
    const char *const names[] = {recipes[format].video, recipes[format].sound};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i] != NULL && av->avcodec_find_encoder_by_name(names[i]) == NULL) {
            return psxfmv_fail(report,
                               "%s needs the encoder %s, which this FFmpeg was built without",
                               psxfmv_output_format_name(format), names[i]);
        }
    }
    return true;
}

static bool create_track(av_writer *self, track *part, const char *encoder, psxfmv_report *report) {
    const libav *av = self->av;
    part->encoder = av->avcodec_alloc_context3(av->avcodec_find_encoder_by_name(encoder));
    part->stream = av->avformat_new_stream(self->muxer, NULL);
    part->frame = av->av_frame_alloc();
    return check_memory(part->encoder, report) && check_memory(part->stream, report) &&
           check_memory(part->frame, report);
}

static bool start_track(av_writer *self, track *part, const char *options, psxfmv_report *report) {
    const libav *av = self->av;
    AVCodecContext *encoder = part->encoder;
    encoder->flags |= AV_CODEC_FLAG_BITEXACT;
    if (self->muxer->oformat->flags & AVFMT_GLOBALHEADER) {
        encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    }
    part->stream->time_base = encoder->time_base;
    AVDictionary *parsed = NULL;
    const bool ok =
        check(self, av->av_dict_parse_string(&parsed, options, "=", ":", 0), report) &&
        check(self, av->avcodec_open2(encoder, NULL, &parsed), report) &&
        check(self, av->avcodec_parameters_from_context(part->stream->codecpar, encoder), report);
    av->av_dict_free(&parsed);
    return ok;
}

/* MPEG comes as 4:2:0. Browsers need that too, and so even sides. */
static bool prepare_yuv(av_writer *self, psxfmv_report *report) {
    AVCodecContext *encoder = self->video.encoder;
    const int evens = self->plan.format == PSXFMV_OUTPUT_MP4;
    const int width = encoder->width += encoder->width & evens;
    const int height = encoder->height += encoder->height & evens;
    encoder->pix_fmt = AV_PIX_FMT_YUV420P;
    encoder->colorspace = AVCOL_SPC_SMPTE170M;
    encoder->color_range = AVCOL_RANGE_MPEG;
    const psxfmv_mpeg_stream *mpeg = self->plan.movie->mpeg;
    if (mpeg != NULL) {
        encoder->sample_aspect_ratio = self->video.stream->sample_aspect_ratio =
            (AVRational){(int)mpeg->pixel_width, (int)mpeg->pixel_height};
        return true;
    }
    self->to_yuv =
        self->av->sws_getContext(width, height, AV_PIX_FMT_RGB32, width, height, encoder->pix_fmt,
                                 SWS_AREA | SWS_ACCURATE_RND, NULL, NULL, NULL);
    self->rgb = psxfmv_allocate((size_t)width * (size_t)(height + 1) * sizeof *self->rgb, report);
    return check_memory(self->to_yuv, report) && self->rgb != NULL;
}

static int ticks_a_second(const psxfmv_item *movie) {
    return movie->mpeg != NULL ? PSXFMV_MPEG_CLOCK_HZ : SECTORS_PER_SECOND * (int)movie->speed;
}

/* AVI has no times, but only a slot for each tick, which may be empty. */
static bool add_video(av_writer *self, const recipe *how, psxfmv_report *report) {
    if (!create_track(self, &self->video, how->video, report)) {
        return false;
    }
    const psxfmv_item *movie = self->plan.movie;
    const AVRational rate = {(int)movie->fps_numerator, (int)movie->fps_denominator};
    const bool has_slots = self->plan.format == PSXFMV_OUTPUT_AVI &&
                           (!movie->has_variable_rate || movie->mpeg != NULL);
    AVCodecContext *encoder = self->video.encoder;
    encoder->width = (int)movie->width;
    encoder->height = (int)movie->height;
    encoder->pix_fmt = AV_PIX_FMT_0RGB32;
    encoder->time_base = has_slots ? av_inv_q(rate) : (AVRational){1, ticks_a_second(movie)};
    encoder->framerate = rate;
    encoder->thread_count = (int)self->plan.threads;
    if (!movie->has_variable_rate) {
        self->video.stream->avg_frame_rate = rate;
    }
    if (self->plan.format != PSXFMV_OUTPUT_MP4) {
        encoder->level = min_u32(movie->width, movie->height) >= LEAST_SLICED_SIDE ? 3 : 1;
    }
    if ((self->plan.format == PSXFMV_OUTPUT_MP4 || movie->mpeg != NULL) &&
        !prepare_yuv(self, report)) {
        return false;
    }
    AVFrame *frame = self->video.frame;
    frame->width = encoder->width;
    frame->height = encoder->height;
    frame->format = encoder->pix_fmt;
    return start_track(self, &self->video, how->video_options, report) &&
           check(self, self->av->av_frame_get_buffer(frame, 0), report);
}

static bool add_sound(av_writer *self, const recipe *how, psxfmv_report *report) {
    if (!create_track(self, &self->sound, how->sound, report)) {
        return false;
    }
    const psxfmv_xa_format format = self->plan.sound;
    AVCodecContext *encoder = self->sound.encoder;
    AVFrame *frame = self->sound.frame;
#if LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(57, 28, 100)
    static const AVChannelLayout layouts[] = {AV_CHANNEL_LAYOUT_MONO, AV_CHANNEL_LAYOUT_STEREO};
    frame->ch_layout = encoder->ch_layout = layouts[format.channels - 1];
#else
    frame->channels = encoder->channels = (int)format.channels;
    frame->channel_layout = encoder->channel_layout =
        format.channels == 1 ? AV_CH_LAYOUT_MONO : AV_CH_LAYOUT_STEREO;
#endif
    frame->format = encoder->sample_fmt =
        self->plan.format == PSXFMV_OUTPUT_MP4 ? AV_SAMPLE_FMT_FLTP : AV_SAMPLE_FMT_S16;
    frame->sample_rate = encoder->sample_rate = (int)format.rate;
    encoder->time_base = (AVRational){1, encoder->sample_rate};
    if (!start_track(self, &self->sound, how->sound_options, report)) {
        return false;
    }
    frame->nb_samples = self->frame_length =
        encoder->frame_size != 0 ? encoder->frame_size : PCM_FRAME;
    return check(self, self->av->av_frame_get_buffer(frame, 0), report);
}

static bool create_muxer(av_writer *self, const recipe *how, psxfmv_report *report) {
    const libav *av = self->av;
    const char *temporary = self->file->temporary;
    char *url = psxfmv_format(report, "file:%s", temporary != NULL ? temporary : "");
    const bool ok =
        url != NULL &&
        check(self, av->avformat_alloc_output_context2(&self->muxer, NULL, how->muxer, url),
              report);
    free(url);
    uint8_t *buffer = ok ? av->av_malloc(BUFFER_BYTES) : NULL;
    if (buffer == NULL) {
        return ok && check_memory(buffer, report);
    }
    self->muxer->flags |= AVFMT_FLAG_CUSTOM_IO | AVFMT_FLAG_BITEXACT;
    self->muxer->pb = self->io = av->avio_alloc_context(buffer, BUFFER_BYTES, 1, self, NULL,
                                                        write_bytes, temporary ? seek : NULL);
    if (self->io == NULL) {
        av->av_free(buffer);
    }
    self->packet = av->av_packet_alloc();
    return check_memory(self->io, report) && check_memory(self->packet, report);
}

/* Those that a cut leaves some of. */
static bool add_chapters(av_writer *self, const psxfmv_item *movie, psxfmv_report *report) {
    const size_t count = movie->mpeg != NULL ? movie->mpeg->chapter_count : 0;
    AVFormatContext *muxer = self->muxer;
    muxer->chapters = self->av->av_mallocz((count + 1) * sizeof(AVChapter *));
    for (size_t i = 0; muxer->chapters != NULL && i < count; i++) {
        const psxfmv_chapter *from = &movie->mpeg->chapters[i];
        const int64_t start = FFMAX(from->time - movie->own.time, 0);
        const int64_t end =
            FFMIN(i + 1 < count ? from[1].time - movie->own.time : INT64_MAX, movie->own.duration);
        if (start >= end) {
            continue;
        }
        AVChapter *chapter = self->av->av_mallocz(sizeof *chapter);
        if (chapter == NULL) {
            return check_memory(chapter, report);
        }
        muxer->chapters[muxer->nb_chapters++] = chapter;
        chapter->id = (int)i + 1;
        chapter->time_base = (AVRational){1, PSXFMV_MPEG_CLOCK_HZ};
        chapter->start = start == 0 ? 0 : start + self->plan.delay;
        chapter->end = end + self->plan.delay;
        char title[32];
        snprintf(title, sizeof title, "Chapter %zu", i + 1);
        self->av->av_dict_set(&chapter->metadata, "title", title, 0);
    }
    return check_memory(muxer->chapters, report);
}

static bool write_header(av_writer *self, psxfmv_report *report) {
    const libav *av = self->av;
    AVDictionary *options = NULL;
    av->av_dict_set(&options, "movflags",
                    self->file->temporary != NULL ? "faststart" : "frag_keyframe+empty_moov", 0);
    av->av_dict_set(&self->muxer->metadata, "comment", self->plan.comment, 0);
    const bool ok = check(self, av->avformat_write_header(self->muxer, &options), report);
    av->av_dict_free(&options);
    return ok;
}

bool psxfmv_container_check(psxfmv_output_format format, psxfmv_report *report) {
    const libav *av = psxfmv_libav_load(psxfmv_output_format_name(format), report);
    return av != NULL && find_encoders(av, format, report);
}

av_writer *psxfmv_container_open(output_file *file, const container_plan *plan,
                                 psxfmv_report *report) {
    av_writer *self =
        psxfmv_container_check(plan->format, report) ? psxfmv_allocate(sizeof *self, report) : NULL;
    if (self == NULL) {
        return NULL;
    }
    *self = (av_writer){psxfmv_libav_load("", report), *plan, .file = file};
    const recipe *how = &recipes[plan->format];
    if (!create_muxer(self, how, report) ||
        (plan->movie != NULL &&
         !(add_video(self, how, report) && add_chapters(self, plan->movie, report))) ||
        (plan->sound.rate != 0 && !add_sound(self, how, report)) || !write_header(self, report)) {
        psxfmv_container_close(self);
        return NULL;
    }
    return self;
}

/* A NULL frame drains the encoder. */
static bool encode(av_writer *self, const track *part, const AVFrame *frame,
                   psxfmv_report *report) {
    const libav *av = self->av;
    AVCodecContext *encoder = part->encoder;
    int result = av->avcodec_send_frame(encoder, frame);
    while (result >= 0 && (result = av->avcodec_receive_packet(encoder, self->packet)) >= 0) {
        const AVRational ticks = av_inv_q(encoder->time_base);
        if (part == &self->video && self->plan.format != PSXFMV_OUTPUT_AVI) {
            self->packet->duration =
                (int64_t)ticks.num * encoder->framerate.den / encoder->framerate.num;
        }
        av->av_packet_rescale_ts(self->packet, encoder->time_base, part->stream->time_base);
        self->packet->stream_index = part->stream->index;
        result = av->av_interleaved_write_frame(self->muxer, self->packet);
    }
    return check(self, result == AVERROR(EAGAIN) || result == AVERROR_EOF ? 0 : result, report);
}

/* Past the picture's edge, its last pixels repeat. */
static void copy_pixels(const psxfmv_picture *picture, const AVFrame *frame, uint8_t *to,
                        size_t pitch) {
    for (unsigned y = 0; y < (unsigned)frame->height; y++) {
        uint32_t *row = (uint32_t *)(void *)(to + y * pitch);
        const psxfmv_picture line = {picture->width, 1, picture->format,
                                     picture->pixels + min_u32(y, picture->height - 1) *
                                                           psxfmv_picture_row_bytes(picture)};
        for (size_t x = 0; x < line.width; x++) {
            row[x] = picture_rgb(&line, x, 0);
        }
        row[frame->width - 1] = row[line.width - 1];
    }
}

static bool encode_picture(av_writer *self, int64_t time, psxfmv_report *report) {
    track *video = &self->video;
    const AVRational tick = video->encoder->time_base;
    const int64_t slot = (int64_t)tick.num * ticks_a_second(self->plan.movie);
    const bool is_next = slot != tick.den && video->next_time != 0;
    video->frame->pts = is_next ? video->next_time : (time * tick.den + slot / 2) / slot;
    video->next_time = video->frame->pts + 1;
    return encode(self, video, video->frame, report);
}

bool psxfmv_container_picture(av_writer *self, const psxfmv_picture *picture, uint32_t time,
                              psxfmv_report *report) {
    AVFrame *frame = self->video.frame;
    if (!check(self, self->av->av_frame_make_writable(frame), report)) {
        return false;
    }
    if (self->to_yuv == NULL) {
        copy_pixels(picture, frame, frame->data[0], (size_t)frame->linesize[0]);
    } else {
        const uint8_t *const planes[4] = {(const uint8_t *)self->rgb};
        const int pitches[4] = {frame->width * (int)sizeof *self->rgb};
        copy_pixels(picture, frame, (uint8_t *)self->rgb, (size_t)pitches[0]);
        self->av->sws_scale(self->to_yuv, planes, pitches, 0, frame->height, frame->data,
                            frame->linesize);
    }
    return encode_picture(self, time, report);
}

bool psxfmv_container_planes(av_writer *self, const yuv_planes *planes, int64_t time,
                             psxfmv_report *report) {
    AVFrame *frame = self->video.frame;
    if (!check(self, self->av->av_frame_make_writable(frame), report)) {
        return false;
    }
    for (int plane = 0; plane < 3; plane++) {
        const int halves = plane != 0;
        for (ptrdiff_t y = 0; y < (frame->height + halves) >> halves; y++) {
            memcpy(frame->data[plane] + y * frame->linesize[plane],
                   planes->rows[plane] + y * planes->pitches[plane],
                   (size_t)(frame->width + halves) >> halves);
        }
    }
    return encode_picture(self, time, report);
}

static bool encode_sound(av_writer *self, psxfmv_report *report) {
    AVFrame *frame = self->sound.frame;
    frame->nb_samples = self->filled;
    frame->pts = self->sound.next_time;
    self->sound.next_time += self->filled;
    self->filled = 0;
    return encode(self, &self->sound, frame, report) &&
           check(self, self->av->av_frame_make_writable(frame), report);
}

bool psxfmv_container_samples(void *context, const int16_t *samples, size_t count,
                              psxfmv_report *report) {
    av_writer *self = context;
    const size_t channels = self->plan.sound.channels;
    AVFrame *frame = self->sound.frame;
    while (count != 0) {
        const size_t filled = (size_t)self->filled;
        const size_t part =
            min_u32((uint32_t)count, (uint32_t)(((size_t)self->frame_length - filled) * channels));
        if (frame->format == AV_SAMPLE_FMT_S16) {
            memcpy(frame->data[0] + filled * channels * sizeof *samples, samples,
                   part * sizeof *samples);
        }
        for (size_t i = 0; frame->format == AV_SAMPLE_FMT_FLTP && i < part; i++) {
            ((float *)(void *)frame->data[i % channels])[filled + i / channels] =
                (float)samples[i] / 32768;
        }
        samples += part;
        count -= part;
        self->filled += (int)(part / channels);
        if (self->filled == self->frame_length && !encode_sound(self, report)) {
            return false;
        }
    }
    return true;
}

/* MKV can start its sound late, and then holds no sample that the disc does not. */
bool psxfmv_container_pause(av_writer *self, uint64_t length, psxfmv_report *report) {
    static const int16_t silence[2 * PCM_FRAME];
    if (self->plan.format == PSXFMV_OUTPUT_MKV && self->sound.next_time + self->filled == 0) {
        self->sound.next_time = (int64_t)length;
        return true;
    }
    bool ok = true;
    for (size_t part; ok && length != 0; length -= part) {
        part = length < PCM_FRAME ? (size_t)length : PCM_FRAME;
        ok = psxfmv_container_samples(self, silence, part * self->plan.sound.channels, report);
    }
    return ok;
}

bool psxfmv_container_finish(av_writer *self, psxfmv_report *report) {
    return (self->filled == 0 || encode_sound(self, report)) &&
           (self->video.encoder == NULL || encode(self, &self->video, NULL, report)) &&
           (self->sound.encoder == NULL || encode(self, &self->sound, NULL, report)) &&
           check(self, self->av->av_write_trailer(self->muxer), report);
}

void psxfmv_container_close(av_writer *self) {
    if (self == NULL) {
        return;
    }
    const libav *av = self->av;
    track *const tracks[] = {&self->video, &self->sound};
    for (size_t i = 0; i < COUNT_OF(tracks); i++) {
        av->avcodec_free_context(&tracks[i]->encoder);
        av->av_frame_free(&tracks[i]->frame);
    }
    av->avformat_free_context(self->muxer);
    av->av_free(self->io != NULL ? self->io->buffer : NULL);
    av->avio_context_free(&self->io);
    av->av_packet_free(&self->packet);
    av->sws_freeContext(self->to_yuv);
    free(self->rgb);
    free(self);
}
#else
/* No container ever opens, so nothing reaches the rest. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

bool psxfmv_container_check(psxfmv_output_format format, psxfmv_report *report) {
    return psxfmv_libav_load(psxfmv_output_format_name(format), report) != NULL;
}

av_writer *psxfmv_container_open(output_file *file, const container_plan *plan,
                                 psxfmv_report *report) {
    psxfmv_container_check(plan->format, report);
    return NULL;
}

bool psxfmv_container_picture(av_writer *self, const psxfmv_picture *picture, uint32_t time,
                              psxfmv_report *report) {
    return false;
}

bool psxfmv_container_planes(av_writer *self, const yuv_planes *planes, int64_t time,
                             psxfmv_report *report) {
    return false;
}

bool psxfmv_container_pause(av_writer *self, uint64_t length, psxfmv_report *report) {
    return false;
}

bool psxfmv_container_samples(void *context, const int16_t *samples, size_t count,
                              psxfmv_report *report) {
    return false;
}

bool psxfmv_container_finish(av_writer *self, psxfmv_report *report) {
    return false;
}

void psxfmv_container_close(av_writer *self) {
}
#endif
