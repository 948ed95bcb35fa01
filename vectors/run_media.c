/* Steps that compare a whole picture or sound, and say why it differs. */
#include <stdlib.h>
#include <string.h>

#include "decoder/base/memory.h"
#include "model/cdrom/adpcm.h"
#include "vectors/runner.h"

enum {
    BATCH_WORDS = PSXFMV_MDEC_BATCH_WORDS,
    POLL_CYCLES = 256,
    /* With no word in or out. */
    PATIENCE = 200000,
    PIXELS_AT = PSXFMV_RAM_SIZE - MOST_PICTURE_BYTES,
};

static void *allocate(runner *run, size_t size) {
    void *memory = psxfmv_allocate(size, run->report);
    run->is_out_of_memory |= memory == NULL;
    return memory;
}

/* Takes the comparison, which is kept if there is a difference. */
static bool conclude(runner *run, const vector_step *step, const char *what,
                     psxfmv_comparison *found) {
    run->verdict->checks += found->values;
    if (found->wrong == 0) {
        return true;
    }
    char where[PLACE_TEXT_SIZE];
    psxfmv_comparison_place(found, where);
    run->verdict->comparison = allocate(run, sizeof *found);
    if (run->verdict->comparison != NULL) {
        *run->verdict->comparison = *found;
    } else {
        psxfmv_comparison_release(found);
    }
    return psxfmv_runner_fail(run, step, "%s: %s", what, where);
}

typedef struct {
    const uint32_t *in;
    size_t in_left;
    uint8_t *out;
    size_t out_left; /* words, like the other */
} transfer;

/* It relies on two bits of the status, and on nothing about sizes or times. */
static bool move_words(runner *run, transfer *words) {
    for (uint32_t idle = 0; words->in_left + words->out_left != 0;) {
        const uint32_t status = bus_read(run, PSXFMV_MDEC_STATUS);
        if (idle > PATIENCE || device_trouble(run) != NULL) {
            return false;
        }
        if (words->out_left != 0 && !(status & PSXFMV_MDEC_OUT_EMPTY) &&
            (words->in_left == 0 || (status & PSXFMV_MDEC_IN_FULL))) {
            store_le32(words->out, bus_read(run, PSXFMV_MDEC_DATA));
            words->out += 4;
            words->out_left--;
            idle = 0;
        } else if (words->in_left != 0 && !(status & PSXFMV_MDEC_IN_FULL)) {
            bus_write(run, PSXFMV_MDEC_DATA, *words->in++);
            words->in_left--;
            idle = 0;
        } else if (words->out_left != 0) {
            let_pass(run, POLL_CYCLES);
            idle += POLL_CYCLES;
        } else {
            /* The codes hold more than the picture. */
            break;
        }
    }
    return true;
}

/* A device that never clears the bit goes on, and fails at its next check. */
void psxfmv_runner_await(runner *run, uint32_t bit) {
    for (uint32_t idle = 0; idle < PATIENCE / 16 && (bus_read(run, PSXFMV_MDEC_STATUS) & bit);
         idle += POLL_CYCLES) {
        let_pass(run, POLL_CYCLES);
    }
}

static void feed(runner *run, uint32_t word) {
    psxfmv_runner_await(run, PSXFMV_MDEC_IN_FULL);
    bus_write(run, PSXFMV_MDEC_DATA, word);
}

void psxfmv_runner_upload(runner *run, const psxfmv_mdec_tables *tables) {
    uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS];
    psxfmv_mdec_upload_words(tables, words);
    for (size_t i = 0; i < PSXFMV_MDEC_UPLOAD_WORDS; i++) {
        feed(run, words[i]);
        if (i % (1 + BATCH_WORDS) == BATCH_WORDS) {
            psxfmv_runner_await(run, PSXFMV_MDEC_BUSY);
        }
    }
}

static bool move_by_dma(runner *run, transfer *words) {
    for (uint32_t i = 0; i < words->in_left; i++) {
        bus_write(run, 4 * i, words->in[i]);
    }
    const uint32_t block_words = words->out_left % BATCH_WORDS == 0 ? BATCH_WORDS : 8;
    psxfmv_runner_start_dma(run, PSXFMV_DMA_MDEC_IN, 0, BATCH_WORDS,
                            (uint32_t)words->in_left / BATCH_WORDS);
    psxfmv_runner_start_dma(run, PSXFMV_DMA_MDEC_OUT, PIXELS_AT, block_words,
                            (uint32_t)words->out_left / block_words);
    const uint64_t deadline = run->cycle + PATIENCE + 1024 * words->out_left;
    while (bus_read(run, PSXFMV_DMA_CHCR(PSXFMV_DMA_MDEC_OUT)) & PSXFMV_DMA_BUSY) {
        if (run->cycle > deadline) {
            return false;
        }
        let_pass(run, 16 * POLL_CYCLES);
    }
    for (uint32_t i = 0; i < words->out_left; i++) {
        store_le32(words->out + 4 * i, bus_read(run, PIXELS_AT + 4 * i));
    }
    bus_write(run, PSXFMV_DMA_CHCR(PSXFMV_DMA_MDEC_IN), 0);
    return true;
}

/* `words` has room for the codes and their padding. */
static bool decode_picture(runner *run, const vector_step *step, uint32_t *words, uint8_t *actual) {
    const vector_picture *picture = &step->block->picture;
    const picture_input *input = &picture->input;
    const size_t count = (input->count + 2 * BATCH_WORDS - 1) / (2 * BATCH_WORDS) * BATCH_WORDS;
    for (size_t i = 0; i < 2 * count; i++) {
        words[i / 2] |= (uint32_t)(i < input->count ? input->codes[i] : PSXFMV_MDEC_END_CODE)
                        << i % 2 * 16;
    }
    bus_write(run, PSXFMV_MDEC_STATUS, PSXFMV_MDEC_RESET);
    let_pass(run, POLL_CYCLES);
    bus_write(run, PSXFMV_MDEC_STATUS, PSXFMV_MDEC_ENABLE_IN | PSXFMV_MDEC_ENABLE_OUT);
    const size_t total = shape_bytes(picture->shape) / 4;
    transfer moved = {words, count, actual, total};
    psxfmv_runner_upload(run, &input->tables);
    feed(run, psxfmv_mdec_decode_command(picture->shape.format, (uint16_t)count));
    if (!(picture->uses_dma ? move_by_dma(run, &moved) : move_words(run, &moved))) {
        return psxfmv_runner_fail(
            run, step,
            "picture: %s took %zu of %zu words, gave %zu of %zu, and stopped with status %08x",
            picture->uses_dma ? "DMA1 did not finish; the host" : "the MDEC", count - moved.in_left,
            count, total - moved.out_left, total, bus_read(run, PSXFMV_MDEC_STATUS));
    }
    if (picture->uses_dma || (run->device->features & PSXFMV_HAS_MACROBLOCK_PORT)) {
        psxfmv_blocks_reorder(picture->shape, actual, false);
    }
    return true;
}

bool psxfmv_run_picture(runner *run, const vector_step *step) {
    const vector_block *block = step->block;
    const vector_picture *picture = &block->picture;
    uint32_t *words = allocate(run, 2 * picture->input.count + 4 * BATCH_WORDS);
    uint8_t *actual = allocate(run, block->size);
    bool ok = !run->is_out_of_memory && decode_picture(run, step, words, actual) &&
              device_trouble(run) == NULL;
    if (ok) {
        psxfmv_comparison found = {0};
        run->is_out_of_memory =
            !psxfmv_compare_picture(&found, picture->shape, block->bytes, actual, block->mask,
                                    &picture->input, run->report);
        ok = conclude(run, step, "picture", &found);
    }
    free(words);
    free(actual);
    return ok;
}

bool psxfmv_run_adpcm(runner *run, const vector_step *step) {
    const vector_block *block = step->block;
    const sound_input input = {block->bytes, block->sectors, xa_format_of(block->coding), false};
    const size_t length = psxfmv_xa_sector_samples(input.format);
    int16_t *actual = allocate(run, input.count * length * sizeof *actual);
    if (actual == NULL) {
        return false;
    }
    for (size_t i = 0; i < input.count; i++) {
        run->device->decode_adpcm(run->device->context, block->coding,
                                  input.sectors + i * PSXFMV_XA_SECTOR_BYTES, actual + i * length);
    }
    psxfmv_comparison found = {0};
    psxfmv_compare_sound(&found, block->samples, actual, block->sample_count,
                         input.format.channels);
    run->is_out_of_memory =
        found.wrong != 0 &&
        !psxfmv_diagnose_sound(&found, &input, actual, block->sample_count, run->report);
    free(actual);
    return conclude(run, step, "adpcm", &found);
}

/* Stops counting once it is no better than `limit`. */
static uint64_t distance(const int16_t *a, const int16_t *b, size_t count, uint64_t limit) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count && sum < limit; i++) {
        sum += (uint64_t)abs(a[i] - b[i]);
    }
    return sum;
}

/* It is compared where it fits best. Below the timing level, it may be 0.1 s out. */
bool psxfmv_run_sound(runner *run, const vector_step *step) {
    int16_t *heard = allocate(run, 2 * (size_t)PSXFMV_MOST_HEARD_FRAMES * sizeof *heard);
    if (heard == NULL) {
        return false;
    }
    const int16_t *wanted = run->vector->samples + step->value;
    const size_t frames = run->device->heard(run->device->context, heard);
    const size_t slack = run->level == PSXFMV_LEVEL_TIMING ? 0 : PSXFMV_XA_CONSOLE_RATE / 10;
    size_t best = SIZE_MAX;
    uint64_t least = UINT64_MAX;
    for (size_t start = step->earliest > slack ? step->earliest - slack : 0;
         start <= step->count + slack && start + step->frames <= frames && least != 0; start++) {
        const uint64_t found = distance(wanted, heard + 2 * start, 2 * (size_t)step->frames, least);
        best = found < least ? start : best;
        least = found < least ? found : least;
    }
    psxfmv_comparison found = {0};
    char what[64];
    snprintf(what, sizeof what, "sound, at its nearest from frame %zu", best);
    if (best != SIZE_MAX) {
        psxfmv_compare_sound(&found, wanted, heard + 2 * best, 2 * (size_t)step->frames, 2);
    }
    free(heard);
    return best != SIZE_MAX
               ? conclude(run, step, what, &found)
               : psxfmv_runner_fail(run, step, "sound: only %zu frames have been heard", frames);
}
