/* SPU-ADPCM: XA's predictor with a fifth filter, in blocks of a parameter, flags and 28 nibbles. */
#include "decoder/audio/sound_reader.h"
#include "model/basics.h"

/* Sony's tools close a sample with such a block of filler, which loops on itself and is not heard.
 */
enum { FLAGS_OF_FILLER = 7 };

void psxfmv_spu_decode(psxfmv_xa_history *history, const uint8_t block[SPU_BLOCK_BYTES],
                       int16_t *samples, size_t step) {
    static const int8_t weights[][2] = {{0, 0}, {60, 0}, {115, -52}, {98, -55}, {122, -60}};
    const int8_t *weight = weights[min_u32(block[0] >> 4 & 7, 4)];
    const unsigned shift = block[0] % 16 > 12 ? 9 : block[0] % 16;
    for (size_t i = 0; i < SPU_BLOCK_SAMPLES; i++) {
        const int32_t residual = wrap_signed(block[2 + i / 2] >> i % 2 * 4, 4) * 4096 >> shift;
        const int32_t predicted =
            (history->newer * weight[0] + history->older * weight[1] + 32) >> 6;
        history->older = history->newer;
        history->newer =
            block[1] == FLAGS_OF_FILLER ? 0 : clamp(residual + predicted, INT16_MIN, INT16_MAX);
        samples[i * step] = (int16_t)history->newer;
    }
}
