#include <math.h>

#include "tests/support/support.h"

static uint16_t random_code(random_source *random, unsigned run, unsigned level_bits) {
    const int32_t level = wrap_signed((int32_t)random_below(random, 1024), level_bits);
    const uint16_t code = (uint16_t)(run << 10 | ((uint32_t)level & 0x3FF));
    return code == PSXFMV_MDEC_END_CODE ? code + 1 : code;
}

size_t random_blocks(random_source *random, size_t blocks, uint16_t *codes) {
    size_t count = 0;
    unsigned position = 63;
    for (size_t block = 0; block < blocks; block++) {
        const unsigned level_bits = 1 + random_below(random, 10);
        const unsigned longest_run = 1U << random_below(random, 6);
        const unsigned scale = random_below(random, 1U << random_below(random, 7));
        /* A first code that runs past the last block ends it by itself. */
        if (position < 63 && (position + scale < 63 || random_below(random, 2))) {
            codes[count++] = PSXFMV_MDEC_END_CODE;
        }
        for (unsigned padding = 0; padding < 6 && random_below(random, 4) == 0; padding++) {
            codes[count++] = PSXFMV_MDEC_END_CODE;
        }
        codes[count++] = random_code(random, scale, 10);
        position = 0;
        for (unsigned left = random_below(random, 90); left != 0 && position < 63; left--) {
            const unsigned run = min_u32(random_below(random, longest_run), 62 - position);
            codes[count++] = random_code(random, run, level_bits);
            position += run + 1;
            left = random_below(random, 24) == 0 ? 1 : left;
        }
    }
    codes[count++] = PSXFMV_MDEC_END_CODE;
    return count;
}

void upload_tables(psxfmv_mdec *mdec, const psxfmv_mdec_tables *tables) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(tables, words);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        psxfmv_mdec_write_data(mdec, words[i]);
    }
}

/* Waves that move, with some fine grain. A pixel does not depend on the picture's size. */
static void draw_waves(void *context, uint32_t index, psxfmv_picture *picture) {
    (void)context;
    uint8_t *pixel = picture->pixels;
    for (unsigned y = 0; y < picture->height; y++) {
        for (unsigned x = 0; x < picture->width; x++) {
            const double grain = 20 * sin(x * 0.9 + index) * sin(y * 1.3);
            for (unsigned colour = 0; colour < 3; colour++) {
                *pixel++ = (uint8_t)(128 + grain + 90 * sin(x * 0.07 + y * 0.05 * colour + index));
            }
        }
    }
}

static void play_tones(void *context, uint64_t first, size_t count, int16_t *samples) {
    const psxfmv_xa_format *format = context;
    for (size_t i = 0; i < count; i++) {
        for (unsigned channel = 0; channel < format->channels; channel++) {
            *samples++ = (int16_t)(20000 * sin((double)(first + i) * (0.05 + 0.06 * channel)));
        }
    }
}

psxfmv_movie_plan small_movie(void) {
    return (psxfmv_movie_plan){.width = 48,
                               .height = 32,
                               .frames = 6,
                               .fps = 15,
                               .speed = 2,
                               .version = PSXFMV_BS_V2,
                               .audio = {37800, 2, 4},
                               .sector_size = 2352,
                               .draw = draw_waves,
                               .sound = play_tones};
}

const char *make_movie(const char *name, psxfmv_movie_plan plan) {
    const char *path = scratch(name);
    psxfmv_report report = {0};
    plan.context = &plan.audio;
    cr_assert(psxfmv_encode_movie(&plan, path, true, &report), "%s", report.error);
    return path;
}

psxfmv_picture make_picture(unsigned width, unsigned height, uint32_t index) {
    psxfmv_picture picture = {width, height, {.depth = PSXFMV_DEPTH_24}, NULL};
    picture.pixels = test_memory(psxfmv_picture_bytes(&picture));
    draw_waves(NULL, index, &picture);
    return picture;
}
