/* Rate control. A frame has one scale, whose steps are too wide to fill its sectors, so each scale
 * gets the price of a bit that just fills them, and the scale with the least error wins. */
#include <math.h>
#include <stdlib.h>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/bitstream/bitstream.h"
#include "decoder/bitstream/huffman.h"
#include "encoder/frame/coder.h"

/* Prices, over the square of the scale. A high enough one fits anything by erasing it, so a frame
 * is refused unless it fits the coarsest scale at the fair one. */
#define FAIR_PRICE 0.5F
#define USUAL_PRICE 2.0F
#define DEAREST_PRICE 16.0F
#define CHEAPEST_PRICE 0.05F

/* The share of the room that the search aims at. The rest is for the last polish. */
#define AIM 0.996
#define TOLERANCE 0.003

enum { MOST_STEPS = 10, BATCH_CODES = 64 };

typedef struct {
    unsigned scale;
    float price;
    double load; /* the share of the room that it takes */
    double error;
} trial;

static float price_at(unsigned scale, float factor) {
    return factor * (float)(scale * scale);
}

static trial attempt(frame_coder *self, unsigned scale, float price) {
    trial result = {scale, price, 0, 0};
    psxfmv_coder_set_scale(self, scale);
    self->size = (frame_size){0};
    for (size_t i = 0; i < self->count; i++) {
        result.error += psxfmv_coder_quantise(self, i, &self->wanted[i], price, &self->blocks[i]);
        self->size.bits += self->blocks[i].bits + psxfmv_coder_dc_bits(self, i);
        self->size.codes += self->blocks[i].codes;
    }
    result.load = fmax((double)self->size.bits / (double)self->room.bits,
                       (double)self->size.codes / (double)self->room.codes);
    return result;
}

/* The lowest price at which the scale fits. If there is none, the result's load is over 1. */
static trial fill(frame_coder *self, unsigned scale, float guess) {
    const float dearest = price_at(scale, DEAREST_PRICE);
    const float cheapest = price_at(scale, CHEAPEST_PRICE);
    trial over = attempt(self, scale, fminf(guess, dearest));
    trial under = over;
    while (under.load > AIM && under.price < dearest) {
        over = under;
        under = attempt(self, scale, fminf(fmaxf(2 * over.price, cheapest), dearest));
    }
    while (over.load <= AIM && over.price > 0 && over.load < AIM - TOLERANCE) {
        under = over;
        over = attempt(self, scale, under.price > cheapest ? under.price / 2 : 0);
    }
    if (over.load <= AIM) {
        return over;
    }
    for (unsigned step = 0; step < MOST_STEPS && under.load < AIM - TOLERANCE; step++) {
        const double share = (over.load - (AIM - TOLERANCE / 2)) / (over.load - under.load);
        const float part = (float)fmin(fmax(share, 0.1), 0.9);
        const trial next = attempt(self, scale, over.price + part * (under.price - over.price));
        *(next.load > AIM ? &over : &under) = next;
    }
    return under;
}

/* Bits that are left over will buy something at about the same price. */
static double final_error(const frame_coder *self, trial result) {
    const double spare = fmin(1 - result.load, 0.02) * (double)self->room.bits;
    return result.load > 1 ? INFINITY : result.error - result.price * spare;
}

static unsigned finest_at_usual_price(frame_coder *self, unsigned coarsest) {
    unsigned least = 1;
    unsigned most = coarsest;
    while (least < most) {
        /* Fine scales are the common ones. */
        const unsigned middle = least + (most - least) / 4;
        if (attempt(self, middle, price_at(middle, USUAL_PRICE)).load <= AIM) {
            most = middle;
        } else {
            least = middle + 1;
        }
    }
    return least;
}

static trial search(frame_coder *self, unsigned coarsest) {
    const trial last_resort = attempt(self, coarsest, price_at(coarsest, FAIR_PRICE));
    if (last_resort.load > 1) {
        return last_resort;
    }
    const unsigned start = finest_at_usual_price(self, coarsest);
    trial best = fill(self, start, price_at(start, USUAL_PRICE));
    for (int direction = -1; direction <= 1 && best.scale == start; direction += 2) {
        for (;;) {
            const int scale = (int)best.scale + direction * (int)(1 + best.scale / 12);
            if (scale < 1 || scale > (int)coarsest || (best.price == 0 && direction > 0)) {
                break;
            }
            const trial next = fill(self, (unsigned)scale, best.price);
            if (final_error(self, next) >= final_error(self, best)) {
                break;
            }
            best = next;
        }
    }
    return best;
}

/* Polishing moves what the blocks aim at, and with it the price that fills the room. */
static bool refine(frame_coder *self, trial chosen, psxfmv_codes *codes, psxfmv_report *report) {
    attempt(self, chosen.scale, chosen.price);
    psxfmv_coder_polish(self, chosen.price, false);
    trial last = fill(self, chosen.scale, chosen.price);
    if (last.load > 1) {
        free(self->wanted);
        self->wanted = psxfmv_analyse(self->picture, codes, report);
        if (self->wanted == NULL) {
            return false;
        }
        last = chosen;
    }
    attempt(self, last.scale, last.price);
    psxfmv_coder_polish(self, last.price, true);
    psxfmv_coder_top_up(self, last.price);
    return true;
}

static void list_codes(const frame_coder *self, psxfmv_codes *codes) {
    codes->count = 0;
    for (const coded_block *block = self->blocks; block < self->blocks + self->count; block++) {
        codes->codes[codes->count++] = make_code(self->scale, block->levels[0]);
        for (unsigned k = 1, last = 0; k < 64; k++) {
            if (block->levels[k] != 0) {
                codes->codes[codes->count++] = make_code(k - last - 1, block->levels[k]);
                last = k;
            }
        }
        codes->codes[codes->count++] = PSXFMV_MDEC_END_CODE;
    }
}

static bool refuse(frame_coder *self, trial last, size_t bytes, psxfmv_report *report) {
    attempt(self, last.scale, last.price);
    if (self->size.bits > self->room.bits || bytes <= BS_HEADER_BYTES) {
        const long long needed = BS_HEADER_BYTES + (self->size.bits + DC_LENGTH + 31) / 32 * 4;
        return psxfmv_fail(report, "it needs %lld bytes at scale %u, and has room for %zu", needed,
                           last.scale, bytes);
    }
    const long long needed = (self->size.codes + BATCH_CODES - 1) / BATCH_CODES * BATCH_CODES;
    return psxfmv_fail(
        report, "it needs %lld MDEC codes at scale %u, and %s is %lld", needed, last.scale,
        self->room.codes == PSXFMV_MOST_FRAME_CODES ? "the MDEC's limit" : "--max-codes",
        (long long)self->room.codes);
}

/* A bitstream is whole words, and a game pads its codes to whole batches. Neither room is 0, since
 * loads are divided by them. */
static frame_size room_within(psxfmv_frame_limits limits) {
    const int64_t bits =
        8 * ((int64_t)min_u64(limits.bytes, INT32_MAX) / 4 * 4 - BS_HEADER_BYTES) - DC_LENGTH;
    const uint32_t codes = min_u32(limits.codes - 1, PSXFMV_MOST_FRAME_CODES - 1) + 1;
    return (frame_size){bits > 0 ? bits : 1, max_u32(codes / BATCH_CODES * BATCH_CODES, 1)};
}

size_t psxfmv_encode_best_frame(const psxfmv_picture *picture, psxfmv_bs_version version,
                                psxfmv_frame_limits limits, uint8_t *bytes, psxfmv_report *report) {
    psxfmv_codes codes = {0};
    frame_coder self = {picture, version, psxfmv_dsp_choose(report), .room = room_within(limits)};
    self.wanted = self.dsp != NULL ? psxfmv_analyse(picture, &codes, report) : NULL;
    self.count = codes.blocks;
    self.blocks =
        self.wanted != NULL ? psxfmv_allocate(self.count * sizeof *self.blocks, report) : NULL;
    size_t size = 0;
    if (self.blocks != NULL) {
        psxfmv_coder_prepare(&self);
        const trial best = search(&self, min_u32(limits.scale - 1, PSXFMV_COARSEST_SCALE - 1) + 1);
        if (best.load > 1) {
            refuse(&self, best, limits.bytes, report);
        } else if (refine(&self, best, &codes, report)) {
            list_codes(&self, &codes);
            size = psxfmv_encode_bitstream(&codes, version, bytes, limits.bytes);
        }
    }
    free(self.blocks);
    free(self.wanted);
    psxfmv_codes_release(&codes);
    return size;
}
