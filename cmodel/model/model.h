/* What the harness needs of the model beyond the library's interface. */
#ifndef POLARFI_MODEL_MODEL_H
#define POLARFI_MODEL_MODEL_H

#include "polarfi/model.h"

/* A new information set, of the same length. As in the RTL, the lanes run on. */
void pfi_model_use_code(pfi_model *model, const pfi_code *code);

#endif
