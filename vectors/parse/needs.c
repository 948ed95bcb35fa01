#include "vectors/parse/parser.h"

static unsigned features_at(uint32_t address) {
    const uint32_t at = address & PSXFMV_PHYSICAL_MASK;
    if (at == PSXFMV_MDEC_DATA || at == PSXFMV_MDEC_STATUS) {
        return PSXFMV_HAS_MDEC;
    }
    return is_cdrom_port(at) ? PSXFMV_HAS_CDROM : PSXFMV_HAS_DMA;
}

static unsigned features_of(const vector_step *step) {
    switch (step->kind) {
    case STEP_WAIT:
    case STEP_MARK:
        return 0;
    case STEP_INTERRUPT:
        return PSXFMV_HAS_CDROM;
    case STEP_LID:
        return PSXFMV_HAS_CDROM | PSXFMV_HAS_LID;
    case STEP_LISTEN:
    case STEP_SOUND:
        return PSXFMV_HAS_CDROM | PSXFMV_HAS_SOUND;
    case STEP_TABLES:
    case STEP_PICTURE:
        return PSXFMV_HAS_MDEC;
    case STEP_ADPCM:
        return PSXFMV_HAS_ADPCM;
    default:
        return features_at(step->address);
    }
}

static bool compares_data(const vector_step *step) {
    const bool is_read =
        step->kind == STEP_READ || step->kind == STEP_HASH || step->kind == STEP_UNTIL;
    return step->kind == STEP_PICTURE || step->kind == STEP_ADPCM || step->kind == STEP_SOUND ||
           (is_read && step->mask != 0 && step_level(step) == PSXFMV_LEVEL_DATA);
}

void psxfmv_vector_find_needs(psxfmv_vector *vector, bool has_level) {
    const psxfmv_cdrom_config *config = &vector->config;
    bool has_data = false;
    for (size_t i = 0; i < vector->count; i++) {
        vector->needs |= features_of(&vector->steps[i]);
        has_data |= compares_data(&vector->steps[i]);
    }
    vector->needs |= vector->disc.track_count != 0 ? PSXFMV_HAS_CDROM : 0;
    vector->needs |= config->region != PSXFMV_REGION_AMERICA ? PSXFMV_HAS_REGIONS : 0;
    vector->needs |= config->has_jitter || config->rounding != PSXFMV_XA_ROUND_SUM
                         ? PSXFMV_HAS_MODEL_OPTIONS
                         : 0;
    if (!has_level) {
        vector->level = has_data ? PSXFMV_LEVEL_DATA : PSXFMV_LEVEL_STATUS;
    }
}
