/* Known ways to get a stage wrong, and decoders that get it wrong in just those ways. */
#ifndef PSXFMV_VECTORS_DIAGNOSIS_FAULTS_H
#define PSXFMV_VECTORS_DIAGNOSIS_FAULTS_H

#include <psxfmv/xa.h>

#include "vectors/diagnosis/blocks.h"

typedef enum {
    FAULT_OVERRUN_CONSUMED,
    FAULT_END_CODE_NEEDED,

    FAULT_NO_ODD,
    FAULT_WHOLE_COEFFICIENTS,
    FAULT_HALF_STEP,
    FAULT_NO_SATURATION,
    FAULT_EVEN_BOUND,
    FAULT_ZERO_BECOMES_ODD,
    FAULT_SCALE_0_ZIGZAG,
    FAULT_SCALE_0_ORDINARY,
    FAULT_SCALE_0_ODD,
    FAULT_ZERO_ENTRY_PLAIN,
    FAULT_DC_SCALED,
    FAULT_ONE_QUANT_TABLE,
    FAULT_TRANSPOSED,

    FAULT_FIRST_PASS_UNCUT,
    FAULT_SECOND_PASS_UNCUT,
    FAULT_WIDE_TABLE,
    FAULT_ROWS_FIRST,
    FAULT_IDEAL_IDCT,
    FAULT_WHOLE_MATRIX,
    FAULT_FINE_MATRIX,
    FAULT_NO_SUM_WRAP,
    FAULT_LATE_SUM_WRAP,
    FAULT_SAMPLES_TRUNCATED,
    FAULT_FIXED_TABLE,

    FAULT_CHROMA_SWAPPED,
    FAULT_NO_COLOUR_WRAP,
    FAULT_LATE_COLOUR_WRAP,
    FAULT_GREEN_UNCUT,
    FAULT_FLOAT_COLOUR,

    FAULT_15_CUT_FROM_24,
    FAULT_15_ROUNDED_FROM_24,
    FAULT_OUTPUT_TRUNCATED,
    FAULT_SIGN_FLIPPED,
    FAULT_BIT15_FLIPPED,
    FAULT_RED_BLUE_SWAPPED,
    FAULT_NIBBLES_SWAPPED,

    FAULT_NOT_REORDERED,
    FAULT_REORDERED_TWICE,
    FAULT_TILES_IN_ROWS,

    FAULT_XA_TERMS,
    FAULT_XA_FINE,
    FAULT_XA_UNROUNDED,
    FAULT_XA_DIVIDED,
    FAULT_XA_UNCLAMPED_HISTORY,
    FAULT_XA_LITERAL_SHIFT,
    FAULT_XA_FIRST_PARAMETERS,
    FAULT_XA_SIDES_SWAPPED,
    FAULT_XA_FORGETS,

    FAULTS,
    FIRST_XA_FAULT = FAULT_XA_TERMS
} fault_id;

typedef uint64_t fault_set;

#define FAULT(name) ((fault_set)1 << FAULT_##name)

typedef struct {
    const char *stage;
    const char *cause;
    const char *fix;
} fault_text;

/* catalogue.c */
extern const fault_text psxfmv_faults[FAULTS];

/* Those that stand in for each other, so that only one of them can hold. */
fault_set psxfmv_fault_rivals(unsigned fault);

/* wrong_mdec.c. With no fault it is the console. Blocks beyond the codes are grey. */
void psxfmv_decode_wrongly(const picture_input *input, picture_shape shape, fault_set faults,
                           uint8_t *bytes);

/* wrong_xa.c: so many sectors, back to back. */
void psxfmv_decode_xa_wrongly(const uint8_t *sectors, size_t count, psxfmv_xa_format format,
                              fault_set faults, int16_t *samples);

#endif
