/* Pixels to MDEC codes the quick way, by rounding each coefficient. */
#include <psxfmv/encoder.h>

#include <math.h>
#include <stdlib.h>

#include "decoder/bitstream/huffman.h"
#include "encoder/frame/spectrum.h"
#include "model/basics.h"

static void quantise(const spectrum *spectra, unsigned quant_scale, psxfmv_bs_version version,
                     psxfmv_codes *codes) {
    const uint8_t *quant = psxfmv_mdec_standard_tables.luma_quant;
    const int32_t dc_step = version >= PSXFMV_BS_V3 ? DC_STEP_V3 : 1;
    codes->count = 0;
    for (const spectrum *block = spectra; block < spectra + codes->blocks; block++) {
        /* 511 would end a v2 frame, and -512 at scale 63 would be padding. */
        const int32_t dc = (int32_t)lrintf(block->at[0] / (float)(quant[0] * dc_step));
        codes->codes[codes->count++] =
            make_code(quant_scale, dc_step * clamp(dc, -511 / dc_step, 510 / dc_step));
        unsigned run = 0;
        for (unsigned k = 1; k < 64; k++) {
            const float exact = 8 * block->at[k] / (float)(quant[k] * quant_scale);
            /* Leaning toward zero saves more in bits than it loses in error. */
            const int32_t level = clamp((int32_t)(exact + copysignf(0.4F, exact)), -511, 511);
            if (level != 0) {
                codes->codes[codes->count++] = make_code(run, level);
            }
            run = level != 0 ? 0 : run + 1;
        }
        codes->codes[codes->count++] = PSXFMV_MDEC_END_CODE;
    }
}

bool psxfmv_encode_codes(const psxfmv_picture *picture, unsigned quant_scale,
                         psxfmv_bs_version version, psxfmv_codes *codes, psxfmv_report *report) {
    if (quant_scale < 1 || quant_scale > 63) {
        return psxfmv_fail(report, "the quantiser scale is %u, and must be 1 to 63", quant_scale);
    }
    spectrum *spectra = psxfmv_analyse(picture, codes, report);
    if (spectra == NULL) {
        return false;
    }
    quantise(spectra, quant_scale, version, codes);
    free(spectra);
    return true;
}

size_t psxfmv_encode_frame(const psxfmv_picture *picture, psxfmv_bs_version version, uint8_t *bytes,
                           size_t capacity, psxfmv_report *report) {
    psxfmv_codes codes = {0};
    spectrum *spectra = psxfmv_analyse(picture, &codes, report);
    size_t size = spectra == NULL ? 0 : SIZE_MAX;
    for (unsigned quant_scale = 1; quant_scale <= 63 && size > capacity; quant_scale++) {
        quantise(spectra, quant_scale, version, &codes);
        size = psxfmv_encode_bitstream(&codes, version, bytes, capacity);
    }
    free(spectra);
    psxfmv_codes_release(&codes);
    if (size > capacity) {
        psxfmv_fail(report, "a %ux%u frame needs %zu bytes at the coarsest scale, and has %zu",
                    picture->width, picture->height, size, capacity);
        return 0;
    }
    return size;
}
