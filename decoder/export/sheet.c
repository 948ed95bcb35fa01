/* The contact sheet. It looks at a few places in each movie, and only for MPEG reads what is
 * between them. */
#include <ctype.h>

#include "decoder/base/bytes.h"
#include "decoder/export/writer.h"
#include "decoder/mpeg/codec.h"

enum { COLUMNS = 6, WIDTH = 160, HEIGHT = 120, MARGIN = 4, CAPTION = 14, MOST_ROWS = 100 };
enum { CELL_WIDTH = WIDTH + MARGIN, CELL_HEIGHT = CAPTION + HEIGHT + MARGIN, BACKGROUND = 0x20 };
enum { DOT = 2, LETTER_WIDTH = 4 * DOT, FEW_FRAMES = 4 * COLUMNS };

typedef struct {
    const psxfmv_media *media;
    psxfmv_picture page;
    unsigned frames; /* of each movie */
    frame_decoder decoder;
    psxfmv_frame frame;

    /* The movie that is being drawn. */
    const psxfmv_item *movie;
    psxfmv_picture picture;
    mpeg_codec *codec;
    size_t left;
    size_t top;
    unsigned drawn;
} sheet;

/* Five rows of three dots, an octal digit each. */
static unsigned glyph_of(char letter) {
    static const char letters[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ./-_: ";
    static const uint16_t glyphs[] = {
        075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717, 025755,
        065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152, 055655, 044447,
        057755, 065555, 025552, 065644, 025573, 065655, 034216, 072222, 055557, 055552, 055775,
        055255, 055222, 071247, 000002, 011244, 000700, 000007, 002020, 000000};
    const char *found = strchr(letters, toupper((unsigned char)letter));
    return found != NULL ? glyphs[found - letters] : 061202;
}

static uint8_t *pixel_at(const sheet *self, size_t x, size_t y) {
    return self->page.pixels + 3 * (y * self->page.width + x);
}

static void draw_text(const sheet *self, size_t x, size_t y, size_t room, const char *text) {
    for (; *text != 0 && room >= LETTER_WIDTH; text++, x += LETTER_WIDTH, room -= LETTER_WIDTH) {
        for (size_t row = 0; row < 5 * DOT; row++) {
            for (size_t column = 0; column < 3 * DOT; column++) {
                if (glyph_of(*text) >> (14 - row / DOT * 3 - column / DOT) & 1) {
                    memset(pixel_at(self, x + column, y + row), 0xE0, 3);
                }
            }
        }
    }
}

/* Each pixel is the mean of those that it covers. */
static void draw_small(sheet *self) {
    const psxfmv_picture *picture = &self->picture;
    const psxfmv_mpeg_stream *mpeg = self->movie->mpeg;
    const size_t left = self->left + (size_t)self->drawn++ * CELL_WIDTH;
    const size_t top = self->top + CAPTION;
    const uint32_t shown_width =
        mpeg != NULL ? picture->width * mpeg->pixel_width / mpeg->pixel_height : picture->width;
    const uint32_t span = max_u32(shown_width * HEIGHT, picture->height * WIDTH);
    const uint32_t width = max_u32(1, shown_width * WIDTH * HEIGHT / span);
    const uint32_t height = max_u32(1, picture->height * WIDTH * HEIGHT / span);
    for (uint32_t i = 0; i < width * height; i++) {
        const uint32_t x = i % width;
        const uint32_t y = i / width;
        const uint32_t u = x * picture->width / width;
        const uint32_t v = y * picture->height / height;
        const uint32_t across = max_u32(1, (x + 1) * picture->width / width - u);
        const uint32_t count = across * max_u32(1, (y + 1) * picture->height / height - v);
        uint8_t *to =
            pixel_at(self, left + (WIDTH - width) / 2 + x, top + (HEIGHT - height) / 2 + y);
        for (size_t field = 0; field < 3; field++) {
            uint32_t sum = count / 2;
            for (uint32_t k = 0; k < count; k++) {
                sum +=
                    picture
                        ->pixels[3 * ((v + k / across) * picture->width + u + k % across) + field];
            }
            to[field] = (uint8_t)(sum / max_u32(count, 1));
        }
    }
}

/* After a jump, the first frame that is read may have lost its start. */
static bool read_frame(sheet *self, const psxfmv_item *movie, unsigned index) {
    psxfmv_report unheard = {0};
    psxfmv_frame_reader reader = psxfmv_frame_reader_start(self->media, movie);
    uint32_t reads = (2 * index + 1) * movie->frames / (2 * self->frames) + 1;
    if (movie->frames > FEW_FRAMES && !item_is_packets(movie)) {
        reader.next_sector +=
            (uint32_t)((2 * index + 1) * (uint64_t)(movie->last_sector - movie->first_sector) /
                       (2 * self->frames));
        reads = 2;
    }
    bool ok = true;
    for (; ok && reads != 0; reads--) {
        ok = psxfmv_frame_read(&reader, &self->frame, &unheard);
    }
    return ok;
}

static void draw_frames(sheet *self) {
    while (self->movie->codec != NULL && self->drawn < self->frames) {
        if (read_frame(self, self->movie, self->drawn) &&
            psxfmv_frame_decoder_run(&self->decoder, &self->frame, &self->picture,
                                     &(psxfmv_report){0})) {
            draw_small(self);
        } else {
            self->drawn++;
        }
    }
}

static bool draw_if_due(void *context, const mpeg_picture *picture, psxfmv_report *report) {
    sheet *self = context;
    if (picture->type != PICTURE_I ||
        (uint64_t)picture->number * self->frames < (uint64_t)self->drawn * self->movie->frames) {
        return true;
    }
    const bool ok = psxfmv_codec_paint_intra(self->codec, picture, &self->picture, report);
    draw_small(self);
    return ok;
}

static bool draw_mpeg(sheet *self, psxfmv_report *report) {
    self->codec = psxfmv_codec_open(self->movie, report);
    const bool ok = self->codec != NULL &&
                    psxfmv_mpeg_walk(self->media, self->movie, draw_if_due, self, report);
    psxfmv_codec_close(self->codec);
    return ok;
}

static bool draw_movie(sheet *self, size_t index, size_t cell, psxfmv_report *report) {
    const psxfmv_item *movie = self->movie = psxfmv_media_item(self->media, index);
    self->left = MARGIN + cell % COLUMNS * CELL_WIDTH;
    self->top = MARGIN + cell / COLUMNS * CELL_HEIGHT;
    self->drawn = 0;
    const unsigned seconds =
        (unsigned)((uint64_t)movie->frames * movie->fps_denominator / movie->fps_numerator);
    char caption[COLUMNS * CELL_WIDTH / LETTER_WIDTH];
    snprintf(caption, sizeof caption, "%zu  %.80s  %ux%u  %u:%02u", index + 1,
             movie->holder != NULL ? movie->holder->path : "", movie->width, movie->height,
             seconds / 60, seconds % 60);
    draw_text(self, self->left, self->top, (size_t)self->frames * WIDTH, caption);
    self->picture = (psxfmv_picture){movie->width, movie->height, self->page.format, NULL};
    bool ok = psxfmv_picture_allocate(&self->picture, report);
    if (ok && movie->mpeg != NULL) {
        ok = draw_mpeg(self, report);
    } else if (ok) {
        draw_frames(self);
    }
    psxfmv_picture_release(&self->picture);
    return ok;
}

static bool draw_page(sheet *self, psxfmv_report *report) {
    const psxfmv_media *media = self->media;
    uint32_t movies = 0;
    for (size_t i = 0; i < media->stream_count; i++) {
        movies += psxfmv_media_item(media, i)->type == PSXFMV_ITEM_VIDEO;
    }
    if (movies == 0) {
        return psxfmv_fail(report, "%s: it has no movie for a contact sheet", media->file.path);
    }
    self->frames = movies <= MOST_ROWS ? COLUMNS : 1;
    const uint32_t cells = min_u32(movies * self->frames, MOST_ROWS * COLUMNS);
    self->page = (psxfmv_picture){MARGIN + COLUMNS * CELL_WIDTH,
                                  MARGIN + (cells + COLUMNS - 1) / COLUMNS * CELL_HEIGHT,
                                  {.depth = PSXFMV_DEPTH_24},
                                  NULL};
    if (!psxfmv_picture_allocate(&self->page, report)) {
        return false;
    }
    memset(self->page.pixels, BACKGROUND, psxfmv_picture_bytes(&self->page));
    bool ok = true;
    for (size_t i = 0, cell = 0; ok && cell < cells; i++) {
        if (psxfmv_media_item(media, i)->type == PSXFMV_ITEM_VIDEO) {
            ok = draw_movie(self, i, cell, report) &&
                 psxfmv_advance(report, (psxfmv_progress){"drawing", "frames", cell, cells});
            cell += self->frames;
        }
    }
    return ok &&
           (movies <= cells || psxfmv_warn(report, "%s: the sheet has the first %u of %u movies",
                                           media->file.path, cells, movies));
}

bool psxfmv_write_contact_sheet(const psxfmv_media *media, const char *path, bool force,
                                psxfmv_report *report) {
    static const psxfmv_video_job job;
    sheet self = {.media = media, .decoder = {psxfmv_dsp_choose(report), .job = &job}};
    output_file file = {0};
    const bool ok = self.decoder.dsp != NULL && psxfmv_file_create(&file, path, force, report) &&
                    draw_page(&self, report) && psxfmv_png_write(&file, &self.page, report) &&
                    psxfmv_file_commit(&file, report);
    psxfmv_file_close(&file);
    psxfmv_picture_release(&self.page);
    psxfmv_frame_release(&self.frame);
    psxfmv_frame_decoder_release(&self.decoder);
    return ok;
}
