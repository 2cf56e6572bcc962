/* What the harness needs of the model beyond the library's interface. */
#ifndef POLARFI_MODEL_MODEL_H
#define POLARFI_MODEL_MODEL_H

#include "polarfi/model.h"

/* A new information set, of the same length. As in the RTL, the lanes run on. */
void pfi_model_use_code(pfi_model *model, const pfi_code *code);

/* One rail of a protected level, from its copies. With two copies, the last is the second. */
static inline uint64_t pfi_vote(pfi_scheme scheme, uint64_t first, uint64_t second, uint64_t last) {
    return scheme == PFI_TMR ? (first & second) | (last & (first | second)) : first | second | last;
}

#endif
