/* The golden model of polar_list_decoder. model.h is its interface. */
#ifndef POLARFI_MODEL_LIST_MODEL_H
#define POLARFI_MODEL_LIST_MODEL_H

#include "model/stored.h"

pfi_decoding pfi_list_decode(pfi_golden *model, const pfi_input *frame);

#endif
