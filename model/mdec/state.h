#ifndef PSXFMV_MODEL_MDEC_STATE_H
#define PSXFMV_MODEL_MDEC_STATE_H

#include <psxfmv/mdec.h>

#include "model/archive.h"

/* Saves or loads the chip. Either may change `mdec`, so pass a copy. */
void psxfmv_mdec_archive(archive *ar, psxfmv_mdec *mdec);

#endif
