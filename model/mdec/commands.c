/* The host's side: the words that make up a command. */
#include <psxfmv/mdec.h>

#include "model/basics.h"

uint32_t psxfmv_mdec_decode_command(psxfmv_pixel_format format, uint16_t words) {
    return PSXFMV_MDEC_DECODE | (uint32_t)format.depth << 27 | (uint32_t)format.is_signed << 26 |
           (uint32_t)format.bit15 << 25 | words;
}

void psxfmv_mdec_upload_words(const psxfmv_mdec_tables *tables,
                              uint32_t words[PSXFMV_MDEC_UPLOAD_WORDS]) {
    *words++ = PSXFMV_MDEC_SET_QUANT | 1;
    for (unsigned i = 0; i < 128; i += 4) {
        *words++ = load_le32((i < 64 ? tables->luma_quant : tables->chroma_quant) + i % 64);
    }
    *words++ = PSXFMV_MDEC_SET_SCALE;
    for (unsigned i = 0; i < 64; i += 2) {
        *words++ = (uint16_t)tables->scale[i] | (uint32_t)(uint16_t)tables->scale[i + 1] << 16;
    }
}
