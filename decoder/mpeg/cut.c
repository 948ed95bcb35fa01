/* Parts of an MPEG item: a range of frames, a chapter, and the sound that goes with either. */
#include <stdlib.h>

#include "decoder/mpeg/mpeg.h"
#include "decoder/stream/catalog.h"

/* Stamps that are further apart than this are not of one clock. */
enum { LONGEST_DELAY = 60 * PSXFMV_MPEG_CLOCK_HZ, PROGRESS_PACKETS = 64 };

bool psxfmv_mpeg_walk(const psxfmv_media *media, const psxfmv_item *item, mpeg_picture_sink sink,
                      void *context, psxfmv_report *report) {
    const psxfmv_mpeg_program *program = &item->mpeg->program;
    pack_reader *packs =
        psxfmv_packs_open(media, program->first_sector, program->last_sector + 1, report);
    video_splitter splitter = {sink, .context = context};
    psxfmv_progress progress = {"reading", "sectors", 0,
                                program->last_sector + 1 - program->first_sector};
    mpeg_packet pes = {.id = item->mpeg->id};
    bool ok = packs != NULL;
    for (uint32_t count = 1; ok && pes.id != 0; count++) {
        ok = psxfmv_packs_read(packs, &pes, report) &&
             ((pes.id != 0 && pes.id != item->mpeg->id) ||
              psxfmv_video_split(&splitter, &pes, report)) &&
             (count % PROGRESS_PACKETS != 0 || psxfmv_advance(report, progress));
        progress.done = pes.sector - program->first_sector;
    }
    free(splitter.bytes);
    free(packs);
    return ok;
}

typedef struct {
    uint32_t start; /* both are numbers of frames */
    uint32_t end;
    uint64_t fields_to_start;
    uint64_t fields_to_end;
    uint32_t last_intra;
} cut_finder;

static bool measure_picture(void *context, const mpeg_picture *picture, psxfmv_report *report) {
    (void)report;
    cut_finder *self = context;
    self->fields_to_start += picture->number < self->start ? picture->fields - 2 : 0;
    self->fields_to_end += picture->number < self->end ? picture->fields - 2 : 0;
    if (picture->type == PICTURE_I && picture->number <= self->start) {
        self->last_intra = picture->number;
    }
    return true;
}

bool psxfmv_mpeg_cut(const psxfmv_media *media, const psxfmv_item *movie, uint32_t first,
                     uint32_t last, psxfmv_item *cut, psxfmv_report *report) {
    const uint32_t start = movie->frames_before + first - 1;
    const uint32_t end = movie->frames_before + last;
    cut_finder found = {start, end, 2ULL * start, 2ULL * end, 0};
    psxfmv_item part = *movie;
    if (!psxfmv_mpeg_walk(media, movie, measure_picture, &found, report)) {
        return false;
    }
    part.frames = end - start;
    part.frames_before = start;
    part.frames_after += movie->frames - last;
    part.chapter = 0;
    part.own.offset = found.last_intra;
    part.own.time = ticks_of_fields(movie->mpeg, found.fields_to_start);
    part.own.duration = ticks_of_fields(movie->mpeg, found.fields_to_end) - part.own.time;
    *cut = part;
    return true;
}

static uint64_t samples_by(const psxfmv_item *sound, int64_t time) {
    return time <= 0
               ? 0
               : min_u64((uint64_t)time * sound->audio.rate / PSXFMV_MPEG_CLOCK_HZ, sound->samples);
}

psxfmv_item psxfmv_mpeg_soundtrack(const psxfmv_item *movie, const psxfmv_item *sound,
                                   int64_t *delay) {
    int64_t lag = sound->mpeg->start_time - movie->mpeg->start_time;
    if (sound->mpeg->start_time < 0 || movie->mpeg->start_time < 0 || llabs(lag) > LONGEST_DELAY) {
        lag = 0;
    }
    const int64_t start = movie->own.time - lag;
    psxfmv_item part = *sound;
    part.own.offset = movie->frames_before == 0 ? 0 : samples_by(sound, start);
    if (movie->frames_after != 0) {
        part.samples = samples_by(sound, start + movie->own.duration);
    }
    part.samples -= part.own.offset;
    part.first_sector = movie->first_sector;
    part.last_sector = movie->last_sector;
    *delay = part.own.offset == 0 ? -start : 0;
    return part;
}

static const psxfmv_item *movie_of(const psxfmv_media *media, const psxfmv_item *item) {
    for (size_t i = 0; i < media->stream_count; i++) {
        const psxfmv_item *other = psxfmv_media_item(media, i);
        if (other->type == PSXFMV_ITEM_VIDEO && other->mpeg != NULL && items_overlap(other, item) &&
            (item->type == PSXFMV_ITEM_AUDIO || other->mpeg == item->mpeg)) {
            return other;
        }
    }
    return NULL;
}

bool psxfmv_media_chapter(const psxfmv_media *media, const psxfmv_item *item, unsigned chapter,
                          psxfmv_item *cut, psxfmv_report *report) {
    const psxfmv_item *movie = item->mpeg != NULL ? movie_of(media, item) : NULL;
    const size_t count = movie != NULL ? movie->mpeg->chapter_count : 0;
    if (chapter == 0 || chapter > count) {
        return psxfmv_fail(report, "%s: the item has %zu chapter%s, so no chapter %u",
                           media->file.path, count, count == 1 ? "" : "s", chapter);
    }
    const psxfmv_chapter *start = &movie->mpeg->chapters[chapter - 1];
    const psxfmv_chapter end =
        chapter < count ? start[1] : (psxfmv_chapter){movie->last_sector + 1, movie->frames, 0};
    psxfmv_item part;
    if (!psxfmv_mpeg_cut(media, movie, start->frames_before + 1, end.frames_before, &part,
                         report)) {
        return false;
    }
    part.first_sector = start->sector;
    part.last_sector = end.sector - 1;
    int64_t delay = 0;
    *cut = item->type == PSXFMV_ITEM_AUDIO ? psxfmv_mpeg_soundtrack(&part, item, &delay) : part;
    cut->chapter = chapter;
    return true;
}
