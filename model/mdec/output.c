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

int psxfmv_mdec_dma_offset(const psxfmv_mdec *mdec) {
    if (!is_colour(mdec)) {
        return 0;
    }
    /* Two blocks lie side by side, so their rows alternate. */
    const int row_words = (int)pixel_bits(mdec) / 4;
    const int row = mdec->output.words_read / row_words % 16;
    return (row < 8 ? row : row - 15) * row_words;
}
