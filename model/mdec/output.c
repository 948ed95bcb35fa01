/* The read side of the data port. */
#include "model/mdec/units.h"

uint32_t psxfmv_mdec_read_data(psxfmv_mdec *mdec) {
    psxfmv_mdec_output *output = &mdec->output;
    /* Documented as garbage when there is nothing to read. Inferred: the last word again. */
    const uint32_t word = output->port;
    if (output->port_full) {
        const unsigned macroblock_words = 8 * pixel_bits(mdec);
        const bool more = is_colour(mdec) && output->words_read + 1U < macroblock_words;
        output->words_read = (uint8_t)(more ? output->words_read + 1 : 0);
        output->port_full = false;
        output_fill_port(output);
    }
    return word;
}

/* In rows. Two blocks lie side by side, so their rows alternate. */
static inline int row_offset(unsigned row) {
    return (int)(row % 16) - (row % 16 < 8 ? 0 : 15);
}

int psxfmv_mdec_dma_offset(const psxfmv_mdec *mdec) {
    const unsigned row_words = pixel_bits(mdec) / 4;
    return is_colour(mdec) ? row_offset(mdec->output.words_read / row_words) * (int)row_words : 0;
}

/* Copies words that are all there to be read, a row of a block at a time. */
ALWAYS_INLINE void copy_rows(psxfmv_mdec_output *output, unsigned row_words, uint8_t *ram,
                             unsigned words) {
    unsigned row = output->words_read / row_words;
    unsigned column = output->words_read % row_words;
    const uint8_t *from = output_port_origin(output);
    output->words_read = (uint8_t)((output->words_read + words) % (32 * row_words));
    for (; words != 0; row++, column = 0) {
        const unsigned count = min_u32(words, row_words - column);
        uint8_t *to = ram + 4 * (int)row_words * row_offset(row);
        if (count == row_words) {
            copy_bytes(to, from, 4 * row_words);
        } else {
            for (size_t at = 0; at < 4 * count; at += 4) {
                copy_bytes(to + at, from + at, 4);
            }
        }
        from = from + 4 * count == output->bytes + sizeof output->bytes ? output->bytes
                                                                        : from + 4 * count;
        ram += 4 * count;
        words -= count;
    }
}

void psxfmv_mdec_dma_out(psxfmv_mdec *mdec, uint8_t *ram, uint32_t ram_size, uint32_t address,
                         uint32_t words) {
    enum { FURTHEST_OFFSET = 4 * 7 * 6 };
    psxfmv_mdec_output *output = &mdec->output;
    const uint32_t at = address & (ram_size - 4);
    const unsigned ready =
        output_held_bits(output) / BANK_BITS * BANK_WORDS - output->next_word % BANK_WORDS;
    if (!is_colour(mdec) || !output->port_full || words - 1 > ready || at < FURTHEST_OFFSET ||
        at + 4 * words + FURTHEST_OFFSET > ram_size) {
        for (uint32_t i = 0; i < words; i++) {
            const uint32_t to = at + 4 * (i + (uint32_t)psxfmv_mdec_dma_offset(mdec));
            store_le32(ram + (to & (ram_size - 4)), psxfmv_mdec_read_data(mdec));
        }
        return;
    }
    if (pixel_bits(mdec) == 24) {
        copy_rows(output, 6, ram + at, words);
    } else {
        copy_rows(output, 4, ram + at, words);
    }
    output->next_word = (uint8_t)((output->next_word + words - 1) % RING_WORDS);
    output->unread_bits = (uint16_t)(output->unread_bits - 32 * (words - 1));
    output->port = load_le32(output_port_origin(output));
    output->port_full = false;
    output_fill_port(output);
}
